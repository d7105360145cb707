"""Logs as layers: a 3-D line for each interval, and the table of their lithologies."""

import logging
from typing import Any

import numpy as np

from ...errors import TerraquiltError
from ...options import ImportboreholesOptions
from ...site.minimum_curvature import HolePaths, Stations
from ..crs import moved
from ..exchange import ags
from ..quantities.units import length_name, ratio
from ..stated.hints import warn_of_unheeded
from ..stated.table_crs import Z_UNIT_FIELD
from ..stated.value_unit import VALUE_UNIT_FIELD
from ..tables.class_names import find_name, name_key
from ..tables.fields import Table
from ..tables.tally import Fate
from .collars import joined
from .end_references import are_vertical_depths, stated_end
from .holes import NamedHoles, deepens, heads, hole_names, say_completed
from .log_fields import station_field
from .logs import Logs
from .surveys import read_directions, usable_stations
from .tables import BoreholeTables, required_hole_field
from .warnings import HoleWarnings

log = logging.getLogger(__name__)

_NO_STATIONS = Stations(holes=np.zeros(0, np.int64), depths=np.zeros(0), azimuths=np.zeros(0), plunges=np.zeros(0))


def hole_paths(
    tables: BoreholeTables, logs: Logs, options: ImportboreholesOptions, warnings: HoleWarnings
) -> HolePaths:
    """Trace the holes, in the unit of the elevations. At one depth a survey counts before a dip in another table."""
    intervals, count = logs.intervals, len(logs.collars.frame)
    names = intervals.holes.names
    found = [_NO_STATIONS]
    if tables.surveys:
        found.append(_surveyed(tables.surveys, logs, options, warnings))
    if directions := read_directions(tables.intervals, options.dip_convention):
        own = intervals.subset(intervals.holes.numbers < count)
        depths = np.maximum(own.tops, 0) * logs.units[own.rows]
        stations = usable_stations(tables.intervals, own.rows, own.holes, depths, directions, warnings)
        found.append(stations.subset(~np.isin(stations.holes, found[-1].holes)))
    if tables.collars is not tables.intervals and (
        directions := read_directions(tables.collars, options.dip_convention)
    ):
        rows, holes = logs.collars.frame["row"].to_numpy(), NamedHoles(np.arange(count), names)
        found.append(usable_stations(tables.collars, rows, holes, np.zeros(count), directions, warnings))
    stations = Stations(*(np.concatenate(parts) for parts in zip(*found, strict=True)))
    first = np.unique(stations.holes + 1j * stations.depths, return_index=True)[1]
    stations = stations.subset(first)

    inclined = np.unique(stations.holes[stations.plunges < 90])
    if logs.are_vertical and len(inclined):
        raise TerraquiltError(
            f"The {tables.intervals.label} gives elevations or vertical depths, but the hole "
            f"{names[inclined[0]]!r} is inclined. Give depths along the holes."
        )
    used = intervals.holes.numbers[logs.tally.fates == Fate.USED]
    lists_all = tables.surveys and not ags.is_group(tables.surveys)  # AGS4 lists the inclined holes only
    for hole in np.setdiff1d(used, stations.holes) if lists_all else ():
        row = logs.collars.frame["row"].iat[hole]
        warnings.add("holes without a survey", names[hole], tables.collars, row, "it is taken to be vertical")
    log.info("Holes: %d, of which %d inclined.", len(np.unique(used)), len(np.intersect1d(used, inclined)))
    return HolePaths(stations, count)


def _surveyed(table: Table, logs: Logs, options: ImportboreholesOptions, warnings: HoleWarnings) -> Stations:
    if not len(table.places):
        return _NO_STATIONS
    directions = read_directions(table, options.dip_convention)
    field = station_field(table)
    labels = hole_names(table, required_hole_field(table, options.hole_field, logs.hole_field))
    if directions is None or (field is None and len(set(labels)) < len(labels)):
        raise TerraquiltError(
            f"The {table.label} needs fields called depth, dip and azimuth, with values, but has: {table.listing()}. "
            "Rename them."
        )
    said = stated_end(table, field)
    if field is not None and (are_vertical_depths(table, field) or (said.reference and said.reference.is_absolute)):
        raise TerraquiltError(
            f"Field {table.names[field]!r} of the {table.label} is measured vertically. Give depths along the holes."
        )
    depths = np.zeros(len(labels)) if field is None else table.measures(field) * said.factor(None)
    warn_of_unheeded(table, [field], said.size or logs.collars.system.elevation_unit)
    if not (depths > 0).any():
        depths = abs(depths)
    head = heads(labels == "", deepens(depths))
    say_completed(table, np.flatnonzero(labels != labels[head]))
    collar = joined(logs.collars, table, labels[head], warnings)
    for row in np.flatnonzero(collar < 0)[np.unique(labels[head][collar < 0], return_index=True)[1]]:
        warnings.add("surveys without a collar", labels[head][row], table, row, "no collar has that name and a place")
    names = logs.intervals.holes.names
    for row in np.flatnonzero((collar >= 0) & np.isnan(directions.plunges)):
        warnings.add("unusable surveys", names[collar[row]], table, row, "no dip, so it is left out")

    rows = np.flatnonzero(collar >= 0)
    units = np.ones(len(names))  # a hole's surveys count as its intervals do, unless they state a unit
    units[logs.intervals.holes.numbers] = logs.units
    unit = logs.collars.system.elevation_unit
    if said.size not in (None, 1) and unit is None:
        log.warning("Only the %s states a unit, so all lengths are taken to be in that one.", table.label)
    factor = ratio(said.size, unit) if said.size else units[collar[rows]]
    return usable_stations(table, rows, NamedHoles(collar[rows], names), depths[rows] * factor, directions, warnings)


