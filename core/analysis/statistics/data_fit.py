"""Whether realizations honour the hard data, and whether the cells around the data agree with them."""

import math

import numpy as np

from ...grid import HardData, Triple
from ...variable import UNKNOWN
from .encoding import Encoding, Field

_SINGLE_PRECISION = 1e-6  # the relative error that storing a datum may leave


class DataFit:
    """Sums, over realizations of `shape`, how they meet `data`. Data on unknown cells are passed over."""

    def __init__(self, encoding: Encoding, shape: Triple, data: HardData) -> None:
        self.data = data
        self._encoding = encoding
        # For each datum: how many realizations meet it, and how many have a value there.
        self.met, self.seen = np.zeros((2, len(data.cells)), np.int64)
        self._classes = encoding.classes_of(data.values)
        self._squares = 0.0
        self._sides = [_cells_beside(data.cells, shape, axis) for axis in range(3)]
        self._pairs = np.zeros((3, encoding.class_count), np.int64)  # by axis and the datum's class
        self._agreeing = 0

    def add(self, field: Field) -> None:
        """Count one realization."""
        values = field.values.ravel()[self.data.cells].astype(float)
        classes = field.classes.ravel()
        self.seen += ~np.isnan(values)
        misfits = abs(values - self.data.values)
        met = misfits <= (0 if self._encoding.categorical else _SINGLE_PRECISION) * abs(self.data.values)
        self.met += met
        self._squares += np.nansum(misfits**2)
        wanted = np.where(met | np.isnan(values), classes[self.data.cells], self._classes)
        for pairs, (data, beside) in zip(self._pairs, self._sides):
            own, other = wanted[data], classes[beside]
            known = (own != UNKNOWN) & (other != UNKNOWN)
            pairs += np.bincount(own[known], minlength=len(pairs))
            self._agreeing += int(np.count_nonzero(known & (own == other)))

    def figures(self) -> dict[str, float]:
        """Return the figures; those without a datum or a neighbour to count are NaN."""
        seen = self.seen.sum() or math.nan
        pairs = self._pairs.sum() or math.nan
        figures = {
            "data": int(np.count_nonzero(self.seen)),
            "honoured": self.met.sum() / seen,
            "neighbours": self._agreeing / pairs,
            "neighbours_in_image": np.sum(self._pairs * self._agreement_in_image()) / pairs,
            "neighbours_by_chance": np.sum(self._pairs * self._encoding.shares) / pairs,
        }
        return figures if self._encoding.categorical else {**figures, "misfit": math.sqrt(self._squares / seen)}

    def _agreement_in_image(self) -> np.ndarray:
        """Return by axis and class how often the next cell has the same class; without pairs, as by chance."""
        count = self._encoding.class_count
        agreement = np.tile(self._encoding.shares, (3, 1))
        for axis, row in enumerate(agreement):
            classes = np.moveaxis(self._encoding.image.classes, axis, 0)
            first, second = classes[:-1], classes[1:]
            known = (first != UNKNOWN) & (second != UNKNOWN)
            pairs = np.bincount(first[known], minlength=count) + np.bincount(second[known], minlength=count)
            np.divide(2 * np.bincount(first[known & (first == second)], minlength=count), pairs, row, where=pairs > 0)
        return agreement


def _cells_beside(cells: np.ndarray, shape: Triple, axis: int) -> tuple[np.ndarray, np.ndarray]:
    """Pair each index into `cells` with the cells next to it along `axis` that hold no datum themselves."""
    stride = math.prod(shape[axis + 1 :])
    place = np.unravel_index(cells, shape)[axis]
    before = np.flatnonzero(place > 0)
    after = np.flatnonzero(place < shape[axis] - 1)
    own = np.concatenate([before, after])
    beside = np.concatenate([cells[before] - stride, cells[after] + stride])
    free = ~np.isin(beside, cells)
    return own[free], beside[free]
