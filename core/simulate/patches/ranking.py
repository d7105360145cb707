"""The draw among a search's best candidates, ranked by their distance and by what they would do to the field."""

from typing import Any

import numpy as np

from ...grid import Triple
from ...kernels.jit import inlined, step
from ...kernels.random import integer_below
from ...kernels.simd import FLOAT_LANES, add, all_floats, load, lower, multiply, subtract, total
from ...search.image import cell_at
from ...search.shortlist import Shortlist, clear, offer
from ...search.template import Overlap
from .cut import cut_error
from .hard_data import adjust_zeal
from .servosystem import penalty, record_patch
from .state import RECENT, PatchState

# These three are shares of the candidates' mean distance.
_TOLERANCE = 0.07  # a candidate that is ε times this worse than the best is not drawn
_REPEAT_PENALTY = 0.15  # for taking a recent patch's source again
_COPY_PENALTY = 0.25  # for each recent patch whose copy it would go on with
_SAME_SHIFT = 4  # cells
_SCAR_WEIGHT = 25.0  # against the misfit of the overlap


@inlined
def _tent(values: Any, middle: int, reach: int) -> Any:
    """Return 1 where `values` equal `middle`, falling evenly to 0 at `reach` from it."""
    away, one = multiply(subtract(values, all_floats(middle)), all_floats(1 / reach)), all_floats(1)
    height = lower(subtract(one, away), add(one, away))
    return subtract(height, lower(height, all_floats(0)))


@inlined
def _repetition(patcher: PatchState, position: int, corner: Triple, size: Triple) -> float:
    """Return the penalty for covering recent patches' sources again, and for going on with their copy."""
    recent, (z, y, x) = patcher.recent, cell_at(patcher.image, position)
    source, target = (z, y, x), (z - corner[0], y - corner[1], x - corner[2])
    covered = continued = all_floats(0)
    for first in range(0, min(patcher.pasted[0], RECENT), FLOAT_LANES):
        shared = same = all_floats(1)
        for axis in range(3):
            shared = multiply(shared, _tent(load(recent, axis * RECENT + first), source[axis], size[axis]))
            same = multiply(same, _tent(load(recent, (3 + axis) * RECENT + first), target[axis], _SAME_SHIFT))
        covered, continued = add(covered, shared), add(continued, same)
    return _REPEAT_PENALTY * total(covered) + _COPY_PENALTY * total(continued)


@step
def rank(patcher: PatchState, corner: Triple, size: Triple) -> float:
    """Order the search's best by distance and penalties into `patcher.ranked`. Return their mean distance."""
    best, rules = patcher.best, patcher.rules
    count, mean = 0, 0.0
    while count < len(best.positions) and best.positions[count] >= 0:
        mean, count = mean + best.distances[count], count + 1
    mean = max(mean / max(count, 1), 1e-3 * rules.sill)
    clear(patcher.ranked)
    for place in range(count):
        position = best.positions[place]
        penalties = penalty(patcher.servosystem, patcher.drift, patcher.image, position, size)
        penalties += _repetition(patcher, position, corner, size)
        offer(patcher.ranked, best.distances[place] + mean * penalties, position)
    return mean


@step
def rank_by_cut_error(patcher: PatchState, corner: Triple, size: Triple, rim: Overlap) -> None:
    """Order `patcher.ranked` anew by what each candidate's cut would sever."""
    ranked, rules = patcher.ranked, patcher.rules
    for place in range(len(ranked.positions)):
        score, position = ranked.distances[place], ranked.positions[place]
        if position < 0 or (place >= rules.candidates and score >= ranked.distances[rules.candidates - 1]):
            break  # even without a scar, none of the rest would be among the first ε
        scar = cut_error(patcher.seam, patcher.canvas, patcher.image, position, corner, size, rim, patcher.random_state)
        score += _SCAR_WEIGHT * patcher.template.cell_weight[0] * scar / rules.sill
        ranked.distances[place] = np.inf
        offer(Shortlist(ranked.distances[: place + 1], ranked.positions[: place + 1]), score, position)


@step
def draw(patcher: PatchState, corner: Triple, size: Triple, mean: float) -> int:
    """Draw one of the first ε of `patcher.ranked`, enter it in the accounts, and return its position."""
    ranked, rules, count = patcher.ranked, patcher.rules, 1
    bound = ranked.distances[0] + _TOLERANCE * rules.candidates * mean
    while count < rules.candidates and ranked.distances[count] <= bound:
        count += 1
    position = ranked.positions[integer_below(patcher.random_state, count)]
    record_patch(patcher.servosystem, patcher.drift, patcher.image, position, size)
    adjust_zeal(patcher, position)
    for axis, source in enumerate(cell_at(patcher.image, position)):
        slot = axis * RECENT + patcher.pasted[0] % RECENT
        patcher.recent[slot], patcher.recent[slot + 3 * RECENT] = source, source - corner[axis]
    patcher.pasted[0] += 1
    return position
