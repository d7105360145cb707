"""Which realizations a run makes, and how it goes on after it was stopped."""

import contextlib
import dataclasses
import hashlib
import logging
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from .... import __version__
from ...grid import Grid
from ...io import resuming
from ...simulate.runner import settle_seed

log = logging.getLogger(__name__)

_DIGITS = 16  # of a fingerprint


def numbers_of(first: int, count: int, seed: int | None) -> range:
    """Return the numbers, from 0, of `count` realizations that start at `first`, which counts from 1."""
    if first > 1 and seed is None:
        log.warning("Without the seed of the earlier realizations (SEED), these belong to another run.")
    return range(first - 1, first - 1 + count)


def fingerprint_of(*inputs: Any) -> str:
    """Return a short text that changes with any value in `inputs`: arrays, numbers, texts, and records of those.

    Pass what was read, not paths: a file may change under its name, and QGIS exports a layer anew for each run.
    """
    digest = hashlib.sha256()
    for piece in _pieces(inputs):
        digest.update(piece)
    return digest.hexdigest()[:_DIGITS]


@contextlib.contextmanager
def resumable(output: str, fingerprint: str, seed: int | None, numbers: range) -> Iterator[tuple[int, resuming.Store]]:
    """Yield the run's seed, and its store. Without a `seed`, an interrupted run goes on with the one that it drew."""
    fingerprint = fingerprint_of(fingerprint, __version__)  # another release makes other maps of a seed
    earlier = resuming.interrupted_seed(output, fingerprint) if seed is None else None
    if earlier is not None:
        log.info("Seed: %d (that of the interrupted run).", earlier)
    settled = settle_seed(seed if earlier is None else earlier)
    with resuming.keeping(output, fingerprint, settled, numbers, drawn=seed is None) as store:
        yield settled, store


def _pieces(value: Any) -> Iterator[Any]:
    if isinstance(value, np.ndarray) and value.dtype != object:
        yield f"array {value.dtype.str} {value.shape}".encode()
        for plane in value if value.ndim > 2 else [value]:  # a broadcast array is not spelled out whole
            yield np.ascontiguousarray(plane).reshape(-1).view(np.uint8)
    elif isinstance(value, Grid):  # a CRS has many spellings, and changes no value
        yield from _pieces(vars(value) | {"crs": None})
    elif dataclasses.is_dataclass(value):
        yield from _pieces([getattr(value, field.name) for field in dataclasses.fields(value)])
    elif isinstance(value, Mapping):
        yield from _pieces(list(value.items()))
    elif isinstance(value, list | tuple | np.ndarray):
        yield f"sequence {len(value)}".encode()
        for item in value:
            yield from _pieces(item)
    elif value is None or isinstance(value, str | bytes | int | float | range | np.generic):
        yield f"{value.item() if isinstance(value, np.generic) else value!r};".encode()
    else:
        raise TypeError(f"A {type(value).__name__} has no fingerprint. Pass the values that it holds.")
