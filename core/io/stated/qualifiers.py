"""What a table says of a field's numbers: in its name, in a row of units, or in a field beside it.

All of it is read, and it must agree. What is not understood gets a warning or, if it looks like a unit, an error.
"""

import collections
import re
from collections.abc import Collection, Iterable
from typing import NamedTuple

import numpy as np

from ...errors import TerraquiltError
from ..quantities.labels import (
    DEPTH_WORDS,
    HEIGHT_WORDS,
    QUANTITY_WORDS,
    Label,
    label_words,
    read_name,
    read_qualifier,
    stem,
    whole_unit,
    word_set,
)
from ..quantities.references import VerticalReference, zero_at
from ..quantities.units import EXAMPLES, LENGTH, Dimension, Unit, ratio
from ..tables.fields import Table, cell_text, folded
from ..tables.numerals import MISSING_WORDS, tidy
from .hints import warn_of_unit_in_title

_UNIT_WORDS = r"units?|uom|einheit|eenheid|unit[eé]s?|unidad(?:es)?"
_DATUM_WORDS = r"datum|reference|ref|bezug|referentie"
_OF_STRATA = r"top|base|bottom|surface|ground|interval|log|level|location"  # whose "unit" may be a formation
_FILLERS = r"(?:code|cd|name|(?:of)?measure(?:ment)?|type|used|system){0,2}"
# A field such as "depth_unit" speaks for each field of its kind, whatever that is called.
DEPTHS = DEPTH_WORDS | {"length", "interval", "from", "to", "fromto", "log", "thickness"}
HEIGHTS = HEIGHT_WORDS | {"vertical", "vert", "v", "height", "collar", "ground", "surface", "level", "gl", "xyz"}
POSITIONS = word_set("xy xyz coord coords coordinate coordinates horizontal horiz location position")


class Stated(NamedTuple):
    """What is said of one field."""

    unit: Unit | None = None  # that of most rows
    sizes: np.ndarray | None = None  # of each row's unit, where a field gives them
    reference: VerticalReference | None = None
    datum: str = ""
    logarithm: str = ""

    @property
    def size(self) -> float | None:
        """The size of `unit`."""
        return self.unit.size if self.unit else None

    def factor(self, target: float | None) -> float | np.ndarray:
        """Return what brings each row to the unit `target`, or else to that of most rows."""
        return ratio(self.size if self.sizes is None else self.sizes, target or self.size)


def stated(
    table: Table,
    field: int | None,
    dimension: Dimension = LENGTH,
    kind: Iterable[str] = (),
    is_main: bool = False,
    understood: Collection[str] = (),
) -> Stated:
    """Return what the table says of a field. `kind` holds other names for it, as `DEPTHS` does.

    A field that is only called "unit" speaks for the one that `is_main` in its table. The caller has
    `understood` some more words itself.
    """
    if field is None:
        return Stated()
    name = table.names[field]
    subjects = {stem(tidy(name)), *QUANTITY_WORDS.intersection(label_words(re.sub(r"[(\[].*", "", name))), *kind}
    labels = [(label, "its name") for label in read_name(tidy(name), dimension)]
    if below := "".join(table.units[field : field + 1]):
        labels.append((read_qualifier(below, dimension), "the row of units"))
    sizes = None
    # Of several lengths in a table, one that states its own unit leaves a field called "unit" to the others.
    is_main = is_main and (dimension != LENGTH or not any(label.unit for label, _ in labels))
    for beside in _fields_beside(table, field, _UNIT_WORDS, subjects, is_main):
        if by_row := _labels_by_row(table, beside, field, dimension):
            labels += [(label, f"the field {table.names[beside]!r}") for label in by_row.labels]
            sizes = by_row.sizes
            table.heeded.add(beside)
            break
    if dimension == LENGTH and kind is not POSITIONS:
        for beside in _fields_beside(table, field, _DATUM_WORDS, subjects, is_main=False):
            labels += [(label, f"the field {table.names[beside]!r}") for label in _datums(table, beside, field)]
            table.heeded.add(beside)
    labels = [
        (label._replace(unknown=tuple(word for word in label.unknown if word not in understood)), place)
        for label, place in labels
    ]
    said = _agreed(table, field, dimension, labels)._replace(sizes=sizes)
    if said.unit is None and kind and kind is not POSITIONS:
        warn_of_unit_in_title(table, dimension)
    return said


