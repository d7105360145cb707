"""The normal score transform: each value goes to the standard normal value of the same rank."""

import math
from typing import NamedTuple

import numpy as np

from ..kernels.jit import inlined, kernel

_MAX_SCORE = 3.0  # an image's quantiles beyond this are chance: the tails go straight on to the limits
_KNOTS = 65
_SLOTS = 4096


class _Curve(NamedTuple):
    """A broken line over ascending `knots`, of which several may be equal. Their range is cut into even slots."""

    knots: np.ndarray
    heights: np.ndarray
    per_slot: float  # the number of slots in a unit
    firsts: np.ndarray  # by slot: the first knot that may lie in it


def _curve(knots: np.ndarray, heights: np.ndarray) -> _Curve:
    per_slot = min(_SLOTS / max(float(knots[-1] - knots[0]), 1e-300), 1e300)
    return _Curve(knots, heights, per_slot, np.searchsorted((knots - knots[0]) * per_slot, np.arange(_SLOTS + 1)))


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
        self._to_scores, self._to_values = _curve(values, scores), _curve(scores, values)

    def of(self, values: np.ndarray) -> np.ndarray:
        """Return the scores of `values`, and 0 for NaN. A frequent value takes the middle of its run of scores."""
        scores = np.empty(values.shape)
        _transform(self._to_scores, np.ascontiguousarray(values, float).ravel(), scores.ravel())
        return scores

    def values_of(self, scores: np.ndarray) -> np.ndarray:
        """Return the values that have these `scores`."""
        return np.interp(scores, self._to_values.knots, self._to_values.heights)

    def shifted(self, values: np.ndarray, shifts: np.ndarray) -> np.ndarray:
        """Return the values whose scores are those of `values` plus `shifts`. A shift of 0 changes nothing."""
        result = np.array(values, float, order="C")
        _shift(self._to_scores, self._to_values, np.ascontiguousarray(shifts, float).ravel(), result.ravel())
        return result


@inlined
def _interpolate(curve: _Curve, at: float) -> float:
    knots, heights = curve.knots, curve.heights
    at = min(max(at, knots[0]), knots[np.uint64(len(knots) - 1)])
    first = curve.firsts[np.uint64(min((at - knots[0]) * curve.per_slot, _SLOTS))]
    while knots[np.uint64(first)] < at:
        first += 1
    lower, upper = np.uint64(first - 1), np.uint64(first)
    if knots[upper] > at:
        share = (at - knots[lower]) / (knots[upper] - knots[lower])
        return heights[lower] + share * (heights[upper] - heights[lower])
    last = first
    while last + 1 < len(knots) and knots[last + 1] == at:
        last += 1
    return (heights[first] + heights[last]) / 2


@kernel
def _transform(to_scores: _Curve, values: np.ndarray, scores: np.ndarray) -> None:
    for cell, value in enumerate(values):
        scores[cell] = 0.0 if np.isnan(value) else _interpolate(to_scores, value)


@kernel
def _shift(to_scores: _Curve, to_values: _Curve, shifts: np.ndarray, values: np.ndarray) -> None:
    for cell, shift in enumerate(shifts):
        if shift != 0 and not np.isnan(values[cell] + shift):
            values[cell] = _interpolate(to_values, _interpolate(to_scores, values[cell]) + shift)
