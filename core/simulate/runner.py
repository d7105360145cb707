"""Spread realizations over an executor, and hand them on in order as they end."""

import collections
import contextlib
import logging
import math
import os
import secrets
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import CancelledError, Future, ThreadPoolExecutor, wait
from typing import Any, Protocol, TypeVar, runtime_checkable

import numpy as np

from .. import progress
from ..checks import whole_number
from .problem import Problem

log = logging.getLogger(__name__)

_CELLS_IN_FLIGHT = 2**26  # beyond this, realizations are not made ahead of the writer
_BYTES_PER_CELL = 20  # that this allows for. Of a method that needs fewer, more cells may be under way
_SECONDS_PER_REPORT = 0.2

Job = TypeVar("Job")
Outcome = TypeVar("Outcome")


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


def settle_threads(threads: int | None) -> int:
    """Return `threads`; None and 0 mean every processor that this process may use."""
    if threads is not None and whole_number(threads, "number of threads", 0):
        return int(threads)
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def seed_of(seed: int, realization: int) -> np.random.SeedSequence:
    """Return child number `realization` of `SeedSequence(seed).spawn`."""
    return np.random.SeedSequence(seed, spawn_key=(realization,))


def seeds_of(seed: int, count: int) -> list[np.random.SeedSequence]:
    """Return the seeds of the first `count` realizations."""
    return [seed_of(seed, realization) for realization in range(count)]


def in_order(submit: Callable[[Job], Any], jobs: Sequence[Job], ahead: int) -> Generator[Any, None, None]:
    """Yield the result of `submit` for each of `jobs`, with at most `ahead` under way, and report progress."""
    pending: collections.deque[Future] = collections.deque()
    try:
        for done in range(len(jobs)):
            while len(pending) < ahead and done + len(pending) < len(jobs):
                pending.append(submit(jobs[done + len(pending)]))
            yield pending.popleft().result()
            progress.report((done + 1) / len(jobs))
    finally:
        for future in pending:
            future.cancel()


def in_threads(
    work: Callable[[Job], Outcome], jobs: Sequence[Job], threads: int | None, cells: int = 1
) -> Generator[Outcome, None, None]:
    """Yield `work(job)` for each of `jobs` in order, and report progress. A job under way holds so many `cells`."""
    room = max(_CELLS_IN_FLIGHT // cells, 1)
    threads = min(settle_threads(threads), len(jobs), room)
    if threads <= 1:
        for done, job in enumerate(jobs):
            yield _as_part(work, job, done / len(jobs), (done + 1) / len(jobs))
            progress.report((done + 1) / len(jobs))
        return
    executor = ThreadPoolExecutor(threads)
    try:
        yield from in_order(lambda job: executor.submit(work, job), jobs, ahead=min(3 * threads, room))
    finally:
        executor.shutdown(wait=False, cancel_futures=True)


@contextlib.contextmanager
def in_background(work: Callable[[], Outcome], threads: int | None) -> Iterator[Callable[[], Outcome]]:
    """Begin `work` on a thread of its own, unless there is to be only one. Give the function that awaits its outcome.

    That function reports the work's progress. Leaving the context ends the work at its next report.
    """
    if settle_threads(threads) == 1:
        yield work
        return
    done, wanted = 0.0, True

    def note(share: float) -> None:
        nonlocal done
        done = share
        if not wanted:
            raise CancelledError

    def perform() -> Outcome:
        with progress.listening(note):
            return work()

    def outcome() -> Outcome:
        while not wait([future], _SECONDS_PER_REPORT).done:
            progress.report(done)
        return future.result()

    executor = ThreadPoolExecutor(1)
    future = executor.submit(perform)
    try:
        yield outcome
    finally:
        wanted = False
        executor.shutdown(wait=False)


def _as_part(work: Callable[[Job], Outcome], job: Job, start: float, stop: float) -> Outcome:
    with progress.part(start, stop):
        return work(job)


def run(
    method: Method | CoupledMethod, count: int, seed: int, threads: int | None
) -> Generator[np.ndarray, None, None]:
    """Yield `count` realizations, made on this machine."""
    seeds = seeds_of(seed, count)
    if isinstance(method, CoupledMethod):
        yield from method.realize_together(seeds, settle_threads(threads))
    else:
        size = getattr(method, "bytes_per_cell", _BYTES_PER_CELL) + method.problem.dtype.itemsize
        cells = math.ceil(math.prod(method.problem.field_shape) * min(size / _BYTES_PER_CELL, 1))
        yield from in_threads(method.realize, seeds, threads, cells)
