"""Features of any geometry in a grid's CRS: a section's line, boreholes to draw, a well or a river."""

import logging
import os
from dataclasses import replace
from pathlib import Path

import numpy as np

from ...errors import TerraquiltError
from ...grid import Grid
from ..crs import is_projected, same_crs
from ..tables.fields import Table
from .layers import could_be_degrees, read_layer, reproject, span_text, split_layer

log = logging.getLogger(__name__)


def read_shapes(source: str, grid: Grid, role: str, shape: str = "") -> Table:
    """Read a layer with its geometry in the CRS of `grid`, and with any Z unchanged."""
    import shapely

    path, layer = split_layer(source)
    if not os.path.exists(path):
        raise TerraquiltError(f"The {role} {path!r} does not exist. Check the path.")
    table = read_layer(path, layer, f"{role} {Path(path).name!r}", shape)
    if table.geometry is None or not len(corners := shapely.get_coordinates(table.geometry)):
        raise TerraquiltError(
            f"The {table.label} holds no geometry. Choose a vector layer, and check any selection or filter on it."
        )
    shapes = table.geometry
    if grid.crs and table.crs and (could_be_degrees(*corners.T) or is_projected(table.crs)):
        if not same_crs(table.crs, grid.crs):
            moved = shapely.get_coordinates(shapes, include_z=True)
            moved[:, 0], moved[:, 1] = reproject(corners[:, 0], corners[:, 1], table.crs, grid.crs, table.label)
            shapes = shapely.set_coordinates(shapes.copy(), moved)
    elif grid.crs:
        lack = "claims to be in degrees, but is not" if table.crs else "has no CRS"
        log.warning("The %s %s: the grid's CRS is used.", table.label, lack)
    if not np.isfinite(shapely.get_coordinates(shapes)).all():
        raise TerraquiltError(
            f"The {table.label} has vertices without a place in the grid's CRS. Check its CRS, or clip it to the grid."
        )
    return replace(table, geometry=shapes, crs=grid.crs)


def single_parts(shapes: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return the single points, lines and polygons in `shapes`, and the place in `shapes` of each."""
    import shapely

    owners = np.arange(len(shapes))
    while (shapely.get_type_id(shapes) > shapely.GeometryType.POLYGON).any():
        shapes, places = shapely.get_parts(shapes, return_index=True)
        owners = owners[places]
    real = ~shapely.is_missing(shapes) & ~shapely.is_empty(shapes)
    return shapes[real], owners[real]


def require_overlap(shapes: np.ndarray, grid: Grid, label: str) -> None:
    """Refuse shapes of which none meets the grid."""
    import shapely

    if not shapely.intersects(shapes, shapely.box(*grid.bounds)).any():
        raise TerraquiltError(
            f"The {label} lies outside the grid. It spans {span_text(shapely.total_bounds(shapes))}; "
            f"the grid spans {span_text(grid.bounds)}. Check its CRS, or draw it on the grid."
        )


def read_line(source: str, grid: Grid) -> np.ndarray:
    """Return the (x, y) vertices of the one line in a layer. Pieces that follow on each other are one line."""
    import shapely

    table = read_shapes(source, grid, "line", "LineString")
    parts, _ = single_parts(shapely.force_2d(table.geometry))
    lines = parts[(shapely.get_dimensions(parts) == 1) & (shapely.length(parts) > 0)]
    if not len(lines):
        raise TerraquiltError(f"The {table.label} holds no line with a length. Draw one across the grid.")
    if len(lines) > 1:
        lines = shapely.get_parts(shapely.line_merge(shapely.multilinestrings(lines), directed=True))
    if len(lines) > 1:
        raise TerraquiltError(
            f"The {table.label} holds {len(lines):,} separate lines, and a section follows one. "
            "Select it and tick 'Selected features only', or save it in a file of its own."
        )
    require_overlap(lines, grid, table.label)
    return np.asarray(shapely.get_coordinates(lines))
