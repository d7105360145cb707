"""The cases that every method is put to, at default settings and on one thread."""

import functools
import statistics
from collections.abc import Callable, Sequence

import numpy as np

from terraquilt.core.io.exchange.gslib import read_grid

from .measuring import DATA, score, seconds, yardstick

FIGURES = ("histogram", "variogram", "patterns", "connectivity", "verbatim", "spread")
PREDICTION = ("honoured", "neighbours", "error", "prior")
SPEED = ("ms a realization", "× the yardstick")


def volume(name: str) -> np.ndarray:
    """Return a public GSLIB grid as (z, y, x), by its path in the data's folder."""
    return read_grid(str(DATA / name)).values[0].astype(float)


def boreholes(truth: np.ndarray, count: int) -> np.ndarray:
    """Return hard data: `count` whole columns of `truth`."""
    return np.where(np.isnan(score.sample(truth[0], count)), np.nan, truth)


def simulated(
    method: Callable,
    values: np.ndarray,
    count: int,
    shape: Sequence[int] | None = None,
    timed: int = 10,
    **more: object,
) -> tuple[np.ndarray, tuple[float, float]]:
    """Return `count` realizations and their speed: that of a call for `timed` of them, preparing the image included.

    The method and the yardstick take turns, so that a change in the machine's pace meets both.
    """
    shape = shape or values.shape
    run, timed = functools.partial(method, values, shape, seed=0, threads=1, **more), min(timed, count)
    pairs = [
        (seconds(functools.partial(run, realizations=timed), 1) / timed, yardstick(values, shape)) for _ in range(3)
    ]
    each, ratio = (statistics.median(figures) for figures in zip(*((own, stick / own) for own, stick in pairs)))
    return run(realizations=count), (1000 * each, ratio)


def unconditional(method: Callable, name: str, values: np.ndarray, categorical: bool, count: int = 50) -> tuple:
    """Return a row of `SPEED` and `FIGURES`."""
    fields, speed = simulated(method, values, count, categorical=categorical)
    return name, *speed, *map(score.score(values, fields, categorical).get, FIGURES)


def conditional(
    method: Callable, name: str, values: np.ndarray, data: np.ndarray, truth: np.ndarray, categorical: bool = True,
    count: int = 50,
) -> tuple:  # fmt: skip
    """Return a row of `SPEED`, `PREDICTION` and patterns."""
    fields, speed = simulated(method, values, count, truth.shape, categorical=categorical, hard_data=data)
    figures = score.prediction(values, fields, truth, data, categorical)
    return name, *speed, *map(figures.get, PREDICTION), score.score(values, fields[:10], categorical)["patterns"]
