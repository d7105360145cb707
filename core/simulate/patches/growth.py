"""Fill a canvas patch by patch from its front: the loop of FPSIM (Abdollahifard 2016, Table 1) and of gap filling."""

from typing import NamedTuple

import numpy as np

from ...grid import Triple
from ...kernels.jit import inlined, kernel, step
from ...kernels.simd import LANES, highest_bit, lowest_bit
from ...search.gradients import GradientLists, search_lists
from ...search.screen import refine, search_near
from ...search.shortlist import clear, worst
from ...search.template import POINTS, add_point, read_template
from ...variable import UNKNOWN
from .canvas import clipped, index_of, paste
from .front import Front, empty_lanes, foremost, front_lanes, gradient_at, survey, tile_of
from .hard_data import add_data, add_guide
from .ranking import draw, rank
from .state import PatchState

FILLED, COMPARED, NEXT_START = range(3)  # entries of `Growth.counts`


class Growth(NamedTuple):
    front: Front
    lists: GradientLists  # without any, the whole image is screened
    patch: Triple
    scales: np.ndarray  # of the patch, by tile; empty for 1
    depth: Triple  # known cells further than this from a patch's empty ones are left out of it
    edge_weight: float  # of the front's cells in a patch, against all its known cells
    nearby: int  # where the canvas is the image: how far from a patch its source is sought; else 0
    counts: np.ndarray


@inlined
def _side(side: int, scale: float) -> int:
    return min(side, max(int(side * scale + 0.5), 3))


@step
def _box_around(growth: Growth, patcher: PatchState, z: int, y: int, x: int) -> tuple[Triple, Triple]:
    """Return the corner and size of the patch around a cell, cut down to its empty cells and their surroundings."""
    canvas, patch, depth = patcher.canvas, growth.patch, growth.depth
    scale = growth.scales[tile_of(growth.front, z, y, x)] if len(growth.scales) else 1.0
    sides = _side(patch[0], scale), _side(patch[1], scale), _side(patch[2], scale)
    corner, size = clipped(canvas.shape, (z - sides[0] // 2, y - sides[1] // 2, x - sides[2] // 2), sides)
    bottom, top, north, south, west, east = z, z, y, y, x, x
    for k in range(corner[0], corner[0] + size[0]):
        for j in range(corner[1], corner[1] + size[1]):
            for i in range(corner[2], corner[2] + size[2], LANES):
                lanes = empty_lanes(growth.front, index_of(canvas, k, j, i), corner[2] + size[2] - i)
                if lanes:
                    bottom, top, north, south = min(bottom, k), max(top, k), min(north, j), max(south, j)
                    west, east = min(west, i + lowest_bit(lanes)), max(east, i + highest_bit(lanes))
    first = max(bottom - depth[0], corner[0]), max(north - depth[1], corner[1]), max(west - depth[2], corner[2])
    return first, (
        min(top + depth[0] + 1, corner[0] + size[0]) - first[0],
        min(south + depth[1] + 1, corner[1] + size[1]) - first[1],
        min(east + depth[2] + 1, corner[2] + size[2]) - first[2],
    )


@step
def _add_edge(growth: Growth, patcher: PatchState, corner: Triple, size: Triple) -> None:
    """Add the box's front cells to the template once more: a misfit there shows as a seam, since nothing is cut."""
    canvas, template, first = patcher.canvas, patcher.template, patcher.template.counts[POINTS]
    for z in range(size[0]):
        for y in range(size[1]):
            for x in range(0, size[2], LANES):
                lanes = front_lanes(growth.front, canvas, corner[0] + z, corner[1] + y, corner[2] + x, size[2] - x)
                while lanes:
                    column, lanes = x + lowest_bit(lanes), lanes & (lanes - 1)
                    code = canvas.codes[index_of(canvas, corner[0] + z, corner[1] + y, corner[2] + column)]
                    add_point(template, patcher.image, z, y, column, code, 1.0)
    for point in range(first, template.counts[POINTS]):
        template.point_weights[point] = growth.edge_weight / (template.counts[POINTS] - first)


@step
def _find(growth: Growth, patcher: PatchState, cell: int, centre: Triple, corner: Triple, size: Triple) -> None:
    """Fill `patcher.best` for the patch whose front `cell` lies at `centre` in it."""
    canvas, template, image, screen, random_state = (
        patcher.canvas,
        patcher.template,
        patcher.image,
        patcher.screen,
        patcher.random_state,
    )
    read_template(template, image, canvas.codes, canvas.shape, corner, size, (size, size))
    add_data(patcher, corner, size)
    _add_edge(growth, patcher, corner, size)
    add_guide(patcher, corner, size)
    clear(screen.screened)
    if len(growth.lists.positions) and canvas.codes[cell] != UNKNOWN:
        code, gradient, found = canvas.codes[cell], gradient_at(growth.front, canvas, cell), screen.screened
        growth.counts[COMPARED] += search_lists(
            growth.lists, template, image, code, gradient, centre, size, found, random_state
        )
    if worst(screen.screened) < np.inf:
        growth.counts[COMPARED] += refine(screen, template, image, size, patcher.best)
    else:
        reach = growth.nearby or max(image.shape) + max(corner)
        growth.counts[COMPARED] += search_near(screen, template, image, size, corner, reach, patcher.best, random_state)


@step
def _fill(growth: Growth, patcher: PatchState, position: int, corner: Triple, size: Triple) -> None:
    """Paste the patch at `position` on the empty cells alone."""
    filled = 0
    for z in range(size[0]):
        for y in range(size[1]):
            empty = growth.front.empty[index_of(patcher.canvas, corner[0] + z, corner[1] + y, corner[2]) + 1 :]
            taken = patcher.seam.taken[(z * size[1] + y) * size[2] :]
            for x in range(np.uint64(size[2])):
                taken[x], filled, empty[x] = empty[x], filled + (empty[x] != 0), 0
    paste(patcher.canvas, patcher.image, position, corner, size, patcher.seam.taken)
    growth.counts[FILLED] += filled


@kernel
def grow(growth: Growth, patcher: PatchState, start: int, patches: int) -> bool:
    """Paste up to `patches` more, beginning at the cell `start` where there is no front. Tell whether all is filled."""
    canvas, front, counts = patcher.canvas, growth.front, growth.counts
    corner, size = (np.int64(0), np.int64(0), np.int64(0)), canvas.shape
    reaches = True  # whether a patch around a front cell covers the cell's neighbours
    for axis in range(3):
        reaches &= growth.patch[axis] >= 3 or canvas.shape[axis] == 1
    for patch in range(patches + 1):
        if patch or not counts[FILLED]:
            survey(front, canvas, corner, size, patcher.random_state)
        if patch == patches:
            break
        cell = foremost(front) if reaches else -1
        if cell < 0 and front.empty[start + 1]:
            cell = start
        while cell < 0:  # empty cells that touch no known one
            if counts[NEXT_START] >= canvas.shape[0] * canvas.shape[1] * canvas.shape[2]:
                return True
            lanes = empty_lanes(front, counts[NEXT_START], LANES)
            cell = counts[NEXT_START] + lowest_bit(lanes) if lanes else -1
            counts[NEXT_START] += 0 if lanes else LANES
        row, x = divmod(cell, canvas.shape[2])
        z, y = divmod(row, canvas.shape[1])
        corner, size = _box_around(growth, patcher, z, y, x)
        _find(growth, patcher, cell, (z - corner[0], y - corner[1], x - corner[2]), corner, size)
        _fill(growth, patcher, draw(patcher, corner, size, rank(patcher, corner, size)), corner, size)
    return False
