"""Read the windows of a row of tiles from one belt of the file.

Most GeoTIFFs are stored in whole rows. Reading each window alone would unpack a row once for every tile along it, and
the time would grow faster than the area.
"""

from collections.abc import Callable

import numpy as np

from ...grid import Triple
from . import tiles

_MAX_BYTES = 160e6  # of a belt. A wider one is read in stretches


class BeltReader:
    """Serves windows (..., y, x) of a raster of `shape` from what `read` gives."""

    def __init__(self, read: Callable[[slice, slice], np.ndarray], shape: Triple) -> None:
        self._read = read
        self._shape = shape
        self._bytes_per_cell = max(read(slice(0, 1), slice(0, 1)).nbytes, 1)
        self._rows = self._columns = slice(0, 0)
        self._belt = np.zeros(0)

    def read(self, rows: slice, columns: slice) -> np.ndarray:
        """Return a window."""
        if not (_holds(self._rows, rows) and _holds(self._columns, columns)):
            margin = tiles.SURROUNDINGS
            top = (rows.start + margin) // tiles.TILE * tiles.TILE if rows.start else 0
            belt_rows = slice(max(top - margin, 0), min(top + tiles.TILE + margin, self._shape[1]))
            width = int(_MAX_BYTES / (self._bytes_per_cell * (belt_rows.stop - belt_rows.start)))
            belt_columns = slice(columns.start, min(columns.start + width, self._shape[2]))
            if not (_holds(belt_rows, rows) and _holds(belt_columns, columns)):
                return self._read(rows, columns)
            self._belt = np.zeros(0)  # so that two are never held
            self._belt = self._read(belt_rows, belt_columns)
            self._rows, self._columns = belt_rows, belt_columns
        top, left = self._rows.start, self._columns.start
        return self._belt[..., rows.start - top : rows.stop - top, columns.start - left : columns.stop - left].copy()


def _holds(outer: slice, inner: slice) -> bool:
    return bool(outer.start <= inner.start and inner.stop <= outer.stop)
