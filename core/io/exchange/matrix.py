"""A grid saved as a plain matrix of numbers, as spreadsheets, R and NumPy write it. The first row is north."""

import contextlib
import itertools
import os
import re
from collections.abc import Iterable, Iterator
from pathlib import Path

import numpy as np

from ...errors import TerraquiltError
from ...limits import require_memory
from ..tables.fields import folded
from ..tables.locations import coordinate_fields
from ..tables.numerals import MISSING_WORDS, drop_missing_codes, readings
from ..text import open_text

_SUFFIXES = (".csv", ".tsv", ".txt", ".dat", ".prn")
_MIN_COLUMNS = 5  # fewer are x, y, z and a value
_LONG_TABLE = 10  # rows for each column: with under ten columns, such a file lists points
_LINES_SAMPLED = 8
_LONGEST_LINE = 2**20

Row = tuple[int, list[str]]


def is_matrix(path: str | Path) -> bool:
    """Whether a text file starts as a matrix does, and not as a table of points or a grid with a header."""
    if Path(path).suffix.lower() not in _SUFFIXES or not os.path.isfile(path):
        return False
    with contextlib.suppress(TerraquiltError), open_text(path, "") as file:
        lines = itertools.islice(iter(lambda: file.readline(_LONGEST_LINE), ""), 10 * _LONG_TABLE)
        rows = [cells for _, cells in _rows(lines) if any(cells)]
        start = _first_values(rows)
        if start is None or (len(rows[start]) < 10 and len(rows) >= _LONG_TABLE * len(rows[start])):
            return False
        return not any(map(_names_something, rows[:start], itertools.repeat(len(rows[start]))))
    return False


def read_matrix(path: str | Path, label: str, missing: float | None = None) -> np.ndarray:
    """Return (y, x), with NaN for blanks, words for "missing", and `missing` or else the usual codes."""
    require_memory(40 * os.path.getsize(path), f"the {label}", "Crop it, or save it as a GeoTIFF.")
    with open_text(path, label) as file:
        rows = list(itertools.dropwhile(lambda row: not any(row[1]), _rows(file)))
    while rows and not any(rows[-1][1]):
        rows.pop()
    rows = _without_labels(rows)
    width = len(rows[0][1])
    values = np.empty((len(rows), width))
    for place, (line, cells) in enumerate(rows):
        if len(cells) != width:
            raise TerraquiltError(
                f"Line {line} of the {label} has {len(cells)} values, but its first row has {width}. "
                "Give every row as many, and write NaN where one is missing."
            )
        values[place] = _numbers(cells, line, label)
    while width > 1 and not any(cells[width - 1] for _, cells in rows):  # delimiters that end the lines
        width -= 1
    values = np.ascontiguousarray(values[:, :width])
    if missing is None:
        drop_missing_codes(values, label)
    else:
        values[values == missing] = np.nan
    return values


def _rows(lines: Iterable[str]) -> Iterator[Row]:
    for number, line in enumerate(lines, 1):
        line = line.replace('"', "").replace("\xa0", " ").strip("\n\x1a")
        if line.strip() and not line.lstrip().startswith(("# ", "sep=", "```")):
            delimiter = next((mark for mark in ";\t|" if mark in line), None)
            if delimiter is None and "," in line and not re.search(r"\d +[-+\d]", line):
                delimiter = ","
            yield number, [cell.strip() for cell in line.split(delimiter)]


def _holds_values(cells: list[str]) -> bool:
    """One stray word among numbers is a slip, which reading will name."""
    filled = [cell for cell in cells if cell][:100]
    words = sum(not readings(cell) and folded(cell) not in MISSING_WORDS for cell in filled)
    return len(cells) >= _MIN_COLUMNS and bool(filled) and words <= (len(filled) >= _MIN_COLUMNS)


def _first_values(rows: list[list[str]]) -> int | None:
    return next((place for place, cells in enumerate(rows[:_LINES_SAMPLED]) if _holds_values(cells)), None)


def _names_something(cells: list[str], width: int) -> bool:
    """Whether a line above the values is the header of a table or of a grid, and no title."""
    if len(cells) >= width - 1 and sum(map(bool, cells)) > 2 and not _numbers_the_columns(cells):
        return len(cells) <= width + 1 or coordinate_fields(cells) is not None
    return bool(readings(cells[0])) or cells[0].lower().rstrip(":") in ("ncols", "nrows", "north", "dsaa")


def _numbers_the_columns(cells: list[str]) -> bool:
    """Whether the cells count up from 0 or 1, as "0, 1, 2" and R's "V1, V2, V3" do, perhaps after an empty one."""
    counted = [re.sub(r"^[A-Za-z_ ]*", "", cell) for cell in cells[not cells[0] :]]
    return len(counted) > 2 and any(counted == list(map(str, range(first, first + len(counted)))) for first in (0, 1))


def _without_labels(rows: list[Row]) -> list[Row]:
    """Drop a title, and the numbers of the columns and rows."""
    start = _first_values([cells for _, cells in rows]) or 0
    following = [cells for _, cells in rows[start + 1 : start + 3]]
    # An image of a ramp counts up in every row.
    if following and _numbers_the_columns(rows[start][1]) and not any(map(_numbers_the_columns, following)):
        start += 1
    body = rows[start:]
    if (
        start
        and _numbers_the_columns(header := rows[start - 1][1])
        and (not header[0] or len(header) < len(body[0][1]))
    ):
        return [(line, cells[1:]) for line, cells in body]
    return body


def _numbers(cells: list[str], line: int, label: str) -> np.ndarray:
    with contextlib.suppress(ValueError):
        values = np.array(cells, float)
        if not np.isinf(values).any() and "_" not in "".join(cells):
            return values
    values = np.full(len(cells), np.nan)
    for place, cell in enumerate(cells):
        found = readings(cell)
        values[place] = found.get("," if "," in cell and "." not in cell else ".", np.nan)
        if not np.isfinite(values[place]) and folded(cell) not in MISSING_WORDS:
            raise TerraquiltError(
                f"Line {line} of the {label} has {cell[:40]!r} where a number belongs. Write a number, or NaN."
            )
    return values
