"""The peak memory of a command, which must not grow with the realizations, since each is written as it ends.

The grid has 150 × 150 cells. Values take four times the room of classes, so they show more.
`varmax` is left out: it couples its realizations, and so holds them all.
"""

import functools
import tempfile
from collections.abc import Iterator
from pathlib import Path

from ..commands import command
from ..measuring import table
from ..quality.images import saved
from .jobs import cases

TIMED = False
_COUNTS = (40, 400)


def _rows(folder: Path) -> Iterator[tuple]:
    stack = folder / "stack.tif"
    for label, method, image in cases():
        if method == "varmax" or (image.categorical and method != "quilt"):
            continue
        job = {"training_image": saved(image, folder), "extent": (0, 0, 150, 150), "seed": 1, "output": stack}
        simulate = functools.partial(command, method.replace("_", ""), **job)
        summarize = functools.partial(command, "summarize", input=stack, output=folder / "summary.tif")
        simulate()  # compiling takes memory too
        few, many = ((simulate(realizations=count).megabytes, summarize().megabytes) for count in _COUNTS)
        yield label, few[0], many[0], few[1], many[1]


def main() -> None:
    heads = [f"{step}, {count} realizations" for step in ("simulating", "`summarize`") for count in _COUNTS]
    with tempfile.TemporaryDirectory() as folder:
        table(("Peak memory, MB", *heads), _rows(Path(folder)))
