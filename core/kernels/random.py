"""Random numbers inside kernels: SplitMix64 on an explicit state, so that threads share nothing."""

import numpy as np

from .jit import inlined, step


def new_random_state(generator: np.random.Generator) -> np.ndarray:
    """Return a kernel's random state, drawn from `generator`."""
    return generator.integers(0, 2**63, 1, dtype=np.uint64)


@inlined
def random_bits(random_state: np.ndarray) -> int:
    """Return a random 32-bit whole number."""
    random_state[0] += np.uint64(0x9E3779B97F4A7C15)
    mixed = random_state[0]
    mixed = (mixed ^ (mixed >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    mixed = (mixed ^ (mixed >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return np.int64(mixed >> np.uint64(32))  # type: ignore[return-value]


@inlined
def integer_below(random_state: np.ndarray, bound: int) -> int:
    """Return a random whole number from 0 to `bound` - 1, for a bound under 2**31."""
    return (random_bits(random_state) * bound) >> 32


@inlined
def uniform(random_state: np.ndarray) -> float:
    """Return a random number in [0, 1)."""
    return random_bits(random_state) / 4294967296.0


@step
def scattering_stride(random_state: np.ndarray, count: int) -> int:
    """Return a stride that visits each of `count` places once, in an order that spreads evenly."""
    stride = int(count * (0.6 + 0.04 * uniform(random_state)))
    while True:
        stride += 1
        first, second = stride, count
        while second:
            first, second = second, first % second
        if first == 1:
            return stride
