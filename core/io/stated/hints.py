"""What seems to qualify a table's numbers, but cannot be tied to a field: it is pointed out, and not obeyed."""

import re
from collections.abc import Collection

from ..quantities.labels import DEPTH_WORDS, HEIGHT_WORDS, label_words, read_qualifier, whole_unit
from ..quantities.units import LENGTH, Dimension, ratio
from ..tables.fields import Table, bare, cell_text, folded
from ..tables.numerals import MISSING_WORDS

_CELLS_SAMPLED = 500
_MOST_SPELLINGS = 5  # a field with more distinct texts is no field of units
_TRUTHS = {"true", "false", "yes", "no", "y", "n", "t", "f", "0", "1"}


def warn_of_unit_in_title(table: Table, dimension: Dimension) -> None:
    """Point out a note such as "All depths in feet". One of metres tells nothing new."""
    for found in re.finditer(r"(?:\bin |\(|\[|\bunits?\W+)(?=([^\s,;()\[\]]+))", table.title, re.IGNORECASE):
        unit = whole_unit(found[1].rstrip(".:"), dimension)
        if unit and len(unit.text) > 1 and (dimension != LENGTH or unit.size != 1):
            table.warn(
                f"The lines above the header of the {table.label} speak of {unit.text!r}, which is not used. "
                f"If that is a field's unit, add it to the field's name, as in 'name ({unit.text})'."
            )


def warn_of_unheeded(table: Table, used: Collection[int | None], unit: float | None) -> None:
    """Point out fields that hold another unit of length than `unit`, or a reference, once the `used` ones are read."""
    others = [bare(name) for place, name in enumerate(table.names) if place not in used]
    for field, name in enumerate(table.names):
        is_of_another = any(len(own) > 2 and own != bare(name) and bare(name).startswith(own) for own in others)
        if field in used or field in table.heeded or is_of_another:
            continue
        texts = list(dict.fromkeys(map(cell_text, table.columns[field][:_CELLS_SAMPLED])))
        texts = [text for text in texts if folded(text) not in MISSING_WORDS]
        if 0 < len(texts) <= _MOST_SPELLINGS and (hint := _hint(name, texts, unit or 1.0)):
            table.warn(
                f"Field {name!r} of the {table.label} says {hint[:40]!r}, and is not used. If that applies to the "
                "depths or the elevations, add it to their fields' names, or call this field 'depth_unit' or 'z_unit'."
            )


def _hint(name: str, texts: list[str], unit: float) -> str:
    """Return the cell that speaks of a unit or a reference, if all cells of the field do."""
    words = label_words(name)
    if {"feet", "foot", "imperial", "metric"}.intersection(words) and {folded(text) for text in texts} <= _TRUTHS:
        return texts[0]
    labels = [read_qualifier(text, LENGTH) for text in texts]
    is_kind = [folded(text) in (HEIGHT_WORDS | DEPTH_WORDS) and len(text) > 2 for text in texts]
    if not all(own or (not label.unknown and (label.unit or label.reference)) for label, own in zip(labels, is_kind)):
        return ""
    if max(map(len, texts)) <= 2 and "ft" not in map(folded, texts) and not re.search(r"unit|uom", folded(name)):
        return ""  # M and F are grain sizes too, and other pairs of letters are codes
    for text, label, own in zip(texts, labels, is_kind, strict=True):
        is_other = label.unit and label.unit.dimension == LENGTH and ratio(label.unit.size, unit) != 1
        if is_other or (label.reference and label.reference.is_absolute) or (own and folded(text) in HEIGHT_WORDS):
            return text
    return ""
