"""Repair: windows are simulated anew, with their surroundings held, where a datum is missed or patterns are novel.

Over data this is the template splitting of Mahmud et al. (2014, §3.2), with ever smaller windows. Reaching a datum can
leave a channel with a dead end, a pattern that the image lacks. So the same is done over such defects, and every repair
is judged by what it does to both.
"""

import math
from typing import NamedTuple

import numpy as np

from ...grid import Triple
from ...kernels.codes import misfit
from ...kernels.jit import inlined, kernel, step
from ...kernels.random import integer_below, scattering_stride, uniform
from ...kernels.references import by_reference
from ...search.image import holds_classes, offset_of, search_image
from ...search.novelty import (
    Novelty,
    SeenPatterns,
    forget,
    new_hashes,
    new_memory,
    novelty,
    novelty_up_to,
    seen_patterns,
)
from ...search.shortlist import Shortlist, clear, new_shortlist, offer
from ...search.template import Overlap, add_point, read_template
from ..problem import Problem
from ..structure.channel_classes import has_channels
from .bank import ImageBank, single_layout
from .canvas import Canvas, clipped, copy_box, index_of, new_canvas, paste, spare_held
from .cut import cut
from .data_index import data_in, place_in
from .hard_data import add_targets, datum_misfit, is_missed
from .ranking import find_candidates
from .servosystem import NO_TARGET, Servosystem
from .state import PatchModel, PatchSettings, PatchState, new_patch_state
from .tuning import PatchTuning, Repairing

_MIN_SIDE, _MIN_SMOOTH_SIDE = 3, 12  # smaller continuous windows would be spikes
_BESIDE = 0.02  # the weight in the search of the cells that touch a missed datum, whose own is 1
_ORIGIN = (np.int64(0), np.int64(0), np.int64(0))


@by_reference
class RepairPlan(NamedTuple):
    """The passes of a repair."""

    sizes: np.ndarray  # (pass, 3): the window over missed data
    defect_counts: np.ndarray  # by pass: how many of the worst defects follow
    patch: Triple
    largest: Triple  # no window is larger
    seen: SeenPatterns
    judges_novelty: bool
    costs: Repairing


@by_reference
class RepairSpace(NamedTuple):
    """One realization's scratch space."""

    old: Canvas  # a window as it was
    best: Canvas  # and after its best repair so far
    defects: Shortlist  # the worst first: minus their novelty, and the flat cell in their middle
    hashes: np.ndarray
    novel: np.ndarray  # the memory of the canvas's novel patterns


def repair_plan(problem: Problem, at_risk: int, patch: Triple, largest: Triple, tuning: PatchTuning) -> RepairPlan:
    """Return the passes for a field of `patch`es, of which so many are `at_risk` of defects."""
    categorical = problem.primary.categorical
    sizes: list[list[int]] = []
    scale = tuning.first_window
    while not sizes or max(sizes[-1]) > (_MIN_SIDE if categorical else _MIN_SMOOTH_SIDE):
        sizes.append([min(max(round(scale * side), _MIN_SIDE), side) for side in patch])
        scale *= tuning.window_shrinking
    large, small = sizes[: tuning.large_windows], sizes[tuning.large_windows :]
    rounds = [
        large[index % len(large)]
        for index in range(tuning.repair_rounds if has_channels(problem, problem.from_images(ImageBank).lengths) else 0)
    ]
    defect_counts = np.zeros(len(sizes) + len(rounds), np.int64)
    by_round = tuning.repairs_per_patch * at_risk * tuning.repair_decay ** np.arange(len(rounds))
    defect_counts[len(large) - 1 :][: len(rounds)] = np.ceil(by_round)
    return RepairPlan(
        sizes=np.array([*large, *rounds, *small], np.int64),
        defect_counts=defect_counts,
        patch=patch,
        largest=largest,
        seen=problem.from_images(_seen_patterns, bool(rounds)),
        judges_novelty=bool(rounds),
        costs=tuning.repairing,
    )


def _seen_patterns(problem: Problem, needed: bool) -> SeenPatterns:
    bank = problem.from_images(ImageBank)
    return seen_patterns(bank.known_codes() if needed else np.zeros((0, 0, 0), np.uint8), bank.lengths)


def new_repair_space(plan: RepairPlan, canvas: Canvas, channels: int) -> RepairSpace:
    """Return room to repair a `canvas` of so many simulated `channels`."""
    old, best = (new_canvas(plan.largest, len(canvas.sources) > 0, channels) for _ in range(2))
    defects = new_shortlist(max(plan.defect_counts.max(), 1))
    return RepairSpace(old, best, defects, new_hashes(), new_memory(canvas.shape if plan.judges_novelty else (0, 0, 0)))


@kernel
def repair(state: PatchState, plan: RepairPlan, space: RepairSpace, first: int, end: int) -> None:
    """Take the plan's passes from `first` to `end` over the canvas."""
    for number in range(first, end):
        _take_pass(state, plan, space, number)


