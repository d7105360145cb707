"""The grid that a study area alone gives."""

import logging
from typing import NamedTuple

import numpy as np
import shapely

from ...grid import Extent, Grid
from ...io.crs import could_be_degrees, is_projected, reproject, utm_zone
from ...io.vector.polygons import in_longitudes_of, read_outlines

log = logging.getLogger(__name__)

# Edges are cut into this many pieces across the area, since a straight edge bends in another CRS.
_PIECES = 50


def extent_of_area(source: str, image: Grid, crs: str | None) -> tuple[Extent, str | None] | None:
    """Return the extent of the polygons and the CRS that it is in, or None if most of them lie on the `image`.

    That CRS is `crs` or else their own, except that beside an image in metres, degrees give way to the UTM zone.
    """
    area = _Area.read(source)
    # An area in degrees would lie within one cell of an image without a CRS, which is no sign that it belongs there.
    is_speck = area.crs and not image.crs and shapely.area(area.shapes).sum() < image.cell_width * image.cell_height
    if not is_speck and _lie_on(in_longitudes_of(image, area.seen_in(image.crs))[0], image, area.label):
        return None
    keeps_degrees = image.crs and not is_projected(image.crs)
    return area.extent_in(crs or (area.crs if keeps_degrees else area.projected_crs) or image.crs)


def extent_in(source: str, crs: str | None) -> tuple[Extent, str | None]:
    """Return the extent of the polygons and its CRS: `crs`, or else their own, or for degrees their UTM zone."""
    area = _Area.read(source)
    return area.extent_in(crs or area.projected_crs)


class _Area(NamedTuple):
    shapes: np.ndarray
    crs: str | None
    label: str

    @classmethod
    def read(cls, source: str) -> "_Area":
        shapes, table = read_outlines(source)
        west, south, east, north = shapely.total_bounds(shapes)
        in_degrees = could_be_degrees(np.array([west, east]), np.array([south, north]))
        crs = table.crs if table.crs and (in_degrees or is_projected(table.crs)) else None
        return cls(np.asarray(shapely.segmentize(shapes, max(east - west, north - south) / _PIECES)), crs, table.label)

    @property
    def projected_crs(self) -> str | None:
        return utm_zone(shapely.total_bounds(self.shapes)) if self.crs and not is_projected(self.crs) else self.crs

    def seen_in(self, target: str | None) -> np.ndarray:
        own = self.crs
        if not own or not target:
            return self.shapes
        return np.asarray(
            shapely.transform(self.shapes, lambda xy: np.c_[reproject(xy[:, 0], xy[:, 1], own, target, self.label)])
        )

    def extent_in(self, crs: str | None) -> tuple[Extent, str | None]:
        log.info("The study area gives the grid's extent.")
        west, south, east, north = map(float, shapely.total_bounds(self.seen_in(crs)))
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
