"""Change of support: the means of a grid's blocks."""

import numpy as np

from ..grid import Triple


def block_means(values: np.ndarray, step: Triple) -> np.ndarray:
    """Return the means of the known `values` (..., z, y, x) in blocks of `step` cells."""
    known = ~np.isnan(values)
    sums, counts = np.where(known, values, np.float32(0)), known
    for axis, side in zip((-1, -2, -3), step[::-1], strict=True):
        starts = np.arange(0, values.shape[axis], side)
        sums = np.add.reduceat(sums, starts, axis)
        counts = np.add.reduceat(counts, starts, axis, np.float32)
    with np.errstate(invalid="ignore"):
        return sums / counts
