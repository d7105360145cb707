"""What it costs to judge realizations.

A report is the whole `validate` command, on 100 realizations and without hard data. A cross-validation is
`cross_validate` at its defaults, by `quilt`, the fastest method, for which its baselines weigh most.
"""

import logging
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from terraquilt import core

from ..commands import command
from ..measuring import table, yardstick
from ..quality.images import Image, images, saved
from ..quality.score import sample


def _reports() -> Iterator[tuple]:
    for image in images("channels", "pebbles"):
        with tempfile.TemporaryDirectory() as folder:
            training_image, stack, page = saved(image, Path(folder)), Path(folder, "s.tif"), Path(folder, "r.html")
            command("quilt", training_image=training_image, realizations=100, seed=1, output=stack)
            core.validate(image.values, image.values)  # compiles the kernels
            cost = command("validate", input=stack, training_image=training_image, output=page)
            yardsticks = cost.seconds / yardstick(image.values, image.values.shape)
            yield image.name, cost.seconds, yardsticks, page.stat().st_size / 1e6


def _cross_validation(image: Image, count: int) -> tuple[float, float]:
    """Return its seconds, and those over the seconds of its simulations."""
    simulating = []

    def quilt(*arguments: Any, **settings: Any) -> np.ndarray:
        start = time.perf_counter()
        fields = core.quilt(*arguments, **settings)
        simulating.append(time.perf_counter() - start)
        return fields

    hard_data = sample(image.truth, count)
    core.cross_validate(core.quilt, image.values, hard_data, folds=2, realizations=2, seed=1, threads=1)
    start = time.perf_counter()
    core.cross_validate(quilt, image.values, hard_data, seed=1, threads=1)
    whole = time.perf_counter() - start
    return whole, whole / sum(simulating)


def main() -> None:
    logging.getLogger("terraquilt").setLevel(logging.ERROR)
    table(("Report on", "Seconds", "Yardsticks", "MB of the page"), _reports())
    rows = (
        (image.name, count, *_cross_validation(image, count))
        for image in images("channels", "hills")
        for count in (100, 2000)
    )
    table(("Cross-validation on", "Data", "Seconds", "Over its simulations"), rows)
