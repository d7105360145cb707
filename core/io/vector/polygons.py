"""Polygons that mark cells of a grid: the study area, or gaps to fill."""

import logging
import os
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ...errors import TerraquiltError
from ...grid import Grid
from ..crs import is_projected, same_crs
from .layers import could_be_degrees, read_layer, reproject, span_text, split_layer

log = logging.getLogger(__name__)

_CELLS_AT_ONCE = 2**24
_PIECES = 200  # of the layer's width: a straight edge bends in another CRS


@dataclass(frozen=True)
class Polygons:
    shapes: np.ndarray  # valid Shapely polygons, in columns and rows of the grid
    grid: Grid

    def cover(self, rows: slice = slice(None), columns: slice = slice(None)) -> np.ndarray:
        """Return, for a window of the grid, whether each (y, x) cell's centre is inside a polygon."""
        import shapely
        from rasterio.features import rasterize
        from rasterio.transform import Affine

        top, bottom, _ = rows.indices(self.grid.shape[1])
        left, right, _ = columns.indices(self.grid.shape[2])
        shape = (max(bottom - top, 0), max(right - left, 0))
        first_x, first_y, last_x, last_y = shapely.bounds(self.shapes).T
        near = self.shapes[(first_x < right) & (last_x > left) & (first_y < bottom) & (last_y > top)]
        if not len(near) or 0 in shape:
            return np.zeros(shape, bool)
        # Scaled by two, because rasterio takes a transform near the identity for a missing one.
        doubled = shapely.transform(near, lambda xy: 2 * xy)
        return rasterize(doubled, shape, transform=Affine(2, 0, 2 * left, 0, 2, 2 * top), dtype="uint8").view(bool)


def read_polygons(source: str, grid: Grid, role: str = "mask") -> Polygons:
    """Read a polygon layer, repair it and bring it onto `grid`."""
    import shapely

    path, layer = split_layer(source)
    if not os.path.exists(path):
        raise TerraquiltError(f"The {role} {path!r} does not exist. Check the path.")
    table = read_layer(path, layer, f"{role} {Path(path).name!r}", "Polygon")
    shapes = _repaired(np.empty(0, object) if table.geometry is None else table.geometry, table.label)
    if not len(shapes):
        raise TerraquiltError(
            f"The {table.label} holds no polygon. Choose a polygon layer, and check any selection or filter on it."
        )
    west, south, east, north = shapely.total_bounds(shapes)
    degrees = could_be_degrees(np.array([west, east]), np.array([south, north]))
    if grid.crs and table.crs and (degrees or is_projected(table.crs)):
        own, target = table.crs, grid.crs
        if not same_crs(own, target):
            shapes = shapely.segmentize(shapes, max(east - west, north - south) / _PIECES)
            shapes = shapely.transform(
                shapes, lambda xy: np.c_[reproject(xy[:, 0], xy[:, 1], own, target, table.label)]
            )
        if not np.isfinite(shapely.get_coordinates(shapes)).all():
            raise TerraquiltError(
                f"The {table.label} reaches beyond what the grid's CRS can show. Clip it to the study area."
            )
    elif grid.crs:
        lack = "claims to be in degrees, but is not" if table.crs else "has no CRS"
        log.warning("The %s %s: the grid's CRS is used.", table.label, lack)

    corner, size = (grid.west, grid.north), (grid.cell_width, -grid.cell_height)
    polygons = Polygons(shapely.transform(shapes, lambda xy: (xy - corner) / size), grid)
    step = max(_CELLS_AT_ONCE // grid.shape[2], 1)
    if not any(polygons.cover(slice(row, row + step)).any() for row in range(0, grid.shape[1], step)):
        hint = " It seems to be in longitude and latitude." if degrees and grid.crs and not table.crs else ""
        raise TerraquiltError(
            f"The {table.label} covers no cell of the grid. It spans {span_text(shapely.total_bounds(shapes))}; "
            f"the grid spans {span_text(grid.bounds)}.{hint} Check its CRS and the grid's extent."
        )
    return polygons


def _repaired(geometry: np.ndarray, label: str) -> np.ndarray:
    """Return single, valid polygons. Parts are repaired one by one, so that their overlaps stay inside."""
    import shapely

    def polygons_in(shapes: np.ndarray) -> np.ndarray:
        while (shapely.get_type_id(shapes) > shapely.GeometryType.POLYGON).any():
            shapes = shapely.get_parts(shapes)
        return shapes[(shapely.get_type_id(shapes) == shapely.GeometryType.POLYGON) & ~shapely.is_empty(shapes)]

    shapes = polygons_in(shapely.force_2d(geometry))
    if (invalid := ~shapely.is_valid(shapes)).any():
        log.warning("Invalid polygons in the %s, repaired: %d.", label, invalid.sum())
        if not np.isfinite(shapely.get_coordinates(shapes)).all():
            raise TerraquiltError(f"The {label} has corners without coordinates. Run Fix geometries on it in QGIS.")
        shapes[invalid] = shapely.make_valid(shapes[invalid])
    return polygons_in(shapes)
