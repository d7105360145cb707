"""The covariance of a raster with gaps, as a nested model that is fitted to its experimental variogram.

A table of measured covariances would be neither positive definite nor precise enough at short lags, on which the
kriging of a gap from its rim depends. A sum of valid structures with sills of 0 or more is both.
"""

import itertools
import math
from typing import NamedTuple

import numpy as np

from ...kernels.jit import inlined, kernel
from ...sampling import even_sample

_PAIRS = 6000  # a lag
_MIN_PAIRS = 30
_LAGS = (1, 2, 3, 4, 6, 9, 13, 19, 28, 42, 64)  # cells
_RANGES = (0.5, 1, 2, 4, 8, 16, 32, 64, 256)  # cells
_AZIMUTHS, _ELONGATION = 8, 3.0  # of the anisotropic structures
_FLATTENINGS = (1.0, 3.0, 9.0)  # in 3-D: the horizontal range over the vertical one
_NUGGET = 1e-3  # of the variogram at one cell. It keeps the kriging of smooth ground from ringing


class NestedModel(NamedTuple):
    """C(h) = Σ sill · (1 + smooth · r) · exp(−r), where r = |matrix · h|: Matérn's structures of order ½ and 1½."""

    sills: np.ndarray
    matrices: np.ndarray  # (structure, 3, 3), on lags (z, y, x)
    smooth: np.ndarray  # 0 or 1
    nugget: float


def fitted_model(values: np.ndarray) -> NestedModel:
    """Fit the pooled variogram of `values` (band, z, y, x), NaN where unknown, by its relative error."""
    from scipy import optimize

    lags, semivariances = experimental_variogram(values)
    matrices = _matrices(values.shape[1] > 1)
    if not semivariances.any():
        return NestedModel(np.ones(1), np.eye(3)[None] / _RANGES[-1], np.zeros(1), _NUGGET / _RANGES[-1])
    semivariances = np.maximum(semivariances / semivariances.max(), 1e-6)
    matrices, smooth = np.tile(matrices, (2, 1, 1)), np.repeat([0.0, 1.0], len(matrices))
    distances = np.linalg.norm(matrices @ lags.T, axis=1).T
    structures = 1 - (1 + smooth * distances) * np.exp(-distances)
    system = np.c_[structures, np.ones(len(lags))] / semivariances[:, None]
    norms = np.linalg.norm(system, axis=0)
    sills = optimize.nnls(system / norms, np.ones(len(lags)), maxiter=50 * len(norms))[0] / norms
    used = np.flatnonzero(sills[:-1])
    return NestedModel(sills[used], matrices[used], smooth[used], float(sills[-1] + _NUGGET * semivariances.min()))


def experimental_variogram(values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return lags (lag, 3) in several directions, and the semivariance at each, of bands scaled to count alike."""
    shape = np.array(values.shape[1:])
    known = np.flatnonzero(~np.isnan(values).any(0))
    cells = np.array(np.unravel_index(even_sample(known, min(len(known), _PAIRS)), values.shape[1:]))
    directions = [(0, 0, 1), (0, 1, 0), (0, 1, 1), (0, 1, -1), (0, 1, 2), (0, 2, 1), (0, 1, -2), (0, 2, -1), (1, 0, 0)]
    steps = {(way, max(round(lag / math.hypot(*way)), 1)) for way in directions for lag in _LAGS}
    lags = np.array(sorted([count * part for part in way] for way, count in steps))
    lags = lags[(2 * abs(lags) <= shape).all(1)]
    sums, counts = np.zeros((len(lags), len(values))), np.zeros(len(lags))
    _sum_squares(np.ascontiguousarray(values, np.float32), np.ascontiguousarray(cells.T), lags, sums, counts)
    enough = counts >= _MIN_PAIRS
    by_band = sums[enough] / (2 * counts[enough, None])
    return lags[enough], (by_band / np.maximum(by_band.sum(0), 1e-300)).sum(1)


def _matrices(layered: bool) -> np.ndarray:
    plans = [np.eye(2)]
    for azimuth in np.arange(_AZIMUTHS) * np.pi / _AZIMUTHS:
        along, across = (np.cos(azimuth), np.sin(azimuth)), (-np.sin(azimuth), np.cos(azimuth))
        plans.append(np.array([along, across]) * [[_ELONGATION**-0.5], [_ELONGATION**0.5]])
    matrices = []
    for plan, flattening, length in itertools.product(plans, _FLATTENINGS if layered else (1.0,), _RANGES):
        matrix = np.diag([flattening, 0, 0])
        matrix[1:, 1:] = plan
        matrices.append(matrix / length)
    return np.array(matrices)


@kernel
def _sum_squares(values: np.ndarray, cells: np.ndarray, lags: np.ndarray, sums: np.ndarray, counts: np.ndarray) -> None:
    bands, layers, rows, columns = values.shape
    for cell in cells:
        for number, lag in enumerate(lags):
            z, y, x = cell[0] + lag[0], cell[1] + lag[1], cell[2] + lag[2]
            if 0 <= z < layers and 0 <= y < rows and 0 <= x < columns and not np.isnan(values[0, z, y, x]):
                counts[number] += 1
                for band in range(bands):
                    difference = np.float64(values[band, z, y, x]) - values[band, cell[0], cell[1], cell[2]]
                    sums[number, band] += 0.0 if np.isnan(difference) else difference**2


@inlined
def covariance(model: NestedModel, z: int, y: int, x: int) -> float:
    """Return the covariance at a lag."""
    total = model.nugget if z == 0 and y == 0 and x == 0 else 0.0
    for structure in range(len(model.sills)):
        matrix = model.matrices[structure]
        square = 0.0
        for axis in range(3):
            square += (matrix[axis, 0] * z + matrix[axis, 1] * y + matrix[axis, 2] * x) ** 2
        distance = math.sqrt(square)
        total += model.sills[structure] * (1 + model.smooth[structure] * distance) * math.exp(-distance)
    return total
