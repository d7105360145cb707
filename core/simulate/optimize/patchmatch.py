"""The search step: for each patch of a field, a pattern of low energy.

Both methods minimise `sum((t - z p)**2) + w sum((d - z p)**2)` over patterns `p` and gains `z`, where `t` is the
target and `d` the data in the patch. That is `z**2 den - 2 z num` and a constant, with `num = sum((t + w d) p)`
and `den = sum(p**2) + w sum(p**2 at the data)`: equations 10 and 11 of Abdollahifard et al. (2019). With `z = 1`
it is equation 10 of Yang et al. (2016). So a candidate costs one sum of products, or two where there are data.
"""

from typing import NamedTuple

import numpy as np

from ...grid import Triple
from ...jit import inlined, kernel, step
from ...search.chance import below, random_bits, random_state
from ...search.vectors import LANES, add, all_integers, all_shorts, both, load, multiply, store, widen
from .balance import Balance
from .matches import Matches
from .patterns import Patterns
from .products import long_total, product_pairs
from .relocate import ScaleData

MOST_TARGET = 1024  # with the next, keeps `t + w d` within 16 bits
MOST_VALUES = 2**14  # in a patch; with the limit on its weights, keeps each lane's sums within 32 bits
_MOST_WEIGHT = 120
_EXAMPLES_TRIED = 24


class Query(NamedTuple):
    """One patch, in the order of a pattern's vectors."""

    values: np.ndarray  # t + w d
    weights: np.ndarray  # w at the data, 0 elsewhere
    data: np.ndarray  # scratch
    best: np.ndarray  # the best pattern so far: z, y, x, energy with the toll, gain, energy
    most_gain: float
    balance: Balance


def search(
    patterns: Patterns,
    target: np.ndarray,
    data: ScaleData,
    matches: Matches,
    balance: Balance,
    generator: np.random.Generator,
    *,
    data_odds: float,
    most_gain: float,
    backward: bool,
    draws: int,
) -> None:
    """Improve `matches` by one sweep.

    `target` is 16-bit, with spare lanes. A patch's data together weigh `data_odds` times as much as its cells,
    and gains lie between `1 / most_gain` and `most_gain`. Each patch tries `draws` patterns from anywhere in the
    image: with as many as there are, the search is exhaustive.
    """
    values, weights, scratch = np.zeros((3, len(patterns.mask) + LANES), np.uint16)
    query = Query(values, weights, scratch, np.zeros(6), float(most_gain), balance)
    _sweep(patterns, target, data, matches, query, random_state(generator), float(data_odds), backward, draws)


@kernel
def _sweep(
    patterns: Patterns,
    target: np.ndarray,
    data: ScaleData,
    matches: Matches,
    query: Query,
    state: np.ndarray,
    data_odds: float,
    backward: bool,
    draws: int,
) -> None:
    layers, rows, columns = matches.gains.shape
    best, turn = query.best, -1 if backward else 1
    count = patterns.size[0] * patterns.size[1] * patterns.size[2] * target.shape[3]
    for k in range(layers - 1 if backward else 0, -1 if backward else layers, turn):
        for j in range(rows - 1 if backward else 0, -1 if backward else rows, turn):
            for i in range(columns - 1 if backward else 0, -1 if backward else columns, turn):
                start = (matches.z[k], matches.y[j], matches.x[i])
                constant, informed = _ask(patterns, target, data, start, data_odds * count, query)
                best[3] = np.inf
                _propagate(patterns, query, informed, matches, (k, j, i), turn)
                if best[3] + constant > 0:
                    _try_starts(patterns, query, informed, state, min(draws, len(patterns.starts)))
                    if draws < len(patterns.starts):
                        _search_randomly(patterns, query, informed, state)
                    if informed and len(data.examples):
                        _try_examples(patterns, query, data, start, state)
                for axis in range(3):
                    matches.offsets[k, j, i, axis] = np.int64(best[axis]) - start[axis]
                matches.gains[k, j, i] = best[4]
                matches.misfits[k, j, i] = max(best[5] + constant, 0.0) / count
                if len(query.balance.uses):
                    query.balance.uses[query.balance.kinds[int(best[0]), int(best[1]), int(best[2])]] += 1


@inlined
def _row_of(field: np.ndarray, start: Triple, z: int, y: int) -> int:
    return (((start[0] + z) * field.shape[1] + start[1] + y) * field.shape[2] + start[2]) * field.shape[3]


@inlined
def _ask(
    patterns: Patterns, target: np.ndarray, data: ScaleData, start: Triple, data_share: float, query: Query
) -> tuple[int, bool]:
    """Fill `query` for the patch at `start`. Return the energy's constant, and whether the patch holds data."""
    informed = len(data.near) > 0 and data.near[start] != 0
    for z in range(patterns.size[0]):
        for y in range(patterns.size[1]):
            source, row = _row_of(target, start, z, y), patterns.rows[z, y]
            for lane in range(0, patterns.size[2] * target.shape[3], LANES):
                store(query.values, row + lane, load(target, source + lane))
                if informed:
                    store(query.weights, row + lane, widen(load(data.known, source + lane)))
                    store(query.data, row + lane, widen(load(data.values, source + lane)))
    weight = 0
    if informed:
        weight = min(
            int(np.ceil(data_share / (data.near[start] * target.shape[3]))),
            _MOST_WEIGHT,
            8 * MOST_VALUES // len(patterns.mask),
        )
    squares, weight_lanes = all_integers(np.int32(0)), all_shorts(np.uint16(weight))
    for lane in range(0, len(patterns.mask), LANES):
        mask = load(patterns.mask, lane)
        values = both(load(query.values, lane), mask)
        squares = add(squares, product_pairs(values, values))
        if informed:
            weights = multiply(both(load(query.weights, lane), mask), weight_lanes)
            weighted = multiply(weights, load(query.data, lane))
            squares = add(squares, product_pairs(weighted, load(query.data, lane)))
            values = add(values, weighted)
            store(query.weights, lane, weights)
        store(query.values, lane, values)
    return long_total(squares), informed


