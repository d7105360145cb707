"""Jobs on several threads. Their outcomes come in order, and the thread that started them reports their progress."""

import collections
import contextlib
import functools
import os
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import CancelledError, Future, ThreadPoolExecutor, wait
from typing import Any, TypeVar

from . import progress
from .checks import whole_number

# The most cells that the jobs under way may hold. Larger jobs run one at a time.
_CELLS_IN_FLIGHT = 2**26
_SECONDS_PER_REPORT = 0.2
_MAKING = 0.875  # of a job's progress. The rest is for what the caller does with its outcome, such as to write it

Job = TypeVar("Job")
Outcome = TypeVar("Outcome")


def settle_threads(threads: int | None) -> int:
    """Return `threads`; None and 0 mean every processor that this process may use."""
    if threads is not None and whole_number(threads, "number of threads", 0):
        return int(threads)
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class _Workers:
    """Threads that note how far each job has come. Once they are closed, a job ends at its next report."""

    def __init__(self, threads: int, jobs: int) -> None:
        self._executor = ThreadPoolExecutor(threads)
        self._jobs = jobs
        self._shares: dict[object, float] = {}  # of the jobs that have begun, and whose outcome is not yet taken
        self._taken = 0
        self._closed = False

    def submit(self, work: Callable[..., Any], *arguments: Any) -> Future:
        job = object()

        def perform() -> Any:
            with progress.listening(functools.partial(self._note, job)):
                outcome = work(*arguments)
            self._shares[job] = 1.0
            return job, outcome

        return self._executor.submit(perform)

    def outcome(self, future: Future) -> Any:
        while not wait([future], _SECONDS_PER_REPORT).done:
            self.report()
        job, outcome = future.result()
        self._taken += 1
        del self._shares[job]
        return outcome

    def report(self) -> None:
        progress.report((self._taken + _MAKING * sum(self._shares.copy().values())) / self._jobs)

    def close(self) -> None:
        self._closed = True
        self._executor.shutdown(wait=False, cancel_futures=True)

    def _note(self, job: object, share: float) -> None:
        self._shares[job] = share
        if self._closed:
            raise CancelledError


def submitted(submit: Callable[[Job], Any], jobs: Sequence[Job], ahead: int) -> Generator[Any, None, None]:
    """Yield the future that `submit` gives for each of `jobs`, with at most `ahead` under way."""
    pending: collections.deque[Future] = collections.deque()
    try:
        for done in range(len(jobs)):
            while len(pending) < ahead and done + len(pending) < len(jobs):
                pending.append(submit(jobs[done + len(pending)]))
            yield pending.popleft()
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
    with contextlib.closing(_Workers(threads, len(jobs))) as workers:
        futures = submitted(functools.partial(workers.submit, work), jobs, ahead=min(3 * threads, room))
        for _ in jobs:
            yield workers.outcome(next(futures))  # not stored in a variable, so that its memory is freed sooner
            workers.report()


@contextlib.contextmanager
def in_background(work: Callable[[], Outcome], threads: int | None) -> Iterator[Callable[[], Outcome]]:
    """Begin `work` on a thread of its own, unless there is to be only one. Give the function that awaits it."""
    if settle_threads(threads) == 1:
        yield work
        return
    with contextlib.closing(_Workers(threads=1, jobs=1)) as workers:
        yield functools.partial(workers.outcome, workers.submit(work))


def _as_part(work: Callable[[Job], Outcome], job: Job, start: float, stop: float) -> Outcome:
    with progress.part(start, stop):
        return work(job)
