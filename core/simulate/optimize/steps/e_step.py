"""The E-step: for each patch of a field, a pattern of low energy, by PatchMatch (Barnes et al. 2009).

Both methods minimise `sum((t - z p)**2) + w sum((d - z p)**2)` over patterns `p` and gains `z`, where `t` is the
target and `d` the data in the patch: equations 9 to 11 of Abdollahifard et al. (2019). With `z = 1` it is
equation 10 of Yang et al. (2016). A candidate costs one sum of products, and its data only if it may still win.
"""

import functools
import math
from typing import NamedTuple

import numpy as np

from ....grid import Triple
from ....kernels.jit import inlined, step
from ....kernels.random import integer_below
from ....kernels.references import by_reference
from ....kernels.simd import (
    LANES,
    add,
    all_integers,
    both,
    evens_first,
    load,
    long_total,
    lowest_bit,
    product_pairs,
    store,
    total,
    widen_evens_first,
)
from .matches import UNMATCHED, PatchMatches, is_active
from .patterns import Patterns
from .scale_data import ScaleData
from .usage import PatternUsage

_MAX_TARGET = 1024  # keeps each lane's sum of squares within 32 bits
MAX_DATA = 128  # of a patch that are compared; of more, an even sample
_DATA_AT_ONCE = 12  # compared before asking whether a pattern can still win
_MAX_MISSES = 3  # data of a patch for which examples are tried
_EXHAUSTIVE = 4  # a search that would draw one pattern in this many tries them all
_PROPAGATED = 4  # candidates at most: a patch's own match, and a neighbour's along each axis
_JUMPS = 512  # of the random search in each window, drawn beforehand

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
    jumps: np.ndarray  # (draw, window, 3): from a match to a pattern in each of a row of shrinking windows
    examples: int  # patterns tried for a datum that the match misses
    passes: int
    settled: float  # a patch whose misfit is under this share of the last pass's mean is searched no further
    data_weights: np.ndarray  # w of each datum, by the number of data in the patch
    max_gain: float  # gains lie between this and its inverse
    max_target: int  # in either direction. It keeps a sum of products within 32 bits
    values: np.ndarray  # the target, in the order of a pattern's vectors, and in each the even lanes first
    data: np.ndarray
    candidates: np.ndarray  # (n, 3): starts
    products: np.ndarray  # of each candidate with the target, summed
    patch: np.ndarray  # one record


