"""The steps that the patch methods share: weigh the data, draw a candidate, cut it and paste it."""

import math
from typing import Any, NamedTuple

import numpy as np

from ..checks import whole_number
from ..grid import Triple
from ..jit import inlined, step
from ..search.chance import below, random_state
from ..search.image import SearchImage, cell_at, offset_of
from ..search.screen import Screen, new_screen
from ..search.shortlist import Shortlist, clear, new_shortlist, offer
from ..search.template import MOST_POINTS, POINTS, Rim, Template, add_point, misfit, new_template
from ..search.vectors import FLOAT_LANES, add, all_floats, load, lower, multiply, subtract, total
from ..variable import UNKNOWN
from .canvas import Canvas, clipped, index_of
from .cut import Seam, cut, new_seam, scar_of
from .data_index import DataIndex, data_in, place_in
from .guide import NO_GUIDE, Guide, leaning
from .servo import Account, Servo, book, new_account, penalty

_CANDIDATES = 3
_SPARE, _CUT_AHEAD = 9, 3  # beyond ε: candidates that the penalties choose among, and that are cut on trial
_PROBES, _MOST_TILES = 64, 128
_RECENT = 64  # patches whose sources are remembered
_ZEAL, _FIRST_LEANING, _NODE_SHARE = range(3)  # entries of `Patcher.tally`; zeal is the weights' log factor
_LEAST_ZEAL, _MOST_ZEAL = -4.0, 2.0
_SAME_SHIFT = 4  # cells
_DATUM_IN_CELLS = 8.0  # the cut goes round this many mismatched cells to keep a datum


class Rules(NamedTuple):
    """How a patch is chosen. Penalties and tolerances are shares of the candidates' mean distance."""

    candidates: int  # ε, among which the draw is even
    sill: float  # the mean misfit of unrelated cells
    look_ahead: Triple = (0, 0, 0)  # data this far beyond a patch weigh on it
    data_weight: float = 0.0  # w / (1 − w) of equation 1
    guide_weight: float = 0.0
    zeal_gain: float = 0.0  # 0 holds both weights as they are
    tolerance: float = 0.07  # a candidate that is ε times this worse than the best is not drawn
    servo_gain: float = 0.02
    repeat_penalty: float = 0.15  # for taking a recent patch's source again
    copy_penalty: float = 0.25  # for each recent patch whose copy it would go on with
    scar_weight: float = 15.0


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
    recent: np.ndarray  # flat (6, patch), in a ring: each source's first cell, then its shift from where it was pasted
    pasted: np.ndarray  # how many patches so far
    tally: np.ndarray
    found: np.ndarray
    state: np.ndarray


def candidate_count(candidates: int | None) -> int:
    """Return ε as the user gave it, or its default."""
    return _CANDIDATES if candidates is None else whole_number(candidates, "number of candidates", 1, 1000)


def new_patcher(
    image: SearchImage, servo: Servo, rules: Rules, canvas: Canvas, largest: Triple, generator: np.random.Generator,
    data: DataIndex, guide: Guide = NO_GUIDE,
) -> Patcher:  # fmt: skip
    """Return the state of a realization on `canvas`, for patches up to `largest`."""
    kept = rules.candidates + _SPARE
    return Patcher(
        *(image, servo, data, guide, rules, canvas),
        template=new_template(largest, image.channels),
        screen=new_screen(_PROBES, _MOST_TILES, kept),
        best=new_shortlist(kept),
        ranked=new_shortlist(rules.candidates + _CUT_AHEAD),
        seam=new_seam(largest),
        account=new_account(),
        recent=np.full(6 * _RECENT, -1e9, np.float32),
        pasted=np.zeros(1, np.int64),
        tally=np.zeros(3),
        found=np.empty(MOST_POINTS, np.int64),
        state=random_state(generator),
    )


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
        z, y, x = place_in(data, datum, corner)
        beyond = 0.0
        for axis, along in enumerate((z, y, x)):
            beyond += (max(-along, along - size[axis] + 1, 0) / max(ahead[axis], 1)) ** 2
        if beyond == 0 or (beyond <= 1 and patcher.canvas.codes[data.cells[datum]] == UNKNOWN):
            weight = math.exp(-2.5 * math.sqrt(beyond))
            add_point(template, patcher.image, z, y, x, data.codes[datum], weight)
            whole += weight
    for point in range(first, template.counts[POINTS]):
        template.point_weights[point] *= (
            patcher.rules.data_weight * min(math.exp(patcher.tally[_ZEAL]), 1.0) / math.sqrt(max(whole, 1.0))
        )


