"""Where the samples of a table lie in the vertical: at elevations, or at depths down a hole from its collar."""

import logging
from typing import NamedTuple

import numpy as np

from ...errors import TerraquiltError
from ...site.intervals import tops_from_bases
from ...site.minimum_curvature import HolePaths
from ..crs import length_unit, moved
from ..tables import names
from ..tables.fields import Table
from ..tables.locations import Locations
from ..tables.units import field_unit, is_metric, ratio, row_units, unit_name
from .holes import Holes, deepens, heads, numbered, say_completed, shared, split
from .log_fields import depth_field, dip_field, end_fields
from .surveys import STEEP, read_directions, usable_stations
from .vertical_fields import VerticalFields, vertical_fields
from .warnings import HoleWarnings

log = logging.getLogger(__name__)


class Vertical(NamedTuple):
    """One entry for each of the table's `Locations`. Elevations are NaN where unknown."""

    top: np.ndarray
    bottom: np.ndarray
    depths: np.ndarray | None = None  # (2, entry): the ends' depths below the collar, in the elevations' unit
    unit: float | None = None  # of the elevations


def completed(table: Table, asked: dict[str, int], points: Locations, labels: np.ndarray) -> tuple[Locations, Holes]:
    """Give rows without a place that of their hole, where `labels` or the run of their depths say which it is."""
    labels = labels[points.rows]
    lacking = np.isnan(points.x + points.y)
    if not lacking.any() or points.ends is not None:
        return points, numbered(labels, points.x, points.y)
    blank = np.isnan(points.x) & np.isnan(points.y) & (labels == "")
    try:
        head = heads(blank, _goes_on(table, asked, points.rows))
    except TerraquiltError:  # where these fields matter, they are read again
        head = np.arange(len(blank))
    holes = numbered(labels[head])
    x, y = shared(points.x[head], holes), shared(points.y[head], holes)
    say_completed(table, points.rows[lacking & ~np.isnan(x + y)])
    z = None if points.z is None else np.where(lacking, shared(points.z[head], holes), points.z)
    return points._replace(x=x, y=y, z=z), numbered(labels[head], x, y)


def _goes_on(table: Table, asked: dict[str, int], rows: np.ndarray) -> np.ndarray:
    """Return whether each entry carries on the log of the one before it."""
    top, bottom = end_fields(table)
    top, bottom = asked.get("top", top), asked.get("bottom", depth_field(table) if bottom is None else bottom)
    if top is not None and bottom is not None:
        tops, bottoms = table.numbers(top)[rows], table.numbers(bottom)[rows]
        downward = np.sign(bottoms - tops)
        return (tops - np.append(np.nan, bottoms[:-1])) * downward >= 0
    if "collar" in asked:
        bottom = asked.get("z", bottom)
    collar = asked.get("collar", table.guess(names.COLLAR_NAMES + names.Z_NAMES, "collar"))
    if bottom is None or collar is None:
        return np.zeros(len(rows), bool)
    return deepens(table.numbers(bottom)[rows]) & np.isnan(table.numbers(collar)[rows])


def read_vertical(
    table: Table, asked: dict[str, int], points: Locations, holes: Holes, crs: str | None
) -> Vertical | None:
    """Return the samples' elevations, from the `asked` fields or from those that can only mean one thing."""
    if (fields := vertical_fields(table, asked, points, holes)) is None:
        return None if points.z is None else Vertical(points.z, points.z)
    unit = field_unit(table, fields.collar) if fields.are_depths else field_unit(table, fields.top, fields.bottom)
    if unit and (other := length_unit(crs)) and ratio(unit, other) != 1:
        log.warning(
            "The elevations of the %s stay in %s, though the CRS is in %s. Give the grid's layers in %s too.",
            table.label,
            unit_name(unit),
            unit_name(other),
            unit_name(unit),
        )
    if fields.are_depths:
        vertical = _below_collars(table, fields, points, holes, unit or length_unit(crs))
    else:
        top, bottom = (
            (table.measures(end) * ratio(field_unit(table, end), unit))[points.rows]
            for end in (fields.bottom if fields.top is None else fields.top, fields.bottom)
        )
        vertical = Vertical(top, bottom)
        if fields.top != fields.bottom:
            _warn_of_unused_dips(table)
    _check_order(table, vertical, points.rows)
    return vertical


