"""Read a table from any file that holds one: text, a workbook, a GSLIB point set or a vector layer."""

import os
import warnings
from collections.abc import Iterable
from pathlib import Path

from ...errors import TerraquiltError
from ...limits import require_memory
from ..exchange import gslib
from ..text import open_text
from ..vector.layers import read_layer, split_layer
from .delimited import Row, parse_rows, parse_text
from .fields import Table, bare

_TEXT = ("", ".csv", ".tsv", ".tab", ".txt", ".dat", ".xyz", ".prn", ".asc", ".out", ".psv", ".gslib", ".sgems")
_MAX_TEXT_BYTES = 2**29  # some ten million points; their text takes about twenty times as much memory


def read_table(source: str, role: str, expected: Iterable[str] = (), shape: str = "Point") -> Table:
    """Read the table at `source`. Its header is told from a title by the `expected` field names."""
    path, layer = split_layer(source)
    label = f"{role} {Path(path).name!r}"
    if not os.path.exists(path):
        raise TerraquiltError(f"The {role} {path!r} does not exist. Check the path.")
    suffix, names = Path(path).suffix.lower(), {bare(name) for name in expected} - {""}
    if suffix in (".xlsx", ".xlsm"):
        return _best_sheet(_sheets(path, label), layer, label, names)
    if suffix in (".xls", ".xlsb"):
        raise TerraquiltError(f"The {label} is a workbook in a binary format. Save it as .xlsx or CSV.")
    if suffix == ".ods":
        sheet = read_layer(path, layer, label, HEADERS="DISABLE")
        cells = zip(*(column.tolist() for column in sheet.columns), strict=True)
        return parse_rows(enumerate(map(list, cells), 1), label, names)
    if gslib.is_gslib(path):
        return gslib.read_point_set(path, label)
    if suffix not in _TEXT or os.path.isdir(path):
        return read_layer(path, layer, label, shape)
    if os.path.getsize(path) > _MAX_TEXT_BYTES:
        raise TerraquiltError(
            f"The {label} has {os.path.getsize(path) / 2**20:,.0f} MB, and the limit for a table in text is "
            f"{_MAX_TEXT_BYTES // 2**20} MB. Keep the rows and fields that you need, or save it as a GeoPackage."
        )
    require_memory(20 * os.path.getsize(path), f"the {label}", "Keep the rows and fields that you need.")
    with open_text(path, label) as file:
        return parse_text(file.read(), label, names)


def _sheets(path: str, label: str) -> dict[str, list[Row]]:
    import openpyxl

    try:
        with open(path, "rb") as file, warnings.catch_warnings():
            warnings.simplefilter("ignore")  # of styles and extensions
            sheets = {}
            for sheet in openpyxl.load_workbook(file, read_only=True, data_only=True).worksheets:
                sheet.reset_dimensions()  # some programs write a wrong size
                sheets[sheet.title] = list(enumerate(map(list, sheet.iter_rows(values_only=True)), 1))
            return sheets
    except Exception as error:  # a damaged workbook can raise anything
        raise TerraquiltError(
            f"The {label} cannot be read as an Excel workbook ({error}). Save it again, without a password."
        ) from error


def _best_sheet(sheets: dict[str, list[Row]], name: str | None, label: str, expected: set[str]) -> Table:
    """Return the sheet called `name`, or the only one with data under the expected names."""
    tables = {
        title: parse_rows(rows, label if len(sheets) == 1 else f"{label}, sheet {title!r}", expected)
        for title, rows in sheets.items()
        if (name or title).casefold() == title.casefold() and any(str(c or "").strip() for _, r in rows for c in r)
    }
    fitting = [table for table in tables.values() if len({*map(bare, table.names)} & expected) >= 2]
    found = fitting or list(tables.values())
    if len(found) != 1:
        cause = f"has no data in a sheet {name!r}" if name else f"has {len(found)} sheets with data"
        raise TerraquiltError(
            f"The {label} {cause}. Its sheets are: {', '.join(map(repr, sheets))}. "
            "Choose one by ending the path with |layername=NAME."
        )
    return found[0]
