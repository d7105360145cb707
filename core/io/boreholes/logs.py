"""Borehole tables joined into logs: each row of the intervals with its collar, its depths, its value and its fate."""

import contextlib
import logging
from typing import NamedTuple

import numpy as np

from ...errors import TerraquiltError
from ...options import ImportboreholesOptions
from ..quantities.references import VerticalReference, require_one_datum
from ..quantities.units import LENGTH, is_metric, length_name, ratio
from ..stated.hints import warn_of_unheeded
from ..stated.qualifiers import DEPTHS, stated
from ..stated.value_unit import ValueUnit, value_unit
from ..tables.class_names import name_key, pairs_text
from ..tables.class_table import ClassTable, holds_names, read_class_table, read_values
from ..tables.fields import Table, bare, folded
from ..tables.names import DEPTH_NAMES, HOLE_NAMES, TOTAL_DEPTH_NAMES
from ..tables.numerals import MISSING_WORDS
from ..tables.tally import Fate, Tally
from ..tables.value_field import Expected, guess_value_field
from .collars import (
    UNITS,
    CollarRows,
    Collars,
    collars_of,
    holes_of_one_table,
    joined,
    read_collar_rows,
    say_unit_stays,
)
from .dem import on_ground
from .depths import LoggedEnds, as_depths, depth_units, note_gaps, read_ends, suggested_reference
from .end_references import are_vertical_depths, check_zero
from .hole_field import hole_field_by_places
from .holes import Intervals, NamedHoles, extremes, heads, hole_names, note_overlaps, numbered, say_completed
from .tables import BoreholeTables, joining_field, required_hole_field
from .warnings import HoleWarnings

log = logging.getLogger(__name__)

_ROUNDED = 1.01  # a hole's depth is often stated with fewer digits than its log


class Logs(NamedTuple):
    """All rows of the interval table. A hole's number is its collar's, and those without one come after."""

    intervals: Intervals  # with the depths as logged
    units: np.ndarray  # of each row's depths, in the unit of the elevations
    are_vertical: bool  # whether the ends were given as elevations or vertical depths, and not along the holes
    logged: np.ndarray  # the cells of the value field, as text, if they are lithologies
    class_table: ClassTable
    collars: Collars
    hole_field: str | None
    tally: Tally
    value_unit: str = ""


class _Values(NamedTuple):
    field: int
    values: np.ndarray  # numbers, or names where there is no class table
    missing: np.ndarray
    ignored: np.ndarray
    logged: np.ndarray  # empty for measurements
    class_table: ClassTable  # with its rules applied
    unit: str = ""


def read_logs(tables: BoreholeTables, options: ImportboreholesOptions, warnings: HoleWarnings) -> Logs:
    """Join the intervals to their collars, and judge every row."""
    table, is_one = tables.intervals, tables.collars is tables.intervals
    if options.hole_field:
        table.field(options.hole_field, "hole field")
    field = None if is_one else joining_field(tables, options.hole_field)
    ends = read_ends(table, options, has_collars=is_one)
    rows = read_collar_rows(tables.collars, options, ends.fields if is_one else ())
    if is_one:
        field = _own_hole_field(table, options, rows, ends)
    labels, collars = _holes_and_collars(tables, options, field, rows, ends, warnings)
    collar = joined(collars, table, labels, warnings)
    if not options.dem:
        collars = _at_top_of_log(collars, table, ends, collar, options.depth_unit)
    collars = on_ground(collars, tables.collars, options.dem, warnings)
    if (end := ends.fields[0] if ends.fields[0] is not None else ends.fields[1]) is not None:
        check_zero(table, end, ends.stated.reference, collars.system.elevation_name)
        require_one_datum({f"field {table.names[end]!r}": ends.stated.datum, "the collars": collars.system.datum})
    orphans = numbered(labels[collar < 0])
    numbers = collar.copy()
    numbers[collar < 0] = len(collars.frame) + orphans.numbers
    holes = NamedHoles(numbers, [*collars.frame["hole"], *orphans.names])
    elevation = np.append(collars.frame["elevation"].to_numpy(), np.nan)[collar]

    units = depth_units(table, ends, options.depth_unit, tables.collars, collars)
    collars = _with_elevation_unit(collars, units)
    factor = np.broadcast_to(ratio(units, collars.system.elevation_unit), len(labels))
    tops, bottoms, are_elevations = as_depths(table, ends, holes, elevation / factor, warnings)
    class_table = read_class_table(options.class_table)
    taken = {field, *ends.fields, *(collars.system.fields if is_one else ())}
    found = _read_values(table, options.value_field, taken, class_table)

    warn_of_unheeded(table, {*taken, found.field}, collars.system.elevation_unit if units is None else units[0])
    if not is_one:
        warn_of_unheeded(tables.collars, collars.system.fields, collars.system.elevation_unit)

    causes = {
        Fate.IGNORED: found.ignored,
        Fate.NO_VALUE: found.missing,
        Fate.NO_COLLAR: collar < 0,
        Fate.NO_ELEVATION: np.isnan(elevation),
        Fate.NO_DEPTHS: np.isnan(tops + bottoms),
        Fate.REVERSED: tops >= bottoms,
    }
    fates = np.select(list(causes.values()), list(causes), Fate.USED)
    intervals = Intervals(np.arange(len(labels)), holes, tops, bottoms, found.values)
    _note_rows(tables, intervals, collars, fates, warnings)
    _note_overruns(tables, intervals.subset(fates == Fate.USED), collars, units, ends, warnings)
    tally = Tally.of(table, "Intervals").settled(intervals.rows, fates)
    name = None if field is None else table.names[field]
    are_vertical = are_elevations or are_vertical_depths(table, *ends.fields)
    return Logs(intervals, factor, are_vertical, found.logged, found.class_table, collars, name, tally, found.unit)


