"""What a simulation must beat: a constant, and kriging."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from scipy import special
from scipy.spatial import cKDTree

from ...geostats.correlation_length import code_shares, correlation_lengths
from ...geostats.covariance import bohman_taper, correlation_table, covariances_between, middle_part
from ...geostats.indicators import centred_indicators, commonest_classes, indicators
from ...geostats.kriging import SimpleKriging, validated_nugget
from ...geostats.normal_scores import NormalScores
from ...variable import Coding, sample_of
from .folds import Survey
from .forecast import Forecast
from .simulation import hidden_by_fold

_QUANTILES = (np.arange(100) + 0.5) / 100  # that stand for a distribution: more change a score by under 0.1%
_MAX_CLASSES = 4  # whose indicators give the covariance; each costs a Fourier transform
_MAX_KEPT = 1000  # data in one kriging system. With more, hidden data are kriged in groups, from those around them
_NEIGHBOURS = 48  # of each hidden datum, in such a group's system
_MAX_IN_GROUP = 2000  # hidden data


class _Model(NamedTuple):
    """What simple kriging needs to know of the indicators, or of the normal scores."""

    table: np.ndarray  # of correlations
    lengths: np.ndarray  # along z, y and x
    mean: np.ndarray | None  # by channel; None takes it, and the variance, from the data that are kept
    variance: float
    normal_scores: NormalScores | None


def constant_forecast(survey: Survey, folds: np.ndarray) -> Forecast:
    """Predict everywhere the class shares, or the distribution, of the data that are not hidden."""
    parts = []
    for hidden in hidden_by_fold(folds):
        kept = np.delete(survey.data.values, hidden)
        observed = survey.data.values[hidden]
        if survey.classes is None:
            quantiles = kept if len(kept) <= len(_QUANTILES) else np.quantile(kept, _QUANTILES)
            part = Forecast.of_members(np.tile(quantiles, (len(hidden), 1)), observed, drawn=False)
        else:
            shares = np.bincount(survey.ranks_of(kept), minlength=len(survey.classes)) / len(kept)
            part = Forecast.of_probabilities(np.tile(shares, (len(hidden), 1)), survey.ranks_of(observed))
        parts.append((hidden, part))
    return Forecast.joined(parts, len(folds))


def kriging_forecasts(survey: Survey, folds: np.ndarray, images: Sequence[np.ndarray]) -> list[Forecast]:
    """Return simple kriging with the mean and covariance of each image, and last with the data's mean and no direction.

    The baseline is the best of them, so that a wrong image does not make it easy to beat.
    """
    models = [_image_model(survey, image) for image in images]
    return [_kriged(survey, folds, model) for model in (*models, _isotropic(models[0]))]


def kriging_by_image(survey: Survey, folds: np.ndarray, image: np.ndarray) -> Forecast:
    """Return simple kriging with the mean and the covariance of `image`."""
    return _kriged(survey, folds, _image_model(survey, image))


def _image_model(survey: Survey, image: np.ndarray) -> _Model:
    part = image[middle_part(image.shape)]
    if np.isnan(part).all():
        part = image
    if survey.classes is not None:
        codes = Coding(categorical=True, levels=survey.classes).encode(part)
        shares = code_shares(codes)
        common = commonest_classes(shares, _MAX_CLASSES)
        channels = centred_indicators(codes, common[:1] if len(common) == 2 else common, shares)
        mean, variance, transform = shares[: len(survey.classes)], 1.0, None
    else:
        codes = Coding.of(part, categorical=False).encode(part)
        extremes = np.r_[np.nanmin(image), np.nanmax(image), survey.data.values]
        transform = NormalScores(sample_of(image), limits=(float(extremes.min()), float(extremes.max())))
        known = ~np.isnan(part)
        scores = transform.of(part)
        mean, variance = scores[known].mean(keepdims=True), float(scores[known].var())
        channels = np.where(known, scores - mean, 0)[None]
    lengths = correlation_lengths(codes, categorical=survey.classes is not None)
    return _Model(correlation_table(channels, lengths, survey.along_beds[0]), lengths, mean, variance, transform)


def _isotropic(model: _Model) -> _Model:
    """Return an exponential covariance that reaches as far in every direction of the plan as `model` does in any."""
    lengths = np.array([model.lengths[0], model.lengths[1:].max(), model.lengths[1:].max()])
    reach = np.array([model.table.shape[0], max(model.table.shape[1:]), max(model.table.shape[1:])]) // 2
    lags = np.ix_(*(np.arange(-side, side + 1) for side in reach))
    table = np.exp(-np.sqrt(sum((lag / length) ** 2 for lag, length in zip(lags, lengths, strict=True))))
    for lag, side in zip(lags, reach, strict=True):
        table *= bohman_taper(lag / (side + 1))
    return model._replace(table=table, lengths=lengths, mean=None)


def _kriged(survey: Survey, folds: np.ndarray, model: _Model) -> Forecast:
    shape, places = survey.along_beds
    observed = survey.data.values
    if model.normal_scores:
        channels = model.normal_scores.of(observed)[None]
    else:
        observed = survey.ranks_of(observed)
        channels = indicators(observed, np.arange(np.size(np.asarray(survey.classes))), float)
    nugget = validated_nugget(model.table, places, channels - channels.mean(axis=1, keepdims=True))
    parts = []
    for fold in hidden_by_fold(folds):
        kept = np.delete(np.arange(len(folds)), fold)
        mean = channels[:, kept].mean(axis=1) if model.mean is None else model.mean
        sill = channels[:, kept].var() if model.mean is None else model.variance
        for hidden, around in _neighbourhoods(places.T / model.lengths, fold, kept):
            covariances = covariances_between(model.table, places[:, hidden], places[:, around])
            weights = SimpleKriging(model.table, shape, places[:, around], nugget).weights(covariances)
            estimates = mean + weights @ (channels[:, around].T - mean)
            if model.normal_scores:
                unexplained = (1 + nugget - (weights * covariances).sum(axis=1, keepdims=True)) / (1 + nugget)
                scores = estimates + np.sqrt(sill * np.maximum(unexplained, 0)) * special.ndtri(_QUANTILES)
                quantiles = model.normal_scores.values_of(scores)
                parts.append((hidden, Forecast.of_members(quantiles, observed[hidden], drawn=False)))
            else:
                chances = np.clip(estimates, 0, 1)  # the correction of order relations
                chances /= chances.sum(axis=1, keepdims=True)
                parts.append((hidden, Forecast.of_probabilities(chances, observed[hidden])))
    return Forecast.joined(parts, len(folds))


def _neighbourhoods(
    positions: np.ndarray, hidden: np.ndarray, kept: np.ndarray
) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    """Yield groups of the `hidden` data, each with the `kept` ones that it is kriged from."""
    tree = cKDTree(positions[kept]) if len(kept) > _MAX_KEPT else None
    nearest = None if tree is None else kept[tree.query(positions[hidden], _NEIGHBOURS)[1]]
    pending = [np.arange(len(hidden))]
    while pending:
        group = pending.pop()
        around = kept if nearest is None else np.unique(nearest[group])
        # Small systems are cheaper for each datum, so a large survey is cut well below the limit.
        if len(group) <= _MAX_IN_GROUP and (nearest is None or len(around) <= 4 * _NEIGHBOURS):
            yield hidden[group], around
        else:
            own = positions[hidden[group]]
            pending += np.array_split(group[own[:, np.ptp(own, axis=0).argmax()].argsort()], 2)
