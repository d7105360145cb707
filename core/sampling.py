"""Even samples of a large array, which are the same on every run."""

import numpy as np

GOLDEN_RATIO = 0.6180339887498949  # its multiples, modulo 1, fall evenly and in step with no row's length


def even_fractions(count: int) -> np.ndarray:
    """Return `count` numbers from 0 to 1, of which any run is evenly spread."""
    return np.arange(count) * GOLDEN_RATIO % 1


def even_indices(length: int, count: int) -> np.ndarray:
    """Return `count` indices below `length`, evenly spread."""
    return (even_fractions(count) * length).astype(np.int64)


def even_sample(values: np.ndarray, count: int) -> np.ndarray:
    """Return `count` of `values`, evenly spread."""
    return values[even_indices(len(values), count)]
