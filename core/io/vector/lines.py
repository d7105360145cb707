"""Lines that a user drew, on a grid."""

import logging

import numpy as np

from ...errors import TerraquiltError
from ...grid import Grid
from ..crs import span_text
from ..tables.fields import Table
from .layers import read_spatial_layer
from .polygons import in_crs_of, in_longitudes_of
from .shapes import single_parts

log = logging.getLogger(__name__)


def read_lines(source: str, role: str) -> tuple[np.ndarray, Table]:
    """Return the single, 2-D Shapely lines of a layer, and the layer."""
    import shapely

    table = read_spatial_layer(source, role, "Line")
    lines = _single_lines(shapely.force_2d(np.empty(0, object) if table.geometry is None else table.geometry))
    if not len(lines):
        raise TerraquiltError(
            f"The {table.label} holds no line. Choose a line layer, and check any selection or filter on it."
        )
    return lines, table


def lines_on_grid(lines: np.ndarray, table: Table, grid: Grid, margin: float) -> list[np.ndarray]:
    """Return the parts of `lines` within `margin` cells of `grid`, each as (vertex, 2) of column and row."""
    import shapely

    lines, _ = in_longitudes_of(grid, in_crs_of(grid, lines, table))
    corner, size = (grid.west, grid.north), (grid.cell_width, -grid.cell_height)
    in_cells = shapely.transform(lines, lambda xy: (xy - corner) / size)
    clipped = shapely.clip_by_rect(in_cells, -margin, -margin, grid.shape[2] + margin, grid.shape[1] + margin)
    outside = np.count_nonzero(shapely.length(clipped) == 0)
    if not shapely.intersects(clipped, shapely.box(-1, -1, grid.shape[2] + 1, grid.shape[1] + 1)).any():
        raise TerraquiltError(
            f"The {table.label} lies outside the grid. It spans {span_text(shapely.total_bounds(lines))}; "
            f"the grid spans {span_text(grid.bounds)}. Check its CRS and the grid's extent."
        )
    if outside:
        log.warning("Lines far outside the grid, left out: %d of %d.", outside, len(lines))
    return [shapely.get_coordinates(line) for line in _single_lines(clipped)]


def _single_lines(shapes: np.ndarray) -> np.ndarray:
    import shapely

    shapes, _ = single_parts(shapes)
    lengths = shapely.length(shapes)
    return shapes[(shapely.get_type_id(shapes) == shapely.GeometryType.LINESTRING) & (lengths > 0) & (lengths < np.inf)]
