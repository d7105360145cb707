"""The sheets of Excel and OpenDocument workbooks, as numbered rows of cells."""

import io
import warnings
from pathlib import Path
from typing import Any

from ...errors import TerraquiltError
from ..vector.layers import layer_names, read_layer
from .delimited import Row

SUFFIXES = (".xlsx", ".xlsm", ".xls", ".ods")
_ZIP, _COMPOUND_FILE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


def is_workbook(path: str) -> bool:
    """Whether the extension says so. Some programs call their delimited text .xls."""
    suffix = Path(path).suffix.lower()
    if suffix != ".xls":
        return suffix in SUFFIXES
    start = _start(path)
    return start.startswith((_ZIP, _COMPOUND_FILE)) or (start[:1] == b"\t" and b"\0" in start)


def read_sheets(path: str, label: str) -> dict[str, list[Row]]:
    """Return each sheet's rows by its title."""
    if Path(path).suffix.lower() == ".ods":
        return {name: _open_document_sheet(path, name, label) for name in layer_names(path, label)}
    try:
        return _new_sheets(path) if _start(path).startswith(_ZIP) else _old_sheets(path)
    except Exception as error:  # a damaged workbook can raise anything
        raise TerraquiltError(
            f"The {label} cannot be read as an Excel workbook ({error}). Save it again, without a password."
        ) from error


def _start(path: str) -> bytes:
    try:
        with open(path, "rb") as file:
            return file.read(8)
    except OSError:  # reading it will say why
        return b""


def _open_document_sheet(path: str, name: str, label: str) -> list[Row]:
    sheet = read_layer(path, name, label, HEADERS="DISABLE")
    return list(enumerate(map(list, zip(*(column.tolist() for column in sheet.columns), strict=True)), 1))


def _new_sheets(path: str) -> dict[str, list[Row]]:
    import openpyxl

    with open(path, "rb") as file, warnings.catch_warnings():
        warnings.simplefilter("ignore")  # of styles and extensions
        sheets = {}
        for sheet in openpyxl.load_workbook(file, read_only=True, data_only=True).worksheets:
            sheet.reset_dimensions()  # some programs write a wrong size
            sheets[sheet.title] = list(enumerate(map(list, sheet.iter_rows(values_only=True)), 1))
        return sheets


def _old_sheets(path: str) -> dict[str, list[Row]]:
    import xlrd

    book = xlrd.open_workbook(file_contents=Path(path).read_bytes(), logfile=io.StringIO(), ragged_rows=True)

    def value(cell: Any) -> Any:
        """Errors and dates are stored as numbers, and must not pass for them."""
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code[cell.value]
        return (
            str(xlrd.xldate_as_datetime(cell.value, book.datemode)) if cell.ctype == xlrd.XL_CELL_DATE else cell.value
        )

    return {
        sheet.name: [(line, [value(cell) for cell in row]) for line, row in enumerate(sheet.get_rows(), 1)]
        for sheet in book.sheets()
    }
