"""Compile a kernel in another process, while this one compiles those that come before it.

Numba compiles on one core. The other process stores its kernel in the cache, and this one then loads it from there. If
that fails, this one compiles the kernel as it would have.
"""

import contextlib
import os
import subprocess  # nosec B404
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

_PACKAGE = Path(__file__).resolve().parents[2]

_expected: dict[Any, Callable[[], None]] = {}  # by the function of a kernel that is not yet loaded
_compiling: dict[Any, subprocess.Popen[bytes]] = {}


def expect(kernel: Any, idle_call: Callable[[], None]) -> None:
    """Say that `kernel` will be needed. `idle_call` is a module's function that calls it, with nothing to do."""
    if not kernel.signatures and kernel.py_func not in _compiling:
        _expected[kernel.py_func] = idle_call


def begin_expected() -> None:
    """Start a process for each kernel that is expected. The cache calls this when it lacks another."""
    is_python = Path(sys.executable or "").stem.lower().startswith("python")  # and not a host, such as QGIS
    while _expected and is_python and (os.cpu_count() or 1) > 1:
        function, idle_call = _expected.popitem()
        with contextlib.suppress(OSError):
            _compiling[function] = subprocess.Popen(  # nosec B603
                [sys.executable, str(_PACKAGE), "--bridge", "compile", idle_call.__module__, idle_call.__name__],
                env=os.environ | {"TERRAQUILT_PROTOCOL": "1"},  # it then ends with its standard input, and so with us
                stdin=subprocess.PIPE,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
                creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            )


def await_compiled(function: Any) -> None:
    """Wait for the process that compiles the kernel of `function`, if there is one."""
    _expected.pop(function, None)
    if process := _compiling.pop(function, None):
        with process:
            process.wait()  # before its standard input is closed
