"""What the tools that turn a stack's classes into properties share."""

from dataclasses import replace

import numpy as np

from ...classes import listing
from ...errors import TerraquiltError
from ...grid import Grid
from ...io.crs import is_projected, length_unit, vertical_unit
from ...io.quantities.units import LENGTH, UnitSystem
from ...io.raster.header import Header
from ...io.raster.stacks.stack import Stack
from ..reading.grid import require_thickness


def grid_of(stack: Stack, z_size: float | None) -> Grid:
    """Return the stack's grid, with the user's thickness of a layer."""
    require_thickness(z_size)
    return replace(stack.grid, z_size=z_size or stack.grid.z_size)


def lengths_of(grid: Grid) -> UnitSystem:
    """Return the unit of the grid's lengths, if its CRS says."""
    return UnitSystem(length_unit(grid.crs) if grid.crs and is_projected(grid.crs) else None)


def height_unit(grid: Grid) -> str | None:
    """Return the symbol of the unit of the grid's elevations, if anything says."""
    return UnitSystem(size).symbol(LENGTH) if (size := vertical_unit(grid)) else None


def by_class(field: np.ndarray, values: np.ndarray, header: Header, label: str) -> np.ndarray:
    """Return in each cell the one of `values` that goes with its class, in the order of the header's classes."""
    result = np.full(field.shape, np.nan, np.float32)
    is_other = ~np.isnan(field)
    for code, value in zip(np.array(header.classes, field.dtype), values, strict=True):
        own = field == code
        result[own], is_other[own] = value, False
    if is_other.any():
        raise TerraquiltError(
            f"The {label} has values that are not among the classes in its tags: "
            f"{listing(np.unique(field[is_other]))}. Make it again, or remove the tag with gdal_edit -unsetmd."
        )
    return result