def lines_of(logs: Logs, paths: HolePaths) -> Any:
    """Return a GeoDataFrame with a line for each interval that is used."""
    import geopandas
    import shapely

    used = logs.intervals.subset(logs.tally.fates == Fate.USED)
    (frame, system), holes, units = logs.collars, used.holes.numbers, logs.units[used.rows]
    interval, depths = paths.vertices(holes, used.tops * units, used.bottoms * units)
    hole = holes[interval]
    east, north, up = paths.offsets(hole, depths).T
    across = ratio(system.elevation_unit, system.horizontal_unit)
    x, y = frame.geometry.x.to_numpy()[hole], frame.geometry.y.to_numpy()[hole]
    x, y = moved(x, y, across * east, across * north, system.crs)
    z = (frame["elevation"].to_numpy()[hole] + up).round(9)  # a contact on a layer's face stays on it
    fields = {
        "hole": np.array(used.holes.names, object)[holes],
        "from_depth": used.tops,
        "to_depth": used.bottoms,
        "value": used.values,
    }
    if names := logs.class_table.names({}):
        fields["class_name"] = np.array([names.get(code) for code in used.values.tolist()], object)
        if (used.values % 1 == 0).all() and abs(used.values).max() < 2**31:
            fields["value"] = used.values.astype(np.int32)
    if logs.value_unit:
        fields[VALUE_UNIT_FIELD] = np.full(len(holes), logs.value_unit, object)
    # Even beside a compound CRS, whose vertical part older versions of QGIS drop.
    if system.elevation_unit and ratio(system.elevation_unit, system.horizontal_unit or 1) != 1:
        fields[Z_UNIT_FIELD] = np.full(len(holes), length_name(system.elevation_unit), object)
    if (is_ignored := logs.tally.fates == Fate.IGNORED).any():
        above, below = _ignored_lengths(used, logs.intervals.subset(is_ignored))
        fields |= {"ignored_above": above * units, "ignored_below": below * units}
    return geopandas.GeoDataFrame(fields, geometry=shapely.linestrings(x, y, z, indices=interval))


def _ignored_lengths(used: Any, ignored: Any) -> np.ndarray:
    """Return how far ignored beds reach above and below each `used` interval, so that pictures can draw them.

    They get no lines of their own, which every tool would take for data. Only a hole's first interval has any above.
    """
    lengths = np.zeros((2, len(used.tops)))
    order = np.lexsort((used.tops, used.holes.numbers))
    following = np.searchsorted((used.holes.numbers + 1j * used.tops)[order], ignored.holes.numbers + 1j * ignored.tops)
    before, after = order[np.maximum(following - 1, 0)], order[np.minimum(following, len(order) - 1)]
    is_below = (following > 0) & (used.holes.numbers[before] == ignored.holes.numbers)
    is_above = ~is_below & (used.holes.numbers[after] == ignored.holes.numbers)
    np.fmax.at(lengths[0], after[is_above], (used.tops[after] - ignored.tops)[is_above])
    np.fmax.at(lengths[1], before[is_below], (ignored.bottoms - used.bottoms[before])[is_below])
    return lengths


def lithologies(logs: Logs) -> dict[str, list[Any]]:
    """Return a class table of the logged names, the longest first, with the codes that they have so far."""
    import pandas

    intervals = logs.intervals
    lengths = np.maximum(np.nan_to_num(intervals.bottoms - intervals.tops), 0) * logs.units / logs.units[0]
    rows = pandas.DataFrame({"name": logs.logged, "length": lengths})[logs.tally.fates != Fate.NO_VALUE]
    keys = rows["name"].map({name: name_key(name) for name in set(rows["name"])}).rename("key")
    totals = rows.groupby(keys).agg(name=("name", "first"), length=("length", "sum"), intervals=("length", "size"))
    totals = totals.sort_values("length", ascending=False, kind="stable")
    given = logs.class_table.entries()
    codes = {name_key(name): "ignore" if code is None else str(code) for name, code in given.items()}
    return {
        "name": totals["name"].tolist(),
        "code": [codes.get(key) or find_name(key, codes) or "" for key in totals.index],
        "length": totals["length"].round(6).tolist(),
        "intervals": totals["intervals"].tolist(),
    }
