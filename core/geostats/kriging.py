"""Simple kriging on a grid, in its dual form: the estimate is a weighted sum of covariances with the data.

`z*(u) = Σ wᵢ C(u − uᵢ)`, where `(C + nugget) w` equals the data less the mean (Chilès and Delfiner, Geostatistics).
"""

from collections.abc import Iterator
from typing import Any

import numpy as np

from ..grid import Box, Triple
from .conjugate_gradients import conjugate_gradients
from .covariance import banded_covariances, covariances_between
from .table_sums import TableSums
from .vecchia import VecchiaInverse

MAX_DIRECT = 3000  # data. The system of more is solved by conjugate gradients, which need no matrix
_SOLVER_STEPS, _SOLVER_TOLERANCE = 200, 0.003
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
        self._sums = TableSums(self.table, shape, self.places)
        self._factor = self._rough_inverse = None
        if self.places.shape[1] <= max_direct:
            from scipy import linalg

            self._order, band = banded_covariances(self.table, self.places)
            band[0] += np.broadcast_to(nugget, len(self._order))[self._order]
            self._factor = linalg.cholesky_banded(band, overwrite_ab=True, lower=True, check_finite=False)
        else:
            self._rough_inverse = VecchiaInverse(self.table, self.places, np.zeros(self.places.shape[1]) + nugget)

    def estimate(self, residuals: np.ndarray) -> np.ndarray:
        """Return the kriged (..., z, y, x)."""
        weights = self.weights(residuals)
        if weights.ndim == 1:
            return self.spread(weights)
        return np.stack([self.spread(row) for row in weights])

    def estimate_by_box(self, residuals: np.ndarray) -> Iterator[tuple[Box, np.ndarray]]:
        """Yield boxes of the grid with their estimates, in bounded memory. Outside them the estimate is 0."""
        return self._sums.by_box(self.weights(residuals))

    def weights(self, residuals: np.ndarray) -> np.ndarray:
        """Return the dual weights (..., datum)."""
        if self._factor is not None:
            from scipy import linalg

            weights, ordered = np.empty(residuals.shape), residuals[..., self._order].T
            weights[..., self._order] = linalg.cho_solve_banded((self._factor, True), ordered, check_finite=False).T
            return weights
        if residuals.ndim > 1:
            return np.stack([self.weights(row) for row in residuals])
        return conjugate_gradients(self._times_system, residuals, _SOLVER_STEPS, _SOLVER_TOLERANCE, self._rough_inverse)

    def spread(self, weights: np.ndarray) -> np.ndarray:
        """Return the sum over the data of their weight times their covariance with each cell."""
        field = np.zeros(self.shape)
        for box, sums in self._sums.by_box(weights):
            field[box] = sums
        return field

    def _times_system(self, weights: np.ndarray) -> np.ndarray:
        return self._sums.at_places(weights) + self.nugget * weights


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
