"""The grid that a study area alone gives."""

import logging
import math

import numpy as np
import shapely

from ..grid import Extent, Grid
from ..io.crs import is_projected, parse_crs
from ..io.vector.layers import could_be_degrees, reproject
from ..io.vector.polygons import in_longitudes_of, read_outlines

log = logging.getLogger(__name__)

_PIECES = 50  # of the area's width: a straight edge bends in another CRS


def extent_of_area(source: str, image: Grid, crs: str | None) -> tuple[Extent, str | None] | None:
    """Return the extent of the polygons and the CRS that it is in, or None if most of them lie on the `image`.

    That CRS is `crs` or else their own, except that beside an image in metres, degrees give way to the UTM zone.
    """
    shapes, table = read_outlines(source)
    west, south, east, north = shapely.total_bounds(shapes)
    in_degrees = could_be_degrees(np.array([west, east]), np.array([south, north]))
    own = table.crs if table.crs and (in_degrees or is_projected(table.crs)) else None
    shapes = shapely.segmentize(shapes, max(east - west, north - south) / _PIECES)

    def seen_in(target: str | None) -> np.ndarray:
        if not own or not target:
            return np.asarray(shapes)
        return np.asarray(
            shapely.transform(shapes, lambda xy: np.c_[reproject(xy[:, 0], xy[:, 1], own, target, table.label)])
        )

    is_speck = shapely.area(shapes).sum() < image.cell_width * image.cell_height  # degrees, on a grid without a CRS
    if not (own and not image.crs and is_speck) and _lie_on(
        in_longitudes_of(image, seen_in(image.crs))[0], image, table.label
    ):
        return None
    if not crs and own and not is_projected(own) and (not image.crs or is_projected(image.crs)):
        crs = _utm_zone((west + east) / 2, (south + north) / 2)
    crs = crs or own or image.crs
    log.info("The study area gives the grid's extent.")
    west, south, east, north = map(float, shapely.total_bounds(seen_in(crs)))
    return (west, south, east, north), crs


def _lie_on(shapes: np.ndarray, image: Grid, label: str) -> bool:
    if not np.isfinite(shapely.get_coordinates(shapes)).all():
        return False
    shapes, box = shapely.make_valid(shapes), shapely.box(*image.bounds)
    whole = shapely.area(shapes).sum()
    share = shapely.area(shapely.intersection(shapes, box)).sum() / whole if whole else 1
    if 0.5 <= share < 0.99:
        log.warning(
            "The output has the training image's grid, beyond which lie %.0f%% of the %s. To simulate all of it, give "
            "its extent too.",
            100 * (1 - share),
            label,
        )
    return bool(share >= 0.5)


def _utm_zone(longitude: float, latitude: float) -> str:
    zone = math.floor((longitude + 180) % 360 / 6) + 1
    return parse_crs(f"EPSG:{(32600 if latitude >= 0 else 32700) + zone}")
