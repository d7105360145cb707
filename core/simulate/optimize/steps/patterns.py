"""The patterns of a training image at one scale, laid out so that a patch is a few vector loads."""

import math
from typing import NamedTuple

import numpy as np

from ....grid import Triple
from ....kernels.jit import kernel
from ....kernels.padding import padded_copy
from ....kernels.references import by_reference
from ....kernels.simd import FLOAT_LANES, LANES
from ....sampling import even_cells

MAX_VALUES = 2**14  # in a patch, so that its sum of products with a target of twice a byte stays within 32 bits
_MAX_STRIP_BYTES = 2**26
_MAX_STARTS = 2**16
_RUN = 2048  # sums that are added to at a time, in the processor's first cache


@by_reference
class Patterns(NamedTuple):
    """A pattern is named by the (z, y, x) of its first cell, its *start*."""

    cells: np.ndarray  # bytes (z, y, x, channel)
    strips: np.ndarray  # the same values, flat, repeated so that the rows of a pattern follow each other
    steps: Triple  # from one start to the next in `strips`, by axis
    loads: np.ndarray  # where each vector of a pattern lies in `strips`, from its start
    rows: np.ndarray  # (z, y): where each row of a patch lies among those vectors
    mask: np.ndarray  # all bits set on the lanes of those vectors that belong to the patch
    squares: np.ndarray  # (z, y, x) by start: the pattern's sum of squares, or -1 if it has an unknown cell
    starts: np.ndarray  # (n, 3): the usable starts, or an even sample of them, shuffled
    size: Triple
    window: np.ndarray  # (z, y, x * channel), rows padded with zeros: the weight of each cell in the M-step
    weighted: bool  # whether the M-step weighs a pattern's middle most, and a good match more than a poor one


def patch_sums(values: np.ndarray, size: Triple) -> np.ndarray:
    """Return the sum of `values` (z, y, x) over each patch, by its start."""
    values = np.ascontiguousarray(values, np.int32)
    for axis, side in enumerate(size):
        if side > 1:
            before, length, after = values.shape[:axis], values.shape[axis], values.shape[axis + 1 :]
            sums = np.zeros((math.prod(before), max(length - side + 1, 0), math.prod(after)), np.int32)
            _slide(values.reshape(len(sums), length, -1), sums)
            values = sums.reshape(*before, sums.shape[1], *after)
    return values


@kernel
def _slide(values: np.ndarray, sums: np.ndarray) -> None:
    """Add to `sums` those of the runs of `values` along their middle axis."""
    side = values.shape[1] - sums.shape[1] + 1
    for outer in range(len(sums)):
        line, own = values[outer].flat, sums[outer].flat
        for first in range(0, sums.shape[1] * sums.shape[2], _RUN):
            for shift in range(first, first + side * values.shape[2], values.shape[2]):
                for place in range(np.uint64(min(_RUN, sums.shape[1] * sums.shape[2] - first))):
                    own[np.uint64(first) + place] += line[np.uint64(shift) + place]


def patterns_of(cells: np.ndarray, known: np.ndarray, size: Triple, weighted: bool = True) -> Patterns:
    """Lay out the patterns of `cells`, bytes of shape (z, y, x, channel)."""
    _, height, width, channels = cells.shape
    cells = padded_copy(cells)
    row = size[2] * channels
    if cells.size * size[2] <= _MAX_STRIP_BYTES:
        windows = np.lib.stride_tricks.sliding_window_view(cells, size[2], axis=2)
        strips = padded_copy(windows.transpose(0, 2, 1, 4, 3))  # (z, x, y, x in the patch, channel)
        steps, rows_a_run = (windows.shape[2] * height * row, row, height * row), size[1]
    else:
        strips, steps, rows_a_run = cells, (height * width * channels, width * channels, channels), 1
    run = -(-rows_a_run * row // LANES) * LANES
    z, y = np.indices(size[:2])
    firsts = (z * steps[0] + y * steps[1])[:, ::rows_a_run].ravel()
    squares = patch_sums(np.einsum("zyxc,zyxc->zyx", cells, cells, dtype=np.int32), size)
    if not known.all():
        squares[patch_sums(~known, size) > 0] = -1
    starts = even_cells(squares >= 0, _MAX_STARTS)
    np.random.default_rng(0).shuffle(starts)
    return Patterns(
        cells=cells,
        strips=strips.reshape(-1),
        steps=steps,
        loads=(firsts[:, None] + np.arange(0, run, LANES)).ravel(),
        rows=(z * size[1] + y) // rows_a_run * run + y % rows_a_run * row,
        mask=np.tile(np.where(np.arange(run) < rows_a_run * row, 0xFFFF, 0).astype(np.uint16), len(firsts)),
        squares=squares,
        starts=np.ascontiguousarray(np.transpose(np.unravel_index(starts, squares.shape)), np.int32),
        size=size,
        window=_window(size, channels, weighted),
        weighted=weighted,
    )


def _window(size: Triple, channels: int, weighted: bool) -> np.ndarray:
    """Weigh a patch's middle most, so that its edges leave no trace."""
    z, y, x = (np.sin(np.pi * (np.arange(side) + 1) / (side + 1)) ** 2 if weighted else np.ones(side) for side in size)
    window = np.repeat(z[:, None, None] * y[:, None] * x, channels, axis=2)
    return np.pad(window, [(0, 0), (0, 0), (0, -window.shape[2] % FLOAT_LANES)]).astype(np.float32)
