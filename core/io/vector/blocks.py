"""Polygons over which the mean of the values is known."""

import logging

import numpy as np

from ...errors import TerraquiltError
from ...grid import Grid
from ..crs import vertical_unit
from ..flow.features import names_of
from ..stated.field_units import read_elevations
from ..stated.value_unit import value_unit
from ..tables.fields import Table
from .shapes import read_shapes, require_overlap

log = logging.getLogger(__name__)

_LEAST_INSIDE = 0.9  # of a polygon's area. With less on the grid, the mean of that part may well be another


def read_blocks(
    source: str, grid: Grid, usual_tolerance: float, image_unit: str
) -> list[tuple[np.ndarray, float, float, str]]:
    """Return for each polygon the flat cells whose centres it holds, its mean, its tolerance and its name."""
    import shapely

    table = read_shapes(source, grid, "layer of blocks", "Polygon")
    shapes = np.asarray(table.geometry)
    if len(others := np.flatnonzero(shapely.get_dimensions(shapes) != 2)):
        raise TerraquiltError(f"The {table.label} has no polygon on {table.rows_text(others)}. Give polygons.")
    require_overlap(shapes, grid, table.label)
    field = table.guess(("mean", "average"), "field of the means")
    field = table.guess(("value",), "field of the means") if field is None else field
    if field is None:
        raise TerraquiltError(
            f"The {table.label} needs a field 'mean', and may have 'tolerance'. It has: {table.listing()}."
        )
    factor = value_unit(table, field, image_unit).factor
    means = factor * table.measures(field)
    if len(empty := np.flatnonzero(np.isnan(means))):
        raise TerraquiltError(f"The {table.label} has no mean on {table.rows_text(empty)}. Fill or remove that.")
    tolerances = np.full(len(means), np.nan)
    if (field := table.guess(("tolerance", "tol"), "field of the tolerances")) is not None:
        stated = value_unit(table, field, image_unit).factor
        tolerances = table.measures(field) * (factor if stated == 1 else stated)
    if np.isnan(tolerances).any():
        log.info(
            "Blocks without a tolerance take %.3g, a twentieth of the image's standard deviation.", usual_tolerance
        )
    on_grid = shapely.area(shapely.clip_by_rect(shapes, *grid.bounds))
    if len(cut := np.flatnonzero(on_grid < _LEAST_INSIDE * shapely.area(shapes))):
        log.warning("Blocks that reach beyond the grid, whose part on it takes the mean: %s.", table.rows_text(cut))

    z, y, x = grid.centres()
    blocks = []
    for shape, mean, tolerance, name, (top, bottom) in zip(
        shapes,
        means,
        np.nan_to_num(tolerances, nan=usual_tolerance),
        names_of(table, "row"),
        _ends(table, grid).T,
        strict=True,
    ):
        west, south, east, north = shape.bounds
        rows, columns = np.flatnonzero((y >= south) & (y <= north))[:, None], np.flatnonzero((x >= west) & (x <= east))
        plan = (rows * len(x) + columns)[shapely.intersects_xy(shape, x[columns], y[rows])]
        cells = np.flatnonzero((z <= top) & (z >= bottom))[:, None] * (len(y) * len(x)) + plan
        blocks.append((cells.ravel(), float(mean), float(tolerance), f"the block {name!r}"))
    log.info("Blocks: %d.", len(blocks))
    return blocks


def _ends(table: Table, grid: Grid) -> np.ndarray:
    """Return the elevations (2, row) of each block's top and bottom, which are infinite where none is given."""
    ends = np.tile([[np.inf], [-np.inf]], len(table.places))
    for own, name in zip(ends, ("top", "bottom") if grid.shape[0] > 1 else (), strict=False):
        if (field := table.guess((name,), f"field of the {name}s")) is not None:
            given = read_elevations(table, field, vertical_unit(grid))
            np.copyto(own, given, where=~np.isnan(given))
    return ends
