"""Which hole each row belongs to, also where a spreadsheet names and places a hole on its first row only."""

import logging
from typing import Any, NamedTuple

import numpy as np

from ...site.intervals import TOUCHING, deepest_above
from ..tables.fields import Table, cell_text
from .warnings import HoleWarnings

log = logging.getLogger(__name__)


class NamedHoles(NamedTuple):
    """Each entry's hole, and each hole's name, which may be empty."""

    numbers: np.ndarray
    names: list[str]

    def name(self, entry: int | np.integer) -> str:
        """Return the name of an entry's hole."""
        return self.names[self.numbers[entry]]


def hole_names(table: Table, field: int | None) -> np.ndarray:
    """Return each row's name as text, empty where it has none."""
    if field is None:
        return np.full(len(table.places), "", object)
    texts: dict[Any, str] = {}
    cells = table.columns[field]
    return np.array([texts.get(cell) or texts.setdefault(cell, cell_text(cell)) for cell in cells], object)


def numbered(names: np.ndarray, x: np.ndarray | None = None, y: np.ndarray | None = None) -> NamedHoles:
    """Number the holes by name, in the order met. Given `x` and `y`, entries without a name go by their place."""
    order = {name: number for number, name in enumerate(dict.fromkeys(names.tolist()))}
    numbers = np.fromiter(map(order.__getitem__, names), np.int64, len(names))
    if x is None or y is None or "" not in order:
        return NamedHoles(numbers, list(order))
    unnamed = names == ""
    return split(NamedHoles(numbers, list(order)), np.where(unnamed, x, 0), np.where(unnamed, y, 0))


def split(holes: NamedHoles, x: np.ndarray, y: np.ndarray) -> NamedHoles:
    """Make one hole of each name at each place."""
    order = np.lexsort((y, x, holes.numbers))
    is_first = np.ones(len(order), bool)
    is_first[1:] = (np.diff(holes.numbers[order]) != 0) | (np.diff(x[order]) != 0) | (np.diff(y[order]) != 0)
    numbers = np.empty(len(order), np.int64)
    numbers[order] = np.cumsum(is_first) - 1
    return NamedHoles(numbers, [holes.names[number] for number in holes.numbers[order[is_first]].tolist()])


def heads(blank: np.ndarray, goes_on: np.ndarray) -> np.ndarray:
    """Return the entry that speaks for each: itself or, if it is `blank` and `goes_on` down the hole, one above."""
    return np.maximum.accumulate(np.where(blank & goes_on, 0, np.arange(len(blank))))


def deepens(depths: np.ndarray) -> np.ndarray:
    """Return whether each depth lies below the one listed before it."""
    return np.diff(depths, prepend=np.inf) > 0


def shared(values: np.ndarray, holes: NamedHoles) -> np.ndarray:
    """Fill the empty entries of each named hole whose others agree."""
    if not np.isnan(values).any():
        return values
    least, greatest = extremes(values, holes)
    agreed = np.where((least == greatest) & np.array(holes.names, object).astype(bool), least, np.nan)
    return np.where(np.isnan(values), agreed[holes.numbers], values)


def extremes(values: np.ndarray, holes: NamedHoles) -> tuple[np.ndarray, np.ndarray]:
    """Return each hole's least and greatest value, or NaN."""
    least, greatest = np.full((2, len(holes.names)), np.nan)
    np.fmin.at(least, holes.numbers, values)
    np.fmax.at(greatest, holes.numbers, values)
    return least, greatest


def say_completed(table: Table, rows: np.ndarray) -> None:
    """Say which rows took their hole, or its place, from other rows."""
    if len(rows):
        log.warning(
            "Rows of the %s that leave the hole's name or place empty, and take it from its other rows: %d. See %s.",
            table.label,
            len(rows),
            table.rows_text(rows),
        )


class Intervals(NamedTuple):
    """Rows of a table, with their ends as depths."""

    rows: np.ndarray
    holes: NamedHoles
    tops: np.ndarray
    bottoms: np.ndarray
    values: np.ndarray  # numbers or names

    def subset(self, chosen: np.ndarray) -> "Intervals":
        """Return some of the intervals."""
        holes = NamedHoles(self.holes.numbers[chosen], self.holes.names)
        return Intervals(self.rows[chosen], holes, self.tops[chosen], self.bottoms[chosen], self.values[chosen])


def note_overlaps(intervals: Intervals, table: Table, warnings: HoleWarnings) -> np.ndarray:
    """Warn of each interval that overlaps one above it. Return the rows on both sides of those with another value."""
    rows, holes, tops, bottoms, values = intervals
    above = deepest_above(holes.numbers, tops, bottoms)
    overlaps = (above >= 0) & (np.minimum(bottoms, bottoms[above]) - tops > TOUCHING) & (rows != rows[above])
    differs = overlaps & (values != values[above])
    for entry in np.flatnonzero(overlaps):
        other = above[entry]
        warnings.add(
            "overlapping intervals",
            holes.name(entry),
            table,
            rows[entry],
            f"{abs(tops[entry]):.10g} to {abs(bottoms[entry]):.10g} overlaps {abs(tops[other]):.10g} to "
            f"{abs(bottoms[other]):.10g} on {table.place_word} {table.places[rows[other]]}, with "
            f"{'a different' if differs[entry] else 'the same'} value. Both count, and the thinner wins a tie",
        )
    return np.union1d(rows[differs], rows[above[differs]])
