"""Samples whose coordinates follow another convention than the grid's: set right if that is plain, else named."""

import logging
from dataclasses import replace

import numpy as np

from ...errors import TerraquiltError
from ...grid import Grid
from ..crs import could_be_degrees, is_projected, span_text
from .samples import Samples

log = logging.getLogger(__name__)

_MIN_PLACES = 4  # fewer places could lie in one corner or one cell by chance


def aligned(samples: Samples, grid: Grid) -> Samples:
    """Return the samples with longitudes in the grid's range, and with cell numbers counted from 0."""
    if grid.crs and not is_projected(grid.crs):
        return _wrapped(samples, grid)
    _warn_of_huddling(samples, grid)
    in_cells = not grid.crs and (grid.west, grid.south, grid.cell_width, grid.cell_height) == (0, 0, 1, 1)
    return _from_zero(samples, grid) if in_cells and not samples.are_segments else samples


def _wrapped(samples: Samples, grid: Grid) -> Samples:
    """Longitudes run from -180 to 180, or from 0 to 360."""
    with np.errstate(invalid="ignore"):
        turns = np.round(((grid.west + grid.east) / 2 - samples.x) / 360)
    shift = np.where(abs(turns) == 1, 360 * turns, 0)
    # Points that a shift would not bring onto the grid keep their longitude, for the messages.
    shift[(samples.x + shift < grid.west) | (samples.x + shift > grid.east)] = 0
    if not shift.any():
        return samples
    log.info("Longitudes moved by 360 degrees into the grid's range: %d.", np.count_nonzero(shift))
    return replace(samples, x=samples.x + shift, x_end=None if samples.x_end is None else samples.x_end + shift)


def _from_zero(samples: Samples, grid: Grid) -> Samples:
    """Numbers from 1, as MATLAB, GSLIB and Petrel give them, show by reaching a side's length and never 0."""
    layers, rows, columns = grid.shape
    axes = {"x": (samples.x, columns), "y": (samples.y, rows)}
    if samples.top is not None and layers > 1 and (grid.z_origin, grid.z_size) == (0, 1):
        top = samples.top[~np.isnan(samples.top)]
        if len(top) and np.array_equal(samples.top, np.asarray(samples.bottom), equal_nan=True) and not (top % 1).any():
            axes["z"] = (top, layers)
    if any((values % 1).any() for values, _ in axes.values()):
        return samples
    reaching = [name for name, (values, side) in axes.items() if values.max() == side]
    if not reaching:
        return samples
    if any(values.min() < 1 or values.max() > side for values, side in axes.values()):
        if all(axes[name][0].min() >= 1 for name in reaching):
            log.warning(
                "Whole coordinates are cell numbers from 0, but %s of the %s reaches the number of cells and never 0. "
                "If it counts from 1, subtract 1.",
                " and ".join(reaching),
                samples.label,
            )
        return samples
    log.warning(
        "The coordinates of the %s are whole, reach the number of cells and never 0, so they are read as cell "
        "numbers from 1. If they are not, add 0.5 to those that are meant from 0.",
        samples.label,
    )
    samples = replace(samples, x=samples.x - 1, y=samples.y - 1)
    return (
        replace(samples, top=samples.top - 1, bottom=samples.top - 1)
        if "z" in axes and samples.top is not None
        else samples
    )


def _warn_of_huddling(samples: Samples, grid: Grid) -> None:
    """Cell numbers, degrees or kilometres fall in one corner of a grid that starts at (0, 0)."""
    west, south, east, north = samples.bounds
    if grid.west > 0 or grid.south > 0 or min(grid.cell_width, grid.cell_height) < 2 or min(west, south) < 0:
        return
    in_corner = east <= grid.shape[2] and north <= grid.shape[1]
    if in_corner and len(np.unique(samples.x + 1j * samples.y)) >= _MIN_PLACES and min(grid.shape[1:]) > 1:
        log.warning(
            "All of the %s lies in one corner of the grid, as cell numbers would: it spans %s, and the grid %s. "
            "Check that both are in one unit.",
            samples.label,
            span_text(samples.bounds),
            span_text(grid.bounds),
        )


def outside_remedy(samples: Samples, grid: Grid, inside: int) -> str:
    """Name the likely cause why only `inside` of the samples lie in the grid."""

    def count(x: np.ndarray, y: np.ndarray) -> int:
        return int(np.count_nonzero(grid.locate(x, y)[0] >= 0))

    swapped = count(*(samples.swapped() if samples.swapped else (samples.y, samples.x)))
    if swapped > inside:
        return f"With x and y swapped, {swapped} would be inside: exchange the x field and the y field."
    if grid.crs and is_projected(grid.crs) and could_be_degrees(samples.x, samples.y):
        return "They look like longitude and latitude: set the CRS of the data, such as EPSG:4326 (--data-crs)."
    if grid.crs and not is_projected(grid.crs) and count(-samples.x, samples.y) > inside:
        return "Longitudes west of Greenwich must be negative: change their sign."
    if not grid.georeferenced:
        if count(samples.x, -samples.y) > inside:
            return f"Their y runs down from the top, and the grid's up from the bottom: add {grid.shape[1]} to y."
        return "The grid has no place on the map: give it an extent and a cell size, or a raster to be like."
    return "Check the grid's extent, and the CRS of the data and of the grid."


def all_outside(samples: Samples, grid: Grid) -> TerraquiltError:
    """Return the error for samples of which none lies in the grid's plan."""
    return TerraquiltError(
        f"All {len(samples.x)} points of the {samples.label} lie outside the grid. They span "
        f"{span_text(samples.bounds)}; the grid spans {span_text(grid.bounds)}. {outside_remedy(samples, grid, 0)}"
    )


def all_beyond_layers(samples: Samples, grid: Grid) -> TerraquiltError:
    """Return the error for samples that all lie above or below the grid."""
    low, high = samples.z_range or (0, 0)
    return TerraquiltError(
        f"The {samples.label} lies above or below the grid: its elevations span {low:.10g} to {high:.10g}, "
        f"and the layers {grid.z_origin:.10g} to {grid.z_origin + grid.shape[0] * grid.z_size:.10g}. "
        "Check the z origin and the z size, and give a collar field if the data are depths."
    )
