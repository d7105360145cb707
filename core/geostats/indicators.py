"""Class indicators: 1 where a cell has the class, and 0 elsewhere. Unlike class codes, they can be averaged."""

import numpy as np

from ..variable import UNKNOWN


def commonest_classes(shares: np.ndarray, count: int) -> np.ndarray:
    """Return the codes of at most `count` classes that occur, the commonest first."""
    return np.argsort(-shares, kind="stable")[: min(np.count_nonzero(shares), count)]


def indicators(codes: np.ndarray, classes: np.ndarray, dtype: np.typing.DTypeLike = np.float32) -> np.ndarray:
    """Return the indicator of each of `classes` in `codes`, as (class, *codes.shape)."""
    return np.equal.outer(classes, codes).astype(dtype)


def centred_indicators(codes: np.ndarray, classes: np.ndarray, shares: np.ndarray) -> np.ndarray:
    """Return the indicators less their means, the `shares` by code. An unknown cell gives 0."""
    by_code = indicators(np.arange(UNKNOWN + 1), classes) - shares[classes, None].astype(np.float32)
    by_code[:, UNKNOWN] = 0
    return by_code.take(codes, 1)
