"""Read the columns or the sheet that a cut needs from a 3-D stack, image or summary, and nothing else."""

import contextlib
from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

from ....errors import TerraquiltError
from ....limits import require_memory, shape_text
from ..image import layered_grid
from ..source import Source, open_source
from .stack import VALUES_AT_ONCE

_BYTES_PER_CELL = 24  # of a whole field, and of the bodies that are found in it


@contextlib.contextmanager
def open_volume(path: str | Path, may_be_flat: bool = False) -> Iterator["Volume"]:
    """Open a raster that has our tags, and that is 3-D unless it `may_be_flat`."""
    with open_source(path, "input") as source:
        yield Volume(source, may_be_flat)


class Volume:
    """An open 3-D raster. Its fields are counted as its bands run: by realization, then by variable or map."""

    def __init__(self, source: Source, may_be_flat: bool) -> None:
        if not source.header or not source.layering:
            raise TerraquiltError(
                f"The {source.label} does not say which elevations its bands have. Give a 3-D result of Terraquilt. "
                "Bring one from other software in with importgslib, or with summarize and its number of layers."
            )
        if source.layering.layers == 1 and not may_be_flat:
            raise TerraquiltError(f"The {source.label} is 2-D, and only a 3-D grid can be cut. Give a 3-D result.")
        self._source = source
        self.label = source.label
        self.header = source.header
        self.grid = layered_grid(source, source.layering.layers)
        self.fields = self.header.realizations * self.header.variables
        self.dtype = np.result_type(source.dataset.dtypes[0], np.float32)

    def whole(self, field: int) -> np.ndarray:
        """Return a field as (z, y, x)."""
        layers, what = self.grid.shape[0], f"a field of {shape_text(self.grid.shape)} cells"
        require_memory(_BYTES_PER_CELL * self.grid.cells, what, f"Crop the {self.label}.")
        return self._source.read(range(field * layers + 1, (field + 1) * layers + 1))

    def columns(self, field: int, rows: np.ndarray, columns: np.ndarray) -> np.ndarray:
        """Return a field as (layer, place) at the cells given by `rows` and `columns`. A row of -1 gives NaN."""
        layers = self.grid.shape[0]
        require_memory(16 * layers * len(rows), f"a section of {len(rows):,} columns", "Draw a shorter line.")
        return read_cells(self._source, range(field * layers + 1, (field + 1) * layers + 1), rows, columns)

    def highest_layers(self) -> np.ndarray:
        """Return the highest layer with a value in each (y, x) column of the first field, or -1."""
        highest = np.full(self._plan_shape(), -1)
        for layer in reversed(range(self.grid.shape[0])):
            if not (wanted := highest < 0).any():
                break
            window = _window_around(wanted)
            known = ~np.isnan(self._source.read([layer + 1], *window)[0])
            highest[window][wanted[window] & known] = layer
        return highest

    def sheets(self, layers: np.ndarray | int) -> Iterator[np.ndarray]:
        """Yield each field as (y, x), taking each column's value from its own layer. A layer of -1 gives NaN."""
        layers = np.broadcast_to(layers, self._plan_shape())
        windows = {int(layer): _window_around(layers == layer) for layer in np.unique(layers) if layer >= 0}
        for field in range(self.fields):
            sheet = np.full(layers.shape, np.nan, self.dtype)
            for layer, window in windows.items():
                values = self._source.read([field * self.grid.shape[0] + layer + 1], *window)[0]
                np.copyto(sheet[window], values, where=layers[window] == layer)
            yield sheet

    def _plan_shape(self) -> tuple[int, int]:
        _, rows, columns = self.grid.shape
        require_memory(48 * rows * columns, f"a map of {shape_text((rows, columns))} cells", f"Crop the {self.label}.")
        return rows, columns


def read_cells(source: Source, bands: Sequence[int], rows: np.ndarray, columns: np.ndarray) -> np.ndarray:
    """Return (band, place) at the given cells, reading only the file's blocks that hold one. A row of -1 gives NaN."""
    height, width = source.dataset.block_shapes[0]
    values = np.full((len(bands), len(rows)), np.nan, np.result_type(source.dataset.dtypes[0], np.float32))
    inside = np.flatnonzero(rows >= 0)
    blocks = rows[inside] // height * source.grid.shape[2] + columns[inside] // width
    order = np.argsort(blocks, kind="stable")
    for places in np.split(inside[order], np.flatnonzero(np.diff(blocks[order])) + 1) if len(inside) else ():
        down = slice(int(rows[places].min()), int(rows[places].max()) + 1)
        across = slice(int(columns[places].min()), int(columns[places].max()) + 1)
        at_once = max(VALUES_AT_ONCE // ((down.stop - down.start) * (across.stop - across.start)), 1)
        for first in range(0, len(bands), at_once):
            window = source.read(bands[first : first + at_once], down, across)
            values[first : first + at_once, places] = window[
                :, rows[places] - down.start, columns[places] - across.start
            ]
    return values


def _window_around(marked: np.ndarray) -> tuple[slice, slice]:
    rows = np.flatnonzero(marked.any(axis=1))
    columns = np.flatnonzero(marked.any(axis=0))
    return slice(int(rows[0]), int(rows[-1]) + 1), slice(int(columns[0]), int(columns[-1]) + 1)
