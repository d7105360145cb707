"""The ends of logged intervals as depths down the hole, however the log gives them."""

import logging
from typing import NamedTuple

import numpy as np

from ...errors import TerraquiltError
from ...options import ImportboreholesOptions
from ...site.intervals import TOUCHING, bases_from_tops, deepest_above, tops_from_bases
from ..quantities.labels import implied_reference
from ..quantities.references import VerticalReference
from ..quantities.units import length_name, ratio
from ..stated.qualifiers import DEPTHS, Stated, general_reference, general_units
from ..tables import names
from ..tables.fields import Table, bare
from .collars import UNITS, Collars
from .end_references import reference_of_ends, stated_end
from .holes import Intervals, NamedHoles, deepens, extremes
from .log_fields import depth_field, end_fields, starts_beds
from .warnings import HoleWarnings

log = logging.getLogger(__name__)


class LoggedEnds(NamedTuple):
    """Each row's ends as the table gives them, NaN where it does not."""

    tops: np.ndarray
    bottoms: np.ndarray
    top_field: int | None
    bottom_field: int | None
    thickness_field: int | None
    stated: Stated  # the unit of the first of `fields` that states one, and the reference of the ends

    @property
    def fields(self) -> tuple[int | None, ...]:
        """The fields that were read, the bottom's first."""
        return self.bottom_field, self.top_field, self.thickness_field

    def goes_on(self) -> np.ndarray:
        """Return whether each row may carry on the log of the row before it."""
        ends = self.tops if self.bottom_field is None else self.bottoms
        if self.top_field is None and self.bottom_field is None:
            return np.arange(len(ends)) > 0
        falling = np.sum(self.tops > self.bottoms) > np.sum(self.tops < self.bottoms) or not (ends > 0).any()
        return deepens(-ends if falling else ends)


def read_ends(table: Table, options: ImportboreholesOptions, has_collars: bool) -> LoggedEnds:
    """Find and read the fields of the ends. In a table that `has_collars`, a 'depth' may be the whole hole's."""
    top, bottom = (None, None) if options.top_field and options.bottom_field else end_fields(table)
    top = table.field(options.top_field, "top field") if options.top_field else top
    bottom = table.field(options.bottom_field, "bottom field") if options.bottom_field else bottom
    thickness = table.guess(names.THICKNESS_NAMES, "thickness") if bottom is None or top is None else None
    depth = depth_field(table) if bottom is None or top is None else None
    if depth is not None and depth not in (top, bottom):
        if top is None and bottom is None:
            top, bottom = (depth, None) if _is_top(table, depth, thickness) else (None, depth)
        elif bottom is None:
            bottom = depth if thickness is None and not has_collars else None
        elif np.mean(table.numbers(depth) < table.numbers(bottom)) > 0.5:  # as gINT names them: Depth and Bottom
            top = depth
    if top is None and bottom is None and thickness is None:
        raise TerraquiltError(
            f"The {table.label} has no fields with the usual names of depths, such as from and to. "
            f"Set the top field and the bottom field to two of: {table.listing()}."
        )
    if top is not None and top == bottom:
        raise TerraquiltError(f"The top field and the bottom field are both {table.names[top]!r}. Name two fields.")
    tops, bottoms = (
        np.full(len(table.places), np.nan) if end is None else table.measures(end) for end in (top, bottom)
    )
    units = next((own for end in (bottom, top, thickness) if (own := stated_end(table, end)).unit), Stated())
    said = reference_of_ends(table, top, bottom)._replace(unit=units.unit, sizes=units.sizes)
    if top is not None:
        tops *= _factor(stated_end(table, top), said)
    return LoggedEnds(tops, bottoms, top, bottom, thickness, said)


def _factor(own: Stated, target: Stated) -> float | np.ndarray:
    """Return what brings each row from its `own` unit to the one that `target` gives that row."""
    return 1.0 if own.size is None else own.factor(1.0) / target.factor(1.0)


