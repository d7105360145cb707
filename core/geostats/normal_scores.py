"""The normal score transform: each value goes to the standard normal value of the same rank."""

import math

import numpy as np

from ..kernels.jit import kernel
from .broken_line import BrokenLine, broken_line, height_at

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
        values, scores = np.r_[limits[0], quantiles, limits[1]], np.r_[lowest, scores, highest]
        self._to_scores, self._to_values = broken_line(values, scores), broken_line(scores, values)

    def of(self, values: np.ndarray) -> np.ndarray:
        """Return the scores of `values`, and 0 for NaN. A frequent value takes the middle of its run of scores."""
        return self._to_scores.at(values)

    def values_of(self, scores: np.ndarray) -> np.ndarray:
        """Return the values that have these `scores`."""
        return self._to_values.at(scores)

    def shifted(self, values: np.ndarray, shifts: np.ndarray) -> np.ndarray:
        """Return the values whose scores are those of `values` plus `shifts`. A shift of 0 changes nothing."""
        result = np.array(values, float, order="C")
        _shift(self._to_scores, self._to_values, np.ascontiguousarray(shifts, float).ravel(), result.ravel())
        return result


@kernel
def _shift(to_scores: BrokenLine, to_values: BrokenLine, shifts: np.ndarray, values: np.ndarray) -> None:
    for cell, shift in enumerate(shifts):
        if shift != 0 and not np.isnan(values[cell] + shift):
            values[cell] = height_at(to_values, height_at(to_scores, values[cell]) + shift)
