"""Coordinates along and across a direction, for drawing anisotropic fields."""

import math
from typing import Any

import numpy as np

from ..checks import real_number
from ..errors import TerraquiltError

Spacing = tuple[float, float, float]  # the size of a cell in (z, y, x)


def turned(east: Any, north: Any, direction: float) -> tuple[np.ndarray, np.ndarray]:
    """Return the coordinates along and across `direction`, which is in degrees clockwise from north."""
    sine, cosine = math.sin(math.radians(direction)), math.cos(math.radians(direction))
    return east * sine + north * cosine, north * sine - east * cosine


def reach(along: float, across: float, direction: float) -> tuple[float, float]:
    """Return how far north and east an ellipse with these half axes reaches."""
    sine, cosine = math.sin(math.radians(direction)), math.cos(math.radians(direction))
    return math.hypot(along * cosine, across * sine), math.hypot(along * sine, across * cosine)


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
