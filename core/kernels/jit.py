"""How kernels are compiled, and kept on disk between runs."""

import contextlib
import functools
import hashlib
import inspect
import logging
import operator
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numba

log = logging.getLogger(__name__)

_ENGINE = __name__.rsplit(".", 2)[0]  # the package whose modules a kernel may inline

# Without numba's runtime a kernel cannot allocate, and spends no time counting references.
_OPTIONS: dict[str, Any] = {"nogil": True, "_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}
_STEP_OPTIONS: dict[str, Any] = {**_OPTIONS, "no_cpython_wrapper": True}
_OLDEST_NUMBA, _NEWEST_NUMBA = (0, 66), (0, 68)  # for `pipeline.py`. Another compiles in its own way, more slowly
if _OLDEST_NUMBA <= numba.version_info.short <= _NEWEST_NUMBA:
    from .pipeline import KernelCompiler, StepCompiler

    _OPTIONS["pipeline_class"], _STEP_OPTIONS["pipeline_class"] = KernelCompiler, StepCompiler
_USED_OF_CACHE = ("_cache_file", "_cache_path", "_py_func", "_impl.filename_base", "_impl.locator", "flush")


def kernel(function: Callable[..., Any]) -> Callable[..., Any]:
    """Compile `function` at its first call. It releases the GIL, and fills arrays that it is given."""
    try:
        dispatcher: Any = numba.njit(**_OPTIONS)(function)
        cache = _cache_type()(function)
        operator.attrgetter(*_USED_OF_CACHE)(cache)
        operator.attrgetter("_cache.load_overload")(dispatcher)
    except Exception:  # another numba, or no folder to write to
        return _with_public_cache(function)
    dispatcher._cache = cache
    return dispatcher


def _with_public_cache(function: Callable[..., Any]) -> Callable[..., Any]:
    """Numba's own cache loads more slowly, and does not notice an edit of a step in another file."""
    try:
        return numba.njit(cache=True, **_OPTIONS)(function)
    except RuntimeError:
        _announce_no_cache()
        return numba.njit(**_OPTIONS)(function)


def step(function: Callable[..., Any]) -> Callable[..., Any]:
    """Compile a part of a kernel. Only kernels can call it."""
    return numba.njit(forceinline=False, **_STEP_OPTIONS)(function)  # unless told, it does as its first caller does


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
    log.info("Compiling the kernels for this machine. This happens once, and takes some seconds.")


@functools.cache
def _announce_no_cache() -> None:
    log.warning("Compiling the kernels, as every run must: no folder for them is writable. Set NUMBA_CACHE_DIR to one.")


class _CacheMethods:
    """Makes numba's disk cache safe against stale, damaged, shared and unwritable folders.

    Numba watches only a kernel's own file, and would keep code inlined from a file that has changed.
    It also numbers a kernel's variants in one index, on which two processes can race.
    """

    def _open(self: Any, signature: Any, codegen: Any) -> None:
        variant = hashlib.sha256(repr((signature, codegen.magic_tuple())).encode()).hexdigest()[:12]
        self._cache_file = self._file_type(
            self._cache_path, f"{self._impl.filename_base}-{variant}", _fingerprint(self._py_func.__module__)
        )

    def load_overload(self: Any, sig: Any, target_context: Any) -> Any:
        # Skips numba's refresh of all its registries, which is slower than a small simulation.
        try:
            self._open(sig, target_context.codegen())
            loaded = self._load_overload(sig, target_context)
        except Exception:  # a damaged file can raise anything, and compiling again mends it
            loaded = None
        if loaded is None:
            _announce_compiling()
        return loaded

    def save_overload(self: Any, sig: Any, data: Any) -> None:
        with contextlib.suppress(Exception):  # a kernel that is not stored still runs
            self._open(sig, data.codegen)
            self._impl.locator.ensure_cache_path()
            self.flush()
            self._save_overload(sig, data)


@functools.cache
def _cache_type() -> type:
    """Return our cache's class. It builds on classes that are not public, and raises if they have changed."""
    from numba.core.caching import FunctionCache, IndexDataCacheFile

    inspect.signature(IndexDataCacheFile).bind("folder", "name", "stamp")
    for name in ("load_overload", "_load_overload", "save_overload", "_save_overload"):
        inspect.signature(getattr(FunctionCache, name)).bind("self", "signature", "context or data")
    return type("KernelCache", (_CacheMethods, FunctionCache), {"_file_type": IndexDataCacheFile})
