"""Smooth surfaces across gaps: a raster's plane, its local mean, and a plain interpolation."""

from typing import NamedTuple

import numpy as np

from ...kernels.jit import kernel
from ...sampling import even_sample

_SWEEPS = 6  # at each scale
_PLANE_CELLS = 5000


def interpolated(values: np.ndarray) -> np.ndarray:
    """Return `values` (z, y, x) with each NaN about the mean of its neighbours, or 0 if none is known."""
    unknown = np.isnan(values)
    if not unknown.any():
        return values
    if unknown.all():
        return np.zeros_like(values)
    sums, counts = np.zeros((2, *((side + 1) // 2 for side in values.shape)))
    filled = values.astype(float)
    _sum_blocks(filled, sums, counts)
    with np.errstate(invalid="ignore"):
        _relax(filled, np.ascontiguousarray(np.argwhere(unknown)), interpolated(sums / counts))
    return filled


@kernel
def _sum_blocks(values: np.ndarray, sums: np.ndarray, counts: np.ndarray) -> None:
    for z in range(values.shape[0]):
        for y in range(values.shape[1]):
            for x in range(values.shape[2]):
                if not np.isnan(values[z, y, x]):
                    sums[z >> 1, y >> 1, x >> 1] += values[z, y, x]
                    counts[z >> 1, y >> 1, x >> 1] += 1


@kernel
def _relax(values: np.ndarray, cells: np.ndarray, coarse: np.ndarray) -> None:
    """Give `cells` their `coarse` value, and then again and again the mean of their neighbours (Gauss–Seidel)."""
    layers, rows, columns = values.shape
    for sweep in range(_SWEEPS + 1):
        for cell in cells:
            z, y, x = cell[0], cell[1], cell[2]
            if sweep == 0:
                values[z, y, x] = coarse[z >> 1, y >> 1, x >> 1]
                continue
            total = values[z, max(y - 1, 0), x] + values[z, min(y + 1, rows - 1), x]
            total += values[z, y, max(x - 1, 0)] + values[z, y, min(x + 1, columns - 1)]
            if layers > 1:
                total += values[max(z - 1, 0), y, x] + values[min(z + 1, layers - 1), y, x]
            values[z, y, x] = total / (6 if layers > 1 else 4)


def local_mean(values: np.ndarray, width: int) -> np.ndarray:
    """Return `values` (z, y, x), all known, smoothed in plan by a tent that reaches twice `width` cells."""
    from scipy import ndimage

    side = (1, 2 * width + 1, 2 * width + 1)
    return ndimage.uniform_filter(ndimage.uniform_filter(values, side), side)


class Plane(NamedTuple):
    """The height `level + south · row + east · column` on a raster of `shape` (y, x)."""

    shape: tuple[int, ...]
    level: float
    south: float
    east: float
    share: float  # of the raster's variance that it explains

    def heights(self) -> np.ndarray:
        """Return the plane as (1, y, x)."""
        rows, columns = np.ogrid[: self.shape[0], : self.shape[1]]
        return (self.level + self.south * rows + self.east * columns)[None]


def plane_of(values: np.ndarray) -> Plane:
    """Return the plane that fits the known `values` (z, y, x) best."""
    known = np.flatnonzero(~np.isnan(values))
    z, y, x = np.unravel_index(even_sample(known, min(len(known), _PLANE_CELLS)), values.shape)
    sample = values[z, y, x].astype(float)
    places = np.c_[y - y.mean(), x - x.mean()]
    south, east = slopes = np.linalg.lstsq(places, sample - sample.mean(), rcond=None)[0]
    level = sample.mean() - south * y.mean() - east * x.mean()
    return Plane(values.shape[1:], level, south, east, np.var(places @ slopes) / (sample.var() or 1))
