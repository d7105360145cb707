"""How kernels are compiled, and kept on disk between runs."""

import contextlib
import functools
import hashlib
import logging
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numba
from numba.core import caching

log = logging.getLogger(__name__)

_ENGINE = __name__.rsplit(".", 2)[0]  # the package whose modules a kernel may inline

# Without numba's runtime a kernel cannot allocate, and spends no time counting references.
_OPTIONS: dict[str, Any] = {"nogil": True, "_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}
_STEP_OPTIONS: dict[str, Any] = {**_OPTIONS, "no_cpython_wrapper": True}


def kernel(function: Callable[..., Any]) -> Callable[..., Any]:
    """Compile `function` at its first call. It releases the GIL, and fills arrays that it is given."""
    dispatcher: Any = numba.njit(**_OPTIONS)(function)
    try:
        dispatcher._cache = _KernelCache(function)
    except RuntimeError:
        dispatcher._cache = _NoCache()
    return dispatcher


def step(function: Callable[..., Any]) -> Callable[..., Any]:
    """Compile a part of a kernel. Only kernels can call it."""
    return numba.njit(**_STEP_OPTIONS)(function)


def inlined(function: Callable[..., Any]) -> Callable[..., Any]:
    """Compile a part of a kernel that is too small to be worth a call."""
    return numba.njit(forceinline=True, **_STEP_OPTIONS)(function)


def _modules_used_by(name: str, found: set[str]) -> set[str]:
    found.add(name)
    for value in list(vars(sys.modules[name]).values()):
        origin = getattr(value, "__module__", None)
        if isinstance(origin, str) and origin.startswith(_ENGINE) and origin not in found:
            _modules_used_by(origin, found)
    return found


@functools.cache
def _fingerprint(module: str) -> str:
    sources = (Path(str(sys.modules[name].__file__)).read_bytes() for name in sorted(_modules_used_by(module, set())))
    return hashlib.sha256(b"".join(sources)).hexdigest()


@functools.cache
def _announce_compiling() -> None:
    log.info("Compiling the kernels for this machine. This happens once, and can take a minute.")


@functools.cache
def _announce_no_cache() -> None:
    log.warning("Compiling the kernels, as every run must: no folder for them is writable. Set NUMBA_CACHE_DIR to one.")


class _NoCache(caching.NullCache):
    def load_overload(self, sig: Any, target_context: Any) -> None:
        _announce_no_cache()


class _KernelCache(caching.FunctionCache):
    """Numba's disk cache, made safe against stale, damaged, shared and unwritable folders.

    Numba watches only a kernel's own file, and would keep code inlined from a file that has changed.
    It also numbers a kernel's variants in one index, on which two processes can race.
    """

    def _open(self, signature: Any, codegen: Any) -> None:
        variant = hashlib.sha256(repr((signature, codegen.magic_tuple())).encode()).hexdigest()[:12]
        self._cache_file = caching.IndexDataCacheFile(
            self._cache_path, f"{self._impl.filename_base}-{variant}", _fingerprint(self._py_func.__module__)
        )

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        # Skips numba's refresh of all its registries, which is slower than a small simulation.
        self._open(sig, target_context.codegen())
        try:
            loaded = self._load_overload(sig, target_context)
        except Exception:  # a damaged file can raise anything, and compiling again mends it
            loaded = None
        if loaded is None:
            _announce_compiling()
        return loaded

    def save_overload(self, sig: Any, data: Any) -> None:
        self._open(sig, data.codegen)
        with contextlib.suppress(OSError):
            self._impl.locator.ensure_cache_path()
            self.flush()
            self._save_overload(sig, data)
