"""Write tables and vector layers."""

import csv
import io
import re
import warnings
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from ...errors import TerraquiltError
from ..output import replacing
from .layers import copy_parts, plain_path

Columns = Mapping[str, Any]  # each a sequence of texts or of numbers, with None or NaN for missing

_DELIMITERS = {".csv": ",", ".txt": ",", ".tsv": "\t"}
_LAYERS = {
    ".gpkg": "GPKG",
    ".shp": "ESRI Shapefile",
    ".geojson": "GeoJSON",
    ".json": "GeoJSON",
    ".fgb": "FlatGeobuf",
    ".sqlite": "SQLite",
    ".gml": "GML",
}
_TABLES = {".dbf": "ESRI Shapefile", ".ods": "ODS"}
_NEED_GEOMETRY = (".shp", ".fgb")
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def holds_features(path: str) -> bool:
    """Whether the extension is that of a vector layer or a table."""
    return Path(path).suffix.lower() in (*_LAYERS, *_DELIMITERS, *_TABLES, ".xlsx")


def check_format(path: str, geometry: bool) -> None:
    """Refuse an output whose extension names no format for a layer, or for a table."""
    known = [*_LAYERS, *_DELIMITERS]
    if not geometry:
        known = [suffix for suffix in (*known, ".xlsx", *_TABLES) if suffix not in _NEED_GEOMETRY]
    if Path(path).suffix.lower() not in known:
        raise TerraquiltError(
            f"The output {Path(path).name!r} cannot hold a {'vector layer' if geometry else 'table'}. "
            f"End its name with one of {', '.join(known)}."
        )


def write_table(path: str, columns: Columns) -> None:
    """Write a table in the format that the extension names."""
    check_format(path, geometry=False)
    _write(path, columns, None, None, None)


def write_features(
    path: str, geometries: Sequence[Any], columns: Columns, crs: str | None, geometry_type: str = "LineString"
) -> None:
    """Write Shapely geometries with their fields. In a CSV they are a field of WKT."""
    check_format(path, geometry=True)
    shapes = np.empty(len(geometries), object)
    shapes[:] = geometries
    _write(path, columns, shapes, crs, geometry_type)


def _write(path: str, columns: Columns, shapes: np.ndarray | None, crs: str | None, kind: str | None) -> None:
    suffix = Path(path).suffix.lower()
    arrays = {name: _array(column) for name, column in columns.items()}
    with replacing(path) as temporary:
        if suffix in _DELIMITERS:
            if shapes is not None:
                arrays["WKT"] = np.array([None if shape is None else shape.wkt for shape in shapes], object)
            _write_text(temporary, arrays, _DELIMITERS[suffix])
        elif suffix == ".xlsx":
            _write_workbook(temporary, arrays)
        else:
            _write_layer(temporary, arrays, shapes, crs, kind)


def _array(column: Any) -> np.ndarray:
    array = np.asarray(column)
    if array.dtype.kind == "O" and not any(isinstance(cell, str) for cell in array):
        return array.astype(float)
    return np.array(column, object) if array.dtype.kind == "U" else array


def _rows(arrays: dict[str, np.ndarray]) -> list[list[Any]]:
    cells = zip(*(array.tolist() for array in arrays.values()), strict=True)
    return [list(arrays), *([cell if cell == cell else None for cell in row] for row in cells)]


def _write_text(path: Path, arrays: dict[str, np.ndarray], delimiter: str) -> None:
    """An apostrophe keeps a spreadsheet from running a name as a formula, and a mark tells it the encoding."""
    rows = [
        ["'" + cell if isinstance(cell, str) and cell.lstrip(" ").startswith(_FORMULA_STARTS) else cell for cell in row]
        for row in _rows(arrays)
    ]
    plain = all(cell.isascii() for row in rows for cell in row if isinstance(cell, str))
    with path.open("w", encoding="utf-8" if plain else "utf-8-sig", errors="replace", newline="") as file:
        csv.writer(file, delimiter=delimiter).writerows(rows)


def _write_workbook(path: Path, arrays: dict[str, np.ndarray]) -> None:
    import openpyxl
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE

    book = openpyxl.Workbook()
    for row, cells in enumerate(_rows(arrays), 1):
        for column, value in enumerate(cells, 1):
            if isinstance(value, str):
                book.active.cell(row, column, ILLEGAL_CHARACTERS_RE.sub(" ", value)).data_type = "s"
            else:
                book.active.cell(row, column, value)
    book.save(packed := io.BytesIO())  # a zip that fails on a full disk prints a traceback when it is collected
    path.write_bytes(packed.getvalue())


def _write_layer(
    path: Path, arrays: dict[str, np.ndarray], shapes: np.ndarray | None, crs: str | None, kind: str | None
) -> None:
    import pyogrio
    import shapely

    driver = (_LAYERS | _TABLES)[path.suffix.lower()]
    taken = {name.lower() for name in arrays}
    options: dict[str, Any] = {}
    if driver == "GPKG":  # older QGIS warns of newer versions
        own = {option: f"{name}_" for option, name in (("FID", "fid"), ("GEOMETRY_NAME", "geom")) if name in taken}
        options = {"dataset_options": {"VERSION": "1.2"}, "layer_options": own}
    elif driver == "FlatGeobuf":  # its index would reorder the rows
        options = {"layer_options": {"SPATIAL_INDEX": "NO"}}
    wkb = None if shapes is None else shapely.to_wkb(shapes)
    try:
        with plain_path(path) as file, warnings.catch_warnings():
            warnings.simplefilter("ignore")  # that there is no CRS
            pyogrio.raw.write(
                file,
                wkb,
                list(arrays.values()),
                list(arrays),
                layer=re.sub(r"^(\W|gpkg|sqlite_)+", "", path.stem, flags=re.IGNORECASE) or "layer",
                driver=driver,
                geometry_type=kind,
                crs=crs,
                **options,
            )
            written = pyogrio.read_info(file, force_feature_count=True)["features"] if arrays else 0
            copy_parts(file, path.absolute())
    except RuntimeError as error:
        raise OSError(re.sub(r"sqlite3_exec\(.*\) failed: ", "", str(error), flags=re.DOTALL)) from error
    if written != len(next(iter(arrays.values()), ())):  # some drivers pass over a full disk in silence
        raise OSError("not all rows were stored")
