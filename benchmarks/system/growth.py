"""How the time of a call for a few realizations grows with the cells and with the hard data.

Each figure is the time of the larger job over that of 200 × 200 cells, or of 100 data.
"""

import functools
from collections.abc import Iterator
from timeit import timeit

from ..measuring import seconds, table
from ..quality.score import sample
from .jobs import cases, job


def _ratio(small: functools.partial, large: functools.partial) -> float:
    warm = seconds(small, repeats=1)
    return timeit(large, number=1) / warm


def _rows() -> Iterator[tuple]:
    for label, method, image in cases("fill_gaps"):
        cells, data = _ratio(job(method, image), job(method, image, (400, 1000))), None
        if method != "fill_gaps":
            data = _ratio(*(job(method, image, hard_data=sample(image.truth[:200, :200], n)) for n in (100, 1000)))
        yield label, cells, data


def main() -> None:
    table(("Case", "10 times the cells", "10 times the data"), _rows())
