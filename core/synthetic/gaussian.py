"""Gaussian random fields by the FFT moving average (Le Ravalec, Noetinger and Hu 2000), conditioned by kriging."""

import logging
import math
from collections.abc import Callable, Generator
from typing import Any

import numpy as np
from scipy import fft, linalg

from ..checks import real_number, whole_number
from ..errors import TerraquiltError
from ..geostats.rotation import Spacing, length_of, reach, turned
from ..grid import NO_DATA, HardData
from ..limits import require_memory
from ..simulate.arguments import listed_data, sides_of
from ..simulate.runner import in_threads, seeds_of, settle_seed

log = logging.getLogger(__name__)

MAX_DATA = 10_000  # the kriging system is dense
_NUGGET = 1e-9  # of the sill: it keeps the Gaussian model's system solvable
_BYTES_PER_CELL = 48  # of the padded grid, for each thread

# The correlation at a distance in practical ranges, and the distance at which it is down to 0.001.
_MODELS: dict[str, tuple[Callable[[np.ndarray], np.ndarray], float]] = {
    "gaussian": (lambda h: np.exp(-3 * h**2), 2.0),  # further still: a cut-off tail would roughen the field
    "exponential": (lambda h: np.exp(-3 * h), 2.3),
    "spherical": (lambda h: np.where(h < 1, 1 - 1.5 * h + 0.5 * h**3, 0), 1.0),
}


class GaussianField:
    """White noise convolved with the square root of the covariance, on a grid padded so that it does not wrap."""

    def __init__(
        self,
        shape: Any,
        model: str = "gaussian",
        correlation_length: float | None = None,
        minor_length: float | None = None,
        vertical_length: float | None = None,
        direction: float = 90,
        mean: float = 0,
        standard_deviation: float = 1,
        hard_data: HardData = NO_DATA,
        spacing: Spacing = (1, 1, 1),
    ) -> None:
        if model not in _MODELS:
            raise TerraquiltError(f"The model must be one of {', '.join(_MODELS)}, not {model!r}.")
        layers, rows, columns = self.shape = sides_of(shape)
        self.mean = real_number(mean, "mean", -1e30, 1e30)
        self.deviation = real_number(standard_deviation, "standard deviation", 1e-30, 1e30)
        direction = real_number(direction, "direction", -360, 360)
        cell = min(spacing[1:])
        side = min(rows * spacing[1], columns * spacing[2])
        major = length_of(correlation_length, "correlation length", side / 5, cell, 0.1)
        minor = length_of(minor_length, "correlation length across", major, cell, 0.1)
        automatic = min(min(major, minor) / cell, layers / 2) * spacing[0]
        vertical = length_of(vertical_length, "vertical correlation length", automatic, spacing[0], 0.1)
        self.settings = {"correlation_length": major, "minor_length": minor, "vertical_length": vertical}
        log.info("Correlation lengths: %g along, %g across%s.", major, minor, f", {vertical:g} up" * (layers > 1))

        correlation, tail = _MODELS[model]
        spans = (vertical, *reach(major, minor, direction))
        tails = [math.ceil(tail * span / size) for span, size in zip(spans, spacing, strict=True)]
        padded = [1 if n == 1 else max(n + far, 2 * far + 1) for n, far in zip(self.shape, tails, strict=True)]
        require_memory(
            _BYTES_PER_CELL * math.prod(padded),
            f"A Gaussian field with these correlation lengths, padded to {' × '.join(map(str, padded[::-1]))} cells,",
            "Give the lengths in the grid's unit, shorten them, or use larger cells.",
        )
        self.padded = tuple(fft.next_fast_len(side, real=True) for side in padded)
        up, south, east = np.ix_(*(fft.fftfreq(n) * n * size for n, size in zip(self.padded, spacing, strict=True)))
        along, across = turned(east, -south, direction)
        distance = np.sqrt((along / major) ** 2 + (across / minor) ** 2 + (up / vertical) ** 2)
        self.spectrum = np.maximum(fft.rfftn(correlation(distance)).real, 0)
        self.root = np.sqrt(self.spectrum)

        self.data = hard_data
        self.cells = np.unravel_index(hard_data.cells, self.shape)
        single = np.array_equal(hard_data.values.astype(np.float32), hard_data.values)
        self.dtype = np.dtype(np.float32 if single and abs(self.mean) < 1e3 * self.deviation else np.float64)
        if len(hard_data.cells):
            self._prepare_kriging()

    def _prepare_kriging(self) -> None:
        count = len(self.data.cells)
        if count > MAX_DATA:
            raise TerraquiltError(
                f"The hard data inform {count:,} cells, and the limit for kriging a Gaussian field is {MAX_DATA:,}. "
                "Thin the points, or use larger cells."
            )
        require_memory(8 * count**2, f"Kriging {count:,} hard data", "Thin the points, or use larger cells.")
        covariance = fft.irfftn(self.spectrum, self.padded)  # that of the fields, so the conditioning is exact
        system = np.empty((count, count))
        for row in range(count):
            system[row] = covariance[tuple(axis - axis[row] for axis in self.cells)]
        system.flat[:: count + 1] += _NUGGET
        self.factor = linalg.cho_factor(system.T, overwrite_a=True, check_finite=False)
        self.scores = (self.data.values - self.mean) / self.deviation
        if self.scores @ linalg.cho_solve(self.factor, self.scores, check_finite=False) > 25 * count:
            log.warning(
                "The hard data are rougher, or further from the mean, than the model allows, so the fields may swing "
                "far beyond them. Check the mean and the standard deviation, shorten the correlation length, or use "
                "the exponential model."
            )

    def realize(self, seed: np.random.SeedSequence) -> np.ndarray:
        """Return one (z, y, x) field."""
        noise = np.random.default_rng(seed).standard_normal(self.padded)
        field = self._convolve(noise, self.root)
        if len(self.data.cells):  # add the kriged misfit: a weight at each datum, convolved with the covariance
            noise[:] = 0
            noise[self.cells] = linalg.cho_solve(self.factor, self.scores - field[self.cells], check_finite=False)
            field += self._convolve(noise, self.spectrum)
        field = (self.mean + self.deviation * field).astype(self.dtype)
        field[self.cells] = self.data.values
        return field

    def fields(self, count: int, seed: int, threads: int | None) -> Generator[np.ndarray, None, None]:
        """Yield `count` fields in order."""
        return in_threads(self.realize, seeds_of(seed, count), threads, cells=2 * math.prod(self.padded))

    def _convolve(self, values: np.ndarray, spectrum: np.ndarray) -> np.ndarray:
        transform = fft.rfftn(values)
        transform *= spectrum
        return fft.irfftn(transform, self.padded, overwrite_x=True)[tuple(map(slice, self.shape))]


def gaussian_field(
    shape: Any,
    model: str = "gaussian",
    *,
    hard_data: Any = None,
    realizations: int = 1,
    seed: int | None = None,
    threads: int | None = None,
    **parameters: Any,
) -> np.ndarray:
    """Return fields as (realization, *shape). `hard_data` is grid-shaped with NaN for unknown.

    The other parameters are those of `GaussianField`. Lengths are practical ranges a: the correlation at
    distance h is exp(-3 h²/a²), exp(-3 h/a), or 1 - 1.5 h/a + 0.5 (h/a)³.
    """
    method = GaussianField(shape, model, hard_data=listed_data(hard_data, sides_of(shape)), **parameters)
    count = whole_number(realizations, "number of realizations", 1)
    return np.stack(list(method.fields(count, settle_seed(seed), threads))).reshape(count, *map(int, shape))
