"""Run another program, such as MODFLOW, so that it ends when we are stopped."""

import subprocess
import threading
from pathlib import Path

_running: set[subprocess.Popen[bytes]] = set()
_changing = threading.Lock()


def run_program(program: str, folder: Path) -> tuple[int, str]:
    """Run `program` in `folder`, and return its exit code and all that it printed."""
    with _changing:
        process = subprocess.Popen(
            [program],
            cwd=folder,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
        _running.add(process)
    try:
        printed = process.communicate()[0]
    finally:
        process.kill()
        with _changing:
            _running.discard(process)
    return process.returncode, printed.decode(errors="replace")


def end_programs() -> None:
    """End the programs that run, and let none start. For a process that is about to end."""
    _changing.acquire()
    for process in _running:
        process.kill()
        process.wait()  # Windows cannot remove its folder until then
