"""Where a 2-D field of classes has patterns that its training image lacks, such as a channel's dead end.

A pattern here is the classes on a sparse lattice of 4 × 4 cells in plan. Its hash marks a table.
A pattern with an unknown cell is never novel.
"""

import itertools
from typing import NamedTuple

import numpy as np

from ..grid import Triple, triple
from ..kernels.jit import inlined, kernel, step
from ..kernels.references import by_reference
from ..kernels.simd import (
    LANES,
    add,
    all_bytes,
    all_shorts,
    both,
    differs,
    lane_bits,
    load,
    lowest_bit,
    multiply,
    popcount,
    store,
    widen,
)
from ..variable import UNKNOWN

_SIDE = 4
_HASH_BITS = 20
_FORGOTTEN = -1
# Correlation lengths that a pattern spans. A shorter one misses a dead end; a longer one is novel in true fields too.
_SPAN = 2.1


@by_reference
class SeenPatterns(NamedTuple):
    """A pattern goes by its first cell."""

    novel: np.ndarray  # by hash: 1 unless the image has the pattern
    lags: np.ndarray  # (cell, 2): y, x
    factors: np.ndarray  # (cell, 2): of its class in the two halves of the hash
    span: Triple  # of a pattern, in cells


class Novelty(NamedTuple):
    """The novel patterns of a box."""

    amount: float  # in the areas that one pattern spans: a dead end gives a half
    middle: Triple


