"""Coordinate systems: what they say about lengths on the ground, and the change from one to another."""

import math
import os
import re
from typing import Any

import numpy as np

from ..errors import TerraquiltError
from ..grid import Extent, Grid
from .quantities.heights import Heights
from .quantities.labels import read_qualifier
from .quantities.units import LENGTH, ratio

_EARTH_RADIUS = 6_371_000  # metres
_EQUATORIAL_RADIUS = 6_378_137  # of WGS 84
_ECCENTRICITY_SQUARED = 0.00669438
_DISTORTED = 0.05  # beyond this, as in Web Mercator, a projection's metres are not the ground's


def parse_crs(text: str, name: str = "CRS") -> str:
    """Return the WKT of a coordinate system that a user typed."""
    from rasterio.crs import CRS
    from rasterio.errors import CRSError

    from . import gdal

    try:
        with gdal.settings():
            return str(CRS.from_user_input(int(text) if text.strip().isdecimal() else text).to_wkt())
    except (CRSError, ValueError) as error:
        if "proj.db" in str(error) and (variable := next(filter(os.environ.get, ("PROJ_DATA", "PROJ_LIB")), None)):
            raise TerraquiltError(
                f"The {name} '{text}' cannot be looked up: {variable} points to '{os.environ[variable]}', which does "
                "not hold this PROJ's database. Unset that variable."
            ) from error
        raise TerraquiltError(f"The {name} '{text}' is not known. Give a code such as EPSG:32633, or WKT.") from error


def _system(wkt: str | None) -> Any:
    """rasterio is slow to import, and tables without a CRS do not need it."""
    from rasterio.crs import CRS

    return CRS.from_wkt(wkt)


def crs_name(crs: str) -> str:
    """Return the name that a WKT starts with."""
    found = re.search(r'"([^"]*)"', crs)
    return found[1] if found else crs


def same_crs(first: str, second: str) -> bool:
    """Whether two WKTs describe one coordinate system."""
    return first == second or _system(first) == _system(second)


def is_projected(crs: str) -> bool:
    """Whether coordinates are lengths, not angles."""
    return not _system(crs).is_geographic


def length_unit(crs: str | None) -> float | None:
    """Return the metres in the unit of a CRS's lengths. Beside degrees, lengths are in metres."""
    if crs is None:
        return None
    return float(_system(crs).units_factor[1]) if is_projected(crs) else 1.0


def vertical_axis(crs: str | None) -> Heights | None:
    """Return what a compound CRS, such as EPSG:26915+6360, says of elevations."""
    if not crs or "VERT" not in crs:
        return None
    import pyproj

    for part in pyproj.CRS.from_wkt(crs).sub_crs_list:
        if part.is_vertical:
            axis = (part.source_crs if part.is_bound and part.source_crs else part).axis_info[0]
            datum = read_qualifier(part.name, LENGTH).datum
            return Heights(axis.unit_conversion_factor, datum, downward=axis.direction == "down")
    return None


def vertical_unit(grid: Grid) -> float | None:
    """Return the metres in the unit of a grid's elevations: the one that it states, or else that of its CRS."""
    axis = vertical_axis(grid.crs)
    return grid.z_unit or (axis.unit if axis else length_unit(grid.crs))


def vertical_scale(grid: Grid) -> float:
    """Return what brings a thickness to the `length_unit` of the grid's CRS, as volumes and flow need it."""
    return float(ratio(vertical_unit(grid), length_unit(grid.crs)))


def horizontal_part(crs: str) -> str:
    """Return a compound CRS without its vertical part."""
    import pyproj

    return parse_crs(pyproj.CRS.from_wkt(crs).sub_crs_list[0].to_wkt())


def moved(
    x: np.ndarray, y: np.ndarray, east: np.ndarray, north: np.ndarray, crs: str | None
) -> tuple[np.ndarray, np.ndarray]:
    """Return the points moved by so many of the CRS's `length_unit`."""
    if crs is None or is_projected(crs):
        return x + east, y + north
    # The radii of curvature of the ellipsoid, along the parallel and the meridian.
    flattening = 1 - _ECCENTRICITY_SQUARED * np.sin(np.radians(y)) ** 2
    parallel = _EQUATORIAL_RADIUS / np.sqrt(flattening) * np.cos(np.radians(y))
    meridian = _EQUATORIAL_RADIUS * (1 - _ECCENTRICITY_SQUARED) / flattening**1.5
    return x + np.degrees(east / parallel), y + np.degrees(north / meridian)


