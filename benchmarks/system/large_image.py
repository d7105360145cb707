"""One realization of 250 × 250 cells from an image of 2000 × 2000, against one from a corner of 250 × 250 of it.

The time includes preparing the image, which a call for many realizations does once.
"""

import functools
from collections.abc import Iterator

import numpy as np

from terraquilt import core

from ..measuring import seconds, table

_SIDE, _GRID = 2000, (250, 250)


def _rows() -> Iterator[tuple]:
    images = {
        "channels": core.make_image((_SIDE, _SIDE), width=8, seed=0).astype(np.float32),
        "hills": core.gaussian_field((_SIDE, _SIDE), correlation_length=30, seed=0)[0],
    }
    for name, image in images.items():
        for method in (core.quilt, core.fpsim, core.gosim, core.direct_sampling):
            corner = image[: _GRID[0], : _GRID[1]].copy()
            small, large = (
                seconds(functools.partial(method, own, _GRID, seed=0, threads=1)) for own in (corner, image)
            )
            yield name, method.__name__, 1000 * small, 1000 * large, large / small


def main() -> None:
    table(("Image", "Method", "Small, ms", "Large, ms", "Ratio"), _rows())
