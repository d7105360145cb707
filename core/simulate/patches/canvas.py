"""A realization while patches are pasted on it."""

import math
from typing import NamedTuple

import numpy as np

from ...grid import Triple
from ...kernels.jit import inlined, step
from ...kernels.references import by_reference
from ...kernels.simd import LANES, all_bytes, differs, lanes_from, load, select, store
from ...search.image import SearchImage, offset_of
from ...variable import UNKNOWN

_PIECE = 2**16


@by_reference
class Canvas(NamedTuple):
    codes: np.ndarray  # flat (channel, z, y, x)
    sources: np.ndarray  # each cell's position in the image, or -1; empty where the codes say it all
    shape: Triple
    origin: Triple = (0, 0, 0)  # the grid's cell at its first corner, if it is only a window
    held: np.ndarray = np.zeros(0, bool)  # by flat cell: whether no repair may change it. Empty if none is held

    def channel(self, number: int) -> np.ndarray:
        """Return a channel's codes in the grid's shape."""
        cells = math.prod(self.shape)
        return self.codes[number * cells : (number + 1) * cells].reshape(self.shape)


def new_canvas(shape: Triple, with_sources: bool, channels: int = 1) -> Canvas:
    """Return a canvas of unknown cells."""
    cells = math.prod(shape)
    codes = np.full(channels * cells + LANES, UNKNOWN, np.uint8)
    return Canvas(codes, np.full(cells if with_sources else 0, -1, np.int32), shape)


def looked_up(table: np.ndarray, indices: np.ndarray) -> np.ndarray:
    """Return `table[indices]`, in pieces: NumPy would widen all the indices to eight bytes first."""
    values = np.empty(indices.shape, table.dtype)
    for start in range(0, indices.size, _PIECE):
        table.take(indices.ravel()[start : start + _PIECE], out=values.ravel()[start : start + _PIECE], mode="clip")
    return values


@inlined
def index_of(canvas: Canvas, z: int, y: int, x: int) -> int:
    """Return the flat index of a cell."""
    return (z * canvas.shape[1] + y) * canvas.shape[2] + x


@inlined
def on_grid(canvas: Canvas, place: Triple) -> Triple:
    """Return a cell of the canvas as one of the grid."""
    return canvas.origin[0] + place[0], canvas.origin[1] + place[1], canvas.origin[2] + place[2]


@inlined
def code_at(canvas: Canvas, channel: int, cell: int) -> int:
    """Return a channel's code at a flat cell."""
    return canvas.codes[channel * canvas.shape[0] * canvas.shape[1] * canvas.shape[2] + cell]


@inlined
def clipped(shape: Triple, corner: Triple, size: Triple) -> tuple[Triple, Triple]:
    """Return the corner and size of the part of a box that lies in a grid of `shape`."""
    z, y, x = max(corner[0], 0), max(corner[1], 0), max(corner[2], 0)
    top, south, east = corner[0] + size[0], corner[1] + size[1], corner[2] + size[2]
    return (z, y, x), (min(top, shape[0]) - z, min(south, shape[1]) - y, min(east, shape[2]) - x)


@step
def paste(canvas: Canvas, image: SearchImage, position: int, corner: Triple, size: Triple, taken: np.ndarray) -> None:
    """Copy the image's patch at `position` where the flat box `taken`, which ends in spare elements, is 1."""
    cells = canvas.shape[0] * canvas.shape[1] * canvas.shape[2]
    width = np.uint64(size[2])
    for z in range(size[0]):
        for y in range(size[1]):
            line = (z * size[1] + y) * size[2]
            row = index_of(canvas, corner[0] + z, corner[1] + y, corner[2])
            source = position + offset_of(image, z, y, 0)
            for x in range(0, size[2], LANES):
                kept = select(lanes_from(size[2] - x), all_bytes(0), differs(load(taken, line + x), all_bytes(0)))
                for channel in range(image.simulated):
                    at, new = channel * cells + row + x, load(image.cells, channel * image.strides[0] + source + x)
                    store(canvas.codes, at, select(kept, new, load(canvas.codes, at)))
            if len(canvas.sources):
                sources, mask = canvas.sources[row:], taken[line:]
                for x in range(width):
                    sources[x] += mask[x] * np.int32(source + np.int64(x) - sources[x])


@step
def spare_held(canvas: Canvas, corner: Triple, size: Triple, taken: np.ndarray) -> None:
    """Strike the held cells off the flat box `taken`."""
    for z in range(size[0] if len(canvas.held) else 0):
        for y in range(size[1]):
            held, line = (
                canvas.held[index_of(canvas, corner[0] + z, corner[1] + y, corner[2]) :],
                taken[(z * size[1] + y) * size[2] :],
            )
            for x in range(np.uint64(size[2])):
                line[x] *= not held[x]


@step
def copy_box(origin: Canvas, start: Triple, target: Canvas, corner: Triple, size: Triple, channels: int) -> None:
    """Copy the sources and the first `channels` of a box, from `start` in `origin` to `corner` in `target`."""
    origin_cells = origin.shape[0] * origin.shape[1] * origin.shape[2]
    target_cells = target.shape[0] * target.shape[1] * target.shape[2]
    for z in range(size[0]):
        for y in range(size[1]):
            here = index_of(origin, start[0] + z, start[1] + y, start[2])
            there = index_of(target, corner[0] + z, corner[1] + y, corner[2])
            for x in range(size[2] if len(origin.sources) else 0):
                target.sources[np.uint64(there + x)] = origin.sources[np.uint64(here + x)]
            for channel in range(channels):
                for x in range(0, size[2], LANES):
                    at, new = channel * target_cells + there + x, load(origin.codes, channel * origin_cells + here + x)
                    store(target.codes, at, select(lanes_from(size[2] - x), load(target.codes, at), new))
