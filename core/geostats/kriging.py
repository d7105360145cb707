"""Simple kriging on a grid, in its dual form: the estimate is a weighted sum of covariances with the data.

`z*(u) = Σ wᵢ C(u − uᵢ)`, where `(C + nugget) w` equals the data less the mean (Chilès and Delfiner, Geostatistics).
"""

import functools
import math
from typing import Any

import numpy as np

from ..grid import Triple
from ..kernels.jit import kernel
from .conjugate_gradients import conjugate_gradients
from .covariance import covariances_between

MAX_DIRECT = 3000  # data. More are solved for by conjugate gradients, roughly
_SOLVER_STEPS, _SOLVER_TOLERANCE = 30, 0.02
_FOURIER_COST = 60  # of a cell, in additions of a table's entry
_MAX_VALIDATED = 400
_NUGGETS = (0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 1.0, 3.0)  # of the variance


class SimpleKriging:
    """The kriging of data at `places` (3, n) on a grid of `shape`, with a covariance `table`. Threads may share it.

    The `nugget` is the variance of the data's error: one number, or one a datum. Residuals are (..., datum).
    """

    def __init__(
        self, table: np.ndarray, shape: Triple, places: np.ndarray, nugget: Any, max_direct: int = MAX_DIRECT
    ) -> None:
        self.table = np.ascontiguousarray(table, float)
        self.shape = shape
        self.places = np.ascontiguousarray(places, np.int64)
        self.nugget = nugget
        self._factor = None
        self._padded = [side + length // 2 for side, length in zip(shape, self.table.shape, strict=True)]
        if self.places.shape[1] <= max_direct:
            from scipy import linalg

            system = covariances_between(self.table, self.places, self.places)
            system[np.diag_indices_from(system)] += nugget
            self._factor = linalg.cho_factor(system.T, overwrite_a=True, check_finite=False)

    def estimate(self, residuals: np.ndarray) -> np.ndarray:
        """Return the kriged (..., z, y, x)."""
        weights = self.weights(residuals)
        if weights.ndim == 1:
            return self.spread(weights)
        return np.stack([self.spread(row) for row in weights])

    def weights(self, residuals: np.ndarray) -> np.ndarray:
        """Return the dual weights (..., datum)."""
        if self._factor is not None:
            from scipy import linalg

            return linalg.cho_solve(self._factor, residuals.T, check_finite=False).T
        if residuals.ndim > 1:
            return np.stack([self.weights(row) for row in residuals])
        return conjugate_gradients(self._times_system, residuals, _SOLVER_STEPS, _SOLVER_TOLERANCE)

    def spread(self, weights: np.ndarray) -> np.ndarray:
        """Return the sum over the data of their weight times their covariance with each cell."""
        field = np.zeros(self.shape)
        if len(weights) * min(self.table.size, field.size) <= _FOURIER_COST * math.prod(self._padded):
            add_tables(self.table, self.places, np.ascontiguousarray(weights, float), field)
            return field
        from scipy import fft

        np.add.at(field, tuple(self.places), weights)
        torus, spectrum = self._spectrum
        spread = fft.irfftn(fft.rfftn(field, torus) * spectrum, torus)
        return spread[tuple(slice(end - side, end) for side, end in zip(self.shape, self._padded, strict=True))]

    @functools.cached_property
    def _spectrum(self) -> tuple[list[int], np.ndarray]:
        """A torus on which no datum reaches round to the grid, and the table's Fourier transform on it."""
        from scipy import fft

        torus = [fft.next_fast_len(max(sides), real=True) for sides in zip(self._padded, self.table.shape, strict=True)]
        return torus, fft.rfftn(self.table, torus)

    def _times_system(self, weights: np.ndarray) -> np.ndarray:
        return self.spread(weights)[tuple(self.places)] + self.nugget * weights


def validated_nugget(table: np.ndarray, places: np.ndarray, residuals: np.ndarray, minimum: float = 0.0) -> float:
    """Return the nugget, from `minimum` up, with which the data (channel, datum) predict each other best.

    Data may be noisier than the image. Each is left out in turn, by Dubrule's (1983) formula.
    """
    from_centre = ((places - np.median(places, 1, keepdims=True))[1:] ** 2).sum(0)
    central = np.argsort(from_centre, kind="stable")[:_MAX_VALIDATED]
    eigenvalues, vectors = np.linalg.eigh(covariances_between(table, places[:, central], places[:, central]))
    projected = np.atleast_2d(residuals)[:, central] @ vectors
    nuggets = np.unique(np.maximum(_NUGGETS, minimum))
    inverses = 1 / (np.maximum(eigenvalues, 0) + nuggets[:, None])
    errors = (projected * inverses[:, None]) @ vectors.T / (inverses @ vectors.T**2)[:, None]
    squares = (errors**2).sum(1)
    # The smallest nugget stands unless another beats it by more than a standard error.
    losses = squares - squares[squares.sum(1).argmin()]
    return float(nuggets[np.argmax(losses.sum(1) <= np.sqrt((losses**2).sum(1)))])


@kernel
def add_tables(table: np.ndarray, places: np.ndarray, weights: np.ndarray, field: np.ndarray) -> None:
    """Add to `field` the `table`, centred on each of `places` (3, n) and times its weight."""
    up, down, across = table.shape[0] // 2, table.shape[1] // 2, table.shape[2] // 2
    for datum in range(len(weights)):
        z, y, x = places[0, datum], places[1, datum], places[2, datum]
        west = max(x - across, 0)
        width = min(x + across + 1, field.shape[2]) - west
        weight = weights[datum]
        for k in range(max(z - up, 0), min(z + up + 1, field.shape[0])):
            for j in range(max(y - down, 0), min(y + down + 1, field.shape[1])):
                line = table[k - z + up, j - y + down, west - x + across :]
                row = field[k, j, west:]
                for i in range(np.uint64(width)):
                    row[i] += weight * line[i]
