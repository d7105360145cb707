"""Match the patches on one family of a volume's slices to a 2-D image, and let the matches vote.

Arrays are (slice, row, column, channel) bytes. Patches lie on a lattice of every second row and column.
"""

from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ..kernels.jit import inlined, kernel
from ..kernels.random import integer_below

STRIDE = 2
NO_PATTERN = -1
_ANYWHERE = 4  # candidates a patch from all over the image; the others come from its neighbours


class PlanePatterns(NamedTuple):
    """The patterns of an image that hold no unknown cell."""

    cells: np.ndarray  # (pattern, row, column and channel) bytes
    corners: np.ndarray  # (pattern, 2): its first row and column
    at: np.ndarray  # the pattern that starts at each row and column, or NO_PATTERN
    height: int
    width: int

    @classmethod
    def of(cls, image: np.ndarray, known: np.ndarray, sides: tuple[int, int]) -> "PlanePatterns":
        """List the patterns of an `image` of (row, column, channel) bytes."""
        whole = sliding_window_view(known, sides).all(axis=(2, 3))
        at = np.where(whole, whole.cumsum().reshape(whole.shape) - 1, NO_PATTERN).astype(np.int32)
        windows = sliding_window_view(image, (*sides, image.shape[2]))[whole]
        cells = np.ascontiguousarray(windows.reshape(len(windows), sides[0] * sides[1] * image.shape[2]))
        return cls(cells, np.ascontiguousarray(np.argwhere(whole), np.int32), at, *sides)


def lattice_shape(slices: tuple[int, ...], patterns: PlanePatterns) -> tuple[int, int, int]:
    """Return how many patches cover slices of that shape. The last of a row or column lies against the edge."""
    return slices[0], -(-(slices[1] - patterns.height) // STRIDE) + 1, -(-(slices[2] - patterns.width) // STRIDE) + 1


@inlined
def _distance(patch: np.ndarray, cells: np.ndarray, pattern: int) -> int:
    total = np.int32(0)
    for place in range(len(patch)):
        difference = np.int32(patch[place]) - np.int32(cells[pattern, place])
        total = np.int32(total + np.int32(difference * difference))
    return total  # type: ignore[return-value]


@inlined
def _shifted(patterns: PlanePatterns, pattern: int, down: int, across: int) -> int:
    row = min(max(patterns.corners[pattern, 0] + down, 0), patterns.at.shape[0] - 1)
    column = min(max(patterns.corners[pattern, 1] + across, 0), patterns.at.shape[1] - 1)
    return patterns.at[row, column]  # type: ignore[no-any-return]


@kernel
def improve_matches(
    slices: np.ndarray,
    patterns: PlanePatterns,
    matches: np.ndarray,
    distances: np.ndarray,
    usage: np.ndarray,
    usage_penalty: float,
    backwards: bool,
    patch: np.ndarray,
    random_state: np.ndarray,
) -> None:
    """Make one PatchMatch pass. A pattern costs its squared distance, and `usage_penalty` for each use."""
    count, lattice_rows, lattice_columns = matches.shape
    length = patterns.width * slices.shape[3]
    rows = slices.reshape(count, slices.shape[1], slices.shape[2] * slices.shape[3])
    for visit in range(matches.size):
        place = matches.size - 1 - visit if backwards else visit
        plane, rest = divmod(place, lattice_rows * lattice_columns)
        down, across = divmod(rest, lattice_columns)
        top = min(STRIDE * down, slices.shape[1] - patterns.height)
        left = min(STRIDE * across, slices.shape[2] - patterns.width) * slices.shape[3]
        for row in range(patterns.height):
            for cell in range(length):
                patch[np.uint64(row * length + cell)] = rows[plane, top + row, np.uint64(left + cell)]
        best = matches[plane, down, across]
        usage[best] -= 1
        best_distance = _distance(patch, patterns.cells, best)
        best_cost = best_distance + usage_penalty * usage[best]
        for trial in range(9 + _ANYWHERE):
            side = 2 * (trial % 2) - 1
            if trial < 2:
                neighbour = matches[plane, min(max(down + side, 0), lattice_rows - 1), across]
                candidate = _shifted(patterns, neighbour, -side * STRIDE, 0)
            elif trial < 4:
                neighbour = matches[plane, down, min(max(across + side, 0), lattice_columns - 1)]
                candidate = _shifted(patterns, neighbour, 0, -side * STRIDE)
            elif trial < 6:
                candidate = matches[min(max(plane + side, 0), count - 1), down, across]
            elif trial < 6 + _ANYWHERE:
                candidate = integer_below(random_state, len(patterns.cells))
            else:
                reach = 1 + 2 * (trial == 6 + _ANYWHERE)
                shift_down = integer_below(random_state, 2 * reach + 1) - reach
                candidate = _shifted(patterns, best, shift_down, integer_below(random_state, 2 * reach + 1) - reach)
            if candidate in (NO_PATTERN, best) or usage_penalty * usage[candidate] >= best_cost:
                continue
            distance = _distance(patch, patterns.cells, candidate)
            if distance + usage_penalty * usage[candidate] < best_cost:
                best = candidate
                best_distance = distance
                best_cost = distance + usage_penalty * usage[candidate]
        usage[best] += 1
        matches[plane, down, across] = best
        distances[plane, down, across] = best_distance


@kernel
def add_votes(
    patterns: PlanePatterns, matches: np.ndarray, weights: np.ndarray, taper: np.ndarray, sums: np.ndarray
) -> None:
    """Add each match's cells to `sums`, which have a last channel for the weights. `taper` weighs a patch's cells."""
    channels = sums.shape[3] - 1
    for plane, down, across in np.ndindex(matches.shape):
        top = min(STRIDE * down, sums.shape[1] - patterns.height)
        left = min(STRIDE * across, sums.shape[2] - patterns.width)
        pattern = matches[plane, down, across]
        for row in range(patterns.height):
            for column in range(patterns.width):
                weight = weights[plane, down, across] * taper[row, column]
                first = (row * patterns.width + column) * channels
                cell = np.uint64(top + row), np.uint64(left + column)
                for channel in range(channels):
                    sums[plane, cell[0], cell[1], channel] += (
                        weight * patterns.cells[pattern, np.uint64(first + channel)]
                    )
                sums[plane, cell[0], cell[1], channels] += weight
