"""The top and bottom surfaces, their checks, and the z range that they or the boreholes give a grid."""

import logging
import math
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from ...errors import TerraquiltError
from ...grid import Grid
from ...io.quantities.heights import Heights
from ...io.quantities.units import FOOT
from ...io.raster.warp import open_maps
from ...io.stated.band_units import stated_heights
from ...options import SiteOptions
from ...site.layering import Surfaces
from .grid import takes_layers_from_a_raster
from .surface_stacks import surface_on
from .vertical_unit import StatedSurface, in_vertical_unit, with_z_unit

if TYPE_CHECKING:
    from ...io.hard_data.samples import Samples

log = logging.getLogger(__name__)

_CONVERSIONS = {FOOT: "in feet, and the {} in metres", 1 / FOOT: "in metres, and the {} in feet"}
# Surfaces may cross by this many layers, since two that meet cross a little once they are resampled.
_PINCH_OUT = 0.5
# A wrong unit is suspected only if converting it brings the elevations this many times closer together.
_NEARER = 5
_MIN_HOLES = 5  # with fewer holes, a converted surface could meet them by chance
_NEEDED = {"top": ("top",), "bottom": ("bottom",), "proportional": ("top", "bottom")}


def read_surfaces(
    options: SiteOptions,
    grid: Grid,
    area: np.ndarray | None,
    samples: "Samples | None" = None,
    number: int | None = None,
) -> Surfaces | None:
    """Read the surfaces onto the columns of `grid`. `area` (y, x) is where they must make sense.

    A stack gives the realization with this `number`, or else the surface that encloses them all.
    """
    paths = {side: path for side in ("top", "bottom") if (path := getattr(options, f"{side}_surface"))}
    if lacking := [side for side in _NEEDED.get(options.layering, ()) if side not in paths]:
        raise TerraquiltError(
            f"The layering '{options.layering}' needs the {' and the '.join(lacking)} surface. "
            f"Give {' and '.join(f'{side.upper()}_SURFACE' for side in lacking)}, or set the layering to flat."
        )
    if not paths:
        return None
    if grid.shape[0] == 1:
        raise TerraquiltError(
            "Surfaces bound a 3-D grid, but this one has one layer. Give a 3-D training image, or leave them out."
        )
    plan = replace(grid, shape=(1, *grid.shape[1:]))
    area = np.ones(plan.shape[1:], bool) if area is None else area
    elevations = {"top": np.full(area.shape, np.inf, np.float32), "bottom": np.full(area.shape, -np.inf, np.float32)}
    stated, span = [], samples.z_range if samples else None
    if span is None and (options.z_origin is not None or takes_layers_from_a_raster(options)):
        span = grid.z_origin, grid.z_origin + grid.shape[0] * grid.z_size
    for side, path in paths.items():
        with open_maps(path, f"{side} surface", are_elevations=True) as maps:
            heights = stated_heights(maps.unit, maps.grid.crs, maps.label)
            values = surface_on(maps, plan, side, number)
            _check_cover(values, area, maps.label)
        stated.append(StatedSurface(values, heights, f"{side} surface", span[side == "top"] if span else None))
    converted, unit = in_vertical_unit(stated, grid, samples.heights if samples else Heights())
    elevations |= zip(paths, converted, strict=True)
    known = ~np.isnan(elevations["top"]) & ~np.isnan(elevations["bottom"])
    if not (known & area).any():
        raise TerraquiltError("The top and the bottom surface are nowhere both known. Check their extents.")
    return Surfaces(elevations["top"], elevations["bottom"], unit).within(known)


def _check_cover(elevations: np.ndarray, area: np.ndarray, label: str) -> None:
    unknown = np.count_nonzero(np.isnan(elevations) & area)
    if unknown == np.count_nonzero(area):
        raise TerraquiltError(f"The {label} misses the study area, or has only nodata there. Check its extent.")
    if unknown:
        log.warning("The %s is unknown in %d of %d columns, which are left as nodata.", label, unknown, area.sum())


