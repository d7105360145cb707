"""Grids: arrays are (z, y, x) inside, row 0 is north and layer 0 is the bottom."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

Triple = tuple[int, int, int]


@dataclass(frozen=True)
class Grid:
    """A north-up grid. Without georeferencing its cells are 1 by 1, and its south-west corner is (0, 0)."""

    shape: Triple
    west: float
    north: float
    cell_width: float = 1.0
    cell_height: float = 1.0
    crs: str | None = None  # as WKT
    z_origin: float = 0.0  # the bottom
    z_size: float = 1.0
    georeferenced: bool = True


class HardData(NamedTuple):
    """Known cells of a grid. They are listed, since a grid of NaN can outgrow memory."""

    cells: np.ndarray  # flat (z, y, x) indices: int64, ascending, each once
    values: np.ndarray  # float64, finite

    @classmethod
    def of(cls, values: np.ndarray) -> "HardData":
        """List the cells of `values` that are not NaN."""
        cells = np.flatnonzero(~np.isnan(values))
        return cls(cells, values.ravel()[cells].astype(float))


NO_DATA = HardData(np.zeros(0, np.int64), np.zeros(0))
