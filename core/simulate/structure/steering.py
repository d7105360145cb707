"""How hard data and target shares steer the choice of patterns, by rules that all methods share.

Steering need not be exact: the last step closes what it leaves.
"""

import math

import numpy as np

from ...geostats.covariance import middle_part
from ...geostats.normal_scores import NormalScores
from ...variable import sample_of
from ..conditions.shares import image_shares
from ..problem import Problem
from .sizes import round_in_plan

_LAGS_PER_LENGTH = 4  # the test of Gaussianity looks at short lags, where edges and lines show
_GAUSSIAN_FROM = (0.95, 0.985)  # between these `gaussianity`s, the steering falls from 1 to 0
_REGION = 6  # correlation lengths across the window of a target's regional mean
# Of the pull of that mean, beside the detail's. At 1, a class floods the regions that favour it, since each pattern
# feels the pull again through its neighbours; at 0, bodies differ in size between regions, and not in number.
_REGIONAL_PULL = 0.15


def target_pull(problem: Problem, lengths: np.ndarray) -> np.ndarray | None:
    """Return (class, z, y, x) on the grid: about each class's target share less the image's. None without a target."""
    if problem.target_shares is None:
        return None
    from scipy import ndimage

    excess = np.nan_to_num(problem.target_shares - image_shares(problem))
    window = _REGION * np.r_[0, round_in_plan(lengths)]
    regional = ndimage.uniform_filter(excess, np.clip(window.round(), 1, excess.shape).astype(int), mode="nearest")
    return np.asarray((excess - np.float32(1 - _REGIONAL_PULL) * regional) * ~np.isnan(problem.target_shares))


def data_steering(problem: Problem, lengths: np.ndarray) -> float:
    """Return the factor, from 0 to 1, on the weight of the data in a pattern. `lengths` are the image's.

    Classes and joint variables always steer. Kriging the residuals conditions a Gaussian field exactly, and patterns
    that chase its data as well would count them twice. So lone values steer as far as they are not Gaussian.
    """
    variable = problem.primary
    if variable.categorical or len(problem.simulated) > 1 or not len(variable.hard_data.cells):
        return 1.0
    return non_gaussianity(problem, lengths)


def non_gaussianity(problem: Problem, lengths: np.ndarray) -> float:
    """Return from 0 for an image whose normal scores are a Gaussian field, to 1 for one with edges or lines."""
    return float(np.interp(problem.from_images(_gaussianity, tuple(lengths)), _GAUSSIAN_FROM, (1, 0)))


def _gaussianity(problem: Problem, lengths: tuple[float, ...]) -> float:
    """Return the madogram of the normal scores over the root of their variogram, as a share of a Gaussian field's.

    Differences in a Gaussian field are normal, so `E|d| = sqrt(2 E d**2 / pi)`. Edges, lines and plateaus lower it.
    """
    image = problem.primary.image
    sample = sample_of(image)
    part = image[middle_part(image.shape)]
    scores = NormalScores(sample, (float(sample.min()), float(sample.max()))).of(part)
    scores[np.isnan(part)] = np.nan
    ratios = []
    for axis, length in enumerate(lengths):
        lines = np.moveaxis(scores, axis, 0)
        lag = math.ceil(length / _LAGS_PER_LENGTH)
        differences = abs(lines[lag:] - lines[:-lag])
        differences = differences[~np.isnan(differences)]
        if differences.any():
            ratios.append(differences.mean() / math.sqrt(2 / math.pi * np.mean(differences**2)))
    return float(np.mean(ratios)) if ratios else 1.0
