"""Bring the surfaces to the unit and the datum in which a job counts its elevations."""

import logging
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...errors import TerraquiltError
from ...grid import Grid
from ...io.crs import length_unit, vertical_axis, vertical_unit
from ...io.quantities.heights import Heights
from ...io.quantities.references import require_one_datum
from ...io.quantities.units import length_name, ratio

log = logging.getLogger(__name__)


class StatedSurface(NamedTuple):
    """A surface as its file has it."""

    values: np.ndarray
    heights: Heights
    label: str
    near: float | None = None  # an elevation that the data or the given layers have on that side


def in_vertical_unit(
    surfaces: list[StatedSurface], grid: Grid, of_data: Heights
) -> tuple[list[np.ndarray], float | None]:
    """Return the surfaces in the unit that the grid or else the hard data state, and that unit."""
    axis = vertical_axis(grid.crs) or Heights()
    datums = {f"the {surface.label}": surface.heights.datum for surface in surfaces}
    require_one_datum(datums | {"the hard data": of_data.datum, "the grid's CRS": axis.datum})
    unit = grid.z_unit or axis.unit or of_data.unit or _likely_unit(surfaces, length_unit(grid.crs))
    return [surface.heights.converted(surface.values, unit, surface.label) for surface in surfaces], unit


def with_z_unit(grid: Grid, unit: float | None) -> Grid:
    """Return `grid` with the `unit` that its inputs state for the elevations, if x and y have another."""
    if not unit or grid.shape[0] == 1:
        return grid
    if grid.z_unit and ratio(unit, grid.z_unit) != 1:
        raise TerraquiltError(
            f"The grid takes its layers from a raster in {length_name(grid.z_unit)}, but the data's elevations are "
            f"in {length_name(unit)}. Convert those, as importboreholes does with the unit of the elevations."
        )
    return grid if ratio(unit, vertical_unit(grid)) == 1 else replace(grid, z_unit=unit)


def _likely_unit(surfaces: list[StatedSurface], horizontal: float | None) -> float | None:
    """What states no unit is in that of x and y, unless it lies where the surfaces do in their own."""
    stated = [(surface, surface.heights.unit) for surface in surfaces if surface.heights.unit]
    if not stated:
        return None
    first, own = stated[0]
    for other, unit in stated[1:]:
        if ratio(unit, own) != 1:
            raise TerraquiltError(
                f"The {first.label} says that it is in {length_name(own)}, and the {other.label} in "
                f"{length_name(unit)}. Convert one, so that all elevations have one unit."
            )
    if horizontal is None or (factor := ratio(own, horizontal)) == 1:
        return own
    level = float(np.nanmedian(first.values)) * (-1 if first.heights.downward else 1)
    stays = len(stated) < len(surfaces)  # the other surface is then more likely its twin
    if first.near is not None:
        stays = abs(level - first.near) < abs(level * factor - first.near)
    log.warning(
        "The %s is in %s, and x and y are in %s. The layers, and elevations that state no unit, are taken to be in %s.",
        *(first.label, length_name(own), length_name(horizontal), length_name(own if stays else horizontal)),
    )
    return own if stays else horizontal
