"""How time and memory grow with the realizations, the cells, the points, the threads and the training image."""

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
from terraquilt.core.synthetic.gaussian import gaussian_field
from terraquilt.core.synthetic.objects import make_image

from ..commands import command
from ..measuring import DATA, image, score, seconds, table

METHODS = {"quilt": 40, "fpsim": 20, "gosim": 8, "varmax": 8}  # with the realizations of a timed run
IMAGES = ("strebelle", "stone")
GRID = (250, 250)

Rows = Iterator[tuple[object, ...]]


def _path(name: str) -> Path:
    return DATA / "images" / f"{name}.tiff"


def _seconds(method: str, training_image: np.ndarray, shape: tuple[int, int], **more: object) -> float:
    """Return the time a realization of a whole call, with its share of preparing the image."""
    run = functools.partial(getattr(core, method), realizations=METHODS[method], seed=1, threads=1, **more)
    return seconds(lambda: run(training_image, shape)) / METHODS[method]


def _filling(training_image: np.ndarray, shape: tuple[int, int]) -> functools.partial:
    """Return a call that makes 8 fills of a field with a gap of 40 x 40 cells in every 125 x 125."""
    holed = core.quilt(training_image, shape, seed=2)[0].astype(np.float32)
    holed[np.ix_(*(np.arange(side) % 125 // 40 == 1 for side in shape))] = np.nan
    return functools.partial(core.fill_gaps, holed, training_image, realizations=8, seed=1, threads=1)


def realizations(folder: Path) -> Rows:
    """Peak memory of the commands. varmax holds all its realizations at once."""
    for method in [method for method in METHODS if method != "varmax"]:
        for name in IMAGES:
            simulate = functools.partial(command, method, training_image=_path(name), seed=1, output=folder / "a.tif")
            summarize = functools.partial(command, "summarize", input=folder / "a.tif", output=folder / "b.tif")
            simulate()  # compiling takes memory too
            few, many = ((simulate(realizations=count), summarize()) for count in (100, 1000))
            for step, small, large in zip((method, "then summarize"), few, many, strict=True):
                yield f"{step}, {name}", small.megabytes, large.megabytes, large.megabytes / small.megabytes


def cells() -> Rows:
    for method in METHODS:
        for name in IMAGES:
            small, large = (_seconds(method, image(name), shape) for shape in (GRID, (500, 1250)))
            yield f"{method}, {name}", small, large, large / small
    for name in IMAGES:
        small, large = (seconds(_filling(image(name), shape)) / 8 for shape in (GRID, (500, 1250)))
        yield f"fill_gaps, {name}", small, large, large / small


def points() -> Rows:
    for method in METHODS:
        for name in IMAGES:
            truth = image(name)[::-1, ::-1]
            few, many = (
                _seconds(method, image(name), truth.shape, hard_data=score.sample(truth, n)) for n in (200, 2000)
            )
            yield f"{method}, {name}", few, many, many / few


def points_in_a_file(folder: Path) -> Rows:
    truth = core.quilt(image("strebelle"), (2000, 2000), seed=2)[0]
    job = {"training_image": _path("strebelle"), "extent": (0, 0, 2000, 2000), "seed": 1, "output": folder / "a.tif"}
    times = []
    for count in (10, 50_000, 500_000):  # the first compiles
        rows, columns = np.random.default_rng(0).integers(2000, size=(2, count))
        records = np.c_[columns + 0.5, 1999.5 - rows, truth[rows, columns]]
        np.savetxt(folder / "a.csv", records, "%g", ",", header="x,y,value", comments="")
        times.append(command("quilt", **job, hard_data=folder / "a.csv").seconds)
    yield "quilt, strebelle, 2000 x 2000", *times[1:], times[2] / times[1]


def threads() -> Rows:
    """One thread and two take turns, and the median pair is shown: a shared machine's pace wanders."""
    for name in IMAGES:
        runs = {
            method: functools.partial(getattr(core, method), image(name), GRID, realizations=4 * count, seed=1)
            for method, count in METHODS.items()
        }
        runs["fill_gaps"] = functools.partial(_filling(image(name), (500, 500)), realizations=40)
        for method, run in runs.items():
            run(realizations=2)
            pairs = [[timeit(functools.partial(run, threads=count), number=1) for count in (1, 2)] for _ in range(5)]
            one, two = sorted(pairs, key=lambda pair: pair[0] / pair[1])[2]
            yield f"{method}, {name}", one, two, one / two


def huge_grid(folder: Path) -> Rows:
    job = {"training_image": _path("strebelle"), "extent": (0, 0, 10_000, 10_000), "output": folder / "a.tif"}
    yield "quilt, 3 realizations", *command("quilt", **job, realizations=3, seed=1)
    yield "then summarize", *command("summarize", input=folder / "a.tif", output=folder / "b.tif")


def large_images() -> Rows:
    shape = (2000, 2000)
    images = {
        "channels": make_image(shape, width=8, seed=1),
        "Gaussian": gaussian_field(shape, correlation_length=30, seed=1)[0],
    }
    for method in METHODS:
        for name, whole in images.items():
            small, large = (_seconds(method, part, GRID) for part in (whole[:250, :250], whole))
            yield f"{method}, {name}", small, large, large / small


def writer(folder: Path) -> Rows:
    """One writer keeps up with as many threads as a realization takes longer to make than to write."""
    for name in IMAGES:
        field = core.quilt(image(name), (1000, 1000), seed=1)
        written = seconds(functools.partial(_write, folder / "a.tif", field, name == "strebelle", 20)) / 20
        made = seconds(functools.partial(core.quilt, image(name), (1000, 1000), threads=1))
        yield f"quilt, {name}", made, written, made / written


def _write(path: Path, field: np.ndarray, categorical: bool, count: int) -> None:
    header = Header(categorical=categorical, classes=(0, 1) if categorical else (), realizations=count)
    with writing(path, Grid.plain(field.shape), header, field.dtype) as output:
        for index in range(count):
            output.write(index, field)


def main() -> None:
    """Print the tables."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        table(("Peak memory, MB", "100 realizations", "1000", "Ratio (at most 1.3)"), realizations(folder))
        table(("Seconds a realization", "62,500 cells", "625,000", "Ratio (at most 12)"), cells())
        table(("Seconds a realization", "200 points", "2000", "Ratio (at most 12)"), points())
        table(
            ("Seconds a command", "50,000 points in a CSV", "500,000", "Ratio (at most 12)"), points_in_a_file(folder)
        )
        table(("Seconds a call", "One thread", "Two", "Speed-up (at least 1.7)"), threads())
        table(("10,000 x 10,000 cells", "Seconds", "Peak memory, MB (under 2000)"), huge_grid(folder))
        table(("Seconds a realization", "Image of 250 x 250", "2000 x 2000", "Ratio (at most 10)"), large_images())
        table(("Seconds a million cells", "To make", "To write", "Threads that one writer serves"), writer(folder))
