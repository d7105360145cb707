"""How far a job has come. Long loops report here, and whoever started the job listens."""

import contextlib
from collections.abc import Callable, Iterator
from contextvars import ContextVar

_listener: ContextVar[Callable[[float], None]] = ContextVar("listener", default=lambda share: None)


def report(share: float) -> None:
    """Say that `share` of the job, from 0 to 1, is done. Call it from the thread that started the job."""
    _listener.get()(share)


@contextlib.contextmanager
def listening(listener: Callable[[float], None]) -> Iterator[None]:
    """Pass reports to `listener`, which may raise to cancel the job."""
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


def part(start: float, stop: float) -> contextlib.AbstractContextManager[None]:
    """Count the reports of an inner job as the span from `start` to `stop` of the outer one."""
    outer = _listener.get()
    return listening(lambda share: outer(start + share * (stop - start)))
