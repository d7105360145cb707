"""Bring an image to a grid's cell size, so that its structures keep their size on the ground."""

import logging
import math
from dataclasses import replace

import numpy as np

from ...errors import TerraquiltError
from ...grid import Grid
from ...limits import require_cells, require_memory, shape_text
from ...variable import listing
from .. import gdal
from ..crs import cell_in_metres, is_projected, same_crs
from .image import Raster

log = logging.getLogger(__name__)

_ALIKE = 0.01  # cell sizes this close are not worth the blur
_MIN_CELLS = 4  # along a side of the result
_MAX_ENLARGED = 100  # times, along a side
_REMEDY = "Check both cell sizes and their units, or remove the image's georeferencing to map it cell to cell."


def resampled(raster: Raster, grid: Grid, categorical: bool, name: str = "training image") -> Raster:
    """Return `raster` at the cell size of `grid`: classes by their mode, values by their mean or linearly."""
    old = raster.values.shape
    ratios = _ratios(raster, grid)
    layers, rows, columns = (
        side if abs(ratio - 1) < _ALIKE else max(round(min(side * ratio, 1e18)), 1)
        for side, ratio in zip(old, ratios, strict=True)
    )
    new = layers, rows, columns
    if new == old:
        return raster
    own = raster.grid
    sizes = f"{own.cell_width:g} x {own.cell_height:g} to the output's {grid.cell_width:g} x {grid.cell_height:g}"
    if new[0] != old[0]:
        sizes += f", and from layers of {own.z_size:g} to {grid.z_size:g}"
    what = f"{name}, resampled from cells of {sizes},"
    if min(rows, columns) < min(_MIN_CELLS, *old[1:]) or layers < min(2, old[0]):
        raise TerraquiltError(f"The {what} would have only {shape_text(new)} cells. {_REMEDY}")
    require_cells(new, what, _REMEDY)
    if max(ratios) > _MAX_ENLARGED:
        raise TerraquiltError(f"The {what} would be enlarged {max(ratios):,.0f} times along a side. {_REMEDY}")
    require_memory(24 * math.prod(new), f"the {what} with {shape_text(new)} cells", _REMEDY)
    log.info(
        "The %s is resampled from %s to %s cells (%s), so that structures keep their size on the ground.",
        *(name, shape_text(old), shape_text(new), "by mode" if categorical else "by mean or interpolation"),
    )
    own = replace(
        own,
        shape=new,
        cell_width=own.cell_width * old[2] / columns,
        cell_height=own.cell_height * old[1] / rows,
        z_size=own.z_size * old[0] / layers,
    )
    values = _resized(raster.values, new, categorical)
    lost = np.setdiff1d(raster.values[~np.isnan(raster.values)], values) if categorical else np.zeros(0)
    if len(lost):
        log.warning(
            "Classes of the %s that are too fine for the output's cells, and are lost: %s.", name, listing(lost)
        )
    return replace(raster, values=values, grid=own)


def _ratios(raster: Raster, grid: Grid) -> tuple[float, float, float]:
    """Return how many of the grid's cells one of the image's spans, along z, y and x."""
    own = raster.grid
    if not (own.georeferenced and grid.georeferenced):
        return 1, 1, 1
    vertical = own.z_size / grid.z_size if raster.has_elevations and min(own.shape[0], grid.shape[0]) > 1 else 1
    if not own.crs or not grid.crs or (same_crs(own.crs, grid.crs) and is_projected(grid.crs)):
        return vertical, own.cell_height / grid.cell_height, own.cell_width / grid.cell_width
    (own_width, own_height), (width, height) = cell_in_metres(own), cell_in_metres(grid)
    return vertical, own_height / height, own_width / width


def _resized(values: np.ndarray, shape: tuple[int, int, int], categorical: bool) -> np.ndarray:
    if categorical:  # GDAL's mode is exact for small whole numbers only
        classes, ranks = np.unique(values, return_inverse=True)
        planes = np.where(np.isnan(values), -1, ranks.reshape(values.shape)).astype(np.int32)
    else:
        planes = values.astype(np.result_type(values.dtype, np.float32))
    planes = _warped(planes, shape[1:])
    planes = _warped(planes.reshape(1, len(planes), -1), (shape[0], shape[1] * shape[2])).reshape(shape)
    return np.where(planes < 0, np.float32(np.nan), classes[planes]) if categorical else planes


def _warped(planes: np.ndarray, shape: tuple[int, int]) -> np.ndarray:
    from rasterio import Affine
    from rasterio.warp import Resampling, reproject

    down, across = planes.shape[1] / shape[0], planes.shape[2] / shape[1]
    if down == across == 1:
        return planes
    coarser = down * across > 1
    if planes.dtype.kind == "i":
        nodata, method = -1.0, Resampling.mode if coarser else Resampling.nearest
    else:
        nodata, method = np.nan, Resampling.average if coarser else Resampling.bilinear
    result = np.empty((len(planes), *shape), planes.dtype)
    with gdal.settings():
        for plane, target in zip(planes, result, strict=True):
            reproject(
                plane,
                target,
                src_transform=Affine(1, 0, 1, 0, -1, 1),  # at (0, 0), rasterio would take it for no georeferencing
                dst_transform=Affine(across, 0, 1, 0, -down, 1),
                src_crs="EPSG:3857",
                dst_crs="EPSG:3857",
                src_nodata=nodata,
                dst_nodata=nodata,
                resampling=method,
            )
    return result
