"""The wells, rivers and spills that particles are followed to and from, and what is written of them."""

import logging
import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...errors import TerraquiltError
from ...flow.grid import FlowGrid, Screens
from ...flow.receptors import Target
from ...flow.spill import Pathline, Sources
from ...grid import Grid
from ..crs import span_text
from ..tables.fields import Table
from ..vector.features import write_features
from .features import FeaturePoints, names_of, read_features, read_screens, sampled

log = logging.getLogger(__name__)

_MOST_POINTS = 100  # that stand for one spill
_POINTS_ACROSS = 4  # the side of a cell, in a polygon


def read_targets(source: str, grid: FlowGrid, plan: Grid, unit: float | None) -> list[Target]:
    """Read wells, with any screens, or lines and polygons."""
    import shapely

    table = read_features(source, "target", plan)
    shapes, names = np.asarray(table.geometry), names_of(table, "target")
    points = sampled(table, plan)
    columns = _columns(table, points, names, grid)
    west, south, east, north = shapely.bounds(shapes).T
    is_screen = shapely.has_z(shapes) & (np.hypot(east - west, north - south) < plan.cell_width)
    are_wells = (shapely.get_dimensions(shapes) == 0) | is_screen
    ground = np.full(len(names), np.nan)
    ground[points.rows[columns >= 0]] = grid.tops.flat[grid.cells_at(columns[columns >= 0], np.inf)]
    ends = read_screens(table, ground, unit) if are_wells.all() and grid.shape[0] > 1 else None
    targets = []
    for row, name in enumerate(names):
        own = np.unique(columns[(points.rows == row) & (columns >= 0)])
        top, bottom = (np.inf, -np.inf) if ends is None else ends[:, row]
        if top == bottom:  # a collar may stand above the model
            top = bottom = min(top, ground[row])
        targets.append(Target(name, Screens(own, np.full(len(own), top), np.full(len(own), bottom)), are_wells[row]))
        if not len(targets[-1].cells(grid)):
            raise TerraquiltError(
                f"The screen of the target {name!r}, from {top:g} to {bottom:g}, lies outside the aquifer. "
                "Check its unit and datum."
            )
    return targets


def read_sources(source: str, grid: FlowGrid, plan: Grid) -> Sources:
    """Read spills: points, lines or polygons, perhaps with Z."""
    table = read_features(source, "spill", plan)
    names = names_of(table, "spill")
    _, rows, across = plan.shape
    width, height = plan.cell_width / _POINTS_ACROSS, plan.cell_height / _POINTS_ACROSS
    shape = 1, rows * _POINTS_ACROSS, across * _POINTS_ACROSS
    points = sampled(table, replace(plan, shape=shape, cell_width=width, cell_height=height))
    inside = _columns(table, points, names, grid) >= 0
    kept = []
    for row in range(len(names)):
        own = np.flatnonzero(inside & (points.rows == row))
        # Steps of the golden ratio spread evenly over rows of any length.
        spread = np.unique((np.arange(_MOST_POINTS) * (math.sqrt(5) - 1) / 2 % 1 * len(own)).astype(int))
        kept.append(own[spread] if len(own) > _MOST_POINTS else own)
    chosen = np.concatenate(kept)
    z = points.z[chosen] if np.nan_to_num(points.z).any() else np.full(len(chosen), np.nan)  # all 0 stands for no Z
    return Sources(points.x[chosen], points.y[chosen], z, points.rows[chosen], names)


def _columns(table: Table, points: FeaturePoints, names: Sequence[str], grid: FlowGrid) -> np.ndarray:
    columns = grid.columns_at(points.x, points.y)
    for row in sorted(set(range(len(names))) - set(points.rows[columns >= 0].tolist())):
        raise TerraquiltError(
            f"{names[row]!r}, of the {table.label}, lies outside the aquifer: the model has no active cell there. "
            f"The model spans {span_text(grid.bounds)}. Check the feature's place and CRS, or leave it out."
        )
    return columns


def write_paths(
    path: str, paths: Sequence[tuple[int, Pathline]], names: Sequence[str], unit: str, crs: str | None
) -> None:
    """Write pathlines, each with the number of its realization, as lines with Z."""
    import shapely

    columns = {
        "realization": np.array([number for number, _ in paths], np.int32),
        "source": [names[line.source] for _, line in paths],
        "receptor": [line.receptor.name if line.receptor else "" for _, line in paths],
        "time": [line.time for _, line in paths],
        "unit": [unit] * len(paths),
    }
    write_features(path, [shapely.LineString(line.points) for _, line in paths], columns, crs, "LineString Z")


def write_outlines(path: str, probability: np.ndarray, levels: Sequence[float], plan: Grid, note: str) -> None:
    """Write the ground that has at least each probability. The widest comes first, so that it is drawn below."""
    import shapely
    from rasterio.features import shapes

    outlines = {}
    for level in sorted(levels):
        inside = (probability >= level - 1e-6) & (probability > 0)
        pieces = shapes(inside.astype(np.uint8), inside, transform=plan.transform)
        if polygons := [shapely.geometry.shape(piece) for piece, _ in pieces]:
            outlines[level] = shapely.MultiPolygon(polygons)
        else:
            log.warning("No cell has a probability of %g or more, so that has no outline.", level)
    columns = {
        "probability": np.array(list(outlines), float),
        "area": np.array([outline.area for outline in outlines.values()], float),
        "meaning": np.array([note] * len(outlines), str),
    }
    write_features(path, list(outlines.values()), columns, plan.crs, "MultiPolygon")


def cells_crossed(paths: Sequence[Pathline], plan: Grid) -> np.ndarray:
    """Return the cells (y, x) of the map that any of the paths passes under."""
    import shapely
    from rasterio.features import rasterize

    lines = [shapely.LineString(line.points[:, :2]) for line in paths]
    return np.asarray(rasterize(lines, plan.shape[1:], transform=plan.transform, all_touched=True, dtype="uint8") > 0)