def repair_nothing() -> None:
    """Call `repair` for no pass, on arguments of its usual types, and so without any other kernel."""
    cell, none = (1, 1, 1), np.zeros(0, np.int64)
    image = search_image(np.zeros((1, *cell), np.uint8), True, cell)
    model = PatchModel(image, single_layout(cell), Servosystem(NO_TARGET, NO_TARGET, 1), PatchSettings(1, 1.0))
    state = new_patch_state(model, new_canvas(cell, with_sources=True), cell, np.random.default_rng(0))
    seen = SeenPatterns(none.astype(np.uint8), none.reshape(0, 2), none.reshape(0, 2), cell)
    plan = RepairPlan(np.array([cell], np.int64), np.zeros(1, np.int64), cell, cell, seen, False, Repairing())
    repair(state, plan, new_repair_space(plan, state.canvas, 1), 0, 0)


@inlined
def _take_pass(state: PatchState, plan: RepairPlan, space: RepairSpace, number: int) -> None:
    data, random_state = state.model.data, state.random_state
    count = len(data.cells)
    sides = plan.sizes[number, 0], plan.sizes[number, 1], plan.sizes[number, 2]
    datum = integer_below(random_state, max(count, 1))
    stride = scattering_stride(random_state, max(count, 1))
    for _ in range(count):
        datum = (datum + stride) % count
        if is_missed(state, datum):
            _resimulate(state, plan, space, data.cells[datum], sides, datum)
    if plan.defect_counts[number]:
        _find_defects(state, plan, space)
        for cell in space.defects.positions[: plan.defect_counts[number]]:
            if cell >= 0 and _novelty_around(state, plan, space, cell) >= plan.costs.min_novelty:
                _resimulate(state, plan, space, cell, _defect_window(plan, random_state), np.int64(-1))


@inlined
def _place_of(canvas: Canvas, cell: int) -> Triple:
    row, x = divmod(cell, canvas.shape[2])
    return row // canvas.shape[1], row % canvas.shape[1], x


