"""Where each hole starts: its collar's place, and its elevation from the table or from a DEM."""

import logging
import re
from typing import Any, NamedTuple

import numpy as np

from ...errors import TerraquiltError
from ...options import ImportboreholesOptions
from ..crs import is_projected, length_unit, parse_crs
from ..tables.fields import Table, folded
from ..tables.locations import Locations, locate_by_name
from ..tables.table_crs import check_degrees, in_degrees, in_unit_of, stated_crs
from ..tables.units import FOOT, UNITS, field_unit, ratio, unit_name
from ..vector.layers import reproject, span_text
from .holes import Holes, extremes, numbered, say_completed, shared, split
from .log_fields import elevation_field
from .warnings import HoleWarnings

log = logging.getLogger(__name__)

_FAR_FROM_DEM = 5.0  # metres: a national DEM and a hand-held GPS differ by less
_FAR_FROM_ORIGIN = 10_000  # beside coordinates this large, (0, 0) stands for "not surveyed"


class Collars(NamedTuple):
    """A GeoDataFrame with a row for each hole: `hole`, its `row` in the table, its `elevation` and its point."""

    frame: Any
    crs: str | None
    elevation_unit: float | None
    horizontal_unit: float | None
    fields: tuple[int, ...]  # of the table, that were read


class CollarRows(NamedTuple):
    """What each row of a table says of its hole's collar."""

    x: np.ndarray
    y: np.ndarray
    z: np.ndarray
    crs: str | None
    elevation_unit: float | None
    horizontal_unit: float | None
    fields: tuple[int, ...]


def read_collar_rows(table: Table, options: ImportboreholesOptions) -> CollarRows:
    """Read the places, in the output's CRS, and the elevations, in the output's unit."""
    points = locate_by_name(table, options.x_field, options.y_field)
    if len(points.rows) > len(table.places):
        row = int(np.bincount(points.rows).argmax())
        raise TerraquiltError(f"There are several points on {table.where(row)}. Give each hole one collar.")
    x, y, crs = _in_output_crs(table, points, options.crs)
    horizontal_unit = length_unit(crs) or field_unit(table, *points.fields)
    field = table.field(options.collar_field, "collar field") if options.collar_field else elevation_field(table)
    stated = field_unit(table, field)
    unit = UNITS.get(options.elevation_unit) or stated or horizontal_unit
    if stated and horizontal_unit and options.elevation_unit == "auto" and ratio(stated, horizontal_unit) != 1:
        log.warning(
            "The elevations stay in %s, though x and y are in %s. To convert them, set the unit of the elevations.",
            unit_name(stated),
            unit_name(horizontal_unit),
        )
    z = np.full(len(x), np.nan)
    if field is not None:
        log.info("The collars' elevations are in %r.", table.names[field])
        z = table.measures(field) * ratio(stated, unit)
    if points.z is not None and np.nan_to_num(points.z).any():  # a flat Z often only fills the geometry type
        z = np.where(np.isnan(z) & (points.z != 0), points.z, z) if field is not None else points.z
    return CollarRows(x, y, z, crs, unit, horizontal_unit, (*points.fields, *([] if field is None else [field])))


def _in_output_crs(table: Table, points: Locations, asked: str | None) -> tuple[np.ndarray, np.ndarray, str | None]:
    source = stated_crs(table, points)
    target = parse_crs(asked) if asked else source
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
        return x, y, None
    check_degrees(x, y, source, table.label, "--crs")
    x, y = reproject(x, y, source, target, table.label)
    x, y = np.where(np.isfinite(x + y), (x, y), np.nan)
    return x, y, target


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
    z = shared(rows.z, Holes(holes.numbers, unique))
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
    return Collars(frame, rows.crs, rows.elevation_unit, rows.horizontal_unit, rows.fields)


def on_ground(collars: Collars, table: Table, dem: str | None, warnings: HoleWarnings) -> Collars:
    """Give the DEM's elevation to collars without one, and warn of those that lie far from it."""
    frame = collars.frame
    z = frame["elevation"].to_numpy()
    ground = _dem_at(dem, frame.geometry.x.to_numpy(), frame.geometry.y.to_numpy(), collars.crs) if dem else z
    if np.isnan(z).all() and not dem:
        raise TerraquiltError(
            f"The {table.label} has no elevations. Give a DEM, or set the collar field to one of: {table.listing()}."
        )
    far = abs(z - ground) > _FAR_FROM_DEM / (collars.elevation_unit or 1)
    if 2 * far.sum() > np.count_nonzero(~np.isnan(z + ground)):
        with np.errstate(all="ignore"):
            factor = np.nanmedian(z / ground)
        if min(abs(factor * FOOT - 1), abs(factor / FOOT - 1)) < 0.05:
            raise TerraquiltError(
                f"The elevations of the {table.label} are {factor:.2f} times the DEM's, so one is in feet and the "
                "other in metres. Add the unit to the field's name, as in 'elevation (ft)', and set the unit of the "
                "elevations to the DEM's."
            )
    names, rows = frame["hole"].to_numpy(), frame["row"].to_numpy()
    for hole in np.flatnonzero(far):
        text = f"its elevation, {z[hole]:.6g}, is kept, but the DEM has {ground[hole]:.6g}"
        warnings.add("collars far from the DEM", names[hole], table, rows[hole], text)
    for hole in np.flatnonzero(np.isnan(ground)):
        if np.isnan(z[hole]):
            text = f"it has no elevation{', nor has the DEM there' * bool(dem)}, so its intervals are left out"
            warnings.add("collars without an elevation", names[hole], table, rows[hole], text)
        else:
            warnings.add("collars off the DEM", names[hole], table, rows[hole], "its elevation is kept, unchecked")
    if len(taken := np.flatnonzero(np.isnan(z) & ~np.isnan(ground))):
        log.info(
            "Collars that take their elevation from the DEM: %d. See %s.", len(taken), table.rows_text(rows[taken])
        )
    return collars._replace(frame=frame.assign(elevation=np.where(np.isnan(z), ground, z)))


def _dem_at(path: str, x: np.ndarray, y: np.ndarray, crs: str | None) -> np.ndarray:
    """Interpolate between the four cells around each point, reading no others."""
    from ..raster.source import open_source

    with open_source(path, "DEM") as source:
        grid = source.grid
        if crs and grid.crs:
            x, y = reproject(x, y, crs, grid.crs, "collar table")
        inside = np.flatnonzero(grid.locate(x, y)[0] >= 0)
        if len(x) and not len(inside):
            raise TerraquiltError(
                f"No collar lies on the {source.label}. They span {span_text((x.min(), y.min(), x.max(), y.max()))}; "
                f"it spans {span_text(grid.bounds)}. Check both, and set the CRS of the collars."
            )
        ground = np.full(len(x), np.nan)
        for point in inside:
            row = np.clip((grid.north - y[point]) / grid.cell_height - 0.5, 0, grid.shape[1] - 1)
            column = np.clip((x[point] - grid.west) / grid.cell_width - 0.5, 0, grid.shape[2] - 1)
            cells = source.read([1], slice(int(row), int(row) + 2), slice(int(column), int(column) + 2))[0]
            weights = np.outer([1 - row % 1, row % 1], [1 - column % 1, column % 1])[: len(cells), : cells.shape[1]]
            known = ~np.isnan(cells) & (weights > 0)
            if known.any():
                ground[point] = np.average(cells[known], weights=weights[known])
    return ground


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
