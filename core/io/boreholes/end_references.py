"""What a log says of the ends of its intervals: their unit, and what they are measured from."""

from ...errors import TerraquiltError
from ..quantities.labels import implied_reference, label_words
from ..quantities.references import VerticalReference, require_one_datum
from ..quantities.units import LENGTH
from ..stated.qualifiers import DEPTHS, HEIGHTS, Stated, stated
from ..tables.fields import Table

_OF_THE_GROUND = {"ground", "gl", "gse", "gs", "land", "lsd", "terrain", "surface", "gok", "maaiveld", "mv", "dem"}
_OF_THE_CASING = {"kb", "rkb", "kelly", "rt", "df", "toc", "casing", "mp", "pok", "rok"}


def stated_end(table: Table, field: int | None) -> Stated:
    """Return what is said of a field of depths or elevations. Its name tells which fields beside it speak for it."""
    if field is None:
        return Stated()
    reference = stated(table, field).reference or implied_reference(table.names[field])
    return stated(table, field, LENGTH, HEIGHTS if reference and reference.is_absolute else DEPTHS, is_main=True)


def reference_of_ends(table: Table, *fields: int | None) -> Stated:
    """Return the reference and the datum that the ends state. Both ends must have one."""
    said = {field: stated_end(table, field) for field in fields if field is not None}
    meant = {field: own.reference or implied_reference(table.names[field]) for field, own in said.items()}
    references = {own.reference for own in said.values() if own.reference}
    if len(references) > 1 or len({own.is_absolute for own in meant.values() if own}) > 1:
        both = " and ".join(f"{table.names[field]!r} {own.value}" for field, own in meant.items() if own)
        raise TerraquiltError(
            f"The ends of the intervals in the {table.label} are of two kinds: field {both}. "
            "Set the top field and the bottom field to a pair of one kind."
        )
    datum = require_one_datum({f"field {table.names[field]!r}": own.datum for field, own in said.items()})
    return Stated(reference=next(iter(references), None), datum=datum)


def check_zero(table: Table, field: int, reference: VerticalReference | None, collar_name: str) -> None:
    """Refuse depths that say that they count from another point than the collar that is called `collar_name`."""
    words = set(label_words(collar_name))
    is_ground, is_casing = bool(words & _OF_THE_GROUND), bool(words & _OF_THE_CASING)
    where = f"Field {table.names[field]!r} of the {table.label}"
    if reference is VerticalReference.BELOW_CASING and not is_casing and not is_ground:
        table.warn(f"{where} holds {reference.value}, so the collars' elevations are taken to be those of that point.")
    elif (
        reference
        and not reference.is_absolute
        and is_ground != is_casing != (reference is VerticalReference.BELOW_CASING)
    ):
        raise TerraquiltError(
            f"{where} holds {reference.value}, but the collars' elevations are those of the "
            f"{'casing or the rig' if is_casing else 'ground'} ({collar_name!r}). "
            "Set the collar field to the elevation from which the depths count."
        )


def are_vertical_depths(table: Table, *fields: int | None) -> bool:
    """Whether the ends say that they are measured straight down, and not along the hole."""
    return any("tvd" in label_words(table.names[field]) for field in fields if field is not None)
