"""Units of length that a table states: in a header, in a row of units, or in a field. A unit is its metres."""

import re

import numpy as np

from .fields import Table, bare, cell_text, folded, unit_text, words_of
from .names import UNIT_NAMES

FOOT = 0.3048
UNITS = {"metres": 1.0, "feet": FOOT}  # as the tools' options spell them
_SPELLINGS = {
    r"m|met(er|re)s?|m(asl|amsl|bgl|bgs|ahd|od|aod)": 1.0,
    r"f|ft|feet|foot|ftus|usft|ft(asl|amsl|bgl|bgs)": FOOT,
    r"cm|centimet(er|re)s?": 0.01,
    r"mm": 0.001,
    r"km|kilomet(er|re)s?": 1000.0,
    r"inch(es)?": 0.0254,
}
_NAMES = {1.0: "metres", FOOT: "feet", 0.01: "centimetres", 0.001: "millimetres", 1000.0: "kilometres"}


def parse_unit(text: str) -> float | None:
    """Return the unit in a text such as "ft bgs", or None."""
    words = re.findall(r"[^\W\d_]+", folded(text))
    found = (size for word in words for spelling, size in _SPELLINGS.items() if re.fullmatch(spelling, word))
    return 0.0254 if words == ["in"] else next(found, None)


def unit_name(unit: float) -> str:
    """Name a unit for a message."""
    return next((name for size, name in _NAMES.items() if ratio(unit, size) == 1), f"units of {unit:g} m")


def is_metric(unit: float | np.ndarray) -> bool:
    """Whether each unit is a metre times a power of ten. Beside such depths, elevations are in metres."""
    return bool(np.allclose(np.log10(unit), np.log10(unit).round()))


def field_unit(table: Table, *fields: int | None) -> float | None:
    """Return the unit of the first of `fields` that states one."""
    for field in fields:
        if field is not None:
            below = table.units[field] if field < len(table.units) else ""
            if unit := parse_unit(unit_text(table.names[field])) or parse_unit(below):
                return unit
            if unit := _unit_among(words_of(table.names[field])):
                return unit
    return None


def _unit_among(words: tuple[str, ...]) -> float | None:
    """Return the unit in a name such as "top_ft_below_ground". A lone letter is more likely a label."""
    return parse_unit(" ".join(word for word in words if len(word) > 1 or (word == "m" and len(words) > 1)))


def row_units(table: Table) -> np.ndarray | None:
    """Return each row's unit of depth, NaN where it is blank, if a field lists nothing but units of length."""
    for name, column in zip(table.names, table.columns, strict=True):
        if bare(name) in UNIT_NAMES:
            texts = list(map(cell_text, column))
            units = {text: parse_unit(text) if text.isalpha() else None for text in set(texts) - {""}}
            if units and all(units.values()):
                return np.array([units.get(text, np.nan) for text in texts], float)
    return None


def ratio(unit: float | np.ndarray | None, target: float | None) -> float | np.ndarray:
    """Return the factor from `unit` to `target`: 1 if either is unknown, or between the two kinds of foot."""
    if unit is None or target is None:
        return 1.0
    factor = unit / target
    return np.where(np.isnan(factor) | (abs(factor - 1) < 1e-5), 1.0, factor)[()]
