"""How far a training image's structures reach along each axis, from which the automatic sizes follow."""

import numpy as np

from ..kernels.codes import misfit
from ..kernels.jit import kernel
from ..sampling import even_indices
from ..variable import UNKNOWN
from .covariance import middle_part

_SMOOTH = 0.03  # the variogram at one cell, as a share of the sill
_LINES = 96  # sampled along each axis
_LONGEST_LINE = 512
_LONGEST_LAG = 64


def code_shares(codes: np.ndarray) -> np.ndarray:
    """Return the share of each code among the known cells; of a large image, in a sample."""
    counts = np.bincount(codes.ravel()[:: max(codes.size // 65521, 1) | 1], minlength=256)[:UNKNOWN]
    if counts.sum() < 1000:
        counts = np.bincount(codes[codes != UNKNOWN], minlength=UNKNOWN)
    return counts / max(counts.sum(), 1)


def sill_of(shares: np.ndarray, categorical: bool) -> float:
    """Return the mean misfit between two cells taken at random."""
    levels = np.arange(len(shares))
    return float(1 - (shares**2).sum() if categorical else 2 * (shares * (levels - (shares * levels).sum()) ** 2).sum())


def correlation_lengths(codes: np.ndarray, categorical: bool) -> np.ndarray:
    """Return the lag, in cells along z, y and x, at which the correlation of `codes` (z, y, x) falls to 1/e."""
    sill = sill_of(code_shares(codes), categorical)
    lengths = np.ones(3)
    for axis, side in enumerate(codes.shape):
        if side > 1 and sill > 1e-12:
            lines = np.moveaxis(codes, axis, -1)
            count = lines.shape[0] * lines.shape[1]
            chosen = even_indices(count, min(count, _LINES * max(200 // side, 1)))
            start = max(side - _LONGEST_LINE, 0) // 2
            sample = lines[..., start : start + _LONGEST_LINE][np.divmod(chosen, lines.shape[1])]
            lengths[axis] = _first_lag_over(np.ascontiguousarray(sample), categorical, sill * (1 - np.exp(-1)))
    return lengths


def is_smooth(image: np.ndarray) -> bool:
    """Tell whether the neighbours in plan of a continuous `image` (z, y, x) hardly differ."""
    part = image[middle_part(image.shape)].astype(float)
    steps = np.concatenate([np.diff(part, axis=axis).ravel() for axis in (1, 2)])
    steps = steps[~np.isnan(steps)]
    return len(steps) > 0 and bool(np.mean(steps**2) / 2 < _SMOOTH * np.nanvar(part))


@kernel
def _first_lag_over(lines: np.ndarray, categorical: bool, level: float) -> float:
    longest = min(max(lines.shape[1] // 2, 1), _LONGEST_LAG)
    last, lag, before = 0, 1, 0.0
    while lag <= longest:
        misfits, pairs = 0.0, 0
        for line in lines:
            for x in range(0, len(line) - lag, 3):
                if line[x] != UNKNOWN and line[x + lag] != UNKNOWN:
                    misfits += misfit(categorical, line[x], line[x + lag])
                    pairs += 1
        mean = misfits / max(pairs, 1)
        if mean >= level:
            return last + (lag - last) * (level - before) / (mean - before)
        last, lag, before = lag, lag + 1 + lag // 3, mean
    return float(longest)
