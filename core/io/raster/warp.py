"""Bring a raster on any grid, in any CRS, onto the cells of ours."""

import contextlib
import logging
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Literal

import numpy as np

from ...classes import distinct_values
from ...errors import TerraquiltError
from ...grid import Grid
from ...limits import SMALLER_GRID, require_memory, shape_text
from .. import gdal
from ..crs import crs_name, is_projected, same_crs, span_text, vertical_unit
from ..exchange import gslib
from ..quantities.units import ANGLE, UnitSystem
from ..stated.band_units import band_factor, stated_heights
from ..vector.features import holds_features
from ..vector.layers import split_layer
from .header import Header
from .image import check_range, layered_grid, warn_of_control_points
from .source import Source, open_source

log = logging.getLogger(__name__)

# Values are averaged or interpolated, classes never mixed, and angles averaged as directions.
# With "either", a few whole numbers are taken for classes.
Quantity = Literal["values", "classes", "angles", "either"]

_CELLS_AT_ONCE = 2**23  # of the raster, which may be far finer than the grid
_MAX_GUESSED_CLASSES = 16
_MAX_DEGREES = 720
_ANY_CRS = "EPSG:3857"  # GDAL needs one, even where no coordinate changes
_CORNER = 2.0**20  # away from (0, 0), where rasterio would take cells of 1 for no georeferencing
_MARGIN = 2  # cells of the raster around a window, for the interpolation


def is_raster(source: str) -> bool:
    """Whether an input that may be either is a raster, and not a vector layer or a table."""
    path, layer = split_layer(source)
    suffix = Path(path).suffix.lower()
    if suffix in (".tif", ".tiff"):
        return True
    if gslib.is_gslib(path):
        return not gslib.has_coordinates(gslib.header_of(path, f"file '{path}'"))
    if layer or (holds_features(path) and suffix != ".gpkg"):
        return False
    with contextlib.suppress(TerraquiltError), open_source(path, "input"):
        return True
    return False


@dataclass(frozen=True)
class Maps:
    """An open raster, as one or more fields of `grid.shape[0]` bands each."""

    label: str
    grid: Grid
    count: int  # of bands
    names: Sequence[str]  # of the bands; empty where they have none
    header: Header | None
    source: Source | np.ndarray
    unit: str = ""

    def bands(self, field: int) -> range:
        """Return the numbers, from 1, of the bands of field number `field`, from 0."""
        return range(field * self.grid.shape[0] + 1, (field + 1) * self.grid.shape[0] + 1)

    @property
    def fields(self) -> int:
        """How many fields there are."""
        return self.count // self.grid.shape[0]

    def as_layers_of(self, grid: Grid) -> "Maps":
        """Return the raster with its bands taken as the layers of `grid`, from the bottom up."""
        log.info("The bands of the %s are read as the grid's layers, from the bottom up.", self.label)
        layered = replace(self.grid, shape=(grid.shape[0], *self.grid.shape[1:]))
        return replace(self, grid=replace(layered, z_origin=grid.z_origin, z_size=grid.z_size))

    def window(self, band: int, rows: slice, columns: slice) -> np.ndarray:
        """Return (y, x) of a band."""
        if isinstance(self.source, Source):
            return np.asarray(self.source.read([band], rows, columns)[0])
        return np.asarray(self.source[band - 1, rows, columns])


@contextlib.contextmanager
def open_maps(path: str, name: str, are_elevations: bool = False) -> Iterator[Maps]:
    """Open a raster or a GSLIB grid. `name` says what it is to the user."""
    if gslib.is_gslib(path):
        found = gslib.read_grid(path)
        kept = [variable for variable in range(len(found.names)) if variable not in found.coordinates]
        planes = (found.values[kept] if found.coordinates else found.values).reshape(-1, *found.values.shape[-2:])
        names = [found.names[variable] for variable in kept for _ in range(found.grid.shape[0])]
        yield Maps(f"{name} '{path}'", found.grid, len(planes), names, None, planes)
        return
    with open_source(path, name) as source:
        source.find_voids(are_elevations)
        warn_of_control_points(source)
        grid = layered_grid(source, source.layering.layers if source.layering else 1)
        names = [text or "" for text in source.dataset.descriptions]
        yield Maps(source.label, grid, source.count, names, source.header, source, source.unit())


