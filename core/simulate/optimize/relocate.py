"""Hard data at one scale: each datum moves to the coarse cell that holds it, where several are averaged."""

from typing import NamedTuple

import numpy as np

from ...grid import Triple
from ...kernels.padding import padded_zeros
from ...sampling import even_sample
from ...variable import UNKNOWN
from .patterns import patch_sums

_EXAMPLES = 512


class ScaleData(NamedTuple):
    """Without data the arrays are empty. The last three serve classes at the finest scale only."""

    values: np.ndarray  # bytes (z, y, x, channel)
    known: np.ndarray  # the same shape: 1 at the data
    near: np.ndarray  # (z, y, x) by a patch's start: how many data it holds
    codes: np.ndarray  # (z, y, x): the data's classes, `UNKNOWN` elsewhere
    image_codes: np.ndarray
    examples: np.ndarray  # (class, n, 3): cells of the image that have the class


_NO_CODES = np.zeros((0, 0, 0), np.uint8)
_NO_CHANNELS = np.zeros((0, 0, 0, 0), np.uint8)
NO_SCALE_DATA = ScaleData(
    _NO_CHANNELS, _NO_CHANNELS, np.zeros((0, 0, 0), np.uint16), _NO_CODES, _NO_CODES, np.zeros((0, 0, 3), np.int64)
)


def relocate(places: np.ndarray, channels: np.ndarray, shape: Triple, factor: Triple, size: Triple) -> ScaleData:
    """Put data, with their fine cells `places` (3, n) and `channels` (n, channel), on a grid `factor` times coarser."""
    if not len(channels):
        return NO_SCALE_DATA
    coarse = np.ravel_multi_index(tuple(places // np.array(factor)[:, None]), shape)
    cells, owner, counts = np.unique(coarse, return_inverse=True, return_counts=True)
    values, known = (padded_zeros((*shape, channels.shape[1]), np.uint8) for _ in range(2))
    means = np.transpose([np.bincount(owner, channel) / counts for channel in channels.T])
    values.reshape(-1, channels.shape[1])[cells] = means.round()
    known.reshape(-1, channels.shape[1])[cells] = 1
    near = np.ascontiguousarray(patch_sums(known[..., 0], size), np.uint16)
    return NO_SCALE_DATA._replace(values=values, known=known, near=near)


def with_classes(data: ScaleData, cells: np.ndarray, codes: np.ndarray, image_codes: np.ndarray) -> ScaleData:
    """Add to the finest scale's `data` their class `codes` at the flat `cells`, and where the image has them."""
    grid = np.full(data.known.shape[:3], UNKNOWN, np.uint8)
    grid.flat[cells] = codes
    examples = np.zeros((int(codes.max()) + 1, _EXAMPLES, 3), np.int64)
    for code in np.unique(codes):
        found = np.flatnonzero(image_codes == code)
        if len(found):
            examples[code] = np.transpose(np.unravel_index(even_sample(found, _EXAMPLES), image_codes.shape))
    return data._replace(codes=grid, image_codes=image_codes, examples=examples)
