"""Gaussian random fields by the FFT moving average (Le Ravalec, Noetinger and Hu 2000), conditioned by kriging."""

import logging
import math
from collections.abc import Callable, Generator
from typing import Any, NamedTuple

import numpy as np
from scipy import fft

from .. import progress
from ..checks import real_number, whole_number
from ..errors import TerraquiltError
from ..geostats.covariance import table_of_torus
from ..geostats.kriging import SimpleKriging
from ..geostats.rotation import Spacing, length_of, reach, turned
from ..grid import NO_DATA, HardData, triple
from ..limits import require_memory
from ..simulate.arguments import listed_data, sides_of
from ..simulate.runner import seeds_of, settle_seed
from ..threads import in_threads
from .spacing import checked_spacing

log = logging.getLogger(__name__)

MAX_DATA = 10_000  # the kriging system is dense
_NUGGET = 1e-9  # of the sill: it keeps the Gaussian model's system solvable
_BYTES_PER_CELL = 48  # of the padded grid, for each thread
_MIN_LENGTH = 0.1  # cells. A shorter one is most likely in the wrong unit
_LENGTHS_PER_SIDE = 5  # by default, so that a field shows each feature many times
_MAX_MISFIT = 25  # the data's squared Mahalanobis distance, a datum. It is 1 for data that follow the model
_MAX_MEAN_IN_FLOAT32 = 1e3  # standard deviations. Beyond it, single precision would show as steps


class _Model(NamedTuple):
    correlation: Callable[[np.ndarray], np.ndarray]  # at a distance in practical ranges
    tail: float  # the distance at which it is down to 0.001


_MODELS = {
    "gaussian": _Model(lambda h: np.exp(-3 * h**2), 2.0),  # further still: a cut-off tail would roughen the field
    "exponential": _Model(lambda h: np.exp(-3 * h), 2.3),
    "spherical": _Model(lambda h: np.where(h < 1, 1 - 1.5 * h + 0.5 * h**3, 0), 1.0),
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
        mean: float | None = None,
        standard_deviation: float | None = None,
        hard_data: HardData = NO_DATA,
        spacing: Spacing = (1, 1, 1),
    ) -> None:
        if not isinstance(model, str) or model not in _MODELS:
            raise TerraquiltError(f"The model must be one of {', '.join(_MODELS)}, not {model!r}.")
        layers, rows, columns = self.shape = sides_of(shape)
        self.mean, self.deviation = _moments(mean, standard_deviation, hard_data.values)
        direction = real_number(direction, "direction", -360, 360)
        thickness, height, width = spacing = checked_spacing(spacing)
        cell, side = min(height, width), min(rows * height, columns * width)
        major = length_of(correlation_length, "correlation length", side / _LENGTHS_PER_SIDE, cell, _MIN_LENGTH)
        minor = length_of(minor_length, "correlation length across", major, cell, _MIN_LENGTH)
        automatic = min(min(major, minor) / cell, layers / 2) * thickness
        vertical = length_of(vertical_length, "vertical correlation length", automatic, thickness, _MIN_LENGTH)
        log.info(
            "Correlation lengths: %g along, %g across%s.", major, minor, f", {vertical:g} up" if layers > 1 else ""
        )
        self.settings = {
            "correlation_length": major,
            "minor_length": minor,
            "vertical_length": vertical,
            "mean": self.mean,
            "standard_deviation": self.deviation,
        }

        spans = np.array([vertical, *reach(major, minor, direction)]) / spacing
        self.padded = _padded(self.shape, _MODELS[model].tail * spans)
        up, south, east = np.ix_(*(fft.fftfreq(n) * n * size for n, size in zip(self.padded, spacing, strict=True)))
        along, across = turned(east, -south, direction)
        distance = np.sqrt((along / major) ** 2 + (across / minor) ** 2 + (up / vertical) ** 2)
        self.spectrum = np.maximum(fft.rfftn(_MODELS[model].correlation(distance)).real, 0)
        self.root = np.sqrt(self.spectrum)

        self.data = hard_data
        self.cells = np.unravel_index(hard_data.cells, self.shape)
        self.scores = (hard_data.values - self.mean) / self.deviation
        self.kriging = self._kriging() if len(hard_data.cells) else None
        data_fit = np.array_equal(hard_data.values.astype(np.float32), hard_data.values)
        mean_fits = abs(self.mean) < _MAX_MEAN_IN_FLOAT32 * self.deviation
        self.dtype = np.dtype(np.float32 if data_fit and mean_fits else np.float64)

    def _kriging(self) -> SimpleKriging:
        count, places = len(self.scores), np.array(self.cells)
        if count > MAX_DATA:
            raise TerraquiltError(
                f"The hard data inform {count:,} cells, and the limit for kriging a Gaussian field is {MAX_DATA:,}. "
                "Thin the points, or use larger cells."
            )
        lags = triple(np.ptp(places, axis=1))
        size = 8 * count**2 + 16 * math.prod(2 * lag + 1 for lag in lags)
        require_memory(size, f"Kriging {count:,} hard data", "Thin the points, or use larger cells.")
        covariance = fft.irfftn(self.spectrum, self.padded)  # that of the fields, so the conditioning is exact
        kriging = SimpleKriging(table_of_torus(covariance, lags), self.shape, places, _NUGGET, max_direct=MAX_DATA)
        if self.scores @ kriging.weights(self.scores) > _MAX_MISFIT * count:
            log.warning(
                "The hard data are rougher, or further from the mean, than the model allows, so the fields may swing "
                "far beyond them. Check the mean and the standard deviation, shorten the correlation length, or use "
                "the exponential model."
            )
        return kriging

    def realize(self, seed: np.random.SeedSequence) -> np.ndarray:
        """Return one (z, y, x) field."""
        noise = np.random.default_rng(seed).standard_normal(self.padded)
        progress.report(0.2)
        with progress.part(0.2, 0.6 if self.kriging else 1):
            field = self._convolve(noise, self.root)
        if self.kriging:  # add the kriged residuals: a weight at each datum, convolved with the covariance
            noise[:] = 0
            noise[self.cells] = self.kriging.weights(self.scores - field[self.cells])
            with progress.part(0.6, 1):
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
        progress.report(0.5)
        return fft.irfftn(transform, self.padded, overwrite_x=True)[tuple(map(slice, self.shape))]