def general_units(table: Table, kind: Iterable[str] = ("length",)) -> tuple[str, list[float]]:
    """Return the name of a field of lengths that is only called "unit", or is called after `kind`, and their sizes."""
    for beside in _fields_beside(table, None, _UNIT_WORDS, set(kind), is_main=True):
        units = [whole_unit(text, LENGTH) for text in dict.fromkeys(_texts(table, beside).tolist()) if text]
        if units and all(units):
            table.heeded.add(beside)
            return table.names[beside], [unit.size for unit in units if unit]
    return "", []


def units_beside(table: Table, field: int) -> tuple[list[str], bool]:
    """Return the distinct texts of a field of units for `field`, and whether that field is named after it."""
    for is_main in (False, True):
        for beside in _fields_beside(table, field, _UNIT_WORDS, {"value"}, is_main):
            texts = _texts(table, beside)[_texts(table, field) != ""]
            return [text for text in dict.fromkeys(texts.tolist()) if text], not is_main
    return [], False


def general_reference(table: Table) -> Stated:
    """Return what a field that is only called "datum" or "reference" says of the vertical. It may be for any field."""
    for beside in _fields_beside(table, None, _DATUM_WORDS, set(), is_main=True):
        labels = [label for label in _datums(table, beside, beside) if label.reference]
        if labels:
            table.heeded.update(() if any(label.unit for label in labels) else [beside])
            return _agreed(table, beside, LENGTH, [(label._replace(unknown=()), "its cells") for label in labels])
    return Stated()


def qualifies(name: str) -> bool:
    """Whether a field's name is that of units or datums of another field, as "elevation_uom" is."""
    subjects = "|".join((DEPTHS | HEIGHTS | POSITIONS) - set(_OF_STRATA.split("|")))
    return bool(
        re.fullmatch(rf"(?:{subjects}){{1,3}}(?:{_UNIT_WORDS}|{_DATUM_WORDS}){_FILLERS}|uom|datum", stem(tidy(name)))
    )


def _fields_beside(table: Table, field: int | None, words: str, subjects: set[str], is_main: bool) -> list[int]:
    """Return the fields that are named as one of the `subjects` and one of the `words`, the closest name first."""
    own = "" if field is None else stem(tidy(table.names[field]))
    found = []
    for place, name in enumerate(table.names):
        short = stem(tidy(name))
        match = re.fullmatch(rf"(.*?)(?:{words}){_FILLERS}", short) or re.fullmatch(rf"(?:{words})(?:of)?(.+)", short)
        if place == field or not match:
            continue
        subject = re.sub(rf"{_FILLERS}$", "", match[1], count=1)
        parts = [word for word in label_words(name) if word in subject and not re.fullmatch(words, word)]
        if subject == own != "":
            found.append((0, place))
        elif subject in subjects - {""} or ("".join(parts) == subject != "" and set(parts) <= subjects):
            found.append((1, place))
        elif not subject and is_main:
            found.append((2, place))
    return [place for _, place in sorted(found)]


class _ByRow(NamedTuple):
    labels: list[Label]  # one for each spelling; only the commonest keeps its unit
    sizes: np.ndarray


def _texts(table: Table, field: int) -> np.ndarray:
    cells = table.columns[field]
    texts = {cell: cell_text(cell) for cell in set(cells) if cell == cell}  # NaN is no key
    texts = {cell: "" if folded(text) in MISSING_WORDS else text for cell, text in texts.items()}
    return np.array([texts.get(cell, "") for cell in cells], object)


