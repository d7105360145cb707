"""The steps that the patch methods share: weigh the data, draw a candidate, cut it and paste it."""

import math
from typing import NamedTuple

import numpy as np

from ..grid import Triple
from ..jit import inlined, step
from ..search.chance import below
from ..search.image import SearchImage, cell_at, offset_of
from ..search.screen import Screen
from ..search.shortlist import Shortlist, clear, offer
from ..search.template import POINTS, Rim, Template, add_point, misfit
from ..variable import UNKNOWN
from .canvas import Canvas, clipped, index_of
from .cut import Seam, cut
from .data_index import DataIndex, data_in
from .guide import Guide
from .servo import Account, Servo, book, penalty

RECENT = 64  # patches whose sources are remembered
_DATUM_IN_CELLS = 8.0  # the cut goes round this many mismatched cells to keep a datum


class Rules(NamedTuple):
    """How a patch is chosen. Penalties and tolerances are shares of the candidates' mean distance."""

    candidates: int  # ε, among which the draw is even
    tolerance: float  # a candidate this much worse than the best is not drawn
    servo_gain: float
    repeat_penalty: float  # for taking a recent patch's source again
    scar_weight: float
    data_weight: float  # w / (1 − w) of equation 1
    guide_weight: float
    look_ahead: Triple  # data this far beyond a patch weigh on it
    sill: float  # the mean misfit of unrelated cells


class Patcher(NamedTuple):
    """One realization under way."""

    image: SearchImage
    servo: Servo
    data: DataIndex
    guide: Guide
    rules: Rules
    canvas: Canvas
    template: Template
    screen: Screen
    best: Shortlist
    ranked: Shortlist
    seam: Seam
    account: Account
    recent: np.ndarray  # (axis, patch): centres in the image, in a ring
    pasted: np.ndarray  # how many patches so far
    found: np.ndarray
    state: np.ndarray


@step
def add_data(patcher: Patcher, corner: Triple, size: Triple) -> None:
    """Add to the template the data in a box, and those beyond it on cells still empty, fading with distance."""
    template, data, ahead = patcher.template, patcher.data, patcher.rules.look_ahead
    start, sides = clipped(
        data.shape,
        (corner[0] - ahead[0], corner[1] - ahead[1], corner[2] - ahead[2]),
        (size[0] + 2 * ahead[0], size[1] + 2 * ahead[1], size[2] + 2 * ahead[2]),
    )
    first, whole = template.counts[POINTS], 0.0
    for datum in patcher.found[: data_in(data, start, sides, patcher.found)]:
        z, y, x = (
            data.places[datum, 0] - corner[0],
            data.places[datum, 1] - corner[1],
            data.places[datum, 2] - corner[2],
        )
        beyond = 0.0
        for axis, along in enumerate((z, y, x)):
            beyond += (max(-along, along - size[axis] + 1, 0) / max(ahead[axis], 1)) ** 2
        if beyond == 0 or (beyond <= 1 and patcher.canvas.codes[data.cells[datum]] == UNKNOWN):
            weight = math.exp(-2.5 * math.sqrt(beyond))
            add_point(template, patcher.image, z, y, x, data.codes[datum], weight)
            whole += weight
    for point in range(first, template.counts[POINTS]):
        template.point_weights[point] *= patcher.rules.data_weight / math.sqrt(max(whole, 1.0))


