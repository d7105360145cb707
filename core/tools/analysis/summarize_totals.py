"""The totals of `summarize`: the area or volume of each class, for the whole grid or for each polygon."""

import logging
import math
from typing import Any, NamedTuple

import numpy as np

from ...analysis.ensemble import PERCENTILES, totals_by_realization
from ...analysis.units import horizontal_unit
from ...grid import Grid
from ...io.crs import cell_in_metres, is_projected, vertical_scale
from ...io.raster.header import Header
from ...io.vector.features import write_table
from ...limits import require_memory
from ...options import SummarizeOptions
from ...variable import number_text

log = logging.getLogger(__name__)

_NAME_FIELDS = ("name", "label", "id")
_MAX_LOGGED = 12  # rows


class _Piece(NamedTuple):
    """The part of a window that one polygon covers."""

    polygon: int
    rows: slice  # in the window
    columns: slice
    inside: np.ndarray | None  # None where all of it counts


class Totals:
    """Adds up each realization's totals, window by window. Polygons may overlap."""

    def __init__(self, options: SummarizeOptions, grid: Grid, header: Header) -> None:
        self._header = header
        self._threshold, self._below = options.threshold, options.below
        self._sizes, self._unit = _cell_sizes(grid)
        self._polygons: Any = None
        self._names = ["whole grid"]
        if options.polygons:
            from ...io.vector.polygons import read_polygons

            self._polygons = read_polygons(options.polygons, grid, "polygons")
            self._names = _names(self._polygons.table, options.name_field)
        self._pieces: dict[tuple[int, int], list[_Piece]] = {}
        counts = [len(self._labels(variable)) + 1 for variable in range(header.variables)]
        size = 8 * sum(counts) * len(self._names) * header.realizations
        require_memory(size, f"the totals of {len(self._names):,} polygons", "Give fewer polygons at a time.")
        self._totals = [np.zeros((len(self._names), count, header.realizations)) for count in counts]

    def next_belt(self) -> None:
        """Forget the polygons' cells, which are kept while the layers of one belt of rows are read."""
        self._pieces.clear()

    def add(self, fields: np.ndarray, first: int, variable: int, rows: slice, columns: slice) -> None:
        """Count a window of one layer, as (realization, y, x), of the realizations from number `first` on."""
        own = self._header.of_variable(variable)
        classes = np.array(own.classes, float) if own.categorical else None
        if (rows.start, columns.start) not in self._pieces:
            self._pieces[rows.start, columns.start] = self._cut(rows, columns)
        for piece in self._pieces[rows.start, columns.start]:
            self._totals[variable][piece.polygon, :, first : first + len(fields)] += totals_by_realization(
                fields[:, piece.rows, piece.columns],
                classes,
                self._threshold,
                sizes=self._sizes[rows][piece.rows],
                inside=piece.inside,
                below=self._below,
            )

    def write(self, path: str) -> None:
        """Write a row for each polygon and class."""
        rows = []
        for polygon, name in enumerate(self._names):
            for variable, totals in enumerate(self._totals):
                *amounts, known = totals[polygon]
                for (code, label), amount in zip(self._labels(variable), amounts, strict=True):
                    row: dict[str, Any] = {"polygon": name}
                    if self._header.variables > 1:
                        row["variable"] = self._header.variable_name(variable)
                    row |= {"class": code, "name": label}
                    row |= {f"p{percent}": _rounded(np.percentile(amount, percent)) for percent in PERCENTILES}
                    rows.append(row | {"mean": _rounded(amount.mean()), "all": _rounded(known.mean())})
        if empty := sum(not totals[-1].any() for totals in self._totals[0]):
            log.warning("Polygons that hold the centre of no simulated cell, whose totals are 0: %d.", empty)
        for row in rows if len(rows) <= _MAX_LOGGED else ():
            log.info(
                "%(polygon)s, %(name)s: P10 %(p10).6g, P50 %(p50).6g, P90 %(p90).6g %(unit)s.",
                row | {"unit": self._unit},
            )
        columns = {key: [row[key] for row in rows] for key in rows[0]}
        write_table(path, columns | {"unit": [self._unit] * len(rows)})

    def _labels(self, variable: int) -> list[tuple[float | None, str]]:
        own = self._header.of_variable(variable)
        if own.categorical:
            return [(code, own.legend.names.get(code) or f"class {number_text(code)}") for code in own.classes]
        side = "below" if self._below else "above"
        return [] if self._threshold is None else [(None, f"{side} {number_text(self._threshold)}")]

    def _cut(self, rows: slice, columns: slice) -> list[_Piece]:
        if self._polygons is None:
            return [_Piece(0, slice(None), slice(None), inside=None)]
        import shapely

        window = (columns.start, rows.start, columns.stop, rows.stop)
        bounds = np.clip(shapely.bounds(self._polygons.shapes), window[:2] * 2, window[2:] * 2)
        near = np.flatnonzero((bounds[:, 2:] > bounds[:, :2]).all(axis=1))
        pieces = []
        for polygon in np.unique(self._polygons.rows[near]):
            parts = near[self._polygons.rows[near] == polygon]
            left, top = np.floor(bounds[parts, :2].min(axis=0)).astype(int).tolist()
            right, bottom = np.ceil(bounds[parts, 2:].max(axis=0)).astype(int).tolist()
            own = self._polygons.part(parts)
            down = slice(top - rows.start, bottom - rows.start)
            across = slice(left - columns.start, right - columns.start)
            pieces.append(_Piece(polygon, down, across, inside=own.cover(slice(top, bottom), slice(left, right))))
        return pieces


def _cell_sizes(grid: Grid) -> tuple[np.ndarray, str]:
    """Return the area of a cell in each row, or in 3-D its volume, and the unit."""
    unit = horizontal_unit(grid)
    sizes = np.full(grid.shape[1], grid.cell_width * grid.cell_height)
    if grid.crs and not is_projected(grid.crs):
        latitudes = np.radians(grid.centres()[1])
        sizes = math.prod(cell_in_metres(grid)) * np.cos(latitudes) / np.cos(latitudes.mean())
        unit = "m"
    elif grid.crs and unit == "m":
        sizes[:] = math.prod(cell_in_metres(grid))  # on the ground, where a projection such as Mercator's swells it
    if grid.shape[0] == 1:
        return sizes, unit if unit == "cells" else f"{unit}2"
    if unit == "cells":
        return sizes * grid.z_size, "cells" if grid.z_size == 1 else "cells x thickness"
    return sizes * grid.z_size * vertical_scale(grid), f"{unit}3"


def _names(table: Any, field: str | None) -> list[str]:
    """Return what to call each row of the layer: by `field`, by a field of a usual name, or by its number."""
    place = table.field(field, "name field") if field else table.guess(_NAME_FIELDS, "name field")
    cells = [None] * len(table.places) if place is None else list(table.columns[place])
    return [_name(cell, number) for number, cell in enumerate(cells, 1)]


def _name(cell: Any, number: int) -> str:
    if cell is None or cell == "" or cell != cell:
        return f"polygon {number}"
    return number_text(cell) if isinstance(cell, float) else str(cell)


def _rounded(total: Any) -> float:
    return float(f"{total:.10g}")  # without the last bits, which depend on the windows
