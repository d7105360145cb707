"""Keep compiled kernels on disk, safe against stale, damaged, shared and unwritable folders.

Numba's own cache watches only a kernel's own file, runs whatever bytes it finds, and numbers a kernel's variants in one
index, on which two processes can race. Here each variant is one file, which begins with a seal: the digest of the
kernel's fingerprint and of the rest of the file. A file whose seal does not match is compiled again.

This builds on classes that are not public. Where they have changed, `attach` raises.
"""

import contextlib
import functools
import hashlib
import inspect
import logging
import operator
import os
import pickle  # nosec B403
import uuid
from pathlib import Path
from typing import Any

from . import ahead
from .fingerprint import fingerprint

log = logging.getLogger(__name__)

_USED_OF_CACHE = ("_cache_file", "_cache_path", "_py_func", "_impl.filename_base", "_impl.locator")
_SEAL_BYTES = hashlib.sha256().digest_size


def attach(dispatcher: Any, settings: str) -> None:
    """Give a kernel its cache. `settings` stands for the options that it is compiled with."""
    cache = _cache_type()(dispatcher.py_func)
    operator.attrgetter(*_USED_OF_CACHE)(cache)
    operator.attrgetter("_cache.load_overload")(dispatcher)
    cache.settings = settings
    dispatcher._cache = cache


class _SealedFile:
    """One variant of a kernel. It stands in for numba's index and data files, and needs none of their keys."""

    def __init__(self, path: Path, fingerprint: str) -> None:
        self._path, self._fingerprint = path, fingerprint

    def load(self, key: Any) -> Any:
        stored = self._path.read_bytes()
        seal, code = stored[:_SEAL_BYTES], stored[_SEAL_BYTES:]
        return pickle.loads(code) if seal == self._seal(code) else None  # nosec B301

    def save(self, key: Any, data: Any) -> None:
        from numba.core.serialize import dumps

        code = dumps(data)
        draft = self._path.with_suffix(f".{uuid.uuid4().hex[:8]}")
        try:
            draft.write_bytes(self._seal(code) + code)
            os.replace(draft, self._path)
        finally:
            draft.unlink(missing_ok=True)

    def _seal(self, code: bytes) -> bytes:
        return hashlib.sha256(self._fingerprint.encode() + code).digest()


class _CacheMethods:
    """What is changed in numba's `FunctionCache`."""

    def _open(self: Any, signature: Any, codegen: Any) -> None:
        variant = hashlib.sha256(repr((signature, codegen.magic_tuple())).encode()).hexdigest()[:12]
        path = Path(self._cache_path, f"{self._impl.filename_base}-{variant}.nbc")
        self._cache_file = _SealedFile(path, fingerprint(self._py_func, self.settings, signature))

    def load_overload(self: Any, sig: Any, target_context: Any) -> Any:
        ahead.await_compiled(self._py_func)
        # Skips numba's refresh of all its registries, which is slower than a small simulation.
        try:
            self._open(sig, target_context.codegen())
            loaded = self._load_overload(sig, target_context)
        except Exception:  # whatever keeps a kernel from loading, compiling again mends it
            loaded = None
        if loaded is None:
            _announce_compiling()
            ahead.begin_expected()
        return loaded

    def save_overload(self: Any, sig: Any, data: Any) -> None:
        with contextlib.suppress(Exception):  # a kernel that is not stored still runs
            self._open(sig, data.codegen)
            self._impl.locator.ensure_cache_path()
            self._save_overload(sig, data)


@functools.cache
def _cache_type() -> type:
    from numba.core.caching import FunctionCache, IndexDataCacheFile
    from numba.core.serialize import dumps

    inspect.signature(dumps).bind("data")
    inspect.signature(IndexDataCacheFile.load).bind("self", "key")
    inspect.signature(IndexDataCacheFile.save).bind("self", "key", "data")
    for name in ("load_overload", "_load_overload", "save_overload", "_save_overload"):
        inspect.signature(getattr(FunctionCache, name)).bind("self", "signature", "context or data")
    return type("KernelCache", (_CacheMethods, FunctionCache), {})


@functools.cache
def _announce_compiling() -> None:
    log.info("Compiling the kernels for this machine. This happens once, and takes some seconds.")
