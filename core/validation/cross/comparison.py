"""Forecasts side by side, on the same data, with the uncertainty of each difference."""

import functools
import logging
import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy import special

from ...errors import TerraquiltError
from .baselines import constant_forecast, kriging_forecast, local_forecast, nearest_forecast
from .folds import MIN_DATA, MIN_HOLES, NEVER_HIDDEN, Survey
from .forecast import Forecast
from .image_kriging import kriging_by_image

log = logging.getLogger(__name__)

CONFIDENCE = 0.95


class Estimate(NamedTuple):
    """A mean over the data, and the half width of its confidence interval."""

    value: float
    margin: float

    @property
    def surely_positive(self) -> bool:
        """Whether the whole interval lies above 0."""
        return self.value > self.margin

    @property
    def surely_negative(self) -> bool:
        """Whether the whole interval lies below 0."""
        return self.value < -self.margin


class Choice(NamedTuple):
    """An image with a method, or a baseline, which names no image."""

    image: str
    method: str
    forecast: Forecast

    @property
    def name(self) -> str:
        """What to call it in a sentence."""
        return f"{self.method} with {self.image}" if self.image else self.method

    @property
    def score(self) -> float:
        """The mean score."""
        return float(self.forecast.scores.mean())

    @property
    def fair_score(self) -> float:
        """The mean score, corrected for the number of realizations."""
        return float(self.forecast.fair_scores.mean())


class Comparison:
    """The `choices`, from the best down, and the baselines. All hold only the data that were `scored`.

    `images` has each choice's training image, by its name.
    """

    def __init__(
        self, survey: Survey, folds: np.ndarray, choices: Sequence[Choice], images: dict[str, np.ndarray]
    ) -> None:
        self.survey = survey
        self.folds = folds
        self.scored = _scored(survey, folds, choices)
        self.observed = survey.data.values[self.scored]
        self.holes = np.unique(survey.holes[self.scored], return_inverse=True)[1]
        self._images = images
        scored = (choice._replace(forecast=choice.forecast.of(self.scored)) for choice in choices)
        self.choices = sorted(scored, key=lambda choice: choice.score)
        self.best = self.choices[0]
        self.kriging = Choice("", "kriging", kriging_forecast(survey, folds).of(self.scored))
        self.constant = Choice("", "constant", constant_forecast(survey, folds).of(self.scored))
        self.nearest = Choice("", "nearest hole", nearest_forecast(survey, folds).of(self.scored))
        local = "local mean" if survey.classes is None else "local shares"
        self.local = Choice("", local, local_forecast(survey, folds).of(self.scored))

    @property
    def baselines(self) -> tuple[Choice, ...]:
        """The rivals that need no image, in the order of the table of scores."""
        return self.kriging, self.constant, self.nearest, self.local

    def mean(self, values: np.ndarray) -> Estimate:
        """Return the mean of one value a datum. A borehole's data are alike, so holes count as the samples."""
        mean = float(values.mean())
        deviations = np.bincount(self.holes, values - mean)
        count = len(deviations)
        error = math.sqrt(count / (count - 1) * (deviations**2).sum()) / len(values)
        return Estimate(mean, float(special.stdtrit(count - 1, (1 + CONFIDENCE) / 2)) * error)

    def excess(self, choice: Choice, other: Choice) -> Estimate:
        """Return by how much `choice` scores worse than `other`. Few realizations are not held against either."""
        return self.mean(choice.forecast.fair_scores - other.forecast.fair_scores)

    def figures(self) -> dict[str, float]:
        """Return the best choice's score beside the baselines'."""
        return {
            "score": self.best.score,
            "constant": self.constant.score,
            "kriging": self.kriging.score,
            "fair_score": self.best.fair_score,
            "constant_margin": self.excess(self.best, self.constant).margin,
            "kriging_margin": self.excess(self.best, self.kriging).margin,
            "nearest": self.nearest.score,
            "local": self.local.score,
        }

    @functools.cached_property
    def gain_by_turning(self) -> Estimate:
        """By how much kriging scores better with the best image turned by 90° than with it as it is."""
        if (image := self._images.get(self.best.image)) is None:  # units have one each
            return Estimate(0.0, 0.0)
        own, turned = (
            kriging_by_image(self.survey, self.folds, view) for view in (image, np.rot90(image, axes=(1, 2)))
        )
        return self.mean((own.scores - turned.scores)[self.scored])


def _scored(survey: Survey, folds: np.ndarray, choices: Sequence[Choice]) -> np.ndarray:
    """Return the indices of the data that every choice has predicted."""
    scored = np.flatnonzero(np.all([~np.isnan(choice.forecast.scores) for choice in choices], axis=0))
    if len(scored) < MIN_DATA or len(np.unique(survey.holes[scored])) < MIN_HOLES:
        raise TerraquiltError(
            f"There are too few data to score: only {len(scored)} of the {len(folds)} have a fold and lie on simulated "
            f"cells, and {MIN_DATA} in {MIN_HOLES} boreholes or points are needed. Check the mask and the folds."
        )
    if outside := np.count_nonzero(folds != NEVER_HIDDEN) - len(scored):
        log.warning("Hard data on cells that are not simulated, which guide the runs but are not scored: %d.", outside)
    return scored
