"""Gaussian random fields through hard data and within bounds, with a variogram that is given or fitted."""

import logging
import math
from collections.abc import Generator
from dataclasses import replace
from typing import Any

import numpy as np

from .. import progress
from ..checks import real_number, whole_number
from ..errors import TerraquiltError
from ..geostats.gaussian.bounds import NO_BOUNDS, Bounds
from ..geostats.gaussian.conditional import ConditionalField
from ..geostats.gaussian.fit import Known, Observations, fit_variogram
from ..geostats.gaussian.moving_average import MovingAverage
from ..geostats.gaussian.variogram import MODELS, Variogram
from ..geostats.rotation import Spacing, length_of
from ..grid import NO_DATA, HardData
from ..limits import require_memory
from ..simulate.arguments import listed_data, sides_of
from ..simulate.runner import seeds_of, settle_seed
from ..threads import in_threads
from .spacing import checked_spacing

log = logging.getLogger(__name__)

_MIN_LENGTH = 0.1  # cells. A shorter one is most likely in the wrong unit
_LENGTHS_PER_SIDE = 5  # by default, so that a field shows each feature many times
_MIN_FITTED = 10  # data and bounds. With fewer, a fitted length is chance
_MAX_MISFIT = 25  # the data's squared Mahalanobis distance, a datum. It is 1 for data that follow the model
_MAX_MEAN_IN_FLOAT32 = 1e3  # standard deviations. Beyond it, single precision would show as steps
_LARGE_NUGGET = 0.1


class GaussianField:
    """A Gaussian law on a grid, made ready to draw from. `gaussian_field` describes the arguments."""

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
        nugget: float | None = None,
        bounds: Bounds = NO_BOUNDS,
    ) -> None:
        if not isinstance(model, str) or model not in (*MODELS, "auto"):
            raise TerraquiltError(f"The model must be one of {', '.join(MODELS)} or auto, not {model!r}.")
        self.shape = sides_of(shape)
        self.spacing = checked_spacing(spacing)
        bounds.check(hard_data, self.shape)
        self.data, self.bounds = hard_data, bounds.without(hard_data.cells)
        self.mean, deviation = _moments(mean, standard_deviation, hard_data.values)
        self.variogram = Variogram(
            "gaussian" if model == "auto" else model,
            *self._lengths(correlation_length, minor_length, vertical_length),
            direction=real_number(direction, "direction", -360, 360),
            deviation=deviation,
            nugget=0.0 if nugget is None else real_number(nugget, "nugget", 0, 1),
        )
        self.observed, self.observations = self._observations()
        has_lengths = correlation_length is not None or minor_length is not None
        is_censored = len(self.observations.lower) > len(hard_data.cells)
        is_open = not has_lengths or (is_censored and None in (mean, standard_deviation))
        self.is_fitted = is_open and len(self.observations.lower) >= _MIN_FITTED and len(set(hard_data.values)) > 1
        if self.is_fitted:
            known = Known(
                mean=mean,
                deviation=standard_deviation,
                direction=None if direction == 90 else direction,
                vertical=vertical_length,
                nugget=nugget,
                lengths=self.variogram if has_lengths else None,
            )
            with progress.part(0, 0):
                self._fit(tuple(MODELS) if model == "auto" and not has_lengths else (self.variogram.model,), known)
        elif not has_lengths and len(self.observations.lower):
            log.info("No variogram is fitted: that takes %d points, and two different values.", _MIN_FITTED)
        kind = "Fitted variogram" if self.is_fitted else "Variogram"
        log.info("%s: %s. Mean %g.", kind, self.variogram.text(self.shape[0] > 1), self.mean)

        self.average = MovingAverage(self.variogram, self.shape, self.spacing)
        scores = HardData(hard_data.cells, self._scores(hard_data.values))
        self._field = ConditionalField(self.average, scores, self.bounds.mapped(self._scores))
        if self._field.anchors and self._field.anchors.misfit > _MAX_MISFIT:
            log.warning(
                "The hard data are rougher, or further from the mean, than the model allows, so the fields may swing "
                "far beyond them. Check the mean and the standard deviation, shorten the correlation length, or use "
                "the exponential model."
            )
        exact = np.concatenate([hard_data.values, self.bounds.lower[self.bounds.lower == self.bounds.upper]])
        mean_fits = abs(self.mean) < _MAX_MEAN_IN_FLOAT32 * self.variogram.deviation
        self.dtype = np.dtype(np.float32 if mean_fits and (exact.astype(np.float32) == exact).all() else np.float64)

    @property
    def settings(self) -> dict[str, Any]:
        """The law, with the values that were chosen or fitted."""
        return {
            "model": self.variogram.model,
            "correlation_length": self.variogram.major,
            "minor_length": self.variogram.minor,
            "vertical_length": self.variogram.vertical,
            "direction": self.variogram.direction,
            "nugget": self.variogram.nugget,
            "mean": self.mean,
            "standard_deviation": self.variogram.deviation,
        }

    def realize(self, seed: np.random.SeedSequence) -> np.ndarray:
        """Return one (z, y, x) field."""
        scores = self._field.draw(np.random.default_rng(seed))
        field = (self.mean + self.variogram.deviation * scores).astype(self.dtype)
        self.bounds.keep(field)
        field.flat[self.data.cells] = self.data.values
        return field

    def fields(self, realizations: int | range, seed: int, threads: int | None) -> Generator[np.ndarray, None, None]:
        """Yield so many `realizations` in order, or those with these numbers."""
        return in_threads(self.realize, seeds_of(seed, realizations), threads, cells=2 * math.prod(self.average.padded))

    def _scores(self, values: np.ndarray) -> np.ndarray:
        return (values - self.mean) / self.variogram.deviation

    def _lengths(self, major: float | None, minor: float | None, vertical: float | None) -> tuple[float, float, float]:
        (layers, rows, columns), (thickness, height, width) = self.shape, self.spacing
        cell, side = min(height, width), min(rows * height, columns * width)
        major = length_of(major, "correlation length", side / _LENGTHS_PER_SIDE, cell, _MIN_LENGTH)
        minor = length_of(minor, "correlation length across", major, cell, _MIN_LENGTH)
        automatic = min(min(major, minor) / cell, layers / 2) * thickness
        return major, minor, length_of(vertical, "vertical correlation length", automatic, thickness, _MIN_LENGTH)

    def _observations(self) -> tuple[np.ndarray, Observations]:
        """Return the data and the bounds at points, and their cells. A bound over an area measures no cell."""
        points = self.bounds.subset(self.bounds.are_points(self.shape)) if len(self.bounds.cells) else self.bounds
        cells, lower, upper = points.joined(Bounds(self.data.cells, self.data.values, self.data.values))
        return cells, Observations.in_cells(cells, self.shape, self.spacing, lower, upper)

    def _fit(self, models: tuple[str, ...], known: Known) -> None:
        sides = np.multiply(self.shape, self.spacing)
        shortest, longest = (min(self.spacing[1:]), self.spacing[0] / 2), (sides[1:].max(), sides[0])
        fit = fit_variogram(self.observations, shortest, longest, models, known)
        self.mean = fit.mean
        self.variogram = replace(known.lengths, deviation=fit.variogram.deviation) if known.lengths else fit.variogram
        if models == ("gaussian",) and known.nugget is None and self.variogram.nugget > _LARGE_NUGGET:
            log.info("The data are rough for the Gaussian model. The model 'auto' tries the others too.")


