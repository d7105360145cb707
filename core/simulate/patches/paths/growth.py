"""Fill a canvas patch by patch from its front: the loop of FPSIM (Abdollahifard 2016, Table 1) and of gap filling."""

from typing import NamedTuple

import numpy as np

from ....grid import Triple, triple
from ....kernels.jit import kernel, step
from ....kernels.references import by_reference
from ....kernels.simd import LANES, highest_bit, lowest_bit
from ....search.gradients import NO_LISTS, GradientLists, search_lists
from ....search.screen import refine, search_near
from ....search.shortlist import clear, worst
from ....search.template import add_point, read_template, scale_points
from ....variable import UNKNOWN
from ..canvas import clipped, index_of, paste
from ..hard_data import add_data, add_targets
from ..ranking import draw, find_candidates, rank
from ..state import PatchState
from .front import Front, empty_lanes, foremost, front_lanes, gradient_at, survey

# Of one realization: the cells filled, the patches compared, and the cell up to which none is empty.
_COUNTS = np.dtype([("filled", "i8"), ("compared", "i8"), ("scanned", "i8")])


@by_reference
class Growth(NamedTuple):
    front: Front
    lists: GradientLists  # without any, the whole image is screened
    patch: Triple
    depth: Triple  # known cells further than this from a patch's empty ones are left out of it
    edge_weight: float  # of the front's cells in a patch, against all its known cells
    nearby: int  # where the canvas is the image: how far from a patch its source is sought; else 0
    refined: bool  # whether the best of a list move by a cell where that helps
    counts: np.ndarray  # one record


def new_growth(
    front: Front,
    patch: Triple,
    *,
    depth: float,
    edge_weight: float,
    lists: GradientLists = NO_LISTS,
    nearby: int = 0,
    refined: bool = True,
) -> Growth:
    """Return the growth of one realization. Its `depth` is a share of the patch."""
    depths = triple(np.maximum(np.round(np.array(patch) * depth), 1))
    return Growth(front, lists, patch, depths, float(edge_weight), nearby, refined, np.zeros(1, _COUNTS))


@step
def _box_around(growth: Growth, state: PatchState, z: int, y: int, x: int) -> tuple[Triple, Triple]:
    """Return the corner and size of the patch around a cell, cut down to its empty cells and their surroundings."""
    canvas, sides, depth = state.canvas, growth.patch, growth.depth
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
def _add_edge(growth: Growth, state: PatchState, corner: Triple, size: Triple) -> None:
    """Add the box's front cells to the template once more: a misfit there shows as a seam, since nothing is cut."""
    canvas, template = state.canvas, state.template
    first = template.point_count[0]
    for z in range(size[0] if growth.edge_weight else 0):
        for y in range(size[1]):
            for x in range(0, size[2], LANES):
                lanes = front_lanes(growth.front, canvas, corner[0] + z, corner[1] + y, corner[2] + x, size[2] - x)
                while lanes:
                    column = x + lowest_bit(lanes)
                    lanes &= lanes - 1
                    code = canvas.codes[index_of(canvas, corner[0] + z, corner[1] + y, corner[2] + column)]
                    add_point(template, state.model.image, 0, (z, y, column), code, 1.0)
    scale_points(template, first, growth.edge_weight / max(template.point_count[0] - first, 1))


@step
def _find(growth: Growth, state: PatchState, cell: int, centre: Triple, corner: Triple, size: Triple) -> int:
    """Fill `state.best` for the patch whose front `cell` lies at `centre` in it. Return the patches compared."""
    canvas, template, image, screen = state.canvas, state.template, state.model.image, state.screen
    read_template(template, image, canvas.codes, canvas.shape, corner, size, (size, size))
    add_data(state, corner, size)
    _add_edge(growth, state, corner, size)
    add_targets(state, corner, size, np.bool_(False))
    compared = 0
    code = canvas.codes[cell]
    if len(growth.lists.positions) and code != UNKNOWN:
        found = screen.screened if growth.refined else state.best
        gradient = gradient_at(growth.front, canvas, cell)
        clear(found)
        compared = search_lists(growth.lists, template, image, code, gradient, centre, size, found, state.random_state)
        if not growth.refined and found.positions[0] >= 0:
            return compared
        if worst(found) < np.inf:
            return compared + refine(screen, template, image, size, state.best)
    if growth.nearby:
        return compared + search_near(
            screen, template, image, size, corner, growth.nearby, state.best, state.random_state
        )
    return compared + find_candidates(state, corner, size)


@step
def _fill(growth: Growth, state: PatchState, position: int, corner: Triple, size: Triple) -> None:
    """Paste the patch at `position` on the empty cells alone."""
    filled = 0
    for z in range(size[0]):
        for y in range(size[1]):
            empty = growth.front.empty[index_of(state.canvas, corner[0] + z, corner[1] + y, corner[2]) + 1 :]
            taken = state.seam.taken[(z * size[1] + y) * size[2] :]
            for x in range(np.uint64(size[2])):
                taken[x] = empty[x]
                filled += empty[x] != 0
                empty[x] = 0
    paste(state.canvas, state.model.image, position, corner, size, state.seam.taken)
    growth.counts[0].filled += filled


@kernel
def grow(growth: Growth, state: PatchState, start: int, patches: int) -> bool:
    """Paste up to `patches` more, beginning at the cell `start` where there is no front. Tell whether all is filled."""
    canvas, front, counts = state.canvas, growth.front, growth.counts
    corner, size = (np.int64(0), np.int64(0), np.int64(0)), canvas.shape
    reaches = True  # whether a patch around a front cell covers the cell's neighbours
    for axis in range(3):
        reaches &= growth.patch[axis] >= 3 or canvas.shape[axis] == 1
    for patch in range(patches + 1):
        if patch or not counts[0].filled:
            survey(front, canvas, corner, size, state.random_state)
        if patch == patches:
            break
        cell = foremost(front) if reaches else -1
        if cell < 0 and front.empty[start + 1]:
            cell = start
        while cell < 0:  # empty cells that touch no known one
            if counts[0].scanned >= canvas.shape[0] * canvas.shape[1] * canvas.shape[2]:
                return True
            lanes = empty_lanes(front, counts[0].scanned, LANES)
            cell = counts[0].scanned + lowest_bit(lanes) if lanes else -1
            counts[0].scanned += 0 if lanes else LANES
        row, x = divmod(cell, canvas.shape[2])
        z, y = divmod(row, canvas.shape[1])
        corner, size = _box_around(growth, state, z, y, x)
        centre = z - corner[0], y - corner[1], x - corner[2]
        counts[0].compared += _find(growth, state, cell, centre, corner, size)
        _fill(growth, state, draw(state, corner, size, rank(state, corner, size)), corner, size)
    return False
