"""The choice of the diversity λ (Abdollahifard, Mariéthoz and Mohammadi 2019, section 5.3)."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.polynomial import Polynomial

from ... import progress
from ...analysis.statistics.texture import Texture, relative_consistency, relative_innovation
from ...errors import TerraquiltError
from ..problem import Problem

DIVERSITIES = np.arange(6) / 10
_STEPS = np.arange(51) / 100
_CHANCE_RANGE = 4  # in standard errors: six means of one law stay within it 19 times in 20
_TINY = 1e-9  # keeps the ratios finite where realizations equal the image


class Trial(NamedTuple):
    """An ensemble at one diversity. The maps are (y, x), of the middle layer."""

    diversity: float
    divergence: float  # from the image's texture
    error: float  # the standard error of that mean
    innovation: float
    variance: float  # between the realizations, as a mean over the cells
    example: np.ndarray
    variances: np.ndarray


class Curve(NamedTuple):
    """Scores at `DIVERSITIES`, scaled from 0 to 1, and the cubic through them."""

    scores: np.ndarray
    fit: Polynomial

    @classmethod
    def of(cls, ratios: list[float]) -> "Curve":
        """Scale and fit `ratios`. Equal ones are all the best."""
        width = np.ptp(ratios)
        scores = (np.array(ratios) - min(ratios)) / width if width else np.ones(len(ratios))
        return cls(scores, Polynomial.fit(DIVERSITIES, scores, 3))

    def last_above(self, threshold: float) -> float:
        """Return the largest diversity up to which the fit stays at `threshold` or above, once it has reached it."""
        heights = self.fit(_STEPS)
        above = heights >= min(threshold, heights.max()) - _TINY
        first = int(above.argmax())
        return float(_STEPS[first + int(np.append(above[first:], False).argmin()) - 1])


@dataclass(frozen=True)
class DiversityChoice:
    """The trials, the curves through their scores, and the diversity that the threshold gives."""

    trials: list[Trial]
    consistency: Curve
    innovation: Curve | None  # it cannot be measured on a very small grid or image
    threshold: float
    diversity: float

    @property
    def variance(self) -> float:
        """Between the realizations at the chosen diversity, as a mean over the cells."""
        return float(np.interp(self.diversity, DIVERSITIES, [trial.variance for trial in self.trials]))

    @property
    def clear(self) -> bool:
        """Whether consistency differs between the trials by more than chance would make it."""
        width = np.ptp([trial.divergence for trial in self.trials])
        return bool(width > _CHANCE_RANGE * np.mean([trial.error for trial in self.trials]))


def tune(
    problem: Problem, ensemble: Callable[[float], Iterator[np.ndarray]], threshold: float = 0.8
) -> DiversityChoice:
    """Measure `ensemble(diversity)`, which yields (z, y, x) realizations, inside the mask at each diversity."""
    texture = Texture(problem.primary.image, problem.shape, problem.primary.categorical)
    trials = []
    for index, diversity in enumerate(DIVERSITIES.tolist()):
        with progress.part(index / len(DIVERSITIES), (index + 1) / len(DIVERSITIES)):
            trials.append(_trial(diversity, ensemble(diversity), texture, _Spread(problem)))
    divergences = [trial.divergence + _TINY for trial in trials]
    innovations = [trial.innovation - _TINY for trial in trials]
    consistency = Curve.of([relative_consistency(own, divergences[0]) for own in divergences])
    ratios = [relative_innovation(own, innovations[0]) for own in innovations]
    innovation_curve = Curve.of(ratios) if np.isfinite(ratios).all() else None
    return DiversityChoice(trials, consistency, innovation_curve, threshold, consistency.last_above(threshold))


class _Spread:
    """Each cell's variance over passing realizations: half the mean squared difference between two of them.

    For classes that is the chance that two differ, which does not depend on their codes.
    """

    def __init__(self, problem: Problem) -> None:
        self.coding = problem.primary.coding
        self.count = 0
        self.outside = np.where(True if problem.mask is None else problem.mask, 0, np.nan) + np.zeros(problem.shape)
        self.last = self.outside
        self.mean, self.squares = np.zeros((2, *problem.shape))
        classes = len(self.coding.levels) if self.coding.categorical else 0
        self.seen = np.zeros((classes, math.prod(problem.shape)), np.uint32)

    def add(self, field: np.ndarray) -> np.ndarray:
        """Count `field`, and return it with NaN outside the mask."""
        self.count += 1
        if self.coding.categorical:
            cells = self.coding.encode(field).ravel(), np.arange(field.size)
            self.squares += (self.count - 1 - self.seen[cells].astype(float)).reshape(field.shape)
            self.seen[cells] += 1
        else:
            change = field - self.mean
            self.mean += change / self.count
            self.squares += change * (field - self.mean)
        self.last = field + self.outside
        return self.last

    def variances(self) -> np.ndarray:
        """Return the (z, y, x) variances so far."""
        pairs = self.count / 2 if self.coding.categorical else 1
        return self.squares / (pairs * (self.count - 1)) + self.outside


def _trial(diversity: float, fields: Iterator[np.ndarray], texture: Texture, spread: _Spread) -> Trial:
    divergences, innovations = np.transpose([texture([spread.add(field)]) for field in fields])
    if np.isnan(divergences).any():
        raise TerraquiltError(
            "Consistency cannot be measured: the training image or the study area has no 3 x 3 known cells. "
            "Use a larger one, or set the diversity by hand."
        )
    variances = spread.variances()
    middle = len(variances) // 2
    return Trial(
        diversity=diversity,
        divergence=float(divergences.mean()),
        error=float(divergences.std(ddof=1)) / math.sqrt(len(divergences)),
        innovation=float(innovations.mean()),
        variance=float(np.nanmean(variances)),
        example=spread.last[middle].copy(),
        variances=variances[middle].copy(),
    )
