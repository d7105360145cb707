"""The ground between two surfaces, and a stratigraphic grid whose layers follow them."""

from dataclasses import dataclass
from types import EllipsisType

import numpy as np

from ..grid import Grid, HardData, Triple

Columns = np.ndarray | EllipsisType  # flat indices in plan, or all columns as (y, x)

_ROUNDING = 1e-9  # of a layer: a centre on the border of two belongs to the upper, whatever the last bit says


@dataclass(frozen=True)
class Surfaces:
    """Elevations (y, x) over a grid: infinite where no surface is given, and NaN where one is unknown."""

    top: np.ndarray
    bottom: np.ndarray
    unit: float | None = None  # the metres in their unit, if an input states it

    def inside(self, grid: Grid) -> np.ndarray:
        """Return whether the centre of each cell (z, y, x) lies between the surfaces."""
        inside = np.empty(grid.shape, bool)
        for layer, z in enumerate(grid.centres()[0]):
            inside[layer] = (self.bottom <= z) & (z < self.top)
        return inside

    def hold(self, grid: Grid, cells: np.ndarray) -> np.ndarray:
        """Return whether the centre of each of the flat `cells` lies between the surfaces."""
        layer, column = np.divmod(cells, self.top.size)
        z = grid.centres()[0][layer]
        return np.asarray((self.bottom.flat[column] <= z) & (z < self.top.flat[column]))

    def can_guide(self, layering: str) -> bool:
        """Whether those that a `layering` follows are given. A stack does not keep one that differs by realization."""
        sides = {"top": [self.top], "bottom": [self.bottom], "proportional": [self.top, self.bottom]}
        return all(np.isfinite(side).any() for side in sides.get(layering, ()))

    def within(self, area: np.ndarray) -> "Surfaces":
        """Return the surfaces, unknown outside `area` (y, x)."""
        top, bottom = (np.where(area, elevations, np.float32(np.nan)) for elevations in (self.top, self.bottom))
        return Surfaces(top, bottom, self.unit)