def _is_top(table: Table, depth: int, thickness: int | None) -> bool:
    """Whether a log's only field of depths gives each bed's top, and not its base."""
    name, depths = table.names[depth], table.numbers(depth)
    if thickness is not None and (is_top := starts_beds(depths, table.numbers(thickness))) is not None:
        log.info("By the thicknesses, field %r is each bed's %s.", name, "top" if is_top else "base")
        return is_top
    if thickness is not None or (depths == 0).any():
        raise TerraquiltError(
            f"Field {name!r} of the {table.label} may give each bed's top or its base. "
            "Set the top field or the bottom field to it."
        )
    log.warning("Field %r is read as each bed's base. If it is the top, set the top field.", name)
    return False


def depth_units(table: Table, ends: LoggedEnds, asked: str, collar_table: Table, collars: Collars) -> np.ndarray | None:
    """Return each row's unit of depth, or None if nothing says what it or the elevations' is."""
    said = ends.stated
    if unit := UNITS.get(asked):
        if np.any(said.factor(unit) != 1):
            log.warning("The %s states another unit for its depths, but they are read as %s.", table.label, asked)
        return np.full(len(table.places), unit)
    if said.size:
        return np.full(len(table.places), said.size) if said.sizes is None else said.sizes
    unit = collars.system.elevation_unit
    name, sizes = general_units(collar_table, DEPTHS)
    if others := [size for size in sizes if ratio(size, unit) != 1]:
        raise TerraquiltError(
            f"The {collar_table.label} has a field of units, {name!r}, with {length_name(others[0])}. "
            "Set the unit of the depths and the unit of the elevations, to say what it applies to."
        )
    return None if unit is None else np.full(len(table.places), unit)


def as_depths(
    table: Table, ends: LoggedEnds, holes: NamedHoles, collars: np.ndarray, warnings: HoleWarnings
) -> tuple[np.ndarray, np.ndarray, bool]:
    """Return each row's top and bottom as depths, and whether they were given as elevations.

    `collars` holds each row's collar elevation, in the unit of the ends.
    """
    tops, bottoms = ends.tops, ends.bottoms
    elevations = _are_elevations(table, ends, holes, collars)
    if ends.stated.reference in (VerticalReference.BELOW_DATUM, VerticalReference.ABOVE_GROUND):
        tops, bottoms = 0 - tops, 0 - bottoms
    if elevations:
        _check_fall(table, ends, tops, bottoms)
        log.info(
            "The ends of the intervals are read as %s.", (ends.stated.reference or VerticalReference.ABOVE_DATUM).value
        )
        tops, bottoms = collars - tops, collars - bottoms
    elif (np.fmin(tops, bottoms) < 0).any() and not (np.fmax(tops, bottoms) > 0).any():
        if ends.top_field is None or _start_at_zero(ends, holes):
            log.info("The depths are negative, and are read without their sign.")
        else:
            log.warning(
                "The depths are negative, and are read without their sign, though most logs do not start at 0. "
                "If they are elevations, end the fields' names with 'elevation'."
            )
        tops, bottoms = 0 - tops, 0 - bottoms
    if ends.thickness_field is not None:
        factor = _factor(stated_end(table, ends.thickness_field), ends.stated)
        thickness = table.measures(ends.thickness_field) * factor
        if ends.top_field is None and ends.bottom_field is None:
            log.info("The beds are stacked by their thickness, from the collar down, in the order of the rows.")
            bottoms = _stacked(thickness, holes)
        elif ends.bottom_field is None:
            bottoms = tops + thickness
        tops = np.where(np.isnan(tops), bottoms - thickness, tops).round(9)
    elif ends.bottom_field is None:
        log.info("Each bed ends at the top of the next, so a hole's last row has no length.")
        bottoms = bases_from_tops(holes.numbers, tops)
    if (lacking := np.isnan(tops) & ~np.isnan(bottoms)).any():
        log.info("Intervals without a top start at the base of the one above: %d.", lacking.sum())
        tops = np.where(lacking, tops_from_bases(holes.numbers, bottoms), tops)
        unsorted = lacking[1:] & (np.diff(holes.numbers) == 0) & (np.diff(bottoms) < 0)
        for row in 1 + np.flatnonzero(unsorted):
            text = f"its base, {bottoms[row]:.10g}, lies above that of the row before; the beds are sorted by depth"
            warnings.add("bases out of order", holes.name(row), table, row, text)
    return tops, bottoms, elevations


