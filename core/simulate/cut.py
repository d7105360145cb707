"""The minimum-error cut between a new patch and what lies under it (Mahmud et al. 2014, §2.2 and §2.3)."""

import math
from typing import NamedTuple

import numpy as np

from ..grid import Triple
from ..jit import inlined, step
from ..search.chance import random_bits
from ..search.image import SearchImage, offset_of
from ..search.template import Rim, misfit
from ..variable import UNKNOWN
from .canvas import Canvas, index_of

_BARRED = np.float32(1e30)


class Seam(NamedTuple):
    """Scratch space for cutting; `errors`, `gains` and `taken` are flat boxes the size of the patch."""

    errors: np.ndarray  # between old and new; negative where the old cell is unknown
    gains: np.ndarray  # how much better the new patch fits a datum than the old; the caller fills it
    taken: np.ndarray  # the result: 1 where the new patch is kept
    costs: np.ndarray  # (layer, row, depth)
    paths: np.ndarray  # (row, depth)
    depths: np.ndarray  # (layer, row)


def new_seam(largest: Triple) -> Seam:
    """Return room to cut patches up to `largest`."""
    cells, (shortest, middle, longest) = math.prod(largest), sorted(largest)
    return Seam(
        np.zeros(cells, np.float32),
        np.zeros(cells, np.float32),
        np.zeros(cells, np.uint8),
        np.zeros(cells + 3 * middle * longest, np.float32),
        np.zeros(longest * (longest + 3), np.float32),
        np.zeros(middle * longest, np.int64),
    )


@inlined
def _lowest_of_three(values: np.ndarray, middle: int) -> float:
    return min(values[np.uint64(middle - 1)], values[np.uint64(middle)], values[np.uint64(middle + 1)])


@step
def _cut_layer(seam: Seam, layer: int, rows: int, width: int, follows: bool) -> None:
    """Find the cheapest path down one layer (§2.2), within a cell of the next layer's if it `follows` that."""
    paths = seam.paths
    for row in range(rows):
        start, at = (layer * rows + row) * width, row * width
        for place in range(width):
            paths[np.uint64(at + place)] = seam.costs[np.uint64(start + place)]
        if follows:
            for place in range(width):
                if abs(place - 1 - seam.depths[(layer + 1) * rows + row]) > 1:
                    paths[at + place] = _BARRED
        if row:
            for place in range(1, width - 1):
                paths[np.uint64(at + place)] += _lowest_of_three(paths, at - width + place)
    first, last = 1, width - 2
    for row in range(rows - 1, -1, -1):
        best = first
        for place in range(first + 1, last + 1):
            if paths[np.uint64(row * width + place)] < paths[np.uint64(row * width + best)]:
                best = place
        seam.depths[layer * rows + row] = best - 1
        first, last = max(best - 1, 1), min(best + 1, width - 2)


@step
def cut_surface(seam: Seam, layers: int, rows: int, width: int) -> None:
    """Set `seam.depths` to a cheap continuous surface through `seam.costs`, whose rows end in barred places."""
    costs = seam.costs
    for layer in range(1, layers):
        for row in range(rows):
            at = (layer * rows + row) * width
            under = at - rows * width
            before, after = under - width * (row > 0), under + width * (row < rows - 1)
            for place in range(1, width - 1):
                costs[np.uint64(at + place)] += min(
                    _lowest_of_three(costs, before + place),
                    _lowest_of_three(costs, under + place),
                    _lowest_of_three(costs, after + place),
                )
    for layer in range(layers - 1, -1, -1):
        _cut_layer(seam, layer, rows, width, layer < layers - 1)


@step
def _cut_face(seam: Seam, size: Triple, axis: int, far: bool, overlap: int, state: np.ndarray) -> float:
    """Clear `seam.taken` on the old side of the cut through one face's overlap, and return its scar."""
    strides = (size[1] * size[2], size[2], 1)
    layer_axis, row_axis = (1 if axis == 0 else 0), (1 if axis == 2 else 2)
    layers, rows, width = size[layer_axis], size[row_axis], overlap + 3
    inward = -strides[axis] if far else strides[axis]
    face = (size[axis] - 1) * strides[axis] if far else 0
    for layer in range(layers):
        for row in range(rows):
            first, at = face + layer * strides[layer_axis] + row * strides[row_axis], (layer * rows + row) * width
            seam.costs[at] = seam.costs[at + width - 1] = _BARRED
            noise, forgone = random_bits(state), np.float32(0)  # noise settles equal paths (§2.4)
            outer = max(seam.errors[first], np.float32(0))
            for depth in range(overlap + 1):
                cell = np.uint64(first + min(depth, size[axis] - 1) * inward)
                inner = seam.errors[cell] if seam.errors[cell] >= 0 else outer
                jitter = np.float32(((noise >> (depth & 15)) & 255) * 1e-4)
                seam.costs[np.uint64(at + 1 + depth)] = outer + inner + forgone + jitter
                outer, forgone = inner, forgone + seam.gains[cell]
    cut_surface(seam, layers, rows, width)
    scar = 0.0
    for layer in range(layers):
        recent = 0.0
        for row in range(rows):
            first, reached = (
                face + layer * strides[layer_axis] + row * strides[row_axis],
                seam.depths[layer * rows + row],
            )
            for depth in range(reached):
                cell = np.uint64(first + depth * inward)
                seam.taken[cell] = seam.errors[cell] < 0
            error = max(seam.errors[first + min(reached, overlap - 1) * inward], 0.0)
            recent = 0.75 * recent + 0.25 * error
            scar += recent * recent
    return scar


@step
def cut(
    seam: Seam,
    canvas: Canvas,
    image: SearchImage,
    position: int,
    corner: Triple,
    size: Triple,
    rim: Rim,
    state: np.ndarray,
) -> float:
    """Set `seam.taken` for the patch at `position`, which overlaps what is there on its `rim`.

    Return the *scar*: the sum of the squared running mean of the errors along the cut. Errors in a row,
    where a body is severed, weigh far more in it than scattered ones.
    """
    for z in range(size[0]):
        for y in range(size[1]):
            old = canvas.codes[index_of(canvas, corner[0] + z, corner[1] + y, corner[2]) :]
            new = image.cells[position + offset_of(image, z, y, 0) :]
            errors = seam.errors[(z * size[1] + y) * size[2] :]
            for x in range(np.uint64(size[2])):
                errors[x] = -1 if old[x] == UNKNOWN else misfit(image.categorical, old[x], new[x])
    for cell in range(np.uint64(size[0] * size[1] * size[2])):
        seam.taken[cell] = 1
    scar = 0.0
    for face in range(6):
        axis = face >> 1
        overlap = min(rim[face & 1][axis], size[axis])
        if overlap > 0:
            scar += _cut_face(seam, size, axis, face & 1 == 1, overlap, state)
    return scar
