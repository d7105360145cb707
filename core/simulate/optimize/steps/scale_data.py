"""The hard data at one scale, listed by the coarse cell that holds them, and the image that they are compared with.

A coarse pattern is a piece of the image, whose fine cells are known. So a class datum can stay in its place, and
be compared with the very cell that would fall on it. Values are moved to the coarse cell, as in the papers.
"""

import math
from typing import NamedTuple

import numpy as np

from ....grid import Triple, triple
from ....kernels.references import by_reference
from ....sampling import even_sample

_EXAMPLES = 512  # cells of the image that are kept for each class


@by_reference
class ScaleData(NamedTuple):
    """Without data the arrays are empty."""

    firsts: np.ndarray  # by flat cell of the scale's grid, and one more: where its data begin in the lists
    places: np.ndarray  # (datum, 3), in cells of the size of `image`'s
    values: np.ndarray  # (datum,) bytes
    image: np.ndarray  # (z, y, x) bytes
    factor: Triple  # how many cells of `image` a cell of the scale spans
    mismatch: float  # the squared distance between two classes; 0 for values, whose bytes are subtracted
    examples: np.ndarray  # (class, n, 3): cells of `image` that have the class


NO_SCALE_DATA = ScaleData(
    firsts=np.zeros(0, np.int32),
    places=np.zeros((0, 3), np.int64),
    values=np.zeros(0, np.uint8),
    image=np.zeros((0, 0, 0), np.uint8),
    factor=(1, 1, 1),
    mismatch=0.0,
    examples=np.zeros((0, 0, 3), np.int64),
)


def data_in_place(
    places: np.ndarray, values: np.ndarray, image: np.ndarray, *, shape: Triple, factor: Triple
) -> ScaleData:
    """List data, with their fine cells `places` (3, n), for a grid of `shape` that is `factor` times coarser."""
    cells = _coarse_cells(places, shape, factor)
    order = np.argsort(cells, kind="stable")
    firsts = np.zeros(math.prod(shape) + 1, np.int32)
    np.add.at(firsts, cells + 1, 1)
    lacking = -np.array(image.shape) % factor  # the last coarse cells reach past the image
    if lacking.any():
        image = np.pad(image, [(0, count) for count in lacking], "edge")
    return NO_SCALE_DATA._replace(
        firsts=np.cumsum(firsts, out=firsts),
        places=np.ascontiguousarray(places.T[order], np.int64),
        values=values[order],
        image=np.ascontiguousarray(image),
        factor=triple(factor),
    )


def relocated(
    places: np.ndarray, channels: np.ndarray, *, shape: Triple, factor: Triple
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Move data to their coarse cells. Return those (3, m), the means of `channels` (m, channel), and the counts."""
    cells, owner, counts = np.unique(_coarse_cells(places, shape, factor), return_inverse=True, return_counts=True)
    means = np.transpose([np.bincount(owner, channel) / counts for channel in channels.T])
    return np.array(np.unravel_index(cells, shape)), means, counts


def class_examples(codes: np.ndarray, image_codes: np.ndarray) -> np.ndarray:
    """Return for each of the data's class `codes` an even sample of the image's cells that have it."""
    examples = np.zeros((int(codes.max()) + 1, _EXAMPLES, 3), np.int64)
    for code in np.unique(codes):
        found = np.flatnonzero(image_codes == code)
        if len(found):
            examples[code] = np.transpose(np.unravel_index(even_sample(found, _EXAMPLES), image_codes.shape))
    return examples


def _coarse_cells(places: np.ndarray, shape: Triple, factor: Triple) -> np.ndarray:
    return np.ravel_multi_index(tuple(places // np.array(factor)[:, None]), shape)
