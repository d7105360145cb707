"""The plan and the sections on which fields are shown, and an ensemble's mean on them."""

from typing import NamedTuple

import numpy as np

from ..analysis.statistics.encoding import Encoding
from ..grid import NO_DATA, HardData

_MAX_CELLS = 400  # along a side
MAX_DRAWN = 6  # classes


class CutPlane(NamedTuple):
    """The plane at `position` along `axis`: 0 is the plan, 1 the west-east section and 2 the north-south one."""

    axis: int
    position: int

    def of(self, values: np.ndarray) -> np.ndarray:
        """Return a copy of this plane of (z, y, x) `values`, thinned if it is large."""
        plane = np.moveaxis(values, self.axis, 0)[self.position]
        return plane[tuple(slice(None, None, -(-side // _MAX_CELLS)) for side in plane.shape)].astype(float)


def views_through(field: np.ndarray, data: HardData = NO_DATA) -> list[CutPlane]:
    """Return a plan of `field`, and in 3-D two sections: those with most data, then with most values, then central."""
    known = ~np.isnan(field)
    informed = np.unravel_index(data.cells[np.take(known, data.cells)], field.shape)
    views = []
    for axis, side in enumerate(field.shape[: 3 if len(field) > 1 else 1]):
        off_centre = abs(np.arange(side) / side - 0.5)
        cells = known.sum(axis=tuple(other for other in range(3) if other != axis))
        # Rounded to quarters, so that a plane is not preferred for a few more cells.
        fullness = np.round(4 * cells / max(cells.max(), 1))
        best = np.lexsort((off_centre, -fullness, -np.bincount(informed[axis], minlength=side)))[0]
        views.append(CutPlane(axis, int(best)))
    return views


class MeanMaps:
    """On one view, the ensemble's mean, or the probabilities of the commonest classes, which `ranks` lists."""

    def __init__(self, encoding: Encoding, view: CutPlane) -> None:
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