def read_on_grid(path: str, name: str, grid: Grid, quantity: Quantity = "values", place: str = "grid") -> np.ndarray:
    """Return the one field of a raster as (z, y, x) on `grid`, where z may be 1. `place` names the grid in messages."""
    with open_maps(path, name) as maps:
        return only_field(maps, grid, quantity, place)


def read_elevation_map(path: str, name: str, grid: Grid) -> np.ndarray:
    """Return a surface as (y, x) on the columns of `grid`, in the unit of its layers."""
    with open_maps(path, name, are_elevations=True) as maps:
        heights = stated_heights(maps.unit, maps.grid.crs, maps.label)
        stored = only_field(maps, replace(grid, shape=(1, *grid.shape[1:])))[0]
        return heights.converted(stored, vertical_unit(grid), maps.label)


def only_field(maps: Maps, grid: Grid, quantity: Quantity = "values", place: str = "grid") -> np.ndarray:
    """Return as (z, y, x) on `grid` the field of a raster that must hold one."""
    if maps.fields > 1 and maps.header and maps.header.variables == 1:
        log.info("The %s holds %d realizations: the first is used.", maps.label, maps.fields)
    elif maps.fields > 1 and maps.count == grid.shape[0] and not maps.header:
        maps = maps.as_layers_of(grid)
    elif maps.fields > 1:
        layers = f", or one for each of the {grid.shape[0]} layers" if grid.shape[0] > 1 else ""
        raise TerraquiltError(
            f"The {maps.label} has {maps.count} bands. Give a raster with one{layers}: "
            "in QGIS, Rearrange bands extracts it."
        )
    return field_on_grid(maps, 0, grid, quantity, place)


def field_on_grid(maps: Maps, field: int, grid: Grid, quantity: Quantity = "values", place: str = "grid") -> np.ndarray:
    """Return field number `field` as (z, y, x) on `grid`, NaN where the raster is unknown or absent."""
    layers = layers_at(maps, grid, place)
    own, target = placed_together(maps, grid, place)
    shape = (len(layers), *grid.shape[1:])
    require_memory(8 * math.prod(shape), f"the {maps.label} on {shape_text(shape)} cells", SMALLER_GRID)
    values = np.full(shape, np.nan, np.float32)
    for layer in np.unique(layers[layers >= 0]):
        values[layers == layer] = warped_band(maps, maps.bands(field)[layer], own, target, quantity)
    if np.isnan(values).all():
        raise missed_error(maps, own, grid, place)
    return values


def missed_error(maps: Maps, own: Grid, grid: Grid, place: str) -> TerraquiltError:
    """Return the error for a raster that has no value on `grid`. `own` is its grid, as it was placed."""
    systems = [crs_name(each.crs) if each.crs else "no CRS" for each in (maps.grid, grid)]
    return TerraquiltError(
        f"The {maps.label} misses the {place}, or has only nodata there. It spans {span_text(own.bounds)} "
        f"({systems[0]}); the {place} spans {span_text(grid.bounds)} ({systems[1]}). "
        "Check its CRS, its extent and its nodata value."
    )


def layers_at(maps: Maps, grid: Grid, place: str) -> np.ndarray:
    """Return the raster's layer at the centre of each of the grid's, or -1. A map serves for all layers."""
    own = maps.grid
    if own.shape[0] == 1:
        return np.zeros(1, int)
    if grid.shape[0] == 1:
        raise TerraquiltError(f"The {maps.label} has {own.shape[0]} layers, but a map is needed. Give a 2-D raster.")
    if own.shape[0] == grid.shape[0] and (0, 1) in ((own.z_origin, own.z_size), (grid.z_origin, grid.z_size)):
        return np.arange(grid.shape[0])
    layers = own.layer_of(grid.centres()[0])
    if (layers < 0).all():
        spans = [f"{each.z_origin:g} to {each.z_origin + each.shape[0] * each.z_size:g}" for each in (own, grid)]
        raise TerraquiltError(
            f"The {maps.label} misses the {place}: its layers span the elevations {spans[0]}, and the {place}'s "
            f"{spans[1]}. Check the z origins and the z sizes."
        )
    return layers


