"""Coordinates along and across a direction, for drawing anisotropic fields."""

import math
from typing import Any

import numpy as np

from ..checks import real_number, whole_number
from ..errors import TerraquiltError
from ..grid import Triple

Spacing = tuple[float, float, float]  # the size of a cell in (z, y, x)


def turned(east: Any, north: Any, direction: float) -> tuple[np.ndarray, np.ndarray]:
    """Return the coordinates along and across `direction`, which is in degrees clockwise from north."""
    sine, cosine = math.sin(math.radians(direction)), math.cos(math.radians(direction))
    return east * sine + north * cosine, north * sine - east * cosine


def reach(along: float, across: float, direction: float) -> tuple[float, float]:
    """Return how far north and east an ellipse with these half axes reaches."""
    sine, cosine = math.sin(math.radians(direction)), math.cos(math.radians(direction))
    return math.hypot(along * cosine, across * sine), math.hypot(along * sine, across * cosine)


def sides_of(shape: Any) -> Triple:
    """Return a (y, x) or (z, y, x) shape as (z, y, x)."""
    if not isinstance(shape, tuple | list | np.ndarray) or len(shape) not in (2, 3):
        raise TerraquiltError(f"The shape must be (y, x) or (z, y, x), not {shape!r}.")
    *_, layers, rows, columns = (1, *(whole_number(side, "side of the grid", 1) for side in shape))
    return layers, rows, columns


def length_of(value: float | None, name: str, automatic: float, cell: float, least: float = 1.0) -> float:
    """Return a length, or `automatic` in its absence. It must span `least` cells of size `cell`."""
    if value is None:
        return max(automatic, least * cell)
    if real_number(value, name, 0, 1e12) < least * cell:
        raise TerraquiltError(
            f"The {name}, {value:g}, is too small for cells of {cell:g}. "
            f"Give at least {least * cell:g}, in the grid's unit, or use smaller cells."
        )
    return float(value)
