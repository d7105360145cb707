"""The E-step: for each patch of a field, a pattern of low energy.

Both methods minimise `sum((t - z p)**2) + w sum((d - z p)**2)` over patterns `p` and gains `z`, where `t` is the
target and `d` the data in the patch. That is `z**2 den - 2 z num` and a constant, with `num = sum((t + w d) p)`
and `den = sum(p**2) + w sum(p**2 at the data)`: equations 10 and 11 of Abdollahifard et al. (2019). With `z = 1`
it is equation 10 of Yang et al. (2016). So a candidate costs one sum of products, or two where there are data.
"""

import math
from typing import NamedTuple

import numpy as np

from ...grid import Triple
from ...kernels.jit import inlined, step
from ...kernels.random import integer_below, random_bits
from ...kernels.simd import (
    LANES,
    add,
    all_integers,
    all_shorts,
    both,
    load,
    long_total,
    multiply,
    product_pairs,
    store,
    widen,
)
from .matches import UNMATCHED, Matches
from .patterns import MAX_VALUES, Patterns
from .relocate import ScaleData
from .usage import PatternUsage

MAX_TARGET = 1024  # with the next, keeps `t + w d` within 16 bits
_MAX_WEIGHT = 120
_EXAMPLES, _MISSES = 24, 3  # patterns tried for a datum that a match misses, and for how many of them
_EXHAUSTIVE = 4  # a search that would draw one pattern in this many tries them all


_BEST = np.dtype([("z", int), ("y", int), ("x", int), ("penalized", float), ("energy", float), ("gain", float)])
_PROPAGATED, _DRAWN, _NEARBY, _EXEMPLARY = range(4)  # where a patch's candidates come from, in turn


class Search(NamedTuple):
    """A search's settings, and its room for one patch. Values are in the order of a pattern's vectors."""

    draws: int  # patterns from anywhere in the image, for each patch
    reach: int  # of the widest window around a match
    data_weights: np.ndarray  # w of each datum, by the number of data in the patch
    max_gain: float  # gains lie between this and its inverse
    values: np.ndarray  # t + w d
    weights: np.ndarray  # w at the data, 0 elsewhere
    data: np.ndarray
    candidates: np.ndarray  # (n, 3): starts of the patterns to compare
    best: np.ndarray  # one record: the best pattern so far, and its energy with and without its usage penalty


def new_search(patterns: Patterns, draws: int, reach: int, data_weights: np.ndarray, max_gain: float) -> Search:
    """Return a search for one thread."""
    values, weights, data = np.zeros((3, len(patterns.mask) + LANES), np.uint16)
    draws = len(patterns.starts) if _EXHAUSTIVE * draws >= len(patterns.starts) else draws
    candidates = np.zeros((draws + _EXAMPLES * _MISSES, 3), np.int32)
    return Search(
        draws=draws,
        reach=reach,
        data_weights=data_weights,
        max_gain=float(max_gain),
        values=values,
        weights=weights,
        data=data,
        candidates=candidates,
        best=np.zeros(1, _BEST),
    )


