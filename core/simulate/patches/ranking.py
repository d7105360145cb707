"""The draw among a search's best candidates, ranked by their distance and by what they would do to the field."""

from typing import Any

import numpy as np

from ...grid import Triple
from ...kernels.jit import inlined, step
from ...kernels.random import integer_below
from ...kernels.simd import FLOAT_LANES, add, all_floats, load, lower, multiply, subtract, total
from ...search.image import cell_at
from ...search.screen import search, whole_image
from ...search.shortlist import Shortlist, clear, offer
from ...search.template import Overlap
from .bank import region_for
from .canvas import on_grid
from .cut import cut_error
from .servosystem import drift_after, record_patch
from .state import RECENT, PatchState

_SAME_SHIFT = 4  # cells: two patches whose shifts from their sources differ by less continue one copy
_MIN_DISTANCE = 1e-3  # of the sill, so that penalties still order perfect matches


@step
def find_candidates(state: PatchState, corner: Triple, size: Triple) -> int:
    """Fill `state.best` for the template of a box, from the image that holds there. Return the patches compared."""
    image = state.model.image
    region = region_for(state.model.layout, on_grid(state.canvas, corner), size)
    compared = 0
    for _ in range(2):
        compared += search(state.screen, state.template, image, size, region, state.best, state.random_state)
        if state.best.positions[0] >= 0:
            break
        region = whole_image(image, size)  # unknown cells leave that image no such patch, but another has one
    return compared


@inlined
def _tent(values: Any, middle: int, reach: int) -> Any:
    """Return 1 where `values` equal `middle`, falling evenly to 0 at `reach` from it."""
    away = multiply(subtract(values, all_floats(middle)), all_floats(1 / reach))
    height = lower(subtract(all_floats(1), away), add(all_floats(1), away))
    return subtract(height, lower(height, all_floats(0)))


@inlined
def _repetition(state: PatchState, source: Triple, corner: Triple, size: Triple) -> float:
    """Return the penalty for covering recent patches' sources again, and for going on with their copy."""
    ranking = state.model.settings.ranking
    covered = continued = all_floats(0)
    for first in range(0, min(state.pasted[0], RECENT), FLOAT_LANES):
        shared = same = all_floats(1)
        for axis in range(3):
            shifts = load(state.recent, (3 + axis) * RECENT + first)
            shared = multiply(shared, _tent(load(state.recent, axis * RECENT + first), source[axis], size[axis]))
            same = multiply(same, _tent(shifts, source[axis] - corner[axis], _SAME_SHIFT))
        covered = add(covered, shared)
        continued = add(continued, same)
    return ranking.repeat_penalty * total(covered) + ranking.copy_penalty * total(continued)


@step
def rank(state: PatchState, corner: Triple, size: Triple) -> float:
    """Order the search's best by distance and penalties into `state.ranked`. Return their mean distance."""
    best, model = state.best, state.model
    ranking, target = model.settings.ranking, on_grid(state.canvas, corner)
    count = 0
    mean = 0.0
    while count < len(best.positions) and best.positions[count] >= 0:
        mean += best.distances[count]
        count += 1
    mean = max(mean / max(count, 1), _MIN_DISTANCE * model.settings.sill)
    clear(state.ranked)
    for place in range(count):
        source = cell_at(model.image, best.positions[place])
        drift = drift_after(model.servosystem, state.drift, source, target, size, ranking.servosystem_lead)
        penalties = ranking.servosystem_gain * drift + _repetition(state, source, corner, size)
        offer(state.ranked, best.distances[place] + mean * penalties, best.positions[place])
    return mean


@step
def rank_by_cut_error(state: PatchState, corner: Triple, size: Triple, overlap: Overlap) -> None:
    """Order `state.ranked` anew by what each candidate's cut would sever."""
    ranked, settings = state.ranked, state.model.settings
    weight = settings.ranking.cut_error_weight / (settings.sill * max(state.template.cell_counts[0], 1))
    for place in range(len(ranked.positions) if weight else 0):
        score = ranked.distances[place]
        position = ranked.positions[place]
        if position < 0 or (place >= settings.candidates and score >= ranked.distances[settings.candidates - 1]):
            break  # even with a perfect cut, none of the rest would be among the first ε
        error = cut_error(
            state.seam, state.canvas, state.model.image, position, corner, size, overlap, state.random_state
        )
        ranked.distances[place] = np.inf
        offer(Shortlist(ranked.distances[: place + 1], ranked.positions[: place + 1]), score + weight * error, position)


@step
def draw(state: PatchState, corner: Triple, size: Triple, mean: float) -> int:
    """Draw one of the first ε of `state.ranked`, whose `mean` distance is given. Record it, and return its position."""
    ranked, model, settings = state.ranked, state.model, state.model.settings
    bound = ranked.distances[0] + settings.ranking.tolerance * settings.candidates * mean
    count = 1
    while count < settings.candidates and ranked.positions[count] >= 0 and ranked.distances[count] <= bound:
        count += 1
    position = ranked.positions[integer_below(state.random_state, count)]
    source = cell_at(model.image, position)
    target = on_grid(state.canvas, corner)
    record_patch(model.servosystem, state.drift, source, target, size, settings.ranking.servosystem_memory)
    for axis in range(3):
        slot = axis * RECENT + state.pasted[0] % RECENT
        state.recent[slot] = source[axis]
        state.recent[slot + 3 * RECENT] = source[axis] - corner[axis]
    state.pasted[0] += 1
    return position