def with_z_range(options: SiteOptions, grid: Grid, surfaces: Surfaces | None, samples: "Samples | None") -> Grid:
    """Return `grid` with the layers that the surfaces or the boreholes span, as far as the options leave them open."""
    grid = with_z_unit(grid, (samples.heights.unit if samples else None) or (surfaces.unit if surfaces else None))
    logged = samples.z_range if samples and (samples.are_lines or surfaces) else None
    if grid.shape[0] == 1 or not (surfaces or logged) or takes_layers_from_a_raster(options):
        return grid
    low, high = logged or (-math.inf, math.inf)
    if surfaces:
        _check_order(surfaces, grid)
        if options.z_origin is None:
            _check_one_unit(surfaces)
        if not (samples and samples.are_lines) and _is_held(surfaces, logged, grid):
            return grid
        low = low if np.isinf(np.nanmin(surfaces.bottom)) else float(np.nanmin(surfaces.bottom))
        high = high if np.isinf(np.nanmax(surfaces.top)) else float(np.nanmax(surfaces.top))
    if surfaces and (math.isinf(high - low) or high <= low):
        low, high = _hung_from(surfaces, grid)
    if options.z_origin is not None:
        layers = options.layers or math.ceil((high - grid.z_origin) / grid.z_size - 1e-6)
        return replace(grid, shape=(layers, *grid.shape[1:])) if layers > 1 else grid
    if options.layers:
        z_size = options.z_size or (high - low) / options.layers or grid.z_size
        return replace(grid, z_origin=low, z_size=z_size)
    low = math.floor(low / grid.z_size + 1e-6) * grid.z_size
    return replace(grid, shape=(max(math.ceil((high - low) / grid.z_size - 1e-6), 2), *grid.shape[1:]), z_origin=low)


def _is_held(surfaces: Surfaces, logged: tuple[float, float] | None, grid: Grid) -> bool:
    """Whether there is one surface alone, and the grid's layers hold both it and the data."""
    given = [values for values in (surfaces.top, surfaces.bottom) if np.isfinite(values).any()]
    low, high = grid.z_origin, grid.z_origin + grid.shape[0] * grid.z_size
    holds_data = logged is None or low <= logged[0] <= logged[1] <= high
    return len(given) == 1 and holds_data and bool(low < np.nanmin(given[0]) and np.nanmax(given[0]) < high)


def _hung_from(surfaces: Surfaces, grid: Grid) -> tuple[float, float]:
    """Return the z range for one surface alone: one as high as the grid's, that follows it."""
    is_top = np.isfinite(surfaces.top).any()
    surface = surfaces.top if is_top else surfaces.bottom
    lowest, highest = float(np.nanmin(surface)), float(np.nanmax(surface))
    height = grid.shape[0] * grid.z_size
    return (lowest - height, highest) if is_top else (lowest, highest + height)


def check_surfaces(surfaces: Surfaces, grid: Grid, inside: np.ndarray, samples: "Samples | None") -> None:
    """Refuse surfaces that cross, leave no cell, or seem to have another unit than the grid or the data."""
    _check_order(surfaces, grid)
    if samples:
        _check_unit_of_data(surfaces, grid, samples)
    low, high = grid.z_origin, grid.z_origin + grid.shape[0] * grid.z_size
    given = {
        side: values
        for side, values in (("top", surfaces.top), ("bottom", surfaces.bottom))
        if np.isfinite(values).any()
    }
    spans = {side: (float(np.nanmin(values)), float(np.nanmax(values))) for side, values in given.items()}
    said = " and ".join(f"the {side} surface spans {span[0]:.6g} to {span[1]:.6g}" for side, span in spans.items())
    for side, (lowest, highest) in spans.items():
        is_far = max(lowest - high, low - highest) > (high - low if inside.any() else 0)
        for factor, units in _CONVERSIONS.items():
            if is_far and low <= factor * (lowest + highest) / 2 <= high + grid.z_size:
                raise TerraquiltError(
                    f"The {side} surface seems to be {units.format('grid')}: the layers span {low:.6g} to {high:.6g}, "
                    f"but {said}. Convert it to the grid's unit. If it truly lies beyond the grid, leave it out."
                )
    if not inside.any():
        raise TerraquiltError(
            f"No cell lies between the surfaces: the layers span {low:.6g} to {high:.6g}, but {said}. Surfaces are "
            "elevations in the grid's unit, not depths. Check that, or leave out the z origin to take it from them."
        )


