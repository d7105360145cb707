"""Features of any geometry in a grid's CRS: a section's line, boreholes to draw, a well or a river."""

import itertools
import logging
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from ...errors import TerraquiltError
from ...grid import Grid
from ..crs import could_be_degrees, is_projected, reproject, same_crs, span_text, vertical_axis, vertical_unit
from ..quantities.heights import Heights
from ..quantities.references import require_one_datum
from ..stated.table_crs import geometry_heights
from ..tables.fields import Table, cell_text, folded
from .layers import read_spatial_layer, require_file

log = logging.getLogger(__name__)

SAMPLES_PER_CELL = 8  # along a line: only a corner that it cuts by less than this share of a cell is missed
_NAME_FIELDS = ("name", "section", "line", "label", "title", "nom")


def read_shapes(source: str, grid: Grid, role: str, shape: str = "") -> Table:
    """Read a layer with its geometry in the CRS of `grid`. A Z that states its unit gets that of the layers."""
    import shapely

    require_file(source, role)
    table = read_spatial_layer(source, role, shape)
    if table.geometry is None or not len(corners := shapely.get_coordinates(table.geometry)):
        raise TerraquiltError(
            f"The {table.label} holds no geometry. Choose a vector layer, and check any selection or filter on it."
        )
    shapes = table.geometry
    own = usable_crs(table, grid, could_be_degrees(*corners.T))
    if own and grid.crs and not same_crs(own, grid.crs):
        moved = shapely.get_coordinates(shapes, include_z=True)
        moved[:, 0], moved[:, 1] = reproject(corners[:, 0], corners[:, 1], own, grid.crs, table.label)
        shapes = shapely.set_coordinates(shapes.copy(), moved)
    if not np.isfinite(shapely.get_coordinates(shapes)).all():
        raise TerraquiltError(
            f"The {table.label} has vertices without a place in the grid's CRS. Check its CRS, or clip it to the grid."
        )
    return replace(table, geometry=_with_z_of(grid, shapes, table), crs=grid.crs)


def usable_crs(table: Table, grid: Grid, in_degrees: bool) -> str | None:
    """Return the CRS from which to bring a layer to the grid's. `in_degrees` says that its coordinates may be so."""
    if grid.crs and table.crs and (in_degrees or is_projected(table.crs)):
        return table.crs
    if grid.crs:
        lack = "claims to be in degrees, but is not" if table.crs else "has no CRS"
        log.warning("The %s %s: the grid's CRS is used.", table.label, lack)
    return None


def _with_z_of(grid: Grid, shapes: np.ndarray, table: Table) -> np.ndarray:
    import shapely

    heights = geometry_heights(table, table.crs)
    if heights == Heights() or grid.shape[0] == 1 or not shapely.has_z(shapes).any():
        return shapes
    require_one_datum(
        {f"the {table.label}": heights.datum, "the grid's CRS": (vertical_axis(grid.crs) or Heights()).datum}
    )
    vertices = shapely.get_coordinates(shapes, include_z=True)
    vertices[:, 2] = heights.converted(vertices[:, 2], vertical_unit(grid), f"Z of the {table.label}")
    return np.asarray(shapely.set_coordinates(shapes.copy(), vertices))


def single_parts(shapes: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return the single points, lines and polygons in `shapes`, and the place in `shapes` of each."""
    import shapely

    owners = np.arange(len(shapes))
    while (shapely.get_type_id(shapes) > shapely.GeometryType.POLYGON).any():
        shapes, places = shapely.get_parts(shapes, return_index=True)
        owners = owners[places]
    real = ~shapely.is_missing(shapes) & ~shapely.is_empty(shapes)
    return shapes[real], owners[real]


def parts_in_box(
    starts: np.ndarray, steps: np.ndarray, low: np.ndarray, high: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Return, as shares of each segment, where it enters the box from `low` to `high` and how much lies inside."""
    with np.errstate(divide="ignore", invalid="ignore"):
        crossings = np.sort([(low - starts) / steps, (high - starts) / steps], axis=0)
    first = np.fmax.reduce(crossings[0], axis=1, initial=0).clip(0, 1)
    return first, np.maximum(np.fmin.reduce(crossings[1], axis=1, initial=1) - first, 0)


def require_overlap(shapes: np.ndarray, grid: Grid, label: str) -> None:
    """Refuse shapes of which none meets the grid."""
    import shapely

    if not shapely.intersects(shapes, shapely.box(*grid.bounds)).any():
        raise TerraquiltError(
            f"The {label} lies outside the grid. It spans {span_text(shapely.total_bounds(shapes))}; "
            f"the grid spans {span_text(grid.bounds)}. Check its CRS, or draw it on the grid."
        )


class Line(NamedTuple):
    """A line of section."""

    name: str  # empty if the layer gives none
    vertices: np.ndarray  # (vertex, x or y)


def read_section_lines(source: str, grid: Grid) -> list[Line]:
    """Return the lines of a layer that meet `grid`, in its order. Pieces that follow on each other are one line.

    The parts of one feature are joined whichever way they run. Features are joined only if they have the same name.
    """
    import shapely

    table = read_shapes(source, grid, "line", "LineString")
    parts, owners = single_parts(shapely.force_2d(table.geometry))
    is_line = (shapely.get_dimensions(parts) == 1) & (shapely.length(parts) > 0)
    parts, owners = parts[is_line], owners[is_line]
    if not len(parts):
        raise TerraquiltError(f"The {table.label} holds no line with a length. Draw one across the grid.")
    require_overlap(parts, grid, table.label)
    fields = [folded(name) for name in table.names]
    field = next((fields.index(name) for name in _NAME_FIELDS if name in fields), None)
    by_name: dict[str, list[Any]] = {}
    for row in np.unique(owners):
        name = "" if field is None else cell_text(table.columns[field][row])
        by_name.setdefault(name, []).extend(_joined(parts[owners == row], either_way=True))
    lines = [(name, line) for name, own in by_name.items() for line in _joined(own, either_way=False)]
    inside = [(name, line) for name, line in lines if line.intersects(shapely.box(*grid.bounds))]
    if len(inside) < len(lines):
        log.warning("Lines outside the grid, left out: %d of %d.", len(lines) - len(inside), len(lines))
    return [Line(name, shapely.get_coordinates(line)) for name, line in inside]


def _joined(pieces: Any, either_way: bool) -> list[Any]:
    """Join pieces that meet at their ends. Each line keeps the place and the direction of its first piece."""
    import shapely

    if len(pieces) == 1:
        return list(pieces)
    lines = {}
    for line in shapely.get_parts(shapely.line_merge(shapely.multilinestrings(pieces), directed=not either_way)):
        vertices = shapely.get_coordinates(line).tolist()
        steps = list(itertools.pairwise(vertices))
        for place, piece in enumerate(pieces):
            start, following = shapely.get_coordinates(shapely.remove_repeated_points(piece))[:2].tolist()
            if place not in lines and ((start, following) in steps or (following, start) in steps):
                lines[place] = line if (start, following) in steps else line.reverse()
                break
    return [lines[place] for place in sorted(lines)]
