"""Compile a kernel in another process, while this one compiles those that come before it.

Numba compiles on one core. The other process stores its kernel in the cache, and this one then loads it from there.
"""

import contextlib
from collections.abc import Callable
from typing import Any

_expected: dict[Any, Callable[[], None]] = {}  # by the function of a kernel that is not yet loaded
_compiling: dict[Any, Any] = {}  # the process of each


def expect(kernel: Any, idle_call: Callable[[], None]) -> None:
    """Say that `kernel` will be needed. `idle_call` is a module's function that calls it, with nothing to do."""
    if not kernel.signatures and kernel.py_func not in _compiling:
        _expected[kernel.py_func] = idle_call


def begin_expected() -> None:
    """Start a process for each kernel that is expected. The cache calls this when it lacks another."""
    while _expected:
        from ..processes import SideProcess

        function, idle_call = _expected.popitem()
        if (process := SideProcess(idle_call.__module__)).is_apart:
            process.submit(idle_call.__name__)
            _compiling[function] = process


def await_compiled(function: Any) -> None:
    """Wait for the process that compiles the kernel of `function`, if there is one."""
    _expected.pop(function, None)
    if function in _compiling:
        with contextlib.closing(_compiling.pop(function)) as process:
            process.wait()