def data_weights(patterns: Patterns, odds: float) -> np.ndarray:
    """Return w by the number n of data in a patch. Together they weigh `odds` √n times as much as its cells."""
    cells = math.prod(patterns.size)
    weights = np.ceil(odds * cells / np.sqrt(np.maximum(np.arange(cells + 1), 1)))
    return np.minimum(weights, min(_MAX_WEIGHT, 8 * MAX_VALUES // len(patterns.mask))).astype(np.uint16)


@step
def e_step(
    search: Search,
    patterns: Patterns,
    target: np.ndarray,
    data: ScaleData,
    matches: Matches,
    usage: PatternUsage,
    random_state: np.ndarray,
    backward: bool,
) -> None:
    """Improve `matches` by one pass of PatchMatch over `target`, which is 16-bit, with spare lanes."""
    layers, rows, columns = matches.gains.shape
    best = search.best[0]
    turn = -1 if backward else 1
    count = patterns.size[0] * patterns.size[1] * patterns.size[2] * target.shape[3]
    for k in range(layers - 1 if backward else 0, -1 if backward else layers, turn):
        for j in range(rows - 1 if backward else 0, -1 if backward else rows, turn):
            for i in range(columns - 1 if backward else 0, -1 if backward else columns, turn):
                start = (matches.z[k], matches.y[j], matches.x[i])
                constant, informed = _read_patch(search, patterns, target, data, start)
                best.penalized = np.inf
                for source in range(_EXEMPLARY + 1):
                    if source == _PROPAGATED:
                        listed = _propagate(search, patterns, matches, (k, j, i), turn)
                    elif source == _DRAWN:
                        listed = _draw(search, patterns, random_state)
                    elif source == _NEARBY:
                        listed = _search_randomly(search, patterns, random_state)
                    else:
                        listed = _examples(search, patterns, data, start, random_state) if informed else 0
                    _compare(search, patterns, usage, constant, informed, listed)
                    if best.penalized <= 0 or (source == _DRAWN and listed == len(patterns.starts)):
                        break
                matches.offsets[k, j, i, 0] = best.z - start[0]
                matches.offsets[k, j, i, 1] = best.y - start[1]
                matches.offsets[k, j, i, 2] = best.x - start[2]
                matches.gains[k, j, i] = best.gain
                matches.misfits[k, j, i] = max(best.energy, 0.0) / count
                if len(usage.uses):
                    usage.uses[usage.kinds[best.z, best.y, best.x]] += 1


@inlined
def _read_patch(
    search: Search, patterns: Patterns, target: np.ndarray, data: ScaleData, start: Triple
) -> tuple[int, bool]:
    """Read the patch at `start`. Return the energy's constant, and whether the patch holds data."""
    _, height, width, channels = target.shape
    weight = search.data_weights[data.near[start]] if len(data.near) and data.near[start] else np.uint16(0)
    for z in range(patterns.size[0]):
        for y in range(patterns.size[1]):
            source = (((start[0] + z) * height + start[1] + y) * width + start[2]) * channels
            row = patterns.rows[np.uint64(z), np.uint64(y)]
            for lane in range(0, patterns.size[2] * channels, LANES):
                store(search.values, row + lane, load(target, source + lane))
                if weight:
                    store(search.weights, row + lane, widen(load(data.known, source + lane)))
                    store(search.data, row + lane, widen(load(data.values, source + lane)))
    squares = all_integers(np.int32(0))
    for lane in range(0, len(patterns.mask), LANES):
        mask = load(patterns.mask, lane)
        values = both(load(search.values, lane), mask)
        squares = add(squares, product_pairs(values, values))
        if weight:
            weights = multiply(both(load(search.weights, lane), mask), all_shorts(weight))
            weighted = multiply(weights, load(search.data, lane))
            squares = add(squares, product_pairs(weighted, load(search.data, lane)))
            values = add(values, weighted)
            store(search.weights, lane, weights)
        store(search.values, lane, values)
    return long_total(squares), bool(weight)


@inlined
def _compare(
    search: Search, patterns: Patterns, usage: PatternUsage, constant: int, informed: bool, listed: int
) -> None:
    """Keep the best of the first `listed` candidates, if it beats the best so far."""
    best = search.best[0]
    lowest = best.penalized
    min_gain = 1 / search.max_gain
    for index in range(np.uint64(listed)):
        z, y, x = search.candidates[index, 0], search.candidates[index, 1], search.candidates[index, 2]
        place = np.uint64(z), np.uint64(y), np.uint64(x)
        denominator = np.int64(patterns.squares[place])
        if denominator < 0:
            continue
        first = z * patterns.steps[0] + y * patterns.steps[1] + x * patterns.steps[2]
        products = all_integers(np.int32(0))
        if informed:
            squares = all_integers(np.int32(0))
            for vector in range(len(patterns.loads)):
                cells = widen(load(patterns.strips, first + patterns.loads[np.uint64(vector)]))
                products = add(products, product_pairs(cells, load(search.values, vector * LANES)))
                squares = add(squares, product_pairs(cells, multiply(cells, load(search.weights, vector * LANES))))
            denominator += long_total(squares)
        else:
            for vector in range(len(patterns.loads)):
                cells = widen(load(patterns.strips, first + patterns.loads[np.uint64(vector)]))
                products = add(products, product_pairs(cells, load(search.values, vector * LANES)))
        numerator, gain = long_total(products), 1.0
        if min_gain < 1 and denominator > 0:
            gain = min(max(numerator / denominator, min_gain), search.max_gain)
        energy = gain * (gain * denominator - 2 * numerator) + constant
        penalized = energy * usage.penalties[usage.kinds[place]] if len(usage.penalties) else energy
        if penalized < lowest:
            lowest = best.penalized = penalized
            best.energy = energy
            best.gain = gain
            best.z, best.y, best.x = z, y, x


@inlined
def _list(search: Search, patterns: Patterns, listed: int, z: int, y: int, x: int) -> int:
    """List the start in the image that is nearest to (z, y, x). Return the new length of the list."""
    layers, rows, columns = patterns.squares.shape
    search.candidates[np.uint64(listed), 0] = min(max(z, 0), layers - 1)
    search.candidates[np.uint64(listed), 1] = min(max(y, 0), rows - 1)
    search.candidates[np.uint64(listed), 2] = min(max(x, 0), columns - 1)
    return listed + 1


@inlined
def _propagate(search: Search, patterns: Patterns, matches: Matches, node: Triple, turn: int) -> int:
    """List the patch's own match, and those of the patches before it, shifted (Yang et al., equations 7 and 8)."""
    offsets, last, listed = matches.offsets, (-1, -1, -UNMATCHED), 0
    for axis in range(-1, 3):
        k, j, i = node[0] - turn * (axis == 0), node[1] - turn * (axis == 1), node[2] - turn * (axis == 2)
        if 0 <= k < offsets.shape[0] and 0 <= j < offsets.shape[1] and 0 <= i < offsets.shape[2]:
            z = matches.z[node[0]] + offsets[k, j, i, 0]
            y = matches.y[node[1]] + offsets[k, j, i, 1]
            x = matches.x[node[2]] + offsets[k, j, i, 2]
            if z < UNMATCHED and (z != last[0] or y != last[1] or x != last[2]):
                listed, last = _list(search, patterns, listed, z, y, x), (z, y, x)
    return listed


@inlined
def _draw(search: Search, patterns: Patterns, random_state: np.ndarray) -> int:
    """List usable patterns from anywhere: some at random, or all from a random one on, so that ties fall evenly."""
    count = len(patterns.starts)
    index = integer_below(random_state, count)
    for listed in range(np.uint64(search.draws)):
        for axis in range(3):
            search.candidates[listed, axis] = patterns.starts[np.uint64(index), axis]
        index = integer_below(random_state, count) if search.draws < count else (index + 1) * (index + 1 < count)
    return search.draws


@inlined
def _search_randomly(search: Search, patterns: Patterns, random_state: np.ndarray) -> int:
    """List one pattern in each of a row of shrinking windows around the match (Yang et al., equation 9)."""
    layers, rows, columns = patterns.squares.shape
    best = search.best[0]
    radius = min(max(layers, rows, columns) // 2, search.reach)
    listed = 0
    while radius:
        bits = random_bits(random_state)
        up, down, across = min(radius, layers // 2), min(radius, rows // 2), min(radius, columns // 2)
        z = best.z - up + ((bits & 1023) * (2 * up + 1) >> 10)
        y = best.y - down + ((bits >> 10 & 1023) * (2 * down + 1) >> 10)
        x = best.x - across + ((bits >> 20 & 1023) * (2 * across + 1) >> 10)
        listed, radius = _list(search, patterns, listed, z, y, x), radius >> 1
    return listed


@inlined
def _examples(search: Search, patterns: Patterns, data: ScaleData, start: Triple, random_state: np.ndarray) -> int:
    """Where the match misses a datum, list patterns that have its class there: chance would not find a rare one."""
    best = search.best[0]
    listed = 0
    for z in range(patterns.size[0] if len(data.examples) else 0):
        for y in range(patterns.size[1]):
            for x in range(patterns.size[2]):
                code = data.codes[np.uint64(start[0] + z), np.uint64(start[1] + y), np.uint64(start[2] + x)]
                if code < len(data.examples) and code != data.image_codes[best.z + z, best.y + y, best.x + x]:
                    for _ in range(_EXAMPLES):
                        cell = data.examples[code, integer_below(random_state, data.examples.shape[1])]
                        listed = _list(search, patterns, listed, cell[0] - z, cell[1] - y, cell[2] - x)
                    if listed == _EXAMPLES * _MISSES:
                        return listed
    return listed
