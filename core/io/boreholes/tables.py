"""Find the collars, the intervals and the surveys: in three files, in the sheets of one, or all in one table."""

import contextlib
import logging
from pathlib import Path
from typing import NamedTuple

from ...errors import TerraquiltError
from ...options import ImportboreholesOptions
from ..exchange import ags
from ..tables import names
from ..tables.fields import Table, bare
from ..tables.locations import has_locations
from ..tables.table import read_table
from ..tables.workbook import is_workbook
from ..vector.layers import split_layer
from .hole_field import is_named_after_holes
from .holes import hole_names
from .log_fields import dip_field, end_fields, station_field

log = logging.getLogger(__name__)

_DIPS = names.DIP_NAMES + names.INCLINATION_NAMES
_HOLES = names.HOLE_NAMES + names.LOOSE_HOLE_NAMES
_KEY_ENDINGS = (*names.KEY_WORDS, "hole")
_USUAL = (
    "horntop",
    "hornincl",
    *_HOLES,
    *names.PLACE_NAMES,
    *names.STATION_NAMES,
    *names.BOTTOM_NAMES,
    *names.CLASS_NAMES,
    *_DIPS,
)


class BoreholeTables(NamedTuple):
    """The collars are the intervals where one table holds it all."""

    collars: Table
    intervals: Table
    surveys: Table | None


def read_tables(options: ImportboreholesOptions) -> BoreholeTables:
    """Read the tables that the options name."""
    collar_source, interval_source = options.collars or options.intervals, options.intervals or options.collars
    if not interval_source or not collar_source:
        raise TerraquiltError("Give the intervals (INTERVALS) and, unless they hold their own places, the collars.")
    named = [name for option, name in vars(options).items() if option.endswith("_field") and name]
    expected = (*named, *_USUAL)

    def interval_fit(table: Table) -> int:
        has_value = options.value_field is not None and table.has([bare(options.value_field)])
        depths = sum(end is not None for end in _ends(table))
        return 8 * has_value + 2 * depths + table.has(names.CLASS_NAMES) + table.has(["geoltop"]) - _survey_fit(table)

    intervals = read_table(interval_source, "interval table", expected, fit=interval_fit)
    collars = intervals
    if collar_source != interval_source or not has_locations(intervals):
        collars = read_table(collar_source, "collar table", expected, fit=_collar_fit)
    if has_locations(intervals) and not has_locations(collars) and None not in _ends(collars):
        raise TerraquiltError("The collars and the intervals seem to be given in each other's place. Exchange them.")
    if collars.names == intervals.names and len(collars.places) == len(intervals.places):  # QGIS hands over two copies
        collars = intervals
        if not has_locations(collars) and not (options.x_field or options.y_field):
            raise TerraquiltError(
                f"The {intervals.label} has no coordinates. Give the collars (COLLARS), or set the x field and "
                f"the y field to two of: {intervals.listing()}."
            )
    surveys: Table | None
    if options.surveys:
        surveys = read_table(options.surveys, "survey table", expected, fit=_survey_fit)
        surveys = ags.as_surveys(surveys) or surveys
    else:
        surveys = _surveys_beside(split_layer(collar_source)[0], expected, (collars, intervals))
    is_chosen = named or split_layer(interval_source)[1] or collar_source != interval_source
    if not is_chosen and ags.is_other_than_strata(intervals):
        raise TerraquiltError(
            f"The file {Path(interval_source).name!r} has no group GEOL with strata. To import another group, end the "
            "path of the intervals with |layername=NAME, and give the file as the collars."
        )
    for table in (collars, intervals):
        if not len(table.places):
            raise TerraquiltError(f"The {table.label} has no rows. Check the file, and any selection or filter on it.")
    return BoreholeTables(collars, intervals, surveys)


def hole_field(table: Table, asked: str | None, joined: str | None = None) -> int | None:
    """Return the field with the hole's name. The tables may call it differently; `joined` is the intervals' name."""
    if asked and table.has([bare(asked)]):
        return table.field(asked, "hole field")
    if joined and table.has([bare(joined)]) and (bare(joined) in names.HOLE_NAMES or not table.has(names.HOLE_NAMES)):
        return table.field(joined, "hole field")
    if not table.has(names.HOLE_NAMES):
        worded = [place for place, name in enumerate(table.names) if is_named_after_holes(name)]
        if len(worded) == 1:
            return worded[0]
    return table.guess(_HOLES, "hole field")


def joining_field(tables: BoreholeTables, asked: str | None) -> int:
    """Return the intervals' hole field. Without a usual name, it is the one that names the collars, each once."""
    collars, intervals = tables.collars, tables.intervals
    field = hole_field(intervals, asked)
    if field is None or not (asked or bare(intervals.names[field]) in names.HOLE_NAMES):
        own = {bare(name): place for place, name in enumerate(collars.names) if bare(name) not in names.PLACE_NAMES}
        keys = []
        for place, name in enumerate(intervals.names):
            if bare(name) in own:
                known = hole_names(collars, own[bare(name)]).tolist()
                if 2 * len(set(known)) > len(known) and set(known) & set(hole_names(intervals, place)) - {""}:
                    keys.append(place)
        # Both tables may number their rows in a field called id. A hole's name recurs down its log.
        keys = [place for place in keys if len(set(hole_names(intervals, place))) < len(intervals.places)] or keys
        keys = [place for place in keys if bare(intervals.names[place]).endswith(_KEY_ENDINGS)] or keys
        if len(keys) == 1 and (field is None or len(set(hole_names(intervals, field))) == len(intervals.places)):
            return keys[0]
    return required_hole_field(intervals, asked)


def required_hole_field(table: Table, asked: str | None, joined: str | None = None) -> int:
    """Return `hole_field` of a table that must be joined."""
    if (field := hole_field(table, asked, joined)) is None:
        raise TerraquiltError(
            f"The {table.label} has no field with a usual name for the hole, such as 'hole'. Give that field one "
            f"name in all tables, and set the hole field to it. Its fields are: {table.listing()}."
        )
    return field


def _ends(table: Table) -> tuple[int | None, int | None]:
    try:
        return end_fields(table)
    except TerraquiltError:  # twin fields matter only in the sheet that is read
        return None, None


def _collar_fit(table: Table) -> int:
    return 2 * has_locations(table) + table.has(_HOLES) - table.has(names.BOTTOM_NAMES)


def _survey_fit(table: Table) -> int:
    if ags.is_group(table):  # several groups hold dips, and one holds those of the holes
        return 3 * table.has(["hornincl"])
    with contextlib.suppress(TerraquiltError):
        if dip_field(table) is None or station_field(table) is None:
            return 0
    return 3 - has_locations(table) - (_ends(table)[1] is not None)


def _surveys_beside(path: str, expected: tuple[str, ...], others: tuple[Table, ...]) -> Table | None:
    """Return the sheet of surveys of the collars' workbook, if it has one."""
    if not (is_workbook(path) or path.lower().endswith(".gpkg") or ags.is_group(others[0])):
        return None
    try:
        table = read_table(path, "survey table", expected, fit=_survey_fit)
    except TerraquiltError:
        return None
    if _survey_fit(table) < 3 or any(table.names == other.names for other in others):
        return None
    log.info("The surveys are read from the %s.", table.label)
    return ags.as_surveys(table) or table
