"""The minimum-error cut between a new patch and what lies under it (Mahmud et al. 2014, §2.2 and §2.3).

Each face's overlap is laid out as (layer, row, depth). A cut at depth d keeps d old cells.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from ...grid import Triple
from ...kernels.jit import inlined, step
from ...kernels.padding import padded_zeros
from ...kernels.random import uniform
from ...kernels.references import by_reference
from ...kernels.simd import (
    FLOAT_LANES,
    add,
    all_floats,
    gather_as_floats,
    load,
    lower,
    lower_beside,
    multiply,
    store,
    subtract,
    total,
)
from ...search.image import SearchImage, holds_classes
from ...search.template import MAX_SQUARE, Overlap
from ...variable import UNKNOWN
from .canvas import Canvas, index_of

_BARRED = 1e30
_TURN = 0.5  # the cost of changing depth, in mean errors: it keeps a cut from fraying where all paths are alike
_START = FLOAT_LANES  # barred places before the first row


@by_reference
class Seam(NamedTuple):
    """Scratch space for cutting."""

    taken: np.ndarray  # the result, a flat box the size of the patch: 1 where the new patch is kept
    errors: np.ndarray
    costs: np.ndarray
    paths: np.ndarray  # of one layer
    bias: np.ndarray  # by depth
    continuity_cost: np.ndarray  # by depth less the next layer's
    depths: np.ndarray  # (layer, row)


def new_seam(largest: Triple) -> Seam:
    """Return room to cut patches up to `largest`."""
    cells, width = math.prod(largest), max(largest) + 2 * FLOAT_LANES
    room = cells + 2 * FLOAT_LANES * cells // min(largest[1:] if largest[0] == 1 else largest) + 2 * _START
    return Seam(
        taken=padded_zeros((cells,), np.uint8),
        errors=np.zeros(room, np.float32),
        costs=np.full(room, _BARRED, np.float32),
        paths=np.full(max(largest) * width + 2 * _START, _BARRED, np.float32),
        bias=np.zeros(width, np.float32),
        continuity_cost=np.zeros(2 * width, np.float32),
        depths=np.zeros(cells // min(largest), np.int64),
    )


@inlined
def _cheapest_step(values: np.ndarray, at: int, last: bool, turn: float) -> Any:
    """Return the cheapest way on from the vector `at`, which may be its row's `last`.

    The row was just stored, so a load across two of its vectors would stall.
    """
    ahead = load(values, at)
    after = all_floats(_BARRED) if last else load(values, at + FLOAT_LANES)
    return lower(ahead, add(lower_beside(load(values, at - FLOAT_LANES), ahead, after), all_floats(turn)))


@inlined
def _costs_at(seam: Seam, line: int, depth: int, width: int, next_depth: int) -> Any:
    """Return a vector of a row's costs. Unless `next_depth` is -1, the cut must pass within a cell of that."""
    costs = load(seam.costs, _START + line * width + depth)
    return costs if next_depth < 0 else add(costs, load(seam.continuity_cost, width + depth - next_depth))


@inlined
def _cut_layer(seam: Seam, layer: int, rows: int, depths: int, turn: float, follows: bool) -> None:
    """Find the cheapest path down one layer (§2.2), within a cell of the next layer's if it `follows` that."""
    paths, width, barred = seam.paths, _width(depths), all_floats(_BARRED)
    first = all_floats(0)  # each row waits for the one before, so its first vector is handed on in a register
    for row in range(rows):
        line, at = layer * rows + row, _START + row * width
        next_depth = seam.depths[line + rows] if follows else -1
        second = load(paths, at - width + FLOAT_LANES) if row and depths >= FLOAT_LANES else barred
        onward = lower(first, add(lower_beside(barred, first, second), all_floats(turn)))
        first = add(_costs_at(seam, line, 0, width, next_depth), onward)
        store(paths, at + width - FLOAT_LANES, barred)
        store(paths, at, first)
        for depth in range(FLOAT_LANES, depths + 1, FLOAT_LANES):
            costs = _costs_at(seam, line, depth, width, next_depth)
            if row:
                costs = add(costs, _cheapest_step(paths, at - width + depth, depth + FLOAT_LANES > depths, turn))
            store(paths, at + depth, costs)
    best, at = 0, _START + (rows - 1) * width
    for depth in range(1, depths + 1):
        best = depth if paths[at + depth] < paths[at + best] else best
    for row in range(rows - 1, -1, -1):
        seam.depths[np.uint64(layer * rows + row)] = best
        at = _START + max(row - 1, 0) * width + best
        left, ahead, right = paths[np.uint64(at - 1)], paths[np.uint64(at)], paths[np.uint64(at + 1)]
        if min(left, right) + np.float32(turn) < ahead:
            best += 1 if right < left else -1


