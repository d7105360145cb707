"""How the hard data and the target shares weigh on the choice of a patch."""

import math

from ...grid import Triple
from ...kernels.codes import misfit
from ...kernels.jit import inlined, step
from ...search.image import holds_classes
from ...search.template import add_point, scale_points
from ...variable import UNKNOWN
from .canvas import clipped, code_at
from .data_index import data_in, place_in
from .guide import add_guide
from .state import PatchState

_VALUE_TOLERANCE = 0.05  # of the sill: a continuous datum that is met so well is not missed


@step
def add_data(state: PatchState, corner: Triple, size: Triple) -> None:
    """Add to the template the data in a box, and those beyond it on cells still empty, fading with distance."""
    data, settings, template = state.model.data, state.model.settings, state.template
    if settings.data_odds == 0:
        return
    ahead = settings.look_ahead
    start, sides = clipped(
        state.canvas.shape,
        (corner[0] - ahead[0], corner[1] - ahead[1], corner[2] - ahead[2]),
        (size[0] + 2 * ahead[0], size[1] + 2 * ahead[1], size[2] + 2 * ahead[2]),
    )
    first = template.point_count[0]
    count = 0.0
    for datum in state.found[: data_in(data, start, sides, state.found)]:
        place = place_in(data, datum, corner)
        beyond = 0.0
        for axis in range(3):
            share = max(-place[axis], place[axis] - size[axis] + 1, 0) / max(ahead[axis], 1)
            beyond += share * share
        if beyond == 0 or (beyond <= 1 and state.canvas.codes[data.cells[datum]] == UNKNOWN):
            weight = math.exp(-settings.steering.fading * math.sqrt(beyond))
            odds = settings.look_ahead_odds if beyond else settings.data_odds
            add_point(template, state.model.image, data.channels[datum], place, data.codes[datum], odds * weight)
            count += weight
    scale_points(template, first, max(count, 1.0) ** -settings.data_exponent)


@inlined
def add_targets(state: PatchState, corner: Triple, size: Triple, anew: bool) -> None:
    """Add to the template the pull of the target shares on the empty cells, or `anew` on all."""
    add_guide(
        state.model.guide, state.template, state.model.image, state.canvas, (corner, size, anew), state.random_state
    )


@inlined
def datum_misfit(state: PatchState, datum: int) -> float:
    """Return the weighted misfit of the canvas at a datum, or 0 where it is still empty."""
    data, image = state.model.data, state.model.image
    channel = data.channels[datum]
    code = code_at(state.canvas, channel, data.cells[datum])
    return (code != UNKNOWN) * image.weights[channel] * misfit(holds_classes(image, channel), code, data.codes[datum])


@inlined
def is_missed(state: PatchState, datum: int) -> bool:
    """Tell whether the canvas disagrees with a datum."""
    categorical = holds_classes(state.model.image, state.model.data.channels[datum])
    return datum_misfit(state, datum) > (0 if categorical else _VALUE_TOLERANCE * state.model.settings.sill)
