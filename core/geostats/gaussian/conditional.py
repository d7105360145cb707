"""A standard Gaussian field through exact data and within bounds."""

import numpy as np
from scipy import linalg

from ... import progress
from ...errors import TerraquiltError
from ...grid import HardData
from .bounds import NO_BOUNDS, Bounds
from .moving_average import MovingAverage
from .truncated import TruncatedNormal, folded

MAX_DATA = 10_000  # the kriging system is dense
_DATA_JITTER, _BOUND_JITTER = 1e-9, 1e-6  # of the sill: they keep the Gaussian model's system solvable
_NARROW = 0.01  # standard deviations. Bounds closer than this are a datum: a sampler would only rattle between them


class Anchors:
    """The cells that a field is kriged through: its data, and bounded cells, whose values are drawn given the data.

    `covariance` is that between the data's cells and then the bounded ones. It is overwritten.
    """

    def __init__(self, covariance: np.ndarray, data: HardData, bounds: Bounds, jitter: float = _DATA_JITTER) -> None:
        self.cells = np.concatenate([data.cells, bounds.cells])
        self._data, count = data.values, len(data.cells)
        jitters = np.repeat([jitter, max(jitter, _BOUND_JITTER)], [count, len(bounds.cells)])
        covariance[np.diag_indices_from(covariance)] += jitters
        self._factor = linalg.cholesky(covariance.T, lower=True, overwrite_a=True, check_finite=False)
        white = np.zeros(0)
        if count:
            white = linalg.solve_triangular(self._factor[:count, :count], data.values, lower=True, check_finite=False)
        self.misfit = float(white @ white) / max(count, 1)  # about 1 for data that follow the model
        self._bounded = None
        if len(bounds.cells):
            mean, factor = self._factor[count:, :count] @ white, self._factor[count:, count:].copy()
            self._bounded = TruncatedNormal(mean, factor, bounds.lower, bounds.upper)

    def weights(self, found: np.ndarray, generator: np.random.Generator) -> np.ndarray:
        """Draw the bounded cells. Return the dual kriging weights that correct the values `found` in all the cells."""
        targets = np.concatenate([self._data, self._bounded.draw(generator)]) if self._bounded else self._data
        return linalg.cho_solve((self._factor, True), targets - found, check_finite=False)


class ConditionalField:
    """Fields of mean 0 and variance 1, conditioned by kriging (Journel and Huijbregts 1978). Threads may share it.

    Each term of `drift` (term, z, y, x) is added with a standard normal factor, so that realizations also differ by
    what the data leave open of their trend. Of an area of bounds only `anchors` are drawn; between them the field is
    folded back into its bounds.
    """

    def __init__(
        self,
        average: MovingAverage,
        data: HardData,
        bounds: Bounds = NO_BOUNDS,
        drift: np.ndarray | None = None,
        anchors: Bounds | None = None,
    ) -> None:
        if len(data.cells) > MAX_DATA:
            raise TerraquiltError(
                f"The hard data inform {len(data.cells):,} cells, and the limit for kriging a Gaussian field is "
                f"{MAX_DATA:,}. Thin the points, or use larger cells."
            )
        self._average, self._bounds, self._drift = average, bounds, drift
        if anchors is None:
            anchors = bounds.anchors(average.shape) if len(bounds.cells) else bounds
        data, anchors = narrow_as_data(data, anchors)
        cells = np.concatenate([data.cells, anchors.cells])
        self.anchors = None
        if len(cells):
            covariance = average.correlations(cells)
            if drift is not None:
                self._terms = drift.reshape(len(drift), -1)[:, cells]
                covariance += self._terms.T @ self._terms
            self.anchors = Anchors(covariance, data, anchors)

    def draw(self, generator: np.random.Generator) -> np.ndarray:
        """Return one (z, y, x) field. It meets the data but for rounding."""
        with progress.part(0, 0.5 if self.anchors else 1):
            field = self._average.draw(generator)
        if self._drift is not None:
            field += np.tensordot(generator.standard_normal(len(self._drift)), self._drift, 1)
        if self.anchors:
            with progress.part(0.5, 1):
                weights = self.anchors.weights(field.flat[self.anchors.cells], generator)
                field += self._average.spread(self.anchors.cells, weights)
            if self._drift is not None:
                field += np.tensordot(self._terms @ weights, self._drift, 1)
        cells, lower, upper = self._bounds
        field.flat[cells] = folded(field.flat[cells], lower, upper)
        return field


def narrow_as_data(data: HardData, bounds: Bounds) -> tuple[HardData, Bounds]:
    """Return the data with the middles of the bounds that leave a standard value no room, and the other bounds."""
    narrow = bounds.upper - bounds.lower < _NARROW
    cells, lower, upper = bounds.subset(narrow)
    joined = HardData(np.concatenate([data.cells, cells]), np.concatenate([data.values, (lower + upper) / 2]))
    return joined, bounds.subset(~narrow)
