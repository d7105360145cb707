"""The normal score transform: each value goes to the standard normal value of the same rank."""

import math

import numpy as np

from ..kernels.jit import inlined, kernel

_MAX_SCORE = 3.0  # an image's quantiles beyond this are chance: the tails go straight on to the limits
_KNOTS = 65


class NormalScores:
    """The transform of the distribution of `sample`, piecewise linear, for values within `limits`."""

    def __init__(self, sample: np.ndarray, limits: tuple[float, float]) -> None:
        scores = np.linspace(-_MAX_SCORE, _MAX_SCORE, _KNOTS)
        ranks = [(1 + math.erf(score / math.sqrt(2))) / 2 for score in scores]
        quantiles = np.quantile(sample.astype(float), ranks)
        slope = 2 * _MAX_SCORE / ((quantiles[-1] - quantiles[0]) or (limits[1] - limits[0]) or 1.0)
        lowest = -_MAX_SCORE - np.clip(slope * (quantiles[0] - limits[0]), 0.1, 3)
        highest = _MAX_SCORE + np.clip(slope * (limits[1] - quantiles[-1]), 0.1, 3)
        self.values = np.r_[limits[0], quantiles, limits[1]]
        self.scores = np.r_[lowest, scores, highest]

    def of(self, values: np.ndarray) -> np.ndarray:
        """Return the scores of `values`, and 0 for NaN. A frequent value takes the middle of its run of scores."""
        scores = np.empty(values.shape)
        _transform(self.values, self.scores, np.ascontiguousarray(values, float).ravel(), scores.ravel())
        return scores

    def shifted(self, values: np.ndarray, shifts: np.ndarray) -> np.ndarray:
        """Return the values whose scores are those of `values` plus `shifts`. A shift of 0 changes nothing."""
        result = np.array(values, float, order="C")
        _shift(self.values, self.scores, np.ascontiguousarray(shifts, float).ravel(), result.ravel())
        return result


@inlined
def _interpolate(knots: np.ndarray, heights: np.ndarray, at: float) -> float:
    """Interpolate linearly between ascending `knots`, of which several may be equal."""
    at = min(max(at, knots[0]), knots[len(knots) - 1])
    lower, span = 0, len(knots) - 1
    while span > 1:  # find the last knot under `at`, without a branch that depends on it
        half = span >> 1
        lower += half * (knots[np.uint64(lower + half)] < at)
        span -= half
    first = last = lower + (knots[lower] < at)
    if knots[first] > at:
        share = (at - knots[lower]) / (knots[first] - knots[lower])
        return heights[lower] + share * (heights[first] - heights[lower])
    while last + 1 < len(knots) and knots[last + 1] == at:
        last += 1
    return (heights[first] + heights[last]) / 2


@kernel
def _transform(knots: np.ndarray, heights: np.ndarray, values: np.ndarray, scores: np.ndarray) -> None:
    for cell, value in enumerate(values):
        scores[cell] = 0.0 if np.isnan(value) else _interpolate(knots, heights, value)


@kernel
def _shift(knots: np.ndarray, heights: np.ndarray, shifts: np.ndarray, values: np.ndarray) -> None:
    for cell, shift in enumerate(shifts):
        if shift != 0 and not np.isnan(values[cell]):
            values[cell] = _interpolate(heights, knots, _interpolate(knots, heights, values[cell]) + shift)
