"""Any method, with its realizations brought to the problem's bodies and blocks."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from ... import progress
from ..runner import CoupledMethod


def honouring(method: Any) -> Any:
    """Return a method that meets its problem's bodies and blocks: `method` itself, if there are none."""
    if not method.problem.has_collective:
        return method
    return _Coupled(method) if isinstance(method, CoupledMethod) else _Independent(method)


class _Mended:
    def __init__(self, method: Any) -> None:
        from .mending import Mending

        self._method, self._mending = method, Mending(method.problem)
        self.problem, self.settings = method.problem, method.settings
        self.bytes_per_cell = getattr(method, "bytes_per_cell", 0) + 30  # copies of the field, and its labels


class _Independent(_Mended):
    def realize(self, seed: np.random.SeedSequence) -> np.ndarray:
        generator = np.random.default_rng(seed)

        def draw() -> np.ndarray:
            return np.asarray(self._method.realize(np.random.SeedSequence(int(generator.integers(2**62)))))

        with progress.part(0, 0):
            return self._mending.realized(draw, generator)


class _Coupled(_Mended):
    def realize_together(self, seeds: list[np.random.SeedSequence], threads: int) -> Iterator[np.ndarray]:
        with progress.part(0, 0.5):
            fields = list(self._method.realize_together(seeds, threads))
        for done, (field, seed) in enumerate(zip(fields, seeds, strict=True)):
            share = 0.5 + 0.5 * done / len(seeds)
            with progress.part(share, share):
                mended = self._mending.realized(field.copy, np.random.default_rng(seed))
            yield mended
        progress.report(1)
