"""The grid of a site that has no training image to give it cells and layers."""

import math
from dataclasses import replace

import numpy as np

from ...errors import TerraquiltError
from ...grid import Extent, Grid
from ...io.crs import is_projected, parse_crs, utm_zone
from ...io.hard_data.samples import Samples, read_samples
from ...io.raster.warp import is_raster
from ...options import SiteOptions
from ...site.layering import Surfaces
from ..settings import categorical_of
from .grid import asked_grid, takes_layers_from_a_raster
from .study_area import extent_in

_COLUMNS = 100  # about so many cells span the longer side, unless the cell size is given
_LAYERS = 40  # about so many layers span the elevations, unless their thickness is given
_MARGIN = 0.05  # of the data's longer side, on each side of them


def read_own_samples(options: SiteOptions, crs: str | None) -> Samples | None:
    """Read the hard data, if there are any, into `crs` or else their own."""
    return read_samples(options, crs, categorical=categorical_of(options)) if options.hard_data else None


def plan_and_samples(options: SiteOptions) -> tuple[Grid, Samples | None]:
    """Return the grid in plan, and the data in its CRS. A grid that is to be 3-D has two layers or more.

    Without a raster or an extent it covers the study area, or else the data; degrees then give way to a UTM zone.
    """
    if options.like:
        plan = asked_grid(options)
        samples = read_own_samples(options, plan.crs)
    else:
        crs = parse_crs(options.crs) if options.crs else None
        samples = read_own_samples(options, crs)
        if samples and samples.crs and not (crs or options.extent or is_projected(samples.crs)):
            samples = read_own_samples(options, utm_zone(samples.bounds))
        crs = samples.crs if samples else crs
        extent = options.extent
        if not extent and options.mask and not is_raster(options.mask):
            extent, crs = extent_in(options.mask, crs)
        extent = extent or _around(samples)
        cell_size = options.cell_size
        if cell_size is None:
            cell_size = round_size(max(extent[2] - extent[0], extent[3] - extent[1]) / _COLUMNS)
        plan = asked_grid(replace(options, extent=extent, cell_size=cell_size, crs=crs))
    is_solid = options.top_surface or options.bottom_surface or options.z_size or (samples and _are_logs(samples))
    if is_solid and not options.layers and plan.shape[0] == 1:
        plan = replace(plan, shape=(2, *plan.shape[1:]))
    return plan, samples


def with_own_layers(options: SiteOptions, plan: Grid, surfaces: Surfaces | None, samples: Samples | None) -> Grid:
    """Return the grid with layers that span the surfaces and the data, as far as the options leave them open."""
    if plan.shape[0] == 1 or takes_layers_from_a_raster(options):
        return plan
    ends = np.array((samples and samples.z_range) or (), float)
    if surfaces:
        bounds = np.array([np.nanmin(surfaces.bottom), np.nanmax(surfaces.top)], float)
        ends = bounds if np.isfinite(bounds).all() else np.append(ends, bounds[np.isfinite(bounds)])
    if options.z_origin is not None:
        ends = np.append(ends[ends > options.z_origin], options.z_origin)
    if not len(ends) or not np.ptp(ends):
        if options.layers:
            return plan
        raise TerraquiltError(
            "Nothing tells how high the 3-D grid is. Give boreholes, both surfaces, or the number of layers (LAYERS)."
        )
    low, high = float(ends.min()), float(ends.max())
    z_size = options.z_size or ((high - low) / options.layers if options.layers else round_size((high - low) / _LAYERS))
    if options.z_origin is None and not options.layers:
        low = math.floor(low / z_size + 1e-6) * z_size
    layers = options.layers or max(math.ceil((high - low) / z_size - 1e-6), 2)
    return replace(plan, shape=(layers, *plan.shape[1:]), z_origin=low, z_size=z_size)


def _around(samples: Samples | None) -> Extent:
    if samples:
        west, south, east, north = samples.bounds
        if margin := _MARGIN * max(east - west, north - south):
            return west - margin, south - margin, east + margin, north + margin
    raise TerraquiltError(
        "Nothing tells where the grid lies. Give an extent, a raster to take it from (LIKE), a study area, or hard "
        "data at several places."
    )


def _are_logs(samples: Samples) -> bool:
    """Whether some hole has values at several elevations. Points that each have one may lie on the ground."""
    if samples.top is None or samples.bottom is None or samples.z_range is None:
        return False
    known = ~np.isnan(samples.top)
    places = np.column_stack([np.asarray(samples.holes), samples.top])[known]
    return bool((samples.top > samples.bottom).any()) or len(np.unique(places, axis=0)) > len(np.unique(places[:, 0]))


def round_size(size: float) -> float:
    """Return the nearest of 1, 2 and 5 times a power of ten."""
    if size <= 0:
        return 1.0  # the extent is empty, and a later check says so
    power = 10.0 ** math.floor(math.log10(size))
    return min((step * power for step in (1, 2, 5, 10)), key=lambda rounded: abs(math.log(rounded / size)))
