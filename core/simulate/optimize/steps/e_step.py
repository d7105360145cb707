"""The E-step: for each patch of a field, a pattern of low energy, by PatchMatch (Barnes et al. 2009).

Both methods minimise `sum((t - z p)**2) + w sum((d - z p)**2)` over patterns `p` and gains `z`, where `t` is the
target and `d` the data in the patch: equations 9 to 11 of Abdollahifard et al. (2019). With `z = 1` it is
equation 10 of Yang et al. (2016). A candidate costs one sum of products, and its data only if it may still win.
"""

import math
from typing import NamedTuple

import numpy as np

from ....grid import Triple
from ....kernels.jit import inlined, step
from ....kernels.random import integer_below, random_bits
from ....kernels.references import by_reference
from ....kernels.simd import LANES, add, all_integers, both, load, long_total, product_pairs, store, widen
from .matches import UNMATCHED, Matches, is_active
from .patterns import Patterns
from .scale_data import ScaleData
from .usage import PatternUsage

MAX_TARGET = 1024  # keeps each lane's sum of squares within 32 bits
MAX_DATA = 128  # of a patch that are compared; of more, an even sample
_DATA_AT_ONCE = 12  # compared before asking whether a pattern can still win
_MAX_MISSES = 3  # data of a patch for which examples are tried
_EXHAUSTIVE = 4  # a search that would draw one pattern in this many tries them all
_MAX_WINDOWS = 32  # of the random search, each half as wide as the last
_PROPAGATED, _DRAWN, _NEARBY, _EXAMPLES = range(4)  # where a patch's candidates come from, in turn

# The patch at hand: the sum of squares of its target, its data and their weight, and its best pattern so far.
_PATCH = np.dtype(
    [(name, np.int64) for name in ("squares", "data", "z", "y", "x")]
    + [(name, np.float64) for name in ("data_weight", "penalized", "energy", "gain")]
)
# A datum: its cell from the patch's start, the same as a flat offset in the image, and its byte.
_DATUM = np.dtype([(name, np.int64) for name in ("z", "y", "x", "offset", "value")])


@by_reference
class Search(NamedTuple):
    """A search's settings, and its room for one patch."""

    draws: int  # patterns from anywhere in the image, for each patch
    reach: int  # of the widest window around a match
    examples: int  # patterns tried for a datum that the match misses
    passes: int
    data_weights: np.ndarray  # w of each datum, by the number of data in the patch
    max_gain: float  # gains lie between this and its inverse
    values: np.ndarray  # the target, in the order of a pattern's vectors
    data: np.ndarray
    candidates: np.ndarray
    patch: np.ndarray  # one record


def new_search(
    patterns: Patterns,
    *,
    draws: int,
    reach: int,
    data_weights: np.ndarray,
    examples: int = 0,
    passes: int = 1,
    max_gain: float = 1.0,
) -> Search:
    """Return a search for one thread."""
    if _EXHAUSTIVE * draws >= len(patterns.starts):
        draws = len(patterns.starts)
        passes = 1
    return Search(
        draws=draws,
        reach=reach,
        examples=examples,
        passes=passes,
        data_weights=data_weights,
        max_gain=float(max_gain),
        values=np.zeros(len(patterns.mask) + LANES, np.uint16),
        data=np.zeros(MAX_DATA, _DATUM),
        candidates=np.zeros((draws + examples * _MAX_MISSES + _MAX_WINDOWS, 3), np.int32),
        patch=np.zeros(1, _PATCH),
    )


def data_weights(size: Triple, odds: float, count_power: float) -> np.ndarray:
    """Return w by the number n of data in a patch. One datum weighs `odds` times as much as all its cells."""
    return odds * math.prod(size) / np.maximum(np.arange(MAX_DATA + 1.0), 1) ** count_power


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
    patch = search.patch[0]
    turn = -1 if backward else 1
    count = patterns.size[0] * patterns.size[1] * patterns.size[2] * target.shape[3]
    for k in range(layers - 1 if backward else 0, -1 if backward else layers, turn):
        for j in range(rows - 1 if backward else 0, -1 if backward else rows, turn):
            for i in range(columns - 1 if backward else 0, -1 if backward else columns, turn):
                if not is_active(matches, k, j, i):
                    continue
                start = (matches.z[k], matches.y[j], matches.x[i])
                _read_patch(search, patterns, target, start)
                patch.squares = _sum_of_squares(search, patterns)
                if len(data.values):
                    _read_data(search, patterns, data, target.shape[:3], start)
                patch.penalized = np.inf
                for source in range(_EXAMPLES + 1):
                    if source == _PROPAGATED:
                        listed = _propagate(search, patterns, matches, (k, j, i), turn)
                    elif source == _DRAWN:
                        listed = _draw(search, patterns, random_state)
                    elif source == _NEARBY:
                        listed = _search_randomly(search, patterns, random_state)
                    else:
                        listed = _examples(search, patterns, data, random_state)
                    _compare(search, patterns, data, usage, listed)
                    if patch.penalized <= 0 or (source == _DRAWN and listed == len(patterns.starts)):
                        break
                matches.offsets[k, j, i, 0] = patch.z - start[0]
                matches.offsets[k, j, i, 1] = patch.y - start[1]
                matches.offsets[k, j, i, 2] = patch.x - start[2]
                matches.gains[k, j, i] = patch.gain
                matches.misfits[k, j, i] = max(patch.energy, 0.0) / count
                if len(usage.uses):
                    usage.uses[usage.kinds[patch.z, patch.y, patch.x]] += 1


