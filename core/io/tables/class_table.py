"""Classes written as names, and the table that gives them codes."""

from typing import Any

import numpy as np

from ...errors import TerraquiltError
from ...variable import number_text
from .fields import Table, folded
from .numerals import MISSING_WORDS, drop_missing_codes, readings, tidy
from .table import read_table

_NAMES = ("name", "lithology", "litho", "facies", "class", "label", "category", "unit", "description")
_CODES = ("code", "value", "number", "id")


def read_class_table(source: str | None) -> dict[str, int]:
    """Return the code of each name, if there is a table. Several names may share a code."""
    if not source:
        return {}
    table = read_table(source, "class table", _NAMES + _CODES, shape="table")
    name_field, code_field = _fields(table)
    codes: dict[str, int] = {}
    seen: dict[str, float] = {}
    for row, (cell, code) in enumerate(zip(table.columns[name_field], table.numbers(code_field), strict=True)):
        name = _text(cell)
        if not name and np.isnan(code):
            continue
        if not name or not code.is_integer():
            raise TerraquiltError(f"A name and a whole number are needed on {table.where(row)}. Mend that row.")
        if seen.setdefault(_key(name), code) != code:
            raise TerraquiltError(f"{name!r} gets a second code on {table.where(row)}. Give each name one code.")
        codes[name] = int(code)
    if not codes:
        raise TerraquiltError(f"The {table.label} has no rows. Give it one for each class, such as: sand,1")
    return codes


def class_names(given: dict[str, int], category_names: dict[int, str]) -> dict[int, str]:
    """Return each code's first name in a class table, or else its name in the image."""
    return category_names | {code: name for name, code in reversed(given.items())}


def read_values(
    table: Table, field: int, class_table: str | None, category_names: dict[int, str]
) -> tuple[np.ndarray, dict[int, str]]:
    """Return a field as numbers, with names replaced by their codes, and the name of each code."""
    given = read_class_table(class_table)
    names = class_names(given, category_names)
    lookup = {_key(name): code for code, name in category_names.items() if name and not readings(name)}
    lookup |= {_key(name): code for name, code in given.items()}
    cells = table.columns[field]
    if lookup:
        keys = {cell: _key(_text(cell)) for cell in set(cells) if cell == cell}  # NaN is no key
        unknown = {key for key in keys.values() if key not in lookup and key not in MISSING_WORDS and not readings(key)}
        if unknown:
            raise TerraquiltError(
                f"Field {table.names[field]!r} of the {table.label} holds names without a code: {_listing(unknown)}. "
                f"The known names are {_listing(set(lookup))}. Add them to the class table, or mend their spelling."
            )
        cells = [lookup.get(keys.get(cell, ""), cell) for cell in cells]
    remedy = "Mend or empty that cell or, if the field holds class names, give a class table of names and codes."
    values = table.numbers(field, cells, remedy)
    named = np.isin(values, list(names))
    rest = values[~named]
    drop_missing_codes(rest, f"field {table.names[field]!r}")
    values[~named] = rest
    return values, names


def _fields(table: Table) -> tuple[int, int]:
    """Return the places of the names and the codes, told by their contents and then by their headers."""
    numeric: list[int] = []
    worded: list[int] = []
    for place, column in enumerate(table.columns):
        if texts := [text for text in map(_text, column) if text]:
            (numeric if 2 * sum(bool(readings(text)) for text in texts) > len(texts) else worded).append(place)
    code = numeric[0] if len(numeric) == 1 else table.guess(_CODES, "code")
    name = worded[0] if len(worded) == 1 else table.guess(_NAMES, "name")
    if name is None or code is None or name == code:
        raise TerraquiltError(
            f"The {table.label} needs a field of names and a field of codes, but has: {table.listing()}. "
            "Call them 'name' and 'code'."
        )
    return name, code


def _text(cell: Any) -> str:
    if isinstance(cell, int | float | np.number):
        return "" if np.isnan(cell) else number_text(float(cell))
    return "" if cell is None else tidy(str(cell))


def _key(name: str) -> str:
    number = readings(name).get(".")
    return folded(name) if number is None else number_text(number)


def _listing(names: set[str]) -> str:
    return ", ".join(repr(name[:40]) for name in sorted(names)[:20]) + (" and more" if len(names) > 20 else "")