def _moments(mean: float | None, deviation: float | None, data: np.ndarray) -> tuple[float, float]:
    """Return the mean and the standard deviation: the user's, else the data's, else 0 and 1."""
    if mean is None:
        mean = float(data.mean()) if len(data) else 0.0
    if deviation is None:
        deviation = float(data.std(ddof=1)) if len(np.unique(data)) > 1 else 1.0
    return real_number(mean, "mean", -1e30, 1e30), real_number(deviation, "standard deviation", 1e-30, 1e30)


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
    nugget: float | None = None,
    hard_data: Any = None,
    lower: Any = None,
    upper: Any = None,
    spacing: Spacing = (1, 1, 1),
    realizations: int = 1,
    seed: int | None = None,
    threads: int | None = None,
) -> np.ndarray:
    """Simulate Gaussian fields by the FFT moving average, through the hard data by simple kriging.

    Without a correlation length, ten or more data and bounds give the variogram and the mean, by maximum likelihood.

    Parameters
    ----------
    shape : tuple
        (y, x) or (z, y, x), in cells.
    model : 'gaussian', 'exponential', 'spherical', 'matern' or 'auto'
        The correlation at distance h is exp(-3 h²/a²), exp(-3 h/a), 1 - 1.5 h/a + 0.5 (h/a)³, or
        (1 + 4.744 h/a) exp(-4.744 h/a). 'auto' takes the one that fits the data best.
    correlation_length, minor_length, vertical_length : float, optional
        The practical range a along `direction`, across it and upward, in the unit of `spacing`.
    direction : float
        In degrees clockwise from north.
    mean, standard_deviation : float, optional
        Those of the hard data if None, or else 0 and 1.
    nugget : float, optional
        The share of the variance that is not correlated. Fitted with the lengths, or else 0.
    hard_data : array of `shape`, optional
        NaN where nothing is known.
    lower, upper : array of `shape` or number, optional
        Inequality data, NaN where there is no bound. A bounded cell is drawn from what its bounds allow.
    spacing : tuple
        The size of a cell in (z, y, x), or in (y, x).
    realizations, seed, threads : int, optional
        The same seed gives the same fields. All processors work unless `threads` says otherwise.

    Returns
    -------
    array (realization, *shape)

    Examples
    --------
    >>> import numpy as np
    >>> from terraquilt.core import gaussian_field
    >>> data = np.full((40, 60), np.nan)
    >>> data[10, 20] = 1.5
    >>> fields = gaussian_field((40, 60), correlation_length=15, hard_data=data, realizations=3, seed=1)
    >>> fields[:, 10, 20].tolist()
    [1.5, 1.5, 1.5]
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
        nugget=nugget,
        bounds=Bounds.of(lower, upper, sides_of(shape)),
    )
    size = count * math.prod(method.shape) * method.dtype.itemsize
    require_memory(size, f"{count:,} field(s) in one array", "Ask for fewer, or use the command, which streams them.")
    fields = np.empty((count, *method.shape), method.dtype)
    for index, field in enumerate(method.fields(count, settle_seed(seed), threads)):
        fields[index] = field
    return fields.reshape(count, *map(int, shape))
