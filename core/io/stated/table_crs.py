"""The coordinate system of a table's points: the user's, the layer's, or one that a field states."""

import logging
import re

import numpy as np

from ...errors import TerraquiltError
from ..crs import could_be_degrees, crs_name, is_projected, length_unit, parse_crs, same_crs, vertical_axis
from ..quantities.heights import Heights
from ..quantities.labels import label_words, read_name, read_qualifier
from ..quantities.units import ANGLE, LENGTH, UnitSystem, length_name
from ..tables.fields import Table, bare, cell_text
from ..tables.locations import Locations
from ..tables.names import CRS_NAMES, LATITUDES, LONGITUDES, SYSTEM_NAMES
from .qualifiers import POSITIONS, Stated, stated

log = logging.getLogger(__name__)

Z_UNIT_FIELD = "z_unit"  # importboreholes writes it where the CRS would suggest another unit
_EPSG_IN_NAME = re.compile(r"epsg[\W_]*(\d{4,5})", re.IGNORECASE)
_GEODETIC_DATUM = re.compile(r"\b(wgs|nad|[ag][gd][ad]|ed|etrs|osgb|nzgd|sirgas|rgf|dhdn)[ _-]?\d\d", re.IGNORECASE)
_OF_ANY_CRS = ("zone", "epsg", "crs", "gps", "map", "proj", "projected", "e", "n")


def stated_crs(table: Table, points: Locations) -> str | None:
    """Return the CRS of the layer, or the one that a field such as EPSG gives for the coordinate fields."""
    if table.crs and not points.fields:
        return table.crs
    crs = _crs_in_names(table, points) or table.crs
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
            crs = systems[0]
            log.info("By its field %r, the %s is in %s.", name, table.label, crs_name(crs))
    return crs


def _crs_in_names(table: Table, points: Locations) -> str | None:
    """Return the CRS that a name such as "x (EPSG:2154)" gives."""
    codes = {found[1] for place in points.fields if (found := _EPSG_IN_NAME.search(table.names[place]))}
    if len(codes) > 1:
        raise TerraquiltError(f"The x and y fields of the {table.label} name two coordinate systems. Name one pair.")
    if not codes:
        return None
    crs = parse_crs(f"EPSG:{codes.pop()}", "CRS in the names of the coordinate fields")
    log.info("By the names of its coordinate fields, the %s is in %s.", table.label, crs_name(crs))
    return crs


def in_degrees(table: Table, points: Locations) -> bool:
    """Whether the coordinate fields say that they hold longitude and latitude, and do."""
    named = any(_holds_angles(table, place) for place in points.fields)
    return named and could_be_degrees(np.nan_to_num(points.x), np.nan_to_num(points.y))


def _holds_angles(table: Table, field: int) -> bool:
    name = table.names[field]
    labels = (*read_name(name, ANGLE), read_qualifier("".join(table.units[field : field + 1]), ANGLE))
    dimensions = {label.unit.dimension for label in labels if label.unit}
    return ANGLE in dimensions or (bare(name) in LONGITUDES + LATITUDES and not dimensions)


def position_unit(table: Table, points: Locations, crs: str | None) -> float | None:
    """Return the unit of length that the coordinate fields state."""
    return next((own.size for own in _stated(table, points, crs) if own.unit and own.unit.dimension == LENGTH), None)


def _stated(table: Table, points: Locations, crs: str | None) -> list[Stated]:
    """Return what is said of the x and y fields. Words that name the `crs` are no news."""
    if len(points.fields) != 2:
        return []
    known = {*_OF_ANY_CRS, *label_words(crs_name(crs) if crs else "")} - {"s", "w"}  # those may change a sign
    said = []
    for place in points.fields:
        code = _EPSG_IN_NAME.search(table.names[place])
        dimension = ANGLE if _holds_angles(table, place) else LENGTH
        said.append(stated(table, place, dimension, POSITIONS, understood={*known, code[1]} if code else known))
    return said


def in_unit_of(crs: str | None, table: Table, points: Locations) -> Locations:
    """Convert coordinates whose fields state another unit than that of `crs`, or than each other."""
    said = _stated(table, points, crs)
    _warn_of_other_systems(table, crs)
    if (unit := next((own.unit for own in said if own.unit), None)) is None:
        return points
    east, north = said[0] if said[0].unit else said[1], said[1] if said[1].unit else said[0]
    target: float | None = 1.0  # degree
    if unit.dimension == LENGTH:
        if crs and not is_projected(crs):
            raise TerraquiltError(
                f"The coordinates of the {table.label} are in {length_name(unit.size)}, but {crs_name(crs)} is in "
                "degrees. Set the CRS of the data to their own."
            )
        target = length_unit(crs) or unit.size
    factors = east.factor(target), north.factor(target)
    if not any(np.any(factor != 1) for factor in factors):
        return points
    others = {own.unit.text for own, factor in zip((east, north), factors) if own.unit and np.any(factor != 1)}
    log.warning(
        "The coordinates of the %s are converted from %s to %s.",
        table.label,
        " and ".join(sorted(others)),
        UnitSystem(target).text(unit.dimension),
    )
    return points._replace(x=points.x * factors[0], y=points.y * factors[1])


def _warn_of_other_systems(table: Table, crs: str | None) -> None:
    """A field may name a geodetic datum or a grid in words, which cannot be looked up."""
    for name, column in zip(table.names, table.columns, strict=True):
        is_general = bare(name) == "datum"  # which is also the German for a date
        if not is_general and bare(name) not in SYSTEM_NAMES:
            continue
        texts = [text for text in dict.fromkeys(map(cell_text, column)) if text]
        texts = [text for text in texts if not is_general or _GEODETIC_DATUM.search(text)]
        known = "".join(label_words(crs_name(crs))) if crs else ""
        others = [text for text in texts if not all(word in known for word in label_words(text))]
        if others and (crs or len(texts) > 1):
            table.warn(
                f"Field {name!r} of the {table.label} says {', '.join(repr(text[:40]) for text in others[:3])}, but "
                f"all rows are read in {crs_name(crs) if crs else 'one system'}. Check the CRS of the data."
            )


def geometry_heights(table: Table, crs: str | None) -> Heights:
    """Return how the Z of a layer's geometry counts: by its field `Z_UNIT_FIELD`, or else by a compound CRS."""
    heights = vertical_axis(crs) or Heights()
    if Z_UNIT_FIELD not in table.names:
        return heights
    field = table.names.index(Z_UNIT_FIELD)
    units = {read_qualifier(text, LENGTH).unit for text in set(map(cell_text, table.columns[field]))}
    sizes = {unit.size if unit and unit.dimension == LENGTH else None for unit in units}
    if len(sizes) > 1:
        raise TerraquiltError(
            f"The Z of the {table.label} has several units, by its field {Z_UNIT_FIELD!r}. Bring all into one."
        )
    if (size := next(iter(sizes), None)) is None:
        return heights
    table.heeded.add(field)
    return heights._replace(unit=size)


def check_degrees(x: np.ndarray, y: np.ndarray, crs: str, label: str, flag: str) -> None:
    """Refuse coordinates that cannot be the longitudes and latitudes that their CRS calls for."""
    if not is_projected(crs) and not (abs(y) <= 90).any():
        cause = "x and y seem to be swapped" if could_be_degrees(x, y) else "its coordinates are not in degrees"
        raise TerraquiltError(
            f"The {label} should hold longitude and latitude ({crs_name(crs)}), but {cause}: the first point is "
            f"({x[0]:.10g}, {y[0]:.10g}). Check the x and y fields, or set the CRS of the data ({flag})."
        )
