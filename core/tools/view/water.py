"""The water levels of wells, to draw on a section."""

import re

import numpy as np

from ...errors import TerraquiltError
from ...grid import Grid
from ...io.crs import vertical_unit
from ...io.hard_data.samples import read_samples
from ...io.stated.field_units import read_elevations
from ...io.stated.qualifiers import HEIGHTS
from ...io.tables.table import read_table
from ...options import DataOptions
from .cutting import require_near_layers

_ROLE = "water levels"
_USUAL_FIELDS = ("head", "waterlevel", "wl", "gwl", "watertable", "level", "value")
_WORDS = HEIGHTS | {"water", "head", "table", "wl", "gwl", "groundwater"}


def read_water_levels(source: str, field_name: str | None, grid: Grid) -> np.ndarray:
    """Return (well, x y level), in the CRS of `grid` and the unit of its layers."""
    table = read_table(source, _ROLE, ("x", "y", *_USUAL_FIELDS), shape="Point")
    field = table.field(field_name, "water field") if field_name else table.guess(_USUAL_FIELDS, "water level")
    if field is None:
        raise TerraquiltError(
            f"The {table.label} has no field called head or water level. Name the one that holds the elevation of "
            f"the water (WATER_FIELD, --water-field), among: {table.listing()}."
        )
    if re.search(r"depth|dtw", table.names[field], re.IGNORECASE):
        raise TerraquiltError(
            f"Field {table.names[field]!r} of the {table.label} holds depths, where elevations are needed. Subtract it "
            "from the elevation of the wells."
        )
    levels = read_elevations(table, field, vertical_unit(grid), _WORDS)
    asked = DataOptions(hard_data=source, partial_data=True)
    wells = read_samples(asked, grid.crs, categorical=False, value_field=table.names[field], role=_ROLE)
    require_near_layers(levels[wells.rows], grid, f"water in the {table.label}")
    return np.c_[wells.x, wells.y, levels[wells.rows]]