@inlined
def _read_patch(search: Search, patterns: Patterns, target: np.ndarray, start: Triple) -> None:
    _, height, width, channels = target.shape
    for z in range(patterns.size[0]):
        for y in range(patterns.size[1]):
            source = (((start[0] + z) * height + start[1] + y) * width + start[2]) * channels
            row = patterns.rows[np.uint64(z), np.uint64(y)]
            for lane in range(0, patterns.size[2] * channels, LANES):
                store(search.values, row + lane, load(target, source + lane))


@inlined
def _sum_of_squares(search: Search, patterns: Patterns) -> int:
    """Clear the lanes of the target that are not the patch's, and return the sum of the others' squares."""
    squares = all_integers(np.int32(0))
    for lane in range(0, len(patterns.mask), LANES):
        values = both(load(search.values, lane), load(patterns.mask, lane))
        squares = add(squares, product_pairs(values, values))
        store(search.values, lane, values)
    return long_total(squares)


@inlined
def _read_data(search: Search, patterns: Patterns, data: ScaleData, shape: Triple, start: Triple) -> None:
    """List the data of the patch at `start`."""
    total = 0
    for z in range(start[0], start[0] + patterns.size[0]):
        for y in range(start[1], start[1] + patterns.size[1]):
            cell = (z * shape[1] + y) * shape[2] + start[2]
            total += data.firsts[np.uint64(cell + patterns.size[2])] - data.firsts[np.uint64(cell)]
    patch = search.patch[0]
    patch.data = min(total, MAX_DATA)
    if not total:
        return
    patch.data_weight = search.data_weights[patch.data]
    seen = listed = 0
    for z in range(start[0], start[0] + patterns.size[0]):
        for y in range(start[1], start[1] + patterns.size[1]):
            cell = (z * shape[1] + y) * shape[2] + start[2]
            for index in range(data.firsts[np.uint64(cell)], data.firsts[np.uint64(cell + patterns.size[2])]):
                seen += 1
                if seen * patch.data >= (listed + 1) * total:
                    datum = search.data[np.uint64(listed)]
                    datum.z = data.places[index, 0] - start[0] * data.factor[0]
                    datum.y = data.places[index, 1] - start[1] * data.factor[1]
                    datum.x = data.places[index, 2] - start[2] * data.factor[2]
                    datum.offset = (datum.z * data.image.shape[1] + datum.y) * data.image.shape[2] + datum.x
                    datum.value = data.values[index]
                    listed += 1


@inlined
def _first_cell(data: ScaleData, z: int, y: int, x: int) -> int:
    """Return the flat cell of the data's image at which a pattern starts."""
    _, rows, columns = data.image.shape
    return (z * data.factor[0] * rows + y * data.factor[1]) * columns + x * data.factor[2]


@inlined
def _least_energy(squares: float, products: float, pattern_squares: float, max_gain: float) -> tuple[float, float]:
    """Return `squares - 2 z products + z**2 pattern_squares` at its best gain z, and that gain (equation 10)."""
    gain = 1.0
    if max_gain > 1 and pattern_squares > 0:
        gain = min(max(products / pattern_squares, 1 / max_gain), max_gain)
    return squares + gain * (gain * pattern_squares - 2 * products), gain


@inlined
def _misses(search: Search, data: ScaleData, first: int, most: int) -> int:
    """Count the class data that the pattern at the flat cell `first` misses, until they are more than `most`."""
    count = search.patch[0].data
    misses = 0
    for start in range(0, count, _DATA_AT_ONCE):
        for index in range(np.uint64(start), np.uint64(min(start + _DATA_AT_ONCE, count))):
            datum = search.data[index]
            misses += data.image.flat[np.uint64(first + datum.offset)] != datum.value
        if misses > most:
            break
    return misses


