"""The table that gives each class its hydraulic properties."""

import logging

import numpy as np

from ...errors import TerraquiltError
from ...variable import number_text
from ..raster.header import Header
from .fields import Table, folded
from .numerals import readings
from .table import read_table

log = logging.getLogger(__name__)

_CLASS = ("code", "class", "facies", "value", "name", "lithology")
_COLUMNS = {
    "k": ("k", "kh", "hk", "kx", "k11", "conductivity", "hydraulicconductivity"),
    "k33": ("k33", "kv", "vk", "kz", "verticalconductivity"),
    "ss": ("ss", "specificstorage"),
    "sy": ("sy", "specificyield"),
}
_RULES = {"k": "above 0", "k33": "above 0", "ss": "0 or more", "sy": "from 0 to 1"}


def read_properties(source: str, header: Header, stack_label: str) -> dict[str, np.ndarray]:
    """Return k, k33 and, where the table has them, ss and sy: each a value for each of the stack's classes."""
    expected = [*_CLASS, *(name for names in _COLUMNS.values() for name in names)]
    table = read_table(source, "table of properties", expected, shape="table")
    class_field = table.guess(_CLASS, "class")
    fields = {name: field for name, usual in _COLUMNS.items() if (field := table.guess(usual, name)) is not None}
    if class_field is None or "k" not in fields:
        raise TerraquiltError(
            f"The {table.label} needs the columns 'code' and 'k', and may have 'k33', 'ss' and 'sy'. "
            f"It has: {table.listing()}. Rename them."
        )
    others = [name for place, name in enumerate(table.names) if place not in (class_field, *fields.values())]
    if unused := [name for name in others if folded(name) not in (*_CLASS, "fid")]:
        log.warning("Columns of the %s that are not used: %s.", table.label, ", ".join(map(repr, unused)))
    rows = _rows_of_classes(table, class_field, header, stack_label)
    properties = {name: table.numbers(field)[rows] for name, field in fields.items()}
    vertical = properties.get("k33", properties["k"])
    properties["k33"] = np.where(np.isnan(vertical), properties["k"], vertical)
    properties = {name: values for name, values in properties.items() if "k" in name or not np.isnan(values).all()}
    for name, values in properties.items():
        valid = values > 0 if "k" in name else (values >= 0) & (values <= (1 if name == "sy" else np.inf))
        for place in np.flatnonzero(~valid):
            found = "empty" if np.isnan(values[place]) else f"{values[place]:g}"
            raise TerraquiltError(
                f"The {name} of class {_label(header, header.classes[place])} is {found}, on "
                f"{table.where(rows[place])}. Give a number that is {_RULES[name]}."
            )
    return properties


def _rows_of_classes(table: Table, field: int, header: Header, stack_label: str) -> list[int]:
    """Return the row of each class, which the table gives by its code or by its name."""
    by_name = {folded(name): code for code, name in header.legend.names.items()}
    cells = table.columns[field]
    worded = [isinstance(cell, str) and not readings(cell) for cell in cells]
    codes = table.numbers(field, [by_name.get(folded(cell)) if word else cell for cell, word in zip(cells, worded)])
    rows, missing = [], []
    for code in header.classes:
        found = np.flatnonzero((codes == code) | (codes == float(number_text(code))))
        if len(found) > 1:
            raise TerraquiltError(
                f"Class {_label(header, code)} is listed a second time on {table.where(found[1])}. Give it one row."
            )
        rows += found.tolist()
        missing += [] if len(found) else [_label(header, code)]
    if missing:
        raise TerraquiltError(
            f"The {stack_label} has classes without properties: {', '.join(missing)}. "
            f"Add a row for each to the {table.label}."
        )
    return rows


def _label(header: Header, code: float) -> str:
    names = header.legend.names
    return number_text(code) + (f" ({names[code]})" if code in names else "")
