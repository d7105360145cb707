"""Spread realizations over an executor, and hand them on in order as they end."""

import collections
import logging
import math
import os
import secrets
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any, Protocol

import numpy as np

from .. import progress
from ..checks import whole_number
from ..limits import require_memory
from .problem import Problem

log = logging.getLogger(__name__)

_CELLS_IN_FLIGHT = 2**26  # beyond this, realizations are not made ahead of the writer


class Method(Protocol):
    """A method made ready for one problem. It can be pickled, and threads may share it."""

    problem: Problem
    settings: dict[str, Any]  # each method parameter, with the value chosen where it was automatic

    def realize(self, seed: np.random.SeedSequence) -> np.ndarray:
        """Return one (z, y, x) realization of `problem.dtype`, which depends on `seed` alone."""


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


def settle_threads(threads: int | None) -> int:
    """Return `threads`; None and 0 mean every processor that this process may use."""
    if threads is not None and whole_number(threads, "number of threads", 0):
        return int(threads)
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def seed_of(seed: int, realization: int) -> np.random.SeedSequence:
    """Return child number `realization` of `SeedSequence(seed).spawn`."""
    return np.random.SeedSequence(seed, spawn_key=(realization,))


def in_order(
    submit: Callable[[np.random.SeedSequence], Future], count: int, seed: int, ahead: int
) -> Iterator[np.ndarray]:
    """Yield the results of `submit` for each realization's seed, with at most `ahead` under way."""
    pending: collections.deque[Future] = collections.deque()
    try:
        for done in range(count):
            while len(pending) < ahead and done + len(pending) < count:
                pending.append(submit(seed_of(seed, done + len(pending))))
            yield pending.popleft().result()
            progress.report((done + 1) / count)
    finally:
        for future in pending:
            future.cancel()


def _realize_as_part(method: Method, seed: int, index: int, count: int) -> np.ndarray:
    with progress.part(index / count, (index + 1) / count):
        return method.realize(seed_of(seed, index))


def run(method: Method | CoupledMethod, count: int, seed: int, threads: int | None) -> Iterator[np.ndarray]:
    """Yield `count` realizations, made on this machine."""
    threads = settle_threads(threads)
    if hasattr(method, "realize_together"):
        yield from method.realize_together([seed_of(seed, index) for index in range(count)], threads)
        return
    room = max(_CELLS_IN_FLIGHT // int(np.prod(method.problem.shape)), 1)
    if min(threads, count, room) == 1:
        for index in range(count):
            yield _realize_as_part(method, seed, index, count)
            progress.report((index + 1) / count)
        return
    executor = ThreadPoolExecutor(min(threads, room))
    try:
        yield from in_order(lambda child: executor.submit(method.realize, child), count, seed, min(3 * threads, room))
    finally:
        executor.shutdown(wait=False, cancel_futures=True)


def stack(method: Method | CoupledMethod, shape: Any, count: int, seed: int | None, threads: int | None) -> np.ndarray:
    """Return `count` realizations as one array (realization, *shape), for the Python functions."""
    count = whole_number(count, "number of realizations", 1)
    size = count * math.prod(method.problem.shape) * method.problem.dtype.itemsize
    require_memory(
        size, f"{count:,} realization(s) in one array", "Ask for fewer, or use the command, which streams them."
    )
    fields = np.empty((count, *method.problem.shape), method.problem.dtype)
    for index, field in enumerate(run(method, count, settle_seed(seed), threads)):
        fields[index] = field
    return fields if len(shape) == 3 else fields[:, 0]
