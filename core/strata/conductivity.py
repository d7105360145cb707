"""A lognormal conductivity within each facies, through the measured values."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from .. import progress
from ..geostats.gaussian.conditional import ConditionalField
from ..geostats.gaussian.moving_average import MovingAverage
from ..geostats.gaussian.variogram import Variogram
from ..geostats.rotation import Spacing
from ..grid import NO_DATA, HardData, Triple
from ..site.layering import StratigraphicGrid
from .seeds import Step, seed_of_part

_ROUGH_MODELS = ("exponential", "spherical")  # whose kriging single precision can bear


class Law(NamedTuple):
    """The conductivity of one facies."""

    median: float  # which is also the geometric mean
    variogram: Variogram  # of the log to base 10. Its deviation may be 0


class Conductivity:
    """The laws of the facies, by code, made ready for a grid. Threads may share it.

    Each facies has its own Gaussian field, which is independent of the others and of the facies' shapes. A `measured`
    conductivity informs the facies that its cell has in the realization at hand. With `strata`, the fields lie
    along its layers.
    """

    def __init__(
        self,
        laws: Mapping[float, Law],
        shape: Triple,
        spacing: Spacing,
        measured: HardData = NO_DATA,
        strata: StratigraphicGrid | None = None,
    ) -> None:
        self._strata = strata
        shape = strata.shape if strata else shape
        self._laws, self._measured = laws, measured
        self._averages: dict[float, MovingAverage] = {}
        shared: dict[tuple[object, ...], MovingAverage] = {}
        for code, (_, variogram) in laws.items():
            if variogram.deviation:
                key = variogram.model, variogram.major, variogram.minor, variogram.vertical, variogram.direction
                if key not in shared:
                    is_coarse = variogram.model in _ROUGH_MODELS or not len(measured.cells)
                    shared[key] = MovingAverage(variogram, shape, spacing, np.float32 if is_coarse else np.float64)
                self._averages[code] = shared[key]
        self.cells = max((int(np.prod(average.padded)) for average in shared.values()), default=int(np.prod(shape)))

    def realize(self, facies: np.ndarray, seed: np.random.SeedSequence) -> np.ndarray:
        """Return the conductivity in the `facies` (z, y, x), NaN where they are."""
        conductivity = np.full(facies.shape, np.nan, np.float32)
        cells, values = self._measured
        for done, (code, (median, variogram)) in enumerate(self._laws.items()):
            inside = facies == facies.dtype.type(code)
            own = inside.ravel()[cells]
            if code in self._averages and inside.any():
                scores = HardData(cells[own], np.log10(values[own] / median) / variogram.deviation)
                scores = self._strata.data_from_box(scores) if self._strata and own.any() else scores
                generator = np.random.default_rng(seed_of_part(seed, Step.CONDUCTIVITY, done))
                with progress.part(done / len(self._laws), (done + 1) / len(self._laws)):
                    field = ConditionalField(self._averages[code], scores).draw(generator)
                found = field.ravel()[self._strata.cells_of(np.flatnonzero(inside))] if self._strata else field[inside]
                conductivity[inside] = median * 10 ** (variogram.deviation * found)
            else:
                conductivity[inside] = median
            conductivity.flat[cells[own]] = values[own]
        return conductivity
