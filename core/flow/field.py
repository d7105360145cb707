"""A steady field of flow: what crosses each face, and where water leaves. Cells go by their flat index."""

import functools
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import dijkstra

from .grid import FlowGrid

WELL_KINDS = ("WEL", "MAW")
_AT_THE_TOP = ("RCH", "EVT", "DRN", "RIV", "SFR", "LAK", "UZF")
# Times the limit of time, against a path's sum of mean residence times. Water that cuts corners is faster than that
# sum, so less would clip a zone, and more would follow particles that never arrive.
_CORNER_CUTTING = 4.0


class Exchanges(NamedTuple):
    """The flows between cells and boundaries, one entry for each line of each package."""

    cells: np.ndarray
    rates: np.ndarray  # into the aquifer
    kinds: np.ndarray  # of the package, such as WEL
    packages: np.ndarray  # its name
    lines: np.ndarray  # of the package, from 0


@dataclass(frozen=True)
class FlowField:
    """The flows of a solved model."""

    grid: FlowGrid
    levels: np.ndarray  # (layer, column): the top of the water in each cell
    faces: sparse.csr_array  # the flow into each cell from each neighbour, in MODFLOW's order, with a diagonal
    exchanges: Exchanges

    @functools.cached_property
    def inflows(self) -> sparse.csr_array:
        """What enters each cell from each neighbour."""
        faces = self.faces.tocoo()
        enters = (faces.data > 0) & (faces.row != faces.col)
        return sparse.csr_array((faces.data[enters], (faces.row[enters], faces.col[enters])), faces.shape)

    @functools.cached_property
    def throughputs(self) -> np.ndarray:
        """All that enters each cell."""
        cells, rates = self.exchanges.cells, self.exchanges.rates
        at_top = np.bincount(cells, rates * self.cross_the_top, self.levels.size)
        within = np.bincount(cells, np.maximum(rates, 0) * ~self.cross_the_top, self.levels.size)
        return np.asarray(self.inflows.sum(axis=1) + np.maximum(at_top, 0) + within)

    @functools.cached_property
    def cross_the_top(self) -> np.ndarray:
        """Whether each exchange crosses the top of its cell, as recharge does, and is not spread through it.

        That takes a top through which no water passes to or from another cell.
        """
        exchanges, columns = self.exchanges, self.levels.shape[1]
        faces = self.faces[exchanges.cells].tocoo()
        own = exchanges.cells[faces.row]
        is_covered = np.zeros(len(exchanges.cells), bool)
        is_covered[faces.row[(faces.col < own) & ((own - faces.col) % columns == 0) & (faces.data != 0)]] = True
        feeds = (exchanges.rates > 0) & ~np.isin(exchanges.kinds, WELL_KINDS)
        return np.asarray((np.isin(exchanges.kinds, _AT_THE_TOP) | feeds) & ~is_covered)

    def residence_times(self, porosity: np.ndarray) -> np.ndarray:
        """Return the mean time that water spends in each cell: its volume of water over what passes through it."""
        boxes = self.grid.plan.boxes
        volumes = porosity * (self.levels - self.grid.bottoms) * np.prod(boxes[:, 2:] - boxes[:, :2], axis=1)
        return np.asarray(volumes.ravel() / np.maximum(self.throughputs, 1e-100))

    def upstream_of(self, cells: np.ndarray, residence_times: np.ndarray, time: float | None) -> np.ndarray:
        """Return the cells from which water may reach `cells`, within `time` if there is one."""
        costs = residence_times.copy()
        costs[cells] = 0
        steps = self.inflows.copy()
        steps.data = np.repeat(np.maximum(costs, 1e-200), np.diff(steps.indptr))  # of the cell that a step enters
        limit = np.inf if time is None else _CORNER_CUTTING * time
        reached = np.isfinite(dijkstra(steps, indices=cells, limit=limit, min_only=True))
        return np.asarray(reached.reshape(self.levels.shape))
