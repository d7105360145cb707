"""A training image turned and scaled, for the methods that follow a rotation or a scaling."""

import math
from typing import NamedTuple

import numpy as np

from ...grid import Triple
from ...kernels.jit import inlined, kernel


class View(NamedTuple):
    """A zone's image, turned and scaled in plan."""

    zone: int
    angle: float  # degrees clockwise
    scale: float


def without_blocks(values: np.ndarray, scale: float) -> np.ndarray:
    """Average enlarged values over the width of an old cell, which is linear interpolation between those cells."""
    from scipy import ndimage

    reach = math.ceil((scale - 1) / 2)
    weights = np.clip(scale / 2 + 0.5 - abs(np.arange(-reach, reach + 1)), 0, 1) / scale
    smooth = ndimage.correlate1d(ndimage.correlate1d(values, weights, 1), weights, 2)
    return np.where(np.isnan(smooth), values, smooth)


def rounded(values: np.ndarray, step: float, wanted: np.ndarray) -> np.ndarray:
    """Round `values` to multiples of `step`, unless those `wanted` are as few already."""
    multiples = np.round(values / step) * step
    return values if len(np.unique(values[wanted])) <= len(np.unique(multiples[wanted])) else multiples


def view_shape(shape: tuple[int, ...], view: View) -> Triple:
    """Return the shape of the box around the `view` of an image of `shape`."""
    layers, rows, columns = shape
    cosine, sine = abs(math.cos(math.radians(view.angle))), abs(math.sin(math.radians(view.angle)))
    high, wide = view.scale * (rows * cosine + columns * sine), view.scale * (rows * sine + columns * cosine)
    return layers, max(round(high), 1), max(round(wide), 1)


@inlined
def _mirrored(index: int, length: int) -> int:
    if 0 <= index < length:
        return index
    index %= 2 * length
    return min(index, 2 * length - 1 - index)


@kernel
def trace(
    codes: np.ndarray, cosine: float, sine: float, smoothed: bool, sources: np.ndarray, beyond: np.ndarray
) -> None:
    """Set the flat cell of `codes` that each cell of a view shows, and which (y, x) lie `beyond` it, where it mirrors.

    That is the nearest cell or, if `smoothed`, one whose class has most weight among the four around.
    """
    layers, rows, columns = codes.shape
    for row in range(sources.shape[1]):
        for column in range(sources.shape[2]):
            south, east = row - (sources.shape[1] - 1) / 2, column - (sources.shape[2] - 1) / 2
            y, x = cosine * south - sine * east + (rows - 1) / 2, cosine * east + sine * south + (columns - 1) / 2
            j, i = math.floor(y + 0.5), math.floor(x + 0.5)
            beyond[row, column] = not (0 <= j < rows and 0 <= i < columns)
            j, i = _mirrored(j, rows), _mirrored(i, columns)
            for z in range(layers):
                if smoothed and 0 <= y < rows - 1 and 0 <= x < columns - 1:
                    j, i = _weightiest(codes[z], y, x)
                sources[z, row, column] = (z * rows + j) * columns + i


@inlined
def _weightiest(codes: np.ndarray, y: float, x: float) -> tuple[int, int]:
    north, west = int(y), int(x)
    best = north, west
    heaviest = -1.0
    for j in range(north, north + 2):
        for i in range(west, west + 2):
            weight = 0.0
            for row in range(north, north + 2):
                for column in range(west, west + 2):
                    weight += (codes[row, column] == codes[j, i]) * (1 - abs(y - row)) * (1 - abs(x - column))
            if weight > heaviest:
                best = j, i
                heaviest = weight
    return best
