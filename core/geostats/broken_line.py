"""Linear interpolation between knots, many times faster than NumPy's, which searches for each value's knots."""

from typing import NamedTuple

import numpy as np

from ..kernels.jit import inlined, kernel

_SLOTS = 4096  # even parts of the knots' range
_PIECE = 2**15


class BrokenLine(NamedTuple):
    """Heights at ascending knots. Where several knots are equal, the line takes the middle of their heights."""

    knots: np.ndarray
    heights: np.ndarray
    slots_per_unit: float
    firsts: np.ndarray  # by slot: the first knot that may lie in it

    def at(self, values: np.ndarray, dtype: type = float) -> np.ndarray:
        """Return the heights at `values`, and 0 for NaN. The line is level beyond its ends."""
        flat = values.ravel()
        heights: np.ndarray = np.empty(values.size, dtype)
        for start in range(0, flat.size, _PIECE):
            piece = flat[start : start + _PIECE].astype(float)
            _to_heights(self, piece)
            heights[start : start + _PIECE] = piece
        return heights.reshape(values.shape)


def broken_line(knots: np.ndarray, heights: np.ndarray) -> BrokenLine:
    """Return the line through the `heights` at the `knots`."""
    knots, heights = np.array(knots, float), np.array(heights, float)
    per_unit = _SLOTS / max(float(knots[-1] - knots[0]), 1e-300)
    return BrokenLine(knots, heights, per_unit, np.searchsorted((knots - knots[0]) * per_unit, np.arange(_SLOTS + 1)))


@inlined
def height_at(line: BrokenLine, at: float) -> float:
    """Return the height at a number."""
    knots, heights = line.knots, line.heights
    at = min(max(at, knots[0]), knots[np.uint64(len(knots) - 1)])
    first = line.firsts[np.uint64(min((at - knots[0]) * line.slots_per_unit, _SLOTS))]
    while knots[np.uint64(first)] < at:
        first += 1
    lower, upper = np.uint64(first - 1), np.uint64(first)
    if knots[upper] > at:
        share = (at - knots[lower]) / (knots[upper] - knots[lower])
        return heights[lower] + share * (heights[upper] - heights[lower])
    last = first
    while last + 1 < len(knots) and knots[last + 1] == at:
        last += 1
    return (heights[first] + heights[last]) / 2


@kernel
def _to_heights(line: BrokenLine, values: np.ndarray) -> None:
    for cell, value in enumerate(values):
        values[cell] = 0.0 if np.isnan(value) else height_at(line, value)
