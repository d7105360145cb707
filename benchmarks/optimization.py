"""gosim and varmax at their default settings: speed on one thread against the yardstick, and quality."""

import functools
from collections.abc import Callable

import numpy as np

from terraquilt.core import gosim, varmax
from terraquilt.core.io.raster import read_raster
from terraquilt.core.simulate.gaussian import gaussian_field

from .measuring import DATA, image, score, seconds, table, yardstick

FIGURES = ("histogram", "variogram", "patterns", "connectivity", "verbatim", "spread")
PREDICTION = ("honoured", "neighbours", "error", "prior")
SPEED = ("ms a realization", "× the yardstick")
PAPER = {
    "patch_size": 11,
    "overlap": 10,
    "scales": 5,
    "iterations": 20,
    "start": "noise",
    "histogram_matching": "off",
    "reclassification": "kmeans",
}


def simulated(method: Callable, training_image: np.ndarray, count: int, **more: object) -> tuple[np.ndarray, tuple]:
    """Return `count` realizations on the image's grid, and their speed. The time includes preparing the image."""
    run = functools.partial(method, training_image, training_image.shape, seed=0, threads=1, **more)
    timed = count if method is varmax else min(count, 10)
    each = seconds(functools.partial(run, realizations=timed), 1) / timed
    return run(realizations=count), (round(1000 * each), yardstick(training_image, training_image.shape) / each)


def roughness(values: np.ndarray) -> float:
    """Return the mean absolute difference between adjacent cells."""
    return float(np.mean([abs(np.diff(values, axis=axis)).mean() for axis in (-1, -2)]))


def unconditional(name: str, method: Callable, values: np.ndarray, categorical: bool, count: int, more: dict) -> tuple:
    fields, speed = simulated(method, values, count, categorical=categorical, **more)
    figures = score.score(values, fields, categorical)
    return f"{method.__name__}, {name}", *speed, *map(figures.get, FIGURES), roughness(fields) / roughness(values)


def conditional(name: str, method: Callable, values: np.ndarray, data: np.ndarray, count: int) -> tuple:
    """The true field is the image turned by 180°."""
    fields, speed = simulated(method, values, count, categorical=True, hard_data=data)
    figures = score.prediction(values, fields, values[..., ::-1, ::-1], data, True)
    patterns = score.score(values, fields[:4], True)["patterns"]
    return f"{method.__name__}, {name}", *speed, *map(figures.get, PREDICTION), patterns


def main() -> None:
    """Print the unconditional cases, then those with data."""
    strebelle = image("strebelle")
    volume = read_raster(str(DATA / "gslib" / "Results45_realz_0.SGEMS"), "training image").values.astype(float)
    gaussian = gaussian_field((200, 200), correlation_length=40, seed=0)[0]
    cases = (
        ("strebelle", gosim, strebelle, True, 50, {}),
        ("strebelle, the paper's settings", gosim, strebelle, True, 20, PAPER),
        ("the same with 8 extra images", gosim, strebelle, True, 20, PAPER | {"extra_images": 8}),
        ("mud_cracks", gosim, image("mud_cracks"), False, 50, {}),
        ("stone", gosim, image("stone"), False, 50, {}),
        ("Results45, 3-D", gosim, volume, True, 10, {}),
        ("strebelle", varmax, strebelle, True, 50, {}),
        ("stone", varmax, image("stone"), False, 50, {}),
        ("Gaussian, 100 of 200 x 200", varmax, gaussian, False, 100, {}),
    )
    table(("Case", *SPEED, *FIGURES, "roughness over the image's"), (unconditional(*case) for case in cases))

    few, many = (score.sample(strebelle[::-1, ::-1], count) for count in (100, 2000))
    boreholes = np.where(np.isnan(score.sample(volume[0], 20)), np.nan, volume[:, ::-1, ::-1])
    cases = (
        ("strebelle, 100 data", gosim, strebelle, few, 50),
        ("strebelle, 2000 data", gosim, strebelle, many, 50),
        ("Results45, 20 boreholes", gosim, volume, boreholes, 10),
        ("strebelle, 100 data", varmax, strebelle, few, 50),
    )
    table(("Case", *SPEED, *PREDICTION, "patterns"), (conditional(*case) for case in cases))
