"""The search for a data event: a few cells at given lags, compared with 64 positions of the image at a time.

A position's *score* is its distance to the event plus noise, and the lowest score wins. The noise is the logarithm of
an exponential variable times a temperature T, so that a position wins with a chance in proportion to
exp(-distance / T) (the Gumbel-max trick). Taking the first score under a threshold, as direct sampling does, is then
rejection sampling from the same law.
"""

from typing import Any, NamedTuple

import numpy as np

from ..kernels import simd
from ..kernels.jit import inlined
from ..kernels.random import integer_below
from ..kernels.references import by_reference
from ..sampling import even_fractions

BLOCK = 2 * simd.LANES  # positions that are compared at once. With one vector, the loop costs more than the comparison
MAX_SCORE = 65535  # sums stop here
NO_POSITION = -1
NOISE_ZERO = 9.0  # temperatures added to the noise, so that none is negative
NOISE_STEPS = 4096  # in one temperature, in the table
MAX_TEMPERATURE = NOISE_STEPS - 1
_NOISE_COUNT = 4096
_VALUES_PER_CHECK = 4  # terms between two looks at whether a block can still win
_CLASSES_PER_CHECK = 16  # with fewer, the processor mispredicts more branches than the looks save


@by_reference
class Terms(NamedTuple):
    """Cells of an event that are compared in one way."""

    offsets: np.ndarray  # from a position to the cell, in the image's codes
    codes: np.ndarray
    weights: np.ndarray
    size: np.ndarray  # one number: how many are in use


@by_reference
class DataEvent(NamedTuple):
    """What a position is compared with, the weightiest terms first. The distance is the sum of the four parts."""

    penalties: Terms  # this class costs the weight
    demands: Terms  # another class costs the weight
    values: Terms  # the squared difference of the codes costs weight / 65536
    classes: Terms  # another class costs the weight. These are summed in a byte, and multiplied by `class_unit`
    class_unit: int
    per_unit: int  # 65536 over that, rounded up
    noise_scale: np.ndarray  # one number. Unless it is read from memory, LLVM multiplies by it in 32 bits
    scores: np.ndarray  # room for one block's


@by_reference
class EventImage(NamedTuple):
    """Images in one flat array. A block is 64 positions in a row, from a multiple of 64 on."""

    codes: np.ndarray  # one variable after the other, with margins that hold every lag
    candidates: np.ndarray  # a block: one bit for each position that may be copied
    order: np.ndarray  # the blocks with a candidate, shuffled within each image
    noise: np.ndarray


class Match(NamedTuple):
    """The best position so far."""

    position: int
    score: int


