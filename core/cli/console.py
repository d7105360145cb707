"""Where the log, the progress and the results go: to a person at a terminal, or to the plugin as JSON."""

import abc
import contextlib
import json
import logging
import math
import os
import re
import sys
import threading
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from .. import progress
from . import stopping

_ENGINE = __name__.rsplit(".", 2)[0]


class Console(logging.Handler, abc.ABC):
    """Hears the engine's log and progress while it is attached."""

    @contextlib.contextmanager
    def attached(self) -> Iterator[None]:
        """Listen to the engine."""
        logger = logging.getLogger(_ENGINE)
        level = logger.level
        logger.setLevel(logging.INFO)
        logger.addHandler(self)
        try:
            with progress.listening(self.advance):
                yield
        finally:
            logger.removeHandler(self)
            logger.setLevel(level)

    def emit(self, record: logging.LogRecord) -> None:
        """Pass a line of the log on."""
        self.say("warning" if record.levelno >= logging.WARNING else "info", record.getMessage())

    @contextlib.contextmanager
    def released(self, paths: Sequence[str]) -> Iterator[None]:
        """Have the listener close those of the files that it has open, for a moment."""
        yield

    @abc.abstractmethod
    def say(self, kind: str, text: str) -> None:
        """Show an info, a warning or an error."""

    @abc.abstractmethod
    def advance(self, share: float) -> None:
        """Show that `share` of the job is done."""

    @abc.abstractmethod
    def finish(self, results: Mapping[str, object]) -> None:
        """Show the tool's results."""


def _printable(text: str) -> str:
    """Spell out the control characters that a name may hold, which a terminal would obey."""
    return re.sub(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]", lambda found: repr(found[0])[1:-1], text)


class Terminal(Console):
    """Messages and a progress bar on the standard error, results on the standard output."""

    _bar: Any = None

    def say(self, kind: str, text: str) -> None:
        """Print a message, above the bar."""
        if kind == "error":
            self._close_bar()
        line = _printable(text if kind == "info" else f"{kind.capitalize()}: {text}")
        with contextlib.suppress(OSError):  # a closed pipe is no reason to lose the output
            (print if self._bar is None else self._bar.write)(line, file=sys.stderr)

    def advance(self, share: float) -> None:
        """Move the bar, if a person is watching."""
        if self._bar is None and share < 1 and sys.stderr.isatty():
            from tqdm import tqdm

            self._bar = tqdm(total=1.0, leave=False, bar_format="{percentage:3.0f}% |{bar}| {elapsed}<{remaining}")
        if self._bar is not None:
            self._bar.update(min(share, 1) - self._bar.n)

    def finish(self, results: Mapping[str, object]) -> None:
        """Print one result a line."""
        self._close_bar()
        for name, value in results.items():
            print(_printable(f"{name}: {value}"))

    def _close_bar(self) -> None:
        if self._bar is not None:
            self._bar.close()
            self._bar = None


class Protocol(Console):
    """One JSON object a line on the standard output."""

    _shown = -1.0
    _printing = threading.Lock()

    def say(self, kind: str, text: str) -> None:
        """Send a message."""
        self._send({kind: text})

    def advance(self, share: float) -> None:
        """Send the progress, in steps of half a percent."""
        if (rounded := math.floor(200 * min(share, 1)) / 200) != self._shown:
            self._shown = rounded
            self._send({"progress": rounded})

    def finish(self, results: Mapping[str, object]) -> None:
        """Send the results, as the last line."""
        self._send({"results": dict(results)})

    @contextlib.contextmanager
    def released(self, paths: Sequence[str]) -> Iterator[None]:
        """Ask the plugin to close the files and then to open them again, if it has said that it will answer."""
        if not paths or os.environ.get("TERRAQUILT_RELEASES") != "1":
            yield
            return
        self._send({"release": [os.path.abspath(path) for path in paths]})
        stopping.await_answer()
        try:
            yield
        finally:
            self._send({"restore": True})
            stopping.await_answer()

    def _send(self, message: dict[str, object]) -> None:
        line = json.dumps(message, default=lambda value: value.tolist() if hasattr(value, "tolist") else str(value))
        with self._printing, contextlib.suppress(OSError):  # the listener is gone, and its stdin will end the job
            print(line, flush=True)
