"""A digest of all that goes into a kernel's machine code, by which a stored kernel is known to be stale."""

import functools
import hashlib
import inspect
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any

import llvmlite
import numba
import numpy as np

_ENGINE = __name__.rsplit(".", 2)[0]  # the package whose modules a kernel may draw on
_COMPILER = ("jit.py", "pipeline.py", "pointers.py", "reference_type.py")  # these shape a kernel without being named


def fingerprint(function: Any, settings: str, signature: Iterable[Any] = ()) -> str:
    """Return a digest of the kernel `function`, as compiled with these `settings` for arguments of these types.

    It covers the source of every function that the kernel leads to, and the value of every constant that they read:
    numba writes those into the machine code.
    """
    versions = (numba.__version__, llvmlite.__version__, np.__version__, str(numba.config.BOUNDSCHECK))  # type: ignore[attr-defined]
    facts = [*versions, settings, _compiler_digest(), *_member_names(signature), *_of_function(function, set())]
    return hashlib.sha256("\n".join(facts).encode()).hexdigest()


@functools.cache
def source_digest(module: str) -> str:
    """Return a digest of a module's file, as it was when this was first asked."""
    path = Path(getattr(sys.modules.get(module), "__file__", None) or "")
    return hashlib.sha256(path.read_bytes()).hexdigest() if path.is_file() else ""


@functools.cache
def _compiler_digest() -> str:
    files = (Path(__file__).with_name(name) for name in _COMPILER)
    return hashlib.sha256(b"".join(file.read_bytes() for file in files if file.is_file())).hexdigest()


def _member_names(kinds: Iterable[Any]) -> Iterator[str]:
    """Yield the members of named tuples, in order. Numba tells two such types apart by their members' types alone."""
    for kind in kinds:
        yield from getattr(kind, "fields", ())
        yield from _member_names(getattr(kind, "types", ()))
        yield from _member_names(getattr(kind, "members", {}).values())


def _of_function(function: FunctionType, seen: set[Any]) -> Iterator[str]:
    if function in seen:
        return
    seen.add(function)
    yield source_digest(function.__module__)
    names = list(dict.fromkeys(_names_in(function.__code__)))
    read = [function.__globals__[name] for name in names if name in function.__globals__]
    enclosed = [cell.cell_contents for cell in function.__closure__ or ()]
    for value in (*read, *enclosed, function.__defaults__):
        yield from _of_value(value, names, seen)


def _names_in(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _names_in(constant)


def _of_value(value: Any, names: list[str], seen: set[Any]) -> Iterator[str]:
    """Describe a value that is read by code which uses these `names`. Other libraries count by their version."""
    if isinstance(value, ModuleType):
        if value.__name__.startswith(_ENGINE) and (value, *names) not in seen:
            seen.add((value, *names))
            for name in names:
                yield from _of_value(vars(value).get(name), names, seen)
    elif isinstance(value, np.ndarray):
        yield f"{value.dtype} {value.shape} {hashlib.sha256(value.tobytes()).hexdigest()}"
    elif isinstance(value, tuple):
        yield f"{len(value)} {getattr(value, '_fields', '')}"
        for member in value:
            yield from _of_value(member, names, seen)
    elif isinstance(value, int | float | complex | str | bytes | np.generic | np.dtype):
        yield repr(value)
    elif isinstance(value, type):
        yield source_digest(value.__module__) if value.__module__.startswith(_ENGINE) else value.__qualname__
    elif isinstance(plain := inspect.unwrap(value), FunctionType) and plain.__module__.startswith(_ENGINE):
        yield from _of_function(plain, seen)
    elif callable(value):
        yield getattr(value, "__name__", "")
