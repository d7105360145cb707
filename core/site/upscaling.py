"""Average a grid's hydraulic properties onto the cells of a flow model.

Each model cell is cut into vertical prisms that lie in one column of the grid. In a prism, beds conduct side by side
along the layers, so their arithmetic mean holds, and one after the other across them, so their harmonic mean holds.
Prisms conduct side by side vertically. Horizontally they give Cardwell and Parsons's two bounds, whose geometric mean
is taken. All of this is exact for beds that are parallel to any face of the cell.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..grid import Grid
from ..limits import require_memory

MIN_COVER = 0.5  # of a model cell's volume: one that the grid only grazes, such as a confining bed, keeps its values
_PRISMS_PER_CELL = 2  # along a side of the grid's cell, where the model is rotated against it
_BYTES_PER_PRISM = 200


class Properties(NamedTuple):
    """Hydraulic properties, NaN where there are none. Layer 0 is the bottom on a grid, and the top in a model."""

    k: np.ndarray  # along x
    k22: np.ndarray  # along y
    k33: np.ndarray
    ss: np.ndarray | None
    sy: np.ndarray | None
    porosity: np.ndarray | None = None

    def mapped(self, change: Callable[[np.ndarray], np.ndarray]) -> "Properties":
        """Return the properties with each array changed."""
        optional = (None if values is None else change(values) for values in (self.ss, self.sy, self.porosity))
        k = change(self.k)
        return Properties(k, k if self.k22 is self.k else change(self.k22), change(self.k33), *optional)


@dataclass(frozen=True)
class ModelPlan:
    """A model's cells from above, in its own frame."""

    boxes: np.ndarray  # (cell, 4): the least x and y, then the greatest
    origin: tuple[float, float]  # of the frame, in the grid's coordinates
    angle: float  # of the frame, in degrees anticlockwise
    contains: Callable[[np.ndarray, np.ndarray, np.ndarray], np.ndarray] | None = (
        None  # (cells, x, y); or all are boxes
    )

    def to_grid(self, x: np.ndarray, y: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Return points of the frame in the grid's coordinates."""
        cos, sin = math.cos(math.radians(self.angle)), math.sin(math.radians(self.angle))
        return self.origin[0] + cos * x - sin * y, self.origin[1] + sin * x + cos * y

    def from_grid(self, x: np.ndarray, y: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Return points of the grid in the frame."""
        cos, sin = math.cos(math.radians(self.angle)), math.sin(math.radians(self.angle))
        east, north = x - self.origin[0], y - self.origin[1]
        return cos * east + sin * north, cos * north - sin * east


class _Strips(NamedTuple):
    """The cells' boxes, cut along one axis."""

    cell: np.ndarray
    middle: np.ndarray
    width: np.ndarray


class Upscaler:
    """Averages fields of one grid onto one model."""

    def __init__(self, grid: Grid, plan: ModelPlan) -> None:
        self._grid = grid
        self._cells = len(plan.boxes)
        x_lines, y_lines = _cutting_lines(grid, plan)
        self._along_x = _strips(plan.boxes[:, 0], plan.boxes[:, 2], x_lines, plan.contains is not None)
        self._along_y = _strips(plan.boxes[:, 1], plan.boxes[:, 3], y_lines, plan.contains is not None)
        x_strip, y_strip = _pairs(self._along_x.cell, self._along_y.cell, self._cells)
        x, y = self._along_x.middle[x_strip], self._along_y.middle[y_strip]
        cell = self._along_x.cell[x_strip]
        area = self._along_x.width[x_strip] * self._along_y.width[y_strip]
        if plan.contains:
            area *= plan.contains(cell, x, y)
        self._cell_area = np.bincount(cell, area, self._cells)
        rows, columns = grid.locate(*plan.to_grid(x, y))
        kept = (rows >= 0) & (area > 0)
        self._cell = cell[kept]
        self._area = area[kept]
        self._x_strip = x_strip[kept]
        self._y_strip = y_strip[kept]
        self._column = (rows * grid.shape[2] + columns)[kept]

    @property
    def overlaps(self) -> bool:
        """Whether the model and the grid meet, seen from above."""
        return bool(len(self._cell))

    def average(self, fine: Properties, tops: np.ndarray, bottoms: np.ndarray) -> Properties:
        """Return the (layer, cell) averages between `tops` and `bottoms`. A 2-D grid holds at every elevation."""
        layers = [self._average_layer(fine, top, bottom) for top, bottom in zip(tops, bottoms, strict=True)]
        k, k22, k33, *others = np.array(layers).swapaxes(0, 1)
        return Properties(k, k22, k33, *(None if given is None else mean for given, mean in zip(fine[3:], others)))

    def _average_layer(self, fine: Properties, top: np.ndarray, bottom: np.ndarray) -> np.ndarray:
        thickness, transmissivity, resistance, *stores = self._integrals(fine, top, bottom)
        filled = thickness > 0
        cell, area = self._cell[filled], self._area[filled]
        thickness = thickness[filled]

        def total(values: np.ndarray) -> np.ndarray:
            return np.bincount(cell, area * values, self._cells)

        with np.errstate(divide="ignore", invalid="ignore"):
            volume = total(thickness)
            k = transmissivity[filled] / thickness
            x_strip, y_strip = self._x_strip[filled], self._y_strip[filled]
            prisms = _Prisms(k, area * thickness)
            averages = np.array(
                [
                    self._horizontal(prisms, (x_strip, self._along_x), (y_strip, self._along_y)),
                    self._horizontal(prisms, (y_strip, self._along_y), (x_strip, self._along_x)),
                    total(thickness**2 / resistance[filled]) / volume,
                    *(total(store[filled]) / volume for store in stores),
                ]
            )
            covered = (volume > 0) & (volume >= (MIN_COVER - 1e-9) * self._cell_area * (top - bottom))
        return np.where(covered, averages, np.nan)

    def _integrals(self, fine: Properties, top: np.ndarray, bottom: np.ndarray) -> np.ndarray:
        """Return the integrals of 1, k, 1 / k33, ss, sy and porosity over each prism's height, where it has values."""
        grid = self._grid
        top, bottom = top[self._cell], bottom[self._cell]
        sums = np.zeros((6, len(top)))
        first = np.floor((bottom - grid.z_origin) / grid.z_size).clip(0, grid.shape[0] - 1)
        prisms = np.flatnonzero(top > bottom)
        layer = first[prisms].astype(np.int64)
        while len(prisms):
            floor = grid.z_origin + layer * grid.z_size
            height = top[prisms] - bottom[prisms]
            if grid.shape[0] > 1:
                height = np.minimum(top[prisms], floor + grid.z_size) - np.maximum(bottom[prisms], floor)
            cells = layer * (grid.cells // grid.shape[0]) + self._column[prisms]
            # Rounding must not let a sliver of the clay next door into a harmonic mean.
            real = (height > 1e-6 * np.minimum(grid.z_size, (top - bottom)[prisms])) & ~np.isnan(fine.k.ravel()[cells])
            at, cells, height = prisms[real], cells[real], height[real]
            sums[0, at] += height
            sums[1, at] += height * fine.k.ravel()[cells]
            sums[2, at] += height / fine.k33.ravel()[cells]
            for row, values in ((3, fine.ss), (4, fine.sy), (5, fine.porosity)):
                if values is not None:
                    sums[row, at] += height * values.ravel()[cells]
            going_on = (floor + grid.z_size < top[prisms]) & (layer + 1 < grid.shape[0])
            prisms, layer = prisms[going_on], layer[going_on] + 1
        return sums

    def _horizontal(
        self, prisms: "_Prisms", across: tuple[np.ndarray, _Strips], along: tuple[np.ndarray, _Strips]
    ) -> np.ndarray:
        """Return each cell's conductivity for flow that crosses the strips `across` and follows those `along`."""
        upper = _mean(_mean(prisms, across[0], len(across[1].cell), 1), across[1].cell, self._cells, -1)
        lower = _mean(_mean(prisms, along[0], len(along[1].cell), -1), along[1].cell, self._cells, 1)
        return np.asarray(np.sqrt(upper.k * lower.k))


class _Prisms(NamedTuple):
    """Conductivities with the volumes that they stand for."""

    k: np.ndarray
    volume: np.ndarray


def _mean(parts: _Prisms, groups: np.ndarray, count: int, power: int) -> _Prisms:
    """Return each group's arithmetic mean, for a `power` of 1, or its harmonic mean, for -1."""
    real = parts.volume > 0
    volume = np.bincount(groups, parts.volume, count)
    sums = np.bincount(groups[real], parts.volume[real] * parts.k[real] ** power, count)
    return _Prisms((sums / volume) ** power, volume)


def _cutting_lines(grid: Grid, plan: ModelPlan) -> list[np.ndarray]:
    """Return the x and the y, in the model's frame, at which to cut its cells: the grid's own lines if they serve."""
    corners = plan.from_grid(np.array([grid.west, grid.east] * 2), np.repeat([grid.south, grid.north], 2))
    if plan.angle % 90 == 0:
        counts = grid.shape[:0:-1] if plan.angle % 180 == 0 else grid.shape[1:]
    else:
        step = min(grid.cell_width, grid.cell_height) / _PRISMS_PER_CELL
        counts = tuple(math.ceil(np.ptp(side) / step) for side in corners)
    return [np.linspace(side.min(), side.max(), count + 1) for side, count in zip(corners, counts, strict=True)]


def _strips(low: np.ndarray, high: np.ndarray, lines: np.ndarray, halved: bool) -> _Strips:
    """Cut each span from `low` to `high` at the `lines`. Strips are `halved` to follow slanting sides better."""
    slack = 1e-6 * np.minimum(lines[1] - lines[0], high - low)
    first = np.searchsorted(lines, low + slack, "right")
    counts = np.maximum(np.searchsorted(lines, high - slack) - first, 0) + 1
    cell, rank = _numbered(counts)
    line = first[cell] + rank
    start = np.where(rank == 0, low[cell], lines[np.maximum(line - 1, 0)])
    width = np.where(rank == counts[cell] - 1, high[cell], lines[np.minimum(line, len(lines) - 1)]) - start
    if halved:
        return _Strips(cell.repeat(2), (start[:, None] + width[:, None] * [0.25, 0.75]).ravel(), width.repeat(2) / 2)
    return _Strips(cell, start + width / 2, width)


def _pairs(first: np.ndarray, second: np.ndarray, cells: int) -> tuple[np.ndarray, np.ndarray]:
    """Return the places of all pairs, from two ascending lists of cells, that name the same cell."""
    counts = np.bincount(second, minlength=cells)
    require_memory(
        _BYTES_PER_PRISM * float(counts[first].sum()), "averaging onto the model", "Simulate with larger cells."
    )
    places, rank = _numbered(counts[first])
    return places, (counts.cumsum() - counts)[first[places]] + rank


def _numbered(counts: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return, for groups of `counts` members, each member's group and its rank in it."""
    groups = np.repeat(np.arange(len(counts)), counts)
    return groups, np.arange(len(groups)) - (counts.cumsum() - counts)[groups]
