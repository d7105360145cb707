"""AGS4, in which site investigations are delivered: as its own text, or as a workbook with a sheet for each group.

The first cell of each row says what the row is: GROUP, HEADING, UNIT, TYPE or DATA.
"""

import contextlib
import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from ...errors import TerraquiltError
from ..crs import parse_crs
from ..tables.delimited import Row, split_rows
from ..tables.fields import Table, bare, cell_text

_START = re.compile(r'^[ \t]*"?(?:GROUP|HEADING)"?[ ]*([,;\t])[ ]*"?[A-Z][A-Z0-9_]{2,8}"?[ ]*(?:\1|$)', re.MULTILINE)
_OF_BOREHOLES = ("LOCA", "GEOL", "HORN")  # a fault in any other group matters only to who asks for that group
_ROWS_SEARCHED = 10  # for the first heading, below a title
_NATIONAL_GRIDS = {"OSGB": "EPSG:27700", "ITM": "EPSG:2157"}  # as LOCA_GREF abbreviates them
_JOINT = 1e-3  # of a length: where one direction of a hole turns into the next


def is_ags(start: str) -> bool:
    """Whether a text starts as AGS4 does."""
    return bool(_START.search(start) and re.search(r'^[ \t]*"?HEADING"?[ ]*[,;\t]', start, re.MULTILINE))


def has_groups(rows: Iterable[Row]) -> bool:
    """Whether the rows of a sheet hold one group or more."""
    firsts = [cell_text(cells[0]).upper() for (_, cells), _ in zip(rows, range(_ROWS_SEARCHED)) if cells]
    return "HEADING" in firsts and not {"UNIT", "TYPE", "DATA"}.isdisjoint(firsts)


def text_rows(text: str, label: str) -> Iterator[Row]:
    """Yield the rows of an AGS4 file. A spreadsheet may have saved it with another delimiter."""
    found = _START.search(text)
    for line, cells in split_rows(text.rstrip("\x1a").split("\n"), found[1] if found else ",", label):
        if any(re.search(r'\n"?(DATA|GROUP|HEADING)\b', cell) for cell in cells):
            raise TerraquiltError(f"Line {line} of the {label} cannot be read: a quotation mark is not closed.")
        yield line, cells


def read_groups(
    rows: Iterable[Row], label: str, asked: str | None, place_word: str, title: str = ""
) -> dict[str, Table]:
    """Return each group that has data, by its name. Rows before any GROUP belong to one called `title`."""
    groups: dict[str, list[Row]] = {}
    for line, cells in rows:
        kind = cell_text(cells[0]).upper() if cells else ""
        if kind == "GROUP":
            title = cell_text(cells[1]).upper() if len(cells) > 1 else ""
        elif any(map(cell_text, cells)) and (kind == "HEADING" or title in groups):
            groups.setdefault(title, []).append((line, cells))
    tables = {}
    for name, own in groups.items():
        is_needed = name.upper() in (*_OF_BOREHOLES, (asked or "").upper()) or len(groups) == 1
        with contextlib.suppress(*(() if is_needed else (TerraquiltError,))):
            table = _table(own, f"{label}, group {name!r}" if name else label, place_word)
            if len(table.places):
                tables[name] = table
    return tables