@inlined
def _tile(plan: RepairPlan) -> Triple:
    return -(-plan.patch[0] // 2), -(-plan.patch[1] // 2), -(-plan.patch[2] // 2)


@inlined
def _defect_window(plan: RepairPlan, random_state: np.ndarray) -> Triple:
    scale = plan.costs.min_window + (plan.costs.max_window - plan.costs.min_window) * uniform(random_state)
    patch, largest = plan.patch, plan.largest
    return (
        min(math.ceil(scale * patch[0]), largest[0]),
        min(math.ceil(scale * patch[1]), largest[1]),
        min(math.ceil(scale * patch[2]), largest[2]),
    )


@inlined
def _novelty(state: PatchState, plan: RepairPlan, space: RepairSpace, corner: Triple, size: Triple) -> Novelty:
    return novelty(plan.seen, state.canvas.codes, state.canvas.shape, corner, size, space.hashes, space.novel)


@inlined
def _novelty_around(state: PatchState, plan: RepairPlan, space: RepairSpace, cell: int) -> float:
    z, y, x = _place_of(state.canvas, cell)
    tile, span = _tile(plan), plan.seen.span
    corner = z, y - tile[1] // 2 - span[1] // 2, x - tile[2] // 2 - span[2] // 2
    return _novelty(state, plan, space, corner, tile).amount


@step
def _find_defects(state: PatchState, plan: RepairPlan, space: RepairSpace) -> None:
    """List the tiles that have most novel patterns: near data, or anywhere in a window with held cells."""
    canvas, random_state = state.canvas, state.random_state
    tile, patch = _tile(plan), plan.patch
    clear(space.defects)
    for y in range(-integer_below(random_state, tile[1]), canvas.shape[1], tile[1]):
        for x in range(-integer_below(random_state, tile[2]), canvas.shape[2], tile[2]):
            found = _novelty(state, plan, space, (0, y, x), tile)
            if found.amount < plan.costs.min_novelty:
                continue
            start, sides = clipped(canvas.shape, (0, y - patch[1], x - patch[2]), (1, 5 * tile[1], 5 * tile[2]))
            if len(canvas.held) or data_in(state.model.data, start, sides, state.found):
                # The order is partly random, so that a defect that cannot be mended does not block the rest.
                offer(space.defects, -found.amount * (0.5 + uniform(random_state)), index_of(canvas, *found.middle))


@inlined
def _span(random_state: np.ndarray, middle: int, side: int, length: int, share: float) -> tuple[int, int, int]:
    """Return, along one axis, the start of a window about `middle`, and its two overlaps."""
    start = middle - side // 2 + integer_below(random_state, side // 4 + 1) - side // 8
    overlap = int(share * (side + 1))
    return start, overlap * (start > 0), overlap * (start + side < length)


@step
def _read_data(state: PatchState, missed: int, corner: Triple, size: Triple, data_weight: float) -> None:
    """Add the box's data to the template: the `missed` one above all, if there is one, with the cells that touch it."""
    data, template, image = state.model.data, state.template, state.model.image
    if missed >= 0:
        z, y, x = place_in(data, missed, corner)
        add_point(template, image, data.channels[missed], (z, y, x), data.codes[missed], 1.0)
        for face in range(6):
            axis, sign = face >> 1, 2 * (face & 1) - 1
            k, j, i = z + sign * (axis == 0), y + sign * (axis == 1), x + sign * (axis == 2)
            if 0 <= k < size[0] and 0 <= j < size[1] and 0 <= i < size[2]:
                add_point(template, image, data.channels[missed], (k, j, i), data.codes[missed], _BESIDE)
    count = data_in(data, corner, size, state.found)
    for datum in state.found[:count]:
        weight = data_weight / math.sqrt(count)
        add_point(template, image, data.channels[datum], place_in(data, datum, corner), data.codes[datum], weight)


@step
def _data_cost(state: PatchState, plan: RepairPlan, corner: Triple, size: Triple) -> float:
    """Return what the missed data of a window cost."""
    cost = 0.0
    for datum in state.found[: data_in(state.model.data, corner, size, state.found)]:
        cost += plan.costs.datum_cost * datum_misfit(state, datum)
    return cost


@inlined
def _touching(plan: RepairPlan, corner: Triple, size: Triple) -> tuple[Triple, Triple]:
    """Return the box in which the patterns start that touch a window. It is empty unless they are judged."""
    span, judged = plan.seen.span, plan.judges_novelty
    start = corner[0], corner[1] - span[1] + 1, corner[2] - span[2] + 1
    return start, (size[0], judged * (size[1] + span[1] - 1), judged * (size[2] + span[2] - 1))


@step
def _sure_misfit(state: PatchState, position: int, corner: Triple, size: Triple, overlap: Overlap) -> float:
    """Return the misfit at the data that no cut can spare the patch at `position`. It saves most cuts."""
    data, image = state.model.data, state.model.image
    sure = 0.0
    for datum in state.found[: data_in(data, corner, size, state.found)]:
        z, y, x = place = place_in(data, datum, corner)
        channel = data.channels[datum]
        code = image.cells[position + channel * image.strides[0] + offset_of(image, z, y, x)]
        own = image.weights[channel] * misfit(holds_classes(image, channel), code, data.codes[datum])
        inside = True
        for axis in range(3):
            inside &= overlap[0][axis] <= place[axis] < size[axis] - overlap[1][axis]
        sure += own if inside else min(own, datum_misfit(state, datum))
    return sure


@step
def _resimulate(state: PatchState, plan: RepairPlan, space: RepairSpace, cell: int, sides: Triple, missed: int) -> None:
    """Quilt over a window about `cell` the candidate that costs least, if that is less than the window costs now."""
    canvas, image, random_state = state.canvas, state.model.image, state.random_state
    middle = _place_of(canvas, cell)
    z, under, above = _span(random_state, middle[0], sides[0], canvas.shape[0], plan.costs.overlap_share)
    y, north, south = _span(random_state, middle[1], sides[1], canvas.shape[1], plan.costs.overlap_share)
    x, west, east = _span(random_state, middle[2], sides[2], canvas.shape[2], plan.costs.overlap_share)
    corner, size = clipped(canvas.shape, (z, y, x), sides)
    overlap: Overlap = (under, north, west), (above, south, east)
    read_template(state.template, image, canvas.codes, canvas.shape, corner, size, overlap)
    _read_data(state, missed, corner, size, plan.costs.data_weight)
    add_targets(state, corner, size, np.bool_(True))
    find_candidates(state, corner, size)
    start, reach = _touching(plan, corner, size)
    lowest = _data_cost(state, plan, corner, size) + _novelty(state, plan, space, start, reach).amount
    lowest += plan.costs.slack if missed < 0 else 0.0
    changed = False
    copy_box(canvas, corner, space.old, _ORIGIN, size, image.simulated)
    for position in state.best.positions[: plan.costs.trials]:
        if position < 0 or lowest <= 0:
            break
        if plan.costs.datum_cost * _sure_misfit(state, position, corner, size, overlap) >= lowest:
            continue
        cut(state.seam, canvas, image, position, corner, size, overlap, random_state)
        spare_held(canvas, corner, size, state.seam.taken)
        paste(canvas, image, position, corner, size, state.seam.taken)
        cost = _data_cost(state, plan, corner, size)
        cost += novelty_up_to(plan.seen, canvas.codes, canvas.shape, start, reach, space.hashes, lowest - cost)
        if cost < lowest:
            lowest, changed = cost, True
            copy_box(canvas, corner, space.best, _ORIGIN, size, image.simulated)
        copy_box(space.old, _ORIGIN, canvas, corner, size, image.simulated)
    if changed:
        copy_box(space.best, _ORIGIN, canvas, corner, size, image.simulated)
        forget(space.novel, start, reach)
