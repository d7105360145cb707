"""What auxiliary rasters say of the gaps: a regression on them, which is fitted to the known cells.

It is kriging's external drift. The terms are each raster's value, its neighbours' and its local means, which undo
noise, blur and a small shift; and linear splines of the value, for a relation that is not straight. It is fitted to
differences between nearby cells, since kriging the residual takes care of whatever changes slowly, such as haze.
"""

from collections.abc import Iterator

import numpy as np

from ...classes import distinct_values, sample_of
from ...sampling import even_sample
from .trend import interpolated, local_mean

_PAIRS = 20_000
_LONGEST_LAG = 16  # cells
_KNOTS = (0.05, 0.2, 0.4, 0.6, 0.8, 0.95)  # quantiles
_WIDTHS = (2, 6)  # of the local means
_MAX_CLASSES = 24  # an auxiliary raster with so few whole values has terms for each
_RIDGES = (1e-5, 1e-4, 1e-3, 1e-2, 0.1, 1.0, 10.0, 1e3)
_CELLS_AT_ONCE = 2**15


def predicted(values: np.ndarray, auxiliary: np.ndarray, categorical: bool) -> np.ndarray:
    """Return `values` (band, z, y, x) as `auxiliary` (raster, z, y, x) predicts them: NaN where one of those is.

    Classes are predicted through their indicators. Continuous values may be off by an amount that changes slowly.
    """
    unknown = np.isnan(auxiliary).any(0)
    pairs = _pairs(~np.isnan(values).any(0) & ~unknown)
    targets = values.reshape(len(values), -1)[:, pairs].astype(float)
    if categorical:
        classes = [np.unique(band) for band in targets]
        targets = np.concatenate([band == own[:, None, None] for band, own in zip(targets, classes, strict=True)]) * 1.0
    design = np.stack([term.ravel()[pairs] for raster in auxiliary for term in _terms_of(raster)]).astype(float)
    # No kriging follows for classes, so their levels count, and not only their differences.
    contrast = _centred if categorical else _differences
    coefficients = _ridge_regression(contrast(design), contrast(targets))
    sums = np.empty((len(targets), unknown.size), np.float32 if categorical else float)
    sums[:] = (targets.mean((1, 2)) - coefficients @ design.mean((1, 2)))[:, None]
    for raster in auxiliary:  # one at a time, since the terms of many would not fit in memory
        terms = np.stack([term.ravel() for term in _terms_of(raster)])
        own, coefficients = coefficients[:, : len(terms)].astype(np.float32), coefficients[:, len(terms) :]
        for start in range(0, unknown.size, _CELLS_AT_ONCE):
            sums[:, start : start + _CELLS_AT_ONCE] += own @ terms[:, start : start + _CELLS_AT_ONCE]
    if categorical:
        by_band = np.split(sums, np.cumsum([len(own) for own in classes[:-1]], dtype=int))
        sums = np.stack([own[shares.argmax(0)] for own, shares in zip(classes, by_band, strict=True)])
    sums[:, unknown.ravel()] = np.nan
    return sums.reshape(values.shape)


def _centred(paired: np.ndarray) -> np.ndarray:
    return paired[:, 0] - paired[:, 0].mean(1, keepdims=True)


def _differences(paired: np.ndarray) -> np.ndarray:
    return paired[:, 0] - paired[:, 1]


def _ridge_regression(design: np.ndarray, targets: np.ndarray) -> np.ndarray:
    """Return (target, term) for (term, pair) and (target, pair), with the ridge that best predicts unseen pairs.

    The pairs run from north to south, and each half is predicted from the other.
    """
    norms = np.maximum(np.linalg.norm(design, axis=1), 1e-3)
    halves = [
        (terms @ terms.T, terms @ goals.T)
        for terms, goals in zip(
            np.array_split(design / norms[:, None], 2, 1), np.array_split(targets, 2, 1), strict=True
        )
    ]
    variances = np.maximum((targets**2).sum(1), 1e-300)

    def solved(gram: np.ndarray, moments: np.ndarray, ridge: float) -> np.ndarray:
        return np.linalg.solve(gram + ridge * np.eye(len(gram)), moments)

    def loss(ridge: float) -> float:
        total = 0.0
        for seen, (gram, moments) in (halves, halves[::-1]):
            fit = solved(*seen, ridge)
            total += ((fit * (gram @ fit - 2 * moments)).sum(0) / variances).sum()
        return total

    return solved(halves[0][0] + halves[1][0], halves[0][1] + halves[1][1], min(_RIDGES, key=loss)).T / norms


def _pairs(usable: np.ndarray) -> np.ndarray:
    """Return (2, pair) of flat `usable` cells, at lags in plan that are spread evenly on a logarithmic scale."""
    known = np.flatnonzero(usable)
    first = np.sort(even_sample(known, min(4 * len(known), _PAIRS)))
    z, y, x = np.unravel_index(first, usable.shape)
    generator = np.random.default_rng(0)  # the same for all realizations and seeds
    lengths, angles = _LONGEST_LAG ** generator.random(len(first)), generator.uniform(0, 2 * np.pi, len(first))
    y, x = np.round(y + lengths * np.sin(angles)).astype(int), np.round(x + lengths * np.cos(angles)).astype(int)
    second = np.ravel_multi_index((z, y, x), usable.shape, mode="clip")
    return np.stack([first, second])[:, usable.ravel()[second]]


def _terms_of(raster: np.ndarray) -> Iterator[np.ndarray]:
    from scipy import ndimage

    classes = distinct_values(raster, _MAX_CLASSES)
    if classes is not None and not (classes % 1).any():
        for code in classes:
            indicator = (raster == code).astype(np.float32)
            yield from (indicator, ndimage.uniform_filter(indicator, (1, 3, 3)), local_mean(indicator, _WIDTHS[0]))
        return
    sample = sample_of(raster).astype(float)
    values = ((interpolated(raster) - sample.mean()) / (sample.std() or 1)).astype(np.float32)
    padded = np.pad(values, [(0, 0), (1, 1), (1, 1)], "edge")
    yield from (padded[:, 2:, 1:-1], padded[:, :-2, 1:-1], padded[:, 1:-1, 2:], padded[:, 1:-1, :-2])
    yield from (local_mean(values, width) for width in _WIDTHS)
    for field in (values, ndimage.uniform_filter(values, (1, 3, 3))):
        yield field
        yield from (np.maximum(field - np.float32(knot), 0) for knot in np.quantile(sample_of(field), _KNOTS))