def placed_together(maps: Maps, grid: Grid, place: str) -> tuple[Grid, Grid]:
    """Return the raster's grid and ours, both with a CRS, and both placed if only one has georeferencing."""
    own = maps.grid
    alike = own.shape[1:] == grid.shape[1:]
    if not own.georeferenced and (alike or grid.crs or not grid.georeferenced):
        down, across = (theirs / ours for theirs, ours in zip(own.shape[1:], grid.shape[1:], strict=True))
        if not math.isclose(down, across, rel_tol=0.02):
            raise TerraquiltError(
                f"The {maps.label} has no georeferencing, and {shape_text(own.shape[1:])} cells where the {place} has "
                f"{shape_text(grid.shape[1:])}. Georeference it, or give it the {place}'s columns and rows."
            )
        if not alike:
            log.warning("The %s has no georeferencing: it is stretched over the %s.", maps.label, place)
        own = replace(grid, shape=own.shape, cell_width=grid.cell_width / across, cell_height=grid.cell_height / down)
    elif not grid.georeferenced and alike:
        log.info("The %s has no georeferencing: the %s is laid on it cell to cell.", place, maps.label)
        own = replace(grid, shape=own.shape)
    elif not grid.georeferenced and own.crs:
        remedy = "Take the grid from that raster (LIKE), or give an extent." if place == "grid" else "Use its cells."
        raise TerraquiltError(f"The {maps.label} is georeferenced, but the {place} has no place on the map. {remedy}")
    elif grid.crs and not own.crs:
        log.warning("The %s has no CRS: the %s's is used.", maps.label, place)
    if own.crs and grid.crs and not same_crs(own.crs, grid.crs):
        return own, grid
    return replace(own, crs=_ANY_CRS), replace(grid, crs=_ANY_CRS)


def warped_band(maps: Maps, band: int, own: Grid, grid: Grid, quantity: Quantity) -> np.ndarray:
    """Return (y, x) of one band."""
    result = _in_belts(maps, band, own, grid, quantity)
    # Longitudes run from 0 to 360 in some files, and from -180 to 180 in others.
    for turn in (-360, 360) if maps.grid.crs and not is_projected(maps.grid.crs) else ():
        if (unknown := np.isnan(result)).any():
            turned = replace(own, west=own.west + turn)
            result[unknown] = _in_belts(maps, band, turned, grid, quantity)[unknown]
    return result


def _in_belts(maps: Maps, band: int, own: Grid, grid: Grid, quantity: Quantity) -> np.ndarray:
    """Read in belts of rows, so that a fine raster need not fit in memory."""
    result = np.full(grid.shape[1:], np.nan, np.float32)
    to_degrees = band_factor(maps.unit, ANGLE, UnitSystem(), maps.label) if quantity == "angles" else 1
    rows, columns, cells = _window(maps, own, grid)
    step = max(int(len(result) * _CELLS_AT_ONCE / max(cells, 1)), 1)
    for top in range(0, len(result), step):
        shape = (1, min(step, len(result) - top), grid.shape[2])
        belt = replace(grid, shape=shape, north=grid.north - top * grid.cell_height)
        rows, columns, covered = _window(maps, own, belt)
        if rows.start >= rows.stop or columns.start >= columns.stop:
            continue
        with np.errstate(over="ignore"):
            values = maps.window(band, rows, columns).astype(np.float32) * to_degrees
        if np.isnan(values).all():
            continue
        if np.isinf(values).any():
            check_range(-math.inf, math.inf, maps.label)
        part = replace(
            own, west=own.west + columns.start * own.cell_width, north=own.north - rows.start * own.cell_height
        )
        quantity = guessed_quantity(values) if quantity == "either" else quantity
        if quantity == "angles" and (largest := np.nanmax(abs(values))) > _MAX_DEGREES:
            raise TerraquiltError(
                f"The {maps.label} holds angles as large as {largest:g}. Give degrees clockwise, from -360 to 360, "
                "and nodata where they are unknown."
            )
        result[top : top + step] = _resampled(values, part, belt, quantity, coarser=covered > 1.5 * belt.cells)
    return result


