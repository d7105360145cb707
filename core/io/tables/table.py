"""Read a table from any file that holds one: text, a workbook, AGS4, a GSLIB point set or a vector layer."""

import contextlib
import logging
import os
import re
from collections.abc import Callable, Iterable
from dataclasses import replace
from pathlib import Path

from ...errors import TerraquiltError
from ...limits import require_memory
from ..crs import parse_crs
from ..exchange import ags, gslib
from ..exchange.other_formats import refuse_other_formats
from ..text import open_text, text_start
from ..vector.layers import layer_names, read_layer, require_file, split_layer
from .delimited import parse_rows, parse_text
from .fields import Table, bare, cell_text
from .locations import by_position
from .workbook import is_workbook, read_sheets

log = logging.getLogger(__name__)

_TEXT = ("", ".csv", ".tsv", ".tab", ".txt", ".dat", ".xyz", ".prn", ".asc", ".out", ".psv", ".gslib", ".sgems", ".xls")
_AGS_ROWS = 4  # the heading, the units, the types and the first data
_MARKUP = (".json", ".geojson", ".gml", ".kml", ".xml", ".gpx", ".vrt")  # damaged, they are still no tables
_MAX_TEXT_BYTES = 2**29  # some ten million points; their text takes about twenty times as much memory


def read_table(
    source: str,
    role: str,
    expected: Iterable[str] = (),
    shape: str = "Point",
    fit: Callable[[Table], int] | None = None,
) -> Table:
    """Read the table at `source`. Its header is told from a title by the `expected` field names.

    Of several sheets or layers, the one is read that has the highest `fit`, or else the `shape` of geometry.
    """
    require_file(source, role)
    path, layer = split_layer(source)
    label = f"{role} {Path(path).name!r}"
    suffix, names = Path(path).suffix.lower(), {bare(name) for name in expected} - {""}
    start = text_start(path)
    refuse_other_formats(path, start, label)
    if ags.is_ags(start):
        groups = ags.read_groups(ags.text_rows(_whole_text(path, label), label), label, layer, "line")
        return _best_part(groups, list(groups), layer, label, names, fit, "group")
    if os.path.isfile(path) and not os.path.getsize(path):
        raise TerraquiltError(f"The {label} is empty. Check that it is the right file.")
    is_delimited = bool(start.strip()) and not start.lstrip().startswith(("{", "[", "<")) and suffix not in _MARKUP
    if is_workbook(path) and not (is_delimited and "\n" in start.strip()):
        return _best_sheet(path, layer, label, names, fit)
    if suffix == ".xlsb":
        raise TerraquiltError(f"The {label} is a workbook in a binary format. Save it as .xlsx or CSV.")
    if gslib.is_gslib(path):
        return gslib.read_point_set(path, label)
    if (suffix not in _TEXT or os.path.isdir(path)) and not (is_delimited and not _gdal_opens(path)):
        if fit and not layer and len(layers := layer_names(path, label)) > 1:
            tables = {name: _as_group(read_layer(path, name, f"{label}, layer {name!r}")) for name in layers}
            return _fittest(tables, fit, label, "layers")
        return _with_header(_as_group(read_layer(path, layer, label, shape)), names)
    table = _read_text(path, label, names)
    return by_position(table) if suffix == ".xyz" else table


def _gdal_opens(path: str) -> bool:
    """Whether a text is in one of the vector formats, such as MIF, DXF or GMT. A zip is left to our own reader."""
    with contextlib.suppress(TerraquiltError):
        return not path.lower().endswith(".zip") and bool(layer_names(path, ""))
    return False


def _whole_text(path: str, label: str) -> str:
    if os.path.getsize(path) > _MAX_TEXT_BYTES:
        raise TerraquiltError(
            f"The {label} has {os.path.getsize(path) / 2**20:,.0f} MB, and the limit for a table in text is "
            f"{_MAX_TEXT_BYTES // 2**20} MB. Keep the rows and fields that you need, or save it as a GeoPackage."
        )
    require_memory(20 * os.path.getsize(path), f"the {label}", "Keep the rows and fields that you need.")
    with open_text(path, label) as file:
        return file.read()


