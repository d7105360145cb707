"""What the tests of flow share: MODFLOW 6, if it is installed, and layers of boundaries."""

import pytest
import shapely
from aquifers import at, save_shapes

from benchmarks.site import find_mf6

MF6 = find_mf6()
needs_mf6 = pytest.mark.skipif(not MF6, reason="MODFLOW 6 is not installed: scripts/modflow installs it")


def down_column(column, rows):
    """Return the line from north to south through the centres of a column of cells."""
    return shapely.LineString([at(column + 0.5, 0), at(column + 0.5, rows)])


def save_sides(shape, west, east, path="sides.gpkg"):
    """Write fixed heads along the first and the last column of a grid."""
    rows, columns = shape[-2:]
    return save_shapes(path, down_column(0, rows), down_column(columns - 1, rows), head=[west, east])
