"""The units of a grid, for tables and charts."""

import re

from ..grid import Grid


def horizontal_unit(grid: Grid) -> str:
    """Return the name of the unit of x and y."""
    # A projected system's WKT names its own unit after those of its datum.
    found = re.match(r'(?:.*?\b(?:PROJECTION|CS)\[)?.*?UNIT\["([^"]+)"', grid.crs or "", re.DOTALL)
    if not found:
        return "map units" if grid.georeferenced else "cells"
    return {"metre": "m", "meter": "m", "degree": "degrees"}.get(found[1].lower(), found[1])