def _read_text(path: str, label: str, names: set[str]) -> Table:
    table = parse_text(_whole_text(path, label), label, names)
    # QGIS and GDAL keep the CRS of a CSV beside it. That of a Shapefile of the same name is not the table's.
    if (beside := Path(path).with_suffix(".prj")).is_file() and not beside.with_suffix(".shp").exists():
        with open_text(beside, f"CRS file {beside.name!r}") as file, contextlib.suppress(TerraquiltError):
            table = replace(table, crs=parse_crs(file.read(2**16)))
            log.info("The CRS of the %s is read from %r.", label, beside.name)
    return table


def _as_group(table: Table) -> Table:
    """Return the data of a sheet of AGS4 that was opened as a layer, with its rows UNIT and TYPE among the features."""
    if table.geometry is not None or not table.names:
        return table
    first = (column[:_AGS_ROWS].tolist() for column in table.columns)
    if not ags.has_groups([(0, table.names), *enumerate(map(list, zip(*first, strict=True)))]):
        return table
    rows = zip(map(int, table.places), map(list, zip(*(column.tolist() for column in table.columns))), strict=True)
    groups = ags.read_groups([(0, table.names), *rows], table.label, None, table.place_word)
    return next(iter(groups.values())) if len(groups) == 1 else table


def _with_header(table: Table, expected: set[str]) -> Table:
    """Find the header among the rows of a sheet or text that QGIS opened without it, as below a title."""
    numbered = sum(bool(re.fullmatch(r"field_?\d+", name.lower())) for name in table.names)
    if table.geometry is not None or not numbered or numbered < len(table.names) - 2 or not len(table.places):
        return table
    if len({*map(bare, table.names)} & expected) >= 2:
        return table
    rows = zip(map(int, table.places), map(list, zip(*(column.tolist() for column in table.columns))), strict=True)
    parsed = parse_rows(rows, table.label, expected)
    return replace(parsed, place_word=table.place_word) if len({*map(bare, parsed.names)} & expected) >= 2 else table


def _best_sheet(
    path: str, name: str | None, label: str, expected: set[str], fit: Callable[[Table], int] | None
) -> Table:
    """Return the sheet called `name`, or the only one with data under the expected names."""
    sheets = read_sheets(path, label)
    tables: dict[str, Table] = {}
    for title, rows in sheets.items():
        if ags.has_groups(rows):
            tables |= ags.read_groups(rows, label, name, "row", title)
        elif (name or title).casefold() == title.casefold() and any(cell_text(c) for _, row in rows for c in row):
            tables[title] = parse_rows(rows, label if len(sheets) == 1 else f"{label}, sheet {title!r}", expected)
    return _best_part(tables, list(sheets), name, label, expected, fit, "sheet")


def _best_part(
    tables: dict[str, Table],
    titles: list[str],
    name: str | None,
    label: str,
    expected: set[str],
    fit: Callable[[Table], int] | None,
    part: str,
) -> Table:
    """Choose among the sheets or groups with data. `titles` lists them all."""
    tables = {title: table for title, table in tables.items() if (name or title).casefold() == title.casefold()}
    if not tables:
        raise TerraquiltError(
            f"The {label} has no data{f' in a {part} {name!r}' if name else ''}. Its {part}s are: "
            f"{', '.join(map(repr, titles)) or 'none'}. Choose one by ending the path with |layername=NAME."
        )
    return _fittest(tables, fit or (lambda table: len({*map(bare, table.names)} & expected) >= 2), label, f"{part}s")


def _fittest(tables: dict[str, Table], fit: Callable[[Table], int], label: str, parts: str) -> Table:
    fits = {title: fit(table) for title, table in tables.items()}
    found = [title for title in tables if fits[title] == max(fits.values())]
    if len(found) > 1:
        raise TerraquiltError(
            f"The {label} has {len(found)} {parts} with data. Its {parts} are: {', '.join(map(repr, tables))}. "
            "Choose one by ending the path with |layername=NAME.",
        )
    return tables[found[0]]
