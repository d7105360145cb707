"""How the time of a call for a few realizations grows with the cells, the hard data and the training image.

Each figure is the time of the larger job over that of 200 × 200 cells, of 100 data, or of an image of 250 × 250. The
large images are channels and a Gaussian field. Preparing the image is included, and weighs more with fewer
realizations.
"""

import functools
from collections.abc import Iterator
from timeit import timeit

from terraquilt.core.synthetic.gaussian import gaussian_field
from terraquilt.core.synthetic.objects import make_image

from ..measuring import seconds, table
from ..quality.images import Image
from ..quality.score import sample
from .jobs import cases, job

_LARGE = (2000, 2000)


@functools.cache
def _large_image(categorical: bool) -> Image:
    if categorical:
        return Image("channels", make_image(_LARGE, width=8, seed=1), True)
    return Image("hills", gaussian_field(_LARGE, correlation_length=30, seed=1)[0], False)


def _ratio(small: functools.partial, large: functools.partial) -> float:
    warm = seconds(small, repeats=1)
    return timeit(large, number=1) / warm


def _rows() -> Iterator[tuple]:
    for label, method, image in cases("fill_gaps"):
        cells = _ratio(job(method, image), job(method, image, (400, 1000)))
        if method == "fill_gaps":
            yield label, cells, None, None
            continue
        data = _ratio(*(job(method, image, hard_data=sample(image.truth[:200, :200], n)) for n in (100, 1000)))
        large = _large_image(image.categorical)
        yield (
            label,
            cells,
            data,
            _ratio(job(method, large._replace(values=large.values[:250, :250])), job(method, large)),
        )


def main() -> None:
    table(("Case", "10 times the cells", "10 times the data", "an image of 2000 × 2000"), _rows())
