"""A grid saved as a table with a row for each cell. GDAL reads such a table too, but only three of its fields."""

import itertools
import logging
import os
from pathlib import Path

import numpy as np

from ...errors import TerraquiltError
from ..quantities.references import VerticalReference
from ..quantities.units import FOOT, LENGTH, length_name, ratio
from ..stated.qualifiers import HEIGHTS, POSITIONS, stated
from ..tables.delimited import field_names
from ..tables.fields import Table, bare
from ..tables.locations import coordinate_fields
from ..tables.names import LATITUDES, LONGITUDES, PLACE_NAMES, Z_NAMES
from ..text import open_text
from .gslib import GslibGrid, grid_of
from .gslib_header import GslibHeader
from .lattice import sides_of

log = logging.getLogger(__name__)

_SUFFIXES = (".csv", ".tsv", ".txt", ".dat", ".xyz")
_LINES_SAMPLED = 10
_LONGEST_LINE = 4096


def read_cell_table(path: str | Path, name: str) -> GslibGrid | None:
    """Return the grid of a table with x, y, z and values. Return None for any other file."""
    names = _field_names(path)
    if len(names) < 4 or coordinate_fields(names) is None:
        return None
    if set(Z_NAMES).isdisjoint(map(bare, names)):
        log.warning("The %s '%s' has %d fields, of which only x, y and one more are read.", name, path, len(names))
        return None
    from ..tables.class_table import holds_names
    from ..tables.table import read_table

    table = read_table(str(path), name, PLACE_NAMES)
    fields = [
        field
        for field, own in enumerate(table.names)
        if not holds_names(table.columns[field]) and bare(own) not in ("id", "fid", f"field{field + 1}")
    ]
    names = [table.names[field] for field in fields]
    records = np.column_stack([table.numbers(field) for field in fields]) if fields else np.zeros((0, 0))
    _convert_coordinates(table, fields, records)
    if (sides := sides_of(records, names)) is None:
        raise TerraquiltError(
            f"The coordinates in the {table.label} do not fill a regular grid. "
            "List every cell once, with NaN where it is unknown, or give the table as hard data."
        )
    return grid_of(records, GslibHeader(names, 1, sides), table.label)


def _convert_coordinates(table: Table, fields: list[int], records: np.ndarray) -> None:
    """Bring the coordinates in `records` to metres, or to feet if x is in those. Depths become elevations below 0."""
    names = [table.names[field] for field in fields]
    vertical = [place for place, name in enumerate(names) if bare(name) in Z_NAMES][:1]
    said = {
        place: stated(table, fields[place], LENGTH, HEIGHTS if place in vertical else POSITIONS)
        for place in (*(coordinate_fields(names) or ()), *vertical)
        if bare(names[place]) not in LONGITUDES + LATITUDES
    }
    first = next(iter(said.values()), None)
    unit = FOOT if first and ratio(first.size or 1, FOOT) == 1 else 1.0
    for place, own in said.items():
        downward = own.reference not in (None, VerticalReference.ABOVE_DATUM, VerticalReference.ABOVE_GROUND)
        if np.any((factor := own.factor(unit) * (-1 if downward else 1)) != 1):
            kind = "elevations below 0, in " if downward else ""
            log.info("Field %r of the %s is converted to %s%s.", names[place], table.label, kind, length_name(unit))
            records[:, place] *= factor


def _field_names(path: str | Path) -> list[str]:
    if Path(path).suffix.lower() not in _SUFFIXES or not os.path.isfile(path):
        return []
    try:
        with open_text(path, "") as file:
            start = "".join(itertools.islice(iter(lambda: file.readline(_LONGEST_LINE), ""), _LINES_SAMPLED))
        return field_names(start, set(PLACE_NAMES))
    except TerraquiltError:  # the reader of its real format will say what is wrong
        return []
