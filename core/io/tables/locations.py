"""Where the rows of a table are: from its geometry, from coordinate fields, or from a field of WKT."""

import logging
import re
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ...errors import TerraquiltError
from .fields import Table, bare, words_of
from .names import GEOMETRY_NAMES, LATITUDES, LONGITUDES, X_NAMES, Y_NAMES
from .numerals import drop_missing_codes

log = logging.getLogger(__name__)

_AXIS_WORDS = dict(
    zip(
        ["x", "xm", "e", "east", "easting", "eastings", "est", "este", "ost", "oost", "lon", "long", "longitude"],
        ["y", "ym", "n", "north", "northing", "northings", "nord", "norte", "nord", "noord", "lat", "lat", "latitude"],
        strict=True,
    )
)


class Locations(NamedTuple):
    """One entry a point or a straight piece of a line, and at least one a row: NaN where it has no place."""

    rows: np.ndarray
    x: np.ndarray
    y: np.ndarray
    z: np.ndarray | None  # the geometry's
    fields: tuple[int, ...]  # those that held the coordinates
    ends: np.ndarray | None = None  # of lines: each piece's other (x, y, z)

    def placed(self, table: Table) -> tuple[np.ndarray, int]:
        """Return which points have both coordinates, and how many of the table's rows have no such point."""
        placed = np.isfinite(self.x) & np.isfinite(self.y)
        return placed, len(table.places) - int(np.count_nonzero(np.bincount(self.rows[placed])))


def coordinate_fields(names: Sequence[str]) -> tuple[int, int] | None:
    """Return the places of x and y: fields with usual names, else the one pair named alike, as X_L93 and Y_L93."""
    own = [bare(name) for name in names]
    for east, north in ((X_NAMES, Y_NAMES), (LONGITUDES, LATITUDES)):  # x is never paired with a latitude
        x, y = (next((own.index(name) for name in usual if name in own), None) for usual in (east, north))
        if x is not None and y is not None:
            return x, y
    places = {words_of(name): place for place, name in enumerate(names)}
    pairs = [
        (place, places[twin])
        for words, place in places.items()
        if (twin := tuple(_AXIS_WORDS.get(word, word) for word in words)) != words and twin in places
    ]
    pairs = [pair for pair in pairs if "e" not in words_of(names[pair[0]])] or pairs  # E and N may be anything
    return pairs[0] if len(pairs) == 1 else None


def names_by_position(names: Sequence[str]) -> list[str] | None:
    """Return x, y, perhaps z, and value for three or four fields that are only numbered, as col1 and field_1 are."""
    numbered = all(
        re.fullmatch(rf"(col|column|field)[ _]?{place}", name.lower()) for place, name in enumerate(names, 1)
    )
    return {3: ["x", "y", "value"], 4: ["x", "y", "z", "value"]}.get(len(names)) if numbered else None


def by_position(table: Table) -> Table:
    """Return the table of a format with a customary order of fields, with `names_by_position` if they apply."""
    if (names := names_by_position(table.names)) is None:
        return table
    log.info("The fields of the %s have no telling names, and are read as %s.", table.label, ", ".join(names))
    return replace(table, names=names, aliases=table.names)


def has_locations(table: Table) -> bool:
    """Whether `locate` needs no field to be named."""
    return table.geometry is not None or coordinate_fields(table.names) is not None or table.has(GEOMETRY_NAMES)


