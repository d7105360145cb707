"""Where the samples of a table lie in the vertical: at elevations, or at depths down a hole from its collar."""

import logging
from typing import NamedTuple

import numpy as np

from ...errors import TerraquiltError
from ...site.intervals import tops_from_bases
from ...site.minimum_curvature import HolePaths
from ..crs import length_unit, moved, vertical_axis
from ..quantities.heights import Heights
from ..quantities.references import VerticalReference, require_one_datum
from ..quantities.units import LENGTH, is_metric, length_name, ratio
from ..stated.field_units import read_elevations
from ..stated.hints import warn_of_unheeded
from ..stated.qualifiers import HEIGHTS, general_reference, general_units, stated
from ..stated.table_crs import geometry_heights, position_unit
from ..tables import names
from ..tables.fields import Table
from ..tables.locations import Locations
from .end_references import are_vertical_depths, check_zero, reference_of_ends, stated_end
from .holes import NamedHoles, deepens, heads, numbered, say_completed, shared, split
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
    stated: Heights = Heights()  # what the table or its CRS says of them
    along_hole: bool = True  # whether the depths are measured along the hole


def completed(
    table: Table, asked: dict[str, int], points: Locations, labels: np.ndarray
) -> tuple[Locations, NamedHoles]:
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
    table: Table, asked: dict[str, int], points: Locations, holes: NamedHoles, crs: str | None
) -> Vertical | None:
    """Return the samples' elevations, from the `asked` fields or from those that can only mean one thing."""
    if (fields := vertical_fields(table, asked, points, holes)) is None:
        if points.z is None:
            return None
        heights = geometry_heights(table, crs)
        warn_of_unheeded(table, {*asked.values(), *points.fields}, heights.unit or length_unit(crs))
        z = heights.converted(points.z, None, f"Z of the {table.label}")
        return Vertical(z, z, stated=heights._replace(downward=False))
    ends = reference_of_ends(table, fields.top, fields.bottom)
    fields = _as_referenced(table, fields, ends.reference, points)
    if fields.are_depths:
        vertical = _below_collars(table, fields, points, holes, ends.reference, crs)
    else:
        vertical = _at_elevations(table, fields, points, ends.datum, crs)
    used = {*asked.values(), *points.fields, fields.top, fields.bottom, fields.collar}
    warn_of_unheeded(table, used, stated_end(table, fields.bottom).size or vertical.unit or length_unit(crs))
    _check_order(table, vertical, points.rows)
    return vertical


def _as_referenced(
    table: Table, fields: VerticalFields, reference: VerticalReference | None, points: Locations
) -> VerticalFields:
    """What the fields say that they are measured from counts more than their names, or a collar beside them."""
    if reference is None or reference.is_absolute != fields.are_depths:
        return fields
    name = table.names[fields.bottom]
    if reference.is_absolute and fields.top is not None:
        log.warning("Field %r holds %s, so the collars are not used.", name, reference.value)
        return VerticalFields(fields.top, fields.bottom)
    if reference.is_absolute:
        raise TerraquiltError(
            f"Field {name!r} holds {reference.value}. Set the top field too, or make lines with importboreholes."
        )
    collar = table.guess(names.COLLAR_NAMES, "collar field")
    if collar is None and (points.z is None or not np.nan_to_num(points.z).any()):
        raise TerraquiltError(
            f"Field {name!r} holds {reference.value}. Set the collar field to the ground's elevation."
        )
    log.info(
        "Field %r is read as %s, at %s.",
        name,
        reference.value,
        "the points' Z" if collar is None else repr(table.names[collar]),
    )
    return fields._replace(collar=collar, below_geometry=collar is None)


def _stated_heights(table: Table, field: int, crs: str | None) -> Heights:
    """Return what is said of a field of elevations: by the table, or else by a compound CRS."""
    said, axis = stated(table, field, LENGTH, HEIGHTS), vertical_axis(crs) or Heights()
    datum = require_one_datum(
        {f"the {table.label}": said.datum or general_reference(table).datum, "its CRS": axis.datum}
    )
    return Heights(said.size or axis.unit, datum, downward=axis.downward and not said.reference)


