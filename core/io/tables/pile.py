"""The table of a pile of units."""

import logging
import re
from typing import NamedTuple

import numpy as np

from ...errors import TerraquiltError
from .class_names import name_key
from .fields import cell_text, folded
from .table import read_table

log = logging.getLogger(__name__)

_COLUMNS = {
    "code": ("code", "value", "id", "number"),
    "name": ("name", "unit", "formation", "label"),
    "base": ("base", "contact", "relation"),
    "classes": ("classes", "lithologies"),
}
_ONLAPS = {"": False, "erodes": False, "erode": False, "erosion": False, "onlaps": True, "onlap": True}


class UnitRow(NamedTuple):
    """A unit as its table gives it."""

    code: int
    name: str
    onlaps: bool
    classes: tuple[str, ...]  # the codes or names that it has in the logs, if those are not its own


def read_pile(source: str, most: int) -> list[UnitRow]:
    """Read the units in the table's order. Without a column of codes they are numbered from 1."""
    table = read_table(source, "table of units", [name for usual in _COLUMNS.values() for name in usual], shape="table")
    fields = {name: field for name, usual in _COLUMNS.items() if (field := table.guess(usual, name)) is not None}
    if not fields.keys() & {"code", "name"}:
        raise TerraquiltError(
            f"The {table.label} needs the columns 'code', 'name' and 'base', but has: {table.listing()}. Rename them."
        )
    others = [name for place, name in enumerate(table.names) if place not in fields.values() and folded(name) != "fid"]
    if others:
        log.warning("Columns of the %s that are not used: %s.", table.label, ", ".join(map(repr, others)))
    count = len(table.places)
    if not 2 <= count <= most:
        raise TerraquiltError(f"The {table.label} has {count} row(s). A pile has from 2 to {most} units, one a row.")
    texts = {
        name: list(map(cell_text, table.columns[fields[name]])) if name in fields else [""] * count for name in _COLUMNS
    }
    codes = table.numbers(fields["code"]) if "code" in fields else np.arange(1.0, count + 1)
    units = []
    seen: dict[str, int] = {}
    for row, (code, name, base, classes) in enumerate(zip(codes, texts["name"], texts["base"], texts["classes"])):
        if not abs(code) < 2**24 or code % 1:
            raise TerraquiltError(f"The unit on {table.where(row)} needs a whole number as its code.")
        if folded(base) not in _ONLAPS and row < count - 1:  # the last unit has no base
            raise TerraquiltError(f"The base on {table.where(row)} is {base!r}. Write 'erodes' or 'onlaps'.")
        listed = tuple(filter(None, (word.strip() for word in re.split(r"[,;]", classes))))
        unit = UnitRow(int(code), name or f"unit {int(code)}", _ONLAPS.get(folded(base), False), listed)
        for kind, word in (("code", str(unit.code)), ("name", unit.name), *(("class", each) for each in listed)):
            if seen.setdefault(f"{kind} {name_key(word)}", row) != row:
                raise TerraquiltError(
                    f"The {kind} {word!r} comes a second time on {table.where(row)}. Give it one unit."
                )
        units.append(unit)
    return units
