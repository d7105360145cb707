"""Where a vertical section and a slice cut a grid."""

import math
from dataclasses import dataclass

import numpy as np

from ..errors import TerraquiltError
from ..grid import Grid

MAX_STEPS = 10_000_000  # along a line, inside the grid or not
_MAX_SHAPE = 0.3  # the most height for its length that an automatic exaggeration gives the ground
# A share of a step or a layer. A length that rounding puts just over a whole number of them gets no extra one.
_SLACK = 1e-3


@dataclass(frozen=True)
class Trace:
    """The columns of a section: even steps along a line, from where it first enters a grid to where it last leaves."""

    start: float  # the distance along the line at which the first column begins
    step: float
    x: np.ndarray  # of each column's middle
    y: np.ndarray
    rows: np.ndarray  # of the grid, -1 outside it
    columns: np.ndarray
    vertices: np.ndarray  # of the whole line: rows of distance, x and y

    @property
    def bends(self) -> np.ndarray:
        """The distances of the line's inner vertices."""
        return self.vertices[1:-1, 0]

    @property
    def edges(self) -> np.ndarray:
        """The distances between which the columns lie. The last ends with the line."""
        return np.minimum(self.start + self.step * np.arange(len(self.x) + 1), self.vertices[-1, 0])

    @property
    def stop(self) -> float:
        """The distance at which the last column ends."""
        return self.start + self.step * len(self.x)

    @property
    def distances(self) -> np.ndarray:
        """The distance of each column's middle."""
        return self.start + self.step * (np.arange(len(self.x)) + 0.5)


def trace_line(vertices: np.ndarray, grid: Grid, scale: tuple[float, float] = (1, 1)) -> Trace:
    """Step along the (x, y) `vertices`, a cell at a time. `scale` is the length of one unit of x and of y."""
    reached = np.r_[0, np.hypot(*(np.diff(vertices, axis=0) * scale).T).cumsum()]
    step = min(grid.cell_width * scale[0], grid.cell_height * scale[1])
    count = max(math.ceil(reached[-1] / step - _SLACK), 1)
    if count > MAX_STEPS:
        raise TerraquiltError(
            f"The line is {count:,} cells long, and the limit is {MAX_STEPS:,}. Check its CRS, or clip it to the grid."
        )
    edges = np.minimum(step * np.arange(count + 1), reached[-1])
    middles = (edges[:-1] + edges[1:]) / 2
    x = np.interp(middles, reached, vertices[:, 0])
    y = np.interp(middles, reached, vertices[:, 1])
    rows, columns = grid.locate(x, y)
    inside = np.flatnonzero(rows >= 0)
    if not len(inside):
        raise TerraquiltError("The line only grazes a corner or an edge of the grid. Draw it across the grid.")
    kept = slice(inside[0], inside[-1] + 1)
    return Trace(
        start=float(step * inside[0]),
        step=step,
        x=x[kept],
        y=y[kept],
        rows=rows[kept],
        columns=columns[kept],
        vertices=np.c_[reached, vertices],
    )


def layers_at_depth(grid: Grid, highest: np.ndarray, depth: float, top: np.ndarray | None = None) -> np.ndarray:
    """Return the layer that lies `depth` below the top in each (y, x) column, or -1.

    `highest` is the highest layer with a value in each column, or -1. Its upper face is the top, unless the
    elevations of the `top` are given. A depth between two layers belongs to the lower.
    """
    if top is None:
        top = np.where(highest < 0, np.nan, grid.z_origin + (highest + 1) * grid.z_size)
    position = np.ceil((top - depth - grid.z_origin) / grid.z_size - _SLACK) - 1
    # The surface cuts through a cell that has no value when its centre lies above the surface.
    cut_by_surface = grid.z_origin + (position + 0.5) * grid.z_size >= top
    position = np.where(cut_by_surface & (position == highest + 1), highest, position)
    return np.where((position >= 0) & (position < grid.shape[0]), position, -1).astype(np.int64)


def round_exaggeration(length: float, height: float) -> float:
    """Return the vertical exaggeration, of 1, 2 or 5 times a power of ten, that best fills a page or a view."""
    most = max(_MAX_SHAPE * length / height, 1)
    power = 10 ** math.floor(math.log10(most))
    return float(max(digit * power for digit in (1, 2, 5) if digit * power <= most))
