"""Read a stack of realizations in windows, whether we wrote it or other software did."""

import contextlib
import logging
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from ....errors import TerraquiltError
from ....limits import require_memory, shape_text
from ....variable import MAX_CLASSES, distinct_values, looks_categorical
from ...exchange.gslib import is_gslib
from ..header import Header, code_of
from ..image import layered_grid, warn_of_control_points
from ..source import ALL, Source, open_source
from ..surface_tags import read_surface_tags

log = logging.getLogger(__name__)

VALUES_AT_ONCE = 2**21


@contextlib.contextmanager
def open_stack(
    path: str | Path, name: str = "input", layers: int | None = None, categorical: bool | None = None
) -> Iterator["Stack"]:
    """Open a stack. Without our tags it has one band a realization, or `layers` of them, from the bottom up."""
    if is_gslib(str(path)):
        raise TerraquiltError(f"The {name} '{path}' is a GSLIB file. Convert it to a GeoTIFF with importgslib first.")
    with open_source(path, name) as source:
        yield Stack(source, layers, categorical)


class Stack:
    """An open stack. Its `header` always says whether the values are classes, and which."""

    def __init__(self, source: Source, layers: int | None, categorical: bool | None) -> None:
        self._source, self.label = source, source.label
        if not categorical and (source.header is None or source.is_copy):
            source.find_voids()
        self.block: tuple[int, int] = source.dataset.block_shapes[0]  # the rows and columns that are stored together
        self.header = source.header or Header(legend=source.legend())
        if self.header.content == "summary":
            raise TerraquiltError(f"The {self.label} is a summary, not a stack. Give the realizations themselves.")
        if source.layering:
            if layers not in (None, source.layering.layers):
                raise TerraquiltError(
                    f"The {self.label} says that it has {source.layering.layers} layer(s), not {layers}. "
                    "Leave the number of layers out."
                )
            layers = source.layering.layers
        else:
            layers = layers or 1
            if source.count % layers:
                raise TerraquiltError(
                    f"The {self.label} has {source.count} bands, which is no whole number of realizations of "
                    f"{layers} layers. Check the number of layers."
                )
            self.header = replace(self.header, realizations=source.count // layers)
            log.info("The %s is read as %d realization(s) of %d layer(s).", self.label, source.count // layers, layers)
        warn_of_control_points(source)
        if source.rotated:
            log.info("The %s is rotated: it is turned north-up.", self.label)
        self.grid = layered_grid(source, layers)
        self.header = replace(self.header, surfaces=read_surface_tags(source.dataset, self.grid))
        if self.header.joint:
            if categorical is not None:
                log.warning(
                    "The %s states the type of each of its variables, so the one given is not used.", self.label
                )
        elif categorical is not None or self.header.categorical is None or not self._has_tagged_classes():
            self._settle_variable(categorical)

    def realization(self, index: int, variable: int = 0) -> np.ndarray:
        """Return realization number `index`, from 0, as (z, y, x)."""
        what = f"a realization of {shape_text(self.grid.shape)} cells"
        require_memory(10 * self.grid.cells, what, f"Crop the {self.label}.")
        return self._source.read(self.header.bands(self.grid.shape[0], index, variable))

    def read(
        self, realizations: Sequence[int], layer: int = 0, rows: slice = ALL, columns: slice = ALL, variable: int = 0
    ) -> np.ndarray:
        """Return a window of one layer as (realization, y, x)."""
        bands = [self.header.bands(self.grid.shape[0], index, variable)[layer] for index in realizations]
        return self._source.read(bands, rows, columns)

    def windows(self, cells: int, belt: slice = ALL) -> Iterator[tuple[slice, slice]]:
        """Yield the rows and columns of windows of at most `cells` that tile a belt of rows.

        They follow the file's blocks, since a block is decompressed again for each window that touches it.
        """
        top, rows, _ = belt.indices(self.grid.shape[1])
        columns, (block_height, block_width) = self.grid.shape[2], self.block
        width = min(max(cells // (block_height * block_width), 1) * block_width, max(cells, 1), columns)
        height = max(cells // width, 1)
        height -= height % block_height if height > block_height else 0
        for row in range(top, rows, height):
            for column in range(0, columns, width):
                yield slice(row, min(row + height, rows)), slice(column, min(column + width, columns))

    def _has_tagged_classes(self) -> bool:
        return not self.header.categorical or bool(self.header.classes)

    def _pieces(self) -> Iterator[np.ndarray]:
        bands = range(1, self._source.count + 1)
        for rows, columns in self.windows(VALUES_AT_ONCE // len(bands)):
            yield self._source.read(bands, rows, columns)

    def _settle_variable(self, categorical: bool | None) -> None:
        classes = None if categorical is False else self._distinct_values(guess=categorical is None)
        if categorical and classes is None:
            raise TerraquiltError(
                f"The {self.label} has more than {MAX_CLASSES} distinct values, which is too many for classes. "
                "Set the variable type to continuous."
            )
        if categorical is None:
            log.info("The %s is read as %s.", self.label, "continuous" if classes is None else "categorical")
        codes = () if classes is None else tuple(map(code_of, np.union1d(classes, self.header.classes)))
        self.header = replace(self.header, categorical=classes is not None, classes=codes)

    def _distinct_values(self, guess: bool) -> np.ndarray | None:
        """Return the stack's values, or None if they are too many for classes or, with `guess`, unlike classes."""
        found, most_known, typical = np.zeros(0), 0, np.zeros(0)
        for piece in self._pieces():
            more = distinct_values(piece, MAX_CLASSES)
            if more is None or len(found := np.union1d(found, more)) > MAX_CLASSES:
                return None
            if (known := int(np.count_nonzero(~np.isnan(piece)))) > most_known:
                most_known, typical = known, piece
        if not most_known:
            raise TerraquiltError(f"The {self.label} has no known cell. Check its nodata value.")
        like_classes = not guess or self.header.legend.names or looks_categorical(typical)
        return found if like_classes else None