@step
def cut_surface(seam: Seam, layers: int, rows: int, depths: int, turn: float) -> None:
    """Set `seam.depths` to a cheap continuous surface through `seam.costs`, which are barred beyond `depths`."""
    costs, width = seam.costs, _width(depths)
    for layer in range(1, layers):
        for row in range(rows):
            start = _START + (layer * rows + row) * width
            for at in range(start, start + depths + 1, FLOAT_LANES):
                under, last = at - rows * width, at + FLOAT_LANES > start + depths
                before, after = under - width * (row > 0), under + width * (row < rows - 1)
                aside = lower(_cheapest_step(costs, before, last, turn), _cheapest_step(costs, after, last, turn))
                store(costs, at, add(load(costs, at), lower(aside, _cheapest_step(costs, under, last, turn))))
    for place in range(2 * width * (layers > 1)):
        seam.continuity_cost[place] = _BARRED if abs(place - width) > 1 else turn * abs(place - width)
    for layer in range(layers - 1, -1, -1):
        _cut_layer(seam, layer, rows, depths, turn, layer < layers - 1)


class _Face(NamedTuple):
    """A face's first cell in a flat array, and the steps from it."""

    first: int
    by_layer: int
    by_row: int
    inward: int


@inlined
def _face(strides: Triple, size: Triple, face: int) -> _Face:
    axis, far = face >> 1, face & 1
    first = far * (size[axis] - 1) * strides[axis]
    return _Face(first, strides[1 if axis == 0 else 0], strides[1 if axis == 2 else 2], (1 - 2 * far) * strides[axis])


@inlined
def _read_errors(
    seam: Seam,
    canvas: Canvas,
    image: SearchImage,
    position: int,
    corner: Triple,
    size: Triple,
    face: int,
    depths: int,
) -> float:
    """Set `seam.errors` to the misfits in a face's overlap of `depths` cells, and return their mean.

    A row has `_width` places: its first cell's misfit twice, and its last cell's up to the end.
    """
    layers, rows, width = size[1 if face < 2 else 0], size[1 if face > 3 else 2], _width(depths)
    old = _face((canvas.shape[1] * canvas.shape[2], canvas.shape[2], 1), size, face)
    new = _face((image.strides[1], image.strides[2], 1), size, face)
    sums = all_floats(0)
    for channel in range(image.simulated):
        old_first = index_of(canvas, channel * canvas.shape[0] + corner[0], corner[1], corner[2]) + old.first
        new_first = position + channel * image.strides[0] + new.first
        ceiling = all_floats(1 if holds_classes(image, channel) else MAX_SQUARE)
        weight = all_floats(image.weights[channel])
        for depth in range(0, width, FLOAT_LANES):
            for layer in range(layers):
                for row in range(rows):
                    under = old_first + layer * old.by_layer + row * old.by_row
                    over = new_first + layer * new.by_layer + row * new.by_row
                    codes = gather_as_floats(canvas.codes, under, old.inward, depth - 1, depths)
                    gaps = subtract(codes, gather_as_floats(image.cells, over, new.inward, depth - 1, depths))
                    known = lower(subtract(all_floats(UNKNOWN), codes), all_floats(1))
                    errors = multiply(lower(multiply(gaps, gaps), ceiling), multiply(known, weight))
                    sums = add(sums, errors)
                    at = _START + (layer * rows + row) * width + depth
                    store(seam.errors, at, add(errors, load(seam.errors, at)) if channel else errors)
    return total(sums) / (layers * rows * width)


