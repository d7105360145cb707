"""Run a program beside QGIS: with a clean environment, line by line, and ended by Cancel."""

from __future__ import annotations

import collections
import contextlib
import os
import queue
import shlex
import subprocess  # nosec B404
import threading
import time
from collections.abc import Callable, Mapping, Sequence
from typing import IO

from qgis.core import QgsApplication, QgsFeedback, QgsProcessingException, QgsProcessingMultiStepFeedback
from qgis.PyQt.QtCore import QThread

from .translation import tr

# They point at QGIS's own Python, PROJ and GDAL, whose files do not fit the engine's.
_DROPPED = (
    "PYTHONHOME",
    "PYTHONPATH",
    "PYTHONEXECUTABLE",
    "__PYVENV_LAUNCHER__",
    "PROJ_LIB",
    "PROJ_DATA",
    "PROJ_AUX_DB",
    "PROJ_NETWORK",  # on in conda-forge's QGIS. The engine downloads nothing
    "GDAL_DATA",
    "GDAL_DRIVER_PATH",
)
_POLL_SECONDS = 0.05
_CLEAN_UP_SECONDS = 3
_LINES_KEPT = 30


def quoted(arguments: Sequence[str]) -> str:
    """Spell a command as the system's shell takes it."""
    if os.name != "nt":
        return shlex.join(arguments)
    # cmd.exe reads these signs as operators unless they stand in quotes.
    words = (subprocess.list2cmdline([argument]) for argument in arguments)
    return " ".join(f'"{word}"' if word[0] != '"' and set(word) & set("&|<>^()") else word for word in words)


def run_child(
    arguments: Sequence[str],
    feedback: QgsFeedback,
    on_line: Callable[[str], None],
    variables: Mapping[str, str] | None = None,
) -> tuple[int, str]:
    """Pass each line of a program's output to `on_line`. Return its exit code and the end of its error output."""
    child = _start(arguments, variables or {})
    lines: queue.SimpleQueue[str] = queue.SimpleQueue()
    complaints: collections.deque[str] = collections.deque(maxlen=_LINES_KEPT)
    readers = [_drain(child.stdout, lines.put), _drain(child.stderr, complaints.append)]
    try:
        while not _is_cancelled(feedback):
            if readers[0].is_alive() or not lines.empty():
                with contextlib.suppress(queue.Empty):
                    if line := lines.get(timeout=_POLL_SECONDS):
                        on_line(line)
            elif _has_ended(child, _POLL_SECONDS):
                readers[1].join(_CLEAN_UP_SECONDS)
                return child.returncode, "\n".join(complaints).strip()
        raise QgsProcessingException(tr("Cancelled."))
    finally:
        _stop(child)


def _is_cancelled(feedback: QgsFeedback) -> bool:
    # The batch dialog runs its steps on the main thread, where the click on Cancel waits in the queue.
    if (
        isinstance(feedback, QgsProcessingMultiStepFeedback)
        and QThread.currentThread() is QgsApplication.instance().thread()
    ):
        QgsApplication.processEvents()
    return feedback.isCanceled()


def _start(arguments: Sequence[str], variables: Mapping[str, str]) -> subprocess.Popen[bytes]:
    environment = {name: value for name, value in os.environ.items() if name.upper() not in _DROPPED}
    environment.update(variables, PYTHONUTF8="1", PYTHONIOENCODING="utf-8", PYTHONUNBUFFERED="1")
    try:
        # A list, and no shell. The engine watches its input, which closes when QGIS ends in any way.
        return subprocess.Popen(  # nosec B603
            list(arguments),
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            env=environment,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
    except OSError as error:
        message = tr("{program} could not be started: {cause}. Check that it is a Python interpreter.")
        raise QgsProcessingException(message.format(program=arguments[0], cause=error.strerror)) from None


def _drain(pipe: IO[bytes] | None, keep: Callable[[str], None]) -> threading.Thread:
    def read() -> None:
        if pipe:
            with pipe:
                for line in pipe:
                    keep(line.decode("utf-8", "replace").rstrip())
        keep("")  # wakes whoever waits for a line

    thread = threading.Thread(target=read, daemon=True)
    thread.start()
    return thread


def _has_ended(child: subprocess.Popen[bytes], seconds: float) -> bool:
    deadline = time.monotonic() + seconds
    while child.poll() is None and time.monotonic() < deadline:
        time.sleep(0.005)
    return child.returncode is not None


def _stop(child: subprocess.Popen[bytes]) -> None:
    """Let the child remove its unfinished files, and kill it if it does not end."""
    if child.stdin:
        child.stdin.close()
    if os.name != "nt":  # where terminating is killing
        child.terminate()
    if not _has_ended(child, _CLEAN_UP_SECONDS):
        child.kill()
        child.wait()