@inlined
def _compare(search: Search, patterns: Patterns, data: ScaleData, usage: PatternUsage, listed: int) -> None:
    """Keep the best of the first `listed` candidates, if it beats the best so far."""
    patch = search.patch[0]
    for index in range(np.uint64(listed)):
        z, y, x = search.candidates[index, 0], search.candidates[index, 1], search.candidates[index, 2]
        place = np.uint64(z), np.uint64(y), np.uint64(x)
        pattern_squares = patterns.squares[place]
        if pattern_squares < 0:
            continue
        first = z * patterns.steps[0] + y * patterns.steps[1] + x * patterns.steps[2]
        sums = all_integers(np.int32(0))
        for vector in range(len(patterns.loads)):
            cells = widen(load(patterns.strips, first + patterns.loads[np.uint64(vector)]))
            sums = add(sums, product_pairs(cells, load(search.values, vector * LANES)))
        products = long_total(sums)
        penalty = usage.penalties[usage.kinds[place]] if len(usage.penalties) else 1.0
        energy, gain = _least_energy(patch.squares, products, pattern_squares, search.max_gain)
        if energy * penalty >= patch.penalized:
            continue
        if patch.data:
            first = _first_cell(data, z, y, x)
            misses = data_squares = data_products = found_squares = 0
            if data.mismatch:
                affordable = (patch.penalized / penalty - energy) / (patch.data_weight * data.mismatch)
                misses = _misses(search, data, first, int(min(affordable, MAX_DATA)))
            for count in range(np.uint64(0 if data.mismatch else patch.data)):
                datum = search.data[count]
                found = int(np.int64(data.image.flat[np.uint64(first + datum.offset)]))
                data_squares += datum.value * datum.value
                data_products += datum.value * found
                found_squares += found * found
            energy, gain = _least_energy(
                patch.squares + patch.data_weight * (data_squares + data.mismatch * misses),
                products + patch.data_weight * data_products,
                pattern_squares + patch.data_weight * found_squares,
                search.max_gain,
            )
        if energy * penalty < patch.penalized:
            patch.penalized = energy * penalty
            patch.energy = energy
            patch.gain = gain
            patch.z, patch.y, patch.x = z, y, x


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
    offsets = matches.offsets
    last = -1, -1, -UNMATCHED
    listed = 0
    for axis in range(-1, 3):
        k, j, i = node[0] - turn * (axis == 0), node[1] - turn * (axis == 1), node[2] - turn * (axis == 2)
        if 0 <= k < offsets.shape[0] and 0 <= j < offsets.shape[1] and 0 <= i < offsets.shape[2]:
            z = matches.z[node[0]] + offsets[k, j, i, 0]
            y = matches.y[node[1]] + offsets[k, j, i, 1]
            x = matches.x[node[2]] + offsets[k, j, i, 2]
            if z < UNMATCHED and (z != last[0] or y != last[1] or x != last[2]):
                listed = _list(search, patterns, listed, z, y, x)
                last = z, y, x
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
    best = search.patch[0]
    radius = min(max(layers, rows, columns) // 2, search.reach)
    listed = 0
    while radius:
        bits = random_bits(random_state)
        up, down, across = min(radius, layers // 2), min(radius, rows // 2), min(radius, columns // 2)
        z = best.z - up + ((bits & 1023) * (2 * up + 1) >> 10)
        y = best.y - down + ((bits >> 10 & 1023) * (2 * down + 1) >> 10)
        x = best.x - across + ((bits >> 20 & 1023) * (2 * across + 1) >> 10)
        listed = _list(search, patterns, listed, z, y, x)
        radius >>= 1
    return listed


@inlined
def _examples(search: Search, patterns: Patterns, data: ScaleData, random_state: np.ndarray) -> int:
    """Where the match misses a datum, list patterns that have its class there: chance would not find a rare one."""
    patch = search.patch[0]
    first = _first_cell(data, patch.z, patch.y, patch.x)
    listed = 0
    for count in range(patch.data if len(data.examples) else 0):
        datum = search.data[count]
        if data.image.flat[first + datum.offset] != datum.value and listed < search.examples * _MAX_MISSES:
            for _ in range(search.examples):
                cell = data.examples[datum.value, integer_below(random_state, data.examples.shape[1])]
                z = (cell[0] - datum.z + data.factor[0] // 2) // data.factor[0]
                y = (cell[1] - datum.y + data.factor[1] // 2) // data.factor[1]
                x = (cell[2] - datum.x + data.factor[2] // 2) // data.factor[2]
                listed = _list(search, patterns, listed, z, y, x)
    return listed
