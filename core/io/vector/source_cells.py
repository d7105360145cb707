"""The cells of a grid that wells, rivers and areas pass through."""

import logging

import numpy as np

from ...errors import TerraquiltError
from ...grid import Grid
from .shapes import SAMPLES_PER_CELL, parts_in_box, read_shapes, require_overlap, single_parts

log = logging.getLogger(__name__)


def read_source_cells(source: str, grid: Grid, known: np.ndarray, reach: str) -> np.ndarray:
    """Return whether each (z, y, x) cell that is `known` belongs to the source. `reach` is auto, all, top or z."""
    import shapely

    table = read_shapes(source, grid, "source")
    shapes, _ = single_parts(np.asarray(table.geometry))
    require_overlap(shapes, grid, table.label)
    if outside := np.count_nonzero(~shapely.intersects(shapes, shapely.box(*grid.bounds))):
        log.warning("Shapes of the %s that lie outside the grid, left out: %d.", table.label, outside)
    by_z = shapely.has_z(shapes) & (reach in ("auto", "z")) & (grid.shape[0] > 1)
    if reach == "z" and grid.shape[0] > 1 and not by_z.all():
        raise TerraquiltError(f"The {table.label} has shapes without Z. Give them one, or let it reach all layers.")
    if reach == "auto" and by_z.any() and not shapely.get_coordinates(shapes[by_z], include_z=True)[:, 2].any():
        log.warning(
            "Every Z of the %s is 0, which is taken for no Z. If it is an elevation, set the reach to z.", table.label
        )
        by_z[:] = False
    cells = np.zeros(grid.shape, bool)
    cells[:] = _footprint(shapes[~by_z], grid)
    if reach == "top":
        cells &= known & (np.cumsum(known[::-1], axis=0, dtype=np.int32)[::-1] == 1)
    for shape in shapes[by_z]:
        _mark_at_z(cells, shape, grid, table.label)
    cells &= known
    if not cells.any():
        top = grid.z_origin + grid.shape[0] * grid.z_size
        remedy = "Move it into the area that was simulated."
        if by_z.any():
            z = shapely.get_coordinates(shapes[by_z], include_z=True)[:, 2]
            remedy = (
                f"Its Z runs from {z.min():g} to {z.max():g}, and the layers from {grid.z_origin:g} to {top:g}. "
                "Give it elevations between the surfaces, or set its reach to all or top."
            )
        raise TerraquiltError(f"The {table.label} meets no cell that has a value. {remedy}")
    log.info("The %s takes %d cell(s)%s.", table.label, cells.sum(), ", by its Z" if by_z.any() else "")
    return cells


def _footprint(shapes: np.ndarray, grid: Grid) -> np.ndarray:
    """Return the (y, x) cells that hold a point, that a line crosses, or whose centre is in a polygon."""
    import shapely

    cells = np.zeros(grid.shape[1:], bool)
    _, y, x = grid.centres()
    for shape in shapes:
        if shapely.get_dimensions(shape) == 2:
            west, south, east, north = shape.bounds
            window = np.ix_((y >= south) & (y <= north), (x >= west) & (x <= east))
            inside = shapely.intersects_xy(shape, x[window[1]], y[window[0]])
            cells[window] |= inside
            if inside.any():
                continue
            shape = shape.exterior  # of an area smaller than a cell
        rows, columns = grid.locate(*_samples(shape, grid)[:, :2].T)
        cells[rows[rows >= 0], columns[rows >= 0]] = True
    return cells


def _mark_at_z(cells: np.ndarray, shape: np.ndarray, grid: Grid, label: str) -> None:
    import shapely

    z = shapely.get_coordinates(shape, include_z=True)[:, 2]
    if not np.isfinite(z).all():
        raise TerraquiltError(f"The {label} has vertices without an elevation. Mend them, or set its reach to all.")
    if shapely.get_dimensions(shape) == 2:  # all layers from its lowest vertex to its highest
        faces = grid.z_origin + grid.z_size * np.arange(grid.shape[0] + 1)
        cells[(faces[1:] > z.min()) & (faces[:-1] <= z.max())] |= _footprint(np.array([shape]), grid)
        return
    x, y, z = _samples(shape, grid, with_z=True).T
    rows, columns = grid.locate(x, y)
    layers = grid.layer_of(z)
    inside = (rows >= 0) & (layers >= 0)
    cells[layers[inside], rows[inside], columns[inside]] = True


def _samples(shape: np.ndarray, grid: Grid, with_z: bool = False) -> np.ndarray:
    """Return a point, or close points along a line. None is an end, since a screen that ends on a face stops there."""
    import shapely

    vertices = shapely.get_coordinates(shape, include_z=with_z)
    if len(vertices) == 1:
        return np.asarray(vertices)
    sizes = np.array([grid.cell_width, grid.cell_height, grid.z_size])[: vertices.shape[1]]
    # The box is a cell wider than the grid, and a segment is cut to it: a river may run on for any length.
    low = np.array([grid.west, grid.south, grid.z_origin])[: len(sizes)] - sizes
    high = low + sizes * (np.array(grid.shape[::-1])[: len(sizes)] + 2)
    starts, steps = vertices[:-1], np.diff(vertices, axis=0)
    first, share = parts_in_box(starts, steps, low, high)
    counts = np.ceil(SAMPLES_PER_CELL * share * np.abs(steps / sizes).sum(axis=1)).astype(int) + (share > 0)
    segments = np.repeat(np.arange(len(counts)), counts)
    along = (np.arange(len(segments)) - (counts.cumsum() - counts)[segments] + 0.5) / counts[segments]
    return np.asarray(starts[segments] + steps[segments] * (first[segments] + share[segments] * along)[:, None])
