"""Where the rows of a table are: from its geometry, from coordinate fields, or from a field of WKT."""

from typing import NamedTuple

import numpy as np

from ...errors import TerraquiltError
from .fields import LATITUDES, LONGITUDES, X_NAMES, Y_NAMES, Table
from .numerals import drop_missing_codes


class Locations(NamedTuple):
    """One entry a point. A multipoint gives its row several, a null geometry none, and an empty cell NaN."""

    rows: np.ndarray
    x: np.ndarray
    y: np.ndarray
    z: np.ndarray | None  # the geometry's
    fields: tuple[int, ...]  # those that held the coordinates

    def placed(self, table: Table) -> tuple[np.ndarray, int]:
        """Return which points have both coordinates, and how many of the table's rows have no such point."""
        placed = np.isfinite(self.x) & np.isfinite(self.y)
        return placed, len(table.places) - int(np.count_nonzero(np.bincount(self.rows[placed])))


def locate(table: Table, x_field: int | None = None, y_field: int | None = None) -> Locations:
    """Return the table's points. Fields that the user names come before the geometry."""
    if table.geometry is not None and x_field is None and y_field is None:
        return _of_geometry(table, table.geometry, ())
    for east, north in ((X_NAMES, Y_NAMES), (LONGITUDES, LATITUDES)):  # never one of each
        x = table.guess(east, "x field") if x_field is None else x_field
        y = table.guess(north, "y field") if y_field is None else y_field
        if x is not None and y is not None:
            if x == y:
                raise TerraquiltError(f"The x field and the y field are both {table.names[x]!r}. Name two fields.")
            coordinates = table.numbers(x), table.numbers(y)
            for place, values in zip((x, y), coordinates, strict=True):
                drop_missing_codes(values, f"field {table.names[place]!r}")
            return Locations(np.arange(len(table.places)), *coordinates, None, (x, y))
    if (text := table.guess(("wkt", "wktgeom", "geometry", "geom"), "geometry")) is not None:
        return _of_geometry(table, _parse_wkt(table, text), (text,))
    raise TerraquiltError(
        f"The {table.label} has no fields with the usual names of coordinates, such as x and y. "
        f"Set the x field and the y field to two of: {table.listing()}."
    )


def _parse_wkt(table: Table, field: int) -> np.ndarray:
    import shapely

    texts = np.array([str(cell or "").strip() or None for cell in table.columns[field]], object)
    with np.errstate(over="ignore"):
        geometry: np.ndarray = shapely.from_wkt(texts, on_invalid="ignore")
    if (broken := shapely.is_missing(geometry) & texts.astype(bool)).any():
        row = int(broken.argmax())
        raise TerraquiltError(f"{texts[row][:40]!r} on {table.where(row)} is not WKT. Write it as POINT (x y).")
    return geometry


def _of_geometry(table: Table, geometry: np.ndarray, fields: tuple[int, ...]) -> Locations:
    import shapely

    if (other := (shapely.get_dimensions(geometry) > 0) & ~shapely.is_empty(geometry)).any():
        row = int(other.argmax())
        raise TerraquiltError(
            f"There is a {geometry[row].geom_type} on {table.where(row)}, where points are needed. "
            "Choose a point layer, or make one with Centroids or Extract vertices in QGIS."
        )
    coordinates, rows = shapely.get_coordinates(geometry, include_z=True, return_index=True)
    x, y, z = coordinates.T
    return Locations(rows, x, y, None if np.isnan(z).all() else z, fields)
