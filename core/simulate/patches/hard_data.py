"""How the hard data weigh on a patch: on its choice, and on its cut."""

import math

import numpy as np

from ...grid import Triple
from ...kernels.jit import inlined, step
from ...search.image import holds_classes, offset_of
from ...search.template import Overlap, add_point, scale_points
from ...variable import UNKNOWN, misfit
from .canvas import clipped, code_at
from .cut import cut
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
    """Add to the template the pull of the target shares on the empty cells, or `anew` on all. Call it last."""
    model = state.model
    weight = model.settings.steering.guide_weight
    box = corner, size, anew
    add_guide(model.guide, state.following, weight, state.template, model.image, state.canvas, box, state.random_state)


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


@step
def cut_around_data(state: PatchState, position: int, corner: Triple, size: Triple, overlap: Overlap) -> None:
    """Cut so that each class datum falls on the side that fits it.

    A continuous datum that drew the cut would lie on a step. Its misfit is closed smoothly instead.
    """
    data, image, seam = state.model.data, state.model.image, state.seam
    count = np.int64(0)
    for datum in state.found[: data_in(data, corner, size, state.found)]:
        z, y, x = place_in(data, datum, corner)
        channel = data.channels[datum]
        old = code_at(state.canvas, channel, data.cells[datum])
        new = image.cells[position + channel * image.strides[0] + offset_of(image, z, y, x)]
        if holds_classes(image, channel) and old != UNKNOWN and old != new:
            gain = np.int64(new == data.codes[datum]) - np.int64(old == data.codes[datum])
            seam.gain_cells[count, 0], seam.gain_cells[count, 1], seam.gain_cells[count, 2] = z, y, x
            seam.gains[count] = state.model.settings.steering.datum_in_cells * image.weights[channel] * gain
            count += 1
    cut(seam, state.canvas, image, position, corner, size, overlap, count, state.random_state)
