"""The table that gives each class its hydraulic properties."""

import logging
import math
import re
from typing import NamedTuple

import numpy as np

from ...errors import TerraquiltError
from ...variable import number_text
from ..quantities.units import FRACTION, LENGTH, PER_LENGTH, VELOCITY, Dimension, UnitSystem, ratio
from ..raster.header import Header
from ..stated.field_units import read_quantity, stated_system
from ..stated.qualifiers import stated
from .class_names import find_name
from .fields import Table, bare, folded
from .numerals import readings
from .table import read_table

log = logging.getLogger(__name__)

_CLASS = ("code", "class", "facies", "value", "name", "lithology")
_UNITS = re.compile(r"(units?|uom)$")
_OF_BOTH_CONDUCTIVITIES = ("k", "conductivity", "hydraulic")  # a field such as k_unit serves k33 too


class _Column(NamedTuple):
    names: tuple[str, ...]
    dimension: Dimension
    rule: str
    may_be_empty: bool = False


_COLUMNS = {
    "k": _Column(("k", "kh", "hk", "kx", "k11", "conductivity", "hydraulicconductivity"), VELOCITY, "above 0"),
    "k33": _Column(("k33", "kv", "vk", "kz", "verticalconductivity"), VELOCITY, "above 0"),
    "ss": _Column(("ss", "specificstorage"), PER_LENGTH, "0 or more"),
    "sy": _Column(("sy", "specificyield"), FRACTION, "from 0 to 1"),
    "porosity": _Column(("porosity", "effectiveporosity"), FRACTION, "from 0 to 1", may_be_empty=True),
    "log10_k_sd": _Column(("log10ksd",), FRACTION, "0 or more", may_be_empty=True),
    "length": _Column(("length", "horizontallength"), LENGTH, "above 0", may_be_empty=True),
    "vertical_length": _Column(("verticallength",), LENGTH, "above 0", may_be_empty=True),
}
_RULES = {"above 0": (math.ulp(0), math.inf), "0 or more": (0, math.inf), "from 0 to 1": (0, 1)}


class ClassProperties(NamedTuple):
    """A value of each property for each of a stack's classes."""

    values: dict[str, np.ndarray]  # k, k33, and the other columns that hold something
    system: UnitSystem  # of k, k33 and ss
    unit: str | None  # of k and k33, such as "m/d"; None if the table states none


def read_properties(source: str, header: Header, stack_label: str, system: UnitSystem | None = None) -> ClassProperties:
    """Read the table. Fields that state a unit are converted to `system` or, where that is open, to the unit of k."""
    expected = [*_CLASS, *(name for column in _COLUMNS.values() for name in column.names)]
    table = read_table(source, "table of properties", expected, shape="table")
    class_field = table.guess(_CLASS, "class")
    fields = {name: field for name, own in _COLUMNS.items() if (field := table.guess(own.names, name)) is not None}
    if class_field is None or "k" not in fields:
        raise TerraquiltError(
            f"The {table.label} needs the columns 'code' and 'k', and may have 'k33', 'ss' and 'sy'. "
            f"It has: {table.listing()}. Rename them."
        )
    others = [name for place, name in enumerate(table.names) if place not in (class_field, *fields.values())]
    if unused := [name for name in others if folded(name) not in (*_CLASS, "fid") and not _UNITS.search(bare(name))]:
        log.warning("Columns of the %s that are not used: %s.", table.label, ", ".join(map(repr, unused)))
    rows = _rows_of_classes(table, class_field, header, stack_label)
    found = _in_one_system(table, fields, system or UnitSystem())
    properties = {name: values[rows] for name, values in found.values.items()}
    vertical = properties.get("k33", properties["k"])
    properties["k33"] = np.where(np.isnan(vertical), properties["k"], vertical)
    properties = {name: own for name, own in properties.items() if name in ("k", "k33") or not np.isnan(own).all()}
    for name, values in properties.items():
        column = _COLUMNS[name]
        lowest, highest = _RULES[column.rule]
        valid = ((values >= lowest) & (values <= highest)) | (np.isnan(values) & column.may_be_empty)
        for place in np.flatnonzero(~valid):
            said = "empty" if np.isnan(values[place]) else f"{values[place]:g}"
            raise TerraquiltError(
                f"The {name} of class {_label(header, header.classes[place])} is {said}, on "
                f"{table.where(rows[place])}. Give a number that is {column.rule}."
            )
    return found._replace(values=properties)


def _in_one_system(table: Table, fields: dict[str, int], asked: UnitSystem) -> ClassProperties:
    """Read every row of the fields. Correlation lengths go with the grid, so they never take the length of k."""
    conductivities = [name for name in fields if _COLUMNS[name].dimension == VELOCITY]
    units = {
        name: stated(table, fields[name], VELOCITY, _OF_BOTH_CONDUCTIVITIES, is_main=True).unit
        for name in conductivities
    }
    unit = next(filter(None, units.values()), None)
    system = asked.or_else(unit.system).or_else(UnitSystem(1, 1)) if unit else asked
    system = system.or_else(stated_system(table, fields.get("ss"), PER_LENGTH))
    values = {}
    for name, field in fields.items():
        dimension = _COLUMNS[name].dimension
        if name in conductivities:
            values[name] = read_quantity(table, field, VELOCITY, system, _OF_BOTH_CONDUCTIVITIES, is_main=True)
        elif name == "log10_k_sd":
            values[name] = table.measures(field)
        else:
            values[name] = read_quantity(table, field, dimension, asked if dimension == LENGTH else system)
    for name in conductivities:
        if unit and units[name] is None:
            log.warning("Field %r states no unit, and is taken to be in %s too.", table.names[fields[name]], unit.text)
            values[name] *= ratio(unit.size, system.size(VELOCITY))
    return ClassProperties(values, system, system.symbol(VELOCITY) if unit else None)


def _rows_of_classes(table: Table, field: int, header: Header, stack_label: str) -> list[int]:
    """Return the row of each class, which the table gives by its code or by its name."""
    by_name = {name: code for code, name in header.legend.names.items()}
    cells = table.columns[field]
    worded = [isinstance(cell, str) and not readings(cell) for cell in cells]
    codes = table.numbers(field, [find_name(cell, by_name) if word else cell for cell, word in zip(cells, worded)])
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
