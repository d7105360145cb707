"""Grids: arrays are (z, y, x) inside, row 0 is north and layer 0 is the bottom."""

import math
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

Triple = tuple[int, int, int]
Box = tuple[slice, slice, slice]  # a part of a grid
Extent = tuple[float, float, float, float]  # west, south, east, north

_SLACK = 1e-6  # of a cell: what rounding, or a round trip through another CRS, may move a coordinate by


def triple(sides: Any) -> Triple:
    """Return three whole numbers as plain ints."""
    return int(sides[0]), int(sides[1]), int(sides[2])


def box_between(start: Any, stop: Any) -> Box:
    """Return the box from the cell `start` up to, but without, the cell `stop`."""
    z, y, x = map(slice, triple(start), triple(stop))
    return z, y, x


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
    z_unit: float | None = None  # the metres in the unit of the elevations, where the CRS would suggest another

    @classmethod
    def plain(cls, shape: Triple) -> "Grid":
        """Return the grid of an image without georeferencing."""
        return cls(shape, 0.0, float(shape[1]), georeferenced=False)

    @classmethod
    def covering(cls, extent: Extent, cell_width: float, cell_height: float, crs: str | None = None) -> "Grid":
        """Return the smallest one-layer grid that starts at the north-west corner of `extent` and covers it."""
        west, south, east, north = extent
        shape = 1, _cells_along(south, north, cell_height), _cells_along(west, east, cell_width)
        return cls(shape, west, north, cell_width, cell_height, crs)

    @property
    def cells(self) -> int:
        """The number of cells."""
        return math.prod(self.shape)

    @property
    def east(self) -> float:
        """The eastern edge."""
        return self.west + self.shape[2] * self.cell_width

    @property
    def south(self) -> float:
        """The southern edge."""
        return self.north - self.shape[1] * self.cell_height

    @property
    def bounds(self) -> Extent:
        """West, south, east and north."""
        return self.west, self.south, self.east, self.north

    @property
    def transform(self) -> Any:
        """The affine map from (column, row) to (x, y)."""
        from affine import Affine

        return Affine(self.cell_width, 0, self.west, 0, -self.cell_height, self.north)

    def centres(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Return the z of each layer's centre, the y of each row's and the x of each column's."""
        z, y, x = (np.arange(side) + 0.5 for side in self.shape)
        return self.z_origin + z * self.z_size, self.north - y * self.cell_height, self.west + x * self.cell_width

    def locate(self, x: np.ndarray, y: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Return the row and the column of each point, both -1 where it is outside.

        A point between two cells belongs to the eastern or southern one, as in GDAL, and one on the grid's rim is
        inside. Without a CRS it belongs to the northern one, so that whole coordinates are cell numbers.
        """
        columns = _index(x, self.west, self.cell_width, self.shape[2])
        if self.crs:
            rows = _index(y, self.north, -self.cell_height, self.shape[1])
        else:
            rows = self.shape[1] - 1 - _index(y, self.south, self.cell_height, self.shape[1])
        inside = (columns >= 0) & (rows >= 0) & (rows < self.shape[1])
        return np.where(inside, rows, -1), np.where(inside, columns, -1)

    def layer_of(self, z: np.ndarray) -> np.ndarray:
        """Return the layer of each elevation, or -1. One between two layers belongs to the upper."""
        return _index(z, self.z_origin, self.z_size, self.shape[0])


def _slack(start: float, stop: float, step: float) -> float:
    return min(_SLACK + 4 * math.ulp(max(abs(start), abs(stop))) / abs(step), 1e-3)


def _cells_along(start: float, stop: float, step: float) -> int:
    # An extent copied from a form is rounded, and must not gain a row for that.
    return max(math.ceil(min((stop - start) / step, 1e18) - 1e-3), 1)


def _index(coordinates: np.ndarray, start: float, step: float, count: int) -> np.ndarray:
    slack = _slack(start, start + count * step, step)
    position = (np.asarray(coordinates, float) - start) / step
    inside = (position >= -slack) & (position <= count + slack)
    return np.where(inside, np.clip(np.floor(position + slack), 0, count - 1), -1).astype(np.int64)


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
