"""What a chain of resimulated windows does to the patterns and the shares."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from terraquilt.core import Simulator

from . import score
from .images import Image

SIDE, WINDOW = 120, 30


class Worn(NamedTuple):
    patterns: float  # the pattern error over that of fresh realizations
    drift: float  # the largest change of a class's share; for values, of the share below a tercile


def worn(method: Callable, image: Image, chains: int = 10, steps: int = 60) -> Worn:
    """Judge `chains` realizations after so many `steps` of a window at a random place."""
    simulator = Simulator(method, image.values, (SIDE, SIDE), image.categorical)
    generator = np.random.default_rng(0)
    fresh = np.array([simulator.realize(1, index) for index in range(chains)])
    fields = fresh.copy()
    for field in fields:
        for row, column in generator.integers(SIDE - WINDOW + 1, size=(steps, 2)):
            where = np.zeros((SIDE, SIDE), bool)
            where[row : row + WINDOW, column : column + WINDOW] = True
            field[...] = simulator.resimulate(field, where, int(generator.integers(2**31)))
    if image.categorical:
        drifts = [np.mean(fields == code) - np.mean(fresh == code) for code in np.unique(image.values)]
    else:
        drifts = [np.mean(fields < cut) - np.mean(fresh < cut) for cut in np.quantile(image.values, (1 / 3, 2 / 3))]
    errors = [score.patterns(image.values, each, image.categorical) for each in (fields, fresh)]
    return Worn(errors[0] / errors[1], float(np.abs(drifts).max()))
