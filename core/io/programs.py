"""Run another program, such as MODFLOW, so that it ends when we are stopped."""

import contextlib
import subprocess  # nosec B404
import sys
import threading
from collections.abc import Sequence
from pathlib import Path

from .. import progress

_SECONDS_PER_REPORT = 0.2
_REMOVER = """
import os, shutil, sys, time
for folder in sys.argv[1:] * 100:
    if os.path.exists(folder):
        time.sleep(0.05)
        shutil.rmtree(folder, ignore_errors=True)
"""

_running: set[subprocess.Popen[bytes]] = set()
_changing = threading.Lock()


def run_program(program: str, folder: Path, arguments: Sequence[str] = ()) -> tuple[int, str]:
    """Run `program` in `folder`, and return its exit code and all that it printed. A cancelled job ends it."""
    with _changing:
        process = subprocess.Popen(  # nosec B603
            [program, *arguments],
            cwd=folder,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
        _running.add(process)
    try:
        while True:
            with contextlib.suppress(subprocess.TimeoutExpired):
                printed = process.communicate(timeout=_SECONDS_PER_REPORT)[0]
                break
            progress.report(0)
    finally:
        process.kill()
        process.wait()
        with _changing:
            _running.discard(process)
    return process.returncode, printed.decode(errors="replace")


def end_programs() -> None:
    """End the programs that run, and let none start. For a process that is about to end."""
    _changing.acquire()
    for process in _running:
        process.kill()
        process.wait()  # Windows cannot remove its folder until then


def remove_after_exit(folders: Sequence[Path]) -> None:
    """Leave a small process behind, which removes the folders once this one has let go of them."""
    silent = subprocess.DEVNULL
    with contextlib.suppress(OSError):  # the next run onto the same output removes them too
        subprocess.Popen(  # nosec B603
            [sys.executable, "-I", "-S", "-c", _REMOVER, *map(str, folders)],
            stdin=silent,
            stdout=silent,
            stderr=silent,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