@step
def add_guide(patcher: Patcher, corner: Triple, size: Triple) -> None:
    """Add to the template the guide's leanings, at a lattice of the box's empty cells. Call it after `add_data`."""
    guide, canvas, template = patcher.guide, patcher.canvas, patcher.template
    patcher.tally[_FIRST_LEANING] = template.counts[POINTS]
    if len(guide.codes) == 0:
        return
    across = 12 if size[0] == 1 else 7
    dz, dy, dx = -(-size[0] // across), -(-size[1] // across), -(-size[2] // across)
    patcher.tally[_NODE_SHARE] = dz * dy * dx / (size[0] * size[1] * size[2])
    unit = patcher.rules.guide_weight * patcher.tally[_NODE_SHARE] * math.exp(patcher.tally[_ZEAL]) / 255
    for z in range(below(patcher.state, dz), size[0], dz):
        for y in range(below(patcher.state, dy), size[1], dy):
            for x in range(below(patcher.state, dx), size[2], dx):
                k, j, i = corner[0] + z, corner[1] + y, corner[2] + x
                node = k // guide.step[0], j // guide.step[1], i // guide.step[2]
                if guide.weights[node] > 4 and canvas.codes[index_of(canvas, k, j, i)] == UNKNOWN:
                    add_point(template, patcher.image, z, y, x, guide.codes[node], unit * guide.weights[node])


@inlined
def _adjust_zeal(patcher: Patcher, position: int) -> None:
    """Weigh the data more after a patch that follows the guide too little, and less after one that overdoes it."""
    guide, template, image, tally = patcher.guide, patcher.template, patcher.image, patcher.tally
    unit, shortfall = patcher.rules.guide_weight * tally[_NODE_SHARE] * math.exp(tally[_ZEAL]), 0.0
    for point in range(int(tally[_FIRST_LEANING]), template.counts[POINTS] if unit else 0):
        weight, code = template.point_weights[point] / unit, template.point_codes[point]
        found = image.cells[position + template.point_offsets[point]]
        shortfall += weight * (weight - leaning(guide, image.categorical, code, found))
    change = patcher.rules.zeal_gain * shortfall * tally[_NODE_SHARE] / guide.power
    tally[_ZEAL] = min(max(tally[_ZEAL] + change, _LEAST_ZEAL), _MOST_ZEAL)


@inlined
def _tent(values: Any, middle: int, reach: int) -> Any:
    """Return 1 where `values` equal `middle`, falling evenly to 0 at `reach` from it."""
    away, one = multiply(subtract(values, all_floats(middle)), all_floats(1 / reach)), all_floats(1)
    height = lower(subtract(one, away), add(one, away))
    return subtract(height, lower(height, all_floats(0)))


@inlined
def _repetition(patcher: Patcher, position: int, corner: Triple, size: Triple) -> float:
    """Return the penalty for covering recent patches' sources again, and for going on with their copy."""
    recent, rules, (z, y, x) = patcher.recent, patcher.rules, cell_at(patcher.image, position)
    source, target = (z, y, x), (z - corner[0], y - corner[1], x - corner[2])
    covered = continued = all_floats(0)
    for first in range(0, min(patcher.pasted[0], _RECENT), FLOAT_LANES):
        shared = same = all_floats(1)
        for axis in range(3):
            shared = multiply(shared, _tent(load(recent, axis * _RECENT + first), source[axis], size[axis]))
            same = multiply(same, _tent(load(recent, (3 + axis) * _RECENT + first), target[axis], _SAME_SHIFT))
        covered, continued = add(covered, shared), add(continued, same)
    return rules.repeat_penalty * total(covered) + rules.copy_penalty * total(continued)


@step
def rank(patcher: Patcher, corner: Triple, size: Triple) -> float:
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
        penalties += _repetition(patcher, position, corner, size)
        offer(patcher.ranked, best.distances[place] + mean * penalties, position)
    return mean


@step
def rank_by_scars(patcher: Patcher, corner: Triple, size: Triple, rim: Rim) -> None:
    """Order `patcher.ranked` anew by what each candidate's cut would sever."""
    ranked, rules = patcher.ranked, patcher.rules
    for place in range(len(ranked.positions)):
        score, position = ranked.distances[place], ranked.positions[place]
        if position >= 0:
            scar = scar_of(patcher.seam, patcher.canvas, patcher.image, position, corner, size, rim, patcher.state)
            score += rules.scar_weight * patcher.template.cell_weight[0] * scar / rules.sill
            ranked.distances[place] = np.inf
            offer(Shortlist(ranked.distances[: place + 1], ranked.positions[: place + 1]), score, position)


@step
def draw(patcher: Patcher, corner: Triple, size: Triple, mean: float) -> int:
    """Draw one of the first ε of `patcher.ranked`, enter it in the accounts, and return its position."""
    ranked, rules, count = patcher.ranked, patcher.rules, 1
    while (
        count < rules.candidates
        and ranked.distances[count] <= ranked.distances[0] + rules.tolerance * rules.candidates * mean
    ):
        count += 1
    position = ranked.positions[below(patcher.state, count)]
    book(patcher.servo, patcher.account, patcher.image, position, size, rules.servo_gain)
    _adjust_zeal(patcher, position)
    for axis, source in enumerate(cell_at(patcher.image, position)):
        slot = axis * _RECENT + patcher.pasted[0] % _RECENT
        patcher.recent[slot], patcher.recent[slot + 3 * _RECENT] = source, source - corner[axis]
    patcher.pasted[0] += 1
    return position


@step
def cut_around_data(patcher: Patcher, position: int, corner: Triple, size: Triple, rim: Rim) -> float:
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
    cut(seam, patcher.canvas, image, position, corner, size, rim, count * image.categorical, patcher.state)
    gained = 0.0
    for datum in range(count):
        cell = seam.gain_cells[datum]
        gained += seam.gains[datum] * seam.taken[(cell[0] * size[1] + cell[1]) * size[2] + cell[2]]
    return gained / _DATUM_IN_CELLS