def _at_elevations(table: Table, fields: VerticalFields, points: Locations, datum: str, crs: str | None) -> Vertical:
    ends = fields.bottom if fields.top is None else fields.top, fields.bottom
    heights = next((own for end in ends if (own := _stated_heights(table, end, crs)).unit), Heights(datum=datum))
    name, sizes = general_units(table)
    if not heights.unit and (others := [size for size in sizes if ratio(size, length_unit(crs) or 1) != 1]):
        raise TerraquiltError(
            f"Field {name!r} of the {table.label} says {length_name(others[0])}, and may be the unit of "
            f"{table.names[fields.bottom]!r}. If so, call it 'elevation_unit'; if not, 'value_unit'."
        )
    top, bottom = (read_elevations(table, end, heights.unit)[points.rows] for end in ends)
    if fields.top != fields.bottom:
        _warn_of_unused_dips(table)
    sign = -1 if heights.downward else 1
    return Vertical(sign * top, sign * bottom, stated=heights._replace(downward=False))


def _below_collars(
    table: Table,
    fields: VerticalFields,
    points: Locations,
    holes: NamedHoles,
    reference: VerticalReference | None,
    crs: str | None,
) -> Vertical:
    if fields.collar is None:
        heights, collar = geometry_heights(table, crs), np.asarray(points.z)
    else:
        check_zero(table, fields.bottom, reference, table.names[fields.collar])
        heights = _stated_heights(table, fields.collar, crs)
        collar = read_elevations(table, fields.collar, heights.unit)[points.rows]
    collar = heights.converted(collar, None, f"collar of the {table.label}")
    said = next((own for end in (fields.bottom, fields.top) if (own := stated_end(table, end)).unit), None)
    unit = heights.unit or length_unit(crs)
    if said and said.size and unit is None:
        unit = position_unit(table, points, crs) or (1.0 if is_metric(said.size) else None)
        if unit is None:
            log.warning(
                "The depths of the %s are in %s, and so its collars are taken to be.",
                table.label,
                length_name(said.size),
            )
        unit = unit or said.size

    def depths(field: int) -> np.ndarray:
        own = stated_end(table, field)
        factor = (own if own.unit or said is None else said).factor(unit)
        if field == fields.bottom and unit and np.any(factor != 1):
            log.info("The depths of the %s are converted to %s, as the elevations are.", table.label, length_name(unit))
        return (table.measures(field) * factor * (-1 if reference is VerticalReference.ABOVE_GROUND else 1))[
            points.rows
        ]

    bottom = depths(fields.bottom)
    if (bottom < 0).any() and not (bottom > 0).any() and reference is not VerticalReference.ABOVE_GROUND:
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
    collar = shared(collar, places._replace(names=["any"] * len(places.names)))
    along_hole = not are_vertical_depths(table, fields.top, fields.bottom)
    return Vertical(
        collar - top, collar - bottom, np.stack([top, bottom]), unit, heights._replace(downward=False), along_hole
    )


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
    table: Table, points: Locations, holes: NamedHoles, vertical: Vertical, crs: str | None, warnings: HoleWarnings
) -> tuple[np.ndarray, np.ndarray, np.ndarray] | None:
    """If depths run down inclined holes, return straight pieces: each one's entry, and its two (x, y, z)."""
    directions = None if vertical.depths is None else read_directions(table)
    if vertical.depths is None or directions is None or not (directions.plunges < 90).any():
        return None
    if not vertical.along_hole:
        raise TerraquiltError(f"The {table.label} gives vertical depths in inclined holes. Give depths along them.")
    places = split(holes, points.x, points.y)
    known = ~np.isnan(vertical.depths).any(axis=0)
    tops, bottoms = np.where(known, vertical.depths, 0)
    stations = usable_stations(table, points.rows, places, np.where(known, tops, np.nan), directions, warnings)
    paths = HolePaths(stations, len(places.names))
    entry, depths = paths.vertices(places.numbers, tops, bottoms)
    east, north, up = paths.offsets(places.numbers[entry], depths).T
    across = ratio(vertical.unit, length_unit(crs) or position_unit(table, points, crs))
    x, y = moved(points.x[entry], points.y[entry], across * east, across * north, crs)
    vertices = np.column_stack([x, y, np.where(known, vertical.top + tops, np.nan)[entry] + up])
    starts = np.flatnonzero(np.diff(entry) == 0)
    return entry[starts], vertices[starts], vertices[starts + 1]
