"""The runs whose growth is measured."""

import functools
from collections.abc import Iterator

import numpy as np

from terraquilt import core

from ..quality.images import Image, images

GRID = (200, 200)
_REALIZATIONS = {"quilt": 16, "fpsim": 8, "gosim": 4, "varmax": 4, "direct_sampling": 2, "fill_gaps": 4}
METHODS = [name for name in _REALIZATIONS if name != "fill_gaps"]


def cases(*more: str) -> Iterator[tuple[str, str, Image]]:
    """Yield each method, and `more`, with an image of classes and one of values, after a label for the two."""
    for method in (*METHODS, *more):
        for image in images("channels", "pebbles"):
            yield f"{method}, {image.name}", method, image


def job(method: str, image: Image, shape: tuple[int, int] = GRID, **settings: object) -> functools.partial:
    """Return a call for a few realizations on one thread. `fill_gaps` gets 40 × 40 cells to fill in every 100 × 100."""
    settings = {"realizations": _REALIZATIONS[method], "seed": 1, "threads": 1} | settings
    if method != "fill_gaps":
        return functools.partial(getattr(core, method), image.values, shape, image.categorical, **settings)
    holed = core.quilt(image.values, shape, image.categorical, seed=2)[0].astype(np.float32)
    holed[np.ix_(*(abs(np.arange(side) % 100 - 49.5) < 20 for side in shape))] = np.nan
    return functools.partial(core.fill_gaps, holed, image.values, categorical=image.categorical, **settings)
