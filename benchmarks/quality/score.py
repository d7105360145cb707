"""Figures of an ensemble against its training image, and against a true field.

They are computed plainly, apart from the product's own statistics, which the tests check against them.
Arrays are (y, x) or (z, y, x), and ensembles have the realization first.
"""

import math

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy import fft, ndimage, signal
from scipy.spatial.distance import jensenshannon

VARIOGRAM_LAGS = 30
CONNECTIVITY_LAGS = 60
PATTERN_SPACINGS = (1, 2, 4)
NEAR_COPY = 0.1  # a tile's mean squared difference from the image, over the image's variance
_SEARCHED_FOR_COPIES = 10  # realizations


def score(image: np.ndarray, fields: np.ndarray, categorical: bool) -> dict[str, float]:
    """Return the figures histogram, variogram, patterns, connectivity, verbatim and spread."""
    measures = (histogram, variogram, patterns, connectivity, verbatim, spread)
    image, fields = np.asarray(image, float), np.asarray(fields, float)
    if np.isnan(fields).any() or (categorical and set(np.unique(fields)) - set(np.unique(image))):
        raise ValueError("A realization has an empty cell, or a class that the image lacks.")
    return {measure.__name__: float(measure(image, fields, categorical)) for measure in measures}


def histogram(image: np.ndarray, fields: np.ndarray, categorical: bool) -> float:
    """The largest gap between the class shares, or the cumulative distributions, of the image and of all fields."""
    if categorical:
        gaps = [(fields == code).mean() - (image == code).mean() for code in np.unique(image)]
    else:
        gaps = [(fields <= cut).mean() - (image <= cut).mean() for cut in np.percentile(image, range(2, 100, 2))]
    return np.abs(gaps).max()


def variogram(image: np.ndarray, fields: np.ndarray, categorical: bool) -> float:
    """The mean relative error of the ensemble's variogram, over the axes and lags."""
    errors = []
    for axis, lag in _lags(image, fields, VARIOGRAM_LAGS):
        levels = []
        for values in (fields, image):
            tail, head = _pairs(np.asarray(values, float), axis, lag)
            levels.append(np.mean(tail != head) if categorical else np.mean(np.square(tail - head)))
        errors.append(abs(levels[0] - levels[1]) / levels[1])
    return np.mean(errors)


def patterns(image: np.ndarray, fields: np.ndarray, categorical: bool) -> float:
    """The mean Jensen–Shannon divergence, in bits, between a field's and the image's counts of small patterns."""
    reference, classes = _classes(image, image, categorical), _classes(image, fields, categorical)
    count, divergences = reference.max() + 1, []
    for spacing in PATTERN_SPACINGS:
        expected = _pattern_numbers(reference, count, spacing)
        for field in classes:
            found = _pattern_numbers(field, count, spacing)
            kinds, places = np.unique(np.concatenate([expected, found]), return_inverse=True)
            counts = [np.bincount(part, minlength=len(kinds)) for part in np.split(places, [len(expected)])]
            divergences.append(jensenshannon(*counts, base=2) ** 2)
    return np.mean(divergences)


def connectivity(image: np.ndarray, fields: np.ndarray, categorical: bool) -> float:
    """The mean absolute error of the ensemble's connectivity function, over the classes, axes and lags."""
    reference, classes = _classes(image, image, categorical), _classes(image, fields, categorical)
    lags, errors = _lags(image, fields, CONNECTIVITY_LAGS), []
    for rank in range(reference.max() + 1):
        ensemble = np.mean([_connected_shares(field == rank, lags) for field in classes], axis=0)
        errors.append(abs(ensemble - _connected_shares(reference == rank, lags)))
    return np.mean(errors)