def _own_hole_field(table: Table, options: ImportboreholesOptions, rows: CollarRows, ends: LoggedEnds) -> int | None:
    """Return the hole field of a table that holds its own collars."""
    if options.hole_field:
        return table.field(options.hole_field, "hole field")
    taken = {*ends.fields, *rows.system.fields, table.find(options.value_field, (), "value field")}
    field = hole_field_by_places(table, rows.x, rows.y, ends.goes_on(), taken)
    if field is None:
        log.warning(
            "No field of the %s was found to name the holes, so they are told apart by their places and numbered. "
            "If one does, set the hole field (HOLE_FIELD, --hole-field).",
            table.label,
        )
    elif bare(table.names[field]) not in HOLE_NAMES:
        log.info("The hole field is %r.", table.names[field])
    return field


def _holes_and_collars(
    tables: BoreholeTables,
    options: ImportboreholesOptions,
    field: int | None,
    rows: CollarRows,
    ends: LoggedEnds,
    warnings: HoleWarnings,
) -> tuple[np.ndarray, Collars]:
    """Return the name of each interval's hole, and the collars."""
    table = tables.intervals
    labels = hole_names(table, field)
    if tables.collars is table:
        head = heads((labels == "") & (np.isnan(rows.x) | (field is not None)), ends.goes_on())
        elsewhere = ~np.isnan(rows.x + rows.y) & ((rows.x != rows.x[head]) | (rows.y != rows.y[head]))
        labels, rows = holes_of_one_table(
            table, labels, np.where(elsewhere, np.arange(len(head)), head), rows, warnings
        )
        return labels, collars_of(table, labels, rows, repeated=True, warnings=warnings)
    head = heads(labels == "", ends.goes_on())
    say_completed(table, np.flatnonzero(labels != labels[head]))
    own = required_hole_field(tables.collars, options.hole_field, table.names[field or 0])
    log.info("The tables are joined on %r and %r.", tables.collars.names[own], table.names[field or 0])
    collars = collars_of(tables.collars, hole_names(tables.collars, own), rows, repeated=False, warnings=warnings)
    return labels[head], collars


def _at_top_of_log(collars: Collars, table: Table, ends: LoggedEnds, collar: np.ndarray, asked: str) -> Collars:
    """Intervals between elevations need no collar elevations: each hole then starts at its highest top."""
    reference = ends.stated.reference or suggested_reference(table, ends)
    if collars.frame["elevation"].notna().any() or ends.top_field is None or not (reference and reference.is_absolute):
        return collars
    system, own_unit = collars.system, UNITS.get(asked) or ends.stated.size
    if own_unit and not system.is_unit_stated and not is_metric(own_unit):
        say_unit_stays(own_unit, system.horizontal_unit)
        system = system._replace(elevation_unit=own_unit)
    unit = system.elevation_unit or 1.0
    factor = ratio(UNITS[asked], unit) if asked in UNITS else ends.stated.factor(unit)
    tops = ends.tops * factor * (-1 if reference is VerticalReference.BELOW_DATUM else 1)
    _, highest = extremes(tops[collar >= 0], NamedHoles(collar[collar >= 0], list(collars.frame["hole"])))
    log.info("The collars have no elevations, so each hole starts at the top of its log.")
    return Collars(collars.frame.assign(elevation=highest), system)


def _with_elevation_unit(collars: Collars, depth_units: np.ndarray | None) -> Collars:
    """Settle the unit of the elevations, and say what both units are."""
    if depth_units is None:
        log.info("No unit is stated, so depths, elevations and coordinates are taken to have one.")
        return collars
    names = " and ".join(dict.fromkeys(map(length_name, np.unique(depth_units).tolist())))
    if collars.system.elevation_unit is None and not is_metric(depth_units):
        raise TerraquiltError(
            f"The depths are in {names}, but nothing says what the elevations and coordinates are in. "
            "Set the CRS of the collars (CRS), or the unit of the elevations (ELEVATION_UNIT)."
        )
    unit = collars.system.elevation_unit or 1.0
    log.info("The depths are in %s, and the elevations in %s.", names, length_name(unit))
    return collars._replace(system=collars.system._replace(elevation_unit=unit))


