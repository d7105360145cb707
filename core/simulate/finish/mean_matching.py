"""Continuous values are shifted to their target mean: in normal scores, so that they stay within their range."""

import numpy as np

from ...geostats.normal_scores import NormalScores
from ...variable import sample_of
from ..problem import Problem

_SHIFTS = np.linspace(-6, 6, 97)  # in normal scores
_SAMPLED = 512  # values of the image, whose mean is followed


class MeanMatching:
    """Gives a field of the problem's first variable the score `shift + spread · score`, where it had `score`."""

    def __init__(self, problem: Problem, target: np.ndarray) -> None:
        images, data = problem.primary.images, problem.primary.hard_data.values
        ends = np.concatenate([data, *([np.nanmin(image), np.nanmax(image)] for image in images)])
        sample = np.concatenate([sample_of(image) for image in images])
        self._scores = NormalScores(sample, (float(ends.min()), float(ends.max())))
        self._spread = problem.target_spread
        scores = self._spread * self._scores.of(np.quantile(sample, (np.arange(_SAMPLED) + 0.5) / _SAMPLED))
        means = self._scores.values_of(_SHIFTS[:, None] + scores).mean(axis=1)
        self._shifts = np.interp(target, means, _SHIFTS).astype(np.float32)

    def __call__(self, field: np.ndarray) -> np.ndarray:
        """Return the (z, y, x) `field` with the target mean."""
        shifted = np.empty(field.shape, np.result_type(field.dtype, np.float32))
        for layer, values, shifts in zip(shifted, field, np.broadcast_to(self._shifts, field.shape), strict=True):
            layer[...] = self._scores.shifted(values, shifts + (self._spread - 1) * self._scores.of(values))
        return shifted
