"""Where each hole starts: its collar's place and elevation, as the table gives them."""

import logging
import re
from collections.abc import Collection
from typing import Any, NamedTuple

import numpy as np

from ...errors import TerraquiltError
from ...options import ImportboreholesOptions
from ..crs import crs_name, horizontal_part, is_projected, length_unit, parse_crs, reproject, vertical_axis
from ..quantities.heights import Heights
from ..quantities.references import require_one_datum
from ..quantities.units import FOOT, LENGTH, length_name, ratio
from ..stated.field_units import read_elevations
from ..stated.qualifiers import HEIGHTS, general_reference, general_units, stated
from ..stated.table_crs import check_degrees, geometry_heights, in_degrees, in_unit_of, position_unit, stated_crs
from ..tables.fields import Table, folded
from ..tables.locations import Locations, locate_by_name
from .holes import NamedHoles, extremes, numbered, say_completed, shared, split
from .log_fields import elevation_field
from .warnings import HoleWarnings

log = logging.getLogger(__name__)

UNITS = {"metres": 1.0, "feet": FOOT}  # as the tool's options spell them
_FAR_FROM_ORIGIN = 10_000  # beside coordinates this large, (0, 0) stands for "not surveyed"


class CollarSystem(NamedTuple):
    """How the collars count, in the output."""

    crs: str | None
    elevation_unit: float | None
    horizontal_unit: float | None
    is_unit_stated: bool  # else the elevations are only taken to be in the unit of x and y
    datum: str
    elevation_name: str  # of the field that holds them
    fields: tuple[int, ...]  # of the table, that were read


class Collars(NamedTuple):
    """A GeoDataFrame with a row for each hole: `hole`, its `row` in the table, its `elevation` and its point."""

    frame: Any
    system: CollarSystem


class CollarRows(NamedTuple):
    """What each row of a table says of its hole's collar."""

    x: np.ndarray
    y: np.ndarray
    z: np.ndarray
    system: CollarSystem


def read_collar_rows(table: Table, options: ImportboreholesOptions, taken: Collection[int | None] = ()) -> CollarRows:
    """Read the places, in the output's CRS, and the elevations, in the output's unit. The ends are `taken`."""
    points = locate_by_name(table, options.x_field, options.y_field)
    if len(points.rows) > len(table.places):
        row = int(np.bincount(points.rows).argmax())
        raise TerraquiltError(f"There are several points on {table.where(row)}. Give each hole one collar.")
    own_crs = stated_crs(table, points)
    crs = parse_crs(options.crs) if options.crs else own_crs
    x, y = _in_output_crs(table, points, own_crs, crs)
    horizontal_unit = length_unit(crs) or position_unit(table, points, crs)
    asked = options.collar_field
    field = table.field(asked, "collar field") if asked else elevation_field(table, taken)
    said = stated(table, field, LENGTH, HEIGHTS)
    own_axis, axis = vertical_axis(own_crs or crs), vertical_axis(crs)
    # A Z of 0 throughout is often no elevation, but a filler that the geometry type requires.
    has_z = points.z is not None and bool(np.nan_to_num(points.z).any())
    of_geometry = geometry_heights(table, own_crs or crs) if has_z else Heights()
    own_unit = said.size or of_geometry.unit or (own_axis.unit if own_axis else None)
    unit = UNITS.get(options.elevation_unit) or (axis.unit if axis else None) or own_unit
    datum = require_one_datum(
        {
            f"the {table.label}": said.datum or ("" if field is None else general_reference(table).datum),
            "its CRS": own_axis.datum if own_axis else "",
            "the lines' CRS": axis.datum if axis else "",
        }
    )
    if crs and axis and (axis.downward or ratio(axis.unit, unit) != 1):
        log.info("The lines' Z does not count as %s does, so they get its horizontal part alone.", crs_name(crs))
        crs = horizontal_part(crs)
    if unit is None and (has_z or field is not None):
        _check_unstated(table, taken, own_crs, horizontal_unit)
    elif options.elevation_unit == "auto" and not axis:
        say_unit_stays(unit, horizontal_unit)
    z = np.full(len(x), np.nan)
    if field is not None:
        log.info("The collars' elevations are in %r.", table.names[field])
        z = read_elevations(table, field, unit)
        if own_axis:
            as_in_crs = Heights(None if said.unit else own_axis.unit, downward=own_axis.downward and not said.reference)
            z = as_in_crs.converted(z, unit, f"elevation of the {table.label}")
    if has_z and points.z is not None:
        heights = of_geometry.converted(points.z, unit, f"Z of the {table.label}")
        z = heights if field is None else np.where(np.isnan(z) & (heights != 0), heights, z)
    system = CollarSystem(
        crs=crs,
        elevation_unit=unit or horizontal_unit,
        horizontal_unit=horizontal_unit,
        is_unit_stated=unit is not None,
        datum=datum,
        elevation_name="" if field is None else table.names[field],
        fields=(*points.fields, *([] if field is None else [field])),
    )
    return CollarRows(x, y, z, system)


