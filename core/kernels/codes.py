"""What kernels do with a variable's byte codes. It stands apart, so that a tool with no kernel need not load numba."""

import numpy as np

from ..variable import UNKNOWN
from .jit import inlined, kernel


@inlined
def misfit(categorical: bool, first: int, second: int) -> float:
    """Return the misfit between two codes: 1 for another class, or the squared difference of two values."""
    if categorical:
        return np.float64(first != second)
    difference = np.float64(first) - np.float64(second)
    return difference * difference


@kernel
def rank_among(
    values: np.ndarray, levels: np.ndarray, width: float, below: np.ndarray, above: np.ndarray, codes: np.ndarray
) -> None:
    """Count the levels under each value. `below` and `above` bound that count in each slot of `width`."""
    for cell, value in enumerate(values):
        first = last = UNKNOWN
        if not np.isnan(value):
            slot = np.uint64(min(max((value - levels[0]) / width, 0), len(below) - 1))
            first, last = np.int64(below[slot]), np.int64(above[slot])  # type: ignore[assignment]
        while first < last:
            middle = (first + last) >> 1
            first, last = (middle + 1, last) if levels[np.uint64(middle)] < value else (first, middle)
        codes[cell] = first
