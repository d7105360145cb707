"""A true field of 200 × 200 cells is averaged over blocks of 8 × 8, and given back as a coarse auxiliary raster.

Its partner is the smoothed training image, which shares nothing with the true field. The figures are means over
4 realizations.

| Figure | Meaning |
|---|---|
| blocks | the correlation between a realization's block means and the coarse raster |
| cells | the correlation between a realization and the true field |
| patterns | the pattern error against the training image |
"""

from collections.abc import Iterator

import numpy as np
from scipy.ndimage import zoom

from terraquilt import core

from ..measuring import table
from ..quality import score
from ..quality.images import generated, images

TIMED = False
_SIDE, _BLOCK = 200, 8


def _block_means(field: np.ndarray) -> np.ndarray:
    return field.reshape(_SIDE // _BLOCK, _BLOCK, -1, _BLOCK).mean(axis=(1, 3))


def _correlation(first: np.ndarray, second: np.ndarray) -> float:
    return float(np.corrcoef(first.ravel(), second.ravel())[0, 1])


def _rows() -> Iterator[tuple]:
    for image in images("channels", "hills", "pebbles"):
        truth = generated(image.name, seed=1)[:_SIDE, :_SIDE]
        coarse = _block_means(truth)
        enlarged = zoom(coarse, _BLOCK, order=1, grid_mode=True, mode="nearest")  # as the command reads it
        settings = {"auxiliary": [enlarged], "image_auxiliary": ["smoothed"], "seed": 1, "threads": 1}
        for method in (core.direct_sampling, core.quilt):
            fields = method(image.values, truth.shape, image.categorical, realizations=4, **settings)
            yield (
                image.name,
                method.__name__,
                np.mean([_correlation(_block_means(field), coarse) for field in fields]),
                np.mean([_correlation(field, truth) for field in fields]),
                score.patterns(image.values, fields, image.categorical),
            )


def main() -> None:
    table(("Image", "Method", "blocks", "cells", "patterns"), _rows())