def new_event(room: int, class_unit: int) -> DataEvent:
    """Return an empty event with `room` for so many terms of each kind."""

    def terms() -> Terms:
        return Terms(
            np.zeros(room, np.int64), np.zeros(room, np.uint8), np.zeros(room, np.uint16), np.zeros(1, np.int64)
        )

    scratch = np.zeros(1, np.uint16), np.zeros(BLOCK, np.uint16)
    return DataEvent(terms(), terms(), terms(), terms(), class_unit, 65536 // class_unit + 1, *scratch)


def noise_table() -> np.ndarray:
    """Return noise for a temperature of `NOISE_STEPS`, of which a block takes a run at random."""
    exponential = -np.log1p(-even_fractions(_NOISE_COUNT + BLOCK + 1)[1:])
    noise = NOISE_STEPS * np.maximum(np.log(exponential) + NOISE_ZERO, 0)
    return np.random.default_rng(0).permutation(noise.astype(np.uint16))


@inlined
def clear(event: DataEvent) -> None:
    """Take all terms out of `event`."""
    event.penalties.size[0] = 0
    event.demands.size[0] = 0
    event.values.size[0] = 0
    event.classes.size[0] = 0


@inlined
def add_term(terms: Terms, offset: int, code: int, weight: float) -> None:
    """Add a cell to an event."""
    term = np.uint64(terms.size[0])
    terms.offsets[term] = offset
    terms.codes[term] = code
    terms.weights[term] = np.int64(min(weight + 0.5, MAX_SCORE))
    terms.size[0] += 1


@inlined
def _bytes(value: int) -> Any:
    return simd.twice(simd.all_bytes(np.uint8(value)))


@inlined
def _shorts(value: int) -> Any:
    return simd.twice(simd.all_shorts(np.uint16(value)))


@inlined
def _add_mismatch(image: EventImage, classes: Terms, first: int, number: int, sums: Any) -> Any:
    term = np.uint64(number)
    found, code = simd.load_two(image.codes, first + classes.offsets[term]), _bytes(classes.codes[term])
    return simd.add_saturating(sums, simd.weighted_mismatch(found, code, _bytes(classes.weights[term])))


@inlined
def _class_mismatches(image: EventImage, event: DataEvent, first: int, lanes: int, bound: int) -> tuple[Any, int]:
    """Return a block's sums over `event.classes`, and those of its `lanes` that may still score under `bound`."""
    classes, mismatches = event.classes, _bytes(0)
    rest = classes.size[0] % _CLASSES_PER_CHECK
    most = _bytes(min(bound * event.per_unit >> 16, 255))
    for group in range(0, classes.size[0] - rest, _CLASSES_PER_CHECK):
        for term in range(_CLASSES_PER_CHECK):
            mismatches = _add_mismatch(image, classes, first, group + term, mismatches)
        if not lanes & ~simd.lane_bits(simd.exceeds(mismatches, most)):
            return mismatches, 0
    for term in range(classes.size[0] - rest, classes.size[0]):
        mismatches = _add_mismatch(image, classes, first, term, mismatches)
    return mismatches, lanes & ~simd.lane_bits(simd.exceeds(mismatches, most))


@inlined
def _lanes_under(
    image: EventImage, event: DataEvent, block: int, temperature: int, bound: int, random_state: np.ndarray
) -> int:
    """Return a bit for each candidate of `block` that scores under `bound`, and leave their scores in the event.

    Classes come first: they are summed in bytes, and rule out most blocks before any needs its noise.
    """
    first = block * BLOCK
    mismatches, lanes = _class_mismatches(image, event, first, np.int64(image.candidates[np.uint64(block)]), bound)
    if not lanes:
        return 0
    event.noise_scale[0] = temperature * (65536 // NOISE_STEPS)
    limit, noise = _shorts(bound), simd.load_two(image.noise, integer_below(random_state, _NOISE_COUNT))
    total = simd.multiply(simd.widen(mismatches), _shorts(event.class_unit))
    total = simd.add_saturating(total, simd.multiply_high(noise, _shorts(event.noise_scale[0])))
    penalties, demands, values = event.penalties, event.demands, event.values
    for term in range(np.uint64(penalties.size[0])):
        found = simd.widen(simd.load_two(image.codes, first + penalties.offsets[term]))
        weight = _shorts(penalties.weights[term])
        spared = simd.both(simd.differs(found, _shorts(penalties.codes[term])), weight)
        total = simd.add_saturating(total, simd.subtract(weight, spared))
    for term in range(np.uint64(demands.size[0])):
        found = simd.widen(simd.load_two(image.codes, first + demands.offsets[term]))
        other = simd.differs(found, _shorts(demands.codes[term]))
        total = simd.add_saturating(total, simd.both(other, _shorts(demands.weights[term])))
    for group in range(0, values.size[0], _VALUES_PER_CHECK):
        for term in range(np.uint64(group), np.uint64(min(group + _VALUES_PER_CHECK, values.size[0]))):
            found = simd.widen(simd.load_two(image.codes, first + values.offsets[term]))
            gap = simd.subtract(found, _shorts(values.codes[term]))
            cost = simd.multiply_high(simd.multiply(gap, gap), _shorts(values.weights[term]))
            total = simd.add_saturating(total, cost)
        if not lanes & simd.lane_bits(simd.exceeds(limit, total)):
            return 0
    simd.store(event.scores, 0, total)
    return lanes & simd.lane_bits(simd.exceeds(limit, total))


@inlined
def distance_at(image: EventImage, event: DataEvent, position: int) -> int:
    """Return the distance of one position."""
    penalties, demands, values, classes = event.penalties, event.demands, event.values, event.classes
    distance = np.int64(0)
    for term in range(np.uint64(penalties.size[0])):
        found = image.codes[np.uint64(position + penalties.offsets[term])]
        distance += np.int64(penalties.weights[term]) * (found == penalties.codes[term])
    for term in range(np.uint64(demands.size[0])):
        found = image.codes[np.uint64(position + demands.offsets[term])]
        distance += np.int64(demands.weights[term]) * (found != demands.codes[term])
    for term in range(np.uint64(values.size[0])):
        gap = np.int64(image.codes[np.uint64(position + values.offsets[term])]) - np.int64(values.codes[term])
        distance += gap * gap * np.int64(values.weights[term]) >> 16
    mismatches = np.int64(0)
    for term in range(np.uint64(classes.size[0])):
        found = image.codes[np.uint64(position + classes.offsets[term])]
        mismatches += np.int64(classes.weights[term]) * (found != classes.codes[term])
    return min(int(distance) + min(int(mismatches), 255) * event.class_unit, MAX_SCORE)


@inlined
def is_candidate(image: EventImage, position: int) -> bool:
    """Return whether `position` may be copied."""
    return image.candidates[position // BLOCK] >> position % BLOCK & 1 == 1


@inlined
def try_block(
    image: EventImage, event: DataEvent, block: int, temperature: int, best: Match, random_state: np.ndarray
) -> Match:
    """Return the better of `best` and the best position of `block`."""
    lanes = _lanes_under(image, event, block, temperature, best.score, random_state)
    while lanes:
        lane = simd.lowest_bit(lanes)
        lanes &= lanes - 1
        score = np.int64(event.scores[np.uint64(lane)])
        if score < best.score:
            best = Match(block * BLOCK + lane, int(score))
    return best


@inlined
def scan(
    image: EventImage,
    event: DataEvent,
    blocks: np.ndarray,
    count: int,
    temperature: int,
    threshold: int,
    best: Match,
    random_state: np.ndarray,
) -> Match:
    """Try `count` of `blocks` from a random one on, and stop at the first score under `threshold`."""
    place = integer_below(random_state, len(blocks))
    for _ in range(min(count, len(blocks))):
        if best.score < threshold:
            break
        best = try_block(image, event, np.int64(blocks[np.uint64(place)]), temperature, best, random_state)
        place = place + 1 if place + 1 < len(blocks) else 0
    if best.position == NO_POSITION:  # all that were tried are as far from the event as a score can say
        block = np.int64(blocks[place])
        best = Match(block * BLOCK + simd.lowest_bit(np.int64(image.candidates[block])), MAX_SCORE)
    return best