def _labels_by_row(table: Table, beside: int, field: int, dimension: Dimension) -> _ByRow | None:
    """Read a field of units. Return None if it is empty, or is only called "unit" and holds something else."""
    texts, has_value = _texts(table, beside), _texts(table, field) != ""
    counts = collections.Counter(texts[has_value & (texts != "")].tolist())
    units = {text: whole_unit(text, dimension) for text in counts}
    where = f"Field {table.names[beside]!r} of the {table.label}"
    is_general = re.fullmatch(rf"(?:{_OF_STRATA})?(?:{_UNIT_WORDS}){_FILLERS}", stem(tidy(table.names[beside])))
    if not counts or (is_general and 2 * sum(counts[text] for text in counts if units[text]) <= counts.total()):
        # It may name geological units, or be the unit of an assay.
        if len(counts) == 1 and not re.search(r"/|%|^pp[mbt]$", only := next(iter(counts)), re.IGNORECASE):
            table.warn(f"{where} says {only[:40]!r}, which is not taken for the unit of {table.names[field]!r}.")
        return None
    for text in (text for text in counts if not units[text]):
        raise TerraquiltError(
            f"{where} gives the unit of {table.names[field]!r}, but {text[:40]!r} on "
            f"{table.where(int((texts == text).argmax()))} is not understood. Write it as {EXAMPLES[dimension]}."
        )
    size_of = {text: unit.size for text, unit in units.items() if unit}
    commonest = counts.most_common(1)[0][0]
    if len(blank := np.flatnonzero(has_value & (texts == ""))):
        if np.any(ratio(np.array(list(size_of.values())), size_of[commonest]) != 1):
            raise TerraquiltError(f"{where} has several units, and none on {table.rows_text(blank)}. Fill it in.")
        table.warn(f"{where} is empty on {table.rows_text(blank)}, where {commonest!r} is used too.")
    labels = [read_qualifier(text, dimension) for text, _ in counts.most_common()]
    sizes = np.array([size_of.get(text, size_of[commonest]) for text in texts])
    return _ByRow([labels[0], *(label._replace(unit=None) for label in labels[1:])], sizes)


def _datum_label(text: str) -> Label:
    reference = zero_at(" ".join(label_words(text)))
    return Label(reference=reference, has_direction=True) if reference else read_qualifier(text, LENGTH)


def _datums(table: Table, beside: int, field: int) -> list[Label]:
    texts = _texts(table, beside)[_texts(table, field) != ""]
    labels = [_datum_label(text) for text in dict.fromkeys(texts.tolist()) if text]
    unknown = [label for label in labels if label.unknown]
    return [label._replace(unknown=()) for label in labels] + unknown[:1]


def _agreed(table: Table, field: int, dimension: Dimension, labels: list[tuple[Label, str]]) -> Stated:
    """Join what several places say. Each label comes with the words that name its place."""
    where = f"Field {table.names[field]!r} of the {table.label}"

    def only(said: list[tuple[str, str]], remedy: str) -> None:
        if len({what for what, _ in said}) > 1:
            (first, here), (second, there) = said[0], next(other for other in said if other[0] != said[0][0])
            places = f"by {here}" if here == there else f"by {here}, and by {there}"
            raise TerraquiltError(f"{where} is in both {first} and {second}, {places}. {remedy}")

    units = [(label.unit, place) for label, place in labels if label.unit]
    for unit, place in units:
        if unit.dimension != dimension:
            raise TerraquiltError(
                f"{where} is in {unit.text}, by {place}, but a unit such as {EXAMPLES[dimension]} is needed. "
                "Convert it, or mend the unit."
            )
    only(
        [(units[0][0].text if ratio(unit.size, units[0][0].size) == 1 else unit.text, place) for unit, place in units],
        "Keep the unit that is right.",
    )
    references = [(label.reference, place) for label, place in labels if label.reference]
    only([(reference.value, place) for reference, place in references], "Bring all rows to one reference.")
    datums = [(label.datum, place) for label, place in labels if label.datum]
    only(datums, "Bring all rows to one vertical datum, and say so there.")
    result = Stated(
        unit=units[0][0] if units else None,
        reference=references[0][0] if references else None,
        datum=datums[0][0] if datums else "",
        logarithm=next((label.logarithm for label, _ in labels if label.logarithm), ""),
    )
    for label, place in labels:
        _report_unknown(table, where, label, place, dimension, result)
    return result


def _report_unknown(table: Table, where: str, label: Label, place: str, dimension: Dimension, result: Stated) -> None:
    if not label.unknown:
        return
    words = " ".join(label.unknown)
    if dimension.time and (re.search(r"/|\bper\b|-\d", words) or (label.unit and re.search(r"\d", words))):
        raise TerraquiltError(
            f"{where} has a unit that is not understood, in {place}. Write it as {EXAMPLES[dimension]}."
        )
    taken = f"in {result.unit.text}" if result.unit else "as if it stated no unit"
    table.warn(
        f"{where} is qualified by {words[:40]!r} in {place}. That is not understood, and the field is read {taken}. "
        "If it means another unit or reference, convert the field."
    )
