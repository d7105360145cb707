"""The covariance of a training image, as a table by lag.

A *table* has an odd length along z, y and x, with lag 0 in its middle. The covariance is 0 at the lags beyond it.
"""

import math
from collections.abc import Sequence

import numpy as np

from ..grid import Triple, box_between, triple
from ..kernels.jit import inlined, kernel

# An image's correlation beyond a few lengths is mostly chance. A shorter taper also cuts what is real.
_TAPER_LENGTHS = 10.0
_FADED_SHARE = 0.15  # of each side of the image. An abrupt border would look like roughness at short lags
_MIN_FADED_SIDE = 24
# The main lobe ends at this correlation. Higher, and totals vary too little; lower, and it runs on through chance.
_LOBE_FLOOR = 0.035
_MAX_CELLS = 2**18  # of the part of the image that is read


def correlation_table(channels: np.ndarray, lengths: np.ndarray, grid: Triple) -> np.ndarray:
    """Return the table of the pooled correlation of `channels` (channel, z, y, x), at the lags that `grid` has.

    The channels are centred, with 0 for unknown, and `lengths` are their correlation lengths. This is Blackman and
    Tukey's estimate, with Bohman's taper: it is positive definite, as kriging needs.
    """
    channels = channels[(slice(None), *middle_part(channels.shape[1:]))].astype(float)
    sides = np.array(channels.shape[1:])
    for fade in np.ix_(*map(_fade, sides)):
        channels *= fade
    ranges = np.where(np.array(grid) > 1, np.ceil(_TAPER_LENGTHS * np.array(lengths)), 1)
    reach = np.minimum(np.minimum(ranges, sides), grid).astype(int) - 1
    table = _summed_products(channels, triple(reach))
    for lags, limit in zip(np.ix_(*(np.arange(-r, r + 1) for r in reach)), ranges, strict=True):
        table *= bohman_taper(lags / limit)
    return table / max(table[tuple(reach)], 1e-300)