def _moments(mean: float | None, deviation: float | None, data: np.ndarray) -> tuple[float, float]:
    """Return the mean and the standard deviation: the user's, else the data's, else 0 and 1."""
    if mean is None:
        mean = float(data.mean()) if len(data) else 0.0
    if deviation is None:
        deviation = float(data.std(ddof=1)) if len(np.unique(data)) > 1 else 1.0
    mean = real_number(mean, "mean", -1e30, 1e30)
    deviation = real_number(deviation, "standard deviation", 1e-30, 1e30)
    log.info("Mean %g, standard deviation %g.", mean, deviation)
    return mean, deviation


def _padded(shape: tuple[int, ...], tails: np.ndarray) -> tuple[int, ...]:
    """Return the sides of a torus on which a covariance that reaches `tails` cells does not wrap into `shape`."""
    sides = [1 if n == 1 else max(n + far, 2 * far + 1) for n, far in zip(shape, map(math.ceil, tails), strict=True)]
    require_memory(
        _BYTES_PER_CELL * math.prod(sides),
        f"A Gaussian field with these correlation lengths, padded to {' × '.join(map(str, sides[::-1]))} cells,",
        "Give the lengths in the grid's unit, shorten them, or use larger cells.",
    )
    return tuple(fft.next_fast_len(side, real=True) for side in sides)


def gaussian_field(
    shape: Any,
    model: str = "gaussian",
    *,
    correlation_length: float | None = None,
    minor_length: float | None = None,
    vertical_length: float | None = None,
    direction: float = 90,
    mean: float | None = None,
    standard_deviation: float | None = None,
    hard_data: Any = None,
    spacing: Spacing = (1, 1, 1),
    realizations: int = 1,
    seed: int | None = None,
    threads: int | None = None,
) -> np.ndarray:
    """Simulate Gaussian fields by the FFT moving average, through the hard data by simple kriging.

    Parameters
    ----------
    shape : tuple
        (y, x) or (z, y, x), in cells.
    model : 'gaussian', 'exponential' or 'spherical'
        The correlation at distance h is exp(-3 h²/a²), exp(-3 h/a), or 1 - 1.5 h/a + 0.5 (h/a)³.
    correlation_length, minor_length, vertical_length : float, optional
        The practical range a along `direction`, across it and upward, in the unit of `spacing`.
    direction : float
        In degrees clockwise from north.
    mean, standard_deviation : float, optional
        Those of the hard data if None, or else 0 and 1.
    hard_data : array of `shape`, optional
        NaN where nothing is known.
    spacing : tuple
        The size of a cell in (z, y, x), or in (y, x).
    realizations, seed, threads : int, optional
        The same seed gives the same fields. All processors work unless `threads` says otherwise.

    Returns
    -------
    array (realization, *shape)
    """
    count = whole_number(realizations, "number of realizations", 1)
    method = GaussianField(
        shape,
        model,
        correlation_length=correlation_length,
        minor_length=minor_length,
        vertical_length=vertical_length,
        direction=direction,
        mean=mean,
        standard_deviation=standard_deviation,
        hard_data=listed_data(hard_data, sides_of(shape)),
        spacing=spacing,
    )
    size = count * math.prod(method.shape) * method.dtype.itemsize
    require_memory(size, f"{count:,} field(s) in one array", "Ask for fewer, or use the command, which streams them.")
    fields = np.empty((count, *method.shape), method.dtype)
    for index, field in enumerate(method.fields(count, settle_seed(seed), threads)):
        fields[index] = field
    return fields.reshape(count, *map(int, shape))
