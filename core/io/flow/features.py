"""Wells, rivers and other features, from a layer or a table: their places, their names and their screens."""

import logging
from collections.abc import Iterable
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ...errors import TerraquiltError
from ...grid import Grid
from ..crs import reproject
from ..quantities.labels import implied_reference
from ..quantities.references import VerticalReference
from ..quantities.units import LENGTH, UnitSystem
from ..stated.field_units import read_elevations, read_quantity
from ..stated.qualifiers import stated
from ..stated.table_crs import in_degrees, in_unit_of, stated_crs
from ..tables.fields import Table, cell_text
from ..tables.locations import locate
from ..tables.names import GEOMETRY_NAMES, X_NAMES, Y_NAMES
from ..tables.table import read_table
from ..vector.shapes import SAMPLES_PER_CELL, parts_in_box, read_shapes, single_parts

log = logging.getLogger(__name__)

_NAMES = ("name", "well", "wellname", "wellid", "wellcode", "river", "station", "site", "hole", "holeid", "id")
_SCREEN_ENDS = (
    ("screentop", "screenbottom"),
    ("screentop", "screenbot"),
    ("screentop", "screenbase"),
    ("screenfrom", "screento"),
    ("topofscreen", "bottomofscreen"),
    ("top", "bottom"),
    ("top", "base"),
    ("ztop", "zbottom"),
    ("ztop", "zbot"),
    ("topelevation", "bottomelevation"),
    ("topdepth", "bottomdepth"),
    ("depthtop", "depthbottom"),
    ("depthfrom", "depthto"),
    ("from", "to"),
)


class FeaturePoints(NamedTuple):
    """Points that stand for the features of a layer."""

    rows: np.ndarray
    x: np.ndarray
    y: np.ndarray
    z: np.ndarray  # NaN without one
    along: np.ndarray  # the share of its line that lies before each
    sizes: np.ndarray  # the length or the area that each stands for; 1 for a point
    dimensions: np.ndarray  # of its shape


def read_features(source: str, role: str, grid: Grid, expected: Iterable[str] = ()) -> Table:
    """Read a layer, or a table with coordinates or WKT, with a geometry for each row in the CRS of `grid`."""
    import shapely

    table = read_table(source, role, [*expected, *X_NAMES, *Y_NAMES], shape="Point|Line|Polygon")
    if not len(table.places):
        raise TerraquiltError(f"The {table.label} is empty. Check any selection or filter on it.")
    if table.geometry is not None or table.has(GEOMETRY_NAMES):
        table = read_shapes(source, grid, role, "Point|Line|Polygon")
    else:
        points = locate(table)
        crs = stated_crs(table, points) or ("EPSG:4326" if grid.crs and in_degrees(table, points) else None)
        points = in_unit_of(crs or grid.crs, table, points)
        x, y = reproject(points.x, points.y, crs, grid.crs, table.label) if crs and grid.crs else (points.x, points.y)
        shapes = shapely.points(x, y)
        shapes[~np.isfinite(x + y)] = None
        table = replace(table, geometry=shapes, crs=grid.crs)
    if len(unplaced := np.flatnonzero(shapely.is_missing(table.geometry) | shapely.is_empty(table.geometry))):
        raise TerraquiltError(f"The {table.label} has no place on {table.rows_text(unplaced)}. Mend or remove that.")
    return table


def names_of(table: Table, word: str) -> tuple[str, ...]:
    """Return each row's name. One without a name is called by `word` and its number."""
    field = table.guess(_NAMES, "name")
    texts = [""] * len(table.places) if field is None else [cell_text(cell) for cell in table.columns[field]]
    return tuple(text or f"{word} {number}" for number, text in enumerate(texts, 1))


def well_places(table: Table) -> tuple[np.ndarray, np.ndarray]:
    """Return the x and y of wells: of a point, or of the middle of a line that runs down a screen."""
    import shapely

    shapes = np.asarray(table.geometry)
    is_point = (shapely.get_dimensions(shapes) == 0) & (shapely.get_num_coordinates(shapes) == 1)
    is_screen = (shapely.get_dimensions(shapes) == 1) & shapely.has_z(shapes)
    for row in np.flatnonzero(~is_point & ~is_screen).tolist():
        raise TerraquiltError(
            f"There is a {shapes[row].geom_type} on {table.where(row)}. Give each well as one point, or as a line with "
            "Z from the top of its screen to its bottom."
        )
    west, south, east, north = shapely.bounds(shapes).T
    return (west + east) / 2, (south + north) / 2


def read_screens(table: Table, ground: np.ndarray, unit: float | None, by_z: bool = True) -> np.ndarray:
    """Return the elevations (2, row) of the tops and bottoms of the screens, infinite where there are none.

    They come from a pair of fields or else, if allowed, from the Z of the shapes. `ground` is that of each row.
    """
    pair = next((pair for pair in _SCREEN_ENDS if table.has(pair[:1]) and table.has(pair[1:])), None)
    if pair:
        top, bottom = (table.guess([name], "screen's end") for name in pair)
        ends = _from_fields(table, int(top or 0), int(bottom or 0), ground, unit)
    else:
        for name in table.names:
            if "screen" in name.lower():
                log.warning("Field %r of the %s is not used. Give screen_top and screen_bottom.", name, table.label)
        ends = _from_z(table, unit) if by_z else np.full((2, len(table.places)), np.nan)
    return np.where(np.isnan(ends), [[np.inf], [-np.inf]], ends)