def say_unit_stays(unit: float | None, horizontal_unit: float | None) -> None:
    """Warn of lines whose Z has another unit than their x and y."""
    if unit and horizontal_unit and ratio(unit, horizontal_unit) != 1:
        log.warning(
            "The elevations stay in %s, though x and y are in %s. To convert them, set the unit of the elevations.",
            length_name(unit),
            length_name(horizontal_unit),
        )


def _check_unstated(table: Table, ends: Collection[int | None], own_crs: str | None, unit: float | None) -> None:
    """Elevations that state no unit are taken to be in `unit`, that of the lines. Point out what speaks against it."""
    name, sizes = general_units(table)
    if unit and (others := [size for size in sizes if ratio(size, unit) != 1]):
        found = f"The {table.label} has a field of units, {name!r}, with {length_name(others[0])}"
        if not any(end is not None and not stated(table, end).unit for end in ends):
            raise TerraquiltError(
                f"{found}, and x and y are in {length_name(unit)}. "
                "Set the unit of the depths and the unit of the elevations, to say what it applies to."
            )
        log.warning("%s. The collars are still taken to be in %s: else set their unit.", found, length_name(unit))
    elif own_crs and unit and (own := length_unit(own_crs)) and ratio(own, unit) != 1:
        log.warning(
            "The %s is reprojected from a CRS in %s, but its elevations state no unit and are taken to be in %s. "
            "If they are not, set the unit of the elevations.",
            table.label,
            length_name(own),
            length_name(unit),
        )


def _in_output_crs(
    table: Table, points: Locations, source: str | None, target: str | None
) -> tuple[np.ndarray, np.ndarray]:
    if not source and in_degrees(table, points) and (not target or is_projected(target)):
        raise TerraquiltError(
            f"The {table.label} holds longitude and latitude. Set the CRS to theirs, such as EPSG:4326 (--crs)."
        )
    source = source or target
    points = in_unit_of(source, table, points)
    x, y = points.x, points.y
    if np.isnan(x + y).all():
        raise TerraquiltError(f"No row of the {table.label} has a location. Check the fields: {table.listing()}.")
    if np.nanmedian(np.hypot(x, y)) > _FAR_FROM_ORIGIN:
        x, y = np.where((x == 0) & (y == 0), np.nan, (x, y))
    if not source or not target:
        log.info("The %s has no CRS, and so the lines have none.", table.label)
        return x, y
    check_degrees(x, y, source, table.label, "--crs")
    x, y = reproject(x, y, source, target, table.label)
    x, y = np.where(np.isfinite(x + y), (x, y), np.nan)
    return x, y


