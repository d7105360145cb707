"""Where a field of classes has patterns that its training image lacks, such as a channel's dead end.

A pattern here is the classes on a small, sparse lattice: 4 × 4 cells, or 2 × 3 × 3. Its hash marks a table.
"""

import itertools
from typing import NamedTuple

import numpy as np

from ..grid import Triple, triple
from ..kernels.jit import inlined, kernel, step
from ..variable import UNKNOWN

_HASH_BITS = 20
_NOT_KNOWN = 2**_HASH_BITS  # the entry of the patterns with an unknown cell, which are never novel
_RUN = 256  # patterns that are hashed at a time
# Correlation lengths that a pattern spans. A shorter one misses a dead end; a longer one is novel in true fields too.
_SPAN = 2.1


class SeenPatterns(NamedTuple):
    """A pattern goes by its first cell."""

    novel: np.ndarray  # by hash: 1 unless the image has the pattern
    lags: np.ndarray  # (cell, 3)
    factors: np.ndarray  # of each cell's class in the hash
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
    factors = np.random.default_rng(0).integers(2**32, size=len(lags), dtype=np.uint32) | np.uint32(1)
    seen = SeenPatterns(np.ones(_NOT_KNOWN + 1, np.uint8), lags, factors, triple(lags.max(0) + 1))
    for axes in ((), (1,), (2,), (1, 2)):
        mirrored = np.flip(factors.reshape(counts), axes).ravel()
        _mark(seen._replace(factors=mirrored), codes.ravel(), codes.shape, new_hashes())
    seen.novel[_NOT_KNOWN] = 0
    return seen


def new_hashes() -> np.ndarray:
    """Return one thread's scratch space: the hashes of a run of patterns, and their highest codes."""
    return np.empty((2, _RUN), np.uint32)


@inlined
def _hash_run(seen: SeenPatterns, codes: np.ndarray, shape: Triple, first: int, count: int, hashes: np.ndarray) -> None:
    sums, highest = hashes[0], hashes[1]
    length = np.uint64(count)
    for x in range(length):
        sums[x] = highest[x] = 0
    for cell, factor in enumerate(seen.factors):
        row = codes[first + (seen.lags[cell, 0] * shape[1] + seen.lags[cell, 1]) * shape[2] + seen.lags[cell, 2] :]
        for x in range(length):
            sums[x] += np.uint32(factor * row[x])
            highest[x] = max(highest[x], np.uint32(row[x]))
    for x in range(length):
        sums[x] = _NOT_KNOWN if highest[x] == UNKNOWN else sums[x] >> (32 - _HASH_BITS)


@kernel
def _mark(seen: SeenPatterns, codes: np.ndarray, shape: Triple, hashes: np.ndarray) -> None:
    columns = shape[2] - seen.span[2] + 1
    for z in range(shape[0] - seen.span[0] + 1):
        for y in range(shape[1] - seen.span[1] + 1):
            for x in range(0, columns, _RUN):
                count = min(columns - x, _RUN)
                _hash_run(seen, codes, shape, (z * shape[1] + y) * shape[2] + x, count, hashes)
                for entry in hashes[0, :count]:
                    seen.novel[entry] = 0


@step
def novelty(
    seen: SeenPatterns, codes: np.ndarray, shape: Triple, corner: Triple, size: Triple, hashes: np.ndarray
) -> Novelty:
    """Return the novelty of the patterns that start in a box of the flat grid `codes`. Every other row is read."""
    span = seen.span
    west = max(corner[2], 0)
    east = min(corner[2] + size[2], shape[2] - span[2] + 1)
    north = max(corner[1], 0)
    found = sum_z = sum_y = sum_x = 0
    for z in range(max(corner[0], 0), min(corner[0] + size[0], shape[0] - span[0] + 1)):
        for y in range(north + (north + z) % 2, min(corner[1] + size[1], shape[1] - span[1] + 1), 2):
            for x in range(west, east, _RUN):
                count = min(east - x, _RUN)
                _hash_run(seen, codes, shape, (z * shape[1] + y) * shape[2] + x, count, hashes)
                for column in range(count):
                    if seen.novel[hashes[0, np.uint64(column)]]:
                        found += 1
                        sum_z, sum_y, sum_x = sum_z + z, sum_y + y, sum_x + x + column
    number = max(found, 1)
    middle = sum_z // number + span[0] // 2, sum_y // number + span[1] // 2, sum_x // number + span[2] // 2
    return Novelty(2 * found / (span[0] * span[1] * span[2]), middle)