def _check_order(surfaces: Surfaces, grid: Grid) -> None:
    thickness = surfaces.top - surfaces.bottom
    crossed = thickness < -_PINCH_OUT * grid.z_size
    if not crossed.any():
        return
    row, column = np.unravel_index(np.nanargmin(thickness), thickness.shape)
    _, y, x = grid.centres()
    known = np.count_nonzero(~np.isnan(thickness))
    remedy = "Where the ground pinches out, make the bottom the lower of the two, or mask those columns."
    if not (thickness > 0).any():
        remedy = "They may be exchanged, or one may be a depth, or in another unit: both must be elevations in one."
    raise TerraquiltError(
        f"The surfaces cross: the top lies below the bottom in {np.count_nonzero(crossed):,} of {known:,} columns, "
        f"by as much as {-thickness[row, column]:.4g} at ({x[column]:.10g}, {y[row]:.10g}). {remedy}"
    )


def _check_one_unit(surfaces: Surfaces) -> None:
    """Refuse two surfaces that are far apart, but would run close and parallel if one were converted from feet."""
    known = np.isfinite(surfaces.top) & np.isfinite(surfaces.bottom)
    if not known.any():
        return
    top, bottom = surfaces.top[known].astype(float), surfaces.bottom[known].astype(float)
    thickness = top - bottom
    for side, other, converted in (("top", "bottom", FOOT * top - bottom), ("bottom", "top", top - FOOT * bottom)):
        is_close = converted.min() >= 0 and _NEARER * converted.mean() < thickness.mean()
        if is_close and converted.std() < thickness.std() / 2:
            raise TerraquiltError(
                f"The {side} surface seems to be in feet, and the {other} surface in metres: they lie "
                f"{thickness.mean():.4g} apart, and would run alike {converted.mean():.4g} apart in one unit. Convert "
                "one. If both are right, give the elevation of the grid's bottom (Z_ORIGIN)."
            )


def _check_unit_of_data(surfaces: Surfaces, grid: Grid, samples: "Samples") -> None:
    """Refuse a surface that lies far from the ends of the boreholes, but would meet them in another unit."""
    span, hole = samples.z_range, samples.holes
    if span is None or hole is None:
        return
    row, column = grid.locate(samples.x, samples.y)
    for side, ends, outermost in (("top", samples.top, np.fmax), ("bottom", samples.bottom, np.fmin)):
        holes = np.full(hole.max() + 1, np.nan)
        outermost.at(holes, hole, np.asarray(ends))
        at_end = (ends == holes[hole]) & (row >= 0)
        surface, found = getattr(surfaces, side)[row[at_end], column[at_end]], np.asarray(ends)[at_end]
        usable = np.isfinite(surface)
        if not usable.any():
            continue
        apart = float(np.median(abs(surface - found)[usable]))
        for factor, units in _CONVERSIONS.items():
            converted = np.median(abs(factor * surface - found)[usable])
            is_far = apart > max(span[1] - span[0], 3 * converted)
            if is_far or (usable.sum() >= _MIN_HOLES and apart > _NEARER * max(converted, grid.z_size)):
                raise TerraquiltError(
                    f"The {side} surface seems to be {units.format('hard data')}: at the data it lies around "
                    f"{np.median(surface[usable]):.6g}, while they span {span[0]:.6g} to {span[1]:.6g}. "
                    "Convert one, so that all elevations have one unit."
                )
