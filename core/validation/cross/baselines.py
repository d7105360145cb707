"""What a simulation must beat: a constant, the nearest hole, the local shares, and kriging. None knows the image."""

from collections.abc import Callable

import numpy as np
from scipy import special

from ...geostats.indicators import indicators
from ...geostats.normal_scores import NormalScores
from ...geostats.surveys.holes import Holes
from ...geostats.surveys.moving_average import average_at, chosen_levels, round_kernels
from .fitted_kriging import kriged
from .folds import Survey
from .forecast import QUANTILES, Forecast
from .simulation import hidden_by_fold

# From holes whose channels have the mean 0, it returns the estimates (place, channel) at places, and their variance.
Estimator = Callable[[Holes, np.ndarray], tuple[np.ndarray, np.ndarray | float]]


def constant_forecast(survey: Survey, folds: np.ndarray) -> Forecast:
    """Predict everywhere the class shares, or the distribution, of the data that are not hidden."""
    parts = []
    for hidden in hidden_by_fold(folds):
        kept = np.delete(survey.data.values, hidden)
        observed = survey.data.values[hidden]
        if survey.classes is None:
            quantiles = kept if len(kept) <= len(QUANTILES) else np.quantile(kept, QUANTILES)
            part = Forecast.of_members(np.tile(quantiles, (len(hidden), 1)), observed, drawn=False)
        else:
            shares = np.bincount(survey.ranks_of(kept), minlength=len(survey.classes)) / len(kept)
            part = Forecast.of_probabilities(np.tile(shares, (len(hidden), 1)), survey.ranks_of(observed))
        parts.append((hidden, part))
    return Forecast.joined(parts, len(folds))


def nearest_forecast(survey: Survey, folds: np.ndarray) -> Forecast:
    """Predict for certain what the nearest hole shows in the same layer, or else in the nearest layer with data."""
    from scipy.spatial import KDTree

    shape, places = survey.along_beds
    positions = places.T * (sum(shape[1:]), 1, 1)
    values = survey.data.values if survey.classes is None else survey.ranks_of(survey.data.values)
    parts = []
    for hidden in hidden_by_fold(folds):
        kept = np.delete(np.arange(len(folds)), hidden)
        guesses = values[kept[KDTree(positions[kept]).query(positions[hidden])[1]]]
        if survey.classes is None:
            parts.append((hidden, Forecast.of_members(guesses[:, None], values[hidden], drawn=False)))
        else:
            parts.append((hidden, Forecast.of_probabilities(np.eye(len(survey.classes))[guesses], values[hidden])))
    return Forecast.joined(parts, len(folds))


def local_forecast(survey: Survey, folds: np.ndarray) -> Forecast:
    """Predict the local shares, or the local mean: a moving average whose reach is chosen by leaving holes out."""
    kernels = round_kernels(survey.shape)

    def estimator(holes: Holes, places: np.ndarray) -> tuple[np.ndarray, float]:
        levels, variance = chosen_levels(holes, kernels, None, block=1)
        return average_at(holes, levels, places), variance

    return _estimated(survey, folds, estimator)


def kriging_forecast(survey: Survey, folds: np.ndarray) -> Forecast:
    """Predict by kriging, with a variogram that is fitted to the data that are not hidden."""
    return _estimated(survey, folds, kriged)


def _estimated(survey: Survey, folds: np.ndarray, estimator: Estimator) -> Forecast:
    """Estimate the class indicators, or the normal scores, along the beds."""
    shape, places = survey.along_beds
    cells, values = np.ravel_multi_index(tuple(places), shape), survey.data.values
    parts = []
    for hidden in hidden_by_fold(folds):
        kept = np.delete(values, hidden)
        if survey.classes is None:
            spread = np.ptp(kept) / len(kept) or 1.0  # a new value may lie a little beyond the old
            scores = NormalScores(kept, limits=(kept.min() - spread, kept.max() + spread))
            channels = scores.of(kept)[None]
        else:
            present, ranks = np.unique(survey.ranks_of(kept), return_inverse=True)
            channels = indicators(ranks, np.arange(len(present)), float)
        mean = channels.mean(axis=1)
        holes = Holes.of(shape, np.delete(cells, hidden), channels - mean[:, None])
        estimates, variances = estimator(holes, places[:, hidden])
        if survey.classes is None:
            quantiles = mean + estimates + np.sqrt(np.reshape(variances, (-1, 1))) * special.ndtri(QUANTILES)
            part = Forecast.of_members(scores.values_of(quantiles), values[hidden], drawn=False)
        else:
            chances = np.zeros((len(hidden), len(survey.classes)))
            chances[:, present] = np.clip(mean + estimates, 0, 1)  # the correction of order relations
            chances /= chances.sum(axis=1, keepdims=True)
            part = Forecast.of_probabilities(chances, survey.ranks_of(values[hidden]))
        parts.append((hidden, part))
    return Forecast.joined(parts, len(folds))
