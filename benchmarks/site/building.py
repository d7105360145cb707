"""`buildimage` gets the three middle slices of a known volume, and builds one of the same size.

*Patterns* is the mean divergence of its slices from the given slice, over that of the true volume's slices, in each
direction; 1 or less is as near as the truth. The last step of `buildimage` works on these same small patterns, so
*variogram*, the like ratio of the errors in the variogram up to 30 cells, is given as a figure that it does not see.
*Shares* is the largest gap between a class's share, or a quantile's, and the slices' mean.
"""

from collections.abc import Iterator

import numpy as np

from terraquilt.core import build_image

from ..measuring import table
from ..quality import score
from ..quality.images import images

TIMED = False
_LARGEST = (60, 125, 125)


def rows() -> Iterator[tuple[object, ...]]:
    for image in images("channels_3d", "hills_3d", "Results45", "fluvsim"):
        truth = image.values[
            tuple(slice(None, None, -(-side // most)) for side, most in zip(image.values.shape, _LARGEST))
        ]
        given = [truth.take(truth.shape[axis] // 2, axis) for axis in range(3)]
        built = build_image(given[0], given[1][::-1], given[2][::-1], categorical=image.categorical, seed=1, threads=1)
        ratios = [
            figure(given[axis], np.moveaxis(built, axis, 0), image.categorical)
            / figure(given[axis], np.moveaxis(truth, axis, 0), image.categorical)
            for figure in (score.patterns, score.variogram)
            for axis in range(3)
        ]
        levels = np.unique(truth) if image.categorical else np.quantile(truth, np.linspace(0.1, 0.9, 9))
        below = np.equal if image.categorical else np.less_equal
        gaps = [below(built, level).mean() - np.mean([below(one, level).mean() for one in given]) for level in levels]
        yield image.name, *map(float, ratios), float(np.abs(gaps).max())


def main() -> None:
    """Print the table."""
    heads = [f"{figure}, {plane}" for figure in ("Patterns", "Variogram") for plane in ("plan", "W–E", "N–S")]
    table(("Volume", *heads, "Shares (at most 0.04)"), rows())