def holes_of_one_table(
    table: Table, labels: np.ndarray, head: np.ndarray, rows: CollarRows, warnings: HoleWarnings
) -> tuple[np.ndarray, CollarRows]:
    """Return a name for each row's hole, which no hole elsewhere has, and the rows with their gaps filled."""
    named = numbered(labels[head])
    x, y = (shared(np.where(np.isnan(axis), axis[head], axis), named) for axis in (rows.x, rows.y))
    say_completed(
        table, np.flatnonzero((head != np.arange(len(head))) | (np.isnan(rows.x + rows.y) & ~np.isnan(x + y)))
    )
    holes = split(named, np.nan_to_num(x), np.nan_to_num(y))
    lowest, highest = extremes(rows.z, holes)
    several = np.bincount(holes.numbers) > 1
    moving = np.count_nonzero(np.array(holes.names, object).astype(bool)) > len(labels) / 2 > len(named.names)
    if (moving and not several.any()) or (several.any() and np.mean(lowest[several] < highest[several]) > 0.5):
        raise TerraquiltError(
            f"The coordinates in the {table.label} change down each hole, so they are not the collars'. "
            "Give the table to a simulation as points, or set the fields that hold the collars."
        )
    first_rows = np.unique(holes.numbers, return_index=True)[1]
    unique, counts = list(holes.names), dict.fromkeys(holes.names, 0)
    for hole in np.argsort(first_rows):
        name = holes.names[hole]
        counts[name] += 1
        if not name or counts[name] > 1:
            unique[hole] = f"{name or 'unnamed'} ({counts[name]})"
        if name and counts[name] > 1 and not np.isnan(x + y)[first_rows[hole]]:
            text = f"it lies elsewhere than the first hole of that name, and is called {unique[hole]!r}"
            warnings.add("duplicate names", name, table, first_rows[hole], text)
    z = shared(rows.z, NamedHoles(holes.numbers, unique))
    return np.array(unique, object)[holes.numbers], rows._replace(x=x, y=y, z=z)


def collars_of(table: Table, labels: np.ndarray, rows: CollarRows, repeated: bool, warnings: HoleWarnings) -> Collars:
    """Keep each name's first row with a place. The rows are `repeated` where the table holds the intervals too."""
    import geopandas

    frame = geopandas.GeoDataFrame(
        {"hole": labels, "row": np.arange(len(labels)), "elevation": rows.z},
        geometry=geopandas.points_from_xy(rows.x, rows.y),
    )
    usable = ~np.isnan(rows.x + rows.y) & (labels != "")
    for row in np.flatnonzero(~usable) if not repeated else ():
        lack = "place" if labels[row] else "name"
        warnings.add("unusable collars", labels[row], table, row, f"it has no {lack}, and is left out")
    frame = frame[usable]
    firsts = frame.groupby("hole", sort=False)["row"].transform("first").to_numpy()
    own, places = frame["row"].to_numpy(), np.column_stack([rows.x, rows.y, np.nan_to_num(rows.z)])
    differs = (places[own] != places[firsts]).any(axis=1)
    for entry in np.flatnonzero(differs if repeated else own != firsts):
        first = f"{table.place_word} {table.places[firsts[entry]]}"
        text = f"{first} gives it another collar, which is used" if differs[entry] else f"it repeats {first}"
        warnings.add("duplicate names", labels[own[entry]], table, own[entry], text)
    frame = frame[own == firsts].reset_index(drop=True)
    return Collars(frame, rows.system)


def joined(collars: Collars, table: Table, labels: np.ndarray, warnings: HoleWarnings) -> np.ndarray:
    """Return the collar of each row of `table`, or -1. A name may be spelled otherwise, if only one can be meant."""
    import pandas

    known = collars.frame[["hole"]].assign(collar=np.arange(len(collars.frame)))
    distinct = pandas.DataFrame({"hole": labels, "row": np.arange(len(labels))}).drop_duplicates("hole")
    distinct = distinct.merge(known, on="hole", how="left")
    if (lost := distinct["collar"].isna()).any():
        loose = known.assign(key=known["hole"].map(_loose_name)).drop_duplicates("key", keep=False)
        near = distinct.loc[lost, ["hole", "row"]].assign(key=lambda own: own["hole"].map(_loose_name))
        near = near.merge(loose[loose["key"] != ""], on="key", suffixes=("", "_of_collar"))
        for hole, row, other in zip(near["hole"], near["row"], near["hole_of_collar"], strict=True):
            warnings.add("names spelled otherwise", hole, table, row, f"it is taken to be the collar {other!r}")
        distinct["collar"] = distinct["collar"].fillna(distinct["hole"].map(near.set_index("hole")["collar"]))
    rows = pandas.DataFrame({"hole": labels}).merge(distinct, on="hole", how="left")
    return rows["collar"].fillna(-1).to_numpy(np.int64)


def _loose_name(name: str) -> str:
    """Letter case, punctuation and leading zeros do not count: "BH-007" is "bh 7"."""
    return " ".join(word.lstrip("0") or "0" for word in re.findall(r"[^\W\d_]+|\d+", folded(name)))
