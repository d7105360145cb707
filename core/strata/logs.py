"""Boreholes as intervals in the columns of a grid, and what they say of the bases of the units."""

from typing import NamedTuple

import numpy as np

from ..grid import Grid
from ..site.segments import cut_at_faces
from .pile import Pile

_HOLES_LISTED = 20
_LEAST_LENGTH = 1e-6  # so that points count too


class ColumnLogs(NamedTuple):
    """One entry for each interval in each column that it passes through."""

    hole: np.ndarray
    column: np.ndarray  # flat, in plan
    value: np.ndarray  # for a pile, the place of the interval's unit in it
    top: np.ndarray
    bottom: np.ndarray
    off_centre: np.ndarray  # its squared distance from the column's axis, in cells

    @classmethod
    def along(
        cls, starts: np.ndarray, ends: np.ndarray, hole: np.ndarray, value: np.ndarray, grid: Grid
    ) -> "ColumnLogs":
        """Cut straight intervals, whose ends are rows of (x, y, z), at the columns. What is outside is left out."""
        known = np.flatnonzero(np.isfinite(starts).all(axis=1) & np.isfinite(ends).all(axis=1))
        piece, share, middle = cut_at_faces(starts[known], ends[known], grid, flat=True)
        row, column = grid.locate(middle[:, 0], middle[:, 1])
        piece = known[piece]
        half = share * abs(ends[piece, 2] - starts[piece, 2]) / 2
        _, y, x = grid.centres()
        off_centre = ((middle[:, 0] - x[column]) / grid.cell_width) ** 2
        off_centre += ((middle[:, 1] - y[row]) / grid.cell_height) ** 2
        top, bottom = middle[:, 2] + half, middle[:, 2] - half
        return cls(hole[piece], row * grid.shape[2] + column, value[piece], top, bottom, off_centre).subset(row >= 0)

    def subset(self, chosen: np.ndarray) -> "ColumnLogs":
        """Return some of the intervals."""
        return ColumnLogs(*(part[chosen] for part in self))

    def length_within(self, top: np.ndarray | float, bottom: np.ndarray | float) -> np.ndarray:
        """Return how much of each interval's height lies between two elevations, or 0 where one is unknown."""
        return np.nan_to_num(np.minimum(self.top, top) - np.maximum(self.bottom, bottom), neginf=0).clip(0)


def as_cover_and_rock(logs: ColumnLogs, is_rock: np.ndarray) -> tuple[ColumnLogs, np.ndarray]:
    """Return the logs as two units, and the holes that have other ground below rock.

    The contact lies where least of a log is on its wrong side, and else as deep as may be. So a boulder belongs to the
    cover, and a seam of clay to the bedrock.
    """
    order = np.lexsort((logs.top + logs.bottom, logs.hole))  # each hole from its end up
    lengths = np.maximum(logs.top - logs.bottom, _LEAST_LENGTH)
    is_bedrock = np.zeros(len(order), bool)
    for own in np.split(order, np.flatnonzero(np.diff(logs.hole[order])) + 1):
        surplus_of_rock = np.cumsum(np.where(is_rock[own], lengths[own], -lengths[own]))
        is_bedrock[own[: np.argmax(np.append(0, surplus_of_rock).round(9))]] = True
    return logs._replace(value=is_bedrock.astype(np.uint8)), np.unique(logs.hole[is_rock != is_bedrock])


def out_of_order(logs: ColumnLogs, tolerance: float) -> np.ndarray:
    """Return the holes in which an older unit stands more than `tolerance` above a younger one, in one column."""
    passage, first = _passages(logs)
    wrong = np.zeros(len(first), bool)
    for base in range(int(logs.value.max())):
        lower, upper = _between(logs, passage, logs.value > base, logs.value <= base)
        wrong |= lower > upper + tolerance
    return np.unique(logs.hole[first[wrong]])


class Picks(NamedTuple):
    """The bounds on each free base in each drilled column. They are equal at a contact, and may be infinite."""

    columns: np.ndarray
    lower: np.ndarray  # (base, column)
    upper: np.ndarray
    overruled: np.ndarray  # the holes that a nearer one in the same column contradicts

    @classmethod
    def of(cls, logs: ColumnLogs, pile: Pile, tolerance: float) -> "Picks":
        """Gather logs that are in order. In one column, bounds that cross by less than `tolerance` meet halfway."""
        passage, first = _passages(logs)
        ranks = range(len(pile.units))
        lower, upper = np.empty((2, pile.bases, len(first)))
        for base in range(pile.bases):
            under = np.isin(logs.value, [rank for rank in ranks if base in pile.above(rank)])
            over = np.isin(logs.value, [rank for rank in ranks if base in pile.below(rank)])
            lower[base], upper[base] = _between(logs, passage, under, over)
        columns, place = np.unique(logs.column[first], return_inverse=True)
        low, high = np.full((pile.bases, len(columns)), -np.inf), np.full((pile.bases, len(columns)), np.inf)
        overruled = []
        for each in np.argsort(logs.off_centre[first], kind="stable"):
            at = place[each]
            tighter = np.maximum(low[:, at], lower[:, each]), np.minimum(high[:, at], upper[:, each])
            if (tighter[0] <= tighter[1] + tolerance).all():
                low[:, at], high[:, at] = tighter
            else:
                overruled.append(logs.hole[first[each]])
        meet = high - low < 1e-3 * tolerance
        low[meet] = high[meet] = (low[meet] + high[meet]) / 2
        return cls(columns, low, high, np.unique(np.array(overruled, np.int64)))


def holes_text(holes: np.ndarray, names: list[str], most: int | None = _HOLES_LISTED) -> str:
    """List holes by name for a message."""
    listed = [str(names[hole]) if hole < len(names) else f"number {hole + 1}" for hole in holes[:most]]
    return ", ".join(listed) + (f" and {len(holes) - len(listed):,} more" if len(holes) > len(listed) else "")


def _passages(logs: ColumnLogs) -> tuple[np.ndarray, np.ndarray]:
    """Number the passages of a hole through a column. Return that of each interval, and the first interval of each."""
    key = logs.hole.astype(np.int64) * (int(logs.column.max()) + 1) + logs.column
    _, first, passage = np.unique(key, return_index=True, return_inverse=True)
    return passage, first


def _between(
    logs: ColumnLogs, passage: np.ndarray, under: np.ndarray, over: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Return by passage the highest top of the intervals `under` a surface, and the lowest end of those `over`."""
    lower, upper = np.full(passage.max() + 1, -np.inf), np.full(passage.max() + 1, np.inf)
    np.maximum.at(lower, passage[under], logs.top[under])
    np.minimum.at(upper, passage[over], logs.bottom[over])
    return lower, upper
