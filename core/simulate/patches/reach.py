"""How the data set the reach of a patch: its size, and how far it looks ahead."""

import math

import numpy as np

from ...geostats.blocks import block_means
from ...grid import Triple, triple
from ..finish.exact_conditioning import data_spacing
from ..problem import Problem, Variable
from .tuning import PatchTuning


def data_scale(problem: Problem, automatic: Triple, tuning: PatchTuning) -> float:
    """Return the factor by which an `automatic` patch shrinks among dense hard data, or under detailed maps."""
    details = [_auxiliary_detail(variable, automatic) for variable in problem.auxiliary]
    if (shares := problem.target_shares) is not None:
        details.append(_detail(shares, automatic, 1 - np.nansum(_plan_means(shares, problem.shape) ** 2)))
    scale = 1 - tuning.shrinking_by_detail * max(details, default=0)
    if needs_matching(problem):
        wanted = tuning.spacings_per_patch * _spacing(problem) / math.sqrt(automatic[1] * automatic[2])
        scale = min(scale, max(wanted, tuning.min_patch_share))
    return scale


def _auxiliary_detail(variable: Variable, patch: Triple) -> float:
    values = np.asarray(variable.values)
    if variable.categorical:
        indicators = np.stack([values == code for code in variable.coding.levels]).astype(np.float32)
        return _detail(indicators, patch, indicators.var(axis=(1, 2, 3)).sum())
    return _detail((values - np.nanmean(variable.image))[None], patch, np.nanvar(variable.image))


def _plan_means(maps: np.ndarray, block: Triple) -> np.ndarray:
    """Return the means of the middle layer of `maps` (map, z, y, x), by block."""
    return block_means(maps[:, maps.shape[1] // 2][:, None], block)


def _detail(maps: np.ndarray, patch: Triple, variance: float) -> float:
    """Return the standard deviation of `maps` (map, z, y, x) within a patch, in plan, over that of `variance`."""
    within = (_plan_means(maps**2, patch) - _plan_means(maps, patch) ** 2).sum(0)
    within = within[~np.isnan(within)]
    return math.sqrt(np.clip(within.mean() / max(variance, 1e-30), 0, 1)) if len(within) else 0.0


def needs_matching(problem: Problem) -> bool:
    """Tell whether patches must match the problem's data themselves: those of classes, or of joint variables."""
    with_data = any(len(variable.hard_data.cells) for variable in problem.simulated)
    return with_data and (problem.primary.categorical or len(problem.simulated) > 1)


def _spacing(problem: Problem) -> float:
    return min(data_spacing(problem, variable) for variable in problem.simulated)


def look_ahead(problem: Problem, patch: Triple, tuning: PatchTuning) -> Triple:
    """Return how far beyond a patch data weigh on it."""
    reach = np.minimum(tuning.look_ahead_spacings * _spacing(problem), tuning.look_ahead_patches * np.array(patch))
    return triple([min(patch[0] // 4, tuning.look_ahead_patches * patch[0]), *reach[1:]])