@inlined
def _consider(patterns: Patterns, query: Query, informed: bool, z: int, y: int, x: int) -> None:
    """Keep the pattern that starts at (z, y, x) if it is the best so far."""
    denominator = np.int64(patterns.squares[np.uint64(z), np.uint64(y), np.uint64(x)])
    if denominator < 0:
        return
    first = z * patterns.steps[0] + y * patterns.steps[1] + x * patterns.steps[2]
    products = all_integers(np.int32(0))
    if informed:
        squares = all_integers(np.int32(0))
        for vector in range(len(patterns.loads)):
            cells = widen(load(patterns.strips, first + patterns.loads[vector]))
            products = add(products, product_pairs(cells, load(query.values, vector * LANES)))
            squares = add(squares, product_pairs(cells, multiply(cells, load(query.weights, vector * LANES))))
        denominator += long_total(squares)
    else:
        for vector in range(len(patterns.loads)):
            cells = widen(load(patterns.strips, first + patterns.loads[vector]))
            products = add(products, product_pairs(cells, load(query.values, vector * LANES)))
    numerator, gain = long_total(products), 1.0
    if query.most_gain > 1 and denominator > 0:
        gain = min(max(numerator / denominator, 1 / query.most_gain), query.most_gain)
    energy = gain * (gain * denominator - 2 * numerator)
    toll = 0.0
    if len(query.balance.tolls):
        toll = query.balance.tolls[query.balance.kinds[np.uint64(z), np.uint64(y), np.uint64(x)]]
    best = query.best
    if energy + toll < best[3]:
        best[0], best[1], best[2], best[3], best[4], best[5] = z, y, x, energy + toll, gain, energy


@inlined
def _consider_nearest(patterns: Patterns, query: Query, informed: bool, z: int, y: int, x: int) -> None:
    layers, rows, columns = patterns.squares.shape
    z, y, x = min(max(z, 0), layers - 1), min(max(y, 0), rows - 1), min(max(x, 0), columns - 1)
    _consider(patterns, query, informed, z, y, x)


@inlined
def _propagate(patterns: Patterns, query: Query, informed: bool, matches: Matches, node: Triple, turn: int) -> None:
    """Try the patch's own match, and those of the patches before it, shifted (Yang et al., equations 7 and 8)."""
    offsets, last = matches.offsets, (-1, -1, -1)
    for axis in range(-1, 3):
        k, j, i = node[0] - turn * (axis == 0), node[1] - turn * (axis == 1), node[2] - turn * (axis == 2)
        if 0 <= k < offsets.shape[0] and 0 <= j < offsets.shape[1] and 0 <= i < offsets.shape[2]:
            z = matches.z[node[0]] + offsets[k, j, i, 0]
            y = matches.y[node[1]] + offsets[k, j, i, 1]
            x = matches.x[node[2]] + offsets[k, j, i, 2]
            if z < 2**27 and (z != last[0] or y != last[1] or x != last[2]):
                _consider_nearest(patterns, query, informed, z, y, x)
                last = (z, y, x)


@inlined
def _try_starts(patterns: Patterns, query: Query, informed: bool, state: np.ndarray, count: int) -> None:
    """Try `count` usable patterns: all in turn from a random one, so that ties fall evenly, or some at random."""
    starts = patterns.starts
    index = below(state, len(starts))
    for _ in range(count):
        _consider(
            patterns,
            query,
            informed,
            np.int64(starts[index, 0]),
            np.int64(starts[index, 1]),
            np.int64(starts[index, 2]),
        )
        index = below(state, len(starts)) if count < len(starts) else (index + 1) % len(starts)


@inlined
def _search_randomly(patterns: Patterns, query: Query, informed: bool, state: np.ndarray) -> None:
    """Try one pattern in each of a row of shrinking windows around the match (Yang et al., equation 9)."""
    layers, rows, columns = patterns.squares.shape
    z, y, x = np.int64(query.best[0]), np.int64(query.best[1]), np.int64(query.best[2])
    radius = min(max(layers, rows, columns) // 2, 64)
    while radius:
        bits = random_bits(state)
        up, down, across = min(radius, layers // 2), min(radius, rows // 2), min(radius, columns // 2)
        _consider_nearest(
            patterns,
            query,
            informed,
            z - up + ((bits & 1023) * (2 * up + 1) >> 10),
            y - down + ((bits >> 10 & 1023) * (2 * down + 1) >> 10),
            x - across + ((bits >> 20 & 1023) * (2 * across + 1) >> 10),
        )
        radius >>= 1


@step
def _try_examples(patterns: Patterns, query: Query, data: ScaleData, start: Triple, state: np.ndarray) -> None:
    """Where the match misses a datum, try patterns that have its class there: chance would not find a rare one."""
    tries = 3
    for z in range(patterns.size[0]):
        for y in range(patterns.size[1]):
            for x in range(patterns.size[2]):
                code = data.codes[start[0] + z, start[1] + y, start[2] + x]
                if code >= len(data.examples):
                    continue
                best = query.best
                if code != data.image_codes[int(best[0]) + z, int(best[1]) + y, int(best[2]) + x]:
                    for _ in range(_EXAMPLES_TRIED):
                        cell = data.examples[code, below(state, data.examples.shape[1])]
                        _consider_nearest(patterns, query, tries > 0, cell[0] - z, cell[1] - y, cell[2] - x)
                    tries -= 1
                    if not tries:
                        return