def _below_collars(
    table: Table, fields: VerticalFields, points: Locations, holes: Holes, unit: float | None
) -> Vertical:
    by_row = row_units(table)
    stated = field_unit(table, fields.bottom, fields.top) or (None if by_row is None else float(np.nanmin(by_row)))
    if stated and unit is None:
        unit = field_unit(table, *points.fields) or (1.0 if is_metric(stated) else None)
        if unit is None:
            log.warning(
                "The depths of the %s are in %s, and so its collars are taken to be.", table.label, unit_name(stated)
            )
        unit = unit or stated

    def depths(field: int) -> np.ndarray:
        factor = ratio(field_unit(table, field) or (stated if by_row is None else by_row), unit)
        if field == fields.bottom and unit and np.any(factor != 1):
            log.info("The depths of the %s are converted to %s, as the elevations are.", table.label, unit_name(unit))
        return (table.measures(field) * factor)[points.rows]

    bottom = depths(fields.bottom)
    if (bottom < 0).any() and not (bottom > 0).any():
        raise TerraquiltError(
            f"The depths of the {table.label} are negative. Depths count downward from the collar: "
            "drop their sign, or leave out the collar field if they are elevations."
        )
    places = split(holes, points.x, points.y)
    top = bottom
    if fields.top != fields.bottom:
        top = np.full(len(bottom), np.nan) if fields.top is None else depths(fields.top)
        if (lacking := np.isnan(top) & ~np.isnan(bottom)).any():
            log.info("Intervals without a top start at the base of the one above: %d.", lacking.sum())
            top = np.where(lacking, tops_from_bases(places.numbers, bottom), top)
    collar = np.asarray(points.z) if fields.collar is None else table.measures(fields.collar)[points.rows]
    collar = shared(collar, places._replace(names=["any"] * len(places.names)))
    return Vertical(collar - top, collar - bottom, np.stack([top, bottom]), unit)


def _check_order(table: Table, vertical: Vertical, rows: np.ndarray) -> None:
    if not (upside_down := vertical.top < vertical.bottom).any():
        return
    if (vertical.top > vertical.bottom).any():
        remedy = "Mend that row."
    elif vertical.depths is not None:
        remedy = "With a collar field they are read as depths; leave it out if they are elevations."
    else:
        remedy = "They are read as elevations; give a collar field if they are depths."
    raise TerraquiltError(f"The top lies below the bottom on {table.where(rows[upside_down.argmax()])}. {remedy}")


def _warn_of_unused_dips(table: Table) -> None:
    if (field := dip_field(table)) is not None and (abs(table.numbers(field)) < STEEP).any():
        log.warning(
            "Field %r is not used: intervals between elevations are vertical. For inclined holes give depths.",
            table.names[field],
        )


def along_holes(
    table: Table, points: Locations, holes: Holes, vertical: Vertical, crs: str | None, warnings: HoleWarnings
) -> tuple[np.ndarray, np.ndarray, np.ndarray] | None:
    """If depths run down inclined holes, return straight pieces: each one's entry, and its two (x, y, z)."""
    directions = None if vertical.depths is None else read_directions(table)
    if vertical.depths is None or directions is None or not (directions.plunges < 90).any():
        return None
    places = split(holes, points.x, points.y)
    known = ~np.isnan(vertical.depths).any(axis=0)
    tops, bottoms = np.where(known, vertical.depths, 0)
    stations = usable_stations(table, points.rows, places, np.where(known, tops, np.nan), directions, warnings)
    paths = HolePaths(stations, len(places.names))
    entry, depths = paths.vertices(places.numbers, tops, bottoms)
    east, north, up = paths.offsets(places.numbers[entry], depths).T
    across = ratio(vertical.unit, length_unit(crs) or field_unit(table, *points.fields))
    x, y = moved(points.x[entry], points.y[entry], across * east, across * north, crs)
    vertices = np.column_stack([x, y, np.where(known, vertical.top + tops, np.nan)[entry] + up])
    starts = np.flatnonzero(np.diff(entry) == 0)
    return entry[starts], vertices[starts], vertices[starts + 1]
