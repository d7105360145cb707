"""Soft data: how far those at scattered points reach, and whether the hard data bear them out."""

import logging

import numpy as np

from ...geostats.correlation_length import correlation_lengths
from ...grid import Triple
from ..problem import Variable
from .arrays import at_cells

log = logging.getLogger(__name__)

_MIN_NEIGHBOURS = 0.4  # the share of a known cell's neighbours in plan that are known too, in a map
_MIN_CORRELATION = 0.02  # with the points, below which a cell learns nothing from them
# c / (1 - c) is the sum of all powers of c. A few stand for it, since each is a separable filter: (power, factor).
_WEIGHT_TERMS = ((1, 1), (3, 4), (12, 16))
_SIGNIFICANT = 3.0  # standard deviations


def is_scattered(known: np.ndarray) -> bool:
    """Whether the `known` cells are points or boreholes, and no map."""
    lines = [np.moveaxis(known, axis, 0) for axis in (1, 2) if known.shape[axis] > 1]
    pairs = sum(np.count_nonzero(line[1:] & line[:-1]) for line in lines)
    return not known.all() and bool(pairs < _MIN_NEIGHBOURS * len(lines) * np.count_nonzero(known))


def reach_of(variable: Variable, turned: bool) -> np.ndarray:
    """Return the image's correlation lengths along z, y and x; in plan their mean, if its patterns are `turned`."""
    lengths = correlation_lengths(variable.coding.encode(variable.image), True)
    if turned:
        lengths[1:] = np.sqrt(lengths[1] * lengths[2])
    return lengths


def spread(probabilities: np.ndarray, prior: np.ndarray, lengths: np.ndarray) -> np.ndarray:
    """Return scattered `probabilities` (class, z, y, x) as a map that fades to `prior` over the correlation `lengths`.

    Each cell takes a weighted mean of the points and the prior, so no system is solved, and the result stays within 0
    and 1. The prior weighs 1, and a point about c / (1 - c), where c is its Gaussian correlation with the cell. Around
    a lone point that is simple kriging, and among many the nearest screens the others, as it does in kriging.
    """
    known = ~np.isnan(probabilities[0])
    sums = np.zeros_like(probabilities)
    for power, factor in _WEIGHT_TERMS:
        for total, plane in zip(sums, probabilities, strict=True):
            total += factor * _correlated(np.nan_to_num(plane), lengths / np.sqrt(power))
    weights = sums.sum(axis=0)
    result = (sums + prior) / (weights + 1)
    np.copyto(result, probabilities, where=known)
    np.copyto(result, np.float32(np.nan), where=weights < _MIN_CORRELATION)
    return np.asarray(result)


def _correlated(values: np.ndarray, lengths: np.ndarray) -> np.ndarray:
    """Return in each cell the sum of `values`, each times its Gaussian correlation with that cell."""
    from scipy.ndimage import correlate1d

    for axis, length in enumerate(lengths):
        if values.shape[axis] > 1:
            lags = np.arange(-int(3 * length), int(3 * length) + 1)
            values = correlate1d(values, np.exp(-((lags / length) ** 2)), axis, mode="constant")
    return values


def warn_of_contradiction(probabilities: np.ndarray, prior: np.ndarray, variable: Variable, shape: Triple) -> None:
    """Warn if soft data predict the hard data worse than no soft data would, and worse than their own odds allow."""
    data = variable.hard_data
    stated = at_cells(probabilities, data.cells, shape).astype(float)
    covered = ~np.isnan(stated[0])
    if not covered.any():
        return
    cells, stated = data.cells[covered], stated[:, covered]
    found = np.searchsorted(variable.coding.levels, data.values[covered]), np.arange(len(cells))
    scores = _brier_scores(stated)
    without = _brier_scores(at_cells(prior, cells, shape))[found].mean()
    expected = (stated * scores).sum(axis=0)
    deviations = np.sqrt(np.maximum((stated * scores**2).sum(axis=0) - expected**2, 0))
    # The cells of a borehole may well err together, so their deviations add up, and not their variances.
    holes = np.unique(cells % (shape[1] * shape[2]), return_inverse=True)[1]
    chance = np.sqrt((np.bincount(holes, deviations) ** 2).sum())
    if scores[found].mean() > without and (scores[found] - expected).sum() > _SIGNIFICANT * chance:
        log.warning(
            f"The hard data contradict the soft data more than chance allows. At {len(cells)} data, the soft data "
            f"give the class that was found a mean probability of {stated[found].mean():.2f}, where their own odds "
            f"promise {(stated**2).sum(axis=0).mean():.2f}. Check that they are for the right class (SOFT_CLASS), "
            "and lie in the right place."
        )


def _brier_scores(probabilities: np.ndarray) -> np.ndarray:
    """Return the score of (class, datum) if the datum turns out to be of that class."""
    return 1 - 2 * probabilities + (probabilities**2).sum(axis=0)
