"""The warnings of a run, for its page."""

import contextlib
import logging
from collections.abc import Iterator


@contextlib.contextmanager
def heard_warnings() -> Iterator[list[str]]:
    """Collect the engine's warnings, since the page outlives the log."""
    heard: list[str] = []

    class Collector(logging.Handler):
        def emit(self, record: logging.LogRecord) -> None:
            if record.getMessage() not in heard:
                heard.append(record.getMessage())

    engine, collector = logging.getLogger(__name__.partition(".")[0]), Collector(logging.WARNING)
    engine.addHandler(collector)
    try:
        yield heard
    finally:
        engine.removeHandler(collector)
