"""Weighted sums of a table that is centred on each of many cells, such as the covariances with the data.

They are made box by box, and only within the table's reach of those cells, so memory does not grow with the grid.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..grid import Box, Triple, box_between
from ..kernels.jit import kernel

MAX_BOX_CELLS = 2**23
_FOURIER_COST = 60  # of a cell, in additions of a table's entry


class _Part(NamedTuple):
    """A box of the grid, and the places that reach it."""

    box: Box
    sides: Triple
    reaching: np.ndarray  # their numbers
    places: np.ndarray  # (3, place), from the box's first cell


class TableSums:
    """Sums of `table` around `places` (3, n), on a grid of `shape`. Threads may share it."""

    def __init__(self, table: np.ndarray, shape: Triple, places: np.ndarray) -> None:
        self._table = np.ascontiguousarray(table)
        self._reach = np.array(table.shape) // 2
        self._parts = list(self._split(np.zeros(3, int), np.array(shape), places))
        self._spectrum: tuple[list[int], np.ndarray] | None = None  # the last that was needed, with its torus

    def by_box(self, weights: np.ndarray) -> Iterator[tuple[Box, np.ndarray]]:
        """Yield boxes of the grid with their sums. Outside them the sum is 0."""
        for part in self._parts:
            yield part.box, self._sums(part, weights[part.reaching].astype(self._table.dtype))

    def at_places(self, weights: np.ndarray) -> np.ndarray:
        """Return the sums at the places themselves."""
        found = np.zeros(len(weights))
        for part, (_, sums) in zip(self._parts, self.by_box(weights), strict=True):
            within = ((part.places >= 0) & (part.places < np.array(part.sides)[:, None])).all(0)
            found[part.reaching[within]] = sums[tuple(part.places[:, within])]
        return found

    def _split(self, start: np.ndarray, stop: np.ndarray, places: np.ndarray) -> Iterator[_Part]:
        """Cut a box down to what the places reach, and halve it until it is small enough."""
        reach = self._reach
        reaching = np.flatnonzero(((start - reach <= places.T) & (stop + reach > places.T)).all(1))
        if not len(reaching):
            return
        near = places[:, reaching]
        start, stop = np.maximum(start, near.min(1) - reach), np.minimum(stop, near.max(1) + reach + 1)
        z, y, x = sides = (stop - start).tolist()
        if math.prod(sides) <= MAX_BOX_CELLS:
            yield _Part(
                box_between(start, stop), (z, y, x), reaching, np.array(near - start[:, None], np.int64, order="C")
            )
            return
        longest = np.arange(3) == np.argmax(sides)
        middle = (start + stop) // 2
        yield from self._split(start, np.where(longest, middle, stop), places)
        yield from self._split(np.where(longest, middle, start), stop, places)

    def _sums(self, part: _Part, weights: np.ndarray) -> np.ndarray:
        first = np.minimum(part.places.min(1), 0)
        spanned = np.maximum(part.places.max(1) + 1, part.sides) - first
        padded = spanned + self._reach
        if len(weights) * min(self._table.size, math.prod(part.sides)) <= _FOURIER_COST * math.prod(padded):
            sums = np.zeros(part.sides, weights.dtype)
            _add_tables(self._table, part.places, weights, sums)
            return sums
        from scipy import fft

        # On this torus no place reaches round to the box.
        torus = [fft.next_fast_len(int(side), real=True) for side in np.maximum(padded, self._table.shape)]
        spectrum = self._spectrum
        if spectrum is None or spectrum[0] != torus:
            spectrum = self._spectrum = torus, fft.rfftn(self._table, torus)
        spikes = np.zeros(spanned, weights.dtype)
        np.add.at(spikes, tuple(part.places - first[:, None]), weights)
        sums = fft.irfftn(fft.rfftn(spikes, torus) * spectrum[1], torus)
        return sums[box_between(self._reach - first, self._reach - first + part.sides)]


@kernel
def _add_tables(table: np.ndarray, places: np.ndarray, weights: np.ndarray, field: np.ndarray) -> None:
    """Add to `field` the `table`, centred on each of `places` (3, n) and times its weight."""
    up, down, across = table.shape[0] // 2, table.shape[1] // 2, table.shape[2] // 2
    for datum in range(len(weights)):
        z, y, x = places[0, datum], places[1, datum], places[2, datum]
        west = max(x - across, 0)
        width = min(x + across + 1, field.shape[2]) - west
        weight = weights[datum]
        for k in range(max(z - up, 0), min(z + up + 1, field.shape[0])):
            for j in range(max(y - down, 0), min(y + down + 1, field.shape[1])):
                line = table[k - z + up, j - y + down, west - x + across :]
                row = field[k, j, west:]
                for i in range(np.uint64(width)):
                    row[i] += weight * line[i]
