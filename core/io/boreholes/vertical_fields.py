"""Which fields of a table give its samples' elevations, or their depths and collars. Where it is close, ask."""

import contextlib
import logging
from typing import NamedTuple

import numpy as np

from ...errors import TerraquiltError
from ..tables import names
from ..tables.class_table import holds_names
from ..tables.fields import Table, bare
from ..tables.locations import Locations
from .holes import NamedHoles, extremes
from .log_fields import depth_field, end_fields

log = logging.getLogger(__name__)

_COLLAR_REMEDY = "and the collar field if they are depths, or make lines of it with importboreholes."


class VerticalFields(NamedTuple):
    """The places of the fields in their table."""

    top: int | None  # None if each bed starts at the base of the one above
    bottom: int  # the same as `top` for points
    collar: int | None = None
    below_geometry: bool = False  # whether the geometry's Z is the collar

    @property
    def are_depths(self) -> bool:
        """Whether the ends count down from a collar, and are no elevations."""
        return self.collar is not None or self.below_geometry


def check_asked(asked: dict[str, int]) -> None:
    """Refuse fields that the user named and that do not go together."""
    if ("top" in asked and "bottom" not in asked) or ("bottom" in asked and "z" in asked):
        raise TerraquiltError(
            "Give either a z field, for points, or both a top field and a bottom field, for intervals. "
            "The elevation of the ground goes in the collar field."
        )


def vertical_fields(table: Table, asked: dict[str, int], points: Locations, holes: NamedHoles) -> VerticalFields | None:
    """Return the `asked` fields, or those that can only mean one thing. None leaves the geometry's Z, if it has one."""
    # A Z of 0 throughout is only a filler.
    heights = points.z if points.z is not None and np.nan_to_num(points.z).any() else None
    if "bottom" in asked or "z" in asked:
        return _named_fields(table, asked, points, holes, heights)
    return _guessed_fields(table, asked, points, holes, heights)


def _named_fields(
    table: Table, asked: dict[str, int], points: Locations, holes: NamedHoles, heights: np.ndarray | None
) -> VerticalFields:
    bottom = asked["bottom"] if "bottom" in asked else asked["z"]
    fields = VerticalFields(asked.get("top", asked.get("z")), bottom, asked.get("collar"))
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
    with contextlib.suppress(TerraquiltError):  # two fields of one meaning, neither of which the user chose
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
    table: Table, asked: dict[str, int], points: Locations, holes: NamedHoles, heights: np.ndarray | None
) -> VerticalFields | None:
    """Return None for the geometry's Z, or for no elevations. Beside depths, an elevation may be the collar's."""
    top, bottom, depth = (
        None if field in asked.values() else field for field in (*end_fields(table), depth_field(table))
    )
    if "collar" in asked:
        if depth is None or bottom is not None:
            raise TerraquiltError("A collar field needs depths below it. Give a top and a bottom field, or a z field.")
        return VerticalFields(depth, depth, asked["collar"])
    z = None if heights is not None else _unused(table, names.Z_NAMES, asked)
    own = None if z is None else VerticalFields(z, z)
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
    return VerticalFields(along, along, collar, below_geometry=collar is None)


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


def _is_collar(elevations: np.ndarray, depths: np.ndarray, holes: NamedHoles) -> bool | None:
    """Whether the elevations stay the same as the depths change. None if no hole has two depths."""
    (shallowest, deepest), (lowest, highest) = extremes(depths, holes), extremes(elevations, holes)
    logged = (deepest > shallowest) & ~np.isnan(lowest)
    return bool(np.mean(lowest[logged] == highest[logged]) > 0.5) if logged.any() else None
