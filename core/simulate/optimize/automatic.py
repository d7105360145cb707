"""The settings that follow from the image and the data, where the user gives none."""

import math
from typing import NamedTuple

import numpy as np

from ...grid import Triple, triple
from ..problem import Problem
from ..structure.sizes import elongation
from ..structure.steering import data_steering
from .tuning import OptimizationTuning

_MIN_SIDE = 5  # of a patch


class Automatic(NamedTuple):
    """The choices for one problem."""

    span: float  # how many of the finest cells a patch covers at the coarsest scale
    patch_size: Triple
    iterations: int
    data_weight: float
    dense: bool  # whether the data have shortened the span


def automatic_settings(problem: Problem, lengths: np.ndarray, tuning: OptimizationTuning) -> Automatic:
    """Choose for a problem whose image has these correlation `lengths`."""
    data_weight = round(tuning.data_weight * (data_steering(problem, lengths) if tuning.kriged_residuals else 1), 2)
    span = free_span = _span_without_data(problem.primary.image, lengths, tuning)
    while data_weight and span >= 2 * tuning.min_span and _usual_data(problem, round(span)) > tuning.max_data_in_span:
        span /= 2
    return Automatic(
        span=span,
        patch_size=triple(
            np.round(_patch_size(span, tuning, layered=problem.shape[0] > 1) * elongation(lengths) ** 0.5)
        ),
        iterations=round(tuning.iterations * max(span / free_span, tuning.min_iteration_share)),
        data_weight=data_weight,
        dense=span < free_span,
    )


def _patch_size(span: float, tuning: OptimizationTuning, *, layered: bool) -> Triple:
    """Return a patch near the usual size, which some number of doublings makes as wide as `span`."""
    smallest, usual, largest = tuning.sides_3d if layered else tuning.sides_2d
    doublings = max(round(math.log2(span / usual)), 0)
    side = round(min(max(span / 2**doublings, smallest), largest, max(span, _MIN_SIDE)))
    return round(tuning.height_per_side * side), side, side


def _span_without_data(image: np.ndarray, lengths: np.ndarray, tuning: OptimizationTuning) -> float:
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
