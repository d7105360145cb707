"""The seeds of a method's realizations, and their run on this machine."""

import logging
import math
import secrets
from collections.abc import Generator, Iterator, Sequence
from typing import Any, Protocol, runtime_checkable

import numpy as np

from ..checks import whole_number
from ..threads import in_threads, settle_threads
from .problem import Problem

log = logging.getLogger(__name__)

_BYTES_PER_CELL = 20  # memory budgeted for a cell. A leaner method may run more realizations at once


class Method(Protocol):
    """A method made ready for one problem. It can be pickled, and threads may share it."""

    problem: Problem
    settings: dict[str, Any]  # each method parameter, with the value chosen where it was automatic

    def realize(self, seed: np.random.SeedSequence) -> np.ndarray:
        """Return one realization of `problem.field_shape` and `problem.dtype`, which depends on `seed` alone."""


@runtime_checkable
class CoupledMethod(Protocol):
    """A method whose realizations depend on each other."""

    problem: Problem
    settings: dict[str, Any]

    def realize_together(self, seeds: list[np.random.SeedSequence], threads: int) -> Iterator[np.ndarray]:
        """Yield one realization a seed, and report progress."""


def settle_seed(seed: int | None) -> int:
    """Return `seed`, or a new one, which is logged."""
    if seed is not None:
        return whole_number(seed, "seed", 0)
    drawn = secrets.randbelow(2**31 - 1)  # QGIS's whole numbers have 32 bits
    log.info("Seed: %d (drawn at random).", drawn)
    return drawn


def seed_of(seed: int, realization: int) -> np.random.SeedSequence:
    """Return child number `realization` of `SeedSequence(seed).spawn`."""
    return np.random.SeedSequence(seed, spawn_key=(realization,))


def seeds_of(seed: int, realizations: int | Sequence[int]) -> list[np.random.SeedSequence]:
    """Return the seeds of the first so many `realizations`, or of those with these numbers, from 0."""
    numbers = realizations if isinstance(realizations, Sequence) else range(realizations)
    return [seed_of(seed, number) for number in numbers]


def run(
    method: Method | CoupledMethod, realizations: int | Sequence[int], seed: int, threads: int | None
) -> Generator[np.ndarray, None, None]:
    """Yield so many `realizations`, or those with these numbers, made on this machine."""
    seeds = seeds_of(seed, realizations)
    if isinstance(method, CoupledMethod):
        yield from method.realize_together(seeds, settle_threads(threads))
    else:
        size = getattr(method, "bytes_per_cell", _BYTES_PER_CELL) + method.problem.dtype.itemsize
        cells = math.ceil(math.prod(method.problem.field_shape) * min(size / _BYTES_PER_CELL, 1))
        yield from in_threads(method.realize, seeds, threads, cells)
