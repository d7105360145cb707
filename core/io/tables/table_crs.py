"""The coordinate system of a table's points: the user's, the layer's, or one that a field states."""

import logging

import numpy as np

from ...errors import TerraquiltError
from ..crs import crs_name, is_projected, length_unit, parse_crs, same_crs
from ..vector.layers import could_be_degrees
from .fields import Table, bare, cell_text, unit_text
from .locations import Locations
from .names import CRS_NAMES, LATITUDES, LONGITUDES
from .units import field_unit, ratio, unit_name

log = logging.getLogger(__name__)


def stated_crs(table: Table, points: Locations) -> str | None:
    """Return the CRS of the layer, or the one that a field such as EPSG gives for the coordinate fields."""
    if table.crs and not points.fields:
        return table.crs
    stated = table.crs
    for name, column in zip(table.names, table.columns, strict=True):
        is_zone = bare(name) == "utmzone"
        if bare(name) not in CRS_NAMES and not (is_zone and not in_degrees(table, points)):
            continue
        texts = sorted(set(map(cell_text, column)) - {""})
        systems = [] if is_zone else [parse_crs(text, f"CRS in field {name!r}") for text in texts[:10]]
        if len(texts) > 1 and (is_zone or not all(same_crs(systems[0], other) for other in systems)):
            raise TerraquiltError(
                f"The rows of the {table.label} are in several coordinate systems, by its field {name!r}: "
                f"{', '.join(texts[:5])}. Bring them into one, and remove that field."
            )
        if systems:
            stated = systems[0]
            log.info("By its field %r, the %s is in %s.", name, table.label, crs_name(stated))
    return stated


def in_degrees(table: Table, points: Locations) -> bool:
    """Whether the coordinate fields say that they hold longitude and latitude, and do."""
    names = [table.names[place] for place in points.fields]
    named = any(bare(name) in LONGITUDES + LATITUDES or "deg" in unit_text(name) for name in names)
    return named and could_be_degrees(np.nan_to_num(points.x), np.nan_to_num(points.y))


def in_unit_of(crs: str | None, table: Table, points: Locations) -> Locations:
    """Convert coordinates whose fields state another unit than that of `crs`."""
    unit, target = field_unit(table, *points.fields), length_unit(crs)
    if not unit or not crs or not target or not is_projected(crs) or (factor := ratio(unit, target)) == 1:
        return points
    log.warning(
        "The coordinates of the %s are converted from %s to %s.", table.label, unit_name(unit), unit_name(target)
    )
    return points._replace(x=points.x * factor, y=points.y * factor)


def check_degrees(x: np.ndarray, y: np.ndarray, crs: str, label: str, flag: str) -> None:
    """Refuse coordinates that cannot be the longitudes and latitudes that their CRS calls for."""
    if not is_projected(crs) and not (abs(y) <= 90).any():
        cause = "x and y seem to be swapped" if could_be_degrees(x, y) else "its coordinates are not in degrees"
        raise TerraquiltError(
            f"The {label} should hold longitude and latitude ({crs_name(crs)}), but {cause}: the first point is "
            f"({x[0]:.10g}, {y[0]:.10g}). Check the x and y fields, or set the CRS of the data ({flag})."
        )