def _from_fields(table: Table, top: int, bottom: int, ground: np.ndarray, unit: float | None) -> np.ndarray:
    """Where the fields do not say whether they hold depths, their order does: a top is the smaller depth."""
    said = [stated(table, field).reference or implied_reference(table.names[field]) for field in (top, bottom)]
    reference = said[0] or said[1]
    ends = np.array([read_quantity(table, field, LENGTH, UnitSystem(unit)) for field in (top, bottom)])
    if reference is None:
        reference = VerticalReference.BELOW_GROUND if (ends[0] < ends[1]).any() else VerticalReference.ABOVE_DATUM
    if reference.is_absolute:
        ends = np.array([read_elevations(table, field, unit) for field in (top, bottom)])
    else:
        ends = ground + (ends if reference is VerticalReference.ABOVE_GROUND else -ends)
    names = f"{table.names[top]!r} and {table.names[bottom]!r}"
    for row in np.flatnonzero(ends[0] < ends[1]).tolist():
        raise TerraquiltError(
            f"The screen on {table.where(row)} is upside down, if {names} are {reference.value}. Give all screens as "
            "elevations, or all as depths, with the top first."
        )
    taken = reference.value if reference.is_absolute else "lengths from the model's ground"
    log.info("The screens of the %s are read from %s, as %s.", table.label, names, taken)
    return ends


def _from_z(table: Table, unit: float | None) -> np.ndarray:
    import shapely

    coordinates, rows = shapely.get_coordinates(table.geometry, include_z=True, return_index=True)
    ends = np.full((2, len(table.places)), np.nan)
    if np.nan_to_num(coordinates[:, 2]).any():  # a Z that is 0 throughout stands for none
        np.fmax.at(ends[0], rows, coordinates[:, 2])
        np.fmin.at(ends[1], rows, coordinates[:, 2])
        log.info("The screens of the %s are read from the Z of its shapes.", table.label)
    elif (field := table.guess(("z",), "elevation of the screen")) is not None:
        ends[:] = read_elevations(table, field, unit)
        log.info("The screens of the %s lie at the elevations in %r.", table.label, table.names[field])
    return ends


def sampled(table: Table, grid: Grid) -> FeaturePoints:
    """Return each point, close points along each line, and the centres of the cells of `grid` in each polygon."""
    import shapely

    parts = []
    for shape, row in zip(*single_parts(np.asarray(table.geometry)), strict=True):
        dimension = int(shapely.get_dimensions(shape))
        points = (_of_point, _along_line, _in_polygon)[dimension](shape, grid)
        parts.append(np.broadcast_arrays(row, *points, dimension))
    return FeaturePoints(*map(np.concatenate, zip(*parts, strict=True)))


def _of_point(shape: Any, grid: Grid) -> tuple[Any, ...]:
    import shapely

    return *shapely.get_coordinates(shape, include_z=True).T, 0.0, 1.0


def _along_line(shape: Any, grid: Grid) -> tuple[Any, ...]:
    import shapely

    vertices = shapely.get_coordinates(shape, include_z=True)
    starts, steps = vertices[:-1], np.diff(vertices, axis=0)
    lengths = np.hypot(*steps[:, :2].T)
    if not lengths.any():
        return *vertices[:1].T, 0.0, 0.0
    # A river may run on for any length, so each segment is cut to a box a cell wider than the grid.
    sizes = np.array([grid.cell_width, grid.cell_height])
    low, high = grid.bounds[:2] - sizes, grid.bounds[2:] + sizes
    first, share = parts_in_box(starts[:, :2], steps[:, :2], low, high)
    counts = np.ceil(SAMPLES_PER_CELL * share * lengths / sizes.min()).astype(int)
    segments = np.repeat(np.arange(len(counts)), counts)
    rank = np.arange(len(segments)) - (counts.cumsum() - counts)[segments]
    within = first[segments] + share[segments] * (rank + 0.5) / counts[segments]
    along = ((lengths.cumsum() - lengths)[segments] + within * lengths[segments]) / lengths.sum()
    points = starts[segments] + steps[segments] * within[:, None]
    return *points.T, along, (share * lengths)[segments] / counts[segments]


def _in_polygon(shape: Any, grid: Grid) -> tuple[Any, ...]:
    import shapely

    _, y, x = grid.centres()
    west, south, east, north = shape.bounds
    x, y = np.meshgrid(x[(x >= west) & (x <= east)], y[(y >= south) & (y <= north)])
    inside = shapely.intersects_xy(shape, x, y)
    z = shapely.get_coordinates(shape, include_z=True)[:, 2].mean()
    if inside.any():
        return x[inside], y[inside], z, 0.0, grid.cell_width * grid.cell_height
    return *shapely.get_coordinates(shape.representative_point()).T, z, 0.0, shape.area  # of an area between centres