def seen_patterns(codes: np.ndarray, lengths: np.ndarray) -> SeenPatterns:
    """Mark the patterns of `codes` (z, y, x), whose correlation `lengths` set their size.

    Their mirror images in plan count too: a defect is one in any mirror, and fewer sound patterns then seem novel.
    """
    widest = np.maximum(np.array(codes.shape[1:]) // (3 * _SIDE), 1)
    spacing = np.clip(round(_SPAN * lengths[1:].min() / (_SIDE - 1)), 1, widest)
    lags = np.array(list(itertools.product(range(_SIDE), repeat=2))) * spacing
    factors = np.random.default_rng(0).integers(2**16, size=(len(lags), 2))
    seen = SeenPatterns(np.ones(2**_HASH_BITS, np.uint8), lags, factors, triple([1, *lags.max(0) + 1]))
    flat = np.append(codes, np.zeros(LANES, np.uint8))
    for axes in ((), (0,), (1,), (0, 1)):
        mirrored = np.flip(factors.reshape(_SIDE, _SIDE, 2), axes).reshape(-1, 2).copy()
        _mark(seen._replace(factors=mirrored), flat, codes.shape, new_hashes())
    return seen


def new_hashes() -> np.ndarray:
    """Return one thread's scratch space: the low and the high half of the hashes of a run of patterns."""
    return np.empty(2 * LANES, np.uint16)


def new_memory(shape: Triple) -> np.ndarray:
    """Return room to remember which patterns of a grid are novel: a bit each, by row that is read and by run of 32."""
    return np.full((-(-shape[1] // 2), -(-shape[2] // LANES)), _FORGOTTEN, np.int64)


@inlined
def forget(memory: np.ndarray, corner: Triple, size: Triple) -> None:
    """Forget the patterns that start in a box."""
    for row in range(max(corner[1], 0) // 2, min((corner[1] + size[1] + 1) // 2, len(memory))):
        for run in range(max(corner[2], 0) // LANES, min(-(-(corner[2] + size[2]) // LANES), memory.shape[1])):
            memory[row, run] = _FORGOTTEN


@inlined
def _hash_run(seen: SeenPatterns, codes: np.ndarray, columns: int, first: int, count: int, hashes: np.ndarray) -> int:
    """Hash up to 32 patterns along a row. Return one bit for each of the `count` that has no unknown cell."""
    low = high = all_shorts(0)
    known = all_bytes(255)
    for cell in range(len(seen.lags)):
        row = load(codes, first + seen.lags[cell, 0] * columns + seen.lags[cell, 1])
        known = both(known, differs(row, all_bytes(UNKNOWN)))
        low = add(low, multiply(widen(row), all_shorts(seen.factors[cell, 0])))
        high = add(high, multiply(widen(row), all_shorts(seen.factors[cell, 1])))
    store(hashes, 0, low)
    store(hashes, LANES, high)
    return lane_bits(known) & ((1 << min(count, LANES)) - 1)


@inlined
def _entry(hashes: np.ndarray, lane: int) -> np.uint64:
    low, high = np.int64(hashes[np.uint64(lane)]), np.int64(hashes[np.uint64(LANES + lane)])
    return np.uint64(high >> (32 - _HASH_BITS) << 16 | low)


@kernel
def _mark(seen: SeenPatterns, codes: np.ndarray, shape: Triple, hashes: np.ndarray) -> None:
    columns = shape[2] - seen.span[2] + 1
    for z in range(shape[0]):
        for y in range(shape[1] - seen.span[1] + 1):
            for x in range(0, columns, LANES):
                known = _hash_run(seen, codes, shape[2], (z * shape[1] + y) * shape[2] + x, columns - x, hashes)
                while known:
                    seen.novel[_entry(hashes, lowest_bit(known))] = 0
                    known &= known - 1


@step
def _novel_run(seen: SeenPatterns, codes: np.ndarray, columns: int, first: int, count: int, hashes: np.ndarray) -> int:
    """Return one bit for each of `count` patterns along a row, 32 at most, set where it is novel."""
    known, novel = _hash_run(seen, codes, columns, first, count, hashes), 0
    for lane in range(min(count, LANES) - 1, -1, -1):
        novel = 2 * novel + int(seen.novel[_entry(hashes, lane)] != 0)
    return known & novel


@inlined
def _amount(seen: SeenPatterns, found: int) -> float:
    return 2 * found / (seen.span[1] * seen.span[2])


@inlined
def _starts_in(seen: SeenPatterns, shape: Triple, corner: Triple, size: Triple) -> tuple[int, int, int, int]:
    """Return the north, south, west and east of the patterns that start in a box. Every other row is read."""
    south, east = shape[1] - seen.span[1] + 1, shape[2] - seen.span[2] + 1
    return (
        max(corner[1] + 1, 0) & -2,
        min(corner[1] + size[1], south),
        max(corner[2], 0),
        min(corner[2] + size[2], east),
    )


@step
def novelty_up_to(
    seen: SeenPatterns, codes: np.ndarray, shape: Triple, corner: Triple, size: Triple, hashes: np.ndarray, bound: float
) -> float:
    """Return the amount of the novel patterns that start in a box, or any from `bound` up once it reaches that.

    `codes` is a flat grid that ends in spare elements, for vector loads.
    """
    north, south, west, east = _starts_in(seen, shape, corner, size)
    found = 0
    for y in range(north, south, 2):
        if _amount(seen, found) >= bound:
            break
        for x in range(west, east, LANES):
            found += popcount(_novel_run(seen, codes, shape[2], y * shape[2] + x, east - x, hashes))
    return _amount(seen, found)


@step
def novelty(
    seen: SeenPatterns,
    codes: np.ndarray,
    shape: Triple,
    corner: Triple,
    size: Triple,
    hashes: np.ndarray,
    memory: np.ndarray,
) -> Novelty:
    """Return the same amount and its middle, from the `memory` where that holds, which `forget` must keep true."""
    north, south, west, east = _starts_in(seen, shape, corner, size)
    found = sum_y = sum_x = 0
    for y in range(north, south, 2):
        for x in range(west & -LANES, east, LANES):
            run = np.uint64(y >> 1), np.uint64(x // LANES)
            if memory[run] == _FORGOTTEN:
                count = shape[2] - seen.span[2] + 1 - x
                memory[run] = _novel_run(seen, codes, shape[2], y * shape[2] + x, count, hashes)
            lanes = memory[run] & (-1 << max(west - x, 0)) & ((1 << min(east - x, LANES)) - 1)
            while lanes:
                found, sum_y, sum_x = found + 1, sum_y + y, sum_x + x + lowest_bit(lanes)
                lanes &= lanes - 1
    number = max(found, 1)
    return Novelty(_amount(seen, found), (0, sum_y // number + seen.span[1] // 2, sum_x // number + seen.span[2] // 2))
