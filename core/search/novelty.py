"""Where a field of classes has patterns that its training image lacks, such as a channel's dead end.

A pattern here is the classes on a small, sparse lattice: 4 × 4 cells, or 2 × 3 × 3. Its hash marks a table.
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
    store,
    widen,
)
from ..variable import UNKNOWN

_HASH_BITS = 20
# Correlation lengths that a pattern spans. A shorter one misses a dead end; a longer one is novel in true fields too.
_SPAN = 2.1


@by_reference
class SeenPatterns(NamedTuple):
    """A pattern goes by its first cell."""

    novel: np.ndarray  # by hash: 1 unless the image has the pattern
    lags: np.ndarray  # (cell, 3)
    factors: np.ndarray  # (cell, 2): of its class in the two halves of the hash
    span: Triple  # of a pattern, in cells


class Novelty(NamedTuple):
    """The novel patterns of a box."""

    amount: float  # in the areas that one pattern spans: a dead end gives a half
    middle: Triple


def seen_patterns(codes: np.ndarray, lengths: np.ndarray, layered: bool) -> SeenPatterns:
    """Mark the patterns of `codes` (z, y, x), whose correlation `lengths` set their size.

    Their mirror images in plan count too: a defect is one in any mirror, and fewer sound patterns then seem novel.
    """
    counts = np.array((2, 3, 3) if layered else (1, 4, 4))
    plan = _SPAN * lengths[1:].min() / (counts[1] - 1)
    spacing = np.round([lengths[0], plan, plan]).clip(1, np.maximum(np.array(codes.shape) // (3 * counts), 1))
    lags = np.array(list(itertools.product(*map(range, counts)))) * spacing.astype(np.int64)
    factors = np.random.default_rng(0).integers(2**16, size=(len(lags), 2))
    seen = SeenPatterns(np.ones(2**_HASH_BITS, np.uint8), lags, factors, triple(lags.max(0) + 1))
    flat = np.append(codes, np.zeros(LANES, np.uint8))
    for axes in ((), (1,), (2,), (1, 2)):
        mirrored = np.flip(factors.reshape(*counts, 2), axes).reshape(-1, 2).copy()
        _mark(seen._replace(factors=mirrored), flat, codes.shape, new_hashes())
    return seen


def new_hashes() -> np.ndarray:
    """Return one thread's scratch space: the low and the high half of the hashes of a run of patterns."""
    return np.empty(2 * LANES, np.uint16)


@inlined
def _hash_run(seen: SeenPatterns, codes: np.ndarray, shape: Triple, first: int, count: int, hashes: np.ndarray) -> int:
    """Hash up to 32 patterns along a row. Return one bit for each of the `count` that has no unknown cell."""
    low = high = all_shorts(0)
    known = all_bytes(255)
    for cell in range(len(seen.lags)):
        lag = (seen.lags[cell, 0] * shape[1] + seen.lags[cell, 1]) * shape[2] + seen.lags[cell, 2]
        row = load(codes, first + lag)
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
    for z in range(shape[0] - seen.span[0] + 1):
        for y in range(shape[1] - seen.span[1] + 1):
            for x in range(0, columns, LANES):
                known = _hash_run(seen, codes, shape, (z * shape[1] + y) * shape[2] + x, columns - x, hashes)
                while known:
                    seen.novel[_entry(hashes, lowest_bit(known))] = 0
                    known &= known - 1


@step
def novelty(
    seen: SeenPatterns, codes: np.ndarray, shape: Triple, corner: Triple, size: Triple, hashes: np.ndarray
) -> Novelty:
    """Return the novelty of the patterns that start in a box of the flat grid `codes`. Every other row is read.

    `codes` ends in spare elements, for vector loads.
    """
    span = seen.span
    west = max(corner[2], 0)
    east = min(corner[2] + size[2], shape[2] - span[2] + 1)
    north = max(corner[1], 0)
    found = sum_z = sum_y = sum_x = 0
    for z in range(max(corner[0], 0), min(corner[0] + size[0], shape[0] - span[0] + 1)):
        for y in range(north + (north + z) % 2, min(corner[1] + size[1], shape[1] - span[1] + 1), 2):
            for x in range(west, east, LANES):
                known = _hash_run(seen, codes, shape, (z * shape[1] + y) * shape[2] + x, east - x, hashes)
                for lane in range(min(east - x, LANES)):
                    if seen.novel[_entry(hashes, lane)] and known >> lane & 1:
                        found += 1
                        sum_z, sum_y, sum_x = sum_z + z, sum_y + y, sum_x + x + lane
    number = max(found, 1)
    middle = sum_z // number + span[0] // 2, sum_y // number + span[1] // 2, sum_x // number + span[2] // 2
    return Novelty(2 * found / (span[0] * span[1] * span[2]), middle)
