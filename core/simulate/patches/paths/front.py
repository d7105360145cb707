"""FPSIM's fill front, and the priority of its cells (Abdollahifard 2016, §2.1).

The grid is cut into tiles a fifth of a patch wide. Each keeps its best front cell, and a tournament
tree the best tile, so that a patch costs the same on any grid.
"""

import math
from typing import NamedTuple

import numpy as np

from ....grid import Triple, triple
from ....kernels.jit import inlined, step
from ....kernels.random import uniform
from ....kernels.references import by_reference
from ....kernels.simd import LANES, all_bytes, differs, either, lane_bits, load, lowest_bit, popcount
from ....search.gradients import FULL
from ....variable import UNKNOWN
from ..canvas import Canvas, clipped, index_of

_REACH = 2  # tiles on each side of a front cell's that make up its patch
_NO_GRADIENTS = np.zeros((3, 0), np.int8)


@by_reference
class Front(NamedTuple):
    empty: np.ndarray  # flat, one place ahead of the canvas: 1 where a cell is still to be filled
    gradients: np.ndarray  # (axis, position) of the image
    own_gradients: np.ndarray  # (axis, cell) of the cells that the canvas began with, if any
    tile: Triple
    tiles: Triple
    empties: np.ndarray  # by tile
    cells: np.ndarray  # each tile's best front cell, or -1
    diffusion: np.ndarray  # of that cell
    confidence: np.ndarray  # by tile, from 0.3 to 1
    tree: np.ndarray  # priorities: node n is the higher of 2n and 2n + 1, and the tiles are the second half


