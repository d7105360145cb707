"""Template splitting (Mahmud et al. 2014, §3.2): ever smaller patches are quilted over each datum still missed."""

import math

import numpy as np

from ...grid import Triple
from ...kernels.jit import inlined, kernel, step
from ...kernels.random import integer_below, scattering_stride
from ...search.screen import search
from ...search.template import Overlap, add_point, read_template
from ...variable import misfit
from .canvas import clipped, paste
from .data_index import data_in, place_in
from .hard_data import cut_around_data
from .ranking import rank, rank_by_cut_error
from .state import PatchState

_FIRST, _SHRINKING, _SMALLEST = 0.85, 0.6, 3
_SMALLEST_SMOOTH = 12
_OTHER_DATA, _BESIDE = 0.3, 0.02  # weights beside the missed datum's 1
_TRIED = 3


def split_sizes(size: Triple, categorical: bool) -> np.ndarray:
    """Return the (z, y, x) sizes of the patches, pass by pass. Each has half of the last one's side, plus overlap.

    Continuous patches stop short of the smallest, which would be spikes: what they leave is closed smoothly.
    """
    sizes: list[list[int]] = []
    scale = _FIRST
    while not sizes or max(sizes[-1]) > (_SMALLEST if categorical else _SMALLEST_SMOOTH):
        sizes.append([min(max(round(scale * side), _SMALLEST), side) for side in size])
        scale *= _SHRINKING
    return np.array(sizes, np.int64)


@inlined
def _span(random_state: np.ndarray, datum: int, side: int, length: int) -> tuple[int, int, int]:
    """Return, along one axis, the start of a patch with the datum near its middle, and its two overlaps."""
    start, overlap = datum - side // 2 + integer_below(random_state, side // 4 + 1) - side // 8, (side + 1) // 4
    return start, overlap * (start > 0), overlap * (start + side < length)


@step
def _read_data(patcher: PatchState, missed: int, corner: Triple, size: Triple) -> None:
    """Add the box's data to the template: the `missed` one above all, with the cells that touch it."""
    data, template, image = patcher.data, patcher.template, patcher.image
    count = data_in(data, corner, size, patcher.found)
    z, y, x = place_in(data, missed, corner)
    add_point(template, image, z, y, x, data.codes[missed], 1.0)
    for face in range(6):
        axis, sign = face >> 1, 2 * (face & 1) - 1
        k, j, i = z + sign * (axis == 0), y + sign * (axis == 1), x + sign * (axis == 2)
        if 0 <= k < size[0] and 0 <= j < size[1] and 0 <= i < size[2]:
            add_point(template, image, k, j, i, data.codes[missed], _BESIDE)
    for datum in patcher.found[:count]:
        z, y, x = place_in(data, datum, corner)
        add_point(template, image, z, y, x, data.codes[datum], _OTHER_DATA / math.sqrt(count))


@kernel
def split(patcher: PatchState, sizes: np.ndarray, tolerance: float) -> None:
    """Quilt patches of each of `sizes` over the data whose misfit exceeds `tolerance`, where that helps the data."""
    data, canvas, image, random_state = patcher.data, patcher.canvas, patcher.image, patcher.random_state
    count = len(data.cells)
    for sides in sizes:
        datum, stride = integer_below(random_state, count), scattering_stride(random_state, count)
        for _ in range(count):
            datum = (datum + stride) % count
            if misfit(image.categorical, canvas.codes[data.cells[datum]], data.codes[datum]) <= tolerance:
                continue
            z, below_it, above = _span(random_state, data.places[datum, 0], sides[0], data.shape[0])
            y, north, south = _span(random_state, data.places[datum, 1], sides[1], data.shape[1])
            x, west, east = _span(random_state, data.places[datum, 2], sides[2], data.shape[2])
            corner, size = clipped(data.shape, (z, y, x), (sides[0], sides[1], sides[2]))
            rim: Overlap = (below_it, north, west), (above, south, east)
            read_template(patcher.template, image, canvas.codes, canvas.shape, corner, size, rim)
            _read_data(patcher, datum, corner, size)
            search(patcher.screen, patcher.template, image, size, patcher.best, random_state)
            rank(patcher, corner, size)
            rank_by_cut_error(patcher, corner, size, rim)
            for position in patcher.ranked.positions[:_TRIED]:
                if position >= 0 and cut_around_data(patcher, position, corner, size, rim) > 0:
                    paste(canvas, image, position, corner, size, patcher.seam.taken)
                    break
