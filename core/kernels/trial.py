"""A kernel that uses all that kernels are built from, and what NumPy says that it should give."""

from typing import NamedTuple

import numpy as np

from . import simd
from .jit import kernel, step
from .random import random_bits
from .references import by_reference

_SPLITMIX_FROM_ZERO = 0xE220A838  # the high half of SplitMix64's first number from the seed 0, before its last shift
_WORD = 0b0101_1000


@by_reference
class _Inputs(NamedTuple):
    weight: int
    codes: np.ndarray  # two vectors of bytes
    values: np.ndarray  # three vectors of floats
    strided: np.ndarray  # not contiguous
    place: tuple[int, int]


@by_reference
class _Trial(NamedTuple):
    inputs: _Inputs
    random_state: np.ndarray
    as_bytes: np.ndarray
    as_shorts: np.ndarray
    as_floats: np.ndarray
    as_numbers: np.ndarray


@step
def _on_bytes(inputs: _Inputs, results: np.ndarray) -> None:
    first, second = simd.load(inputs.codes, 0), simd.load(inputs.codes, 32)
    simd.store(results, 0, simd.add_saturating(first, second))
    simd.store(results, 32, simd.select(simd.exceeds(first, second), first, second))
    simd.store(results, 64, simd.weighted_mismatch(first, second, simd.all_bytes(inputs.weight)))
    simd.store(results, 96, simd.either(simd.both(first, simd.lanes_from(5)), simd.differs(first, second)))


@step
def _on_shorts(inputs: _Inputs, results: np.ndarray) -> None:
    codes = simd.load(inputs.codes, 0)
    simd.store(results, 0, simd.multiply_high(simd.widen(codes), simd.all_shorts(40_000)))
    simd.store(results, 32, simd.add(simd.widen_evens_first(codes), simd.evens_first(simd.widen(codes))))


@step
def _on_floats(inputs: _Inputs, results: np.ndarray) -> None:
    before, middle, after = simd.load(inputs.values, 0), simd.load(inputs.values, 8), simd.load(inputs.values, 16)
    simd.store(results, 0, simd.lower_beside(before, middle, after))
    simd.store(results, 8, simd.multiply(simd.subtract(before, simd.all_floats(0.5)), simd.lower(middle, after)))
    simd.store(results, 16, simd.load_as_floats(inputs.codes, 3))
    simd.store(results, 24, simd.gather_as_floats(inputs.codes, 1, 3, -1, 6))


@kernel
def _run(trial: _Trial) -> None:
    inputs, numbers = trial.inputs, trial.as_numbers
    _on_bytes(inputs, trial.as_bytes)
    _on_shorts(inputs, trial.as_shorts)
    _on_floats(inputs, trial.as_floats)
    first, second = simd.load(inputs.codes, 0), simd.load(inputs.codes, 32)
    numbers[0] = simd.lane_bits(simd.exceeds(first, second))
    numbers[1] = simd.long_total(
        simd.add(simd.product_pairs(simd.widen(first), simd.widen(second)), simd.all_integers(1))
    )
    numbers[2] = simd.total(simd.load(inputs.values, 1))
    numbers[3] = simd.popcount(_WORD) + 10 * simd.lowest_bit(_WORD) + 100 * simd.highest_bit(_WORD)
    numbers[4] = inputs.strided[inputs.place[0], inputs.place[1]]
    numbers[5] = random_bits(trial.random_state)
    crossed = simd.differs(simd.load_two(inputs.codes, 0), simd.joined(first, simd.all_bytes(37)))
    numbers[6] = simd.byte_total(simd.both(crossed, simd.twice(first)))


def wrong_results() -> list[str]:
    """Run the kernel, and return the kinds of operation whose results are wrong."""
    codes = (np.arange(64) ** 2 * 37 % 256).astype(np.uint8)
    values = (np.arange(24) * 7 % 11).astype(np.float32)
    inputs = _Inputs(weight=9, codes=codes, values=values, strided=np.arange(24).reshape(4, 6)[::2, 1:], place=(1, 2))
    trial = _Trial(
        inputs=inputs,
        random_state=np.zeros(1, np.uint64),
        as_bytes=np.zeros(128, np.uint8),
        as_shorts=np.zeros(64, np.uint16),
        as_floats=np.zeros(32, np.float32),
        as_numbers=np.zeros(7, np.int64),
    )
    _run(trial)
    found = (trial.as_bytes, trial.as_shorts, trial.as_floats, trial.as_numbers)
    known = _known_results(inputs)
    return [name for name, result in zip(known, found) if not np.array_equal(result, np.hstack(known[name]))]


def _known_results(inputs: _Inputs) -> dict[str, list]:
    first, second = inputs.codes.astype(np.int64).reshape(2, 32)
    values, lanes = inputs.values, np.arange(32)
    return {
        "vectors of bytes": [
            np.minimum(first + second, 255),
            np.maximum(first, second),
            inputs.weight * (first != second),
            np.where(first != second, 255, first * (lanes >= 5)),
        ],
        "vectors of 16-bit numbers": [first * 40_000 >> 16, 2 * first[0::2], 2 * first[1::2]],
        "vectors of floats": [
            np.minimum(values[7:15], values[9:17]),
            (values[:8] - 0.5) * np.minimum(values[8:16], values[16:]),
            inputs.codes[3:11],
            inputs.codes[1 + 3 * np.clip(np.arange(-1, 7), 0, 5)],
        ],
        "sums, bits, indexing and random numbers": [
            np.sum((first > second) * 2 ** lanes.astype(np.int64)),
            first @ second + 16,
            values[1:9].sum(),
            3 + 10 * 3 + 100 * 6,
            inputs.strided[inputs.place],
            _SPLITMIX_FROM_ZERO,
            first[second != 37].sum(),
        ],
    }