def _window(maps: Maps, own: Grid, grid: Grid) -> tuple[slice, slice, float]:
    """Return the raster's rows and columns under `grid`, and how many of its cells the grid's area would hold."""
    from rasterio.warp import transform_bounds

    bounds = grid.bounds
    if own.crs != grid.crs:
        try:
            with gdal.settings():
                bounds = transform_bounds(grid.crs, own.crs, *bounds)
        except Exception as error:  # rasterio has no one type for these
            raise TerraquiltError(f"The {maps.label} cannot be reprojected to the grid's CRS. Check both.") from error
    if not np.isfinite(bounds).all():
        return slice(0, 0), slice(0, 0), 0
    west, south, east, north = bounds
    if west > east:  # the grid crosses the antimeridian
        west, east = own.west, own.east
    top, bottom = (own.north - north) / own.cell_height, (own.north - south) / own.cell_height
    left, right = (west - own.west) / own.cell_width, (east - own.west) / own.cell_width
    rows = slice(max(math.floor(top) - _MARGIN, 0), min(math.ceil(bottom) + _MARGIN, own.shape[1]))
    columns = slice(max(math.floor(left) - _MARGIN, 0), min(math.ceil(right) + _MARGIN, own.shape[2]))
    return rows, columns, (bottom - top) * (right - left)


def guessed_quantity(values: np.ndarray) -> Quantity:
    """Return what "either" stands for."""
    found = distinct_values(values, _MAX_GUESSED_CLASSES)
    return "values" if found is None or (found % 1).any() else "classes"


def _resampled(values: np.ndarray, own: Grid, grid: Grid, quantity: Quantity, coarser: bool) -> np.ndarray:
    from rasterio.warp import Resampling

    if _aligned(own, grid) or (quantity == "classes" and not coarser):
        return _reprojected(values, own, grid, Resampling.nearest)
    if quantity == "classes":
        return _reprojected(values, own, grid, Resampling.mode)
    method = Resampling.average if coarser else Resampling.bilinear
    if quantity == "values":
        return _reprojected(values, own, grid, method)
    sine, cosine = (_reprojected(part(np.radians(values)), own, grid, method) for part in (np.sin, np.cos))
    return np.asarray(np.degrees(np.arctan2(sine, cosine)))


def _aligned(own: Grid, grid: Grid) -> bool:
    """Whether the cells of both coincide, so that values can be copied exactly."""
    shifts = (own.west - grid.west) / grid.cell_width, (own.north - grid.north) / grid.cell_height
    alike = np.allclose((own.cell_width, own.cell_height), (grid.cell_width, grid.cell_height), rtol=1e-7, atol=0)
    return own.crs == grid.crs and alike and np.allclose(shifts, np.round(shifts), rtol=0, atol=1e-3)


def _reprojected(values: np.ndarray, own: Grid, grid: Grid, method: int) -> np.ndarray:
    from rasterio.warp import reproject

    if own.crs == grid.crs:  # count in the grid's cells, where no coordinate is too large for its precision
        across, down = (own.west - grid.west) / grid.cell_width, (own.north - grid.north) / grid.cell_height
        sizes = own.cell_width / grid.cell_width, own.cell_height / grid.cell_height
        own = Grid(own.shape, _CORNER + across, _CORNER + down, *sizes, own.crs)
        grid = Grid(grid.shape, _CORNER, _CORNER, 1, 1, grid.crs)
    result = np.empty(grid.shape[1:], np.float32)
    with gdal.settings():
        reproject(
            values,
            result,
            src_transform=own.transform,
            dst_transform=grid.transform,
            src_crs=own.crs,
            dst_crs=grid.crs,
            src_nodata=np.nan,
            dst_nodata=np.nan,
            resampling=method,
        )
    return result
