"""Where the samples of a table lie in the vertical: at elevations, or at depths down a hole from its collar."""

import contextlib
import logging
from typing import NamedTuple

import numpy as np

from ...errors import TerraquiltError
from ...site.intervals import tops_from_bases
from ...site.minimum_curvature import HolePaths
from ..crs import length_unit, moved
from ..tables import names
from ..tables.class_table import holds_names
from ..tables.fields import Table, bare
from ..tables.locations import Locations
from ..tables.units import field_unit, is_metric, ratio, row_units, unit_name
from .holes import Holes, deepens, extremes, heads, numbered, say_completed, shared, split
from .log_fields import depth_field, dip_field, end_fields
from .surveys import STEEP, read_directions, usable_stations
from .warnings import HoleWarnings

log = logging.getLogger(__name__)

_COLLAR_REMEDY = "and the collar field if they are depths, or make lines of it with importboreholes."


class Vertical(NamedTuple):
    """One entry for each of the table's `Locations`. Elevations are NaN where unknown."""

    top: np.ndarray
    bottom: np.ndarray
    depths: np.ndarray | None = None  # (2, entry): the ends' depths below the collar, in the elevations' unit
    unit: float | None = None  # of the elevations


class _Fields(NamedTuple):
    top: int | None  # None if each bed starts at the base of the one above
    bottom: int  # the same as `top` for points
    collar: int | None = None
    below_geometry: bool = False  # whether the geometry's Z is the collar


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


def check_asked(asked: dict[str, int]) -> None:
    """Refuse fields that the user named and that do not go together."""
    if ("top" in asked and "bottom" not in asked) or ("bottom" in asked and "z" in asked):
        raise TerraquiltError(
            "Give either a z field, for points, or both a top field and a bottom field, for intervals. "
            "The elevation of the ground goes in the collar field."
        )


def read_vertical(
    table: Table, asked: dict[str, int], points: Locations, holes: Holes, crs: str | None
) -> Vertical | None:
    """Return the samples' elevations, from the `asked` fields or from those that can only mean one thing."""
    heights = points.z if points.z is not None and np.nan_to_num(points.z).any() else None  # a flat Z fills a type
    if "bottom" in asked or "z" in asked:
        fields = _named_fields(table, asked, points, holes, heights)
    elif (guessed := _guessed_fields(table, asked, points, holes, heights)) is None:
        return None if points.z is None else Vertical(points.z, points.z)
    else:
        fields = guessed

    unit = field_unit(table, fields.collar) if _are_depths(fields) else field_unit(table, fields.top, fields.bottom)
    if unit and (other := length_unit(crs)) and ratio(unit, other) != 1:
        log.warning(
            "The elevations of the %s stay in %s, though the CRS is in %s. Give the grid's layers in %s too.",
            table.label,
            unit_name(unit),
            unit_name(other),
            unit_name(unit),
        )
    if _are_depths(fields):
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


def _are_depths(fields: _Fields) -> bool:
    return fields.collar is not None or fields.below_geometry


def _named_fields(
    table: Table, asked: dict[str, int], points: Locations, holes: Holes, heights: np.ndarray | None
) -> _Fields:
    bottom = asked["bottom"] if "bottom" in asked else asked["z"]
    fields = _Fields(asked.get("top", asked.get("z")), bottom, asked.get("collar"))
    if fields.collar is not None:
        return fields
    name = table.names[bottom]
    if bare(name) == "layer":
        log.warning("Field %r is read as elevations, which grow upward. If it counts from the top, reverse it.", name)
    says_depth = bare(name) in (*names.DEPTH_NAMES, "to") or "depth" in bare(name)
    if says_depth and heights is not None and not (table.numbers(bottom) < 0).any():
        log.info("Field %r is read as depths below the points' Z.", name)
        return fields._replace(below_geometry=True)
    if fields.top is None:
        raise TerraquiltError(
            "A bottom field without a top field is read as the depth of each bed's base. Set the collar field too."
        )
    if "z" in asked and says_depth:
        log.warning(
            "Field %r is read as elevations, which grow upward. If it holds depths, set the collar field.", name
        )
        return fields
    depth = None
    with contextlib.suppress(TerraquiltError):  # of twin fields, which the user has passed over
        depth = depth_field(table)
    if "z" not in asked or depth is None or depth in asked.values() or holds_names(table.columns[depth]):
        return fields
    if _is_collar(table.numbers(bottom)[points.rows], table.numbers(depth)[points.rows], holes):
        log.warning(
            "Field %r is the same all down each hole, and %r is not used. "
            "For depths, set the z field to the depths and the collar field to the elevation.",
            name,
            table.names[depth],
        )
    return fields


