"""Whole commands on a very large grid, and with very many points, on all processors."""

import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from terraquilt import core

from ..commands import command
from ..measuring import table
from ..quality.images import images, saved


def _rows(folder: Path) -> Iterator[tuple]:
    (image,) = images("channels")
    job = {"training_image": saved(image, folder), "seed": 1, "output": folder / "stack.tif"}
    truth = core.quilt(image.values, (2000, 2000), seed=2)[0]
    for count in (50_000, 500_000):
        rows, columns = np.random.default_rng(0).integers(2000, size=(2, count))
        records = np.c_[columns + 0.5, 1999.5 - rows, truth[rows, columns]]
        np.savetxt(folder / "points.csv", records, "%g", ",", header="x,y,value", comments="")
        cost = command("quilt", **job, extent=(0, 0, 2000, 2000), hard_data=folder / "points.csv")
        yield f"quilt, 2000 × 2000 cells, {count:,} points in a CSV", *cost
    cost = command("quilt", **job, extent=(0, 0, 10_000, 10_000), realizations=2)
    yield "quilt, 10,000 × 10,000 cells, 2 realizations", *cost
    yield "then summarize", *command("summarize", input=job["output"], output=folder / "summary.tif")


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        table(("Command", "Seconds", "Peak memory, MB"), _rows(Path(folder)))