def _read_values(table: Table, asked: str | None, taken: set[int | None], class_table: ClassTable) -> _Values:
    named = bool(class_table.codes)
    expected = Expected(categorical=True, named=True) if named else Expected()
    field = table.field(asked, "value field") if asked else guess_value_field(table, taken, expected)
    is_text = holds_names(table.columns[field])
    logged = hole_names(table, field) if named or is_text else np.zeros(0, object)
    if is_text and not named:
        spellings: dict[str, str] = {}
        distinct = dict.fromkeys(logged.tolist())
        first = {
            name: "" if folded(name) in MISSING_WORDS else spellings.setdefault(name_key(name), name)
            for name in distinct
        }
        if merged := [(name, own) for name, own in first.items() if own and name.split() != own.split()]:
            log.warning("Words that differ only in letter case are one lithology: %s.", pairs_text(merged))
        logged = np.array([first[name] for name in logged], object)
        return _Values(field, logged, logged == "", np.zeros(len(logged), bool), logged, class_table)
    class_table = class_table.applied_to(table.columns[field])
    values, ignored = read_values(table, field, class_table.lookup({}))
    unit = ValueUnit() if named else value_unit(table, field)
    return _Values(field, values * unit.factor, np.isnan(values), ignored, logged, class_table, unit.text)


def _note_rows(
    tables: BoreholeTables, intervals: Intervals, collars: Collars, fates: np.ndarray, warnings: HoleWarnings
) -> None:
    """Warn of the rows that are left out, and of those that do not fit together."""
    table, holes, tops, bottoms = tables.intervals, intervals.holes, intervals.tops, intervals.bottoms
    orphans = np.flatnonzero(fates == Fate.NO_COLLAR)
    for row, count in zip(*np.unique(holes.numbers[orphans], return_index=True, return_counts=True)[1:], strict=True):
        text = f"no collar has that name and a place, so its {count} interval(s) are left out"
        warnings.add("holes without a collar", holes.name(orphans[row]), table, orphans[row], text)
    for row in np.flatnonzero(fates == Fate.NO_DEPTHS):
        warnings.add("missing depths", holes.name(row), table, row, "its top or bottom is unknown, so it is left out")
    for row in np.flatnonzero(fates == Fate.REVERSED):
        kind = "reversed depths" if tops[row] > bottoms[row] else "intervals without length"
        warnings.add(kind, holes.name(row), table, row, f"{tops[row]:.10g} to {bottoms[row]:.10g} is left out")
    for row in np.flatnonzero((fates == Fate.USED) & (tops < -1e-6)):
        warnings.add("intervals above the collar", holes.name(row), table, row, f"it starts at depth {tops[row]:.10g}")
    note_overlaps(intervals.subset(fates == Fate.USED), table, warnings)
    note_gaps(intervals.subset((tops < bottoms) & (holes.numbers < len(collars.frame))), table, warnings)
    for hole in np.setdiff1d(np.arange(len(collars.frame)), holes.numbers):
        row = collars.frame["row"].iat[hole]
        warnings.add("collars without intervals", holes.names[hole], tables.collars, row, "no interval has that name")


def _note_overruns(
    tables: BoreholeTables,
    used: Intervals,
    collars: Collars,
    units: np.ndarray | None,
    ends: LoggedEnds,
    warnings: HoleWarnings,
) -> None:
    """Warn of each hole whose log goes on below the depth that its collar states."""
    table = tables.collars
    is_one = table is tables.intervals
    own = [bare(name) if not (is_one and place in ends.fields) else "" for place, name in enumerate(table.names)]
    usual = (*TOTAL_DEPTH_NAMES, *(() if is_one else DEPTH_NAMES))  # a collar's only depth is its hole's
    field = next((own.index(name) for name in usual if name in own), None)
    if field is None:
        return
    with contextlib.suppress(TerraquiltError):  # nothing else needs that field
        said = stated(table, field, LENGTH, DEPTHS)
        totals = (table.measures(field) * said.factor(None))[collars.frame["row"].to_numpy()][used.holes.numbers]
        totals *= ratio(said.size, None if units is None else units[used.rows])
        below = np.flatnonzero((totals > 0) & (used.bottoms > _ROUNDED * totals))
        for entry in below[np.unique(used.holes.numbers[below], return_index=True)[1]]:
            text = f"it is kept, but ends at {used.bottoms[entry]:.10g}, and the hole at {totals[entry]:.6g}"
            warnings.add("logs below the hole's end", used.holes.name(entry), tables.intervals, used.rows[entry], text)
