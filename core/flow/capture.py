"""The ground that drains to a well in one field of flow, by particles that are followed forward from all around it.

Particles that are followed back from the well would crowd into the fast channels, and leave gaps between them.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ..grid import Grid
from .field import FlowField
from .particles import AT_WATER_TABLE, Starts, Tracks, highest_wet_cells, removals, starts_under, wet_cells

_PARTICLES = 5000  # that a small zone gets. Fewer make its edge coarser, and more cost time in proportion
_MOST_ACROSS = 6  # particles along the side of a cell of the map
_LEAST_DEPTHS = 4  # particles down a column, where water crosses the aquifer's top
_OFF_CENTRE = (6.18e-5, 4.14e-5)  # of a cell: off the lines of symmetry, on which a particle would come to rest

Track = Callable[[Starts], Tracks]


class Zone(NamedTuple):
    """The share of the ground that drains to the wells."""

    plan: np.ndarray  # (y, x): of each cell of the map, under which some of the water does
    cells: np.ndarray  # (layer, column): of each of the model's cells


def capture_zone(
    field: FlowField,
    targets: np.ndarray,
    porosity: np.ndarray,
    time: float | None,
    plan: Grid,
    from_water_table: bool,
    track: Track,
) -> Zone:
    """Return what drains within `time`, or ever, to the `targets`, which mark some of the field's exchanges."""
    residence_times = field.residence_times(porosity)
    cells = field.upstream_of(np.unique(field.exchanges.cells[targets]), residence_times, time)
    cells &= highest_wet_cells(field) if from_water_table else wet_cells(field)
    heights = np.array([AT_WATER_TABLE]) if from_water_table else _heights(field)
    x, y, owners, count = _lattice(field, cells, len(heights), plan)
    starts, points = starts_under(field, x, y, cells, heights)
    if not len(points):
        return Zone(np.zeros(plan.shape[1:]), np.zeros(cells.shape))

    removed = removals(field, track(starts))
    shares = removed.shares * targets[removed.exchanges]
    if time is not None:  # water that has entered the well's cell is mixed there, and leaves it bit by bit
        mixing = residence_times[field.exchanges.cells[removed.exchanges]] * ~field.cross_the_top[removed.exchanges]
        shares *= -np.expm1(-np.maximum(time - removed.times, 0) / np.maximum(mixing, 1e-12 * time))
    captured = np.bincount(removed.particles, shares, len(points))
    at_any_depth = np.zeros(len(x))
    np.maximum.at(at_any_depth, points, captured)
    of_cells = np.bincount(starts.cells, captured, cells.size) / np.bincount(starts.cells, None, cells.size).clip(1)
    of_map = np.bincount(owners, at_any_depth, plan.cells) / count
    return Zone(of_map.reshape(plan.shape[1:]), of_cells.reshape(cells.shape))


def _heights(field: FlowField) -> np.ndarray:
    takes_from_top = (field.cross_the_top & (field.exchanges.rates < 0)).any()
    count = math.ceil(_LEAST_DEPTHS / len(field.levels)) if takes_from_top or len(field.levels) > 1 else 1
    return (np.arange(count) + 0.5) / count


def _lattice(
    field: FlowField, cells: np.ndarray, depths: int, plan: Grid
) -> tuple[np.ndarray, np.ndarray, np.ndarray, int]:
    """Return points in the map's cells around the model's `cells`, the map's cell of each, and how many each has."""
    boxes = field.grid.plan.boxes
    particles = depths * float(cells.sum(axis=0) @ np.prod(boxes[:, 2:] - boxes[:, :2], axis=1))
    particles /= plan.cell_width * plan.cell_height
    across = min(max(round(math.sqrt(_PARTICLES / max(particles, 1))), 1), _MOST_ACROSS)
    boxes = boxes[cells.any(axis=0)]
    corner_x, corner_y = field.grid.plan.to_grid(boxes[:, [0, 0, 2, 2]], boxes[:, [1, 3, 1, 3]])
    spans = ((plan.north - corner_y) / plan.cell_height, (corner_x - plan.west) / plan.cell_width)
    rows, columns = (
        np.arange(
            across * max(math.floor(span.min(initial=side)), 0), across * min(math.ceil(span.max(initial=0)), side)
        )
        for span, side in zip(spans, plan.shape[1:], strict=True)
    )
    rows, columns = (own.ravel() for own in np.meshgrid(rows, columns, indexing="ij"))
    # Each point of a cell has an x and a y of its own, so that an edge along a row or a column is placed as finely.
    east, south = columns + (rows % across + 0.5) / across, rows + 1 - (columns % across + 0.5) / across
    x = plan.west + (east / across + _OFF_CENTRE[0]) * plan.cell_width
    y = plan.north - (south / across + _OFF_CENTRE[1]) * plan.cell_height
    return x, y, rows // across * plan.shape[2] + columns // across, across**2