def tiling(patch: Triple, shape: Triple) -> tuple[Triple, Triple]:
    """Return the cells in a tile, and the tiles in the grid."""
    tile = np.clip(np.round(np.array(patch) / (2 * _REACH + 1)), 1, LANES).astype(int)
    return triple(tile), triple(-(-np.array(shape) // tile))


def new_front(
    empty: np.ndarray,
    patch: Triple,
    gradients: np.ndarray,
    own_gradients: np.ndarray = _NO_GRADIENTS,
    confidence: np.ndarray | float = 1.0,
) -> Front:
    """Return the front of a canvas whose cells (z, y, x) are to be filled where `empty`. `survey` it before use."""
    tile, tiles = tiling(patch, empty.shape)
    count = math.prod(tiles)
    flat = np.zeros(empty.size + LANES + 2, np.uint8)
    flat[1 : empty.size + 1].reshape(empty.shape)[:] = empty
    return Front(
        empty=flat,
        gradients=gradients,
        own_gradients=own_gradients,
        tile=tile,
        tiles=tiles,
        empties=np.zeros(count, np.int32),
        cells=np.full(count, -1, np.int64),
        diffusion=np.zeros(count, np.float32),
        confidence=np.full(count, confidence, np.float32),
        tree=np.zeros(2 * count, np.float32),
    )


@inlined
def gradient_at(front: Front, canvas: Canvas, cell: int) -> Triple:
    """Return the gradient that was copied with a cell's value."""
    source = canvas.sources[cell]
    table, place = (front.gradients, np.int64(source)) if source >= 0 else (front.own_gradients, cell)
    return np.int64(table[0, place]), np.int64(table[1, place]), np.int64(table[2, place])  # type: ignore[return-value]


@inlined
def empty_lanes(front: Front, cell: int, count: int) -> int:
    """Return one bit for each of `count` cells from `cell` on, 32 at most, set where it is to be filled."""
    return lane_bits(differs(load(front.empty, cell + 1), all_bytes(0))) & ((1 << min(count, LANES)) - 1)


@inlined
def front_lanes(front: Front, canvas: Canvas, z: int, y: int, x: int, count: int) -> int:
    """Return one bit for each of `count` cells from (z, y, x) on, 32 at most, set where it is on the front."""
    (layers, rows, columns), empty, at = canvas.shape, front.empty, index_of(canvas, z, y, x) + 1
    across = either(load(empty, at - columns * (y > 0)), load(empty, at + columns * (y < rows - 1)))
    upright = either(load(empty, at - rows * columns * (z > 0)), load(empty, at + rows * columns * (z < layers - 1)))
    beside = lane_bits(differs(either(across, upright), all_bytes(0)))
    beside |= (empty_lanes(front, at - 2, LANES) & ~np.int64(x == 0)) | empty_lanes(front, at, columns - 1 - x)
    known = lane_bits(differs(load(canvas.codes, at - 1), all_bytes(UNKNOWN))) & ~empty_lanes(front, at - 1, LANES)
    return beside & known & ((1 << min(count, LANES)) - 1)


@inlined
def _diffusion(front: Front, canvas: Canvas, z: int, y: int, x: int) -> float:
    """Return |∇I × n| at a front cell (equation 2), from 0 to 1."""
    (layers, rows, columns), empty, at = canvas.shape, front.empty, index_of(canvas, z, y, x) + 1
    nz = np.int64(empty[at + rows * columns * (z < layers - 1)]) - np.int64(empty[at - rows * columns * (z > 0)])
    ny = np.int64(empty[at + columns * (y < rows - 1)]) - np.int64(empty[at - columns * (y > 0)])
    nx = np.int64(empty[at + (x < columns - 1)]) - np.int64(empty[at - (x > 0)])
    gz, gy, gx = gradient_at(front, canvas, at - 1)
    square = gz * gz + gy * gy + gx * gx - (gz * nz + gy * ny + gx * nx) ** 2 / max(nz * nz + ny * ny + nx * nx, 1)
    return min(math.sqrt(square) / FULL, 1.0)


@step
def _survey_tile(front: Front, canvas: Canvas, k: int, j: int, i: int, random_state: np.ndarray) -> None:
    tile = (k * front.tiles[1] + j) * front.tiles[2] + i
    empties = 0
    corner, size = clipped(canvas.shape, (k * front.tile[0], j * front.tile[1], i * front.tile[2]), front.tile)
    x = corner[2]
    best = -1
    highest = -1.0
    for z in range(corner[0], corner[0] + size[0]):
        for y in range(corner[1], corner[1] + size[1]):
            empties += popcount(empty_lanes(front, index_of(canvas, z, y, x), size[2]))
            lanes = front_lanes(front, canvas, z, y, x, size[2])
            while lanes:
                lane = lowest_bit(lanes)
                lanes &= lanes - 1
                diffusion = _diffusion(front, canvas, z, y, x + lane) + 1e-3 * uniform(random_state)
                if diffusion > highest:
                    best = index_of(canvas, z, y, x + lane)
                    highest = diffusion
    front.empties[tile] = empties
    front.cells[tile] = best
    front.diffusion[tile] = highest


@inlined
def _tiles_around(front: Front, corner: Triple, size: Triple, cells: int, tiles: int) -> tuple[Triple, Triple]:
    """Return the first and the count of the tiles within `cells` and then `tiles` of a box."""
    z, y, x = (
        (corner[0] - cells) // front.tile[0],
        (corner[1] - cells) // front.tile[1],
        (corner[2] - cells) // front.tile[2],
    )
    deep = (corner[0] + size[0] - 1 + cells) // front.tile[0] - z + 1 + 2 * tiles
    high = (corner[1] + size[1] - 1 + cells) // front.tile[1] - y + 1 + 2 * tiles
    wide = (corner[2] + size[2] - 1 + cells) // front.tile[2] - x + 1 + 2 * tiles
    return clipped(front.tiles, (z - tiles, y - tiles, x - tiles), (deep, high, wide))


@step
def _priority(front: Front, canvas: Canvas, k: int, j: int, i: int) -> float:
    """Return convexity (equation 1) times diffusion times confidence (equation 12) for a tile on the front."""
    side, tile = 2 * _REACH + 1, (k * front.tiles[1] + j) * front.tiles[2] + i
    first, count = clipped(front.tiles, (k - _REACH, j - _REACH, i - _REACH), (side, side, side))
    empties, cells = 0, 1
    for z in range(first[0], first[0] + count[0]):
        for y in range(first[1], first[1] + count[1]):
            for x in range(count[2]):
                empties += front.empties[np.uint64((z * front.tiles[1] + y) * front.tiles[2] + first[2] + x)]
    for axis in range(3):
        cells *= min(count[axis] * front.tile[axis], canvas.shape[axis] - first[axis] * front.tile[axis])
    return (1 - empties / cells) * (0.1 + 0.9 * front.diffusion[tile]) * front.confidence[tile]


@step
def survey(front: Front, canvas: Canvas, corner: Triple, size: Triple, random_state: np.ndarray) -> None:
    """Bring the priorities up to date after cells of a box were filled."""
    first, count = _tiles_around(front, corner, size, 1, 0)
    for k in range(first[0], first[0] + count[0]):
        for j in range(first[1], first[1] + count[1]):
            for i in range(first[2], first[2] + count[2]):
                _survey_tile(front, canvas, k, j, i, random_state)
    first, count = _tiles_around(front, corner, size, 1, _REACH)
    for k in range(first[0], first[0] + count[0]):
        for j in range(first[1], first[1] + count[1]):
            for i in range(first[2], first[2] + count[2]):
                tile = (k * front.tiles[1] + j) * front.tiles[2] + i
                node = len(front.cells) + tile
                value = _priority(front, canvas, k, j, i) if front.cells[tile] >= 0 else 0.0
                while node and front.tree[node] != np.float32(value):
                    front.tree[node] = value
                    value = max(front.tree[node], front.tree[node ^ 1])
                    node >>= 1


@inlined
def foremost(front: Front) -> int:
    """Return the front cell of the highest priority, or -1 if there is no front."""
    node = 1
    while node < len(front.cells):
        node = 2 * node + (front.tree[2 * node + 1] > front.tree[2 * node])
    return front.cells[node - len(front.cells)]
