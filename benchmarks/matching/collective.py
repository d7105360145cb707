"""Bodies and blocks, by `quilt`, in 12 realizations of 100 × 100 cells.

Three wells lie in channels, of which two are to be joined and the third apart. The block covers a quarter of the grid,
and its mean is half a standard deviation above the image's, within a twentieth. *Met* is the share of the realizations
in which that holds. *Patterns* is the pattern error, over that with the same hard data alone.
"""

from collections.abc import Iterator

import numpy as np
from scipy import ndimage

from terraquilt.core import quilt

from ..measuring import table
from ..quality import score
from ..quality.images import Image, images

TIMED = False
_SHAPE, _RUN = (100, 100), {"realizations": 12, "seed": 1, "threads": 1}
_WELLS = (30, 48, 72), (12, 85, 50)  # rows and columns


def _bodies(image: Image) -> list[object]:
    data, labels = np.full(_SHAPE, np.nan), np.zeros(_SHAPE, int)
    data[_WELLS], labels[_WELLS] = 1, (1, 1, 2)
    pair = [quilt(image.values, _SHAPE, True, data, **_RUN, bodies=own) for own in (None, labels)]
    found = np.array([[ndimage.label(field == 1)[0][_WELLS] for field in fields] for fields in pair])
    return _figures(image, "bodies", pair, (found[..., 0] == found[..., 1]) & (found[..., 0] != found[..., 2]))


def _blocks(image: Image) -> list[object]:
    mask, spread = np.pad(np.ones((50, 50), bool), 25), float(image.values.std())
    block = mask, float(image.values.mean()) + spread / 2, spread / 20
    pair = [quilt(image.values, _SHAPE, image.categorical, **_RUN, blocks=own) for own in (None, [block])]
    return _figures(image, "a block", pair, abs(np.array(pair)[..., mask].mean(axis=-1) - block[1]) <= block[2])


def _figures(image: Image, condition: str, pair: list[np.ndarray], met: np.ndarray) -> list[object]:
    free, conditioned = (score.patterns(image.values, fields, image.categorical) for fields in pair)
    return [image.name, condition, *met.mean(axis=1), conditioned / free]


def _rows() -> Iterator[list[object]]:
    yield from map(_bodies, images("channels"))
    yield from map(_blocks, images("channels", "hills"))


def main() -> None:
    table(["Image", "Condition", "Met without", "Met", "Patterns"], _rows())
