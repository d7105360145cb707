"""Arrays that end in spare elements, since vector loads and stores check no bounds."""

import math

import numpy as np

from .simd import LANES


def padded_copy(values: np.ndarray) -> np.ndarray:
    """Return a copy of `values` past whose end a vector may be read or written."""
    copy = padded_zeros(values.shape, values.dtype)
    copy[...] = values
    return copy


def padded_zeros(shape: tuple[int, ...], dtype: np.typing.DTypeLike) -> np.ndarray:
    """Return zeros past whose end a vector may be read or written."""
    return np.zeros(math.prod(shape) + LANES, dtype)[:-LANES].reshape(shape)