@step
def add_guide(patcher: Patcher, corner: Triple, size: Triple) -> None:
    """Add to the template the guide's leanings, at a lattice of the box's empty cells."""
    guide, canvas = patcher.guide, patcher.canvas
    if len(guide.codes) == 0:
        return
    across = 9 if size[0] == 1 else 6
    dz, dy, dx = -(-size[0] // across), -(-size[1] // across), -(-size[2] // across)
    unit = patcher.rules.guide_weight * dz * dy * dx / (255 * size[0] * size[1] * size[2])
    for z in range(below(patcher.state, dz), size[0], dz):
        for y in range(below(patcher.state, dy), size[1], dy):
            for x in range(below(patcher.state, dx), size[2], dx):
                k, j, i = corner[0] + z, corner[1] + y, corner[2] + x
                node = k // guide.step[0], j // guide.step[1], i // guide.step[2]
                if guide.weights[node] > 8 and canvas.codes[index_of(canvas, k, j, i)] == UNKNOWN:
                    add_point(patcher.template, patcher.image, z, y, x, guide.codes[node], unit * guide.weights[node])


@inlined
def _centre(image: SearchImage, position: int, size: Triple) -> tuple[float, float, float]:
    z, y, x = cell_at(image, position)
    return z + size[0] / 2, y + size[1] / 2, x + size[2] / 2


@inlined
def _repetition(patcher: Patcher, position: int, size: Triple) -> float:
    """Return how many recent patches' sources a candidate covers."""
    (z, y, x), recent, covered = _centre(patcher.image, position, size), patcher.recent, 0.0
    deep, high, wide = 1 / size[0], 1 / size[1], 1 / size[2]
    for patch in range(RECENT):
        plan = max(1 - abs(recent[1, patch] - y) * high, 0.0) * max(1 - abs(recent[2, patch] - x) * wide, 0.0)
        covered += plan * max(1 - abs(recent[0, patch] - z) * deep, 0.0)
    return covered


@step
def rank(patcher: Patcher, size: Triple) -> float:
    """Order the search's best by distance and penalties into `patcher.ranked`. Return their mean distance."""
    best, rules = patcher.best, patcher.rules
    count, mean = 0, 0.0
    while count < len(best.positions) and best.positions[count] >= 0:
        mean, count = mean + best.distances[count], count + 1
    mean = max(mean / max(count, 1), 1e-3 * rules.sill)
    clear(patcher.ranked)
    for place in range(count):
        position = best.positions[place]
        penalties = penalty(patcher.servo, patcher.account, patcher.image, position, size)
        penalties += rules.repeat_penalty * _repetition(patcher, position, size)
        offer(patcher.ranked, best.distances[place] + mean * penalties, position)
    return mean


@step
def rank_by_scars(patcher: Patcher, corner: Triple, size: Triple, rim: Rim) -> None:
    """Order `patcher.ranked` anew by what each candidate's cut would sever."""
    ranked, rules = patcher.ranked, patcher.rules
    for place in range(len(ranked.positions)):
        score, position = ranked.distances[place], ranked.positions[place]
        if position >= 0:
            scar = cut(patcher.seam, patcher.canvas, patcher.image, position, corner, size, rim, patcher.state)
            score += rules.scar_weight * patcher.template.cell_weight[0] * scar / rules.sill
            ranked.distances[place] = np.inf
            offer(Shortlist(ranked.distances[: place + 1], ranked.positions[: place + 1]), score, position)


@step
def draw(patcher: Patcher, size: Triple, mean: float) -> int:
    """Draw one of the first ε of `patcher.ranked`, enter it in the accounts, and return its position."""
    ranked, rules, count = patcher.ranked, patcher.rules, 1
    while count < rules.candidates and ranked.distances[count] <= ranked.distances[0] + rules.tolerance * mean:
        count += 1
    position = ranked.positions[below(patcher.state, count)]
    book(patcher.servo, patcher.account, patcher.image, position, size, rules.servo_gain)
    recent, slot = patcher.recent, patcher.pasted[0] % RECENT
    recent[0, slot], recent[1, slot], recent[2, slot] = _centre(patcher.image, position, size)
    patcher.pasted[0] += 1
    return position


@step
def cut_around_data(patcher: Patcher, position: int, corner: Triple, size: Triple, rim: Rim) -> float:
    """Cut so that each datum falls on the side that fits it. Return how much the data on simulated cells gain."""
    data, seam, image = patcher.data, patcher.seam, patcher.image
    inside, gained = patcher.found[: data_in(data, corner, size, patcher.found)], 0.0
    for cutting in (True, False):
        for datum in inside:
            z, y, x = (
                data.places[datum, 0] - corner[0],
                data.places[datum, 1] - corner[1],
                data.places[datum, 2] - corner[2],
            )
            cell, old = (z * size[1] + y) * size[2] + x, patcher.canvas.codes[data.cells[datum]]
            if not cutting:
                gained += seam.gains[cell] * seam.taken[cell]
                seam.gains[cell] = 0
            elif old != UNKNOWN:
                new, wanted = image.cells[position + offset_of(image, z, y, x)], data.codes[datum]
                gain = misfit(image.categorical, old, wanted) - misfit(image.categorical, new, wanted)
                seam.gains[cell] = _DATUM_IN_CELLS * gain
        if cutting:
            cut(seam, patcher.canvas, image, position, corner, size, rim, patcher.state)
    return gained / _DATUM_IN_CELLS
