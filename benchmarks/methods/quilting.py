"""`quilt` and `fpsim`: quality beside speed, at their defaults and as their papers publish them.

Quality is that of 30 realizations: 6 in 3-D, and 8 as published. The grid is the image's own. Errors of prediction are
on independent true fields; the public images have none, so with data they are only timed.
"""

import functools
from collections.abc import Callable, Iterator

import numpy as np

from terraquilt.core import fpsim, quilt

from ..cases import FIGURES, PREDICTION, SPEED, conditional, data_for_timing, sites, speed, unconditional
from ..measuring import table
from ..quality import score
from ..quality.images import Image, images

_METHODS = {"quilt": quilt, "fpsim": fpsim}
_PUBLISHED = {f"{name} as published": functools.partial(each, as_published=True) for name, each in _METHODS.items()}


def _runs(image: Image, published: bool) -> Iterator[tuple[str, Callable, int]]:
    """Yield each method's name, its function and the number of realizations."""
    for name, method in _METHODS.items():
        yield name, method, 30 if image.values.ndim == 2 else 6
    for name, method in _PUBLISHED.items() if published else ():
        yield name, method, 8


def _speed(name: str, method: Callable, image: Image, count: int, **settings: object) -> tuple[float, float]:
    return speed(method, image, 1 if name in _PUBLISHED else count, **settings)


def _without_data() -> Iterator[tuple]:
    for image in images("channels", "pebbles", "channels_3d", "strebelle", "bangladesh", "stone", "Results45"):
        for name, method, count in _runs(image, image.name in ("channels", "strebelle", "stone")):
            yield image.name, name, *_speed(name, method, image, count), *unconditional(method, image, count)


def _with_data() -> Iterator[tuple]:
    for case, image, hard_data, truth in sites():
        for name, method, count in _runs(image, case == "channels, 100 data"):
            timing = _speed(name, method, image, min(count, 10), shape=truth.shape, hard_data=hard_data)
            yield case, name, *timing, *conditional(method, image, hard_data, truth, count)


def _strebelle() -> Iterator[tuple]:
    for image in images("strebelle"):
        data = {"hard_data": data_for_timing(image, 100)}
        east = np.tile(np.linspace(0, 1, image.values.shape[1]), (len(image.values), 1))
        fan = {"auxiliary": [east], "image_auxiliary": [east], "rotation": 90 * east.T - 45}
        cases = [(name, "100 data", data) for name in _METHODS]
        cases += [(name, "100 data, `data_weight=0.9`", data | {"data_weight": 0.9}) for name in _METHODS]
        for name, case, settings in cases:
            fields = _METHODS[name](image.values, image.values.shape, realizations=50, seed=0, threads=1, **settings)
            errors = score.patterns(image.values, fields, True), score.connectivity(image.values, fields, True)
            yield case, name, *speed(_METHODS[name], image, 30, **settings), *errors
        yield "a trend and a rotation raster", "quilt", *speed(quilt, image, 30, **fan), None, None


def main() -> None:
    table(("Image", "Method", *SPEED, *FIGURES), _without_data())
    table(("Case", "Method", *SPEED, *PREDICTION), _with_data())
    table(("`strebelle` with", "Method", *SPEED, "patterns", "connectivity"), _strebelle())
