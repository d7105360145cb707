"""Inequality data: the bounds at points, and those given as numbers or rasters."""

import logging
from typing import TYPE_CHECKING

import numpy as np

from ....geostats.gaussian.bounds import NO_BOUNDS, Bounds
from ....grid import NO_DATA, Grid
from ....io.raster.warp import read_on_grid

if TYPE_CHECKING:
    from ....io.hard_data.placement import Placement

log = logging.getLogger(__name__)


def read_bounds(
    lower: float | str | None, upper: float | str | None, grid: Grid, placement: "Placement | None"
) -> Bounds:
    """Return the bounds on the cells of `grid`, checked against each other and the data."""
    low, high = (
        read_on_grid(source, f"{side} bound", grid) if isinstance(source, str) else source
        for side, source in (("lower", lower), ("upper", upper))
    )
    bounds = Bounds.of(low, high, grid.shape).joined(bounds_at_points(placement))
    bounds.check(placement.data if placement else NO_DATA, grid.shape)
    return bounds


def bounds_at_points(placement: "Placement | None") -> Bounds:
    """Return the tightest bounds of the samples in each cell. A measured value in the same cell overrules them."""
    if not placement or placement.samples.limits is None:
        return NO_BOUNDS
    pieces = placement.bounded
    cells, place = np.unique(pieces.cell, return_inverse=True)
    bounds = Bounds(cells, np.full(len(cells), -np.inf), np.full(len(cells), np.inf))
    np.fmax.at(bounds.lower, place, placement.samples.limits[pieces.sample, 0])
    np.fmin.at(bounds.upper, place, placement.samples.limits[pieces.sample, 1])
    _, own, datum = np.intersect1d(cells, placement.data.cells, assume_unique=True, return_indices=True)
    values = placement.data.values[datum]
    if broken := np.count_nonzero((values < bounds.lower[own]) | (values > bounds.upper[own])):
        log.warning("%d bound(s) share a cell with a value that breaks them, and give way to it.", broken)
    log.info("Cells that the hard data only bound: %d.", len(cells) - len(own))
    return bounds.without(placement.data.cells)
