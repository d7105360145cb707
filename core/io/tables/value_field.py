"""Find the field with the values, by its name and by what it holds. Where that is close, ask."""

import logging
from collections.abc import Collection
from dataclasses import dataclass

import numpy as np

from ...classes import MAX_CLASSES, distinct_values
from ...errors import TerraquiltError
from ..stated.qualifiers import qualifies
from . import names
from .class_table import holds_names
from .fields import Table, bare, cell_text, words_of
from .numerals import MISSING_CODES

log = logging.getLogger(__name__)

_NEVER = {*names.PLACE_NAMES, *names.CRS_NAMES, *names.SYSTEM_NAMES, "utmzone", "fold"}
_UNLIKELY = {
    *names.HOLE_NAMES,
    *names.Z_NAMES,
    *names.COLLAR_NAMES,
    *names.DEPTH_NAMES,
    *names.TOP_NAMES,
    *names.BOTTOM_NAMES,
    *names.AZIMUTH_NAMES,
    *names.DIP_NAMES,
    *names.INCLINATION_NAMES,
    *names.BOOKKEEPING_NAMES,
}
_FEW_ROWS = 20  # so many rows may each have a class of their own
_LISTED = 10  # fields, in a message
_MARGIN = 0.5  # of the image's range: samples reach beyond it, but a field of another quantity lies farther off


@dataclass(frozen=True)
class Expected:
    """What is known of the variable before its samples are read."""

    categorical: bool | None = None
    classes: np.ndarray | None = None  # the image's
    span: tuple[float, float] | None = None  # of a continuous image
    named: bool = False  # whether names have codes, from a class table or the image

    @classmethod
    def of(cls, categorical: bool | None, image: np.ndarray | None, named: bool) -> "Expected":
        """Describe the variable of a training image."""
        if image is None or categorical is None:
            return cls(categorical, named=named)
        if categorical:
            return cls(True, classes=distinct_values(image, MAX_CLASSES), named=named)
        span = float(np.fmin.reduce(image, axis=None)), float(np.fmax.reduce(image, axis=None))
        return cls(False, span=span, named=named)

    def real_codes(self) -> list[float]:
        """Return the usual codes for a missing value that the image shows to be values."""
        if self.span:
            return [code for code in MISSING_CODES if self.span[0] < code < self.span[1]]
        return [] if self.classes is None else self.classes.tolist()

    def fits(self, values: np.ndarray) -> bool:
        """Whether most of the known `values` could be this variable's."""
        if self.classes is not None:
            return bool(np.mean(~foreign(values, self.classes)) > 0.5)
        if self.span:
            low, high = self.span
            return bool(np.mean(abs(values - (low + high) / 2) <= (0.5 + _MARGIN) * (high - low)) > 0.5)
        return not self.categorical or bool((values % 1 == 0).all())


def foreign(values: np.ndarray, classes: np.ndarray) -> np.ndarray:
    """Return which `values` are none of the `classes`, allowing for fractions that were rounded in a text file."""
    classes = classes.astype(float)
    nearest = classes[np.searchsorted((classes[1:] + classes[:-1]) / 2, values)]
    return abs(values - nearest) > np.where(nearest % 1 == 0, 0, 1e-6 + 1e-7 * abs(nearest))


