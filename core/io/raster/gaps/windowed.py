"""A raster on any grid, in any CRS, read on the cells of ours a window at a time."""

from dataclasses import replace

import numpy as np

from ....grid import Grid
from ..warp import Maps, Quantity, layers_at, missed_error, placed_together, warped_band

_CELLS_AT_ONCE = 2**20
_PLACE = "raster with gaps"


class WindowedMaps:
    """The `fields` of `maps`, numbered from 0, on `grid`. A raster that misses the grid is refused."""

    def __init__(self, maps: Maps, fields: range, grid: Grid, quantity: Quantity) -> None:
        self.maps = maps
        self.fields = fields
        self.quantity = quantity
        self._layers = layers_at(maps, grid, _PLACE)
        self._own, self._grid = placed_together(maps, grid, _PLACE)
        _, height, width = grid.shape
        step = max(_CELLS_AT_ONCE // width, 1)
        if all(np.isnan(self.read(slice(top, top + step))).all() for top in range(0, height, step)):
            raise missed_error(maps, self._own, grid, _PLACE)

    def read(self, rows: slice, columns: slice = slice(None)) -> np.ndarray:
        """Return (field, z, y, x), NaN where the raster is unknown or absent. A map has one layer."""
        grid = self._grid
        top, bottom, _ = rows.indices(grid.shape[1])
        left, right, _ = columns.indices(grid.shape[2])
        west, north = grid.west + left * grid.cell_width, grid.north - top * grid.cell_height
        window = replace(grid, shape=(1, bottom - top, right - left), west=west, north=north)
        values = np.full((len(self.fields), len(self._layers), *window.shape[1:]), np.nan, np.float32)
        for planes, field in zip(values, self.fields, strict=True):
            for layer in np.unique(self._layers[self._layers >= 0]):
                band = self.maps.bands(field)[layer]
                planes[self._layers == layer] = warped_band(self.maps, band, self._own, window, self.quantity)
        return values
