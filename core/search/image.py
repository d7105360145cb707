"""A training image laid out for the search: one byte a cell, with a margin."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from ..grid import Triple
from ..kernels.jit import inlined
from ..kernels.references import by_reference
from ..kernels.simd import LANES
from ..variable import UNKNOWN

MAX_CHANNELS = 63


@by_reference
class SearchImage(NamedTuple):
    """A *position* is the flat index in `cells` of a patch's first cell."""

    cells: np.ndarray  # flat (channel, z, y, x); the margin mirrors the image, for looks past its border
    lattice: np.ndarray  # `cells` with each row's even columns before its odd ones
    unknown_counts: np.ndarray  # summed-area table of unknown cells; empty if there are none
    shape: Triple
    strides: Triple  # of channels, layers and rows
    origin: int  # position of the image's first cell
    simulated: int  # so many channels come first. The others are auxiliary: known on the grid, and never pasted
    class_channels: int  # one bit a channel, set where it holds classes
    weights: np.ndarray  # of each channel's misfit in a distance


def with_margin(values: np.ndarray, margin: Triple, filler: float | None = None) -> np.ndarray:
    """Return `values` (..., z, y, x) padded as a search image is, so that positions index it. The margin mirrors."""
    widths = [(0, 0)] * (values.ndim - 3) + [(m, m) for m in margin[:2]]
    widths.append((margin[2], margin[2] + values.shape[-1] % 2))
    return np.pad(values, widths, "symmetric") if filler is None else np.pad(values, widths, constant_values=filler)


def summed_area(values: np.ndarray, dtype: type) -> np.ndarray:
    """Return sums over the first three axes, from the origin up to but excluding each index."""
    table = np.zeros((*(n + 1 for n in values.shape[:3]), *values.shape[3:]), dtype)
    table[1:, 1:, 1:] = values
    inner = table[1:]
    for axis in range(len(values) == 1, 3):
        np.cumsum(inner, axis, out=inner)
    return table


def search_image(
    codes: np.ndarray,
    categorical: bool | Sequence[bool],
    margin: Triple,
    *,
    weights: Sequence[float] | None = None,
    simulated: int | None = None,
    unknown: np.ndarray | None = None,
) -> SearchImage:
    """Lay out `codes`, bytes of shape (channel, z, y, x).

    No patch may lie on the `unknown` cells (z, y, x), which by default are those with `UNKNOWN` in any channel.
    """
    unknown = (codes == UNKNOWN).any(0) if unknown is None else unknown
    kinds = np.broadcast_to(categorical, len(codes))
    cells, lattice, (_, layers, rows, columns) = _laid_out(with_margin(codes, margin))
    return SearchImage(
        cells=cells,
        lattice=lattice,
        unknown_counts=summed_area(unknown, np.int32) if unknown.any() else np.zeros((0, 0, 0), np.int32),
        shape=(codes.shape[1], codes.shape[2], codes.shape[3]),
        strides=(layers * rows * columns, rows * columns, columns),
        origin=(margin[0] * rows + margin[1]) * columns + margin[2],
        simulated=len(codes) if simulated is None else simulated,
        class_channels=sum(1 << int(channel) for channel in np.flatnonzero(kinds)),
        weights=np.ones(len(codes)) if weights is None else np.array(weights, float),
    )


def _laid_out(padded: np.ndarray) -> tuple[np.ndarray, np.ndarray, tuple[int, ...]]:
    """Return the `cells` and the `lattice` of codes with their margin, each ending in spare bytes, and their shape."""
    cells, lattice = np.zeros((2, padded.size + 2 * LANES), np.uint8)
    cells[: padded.size] = padded.ravel()
    np.concatenate([padded[..., ::2], padded[..., 1::2]], axis=-1, out=lattice[: padded.size].reshape(padded.shape))
    return cells, lattice, padded.shape


@inlined
def holds_classes(image: SearchImage, channel: int) -> bool:
    """Tell whether a channel's codes are classes."""
    return image.class_channels >> channel & 1 == 1


@inlined
def offset_of(image: SearchImage, z: int, y: int, x: int) -> int:
    """Return how far apart in `cells` two cells are that lie (z, y, x) apart."""
    return z * image.strides[1] + y * image.strides[2] + x


@inlined
def cell_at(image: SearchImage, position: int) -> Triple:
    """Return the (z, y, x) of a position inside the image."""
    z, rest = divmod(position - image.origin, image.strides[1])
    y, x = divmod(rest, image.strides[2])
    return z, y, x


@inlined
def box_sum(table: np.ndarray, start: Triple, stop: Triple) -> float:
    """Return the sum over a box, from a summed-area table."""
    (z, y, x), (top, south, east) = start, stop
    upper = table[top, south, east] - table[top, y, east] - table[top, south, x] + table[top, y, x]
    return upper - (table[z, south, east] - table[z, y, east] - table[z, south, x] + table[z, y, x])


@inlined
def holds_patch(image: SearchImage, z: int, y: int, x: int, size: Triple) -> bool:
    """Tell whether the patch that starts at (z, y, x) lies in the image, on known cells only."""
    stop = (z + size[0], y + size[1], x + size[2])
    if min(z, y, x) < 0 or stop[0] > image.shape[0] or stop[1] > image.shape[1] or stop[2] > image.shape[2]:
        return False
    return len(image.unknown_counts) == 0 or box_sum(image.unknown_counts, (z, y, x), stop) == 0


def known_patches(unknown: np.ndarray) -> Callable[[Triple], int]:
    """Return a function that counts the patches of a size that hold no `unknown` cell."""
    counts = summed_area(unknown, np.int32)

    def count(size: Triple) -> int:
        table = counts
        for axis, side in enumerate(size):
            table = np.moveaxis(table, axis, 0)
            table = np.moveaxis(table[side:] - table[:-side], 0, axis)
        return int(np.count_nonzero(table == 0))

    return count
