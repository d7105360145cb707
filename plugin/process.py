"""Run a program with a clean environment, line by line, and end it on request. Needs no QGIS."""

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
from typing import IO, NamedTuple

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
_WINDOWS_FAULTS = 0xC0000000  # the least exit code of a process that Windows has ended


class Cancelled(Exception):
    """The program was ended on request."""


class Ending(NamedTuple):
    """A program's exit code, and the end of its error output."""

    code: int
    complaints: str

    @property
    def is_crash(self) -> bool:
        """Whether the system ended the program."""
        return self.code < 0 or self.code >= _WINDOWS_FAULTS


def quoted(arguments: Sequence[str]) -> str:
    """Spell a command as the system's shell takes it."""
    if os.name != "nt":
        return shlex.join(arguments)
    # cmd.exe reads these signs as operators unless they stand in quotes.
    words = (subprocess.list2cmdline([argument]) for argument in arguments)
    return " ".join(f'"{word}"' if word[0] != '"' and set(word) & set("&|<>^()") else word for word in words)


def run_program(
    arguments: Sequence[str],
    on_line: Callable[[str], str | None],
    is_cancelled: Callable[[], bool],
    variables: Mapping[str, str] | None = None,
) -> Ending:
    """Pass each line of a program's output to `on_line`, and send the program any line that it returns."""
    child = _start(arguments, variables or {})
    lines: queue.SimpleQueue[str] = queue.SimpleQueue()
    complaints: collections.deque[str] = collections.deque(maxlen=_LINES_KEPT)
    readers = [_drain(child.stdout, lines.put), _drain(child.stderr, complaints.append)]
    try:
        while not is_cancelled():
            if readers[0].is_alive() or not lines.empty():
                with contextlib.suppress(queue.Empty):
                    if (line := lines.get(timeout=_POLL_SECONDS)) and (answer := on_line(line)):
                        _send(child, answer)
            elif _has_ended(child, _POLL_SECONDS):
                readers[1].join(_CLEAN_UP_SECONDS)
                return Ending(child.returncode, "\n".join(complaints).strip())
        raise Cancelled
    finally:
        _stop(child)


def _start(arguments: Sequence[str], variables: Mapping[str, str]) -> subprocess.Popen[bytes]:
    environment = {name: value for name, value in os.environ.items() if name.upper() not in _DROPPED}
    environment.update(variables, PYTHONUTF8="1", PYTHONIOENCODING="utf-8", PYTHONUNBUFFERED="1")
    # A list, and no shell. The engine watches its input, which closes when QGIS ends in any way.
    return subprocess.Popen(  # nosec B603
        list(arguments),
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        env=environment,
        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
    )


def _send(child: subprocess.Popen[bytes], line: str) -> None:
    if child.stdin:
        with contextlib.suppress(OSError):  # it has ended
            os.write(child.stdin.fileno(), f"{line}\n".encode())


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
    if os.name != "nt":  # on Windows, terminating would be killing
        child.terminate()
    if not _has_ended(child, _CLEAN_UP_SECONDS):
        child.kill()
        child.wait()
