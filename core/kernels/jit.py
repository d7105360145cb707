"""How kernels are compiled."""

import functools
import logging
from collections.abc import Callable
from typing import Any

import llvmlite
import numba

from . import cache
from .fingerprint import fingerprint, source_digest

log = logging.getLogger(__name__)

Function = Callable[..., Any]

# The releases that the tests have run with. Any other compiles in its own, slower way, and must pass `proof.py`.
_TESTED_NUMBA = ((0, 66), (0, 67), (0, 68))
_TESTED_LLVMLITE = (["0", "48"], ["0", "49"], ["0", "50"])
IS_TESTED = numba.version_info.short in _TESTED_NUMBA and llvmlite.__version__.split(".")[:2] in _TESTED_LLVMLITE

uses_private_parts = True  # of numba. `proof.py` turns this off where they fail


def kernel(function: Function) -> Function:
    """Compile `function` at its first call. It releases the GIL, and fills arrays that it is given."""
    source_digest(function.__module__)  # read now, since the file may change before the first call
    options = _options(is_step=False)
    try:
        dispatcher = numba.njit(**options)(function)
        cache.attach(dispatcher, settings=repr(options))
    except Exception:  # another numba, or no folder to write to
        return _with_public_cache(function, options)
    return dispatcher


def step(function: Function) -> Function:
    """Compile a part of a kernel. Only kernels can call it."""
    source_digest(function.__module__)
    return numba.njit(forceinline=False, **_options(is_step=True))(function)  # unless told, it follows its first caller


def inlined(function: Function) -> Function:
    """Compile a part of a kernel that is too small to be worth a call."""
    source_digest(function.__module__)
    return numba.njit(forceinline=True, **_options(is_step=True))(function)


def _options(is_step: bool) -> dict[str, Any]:
    options: dict[str, Any] = {"nogil": True, "error_model": "numpy"}
    if uses_private_parts:
        # Without numba's runtime a kernel cannot allocate, and spends no time counting references.
        options |= {"_nrt": False, "no_cfunc_wrapper": True, "no_cpython_wrapper": is_step}
    if IS_TESTED:
        from .pipeline import KernelCompiler, StepCompiler

        options["pipeline_class"] = StepCompiler if is_step else KernelCompiler
    return options


def _with_public_cache(function: Function, options: dict[str, Any]) -> Function:
    """Numba's own cache loads more slowly, and checks no file for damage.

    It watches only the kernel's own file, so the rest of what the kernel draws on goes into the name of its files.
    """
    function.__qualname__ += "_" + fingerprint(function, settings=repr(options))[:12]
    try:
        return numba.njit(cache=True, **options)(function)
    except RuntimeError:
        _announce_no_cache()
        return numba.njit(**options)(function)


@functools.cache
def _announce_no_cache() -> None:
    log.warning("Compiling the kernels, as every run must: no folder for them is writable. Set NUMBA_CACHE_DIR to one.")