def verbatim(image: np.ndarray, fields: np.ndarray, categorical: bool) -> float:
    """The share of the fields' tiles, a third of the image's side, that are near copies of some place in the image."""
    planes = indicators(image, image, categorical)
    means = planes.mean(axis=tuple(range(1, planes.ndim)), keepdims=True)  # taken off, for single precision's sake
    planes -= means
    tile = np.clip(np.array(image.shape) // 3, 1, fields.shape[1:])
    squares = signal.correlate(np.square(planes).sum(0), np.ones(tile), "valid", "fft")
    limit = NEAR_COPY * sum(plane.var() for plane in planes) * tile.prod()
    padded = [fft.next_fast_len(side, real=True) for side in image.shape]
    spectra, copied = fft.rfftn(planes.astype(np.float32), padded), []
    for field in fields[:_SEARCHED_FOR_COPIES]:
        own = indicators(image, field, categorical) - means
        for index in np.ndindex(*(field.shape // tile)):
            pieces = own[(slice(None), *map(slice, index * tile, (np.array(index) + 1) * tile))]
            spectrum = (spectra * fft.rfftn(pieces.astype(np.float32), padded).conj()).sum(0)
            products = fft.irfftn(spectrum, padded)[tuple(map(slice, squares.shape))]
            copied.append(np.min(squares - 2 * products) + np.square(pieces).sum() < limit)
    return np.mean(copied)


def spread(image: np.ndarray, fields: np.ndarray, categorical: bool) -> float:
    """The variance between the fields, over the image's variance."""
    between = sum(plane.var(axis=0, ddof=1).mean() for plane in indicators(image, fields, categorical))
    return between / sum(plane.var() for plane in indicators(image, image, categorical))


def sample(truth: np.ndarray, count: int, seed: int = 0) -> np.ndarray:
    """Return hard data: `count` cells of `truth`, and NaN elsewhere."""
    order = np.random.default_rng(seed).permutation(truth.size).reshape(truth.shape)
    return np.where(order < count, truth, np.nan)


def boreholes(truth: np.ndarray, count: int, seed: int = 0) -> np.ndarray:
    """Return hard data: `count` whole columns of a 3-D `truth`."""
    return np.where(np.isnan(sample(truth[0], count, seed)), np.nan, truth)


def prediction(
    image: np.ndarray, fields: np.ndarray, truth: np.ndarray, hard_data: np.ndarray, categorical: bool
) -> dict[str, float]:
    """Return the figures honoured, neighbours, error and prior of two or more conditional `fields`."""
    fields, known = np.asarray(fields, float), ~np.isnan(hard_data)
    pool = np.asarray(image, float)[~np.isnan(image)]
    classes = fields if categorical else _classes(pool, fields, False)
    alike = []
    for axis in range(-known.ndim, 0):
        beside_a_datum = np.not_equal(*_pairs(known, axis, 1))
        alike.append(np.equal(*_pairs(classes, axis, 1))[:, beside_a_datum])
    hidden = truth[~known]
    return {
        "honoured": float(np.isclose(fields[:, known], hard_data[known], rtol=1e-6, atol=0).mean()),
        "neighbours": float(np.concatenate(alike, axis=1).mean()),
        "error": ranked_probability_score(fields[:, ~known], hidden, categorical),
        "prior": _score_of_the_histogram(pool, hidden, categorical),
    }


def ranked_probability_score(draws: np.ndarray, truth: np.ndarray, categorical: bool = False) -> float:
    """Return E|X − truth| − E|X − X′| / 2, which few draws do not bias. For two classes it is the Brier score."""
    if categorical:
        codes = np.union1d(draws, truth)
        return sum(ranked_probability_score(1.0 * (draws == code), truth == code) for code in codes) / 2
    count = len(draws)
    # The step between the k-th and the next of the sorted draws parts k (count − k) pairs.
    parted = np.arange(1, count) * np.arange(count - 1, 0, -1)
    between = parted @ np.diff(np.sort(draws, axis=0), axis=0) / math.comb(count, 2)
    return float(abs(draws - truth).mean() - between.mean() / 2)


def indicators(image: np.ndarray, values: np.ndarray, categorical: bool) -> np.ndarray:
    """Return `values` as one plane of 0 and 1 for each of the image's classes, or as their own single plane."""
    return np.array([values == code for code in np.unique(image)] if categorical else [values], float)


def _score_of_the_histogram(pool: np.ndarray, truth: np.ndarray, categorical: bool) -> float:
    if categorical:
        codes = np.union1d(pool, truth)
        return float(sum(np.mean(((pool == code).mean() - (truth == code)) ** 2) for code in codes) / 2)
    levels = (np.arange(100) + 0.5) / 100
    return quantile_score(np.quantile(pool, levels)[:, None], levels, truth)


def quantile_score(quantiles: np.ndarray, levels: np.ndarray, truth: np.ndarray) -> float:
    """Return the ranked probability score of a law given by (level, cell) quantiles: twice the mean pinball loss."""
    losses = [np.mean(((truth < row) - level) * (row - truth)) for row, level in zip(quantiles, levels)]
    return 2 * float(np.mean(losses))


def _classes(image: np.ndarray, values: np.ndarray, categorical: bool) -> np.ndarray:
    """Return the rank of each class. Continuous values are cut at the image's terciles."""
    if categorical:
        return np.searchsorted(np.unique(image), values)
    return np.searchsorted(np.quantile(image, [1 / 3, 2 / 3]), values, side="right")


def _lags(image: np.ndarray, fields: np.ndarray, longest: int) -> list[tuple[int, int]]:
    """Return each axis, counted from the last, with each lag up to a third of the shorter side."""
    sides = {axis: min(image.shape[axis], fields.shape[axis]) for axis in range(-image.ndim, 0)}
    return [(axis, lag + 1) for axis, side in sides.items() for lag in range(min(side // 3, longest))]


def _pairs(values: np.ndarray, axis: int, lag: int) -> tuple[np.ndarray, np.ndarray]:
    later_axes = (slice(None),) * (-axis - 1)
    return values[(..., slice(None, -lag), *later_axes)], values[(..., slice(lag, None), *later_axes)]


def _pattern_numbers(classes: np.ndarray, count: int, spacing: int) -> np.ndarray:
    """Number each pattern of 3 × 3, or 2 × 2 × 2, cells that lie `spacing` apart."""
    side = 3 if classes.ndim == 2 else 2
    windows = sliding_window_view(classes, ((side - 1) * spacing + 1,) * classes.ndim)
    cells = windows[(..., *(slice(None, None, spacing),) * classes.ndim)].reshape(-1, side**classes.ndim)
    return cells @ count ** np.arange(cells.shape[1])


def _connected_shares(inside: np.ndarray, lags: list[tuple[int, int]]) -> np.ndarray:
    """Return for each lag the share of the pairs of cells `inside` that lie in one body."""
    bodies, shares = ndimage.label(inside)[0], []
    for axis, lag in lags:
        both = np.logical_and(*_pairs(inside, axis, lag))
        joined = both & np.equal(*_pairs(bodies, axis, lag))
        shares.append(np.count_nonzero(joined) / max(np.count_nonzero(both), 1))
    return np.array(shares)
