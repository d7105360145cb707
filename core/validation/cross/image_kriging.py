"""Kriging with the covariance of a training image. It tells quickly whether the image would fit better turned."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy import special
from scipy.spatial import cKDTree

from ...geostats.correlation_length import code_shares, correlation_lengths
from ...geostats.covariance import correlation_table, covariances_between, middle_part
from ...geostats.indicators import centred_indicators, commonest_classes, indicators
from ...geostats.kriging import SimpleKriging, validated_nugget
from ...geostats.normal_scores import NormalScores
from ...variable import Coding, sample_of
from .folds import Survey
from .forecast import QUANTILES, Forecast
from .simulation import hidden_by_fold

_MAX_CLASSES = 4  # whose indicators give the covariance; each costs a Fourier transform
_MAX_KEPT = 1000  # data in one kriging system. With more, hidden data are kriged in groups, from those around them
_NEIGHBOURS = 48  # of each hidden datum, in such a group's system
_MAX_IN_GROUP = 2000  # hidden data


class _Model(NamedTuple):
    """What simple kriging needs to know of the indicators, or of the normal scores."""

    table: np.ndarray  # of correlations
    lengths: np.ndarray  # along z, y and x
    mean: np.ndarray  # by channel
    variance: float
    normal_scores: NormalScores | None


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
        for hidden, around in _neighbourhoods(places.T / model.lengths, fold, kept):
            covariances = covariances_between(model.table, places[:, hidden], places[:, around])
            weights = SimpleKriging(model.table, shape, places[:, around], nugget).weights(covariances)
            estimates = model.mean + weights @ (channels[:, around].T - model.mean)
            if model.normal_scores:
                unexplained = (1 + nugget - (weights * covariances).sum(axis=1, keepdims=True)) / (1 + nugget)
                scores = estimates + np.sqrt(model.variance * np.maximum(unexplained, 0)) * special.ndtri(QUANTILES)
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
