"""`gosim` and `varmax`: quality beside speed, at their defaults and as their papers publish them.

Quality is that of 20 realizations: 3 in 3-D or with 2000 data, and 2 as published, where `spread` is mostly chance.
The grid is the image's own. Errors of prediction are on independent true fields. `varmax` has λ = 0.2.
"""

import time
from collections.abc import Callable, Iterator

import numpy as np

from terraquilt.core import gosim, varmax

from ..cases import FIGURES, PREDICTION, SPEED, conditional, sites, unconditional
from ..measuring import table, yardstick
from ..quality.images import Image, images

_PUBLISHED = {"as_published": True}


class Timed:
    """A method that notes the `speed` of its last call, which includes preparing the image."""

    def __init__(self, method: Callable) -> None:
        self.method = method
        self.speed = 0.0, 0.0

    def __call__(self, image: np.ndarray, shape: tuple[int, ...], *arguments: object, **settings: object) -> np.ndarray:
        start = time.perf_counter()
        fields = self.method(image, shape, *arguments, **settings)
        each = (time.perf_counter() - start) / len(fields)
        self.speed = 1000 * each, yardstick(image, shape) / each
        return fields


def _runs(count: int, *, coupled: bool, published: bool) -> Iterator[tuple[str, Timed, int, dict]]:
    """Yield each run's name, its method, the number of realizations and the settings."""
    methods = (gosim, varmax) if coupled else (gosim,)
    for method in methods:
        yield method.__name__, Timed(method), count, {}
    for method in methods if published else ():
        yield f"{method.__name__} as published", Timed(method), 2, _PUBLISHED


def _load_kernels(image: Image) -> None:
    corner = image.values[..., :40, :40]
    gosim(corner, corner.shape, image.categorical, np.where(np.eye(40), corner, np.nan), seed=0, iterations=1)


def _without_data() -> Iterator[tuple]:
    for image in images("channels", "pebbles", "channels_3d", "strebelle", "stone", "mud_cracks", "Results45"):
        _load_kernels(image)
        in_full = image.name in ("pebbles", "strebelle", "stone")
        count = 20 if image.values.ndim == 2 else 3
        for name, method, realizations, settings in _runs(count, coupled=in_full, published=in_full):
            figures = unconditional(method, image, realizations, **settings)
            yield image.name, name, *method.speed, *figures


def _with_data() -> Iterator[tuple]:
    for case, image, hard_data, truth in sites():
        in_full = case == "channels, 100 data"
        count = 20 if "100 data" in case else 3
        for name, method, realizations, settings in _runs(count, coupled=in_full, published=in_full):
            figures = conditional(method, image, hard_data, truth, realizations, **settings)
            yield case, name, *method.speed, *figures


def main() -> None:
    table(("Image", "Method", *SPEED, *FIGURES), _without_data())
    table(("Case", "Method", *SPEED, *PREDICTION), _with_data())
