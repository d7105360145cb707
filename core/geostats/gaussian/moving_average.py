"""Standard Gaussian fields by the FFT moving average (Le Ravalec, Noetinger and Hu 2000)."""

import math
from typing import Any

import numpy as np
from scipy import fft

from ... import progress
from ...grid import Triple, triple
from ...limits import require_memory
from ..covariance import covariances_between, table_of_torus
from ..rotation import Spacing, reach
from .variogram import MODELS, Variogram

_NUMBERS_PER_CELL = 6  # of the padded grid, for each thread


class MovingAverage:
    """White noise convolved with the square root of the correlation, on a grid padded so that it does not wrap.

    Single `precision` halves the time and the memory, but is too coarse to krige a smooth model with. With a
    `nugget_range`, the nugget is a spherical structure of that range in plan, and so the field is continuous.
    """

    def __init__(
        self,
        variogram: Variogram,
        shape: Triple,
        spacing: Spacing,
        precision: Any = np.float64,
        nugget_range: float = 0,
    ) -> None:
        self.shape = shape
        self._precision = np.dtype(precision)
        spans = np.array([variogram.vertical, *reach(variogram.major, variogram.minor, variogram.direction)]) / spacing
        self.padded = self._padded(np.maximum(MODELS[variogram.model].tail * spans, nugget_range / np.array(spacing)))
        lags = (fft.fftfreq(side) * side * size for side, size in zip(self.padded, spacing, strict=True))
        up, south, east = np.ix_(*(lag.astype(precision) for lag in lags))
        correlation = variogram.correlation(variogram.distance(east, -south, up))
        if nugget_range:
            correlation += variogram.nugget * MODELS["spherical"].correlation(np.hypot(east, south) / nugget_range)
        self.spectrum = np.maximum(fft.rfftn(correlation).real, 0) + (0 if nugget_range else variogram.nugget)
        self.root = np.sqrt(self.spectrum)

    def draw(self, generator: np.random.Generator) -> np.ndarray:
        """Return a (z, y, x) field of mean 0 and variance 1."""
        return self._convolve(generator.standard_normal(self.padded, self._precision), self.root)

    def spread(self, cells: np.ndarray, weights: np.ndarray) -> np.ndarray:
        """Return the sum over the flat `cells` of their weight times their correlation with each cell."""
        spikes = np.zeros(self.padded, self._precision)
        spikes[np.unravel_index(cells, self.shape)] = weights
        return self._convolve(spikes, self.spectrum)

    def correlations(self, cells: np.ndarray) -> np.ndarray:
        """Return the matrix of correlations between flat `cells`: the fields' own, so that kriging is exact."""
        places = np.array(np.unravel_index(cells, self.shape))
        lags = triple(np.ptp(places, axis=1))
        size = 8 * len(cells) ** 2 + 16 * math.prod(2 * lag + 1 for lag in lags)
        require_memory(size, f"Kriging {len(cells):,} hard data", "Thin the points, or use larger cells.")
        return covariances_between(table_of_torus(fft.irfftn(self.spectrum, self.padded), lags), places, places)

    def _convolve(self, values: np.ndarray, spectrum: np.ndarray) -> np.ndarray:
        transform = fft.rfftn(values)
        del values
        transform *= spectrum
        progress.report(0.5)
        return fft.irfftn(transform, self.padded, overwrite_x=True)[tuple(map(slice, self.shape))].copy()

    def _padded(self, tails: np.ndarray) -> tuple[int, ...]:
        """Return the sides of a torus on which a covariance that reaches `tails` cells does not wrap into the grid."""
        sides = [1 if n == 1 else max(n + far, 2 * far + 1) for n, far in zip(self.shape, map(math.ceil, tails))]
        require_memory(
            _NUMBERS_PER_CELL * self._precision.itemsize * math.prod(sides),
            f"A Gaussian field with these correlation lengths, padded to {' × '.join(map(str, sides[::-1]))} cells,",
            "Give the lengths in the grid's unit, shorten them, or use larger cells.",
        )
        return tuple(fft.next_fast_len(side, real=True) for side in sides)
