"""Polygons that mark cells of a grid: the study area, or gaps to fill."""

import logging
from dataclasses import dataclass, replace

import numpy as np

from ...errors import TerraquiltError
from ...grid import Grid
from ..crs import could_be_degrees, is_projected, reproject, same_crs, span_text
from ..tables.fields import Table
from .layers import read_spatial_layer, require_file
from .shapes import single_parts, usable_crs

log = logging.getLogger(__name__)

_CELLS_AT_ONCE = 2**24
# Edges are cut into this many pieces across the layer, since a straight edge bends in another CRS.
_PIECES = 200


@dataclass(frozen=True)
class Polygons:
    shapes: np.ndarray  # valid Shapely polygons, in columns and rows of the grid
    grid: Grid
    rows: np.ndarray  # of each shape in `table`
    table: Table

    def part(self, chosen: np.ndarray) -> "Polygons":
        """Return the shapes that are `chosen`, by a bool or an index each."""
        return replace(self, shapes=self.shapes[chosen], rows=self.rows[chosen])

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
    return placed(_read(source, role), grid)


def read_outlines(source: str, role: str = "mask") -> tuple[np.ndarray, Table]:
    """Return a layer's polygons as they are, in their own CRS, and its table."""
    import shapely

    table = _read(source, role)
    parts = single_parts(np.empty(0, object) if table.geometry is None else table.geometry)[0]
    shapes = parts[(shapely.get_type_id(parts) == shapely.GeometryType.POLYGON) & ~shapely.is_empty(parts)]
    if not len(shapes) or not np.isfinite(shapely.get_coordinates(shapes)).all():
        _repaired_polygons(table)  # raises an error that names the fault
    return shapes, table


def _read(source: str, role: str) -> Table:
    require_file(source, role)
    return read_spatial_layer(source, role, "Polygon")


def read_zones(source: str, grid: Grid, field: str | None, other_images: int) -> np.ndarray:
    """Return the zone of each (y, x) cell: the number in its polygon's `field`, or 0 outside all polygons."""
    polygons = read_polygons(source, grid, "layer of zones")
    table, rows = polygons.table, polygons.rows
    place = table.field(field, "zone field") if field else table.guess(("zone",), "zone field")
    if place is None and other_images > 1:
        raise TerraquiltError(
            f"Set the zone field (ZONE_FIELD) of the {table.label}: it says which of the {other_images} other images "
            f"each polygon takes. Its fields are: {table.listing()}."
        )
    if place is None:
        log.info("The %s has no field called zone: all its polygons take the other image.", table.label)
    remedy = "A zone is the number of its image: 0 for the training image, 1 for the first other."
    numbers = np.ones(len(rows)) if place is None else table.numbers(place, remedy=remedy)[rows]
    if np.isnan(numbers).any():
        raise TerraquiltError(f"There is no zone on {table.where(rows[np.isnan(numbers).argmax()])}. {remedy}")
    zones = np.full(grid.shape[1:], np.nan, np.float32)
    shared = np.zeros(zones.shape, bool)
    for number in np.unique(numbers):
        inside = polygons.part(numbers == number).cover()
        shared |= inside & (zones > 0)
        zones[inside] = number
    if shared.any():
        log.warning("Cells in several zones of the %s, which take the highest: %d.", table.label, shared.sum())
    return np.nan_to_num(zones)


def _repaired_polygons(table: Table) -> tuple[np.ndarray, np.ndarray]:
    shapes, rows = _repaired(np.empty(0, object) if table.geometry is None else table.geometry, table.label)
    if not len(shapes):
        raise TerraquiltError(
            f"The {table.label} holds no polygon. Choose a polygon layer, and check any selection or filter on it."
        )
    return shapes, rows


def placed(table: Table, grid: Grid) -> Polygons:
    """Repair a layer's polygons, and bring them onto `grid`."""
    import shapely

    shapes, rows = _repaired_polygons(table)
    shapes, owners = in_longitudes_of(grid, in_crs_of(grid, shapes, table))
    rows = rows[owners]
    corner, size = (grid.west, grid.north), (grid.cell_width, -grid.cell_height)
    polygons = Polygons(shapely.transform(shapes, lambda xy: (xy - corner) / size), grid, rows, table)
    step = max(_CELLS_AT_ONCE // grid.shape[2], 1)
    if not any(polygons.cover(slice(row, row + step)).any() for row in range(0, grid.shape[1], step)):
        degrees = could_be_degrees(*shapely.get_coordinates(shapes).T)
        hint = " It seems to be in longitude and latitude." if degrees and grid.crs and not table.crs else ""
        raise TerraquiltError(
            f"The {table.label} covers no cell of the grid. It spans {span_text(shapely.total_bounds(shapes))}; "
            f"the grid spans {span_text(grid.bounds)}.{hint} Check its CRS and the grid's extent."
        )
    return polygons


def in_crs_of(grid: Grid, shapes: np.ndarray, table: Table) -> np.ndarray:
    """Return `shapes`, which are of the layer `table`, in the CRS of `grid`."""
    import shapely

    west, south, east, north = shapely.total_bounds(shapes)
    degrees = could_be_degrees(np.array([west, east]), np.array([south, north]))
    own, target = usable_crs(table, grid, degrees), grid.crs
    if not own or not target:
        return shapes
    if not same_crs(own, target):
        shapes = shapely.segmentize(shapes, max(east - west, north - south) / _PIECES)
        shapes = shapely.transform(shapes, lambda xy: np.c_[reproject(xy[:, 0], xy[:, 1], own, target, table.label)])
    if not np.isfinite(shapely.get_coordinates(shapes)).all():
        raise TerraquiltError(
            f"The {table.label} reaches beyond what the grid's CRS can show. Clip it to the study area."
        )
    return shapes


def in_longitudes_of(grid: Grid, shapes: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return `shapes` moved by the whole turns that bring them onto a grid in degrees, and the index of each.

    Longitudes run from 0 to 360 in some files, and from -180 to 180 in others.
    """
    import shapely

    if not grid.crs or is_projected(grid.crs):
        return shapes, np.arange(len(shapes))
    turns = np.array([0, -360, 360])
    west, _, east, _ = shapely.bounds(shapes).T[..., None]
    meets = (west + turns < grid.bounds[2]) & (east + turns > grid.bounds[0])
    meets[:, 0] |= ~meets.any(axis=1)
    owners, chosen = np.nonzero(meets)
    shifts = np.repeat(turns[chosen], shapely.get_num_coordinates(shapes[owners]))
    return shapely.transform(shapes[owners], lambda xy: xy + np.outer(shifts, (1, 0))), owners


def _repaired(geometry: np.ndarray, label: str) -> tuple[np.ndarray, np.ndarray]:
    """Return single, valid polygons and their rows. Parts are repaired one by one, so that overlaps stay inside."""
    import shapely

    def polygons_in(shapes: np.ndarray, rows: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        parts, owners = single_parts(shapes)
        kept = shapely.get_type_id(parts) == shapely.GeometryType.POLYGON
        return parts[kept], rows[owners[kept]]

    shapes, rows = polygons_in(shapely.force_2d(geometry), np.arange(len(geometry)))
    if (invalid := ~shapely.is_valid(shapes)).any():
        log.warning("Invalid polygons in the %s, repaired: %d.", label, invalid.sum())
        if not np.isfinite(shapely.get_coordinates(shapes)).all():
            raise TerraquiltError(f"The {label} has corners without coordinates. Run Fix geometries on it in QGIS.")
        shapes[invalid] = shapely.make_valid(shapes[invalid])
    return polygons_in(shapes, rows)