@inlined
def _width(depths: int) -> int:
    return (depths + 1 + FLOAT_LANES) // FLOAT_LANES * FLOAT_LANES


@step
def _cut_face(
    seam: Seam,
    canvas: Canvas,
    image: SearchImage,
    position: int,
    corner: Triple,
    size: Triple,
    face: int,
    depths: int,
    random_state: np.ndarray,
) -> bool:
    """Set `seam.depths` for one face, unless its overlap matches exactly. Tell whether they are set."""
    layers, rows, width = size[1 if face < 2 else 0], size[1 if face > 3 else 2], _width(depths)
    errors = seam.errors
    mean_error = _read_errors(seam, canvas, image, position, corner, size, face, depths)
    if mean_error == 0 and len(canvas.sources) == 0:  # with sources, the values differ where their codes do not
        return False
    turn = _TURN * mean_error + 1e-3
    for depth in range(width):  # noise settles equal paths (§2.4)
        seam.bias[depth] = _BARRED if depth > depths else 0.01 * turn * uniform(random_state)
    for start in range(_START, _START + layers * rows * width, width):
        for depth in range(0, width, FLOAT_LANES):
            pairs = add(load(errors, start + depth), load(errors, start + depth + 1))
            store(seam.costs, start + depth, add(pairs, load(seam.bias, depth)))
    cut_surface(seam, layers, rows, depths, turn)
    return True


@step
def cut_error(
    seam: Seam,
    canvas: Canvas,
    image: SearchImage,
    position: int,
    corner: Triple,
    size: Triple,
    overlap: Overlap,
    random_state: np.ndarray,
) -> float:
    """Return the sum of the squared running mean of the errors along the cut of the patch at `position`.

    Errors in a row, where a body is severed, weigh far more in it than scattered ones.
    """
    error = 0.0
    for face in range(6):
        depths = min(overlap[face & 1][face >> 1], size[face >> 1])
        if depths > 0 and _cut_face(seam, canvas, image, position, corner, size, face, depths, random_state):
            rows = size[1 if face > 3 else 2]
            for layer in range(size[1 if face < 2 else 0]):
                recent = 0.0
                for line in range(layer * rows, (layer + 1) * rows):
                    at = _START + line * _width(depths) + seam.depths[np.uint64(line)]
                    recent = 0.75 * recent + 0.125 * (seam.errors[np.uint64(at)] + seam.errors[np.uint64(at + 1)])
                    error += recent * recent
    return error


@step
def cut(
    seam: Seam,
    canvas: Canvas,
    image: SearchImage,
    position: int,
    corner: Triple,
    size: Triple,
    overlap: Overlap,
    random_state: np.ndarray,
) -> None:
    """Set `seam.taken` for the patch at `position`, whose `overlap` lies on simulated cells."""
    for cell in range(np.uint64(size[0] * size[1] * size[2])):
        seam.taken[cell] = 1
    for face in range(6):
        depths = min(overlap[face & 1][face >> 1], size[face >> 1])
        if depths > 0 and _cut_face(seam, canvas, image, position, corner, size, face, depths, random_state):
            first, by_layer, by_row, inward = _face((size[1] * size[2], size[2], 1), size, face)
            rows = size[1 if face > 3 else 2]
            for layer in range(size[1 if face < 2 else 0]):
                for row in range(rows):
                    for depth in range(seam.depths[layer * rows + row]):
                        seam.taken[np.uint64(first + layer * by_layer + row * by_row + depth * inward)] = 0
