"""The covariance of a training image, as a table by lag.

A *table* has an odd length along z, y and x, with lag 0 in its middle. The covariance is 0 at the lags beyond it.
"""

import math
from collections.abc import Sequence

import numpy as np

from ..grid import Triple, triple
from ..kernels.jit import kernel

# An image's correlation beyond a few lengths is mostly chance. A shorter taper also cuts what is real.
_TAPER_LENGTHS = 10.0
_FADED_SHARE = 0.15  # of each side of the image. An abrupt border would look like roughness at short lags
_MIN_FADED_SIDE = 24
_MAX_CELLS = 2**18  # of the part of the image that is read


def correlation_table(channels: np.ndarray, lengths: np.ndarray, grid: Triple) -> np.ndarray:
    """Return the table of the pooled correlation of `channels` (channel, z, y, x), at the lags that `grid` has.

    The channels are centred, with 0 for unknown, and `lengths` are their correlation lengths. This is Blackman and
    Tukey's estimate, with Bohman's taper: it is positive definite, as kriging needs.
    """
    from scipy import fft

    channels = channels[(slice(None), *middle_part(channels.shape[1:]))].astype(float)
    sides = np.array(channels.shape[1:])
    for fade in np.ix_(*map(_fade, sides)):
        channels *= fade
    ranges = np.where(np.array(grid) > 1, np.ceil(_TAPER_LENGTHS * np.array(lengths)), 1)
    reach = np.minimum(np.minimum(ranges, sides), grid).astype(int) - 1
    torus = [fft.next_fast_len(int(side), real=True) for side in sides + reach]
    power = sum(abs(fft.rfftn(channel, torus)) ** 2 for channel in channels)
    table = table_of_torus(fft.irfftn(power, torus), triple(reach))
    for lags, limit in zip(np.ix_(*(np.arange(-r, r + 1) for r in reach)), ranges, strict=True):
        table *= bohman_taper(lags / limit)
    return table / max(table[tuple(reach)], 1e-300)


def table_of_torus(covariance: np.ndarray, reach: Triple) -> np.ndarray:
    """Return the table up to the lags `reach`, from covariances as an inverse Fourier transform gives them."""
    return covariance[np.ix_(*(np.arange(-r, r + 1) % side for r, side in zip(reach, covariance.shape, strict=True)))]


def covariances_between(table: np.ndarray, first: np.ndarray, second: np.ndarray) -> np.ndarray:
    """Return the matrix of covariances between two lists of cells, each of shape (3, n)."""
    matrix = np.zeros((first.shape[1], second.shape[1]))
    _look_up(
        np.ascontiguousarray(table, float),
        np.array(first.T, np.int64, order="C"),
        np.array(second.T, np.int64, order="C"),
        matrix,
    )
    return matrix


@kernel
def _look_up(table: np.ndarray, first: np.ndarray, second: np.ndarray, matrix: np.ndarray) -> None:
    layers, rows, columns = table.shape
    for one in range(len(first)):
        for other in range(len(second)):
            z = first[one, 0] - second[other, 0] + layers // 2
            y = first[one, 1] - second[other, 1] + rows // 2
            x = first[one, 2] - second[other, 2] + columns // 2
            if 0 <= z < layers and 0 <= y < rows and 0 <= x < columns:
                matrix[one, other] = table[z, y, x]


def bohman_taper(lags: np.ndarray) -> np.ndarray:
    """Return a positive definite window that is flat at lag 0, and falls to 0 at lag 1."""
    lags = np.minimum(abs(lags), 1)
    return (1 - lags) * np.cos(np.pi * lags) + np.sin(np.pi * lags) / np.pi


def middle_part(shape: Sequence[int]) -> tuple[slice, ...]:
    """Return the part of an image of `shape` that gives its covariance: all of it, or the middle of a large one."""
    sides = np.array(shape)
    while math.prod(sides) > _MAX_CELLS:
        sides[sides.argmax()] *= 0.9
    return tuple(slice((whole - side) // 2, (whole + side) // 2) for whole, side in zip(shape, sides, strict=True))


def _fade(side: int) -> np.ndarray:
    """Return Tukey's window."""
    if side < _MIN_FADED_SIDE:
        return np.ones(side)
    inward = np.minimum(np.arange(side), np.arange(side)[::-1]) + 0.5
    return np.sin(np.pi / 2 * np.minimum(inward / (_FADED_SHARE * side), 1)) ** 2