def guess_value_field(
    table: Table, taken: Collection[int | None], expected: Expected, role: str = "value field"
) -> int:
    """Return the only field that can be meant, among those that are not `taken`."""
    own = {place: bare(name) for place, name in enumerate(table.names) if place not in taken}
    free = [place for place, name in own.items() if name not in _NEVER]
    free = [place for place in free if any(map(cell_text, table.columns[place]))] or free
    free = [place for place in free if own[place] != f"field{place + 1}"] or free
    likely = [place for place in free if own[place] not in _UNLIKELY and not qualifies(table.names[place])] or free
    counters = [place for place in free if _counts_rows(table, place, expected)]
    if len(free) == 1 and not (counters and len(table.places) > _FEW_ROWS):
        return _announced(table, free[0], expected)

    numbers = {place: values for place in free if (values := _known_numbers(table, place)) is not None}
    fitting = [place for place, values in numbers.items() if expected.fits(values)]
    if expected.categorical is False:
        likely = [place for place in likely if not holds_names(table.columns[place])] or likely
        found = [place for place in likely if own[place] in names.VALUE_NAMES] or likely
        found = [place for place in found if place not in counters]
    else:
        found = [place for place in likely if own[place] in names.VALUE_NAMES + names.CLASS_NAMES]
        # A field such as LITH_ID may hold the classes, so a field with a less likely name is not chosen over it.
        if counters and set(found) <= set(counters):
            likely = [] if found else [place for place in likely if place not in counters]
        found = [place for place in found if place not in counters]
        found = found or [place for place in likely if _names_classes(table, place)] or likely
        if expected.categorical and len(found) > 1:  # a class is a whole number, or a name with a code
            whole = [place for place in found if place in fitting or (place in numbers and _whole(numbers[place]))]
            found = whole + [place for place in found if expected.named and place not in numbers] or found
    if len(found) == 1 and (found[0] in fitting or found[0] not in numbers or not fitting):
        return _announced(table, found[0], expected)
    hint = f" {table.names[counters[0]]!r} seems to number the rows." if counters else ""
    if worded := [place for place in free if holds_names(table.columns[place])][:_LISTED] if counters else []:
        counts = (f"{table.names[place]!r} {len(set(table.columns[place])):,}" for place in worded)
        hint += f" Fields of text, with their numbers of distinct entries: {', '.join(counts)}."
    fitting = [place for place in fitting if place not in counters]
    if fitting and (expected.span or expected.classes is not None):
        hint = f" Values like the training image's are in {', '.join(repr(table.names[p]) for p in fitting[:_LISTED])}."
    raise TerraquiltError(f"Set the {role} of the {table.label}. Its fields are: {table.listing()}.{hint}")


def check_percent(table: Table, field: int, values: np.ndarray, expected: Expected) -> None:
    """Refuse percentages for an image of fractions."""
    name = table.names[field]
    unit = "".join(table.units[field : field + 1])
    in_percent = "%" in name + unit or "percent" in name.lower() or name.lower().endswith("pct")
    if in_percent and expected.span and expected.span[1] <= 1 < np.nanmedian(values):
        raise TerraquiltError(
            f"Field {name!r} of the {table.label} is in percent, but the training image goes up to "
            f"{expected.span[1]:.6g}. Divide the field by 100, or give an image in percent."
        )


def _counts_rows(table: Table, field: int, expected: Expected) -> bool:
    """Whether a field that is named as a key has another number in each row, or counts the beds of each hole."""
    if not bare(table.names[field]).endswith(names.COUNTER_WORDS) or len(table.places) < 3:
        return False
    values = _known_numbers(table, field)
    if (
        values is None
        or not _whole(values)
        or (expected.classes is not None and not foreign(values, expected.classes).any())
    ):
        return False
    steps = np.diff(values)
    is_rank = values.max() >= 3 and ((steps == 1) | (values[1:] == 1)).all()
    return len(values) >= 3 and (len(np.unique(values)) == len(values) or bool(is_rank))


def _names_classes(table: Table, field: int) -> bool:
    """Whether a field such as LITH_PRIM holds lithologies as text, and not their description."""
    words = set(words_of(table.names[field]))
    is_class = not words.isdisjoint(names.CLASS_WORDS) and words.isdisjoint(("description", "desc", "colour", "color"))
    return is_class and holds_names(table.columns[field])


def _announced(table: Table, field: int, expected: Expected) -> int:
    name = table.names[field]
    log.info("The value field is %r.", name)
    if expected.categorical is False and bare(name) in names.CLASS_NAMES:
        log.warning("Field %r seems to hold classes, but the variable is continuous. Check the variable type.", name)
    return field


def _known_numbers(table: Table, field: int) -> np.ndarray | None:
    if holds_names(table.columns[field]):
        return None
    try:
        values = table.numbers(field)
    except TerraquiltError:
        return None
    known = values[~np.isnan(values) & ~np.isin(values, MISSING_CODES)]
    return known if len(known) else None


def _whole(values: np.ndarray) -> bool:
    return bool((values % 1 == 0).all())