def locate(table: Table, x_field: int | None = None, y_field: int | None = None, lines: bool = False) -> Locations:
    """Return the table's points, or if allowed its `lines` with Z. Fields that the user names come first."""
    if table.geometry is not None and x_field is None and y_field is None:
        return _of_geometry(table, table.geometry, (), lines)
    x, y = x_field, y_field
    if x is None and y is None:
        x, y = coordinate_fields(table.names) or (None, None)
        if x is not None and y is not None and bare(table.names[x]) not in X_NAMES + LONGITUDES:
            log.info("The x and y fields are %r and %r.", table.names[x], table.names[y])
        for place, role in ((x, "x field"), (y, "y field")):
            if place is not None:
                table.guess([bare(table.names[place])], role)  # raises if two fields have this name
    elif x is None:
        x = table.guess(X_NAMES + LONGITUDES, "x field")
    elif y is None:
        y = table.guess(Y_NAMES + LATITUDES, "y field")
    if x is not None and y is not None:
        if x == y:
            raise TerraquiltError(f"The x field and the y field are both {table.names[x]!r}. Name two fields.")
        _warn_of_other_axes(table.names[x], table.names[y])
        return Locations(np.arange(len(table.places)), table.measures(x), table.measures(y), None, (x, y))
    if (text := table.guess(GEOMETRY_NAMES, "geometry")) is not None:
        return _of_geometry(table, parse_wkt(table, text), (text,), lines)
    raise TerraquiltError(
        f"The {table.label} has no fields with the usual names of coordinates, such as x and y. "
        f"Set the x field and the y field to two of: {table.listing()}. "
        "If it is a log whose collars are in another table, join the two with importboreholes."
    )


def locate_by_name(table: Table, x_name: str | None, y_name: str | None) -> Locations:
    """Return the table's points, from the fields that the user named, if any."""
    x_field = table.field(x_name, "x field") if x_name else None
    y_field = table.field(y_name, "y field") if y_name else None
    return locate(table, x_field, y_field)


def _warn_of_other_axes(x_name: str, y_name: str) -> None:
    if bare(y_name) in ("row", "rows", "line"):
        log.warning("Field %r is read as y, which grows northward. If it counts from the top, reverse it.", y_name)
    if (bare(x_name) in LATITUDES and bare(y_name) in LONGITUDES) or bare(x_name) == "northing":
        log.warning("Field %r is read as x, which grows eastward in every CRS. Check the x and y fields.", x_name)


def parse_wkt(table: Table, field: int) -> np.ndarray:
    """Return the shapes in a field of WKT, with None for an empty cell."""
    import shapely

    texts = np.array([str(cell or "").strip() or None for cell in table.columns[field]], object)
    with np.errstate(over="ignore"):
        geometry: np.ndarray = shapely.from_wkt(texts, on_invalid="ignore")
    if (broken := shapely.is_missing(geometry) & texts.astype(bool)).any():
        row = int(broken.argmax())
        raise TerraquiltError(f"{texts[row][:40]!r} on {table.where(row)} is not WKT. Write it as POINT (x y).")
    return geometry


def _of_geometry(table: Table, geometry: np.ndarray, fields: tuple[int, ...], lines: bool) -> Locations:
    import shapely

    dimensions = np.where(shapely.is_empty(geometry), -1, shapely.get_dimensions(geometry))
    is_line = (dimensions == 1) & shapely.has_z(geometry) & lines
    if (other := (dimensions > 0) & ~is_line).any():
        row = int(other.argmax())
        raise TerraquiltError(
            f"There is a {geometry[row].geom_type} on {table.where(row)}, where points are needed"
            f"{', or lines with Z' * lines}. "
            "Choose a point layer, or make one with Centroids or Extract vertices in QGIS."
        )
    ends = None
    if is_line.any():
        parts, owners = shapely.get_parts(geometry, return_index=True)
        coordinates, part = shapely.get_coordinates(parts, include_z=True, return_index=True)
        goes_on = np.append(np.diff(part) == 0, False) & is_line[owners[part]]
        starts = np.flatnonzero(goes_on | ~is_line[owners[part]])
        coordinates, ends, rows = coordinates[starts], coordinates[starts + goes_on[starts]], owners[part[starts]]
    else:
        coordinates, rows = shapely.get_coordinates(geometry, include_z=True, return_index=True)
    unplaced = np.flatnonzero(np.bincount(rows, minlength=len(geometry)) == 0)
    before = np.searchsorted(rows, unplaced)
    x, y, z = np.insert(coordinates, before, np.nan, axis=0).T
    if ends is None:  # points that were draped on a DEM have its nodata value
        drop_missing_codes(z, f"Z of the {table.label}")
    ends = None if ends is None else np.insert(ends, before, np.nan, axis=0)
    return Locations(np.insert(rows, before, unplaced), x, y, None if np.isnan(z).all() else z, fields, ends)