def main_lobe(channels: np.ndarray, known: np.ndarray) -> np.ndarray:
    """Return the pooled correlation of centred `channels`, out to the lags at which it first falls to about 0.

    Unlike `correlation_table`, it is true to the long lags, on which a site's totals depend. What lies
    beyond the lobe is mostly chance, and negative on the whole, since the image has lost its mean.
    Before kriging with it, make it `positive_definite`.
    """
    from scipy import ndimage

    part = (slice(None), *middle_part(known.shape))
    reach = triple(np.array(channels[part].shape[1:]) // 2)
    products, pairs = (_summed_products(values[part], reach) for values in (channels, 1.0 * known[None]))
    table = products / np.maximum(pairs, pairs.max() / 10 + 1e-9)
    if table[reach] <= 1e-9:
        return np.ones((1, 1, 1))
    table = table / table[reach]
    lobes = ndimage.label(table > _LOBE_FLOOR)[0]
    lobe = lobes == lobes[reach]
    table = np.minimum(table, 3 * (table - _LOBE_FLOOR))  # it runs down to 0, since a step would act as a nugget
    return within(np.minimum(table * lobe, 1), abs(np.argwhere(lobe) - reach).max(0))


def positive_definite(table: np.ndarray) -> np.ndarray:
    """Return a valid correlation near `table`, with twice its reach: that of a moving average of noise."""
    from scipy import fft

    reach = np.array(table.shape) // 2
    torus = triple(4 * reach + 1)
    weights = table_of_torus(fft.irfftn(amplitudes(table, torus), torus), triple(reach))
    return _summed_products(weights[None], triple(2 * reach)) / np.square(weights).sum()


def amplitudes(table: np.ndarray, torus: Triple) -> np.ndarray:
    """Return the root of the spectrum of a correlation `table` on a `torus`, scaled to a variance of 1."""
    from scipy import fft

    wrapped = np.zeros(torus)
    wrapped[np.ix_(*((np.arange(n) - n // 2) % side for n, side in zip(table.shape, torus, strict=True)))] = table
    power = np.maximum(fft.rfftn(wrapped).real, 0)
    return np.asarray(np.sqrt(power / fft.irfftn(power, torus).flat[0]))


def within(table: np.ndarray, reach: np.ndarray) -> np.ndarray:
    """Return `table` without its lags beyond `reach`. It stays valid on a grid that has no longer ones."""
    spare = np.maximum(np.array(table.shape) // 2 - reach, 0)
    return table[box_between(spare, table.shape - spare)]


def _summed_products(channels: np.ndarray, reach: Triple) -> np.ndarray:
    """Return for each lag up to `reach` the sum of the products of the cells that it parts, over all `channels`."""
    from scipy import fft

    torus = [fft.next_fast_len(int(side), real=True) for side in np.add(channels.shape[1:], reach)]
    power = sum(abs(fft.rfftn(channel, torus)) ** 2 for channel in channels)
    return table_of_torus(fft.irfftn(power, torus), reach)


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


def banded_covariances(table: np.ndarray, places: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return an order of the cells `places` (3, n), and the lower band (lag, cell) of their covariances in that order.

    Cells further apart than the table reaches have none. So in order along an axis, the matrix is 0 beyond a band.
    """
    orders = np.argsort(places, axis=1, kind="stable")
    along = np.take_along_axis(places, orders, axis=1)
    ends = [np.searchsorted(line, line + lags // 2, "right") for line, lags in zip(along, table.shape, strict=True)]
    widths = (ends - np.arange(places.shape[1])).max(axis=1, initial=1)
    order = orders[widths.argmin()]
    band = np.zeros((len(order), widths.min()))
    _look_up_band(np.ascontiguousarray(table, float), np.array(places.T[order], np.int64, order="C"), band)
    return order, band.T


@inlined
def covariance_at(table: np.ndarray, one: np.ndarray, other: np.ndarray) -> float:
    """Return the covariance between two cells, each given as (z, y, x)."""
    layers, rows, columns = table.shape
    z, y, x = one[0] - other[0] + layers // 2, one[1] - other[1] + rows // 2, one[2] - other[2] + columns // 2
    return table[z, y, x] if 0 <= z < layers and 0 <= y < rows and 0 <= x < columns else 0.0


@kernel
def _look_up(table: np.ndarray, first: np.ndarray, second: np.ndarray, matrix: np.ndarray) -> None:
    for one in range(len(first)):
        for other in range(len(second)):
            matrix[one, other] = covariance_at(table, first[one], second[other])


@kernel
def _look_up_band(table: np.ndarray, places: np.ndarray, band: np.ndarray) -> None:
    for one in range(len(places)):
        for later in range(min(band.shape[1], len(places) - one)):
            band[one, later] = covariance_at(table, places[one + later], places[one])


def bohman_taper(lags: np.ndarray) -> np.ndarray:
    """Return a positive definite window that is flat at lag 0, and falls to 0 at lag 1."""
    lags = np.minimum(abs(lags), 1)
    return (1 - lags) * np.cos(np.pi * lags) + np.sin(np.pi * lags) / np.pi


def middle_part(shape: Sequence[int], max_cells: int = _MAX_CELLS) -> tuple[slice, ...]:
    """Return the part of an image of `shape` that gives its covariance: all of it, or the middle of a large one."""
    sides = np.array(shape)
    while math.prod(sides) > max_cells:
        sides[sides.argmax()] *= 0.9
    return tuple(slice((whole - side) // 2, (whole + side) // 2) for whole, side in zip(shape, sides, strict=True))


def _fade(side: int) -> np.ndarray:
    """Return Tukey's window."""
    if side < _MIN_FADED_SIDE:
        return np.ones(side)
    inward = np.minimum(np.arange(side), np.arange(side)[::-1]) + 0.5
    return np.sin(np.pi / 2 * np.minimum(inward / (_FADED_SHARE * side), 1)) ** 2
