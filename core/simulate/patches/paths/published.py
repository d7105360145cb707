"""What running quilting or FPSIM as published takes: none of our additions, and the papers' weight of the data."""

import logging
import math

import numpy as np

from .... import progress
from ....errors import TerraquiltError
from ...problem import Problem
from ..method import PatchMethod, PatchPath
from ..tuning import CandidateRanking, PatchTuning

log = logging.getLogger(__name__)

PUBLISHED_DATA_WEIGHT = 0.9
_WEIGHT_STEPS = 15  # that the calibration chooses from
_DATA_PER_TRIAL, _MAX_TRIAL_RUNS = 200, 4


def published_tuning(candidates: int) -> PatchTuning:
    """Return the tuning that draws evenly among the best `candidates`, and adds nothing."""
    return PatchTuning(
        ranking=CandidateRanking(tolerance=math.inf, repeat_penalty=0.0, copy_penalty=0.0, servosystem_gain=0.0),
        candidates=candidates,
        spare_candidates=0,
        look_ahead_patches=0.0,
        kriged_target=False,
        levelling=False,
        healing_passes=0,
        splitting=False,
    )


def require_plain(problem: Problem) -> None:
    """Refuse the inputs that the papers' algorithms have no place for."""
    given = {
        "auxiliary or joint variables": len(problem.variables) > 1,
        "soft data or proportions": problem.target_shares is not None,
        "rotation or scaling": problem.rotation is not None or problem.scaling is not None,
        "zones": problem.zones is not None,
    }
    if any(given.values()):
        raise TerraquiltError(
            f"The algorithm as published takes no {' and no '.join(name for name in given if given[name])}. "
            "Leave those out, or turn AS_PUBLISHED off."
        )


def calibrated(method: PatchMethod, path: PatchPath) -> PatchMethod:
    """Return `method` with the least weight, up to its own, whose misfit is the data error (Mahmud 2014, §3.1)."""
    (cells, values), error = method.problem.primary.hard_data, method.problem.primary.data_error
    if not error or not len(cells):
        return method
    runs = min(math.ceil(_DATA_PER_TRIAL / len(cells)), _MAX_TRIAL_RUNS)

    def at(rung: int) -> PatchMethod:
        return method.with_data_weight(method.data_weight * (rung / _WEIGHT_STEPS) ** 2)

    def misfit(trial: PatchMethod) -> float:
        with progress.part(0, 0):
            found = [trial.patterns(path, np.random.default_rng(run))[0].ravel()[cells] for run in range(runs)]
        return math.sqrt(np.mean((np.array(found) - values) ** 2))

    low, high = 0, _WEIGHT_STEPS
    while low < high:
        middle = (low + high) // 2
        low, high = (low, middle) if misfit(at(middle)) <= error else (middle + 1, high)
    chosen = at(low)
    log.info("Data error %g: a data weight of %.3g leaves a misfit of %.3g.", error, chosen.data_weight, misfit(chosen))
    return chosen