@dataclass(frozen=True)
class StratigraphicGrid:
    """The columns of a box of flat layers, cut into layers that follow its surfaces.

    Layer k of a column spans the elevations from `base + k * thickness` up to the next.
    """

    box: Grid
    base: np.ndarray  # (y, x)
    thickness: np.ndarray  # (y, x), of one layer
    layers: int

    @classmethod
    def following(cls, surfaces: Surfaces, layering: str, box: Grid, inside: np.ndarray) -> "StratigraphicGrid":
        """Return the grid with just the layers that hold the cells `inside` (z, y, x) of the box.

        Proportional layers are on average as thick as the box's, so that beds keep their mean thickness.
        """
        used = inside.any(axis=0)
        origin = np.nan_to_num(surfaces.top if layering == "top" else surfaces.bottom).astype(float)
        thickness = np.full(used.shape, float(box.z_size))
        if layering == "proportional":
            span = surfaces.top.astype(float) - surfaces.bottom
            thickness = np.where(span > 0, span / max(round(span[used].mean() / box.z_size), 1), thickness)
        lowest, highest = (layers[used] for layers in cls(box, origin, thickness, 0)._ends(inside))
        return cls(box, origin + lowest.min() * thickness, thickness, int(highest.max() - lowest.min()) + 1)

    @property
    def shape(self) -> Triple:
        """The number of layers, rows and columns."""
        return self.layers, self.box.shape[1], self.box.shape[2]

    def mask(self, inside: np.ndarray) -> np.ndarray:
        """Return the cells to simulate for those `inside` the box: in each column, the lowest to the highest."""
        lowest, highest = (np.clip(layers, 0, self.layers - 1) for layers in self._ends(inside))
        layer = np.arange(self.layers).reshape(-1, 1, 1)
        return np.asarray((lowest <= layer) & (layer <= highest) & inside.any(axis=0))

    def from_box(self, values: np.ndarray) -> np.ndarray:
        """Return at the centre of each cell the `values` (z, y, x) of the box, whose axes may have the length 1."""
        if len(values) == 1:
            return values
        whole = np.broadcast_to(values, self.box.shape)
        result = np.empty(self.shape, values.dtype)
        for layer in range(self.layers):
            source = np.clip(self._box_layer(layer), 0, len(whole) - 1)
            result[layer] = np.take_along_axis(whole, source[None], axis=0)[0]
        return result

    def sources(self, inside: np.ndarray) -> list[np.ndarray]:
        """Return for each layer of the box the `cells_of` its cells that are `inside` (z, y, x)."""
        index = np.min_scalar_type(self.layers * self.base.size)
        columns = np.arange(self.base.size).reshape(self.base.shape)
        return [
            (np.clip(self._layer(layer, ...), 0, self.layers - 1) * columns.size + columns)[used].astype(index)
            for layer, used in enumerate(inside)
        ]

    def to_box(self, field: np.ndarray, inside: np.ndarray, sources: list[np.ndarray]) -> np.ndarray:
        """Return `field` (..., z, y, x) at the centres of the box's cells `inside`, which have these `sources`."""
        result = np.zeros((*field.shape[:-3], *self.box.shape), field.dtype)
        for variable in np.ndindex(field.shape[:-3]):
            values = field[variable].ravel()
            for layer, used, cells in zip(result[variable], inside, sources, strict=True):
                layer[used] = values.take(cells)
        return result

    def cells_of(self, cells: np.ndarray) -> np.ndarray:
        """Return the flat index of the cell that holds the centre of each of the box's `cells`, or of the nearest."""
        layer, column = np.divmod(cells, self.base.size)
        return np.asarray(np.clip(self._layer(layer, column), 0, self.layers - 1) * self.base.size + column)

    def data_from_box(self, data: HardData) -> HardData:
        """Return the box's data on this grid.

        A datum informs the cell that holds its centre, and any whose centre it holds, so that a log has no gaps where
        layers are thinner than the box's. Where they are thicker, the datum nearest to a cell's centre wins.
        """
        layer, column = np.divmod(data.cells, self.base.size)
        middle = self._height(layer, column)
        half = 0.5 * self.box.z_size / self.thickness.ravel()[column]
        first = np.minimum(np.ceil(middle - half - 0.5), np.floor(middle)).clip(0, self.layers).astype(np.int64)
        last = np.maximum(np.ceil(middle + half - 0.5) - 1, np.floor(middle)).clip(-1, self.layers - 1)
        counts = np.maximum(last.astype(np.int64) - first + 1, 0)
        datum = np.repeat(np.arange(len(counts)), counts)
        own = first[datum] + np.arange(len(datum)) - (np.cumsum(counts) - counts)[datum]
        cells = own * self.base.size + column[datum]
        order = np.lexsort((abs(own + 0.5 - middle[datum]), cells))
        informed, winners = np.unique(cells[order], return_index=True)
        return HardData(informed, data.values[datum[order[winners]]])

    def _ends(self, inside: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Return in each column the layers of the lowest and the highest cell `inside` the box."""
        return self._layer(inside.argmax(axis=0), ...), self._layer(len(inside) - 1 - inside[::-1].argmax(axis=0), ...)

    def _at(self, column: Columns) -> tuple[np.ndarray, np.ndarray]:
        return (self.base, self.thickness) if column is ... else (self.base.flat[column], self.thickness.flat[column])

    def _height(self, box_layer: int | np.ndarray, column: Columns) -> np.ndarray:
        """Return how many layers the centre of a cell of the box lies above the base."""
        base, thickness = self._at(column)
        return (self.box.z_origin + (box_layer + 0.5) * self.box.z_size - base) / thickness + _ROUNDING

    def _layer(self, box_layer: int | np.ndarray, column: Columns) -> np.ndarray:
        return np.floor(self._height(box_layer, column)).astype(np.int64)

    def _box_layer(self, layer: int) -> np.ndarray:
        centres = self.base + (layer + 0.5) * self.thickness
        return np.floor((centres - self.box.z_origin) / self.box.z_size).astype(np.int64)