def true_north(crs: str, x: float, y: float) -> float:
    """Return the direction of north at a place, in degrees clockwise from the y axis, or 0 where it is unknown."""
    import pyproj

    if not is_projected(crs):
        return 0.0
    try:
        projection = pyproj.Proj(crs)
        turn = -projection.get_factors(*projection(x, y, inverse=True)).meridian_convergence
    except RuntimeError:  # a local system, which has no place on the Earth
        return 0.0
    return float(turn) if math.isfinite(turn) else 0.0


def cell_in_metres(grid: Grid) -> tuple[float, float]:
    """Return the width and height on the ground of the cell at the centre of a grid with a CRS."""
    crs = _system(grid.crs)
    unit = crs.units_factor[1]  # in radians or metres
    x, y = (grid.west + grid.east) / 2, (grid.south + grid.north) / 2
    width, height = grid.cell_width * unit, grid.cell_height * unit
    if crs.is_geographic:
        if abs(y * unit) >= math.pi / 2:
            raise TerraquiltError(
                f"A raster in {crs_name(str(grid.crs))} lies at latitude {y:g}, which does not exist. Mend its CRS."
            )
        return width * _EARTH_RADIUS * math.cos(y * unit), height * _EARTH_RADIUS
    across, along = _scale_factors(crs, x, y, 1 / unit)
    return (width * across, height * along) if max(abs(across - 1), abs(along - 1)) > _DISTORTED else (width, height)


def _scale_factors(crs: Any, x: float, y: float, metre: float) -> tuple[float, float]:
    """Return the ground's metres in one of the projection's, along x and y; 1 where that is unknown."""
    from rasterio.warp import transform

    from . import gdal

    try:
        with gdal.settings():
            here, east, north = zip(
                *transform(crs, "EPSG:4978", [x, x + metre, x], [y, y, y + metre], [0, 0, 0]), strict=True
            )
    except Exception:  # a site's own system, another planet, a point off the map: rasterio has no one type for these
        return 1, 1
    factors = math.dist(here, east), math.dist(here, north)
    return factors if all(0 < factor < math.inf for factor in factors) else (1, 1)


def utm_zone(bounds: Extent) -> str:
    """Return the UTM zone, on WGS 84, of the middle of an extent in degrees."""
    from pyproj.aoi import AreaOfInterest
    from pyproj.database import query_utm_crs_info

    longitude = ((bounds[0] + bounds[2]) / 2 + 180) % 360 - 180
    latitude = min(max((bounds[1] + bounds[3]) / 2, -79.9), 83.9)  # the zones end short of the poles
    zones = query_utm_crs_info("WGS 84", AreaOfInterest(longitude, latitude, longitude, latitude))
    return parse_crs(f"EPSG:{zones[0].code}")


def reproject(x: np.ndarray, y: np.ndarray, source: str, target: str, label: str) -> tuple[np.ndarray, np.ndarray]:
    """Return the coordinates in `target`, infinite where they have no place in it. x is east in every CRS."""
    if same_crs(source, target):
        return x, y
    import pyproj

    try:
        transformer = pyproj.Transformer.from_crs(source, target, always_xy=True)
    except pyproj.exceptions.ProjError as error:
        raise TerraquiltError(
            f"The {label} cannot be reprojected from {crs_name(source)} to the grid's CRS, {crs_name(target)}. "
            "Check both."
        ) from error
    east, north = transformer.transform(x.tolist(), y.tolist()) if len(x) == 1 else transformer.transform(x, y)
    return np.asarray(east), np.asarray(north)


def could_be_degrees(x: np.ndarray, y: np.ndarray) -> bool:
    """Whether the coordinates are in the range of longitude and latitude, in either order."""
    low, high = sorted((np.abs(x).max(initial=0), np.abs(y).max(initial=0)))
    return bool(low <= 90 and high <= 360)


def span_text(bounds: Extent) -> str:
    """Return an extent as text for a message."""
    west, south, east, north = bounds
    return f"x {west:.10g} to {east:.10g} and y {south:.10g} to {north:.10g}"
