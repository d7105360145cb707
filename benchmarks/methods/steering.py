"""What it costs to steer `quilt`: a window drawn anew, local proportions, and rasters of rotation and scaling.

The window has 30 × 30 cells. Its call returns a new array, so on the larger grid it copies ten times as much. The logs
are those of [from_logs](#from_logs), with a fitted image, in a call for 12 realizations. Noisy logs are taken from the
engine by `local`, which spares it their repair; taken as exact, they are not. The rasters lie on 200 × 200 cells: the
angle grows eastward and the scale southward, and the memory is the command's peak. All runs are on one thread.
"""

import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np

from terraquilt import core

from ..commands import command
from ..measuring import seconds, table
from ..quality.images import Image, images, saved
from ..quality.logs import sites

_CALLS = 20


def _window_seconds(image: Image, side: int) -> tuple[float, float]:
    """Return the time of a realization, and that of a window in it."""
    simulator = core.Simulator(core.quilt, image.values, (side, side))
    field, where = simulator.realize(1), np.zeros((side, side), bool)
    where[100:130, 100:130] = True
    whole = seconds(lambda: [simulator.realize(1, index) for index in range(_CALLS)])
    window = seconds(lambda: [simulator.resimulate(field, where, seed) for seed in range(_CALLS)])
    return whole / _CALLS, window / _CALLS


def _windows() -> Iterator[tuple]:
    for image in images("channels", "strebelle", "pebbles"):
        (whole, window), (_, in_larger) = (_window_seconds(image, side) for side in (250, 790))
        yield image.name, 1000 * window, window / whole, in_larger / window


def _local() -> Iterator[tuple]:
    for name, logs in sites():
        if name in ("made up, exact", "Shasta"):
            run = partial(core.quilt, core.fit_image(logs, seed=1), logs.shape, True, logs, 12, seed=1, threads=1)
            plain = seconds(run, 1)
            local = (seconds(partial(run, proportions="local", **own), 1) for own in ({}, {"data_error": 0}))
            yield name, plain, *(own / plain for own in local)


def _turned(folder: Path) -> Iterator[tuple]:
    south, east = np.mgrid[:200, :200] / 199
    for image in images("channels", "strebelle", "stone"):
        for degrees, most in ((90, 1.4), (180, 2), (360, 2)):
            rasters = {"rotation": degrees * east, "scaling": most ** (2 * south - 1)}
            files = {name: saved(Image(name, values, False), folder) for name, values in rasters.items()}
            job = {"training_image": saved(image, folder), "like": files["rotation"], "seed": 1, "threads": 1}
            costs = [command("quilt", **job, **files, realizations=10, output=folder / "stack.tif") for _ in range(2)]
            yield image.name, f"0 to {degrees}", f"{1 / most:.1f} to {most}", *costs[-1]  # the first may compile


def main() -> None:
    table(("Image", "ms a window", "Over a realization's of 250 × 250", "On 790 × 790, over that"), _windows())
    table(("Site", "Seconds without", "With `local`, over that", "And logs taken as exact"), _local())
    with tempfile.TemporaryDirectory() as folder:
        table(("Image", "Degrees", "Scales", "Seconds for 10", "Peak memory, MB"), _turned(Path(folder)))
