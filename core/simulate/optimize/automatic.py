"""The settings that follow from the image and the data, where the user gives none."""

import math
from typing import NamedTuple

import numpy as np

from ...geostats.covariance import middle_part
from ...geostats.kriging import MAX_DIRECT
from ...geostats.normal_scores import NormalScores
from ...grid import Triple
from ...variable import sample_of
from ..problem import Problem
from .tuning import Tuning

_MIN_SIDE = 5  # of a patch
_LAGS_PER_LENGTH = 4  # the test of Gaussianity looks at short lags, where edges and lines show


class Automatic(NamedTuple):
    """The choices for one problem."""

    span: float  # how many of the finest cells a patch covers at the coarsest scale
    patch_size: Triple
    iterations: int
    data_weight: float
    dense: bool  # whether the data have shortened the span


def automatic_settings(problem: Problem, lengths: np.ndarray, tuning: Tuning) -> Automatic:
    """Choose for a problem whose image has these correlation `lengths`."""
    data_weight = _data_weight(problem, lengths, tuning)
    span = free_span = _span_without_data(problem.primary.image, lengths, tuning)
    while data_weight and span >= 2 * tuning.min_span and _usual_data(problem, round(span)) > tuning.max_data_in_span:
        span /= 2
    return Automatic(
        span=span,
        patch_size=_patch_size(span, tuning, layered=problem.shape[0] > 1),
        iterations=round(tuning.iterations * max(span / free_span, tuning.min_iteration_share)),
        data_weight=data_weight,
        dense=span < free_span,
    )


def gaussianity(image: np.ndarray, lengths: np.ndarray) -> float:
    """Return the madogram of the normal scores over the root of their variogram, as a share of a Gaussian field's.

    Differences in a Gaussian field are normal, so `E|d| = sqrt(2 E d**2 / pi)`. Edges, lines and plateaus lower it.
    """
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


def _data_weight(problem: Problem, lengths: np.ndarray, tuning: Tuning) -> float:
    """Kriging the residuals conditions a Gaussian field exactly: patterns that chase the data then only add seams."""
    variable = problem.primary
    if variable.categorical or not tuning.kriged_residuals or not 0 < len(variable.hard_data.cells) <= MAX_DIRECT:
        return tuning.data_weight
    weight = np.interp(gaussianity(variable.image, lengths), tuning.gaussian_from, (tuning.data_weight, 0))
    return round(float(weight), 2)


def _patch_size(span: float, tuning: Tuning, *, layered: bool) -> Triple:
    """Return a patch near the usual size, which some number of doublings makes as wide as `span`."""
    smallest, usual, largest = tuning.sides_3d if layered else tuning.sides_2d
    doublings = max(round(math.log2(span / usual)), 0)
    side = round(min(max(span / 2**doublings, smallest), largest, max(span, _MIN_SIDE)))
    return round(tuning.height_per_side * side), side, side


def _span_without_data(image: np.ndarray, lengths: np.ndarray, tuning: Tuning) -> float:
    breadth = math.sqrt(np.count_nonzero(~np.isnan(image)) / len(image))
    structure = tuning.lengths_per_span * max(*lengths[1:], tuning.min_length)
    return min(structure, tuning.max_image_share * breadth, tuning.max_span)


def _usual_data(problem: Problem, side: int) -> float:
    """Return the number of boreholes in a block of `side` cells in plan: the lower quartile, which ignores clusters."""
    _, rows, columns = problem.shape
    y, x = np.divmod(np.unique(problem.primary.hard_data.cells % (rows * columns)), columns)
    down = max(rows // side, 1)
    across = max(columns // side, 1)
    counts = np.bincount(y * down // rows * across + x * across // columns, minlength=down * across)
    return float(np.quantile(counts, 0.25)) * min(side**2 * down * across / (rows * columns), 1)
