"""Inequality data: cells whose value is known only to lie above one bound, below another, or between the two."""

import itertools
import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from ...checks import as_volume
from ...errors import TerraquiltError
from ...grid import HardData, Triple

_MOST_POINTS = 4000  # that are drawn together. The time of a draw grows with the square of their number
_MOST_OF_AREAS = 1000
_GOLDEN = (math.sqrt(5) - 1) / 2


class Bounds(NamedTuple):
    """Bounded cells of a grid. A side without a bound is infinite."""

    cells: np.ndarray  # flat (z, y, x) indices: int64, ascending, each once
    lower: np.ndarray
    upper: np.ndarray

    @classmethod
    def of(cls, lower: Any, upper: Any, shape: Triple) -> "Bounds":
        """List the bounds in two arrays on a grid, which are NaN where there is none. A number bounds every cell."""
        if lower is None and upper is None:
            return NO_BOUNDS
        low, high = _on_grid(lower, "lower", shape), _on_grid(upper, "upper", shape)
        known = ~np.isnan(low) | ~np.isnan(high)
        return cls(np.flatnonzero(known), np.fmax(low[known], -np.inf), np.fmin(high[known], np.inf))

    @classmethod
    def from_sides(cls, lower: HardData, upper: HardData) -> "Bounds":
        """Join the lists of the cells with a lower bound, and with an upper one."""
        below = cls(lower.cells, lower.values, np.full(len(lower.cells), np.inf))
        return below.joined(cls(upper.cells, np.full(len(upper.cells), -np.inf), upper.values))

    def sides(self) -> dict[str, HardData]:
        """List the cells with a "lower" bound, and those with an "upper" one."""
        both = {"lower": self.lower, "upper": self.upper}
        return {side: HardData(self.cells[np.isfinite(own)], own[np.isfinite(own)]) for side, own in both.items()}

    def without(self, cells: np.ndarray) -> "Bounds":
        """Return the bounds of all other cells."""
        return self.subset(~np.isin(self.cells, cells))

    def subset(self, chosen: np.ndarray) -> "Bounds":
        """Return some of the bounds."""
        return Bounds(*(part[chosen] for part in self))

    def mapped(self, rising: Callable[[np.ndarray], np.ndarray]) -> "Bounds":
        """Return the bounds on a `rising` function of the value."""
        return Bounds(self.cells, rising(self.lower), rising(self.upper))

    def joined(self, other: "Bounds") -> "Bounds":
        """Return the bounds of both, and the tighter ones where they share a cell."""
        if not len(other.cells):
            return self
        cells = np.union1d(self.cells, other.cells)
        lower, upper = np.full(len(cells), -np.inf), np.full(len(cells), np.inf)
        for own in (self, other):
            at = np.searchsorted(cells, own.cells)
            lower[at], upper[at] = np.maximum(lower[at], own.lower), np.minimum(upper[at], own.upper)
        return Bounds(cells, lower, upper)

    def check(self, data: HardData, shape: Triple) -> None:
        """Refuse bounds that cross, or that a datum breaks."""
        if (crossed := np.flatnonzero(self.lower > self.upper)).size:
            first = crossed[0]
            raise TerraquiltError(
                f"The bounds cross in {len(crossed):,} cell(s): at {cell_text(self.cells[first], shape)} the lower "
                f"one, {self.lower[first]:g}, lies above the upper one, {self.upper[first]:g}. Check that they are "
                "not exchanged, and that they have one unit."
            )
        _, own, datum = np.intersect1d(self.cells, data.cells, assume_unique=True, return_indices=True)
        # A bound that comes from a raster has single precision.
        low, value, high = (part.astype(np.float32) for part in (self.lower[own], data.values[datum], self.upper[own]))
        if (broken := np.flatnonzero((value < low) | (value > high))).size:
            first = broken[0]
            side = f"below its lower bound, {low[first]:g}"
            if value[first] > high[first]:
                side = f"above its upper bound, {high[first]:g}"
            raise TerraquiltError(
                f"The hard data break their bounds in {len(broken):,} cell(s): at "
                f"{cell_text(self.cells[own[first]], shape)} the value {value[first]:g} lies {side}. Mend one of them, "
                "or use smaller cells if they come from different places."
            )

    def are_points(self, shape: Triple) -> np.ndarray:
        """Return which stand alone or in a borehole. The others lie in areas: squares of cells bounded on a side."""
        points = np.zeros(len(self.cells), bool)
        for side in (self.lower, self.upper):
            bounded = np.zeros(shape, bool)
            bounded.flat[self.cells] = np.isfinite(side)
            squares = bounded[:, 1:, 1:] & bounded[:, :-1, 1:] & bounded[:, 1:, :-1] & bounded[:, :-1, :-1]
            for rows, columns in itertools.product((slice(1, None), slice(-1)), repeat=2):
                bounded[:, rows, columns] &= ~squares
            points |= bounded.ravel()[self.cells]
        return points

    def anchors(self, shape: Triple) -> "Bounds":
        """Return those to draw together: the points, and the tightest bounds in each block of an area."""
        points = self.are_points(shape)
        return self.subset(points).thinned(shape, _MOST_POINTS).joined(self.subset(~points).thinned(shape))

    def thinned(self, shape: Triple, most: int = _MOST_OF_AREAS, smallest: int = 1) -> "Bounds":
        """Return at most so many: the tightest of each side in blocks as small as may be, down to the `smallest`."""
        if len(self.cells) <= (most if smallest <= 1 else 1):
            return self
        places = np.array(np.unravel_index(self.cells, shape), np.int32)
        sides = [(np.flatnonzero(np.isfinite(tight)), tight) for tight in (self.lower, -self.upper)]
        side = max(int((len(self.cells) / most) ** (1 / np.count_nonzero(np.array(shape) > 1))), smallest, 2)
        while True:
            blocks = np.ravel_multi_index(tuple(places // side), [length // side + 1 for length in shape])
            if sum(np.count_nonzero(np.bincount(blocks[known])) for known, _ in sides) <= most:
                break
            side = math.ceil(1.15 * side)
        chosen = []
        for known, tight in sides:
            tightest = np.full(blocks.max() + 1, -np.inf)
            np.maximum.at(tightest, blocks[known], tight[known])
            tied = known[tight[known] == tightest[blocks[known]]]
            tied = tied[np.argsort(tied * _GOLDEN % 1)]  # so that a level bound is not always taken at a corner
            chosen.append(tied[np.unique(blocks[tied], return_index=True)[1]])
        return self.subset(np.union1d(*chosen))

    def keep(self, field: np.ndarray) -> None:
        """Move into their bounds the cells of `field` that rounding to its type has left just beyond them."""
        lower, upper = self.lower.astype(field.dtype), self.upper.astype(field.dtype)
        lower = np.where(lower < self.lower, np.nextafter(lower, field.dtype.type(np.inf)), lower)
        upper = np.where(upper > self.upper, np.nextafter(upper, field.dtype.type(-np.inf)), upper)
        field.flat[self.cells] = np.minimum(np.maximum(field.flat[self.cells], lower), upper)


NO_BOUNDS = Bounds(np.zeros(0, np.int64), np.zeros(0), np.zeros(0))


def cell_text(cell: int, shape: Triple) -> str:
    """Name a flat cell for a message, counting from 1 at the north-west corner of the bottom layer."""
    layer, row, column = (int(index) + 1 for index in np.unravel_index(cell, shape))
    return f"column {column}, row {row}" + (f", layer {layer}" if shape[0] > 1 else "")


def _on_grid(bound: Any, side: str, shape: Triple) -> np.ndarray:
    if bound is None or np.isscalar(bound):
        bound = [[np.nan if bound is None else bound]]
    if isinstance(bound, np.ndarray) and bound.dtype.kind == "f":  # an infinite bound on its own side is none
        bound = np.ma.masked_where(np.ma.getdata(bound) == (-np.inf if side == "lower" else np.inf), bound)
    values = as_volume(bound, f"{side} bound")
    if values.size > 1 and (values.shape[1:] != shape[1:] or len(values) not in (1, shape[0])):
        raise TerraquiltError(
            f"The {side} bound has the shape {np.shape(bound)}, but the grid has {shape[shape[0] == 1 :]}. "
            "Give a number, or an array on the grid that is NaN where there is no bound."
        )
    return np.broadcast_to(values.astype(float), shape)