def _are_elevations(table: Table, ends: LoggedEnds, holes: NamedHoles, collars: np.ndarray) -> bool:
    """Elevations fall down the log, and start near the collar, where depths start near 0."""
    if ends.stated.reference:
        return ends.stated.reference.is_absolute
    own = [table.names[field] for field in ends.fields[:2] if field is not None]
    if not own or (implied := suggested_reference(table, ends)) is VerticalReference.BELOW_GROUND:
        return False
    if implied is VerticalReference.ABOVE_DATUM:
        return not np.sum(ends.tops < ends.bottoms) > np.sum(ends.tops > ends.bottoms)
    given = np.fmax(ends.tops, ends.bottoms)
    steps = (ends.bottoms - ends.tops) if len(own) == 2 else np.diff(given)[np.diff(holes.numbers) == 0]
    # A field called "datum" may be for the collars, so it counts only for ends that fall, and not from 0.
    if (general := general_reference(table).reference) is VerticalReference.ABOVE_DATUM and not _start_at_zero(
        ends, holes
    ):
        if np.sum(steps < 0) > np.sum(steps > 0):
            return True
        if not len(steps):
            table.warn(
                f"The {table.label} names a vertical datum, but {own[0]!r} is read as depths. "
                "If it holds elevations, add the datum to its name."
            )
    elif general is VerticalReference.BELOW_GROUND:
        return False
    lowest, highest = extremes(given, holes)
    below_collar = abs(extremes(collars, holes)[1] - highest)
    nearer_collar = below_collar < np.minimum(abs(lowest), abs(highest))
    if np.sum(steps < 0) <= np.sum(steps > 0) or 2 * nearer_collar.sum() <= np.count_nonzero(~np.isnan(below_collar)):
        return False
    if len(own) == 1:
        raise TerraquiltError(
            f"The beds of the {table.label} seem to be given by elevation. If so, end that field's name with "
            "'elevation'; if they are depths, end it with 'depth'."
        )
    return True


def suggested_reference(table: Table, ends: LoggedEnds) -> VerticalReference | None:
    """Return what the names of the ends suggest."""
    own = [table.names[field] for field in ends.fields[:2] if field is not None]
    if implied := next(filter(None, map(implied_reference, own)), None):
        return implied
    return VerticalReference.ABOVE_DATUM if any("z" in (bare(name)[:1], bare(name)[-1:]) for name in own) else None


def _start_at_zero(ends: LoggedEnds, holes: NamedHoles) -> bool:
    """Whether most logs have a top of 0, as depths do."""
    return bool(np.mean(extremes(abs(ends.tops), holes)[0][np.unique(holes.numbers)] == 0) > 0.5)


def _check_fall(table: Table, ends: LoggedEnds, tops: np.ndarray, bottoms: np.ndarray) -> None:
    """Refuse elevations that rise from the top of most beds to their bottom."""
    if ends.stated.reference and np.sum(tops < bottoms) > np.sum(tops > bottoms):
        named = " and ".join(repr(table.names[field]) for field in ends.fields[1::-1] if field is not None)
        raise TerraquiltError(
            f"The {table.label} says that {named} hold {ends.stated.reference.value}, but then most beds have their "
            "top below their bottom. If they are depths, end their names with 'bgl'; else exchange the two fields."
        )


def _stacked(thickness: np.ndarray, holes: NamedHoles) -> np.ndarray:
    """Return the depth of each base. Below a bed without a thickness it is unknown."""
    import pandas

    return pandas.Series(thickness).groupby(holes.numbers).cumsum(skipna=False).to_numpy().round(9)


def note_gaps(intervals: Intervals, table: Table, warnings: HoleWarnings) -> None:
    """Warn of each stretch between two intervals that no row describes."""
    rows, holes, tops, bottoms, _ = intervals
    above = deepest_above(holes.numbers, tops, bottoms)
    for entry in np.flatnonzero((above >= 0) & (tops - bottoms[above] > TOUCHING)):
        text = f"nothing is logged from {bottoms[above[entry]]:.10g} to {tops[entry]:.10g}, just above it"
        warnings.add("gaps", holes.name(entry), table, rows[entry], text)
