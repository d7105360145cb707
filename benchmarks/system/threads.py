"""The gain from a second thread, and how many threads one writer keeps up with.

One thread and two take turns, and the median pair is shown. A writer serves as many threads as a realization takes
longer to make than to write.
"""

import functools
import tempfile
from collections.abc import Iterator
from pathlib import Path
from timeit import timeit

import numpy as np

from terraquilt import core
from terraquilt.core.grid import Grid
from terraquilt.core.io.raster.header import Header
from terraquilt.core.io.raster.writer import writing

from ..measuring import seconds, table
from ..quality.images import images
from .jobs import cases, job

_WRITTEN = 10  # realizations


def _gains() -> Iterator[tuple]:
    for label, method, image in cases("fill_gaps"):
        run = job(method, image)
        run = functools.partial(run, realizations=4 * run.keywords["realizations"])
        run(realizations=2)
        pairs = [[timeit(functools.partial(run, threads=count), number=1) for count in (1, 2)] for _ in range(3)]
        one, two = sorted(pairs, key=lambda pair: pair[0] / pair[1])[1]
        yield label, one, two, one / two


def _writer() -> Iterator[tuple]:
    for image in images("channels", "pebbles"):
        make = functools.partial(core.quilt, image.values, (1000, 1000), image.categorical, seed=1, threads=1)
        field = make().astype(np.uint8 if image.categorical else np.float32)
        with tempfile.TemporaryDirectory() as folder:
            written = seconds(functools.partial(_write, Path(folder, "a.tif"), field, image.categorical), 1) / _WRITTEN
        made = seconds(make)
        yield f"quilt, {image.name}", made, written, made / written


def _write(path: Path, field: np.ndarray, categorical: bool) -> None:
    header = Header(categorical=categorical, classes=(0, 1) if categorical else (), realizations=_WRITTEN)
    with writing(path, Grid.plain(field.shape), header, field.dtype) as output:
        for index in range(_WRITTEN):
            output.write(index, field)


def main() -> None:
    table(("Seconds a call", "One thread", "Two", "Speed-up"), _gains())
    table(("Seconds a million cells", "To make", "To write", "Threads that one writer serves"), _writer())
