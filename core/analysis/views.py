"""The plan and the sections on which fields are shown, and an ensemble's mean on them."""

from typing import NamedTuple

import numpy as np

from ..grid import NO_DATA, HardData, Triple
from .statistics.encoding import Encoding

_MAX_CELLS = 400  # along a side
MAX_DRAWN = 6  # classes


class View(NamedTuple):
    """The plane at `position` along `axis`: 0 is the plan, 1 the west-east section and 2 the north-south one."""

    axis: int
    position: int

    def of(self, values: np.ndarray) -> np.ndarray:
        """Return a copy of this plane of (z, y, x) `values`, thinned if it is large."""
        plane = np.moveaxis(values, self.axis, 0)[self.position]
        return plane[tuple(slice(None, None, -(-side // _MAX_CELLS)) for side in plane.shape)].astype(float)


def views_through(shape: Triple, data: HardData = NO_DATA) -> list[View]:
    """Return a plan, and in 3-D two sections: those with most data, and among equals the most central."""
    views = []
    for axis, places in enumerate(np.unravel_index(data.cells, shape)[: 3 if shape[0] > 1 else 1]):
        off_centre = abs(np.arange(shape[axis]) / shape[axis] - 0.5)
        views.append(View(axis, int(np.argmax(np.bincount(places, minlength=shape[axis]) - off_centre))))
    return views


class MeanMaps:
    """On one view, the ensemble's mean, or the probabilities of the commonest classes, which `ranks` lists."""

    def __init__(self, encoding: Encoding, view: View) -> None:
        self.view = view
        self._categorical = encoding.categorical
        self.ranks = [1] if encoding.class_count == 2 else sorted(encoding.commonest(MAX_DRAWN))
        self._sums: np.ndarray | float = 0.0
        self._counts: np.ndarray | int = 0

    def add(self, values: np.ndarray) -> None:
        """Count one realization's values, or for classes their ranks."""
        plane = self.view.of(values)
        self._sums += np.stack([plane == rank for rank in self.ranks] if self._categorical else [np.nan_to_num(plane)])
        self._counts += ~np.isnan(plane)

    def maps(self) -> np.ndarray:
        """Return the maps as (map, row, column), with NaN where no realization has a value."""
        return np.divide(self._sums, np.where(self._counts, self._counts, np.nan))