def new_search(
    patterns: Patterns,
    *,
    draws: int,
    reach: int,
    data_weights: np.ndarray,
    examples: int = 0,
    passes: int = 1,
    settled: float = 0.0,
    max_gain: float = 1.0,
) -> Search:
    """Return a search for one thread."""
    if _EXHAUSTIVE * draws >= len(patterns.starts):
        draws = len(patterns.starts)
        passes = 1
    jumps = _jumps(patterns.squares.shape, reach)
    listed = max(examples * _MAX_MISSES, jumps.shape[1], _PROPAGATED)
    return Search(
        draws=draws,
        jumps=jumps,
        examples=examples,
        passes=passes,
        settled=float(settled),
        data_weights=data_weights,
        max_gain=float(max_gain),
        max_target=min(_MAX_TARGET, (2**31 - 1) // (255 * math.prod(patterns.size) * patterns.cells.shape[3])),
        values=np.zeros(len(patterns.mask) + LANES, np.uint16),
        data=np.zeros(MAX_DATA, _DATUM),
        candidates=np.zeros((listed, 3), np.int32),
        products=np.zeros(max(draws, listed), np.int32),
        patch=np.zeros(1, _PATCH),
    )


@functools.lru_cache(maxsize=64)
def _jumps(starts: Triple, reach: int) -> np.ndarray:
    """Return the jumps among so many `starts`. The first window has a radius up to `reach`, and each next one half."""
    widest = min(max(starts) // 2, reach)
    radii = np.minimum(widest >> np.arange(widest.bit_length())[:, None], np.array(starts) // 2)
    return np.random.default_rng(0).integers(-radii, radii + 1, (_JUMPS, *radii.shape), np.int32)


def data_weights(size: Triple, odds: float, count_power: float) -> np.ndarray:
    """Return w by the number n of data in a patch. One datum weighs `odds` times as much as all its cells."""
    return odds * math.prod(size) / np.maximum(np.arange(MAX_DATA + 1.0), 1) ** count_power


@step
def e_step(
    search: Search,
    patterns: Patterns,
    target: np.ndarray,
    data: ScaleData,
    matches: PatchMatches,
    usage: PatternUsage,
    random_state: np.ndarray,
    backward: bool,
) -> None:
    """Improve `matches` by one pass of PatchMatch over `target`, which is 16-bit, with spare lanes."""
    layers, rows, columns = matches.gains.shape
    patch = search.patch[0]
    turn = -1 if backward else 1
    count = patterns.size[0] * patterns.size[1] * patterns.size[2] * target.shape[3]
    enough = 0.0
    for misfit in matches.misfits.flat:
        enough += misfit * search.settled * count / matches.misfits.size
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
                listed = _propagate(search, patterns, matches, (k, j, i), turn)
                _compare(search, patterns, data, usage, search.candidates[:listed])
                if patch.penalized > enough:
                    _improve(search, patterns, data, usage, random_state)
                matches.offsets[k, j, i, 0] = patch.z - start[0]
                matches.offsets[k, j, i, 1] = patch.y - start[1]
                matches.offsets[k, j, i, 2] = patch.x - start[2]
                matches.gains[k, j, i] = patch.gain
                matches.misfits[k, j, i] = max(patch.energy, 0.0) / count
                if len(usage.uses):
                    usage.uses[usage.kinds[patch.z, patch.y, patch.x]] += 1


@inlined
def _improve(
    search: Search, patterns: Patterns, data: ScaleData, usage: PatternUsage, random_state: np.ndarray
) -> None:
    """Try some patterns from anywhere, some near the best, and examples, until one is exact."""
    patch, starts = search.patch[0], patterns.starts
    first = integer_below(random_state, len(starts))  # they are shuffled, so any run of them is a random sample
    _compare(search, patterns, data, usage, starts[first : first + search.draws])
    if first + search.draws > len(starts):
        _compare(search, patterns, data, usage, starts[: first + search.draws - len(starts)])
    if patch.penalized <= 0 or search.draws == len(starts):
        return
    _compare(search, patterns, data, usage, search.candidates[: _search_randomly(search, patterns, random_state)])
    if patch.data and len(data.examples):
        _compare(search, patterns, data, usage, search.candidates[: _examples(search, patterns, data, random_state)])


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
    """Clear the target's lanes that are not the patch's, put the even ones first, and return the sum of squares."""
    squares = all_integers(np.int32(0))
    for lane in range(0, len(patterns.mask), LANES):
        values = both(load(search.values, lane), load(patterns.mask, lane))
        squares = add(squares, product_pairs(values, values))
        store(search.values, lane, evens_first(values))
    return long_total(squares)


@inlined
def _read_data(search: Search, patterns: Patterns, data: ScaleData, shape: Triple, start: Triple) -> None:
    """List the data of the patch at `start`."""
    held = 0
    for z in range(start[0], start[0] + patterns.size[0]):
        for y in range(start[1], start[1] + patterns.size[1]):
            cell = (z * shape[1] + y) * shape[2] + start[2]
            held += data.firsts[np.uint64(cell + patterns.size[2])] - data.firsts[np.uint64(cell)]
    patch = search.patch[0]
    patch.data = min(held, MAX_DATA)
    if not held:
        return
    patch.data_weight = search.data_weights[patch.data]
    seen = listed = 0
    for z in range(start[0], start[0] + patterns.size[0]):
        for y in range(start[1], start[1] + patterns.size[1]):
            cell = (z * shape[1] + y) * shape[2] + start[2]
            for index in range(data.firsts[np.uint64(cell)], data.firsts[np.uint64(cell + patterns.size[2])]):
                seen += 1
                if seen * patch.data >= (listed + 1) * held:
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
def _multiply(search: Search, patterns: Patterns, starts: np.ndarray) -> None:
    """Set `search.products` for the patterns at `starts`. With no branch, the processor works on several at once."""
    for index in range(np.uint64(len(starts))):
        first = 0
        for axis in range(3):
            first += starts[index, axis] * patterns.steps[axis]
        sums = all_integers(np.int32(0))
        for vector in range(len(patterns.loads)):
            cells = widen_evens_first(load(patterns.strips, first + patterns.loads[np.uint64(vector)]))
            sums = add(sums, product_pairs(cells, load(search.values, vector * LANES)))
        search.products[index] = total(sums)


@step
def _compare(search: Search, patterns: Patterns, data: ScaleData, usage: PatternUsage, starts: np.ndarray) -> None:
    """Keep the best of the patterns at `starts`, if it beats the best so far."""
    patch = search.patch[0]
    _multiply(search, patterns, starts)
    for index in range(np.uint64(len(starts))):
        z, y, x = starts[index, 0], starts[index, 1], starts[index, 2]
        place = np.uint64(z), np.uint64(y), np.uint64(x)
        pattern_squares, products = patterns.squares[place], search.products[index]
        penalty = usage.penalties[usage.kinds[place]] if len(usage.penalties) else 1.0
        plain = patch.squares + pattern_squares - 2 * products
        if pattern_squares < 0 or (search.max_gain == 1 and plain * penalty >= patch.penalized):
            continue
        energy, gain = _least_energy(patch.squares, products, pattern_squares, search.max_gain)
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
def _propagate(search: Search, patterns: Patterns, matches: PatchMatches, node: Triple, turn: int) -> int:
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
def _search_randomly(search: Search, patterns: Patterns, random_state: np.ndarray) -> int:
    """List one pattern in each of a row of shrinking windows around the match (Yang et al., equation 9)."""
    best, jumps = search.patch[0], search.jumps[np.uint64(integer_below(random_state, len(search.jumps)))]
    for window in range(np.uint64(len(jumps))):
        z, y, x = best.z + jumps[window, 0], best.y + jumps[window, 1], best.x + jumps[window, 2]
        _list(search, patterns, np.int64(window), z, y, x)
    return len(jumps)


@inlined
def _examples(search: Search, patterns: Patterns, data: ScaleData, random_state: np.ndarray) -> int:
    """Where the match misses a datum, list patterns that have its class there: chance would not find a rare one."""
    patch = search.patch[0]
    first = _first_cell(data, patch.z, patch.y, patch.x)
    listed = 0
    for count in range(patch.data):
        datum = search.data[count]
        if listed == search.examples * _MAX_MISSES:
            break
        if data.image.flat[np.uint64(first + datum.offset)] != datum.value:
            for _ in range(search.examples):
                code, example = np.uint64(datum.value), np.uint64(integer_below(random_state, data.examples.shape[1]))
                z = _coarse(data.examples[code, example, 0] - datum.z, data.factor[0])
                y = _coarse(data.examples[code, example, 1] - datum.y, data.factor[1])
                x = _coarse(data.examples[code, example, 2] - datum.x, data.factor[2])
                listed = _list(search, patterns, listed, z, y, x)
    return listed


@inlined
def _coarse(cells: int, factor: int) -> int:
    """Return the nearest whole number to `cells` over `factor`, which is a power of 2."""
    return (cells + (factor >> 1)) >> lowest_bit(factor)