def _guessed_fields(
    table: Table, asked: dict[str, int], points: Locations, holes: Holes, heights: np.ndarray | None
) -> _Fields | None:
    """Return None for the geometry's Z, or for no elevations. Beside depths, an elevation may be the collar's."""
    top, bottom, depth = (
        None if field in asked.values() else field for field in (*end_fields(table), depth_field(table))
    )
    if "collar" in asked:
        if depth is None or bottom is not None:
            raise TerraquiltError("A collar field needs depths below it. Give a top and a bottom field, or a z field.")
        return _Fields(depth, depth, asked["collar"])
    z = None if heights is not None else _unused(table, names.Z_NAMES, asked)
    own = None if z is None else _Fields(z, z)
    collar = _unused(table, names.COLLAR_NAMES, asked)
    along = next((field for field in (bottom, depth, top) if field is not None), None)
    if z is not None:
        heights = table.measures(z)[points.rows]
    is_collar = None
    if along is not None and heights is not None:
        is_collar = _is_collar(heights, table.numbers(along)[points.rows], holes)
        if collar is not None and not np.allclose(heights, table.numbers(collar)[points.rows], equal_nan=True):
            is_collar = is_collar or False
    # A name such as "soil_depth" counts only where the rows bear it out.
    if (
        along == depth
        and depth is not None
        and bare(table.names[depth]) not in names.DEPTH_NAMES
        and heights is not None
    ):
        is_collar = bool(is_collar)
    if along is None or is_collar is False:
        if z is not None:
            log.info("The z field is %r.", table.names[z])
        if heights is not None:
            _warn_of_hidden_depths(table, {*asked.values(), *points.fields, z}, points, heights)
        return own
    if along != depth or top is not None:
        ends = " to ".join(repr(table.names[end]) for end in (top, bottom) if end is not None)
        raise TerraquiltError(f"It seems to hold intervals ({ends}): set the top and bottom fields, {_COLLAR_REMEDY}")
    if collar is None and not is_collar:
        if heights is not None and z is None:
            log.warning(
                "The points' Z is taken as their elevation. If they lie below it, set the z field to the depths."
            )
            return None
        elevation = (
            "" if z is None else f" If {table.names[z]!r} is each sample's own elevation, make that the z field."
        )
        raise TerraquiltError(
            f"It has depths in {table.names[along]!r}: set the z field to them, and the collar field to the "
            f"elevation of the ground.{elevation}"
        )
    collar = z if collar is None else collar
    ground = "the points' Z" if collar is None else repr(table.names[collar])
    log.info("Field %r is read as depths below %s.", table.names[along], ground)
    return _Fields(along, along, collar, below_geometry=collar is None)


def _warn_of_hidden_depths(table: Table, taken: set[int | None], points: Locations, heights: np.ndarray) -> None:
    """Rows that share a place and an elevation, but differ in another field, are a log with depths by any name."""
    same = (np.diff(points.x) == 0) & (np.diff(points.y) == 0) & (np.diff(heights) == 0)
    if 3 * np.count_nonzero(same) < len(heights):
        return
    differing = []
    for field, name in enumerate(table.names):
        if field not in taken and bare(name) not in (*names.PLACE_NAMES, *names.BOOKKEEPING_NAMES):
            with contextlib.suppress(TerraquiltError):
                if (np.diff(table.numbers(field)[points.rows])[same] != 0).all():
                    differing.append(repr(name))
    if differing:
        log.warning(
            "Rows of the %s share one place and elevation, and differ in %s. If that is a depth, set the z field to it "
            "and the collar field to the elevation.",
            table.label,
            " and ".join(differing[:5]),
        )


def _unused(table: Table, usual: tuple[str, ...], asked: dict[str, int]) -> int | None:
    field = table.guess(usual, "z field")
    return None if field in asked.values() else field


def _is_collar(elevations: np.ndarray, depths: np.ndarray, holes: Holes) -> bool | None:
    """Whether the elevations stay the same as the depths change. None if no hole has two depths."""
    (shallowest, deepest), (lowest, highest) = extremes(depths, holes), extremes(elevations, holes)
    logged = (deepest > shallowest) & ~np.isnan(lowest)
    return bool(np.mean(lowest[logged] == highest[logged]) > 0.5) if logged.any() else None


def _below_collars(table: Table, fields: _Fields, points: Locations, holes: Holes, unit: float | None) -> Vertical:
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
