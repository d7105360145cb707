"""Bit planes of an image, in which one AND tests 64 places for a match.

A plane has one bit a cell, set where the cell's code lies in a window. Its words have the shape
(column, z, y) and hold 64 cells along x, so that the inner loops run down y and vectorise. The first and
the last column are empty: a shift past the image's side reads them. A *strip* is one (column, z), and
`places` has a row of words for each strip that is searched.
"""

import numpy as np

from ..kernels.jit import inlined, kernel
from ..kernels.padding import padded_copy
from ..kernels.simd import LANES, all_bytes, exceeds, lane_bits, load, popcount, subtract
from ..variable import UNKNOWN

WORD = 64
KNOWN = 0  # the plane of the cells that have a value


def pack(codes: np.ndarray, lowest: np.ndarray, highest: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return the `KNOWN` plane followed by one for each window of codes, and the strips that have a known cell."""
    layers, rows, columns = codes.shape
    planes = np.zeros((len(lowest) + 1, (columns - 1) // WORD + 3, layers, rows), np.uint64)
    strips = np.empty((planes.shape[1] * layers, 2), np.int64)
    return planes, strips[: _pack(padded_copy(codes), lowest, highest, planes, strips)]


@kernel
def _pack(codes: np.ndarray, lowest: np.ndarray, highest: np.ndarray, planes: np.ndarray, strips: np.ndarray) -> int:
    layers, rows, columns = codes.shape
    for plane in range(len(planes)):
        low, high = (0, UNKNOWN - 1) if plane == KNOWN else (lowest[plane - 1], highest[plane - 1])
        start = all_bytes(np.uint8(low))
        width = all_bytes(np.uint8(high - low))
        for x in range(0, columns, LANES):
            inside = (1 << min(LANES, columns - x)) - 1
            for z in range(layers):
                words = planes[plane, x // WORD + 1, z]
                for y in range(rows):
                    outside = lane_bits(exceeds(subtract(load(codes, (z * rows + y) * columns + x), start), width))
                    words[y] |= np.uint64(inside & ~outside) << np.uint64(x % WORD)
    listed = 0
    for column in range(planes.shape[1]):
        for z in range(layers):
            strips[listed, 0] = column
            strips[listed, 1] = z
            for word in planes[KNOWN, column, z]:
                if word:
                    listed += 1
                    break
    return listed


@inlined
def reset(places: np.ndarray, strips: np.ndarray, plane: np.ndarray) -> None:
    """Make the places those that are set in `plane`."""
    for strip in range(len(strips)):
        kept = places[strip]
        words = plane[strips[strip, 0], strips[strip, 1]]
        for y in range(len(kept)):
            kept[y] = words[y]


@inlined
def narrow(places: np.ndarray, strips: np.ndarray, plane: np.ndarray, dz: int, dy: int, dx: int) -> None:
    """Keep the places from which the cell at (dz, dy, dx) is in the image, and set in `plane`."""
    columns, layers, rows = plane.shape
    right = np.uint64(dx & 63)
    left = np.uint64(63 - (dx & 63))
    for strip in range(len(strips)):
        kept = places[strip]
        column = strips[strip, 0] + (dx >> 6)
        z = strips[strip, 1] + dz
        first = max(0, -dy)
        last = min(rows, rows - dy)
        if first < last and 0 <= column < columns - 1 and 0 <= z < layers:
            low = plane[column, z]
            high = plane[column + 1, z]
            for row in range(last - first):
                y = np.uint64(row + first)
                source = np.uint64(row + first + dy)
                kept[y] &= (low[source] >> right) | (high[source] << left << np.uint64(1))
        else:
            first, last = 0, 0
        for row in range(first):
            kept[row] = 0
        for row in range(last, rows):
            kept[np.uint64(row)] = 0


@inlined
def count(places: np.ndarray, strips: np.ndarray, plane: np.ndarray) -> tuple[int, int]:
    """Return the number of places, and how many of them are set in `plane`."""
    everywhere, within = 0, 0
    for strip in range(len(strips)):
        kept = places[strip]
        words = plane[strips[strip, 0], strips[strip, 1]]
        for y in range(len(kept)):
            everywhere += popcount(kept[y])
            within += popcount(kept[y] & words[y])
    return everywhere, within