def _table(rows: list[Row], label: str, place_word: str) -> Table:
    """Make a table of a group's rows, without the many fields that the format offers and the file leaves empty."""
    names = _trimmed(rows[0][1])
    special: dict[str, list[str]] = {}
    body = []
    for line, cells in rows[1:]:
        kind, texts = cell_text(cells[0]).upper(), _trimmed(cells)
        where = f"{place_word.capitalize()} {line} of the {label}"
        if kind not in ("HEADING", "UNIT", "TYPE", "DATA"):
            raise TerraquiltError(f"{where} starts with {kind[:40]!r}, where AGS4 has DATA. Mend or remove it.")
        if len(texts) > len(names) or (place_word == "line" and kind == "DATA" and len(cells) <= len(names)):
            raise TerraquiltError(f"{where} has {len(cells) - 1} values for {len(names)} headings. Mend it.")
        texts += [""] * (len(names) - len(texts))
        if kind == "DATA":
            body.append((line, [*cells[1:], *[None] * len(names)][: len(names)]))
        elif texts != (names if kind == "HEADING" else special.setdefault(kind, texts)):
            raise TerraquiltError(f"{where} gives the group a second, different {kind} row. Keep one delivery a file.")
    units, types = (special.get(kind, [""] * len(names)) for kind in ("UNIT", "TYPE"))
    columns = [[cells[place] for _, cells in body] for place in range(len(names))]
    columns = [list(map(_degrees, own)) if kind == "DMS" else own for own, kind in zip(columns, types, strict=True)]
    kept = [place for place, column in enumerate(columns) if any(map(cell_text, column))]
    table = Table(
        label,
        names=[names[place] for place in kept],
        columns=[columns[place] for place in kept],
        places=[line for line, _ in body],
        place_word=place_word,
        delimiter=",",
        units=["degrees" if types[place] == "DMS" else units[place] for place in kept],
    )
    return _with_national_grid(table)


def _trimmed(cells: list[Any]) -> list[str]:
    """Return the cells after the first, without the empty ones that a spreadsheet adds at the end."""
    texts = [cell_text(cell) for cell in cells[1:]]
    while texts and not texts[-1]:
        texts.pop()
    return texts


def _degrees(cell: Any) -> Any:
    found = re.fullmatch(r"([+-]?)(\d{1,3}):(\d\d?):(\d\d?(?:\.\d*)?)", cell_text(cell))
    if not found:
        return cell
    return (-1 if found[1] == "-" else 1) * (int(found[2]) + int(found[3]) / 60 + float(found[4]) / 3600)


def _with_national_grid(table: Table) -> Table:
    if not {"LOCA_GREF", "LOCA_NATE"} <= set(table.names):
        return table
    field = table.names.index("LOCA_GREF")
    grids = {cell_text(cell).upper() for cell in table.columns[field]} - {""}
    if len(grids) > 1 or (code := _NATIONAL_GRIDS.get(grids.pop())) is None:
        return table
    columns = [[""] * len(column) if place == field else column for place, column in enumerate(table.columns)]
    return replace(table, columns=columns, crs=parse_crs(code))


def is_group(table: Table) -> bool:
    """Whether a table is one of the groups that describe holes."""
    return table.has(["locaid"])


def is_other_than_strata(table: Table) -> bool:
    """Whether a table has only the headings of AGS4, and is not the group GEOL."""
    headings = all(re.fullmatch(r"[A-Z0-9]{3,4}_[A-Z0-9]{1,4}", name) for name in table.names)
    return headings and is_group(table) and not table.has(["geoltop", "geolbase"])


def as_surveys(table: Table) -> Table | None:
    """Return the group HORN as survey stations, or None for any other. Each stretch of a hole is straight."""
    own = {bare(name): place for place, name in enumerate(table.names)}
    if "hornincl" not in own or "locaid" not in own:
        return None
    rows = np.repeat(np.arange(len(table.places)), 2)
    tops = table.measures(own["horntop"]) if "horntop" in own else np.zeros(len(table.places))
    bases = np.fmax(table.measures(own["hornbase"]) - _JOINT, tops) if "hornbase" in own else tops
    fields = {"LOCA_ID": own["locaid"], "HORN_INCL (from horizontal)": own["hornincl"], "azimuth": own.get("hornornt")}
    given = {name: place for name, place in fields.items() if place is not None}
    units = [*table.units, *[""] * len(table.names)]
    return Table(
        table.label,
        names=[*given, "depth"],
        columns=[
            *([table.columns[place][row] for row in rows] for place in given.values()),
            np.c_[tops, bases].ravel(),
        ],
        places=np.asarray(table.places)[rows],
        place_word=table.place_word,
        units=[*(units[place] for place in given.values()), units[own.get("horntop", -1)]],
    )
