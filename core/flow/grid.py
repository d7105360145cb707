"""The cells of a flow model. Its arrays are (layer, column): layers from the top down, and columns as in MODFLOW."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..grid import Extent, Grid
from ..site.upscaling import ModelPlan

_SLACK = 1e-6  # of the narrowest cell: what rounding may move a point on a cell's side by


@dataclass(frozen=True)
class Rectilinear:
    """Finds the column of a point among rows and columns. One on a side belongs to the next column, or row."""

    x_edges: np.ndarray  # ascending from 0
    y_edges: np.ndarray  # descending to 0

    def __call__(self, x: np.ndarray, y: np.ndarray) -> np.ndarray:
        """Return the column of each point of the model's frame, or -1."""
        across, down = _interval(self.x_edges, x), _interval(-self.y_edges, -y)
        return np.where((across >= 0) & (down >= 0), down * (len(self.x_edges) - 1) + across, -1)

    def boxes(self) -> np.ndarray:
        """Return the least x and y of each column, then the greatest."""
        x, y = self.x_edges, self.y_edges
        sides = np.broadcast_arrays(x[None, :-1], y[1:, None], x[None, 1:], y[:-1, None])
        return np.stack(sides, axis=-1).reshape(-1, 4)


@dataclass(frozen=True)
class Screens:
    """Upright stretches of a model's columns. An end that is not given is infinite."""

    columns: np.ndarray
    tops: np.ndarray
    bottoms: np.ndarray


@dataclass(frozen=True)
class FlowGrid:
    """Layers of cells over one plan, as in MODFLOW's DIS and DISV."""

    shape: tuple[int, ...]  # layers, rows and columns; or layers and cells
    plan: ModelPlan
    locate: Callable[[np.ndarray, np.ndarray], np.ndarray]  # the column of points in the plan's frame, or -1
    faces: np.ndarray  # (layer + 1, column): the elevation of the top, then that of each layer's bottom
    active: np.ndarray

    @property
    def tops(self) -> np.ndarray:
        """The top of each cell."""
        return self.faces[:-1]

    @property
    def bottoms(self) -> np.ndarray:
        """The bottom of each cell."""
        return self.faces[1:]

    @property
    def bounds(self) -> Extent:
        """West, south, east and north, on the map."""
        x, y = self.plan.to_grid(self.plan.boxes[:, [0, 0, 2, 2]], self.plan.boxes[:, [1, 3, 1, 3]])
        return float(x.min()), float(y.min()), float(x.max()), float(y.max())

    def columns_at(self, x: np.ndarray, y: np.ndarray) -> np.ndarray:
        """Return the column of each point of the map, or -1 where there is none with an active cell."""
        columns = self.locate(*self.plan.from_grid(x, y))
        return np.where((columns >= 0) & np.take(self.active.any(axis=0), columns), columns, -1)

    def cells_at(self, columns: np.ndarray, z: np.ndarray | float) -> np.ndarray:
        """Return the flat index of the highest active cell that reaches below `z` in each column, or of its lowest."""
        active = self.active[:, columns]
        below = active & (self.bottoms[:, columns] <= z)
        layers = np.where(below.any(axis=0), below.argmax(axis=0), len(active) - 1 - active[::-1].argmax(axis=0))
        return np.asarray(layers * self.active.shape[1] + columns)

    def lengths_in(self, screens: Screens, levels: np.ndarray | None = None) -> np.ndarray:
        """Return the length (layer, screen) of each screen in each active cell, below the cell's water level.

        A screen without a length counts as 1 in the cell that holds it.
        """
        columns = screens.columns
        tops, bottoms = (self.tops if levels is None else levels)[:, columns], self.bottoms[:, columns]
        lengths = np.minimum(tops, screens.tops) - np.maximum(bottoms, screens.bottoms)
        holds_point = (screens.tops == screens.bottoms) & (lengths == 0) & (tops > bottoms)
        lengths[holds_point & (holds_point.cumsum(axis=0) == 1)] = 1
        return np.where(self.active[:, columns] & (lengths > 0), lengths, 0)

    def cells_under(self, box: Grid) -> np.ndarray:
        """Return the flat index of the active cell that holds the centre of each cell (z, y, x) of `box`, or -1."""
        z, y, x = box.centres()
        columns = self.columns_at(*(along.ravel() for along in np.meshgrid(x, y)))
        inside = np.flatnonzero(columns >= 0)
        cells = np.full((len(z), len(columns)), -1)
        for layer, elevation in zip(cells, z, strict=True):
            found = self.cells_at(columns[inside], elevation)
            holds = (self.bottoms.flat[found] <= elevation) & (elevation <= self.tops.flat[found])
            layer[inside[holds]] = found[holds]
        return cells.reshape(box.shape)


def water_levels(grid: FlowGrid, heads: np.ndarray, unconfined: np.ndarray | bool) -> np.ndarray:
    """Return the top of the water in each cell. It is the cell's bottom where that is dry, or has no head."""
    levels = np.where(unconfined, np.clip(heads, grid.bottoms, grid.tops), grid.tops)
    return np.where(np.isnan(heads), grid.bottoms, levels)


def _interval(edges: np.ndarray, places: np.ndarray) -> np.ndarray:
    slack = _SLACK * np.diff(edges).min()
    found = np.minimum(np.searchsorted(edges, places + slack, "right") - 1, len(edges) - 2)
    return np.where(places <= edges[-1] + slack, found, -1)
