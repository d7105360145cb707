"""The cells under a line, as `section` takes them (`core/site/section.py`), read without the engine or NumPy."""

from __future__ import annotations

import array
import bisect
import itertools
import math
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple, Optional

from osgeo import gdal

_MAX_STEPS = 2_000_000  # along a line, inside the grid or not
_STEP_SLACK = 1e-3  # of a step: a line that is a whole number of steps long gains none
_CELL_SLACK = 1e-6  # of a cell: what rounding may move a coordinate by
_EARTH_RADIUS = 6_371_000  # metres
_COLUMNS_AT_ONCE = 64  # of one read, which keeps a window of a wide strip small

Point = tuple[float, float]
Cell = Optional[tuple[int, int]]  # the row and the column; None outside the grid


class Cut(NamedTuple):
    """Even steps along a line, from where it first enters a raster to where it last leaves it."""

    start: float  # the distance at which the first column begins
    step: float
    reached: list[float]  # the distance of each vertex
    columns: list[Sequence[float]]  # each from the bottom layer up, with NaN for nodata


def cut_along(
    dataset: Any, bands: range, vertices: Sequence[Point], is_in_degrees: bool, is_cancelled: Callable[[], bool]
) -> Cut | None:
    """Read `bands` under the line, a block of the file at a time. Return None if it misses them, or on Cancel."""
    _, width, _, north, _, height = dataset.GetGeoTransform()
    scale = (1.0, 1.0)
    if is_in_degrees:
        metres = _EARTH_RADIUS * math.pi / 180
        scale = (metres * math.cos(math.radians(north + height * dataset.RasterYSize / 2)), metres)
    step, reached = min(width * scale[0], -height * scale[1]), distances_along(vertices, scale)
    if not 0 < reached[-1] / step < _MAX_STEPS:
        return None
    cells = list(_cells_at(dataset, _middles(vertices, reached, step)))
    inside = [place for place, cell in enumerate(cells) if cell]
    if not inside:
        return None
    columns = _read(dataset, bands, cells[inside[0] : inside[-1] + 1], is_cancelled)
    return None if is_cancelled() else Cut(step * inside[0], step, reached, columns)


def distances_along(vertices: Sequence[Point], scale: Point = (1.0, 1.0)) -> list[float]:
    """Return the distance of each vertex from the first. `scale` is the length of one unit of x and of y."""
    legs = zip(vertices, vertices[1:])
    lengths = (math.hypot((x - from_x) * scale[0], (y - from_y) * scale[1]) for (from_x, from_y), (x, y) in legs)
    return list(itertools.accumulate(lengths, initial=0.0))


def _middles(vertices: Sequence[Point], reached: list[float], step: float) -> Iterator[Point]:
    for place in range(max(math.ceil(reached[-1] / step - _STEP_SLACK), 1)):
        middle = (step * place + min(step * (place + 1), reached[-1])) / 2
        leg = bisect.bisect_right(reached, middle)
        share = (middle - reached[leg - 1]) / (reached[leg] - reached[leg - 1])
        (from_x, from_y), (x, y) = vertices[leg - 1 : leg + 1]
        yield from_x + share * (x - from_x), from_y + share * (y - from_y)


def _cells_at(dataset: Any, points: Iterator[Point]) -> Iterator[Cell]:
    """A point between two cells belongs to the eastern or southern one, and without a CRS to the northern."""
    west, width, _, north, _, height = dataset.GetGeoTransform()
    rows, has_crs = dataset.RasterYSize, bool(dataset.GetProjection())
    for x, y in points:
        column, down = _index((x - west) / width, dataset.RasterXSize), (y - north) / height
        row = _index(down if has_crs else rows - down, rows)
        yield None if row is None or column is None else (row if has_crs else rows - 1 - row, column)


def _index(position: float, count: int) -> int | None:
    is_inside = -_CELL_SLACK <= position <= count + _CELL_SLACK
    return min(max(math.floor(position + _CELL_SLACK), 0), count - 1) if is_inside else None


def _read(dataset: Any, bands: range, cells: list[Cell], is_cancelled: Callable[[], bool]) -> list[Sequence[float]]:
    first = dataset.GetRasterBand(bands[0])
    nodata, block_rows = first.GetNoDataValue(), first.GetBlockSize()[1]
    groups: dict[tuple[int, int], list[tuple[int, int, int]]] = {}
    for place, cell in enumerate(cells):
        if cell:
            groups.setdefault((cell[0] // block_rows, cell[1] // _COLUMNS_AT_ONCE), []).append((place, *cell))
    found: list[Sequence[float]] = [[math.nan] * len(bands)] * len(cells)
    for group in groups.values():
        if is_cancelled():
            break
        _, rows, columns = zip(*group)
        top, left = min(rows), min(columns)
        height, width = max(rows) - top + 1, max(columns) - left + 1
        read = dataset.ReadRaster(left, top, width, height, buf_type=gdal.GDT_Float64, band_list=list(bands))
        if read is None:
            raise RuntimeError(gdal.GetLastErrorMsg())
        window = array.array("d", bytes(read))
        for place, row, column in group:
            stored = window[(row - top) * width + column - left :: width * height]
            found[place] = [math.nan if value == nodata else value for value in stored]
    return found
