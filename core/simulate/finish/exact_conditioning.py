"""The step to the hard data: what patterns leave of the misfit is closed here."""

import logging
import math

import numpy as np

from ...geostats.covariance import correlation_table, middle_part, within
from ...geostats.kriging import SimpleKriging, validated_nugget
from ...geostats.normal_scores import NormalScores
from ...geostats.table_sums import TableSums
from ...variable import sample_of
from ..problem import Problem, Variable

log = logging.getLogger(__name__)

_NO_EFFECT = 0.85  # of the data error: where a field that ignores the data misses them by less, the user is told
_ERROR_TOLERANCE = 0.05  # a misfit within this share of the data error is left as it is
MIN_NUGGET = 0.003  # a realization's seams are rougher than the image. With less, kriging overshoots beside them


def data_spacing(problem: Problem, variable: Variable | None = None) -> float:
    """Return the mean distance in plan, in cells, between a variable's data; a borehole counts once."""
    plan = problem.shape[1] * problem.shape[2]
    cells = (variable or problem.primary).hard_data.cells
    return math.sqrt(plan / max(len(np.unique(cells % plan)), 1))


class ExactConditioning:
    """Makes a field of one variable meet its data: exactly or, given a data error, with a misfit of that size.

    Classes are set at their cells. For continuous values, the simple kriging of the residuals is added in normal
    scores (conditioning by kriging: Journel and Huijbregts 1978), which is the exact way to condition a Gaussian field.
    What its nugget leaves is spread by Shepard's weights, so that no datum is a spike. `number` is the variable's, and
    `lengths` are the image's correlation lengths. Without `kriged`, Shepard's weights do it all. The nugget is fitted
    to the data, unless they are `noiseless`.
    """

    def __init__(
        self, problem: Problem, number: int, lengths: np.ndarray, *, kriged: bool = True, noiseless: bool = False
    ) -> None:
        self.dtype = problem.dtype
        self.variable = variable = problem.simulated[number]
        cells, values = variable.hard_data
        self.error = variable.data_error
        self.kriging: SimpleKriging | None = None
        if variable.categorical or not len(cells):
            return
        image = variable.image
        places = np.array(np.unravel_index(cells, problem.shape))
        lowest, highest = problem.from_images(value_range, number)
        self.limits = float(min(values.min(), lowest)), float(max(values.max(), highest))
        if self.error:  # no misfit is larger than that of a field that ignores the data
            self.error = min(self.error, math.sqrt(np.nanvar(image) + np.mean((values - np.nanmean(image)) ** 2)))
        if self.error < _NO_EFFECT * variable.data_error:
            log.warning(
                "The data error, %g, exceeds the image's own spread: the data have no effect.", variable.data_error
            )
        reach = np.clip(1.5 * lengths, 3, 16)
        reach *= min(1, 3 * data_spacing(problem, variable) / reach[1:].max())
        weights = _shepard_weights(np.where(np.array(problem.shape) > 1, np.maximum(reach, 2.5), 0.5))
        self.shepard = TableSums(weights, problem.shape, places)
        if kriged:
            self.scores = problem.from_images(normal_scores, number, self.limits)
            table = problem.from_images(correlations, number, tuple(lengths), problem.shape[0] > 1)
            table = within(table, np.array(problem.shape) - 1)
            nugget = MIN_NUGGET if noiseless else validated_nugget(table, places, self.scores.of(values), MIN_NUGGET)
            self.kriging = SimpleKriging(table, problem.shape, places, nugget)

    def __call__(self, field: np.ndarray, generator: np.random.Generator) -> np.ndarray:
        """Return `field`, a (z, y, x) array that may be overwritten, conditioned and of the problem's type."""
        cells, targets = self.variable.hard_data
        field = np.ascontiguousarray(field, self.dtype)
        if len(cells) and not self.variable.categorical:
            found = field.ravel()[cells].astype(float)
            found = np.where(np.isnan(found), targets, found)  # outside the mask
            if self.error:
                targets = self._within_error(found, generator)
            if self.kriging:
                for box, shifts in self.kriging.estimate_by_box(self.scores.of(targets) - self.scores.of(found)):
                    field[box] = self.scores.shifted(field[box], shifts)
            self._spread(np.nan_to_num(targets - field.ravel()[cells]), field)
        field.ravel()[cells] = targets
        return field

    def _within_error(self, found: np.ndarray, generator: np.random.Generator) -> np.ndarray:
        """Return values near those `found` at the data, whose misfit is the data error."""
        data = self.variable.hard_data.values
        misfit = math.sqrt(np.mean((found - data) ** 2))
        if abs(misfit / self.error - 1) <= _ERROR_TOLERANCE:
            return found
        if misfit > self.error:
            return np.clip(data + (found - data) * self.error / misfit, *self.limits)
        return np.clip(found + generator.normal(0, math.sqrt(self.error**2 - misfit**2), len(data)), *self.limits)

    def _spread(self, residuals: np.ndarray, field: np.ndarray) -> None:
        """Add Shepard's interpolation of `residuals` to `field`."""
        scale = abs(residuals).max()
        if not scale:
            return
        weighted, weights = self.shepard.by_box(residuals / scale), self.shepard.by_box(np.ones(len(residuals)))
        for (box, sums), (_, totals) in zip(weighted, weights, strict=True):
            sums /= totals + 1
            field[box] += sums * field.dtype.type(scale)
            np.clip(field[box], *self.limits, out=field[box])


def value_range(problem: Problem, number: int) -> tuple[float, float]:
    """Return the least and the greatest value in a variable's images."""
    images = problem.simulated[number].images
    return float(min(map(np.nanmin, images))), float(max(map(np.nanmax, images)))


def normal_scores(problem: Problem, number: int, limits: tuple[float, float]) -> NormalScores:
    """Return the transform of a variable's histogram."""
    return NormalScores(np.concatenate([sample_of(image) for image in problem.simulated[number].images]), limits)


def correlations(problem: Problem, number: int, lengths: tuple[float, ...], layered: bool) -> np.ndarray:
    """Return the correlation table of a variable's normal scores."""
    image = problem.simulated[number].image
    part = image[middle_part(image.shape)]
    scores = problem.from_images(normal_scores, number, problem.from_images(value_range, number)).of(part)
    scores -= scores.sum() / max(np.count_nonzero(~np.isnan(part)), 1) * ~np.isnan(part)
    channels = scores[None]
    if problem.rotation is not None or problem.zones is not None:  # no one direction holds for the whole grid
        square = scores[:, : min(part.shape[1:]), : min(part.shape[1:])]
        channels = np.stack([square, np.rot90(square, axes=(1, 2))])
        lengths = lengths[0], max(lengths[1:]), max(lengths[1:])
    return correlation_table(
        channels, np.array(lengths), (len(image) if layered else 1, image.shape[1], image.shape[2])
    )


def _shepard_weights(reach: np.ndarray) -> np.ndarray:
    """Return weights w by offset. A lone residual decays as w / (1 + w): flat at its datum, and 0 at `reach`."""
    offsets = np.ix_(*(np.arange(-int(r), int(r) + 1) / r for r in reach))
    distance = np.clip(np.sqrt(sum(offset**2 for offset in offsets)), 1e-3, 1)
    return (((1 - distance) / distance) ** 2).astype(np.float32)
