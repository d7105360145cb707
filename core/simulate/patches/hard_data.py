"""How the hard data weigh on a patch: on its choice, through the guide, and on its cut."""

import math

import numpy as np

from ...grid import Triple
from ...kernels.jit import inlined, step
from ...kernels.random import integer_below
from ...search.image import offset_of
from ...search.template import POINTS, Overlap, add_point
from ...variable import UNKNOWN, misfit
from .canvas import clipped, index_of
from .cut import cut
from .data_index import data_in, place_in
from .guide import leaning
from .state import PatchState

_ZEAL, _FIRST_LEANING, _NODE_SHARE = range(3)  # entries of `PatchState.tally`; zeal is the weights' log factor
_MIN_ZEAL, _MAX_ZEAL = -4.0, 2.0
_FADING = 2.5  # a datum at the end of the look-ahead weighs exp(-this)
_FAINTEST = 4  # of 255: a weaker leaning is not worth a point
_DATUM_IN_CELLS = 8.0  # the cut goes round this many mismatched cells to keep a datum


@step
def add_data(patcher: PatchState, corner: Triple, size: Triple) -> None:
    """Add to the template the data in a box, and those beyond it on cells still empty, fading with distance."""
    template, data, ahead = patcher.template, patcher.data, patcher.rules.look_ahead
    start, sides = clipped(
        data.shape,
        (corner[0] - ahead[0], corner[1] - ahead[1], corner[2] - ahead[2]),
        (size[0] + 2 * ahead[0], size[1] + 2 * ahead[1], size[2] + 2 * ahead[2]),
    )
    first, whole = template.counts[POINTS], 0.0
    for datum in patcher.found[: data_in(data, start, sides, patcher.found)]:
        z, y, x = place_in(data, datum, corner)
        beyond = 0.0
        for axis, along in enumerate((z, y, x)):
            beyond += (max(-along, along - size[axis] + 1, 0) / max(ahead[axis], 1)) ** 2
        if beyond == 0 or (beyond <= 1 and patcher.canvas.codes[data.cells[datum]] == UNKNOWN):
            weight = math.exp(-_FADING * math.sqrt(beyond))
            add_point(template, patcher.image, z, y, x, data.codes[datum], weight)
            whole += weight
    # Equation 1 divides by the number of data. By its root, many count for more than one.
    scale = patcher.rules.data_weight * min(math.exp(patcher.tally[_ZEAL]), 1.0) / math.sqrt(max(whole, 1.0))
    for point in range(first, template.counts[POINTS]):
        template.point_weights[point] *= scale


@step
def add_guide(patcher: PatchState, corner: Triple, size: Triple) -> None:
    """Add to the template the guide's leanings, at a lattice of the box's empty cells. Call it after `add_data`."""
    guide, canvas, template = patcher.guide, patcher.canvas, patcher.template
    patcher.tally[_FIRST_LEANING] = template.counts[POINTS]
    if len(guide.codes) == 0:
        return
    across = 12 if size[0] == 1 else 7
    dz, dy, dx = -(-size[0] // across), -(-size[1] // across), -(-size[2] // across)
    patcher.tally[_NODE_SHARE] = dz * dy * dx / (size[0] * size[1] * size[2])
    unit = patcher.rules.guide_weight * patcher.tally[_NODE_SHARE] * math.exp(patcher.tally[_ZEAL]) / 255
    for z in range(integer_below(patcher.random_state, dz), size[0], dz):
        for y in range(integer_below(patcher.random_state, dy), size[1], dy):
            for x in range(integer_below(patcher.random_state, dx), size[2], dx):
                k, j, i = corner[0] + z, corner[1] + y, corner[2] + x
                node = k // guide.step[0], j // guide.step[1], i // guide.step[2]
                if guide.weights[node] > _FAINTEST and canvas.codes[index_of(canvas, k, j, i)] == UNKNOWN:
                    add_point(template, patcher.image, z, y, x, guide.codes[node], unit * guide.weights[node])


@inlined
def adjust_zeal(patcher: PatchState, position: int) -> None:
    """Weigh the data more after a patch that follows the guide too little, and less after one that overdoes it."""
    guide, template, image, tally = patcher.guide, patcher.template, patcher.image, patcher.tally
    unit, shortfall = patcher.rules.guide_weight * tally[_NODE_SHARE] * math.exp(tally[_ZEAL]), 0.0
    for point in range(int(tally[_FIRST_LEANING]), template.counts[POINTS] if unit else 0):
        weight, code = template.point_weights[point] / unit, template.point_codes[point]
        found = image.cells[position + template.point_offsets[point]]
        shortfall += weight * (weight - leaning(guide, image.categorical, code, found))
    change = patcher.rules.zeal_gain * shortfall * tally[_NODE_SHARE] / guide.power
    tally[_ZEAL] = min(max(tally[_ZEAL] + change, _MIN_ZEAL), _MAX_ZEAL)


@step
def cut_around_data(patcher: PatchState, position: int, corner: Triple, size: Triple, rim: Overlap) -> float:
    """Cut so that each datum falls on the side that fits it. Return how much the data on simulated cells gain."""
    data, seam, image, count = patcher.data, patcher.seam, patcher.image, np.int64(0)
    for datum in patcher.found[: data_in(data, corner, size, patcher.found)]:
        z, y, x = place_in(data, datum, corner)
        old, new = patcher.canvas.codes[data.cells[datum]], image.cells[position + offset_of(image, z, y, x)]
        if old != UNKNOWN and old != new:
            wanted = data.codes[datum]
            gain = misfit(image.categorical, old, wanted) - misfit(image.categorical, new, wanted)
            seam.gain_cells[count, 0], seam.gain_cells[count, 1], seam.gain_cells[count, 2] = z, y, x
            seam.gains[count], count = _DATUM_IN_CELLS * gain, count + 1
    # A continuous datum that drew the cut would lie on a step. Its misfit is closed smoothly instead.
    cut(seam, patcher.canvas, image, position, corner, size, rim, count * image.categorical, patcher.random_state)
    gained = 0.0
    for datum in range(count):
        cell = seam.gain_cells[datum]
        gained += seam.gains[datum] * seam.taken[(cell[0] * size[1] + cell[1]) * size[2] + cell[2]]
    return gained / _DATUM_IN_CELLS
