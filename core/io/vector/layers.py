"""Vector layers through GDAL."""

import contextlib
import functools
import json
import logging
import os
import re
import shutil
import tempfile
import warnings
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from ...errors import TerraquiltError
from ...limits import require_points
from ..crs import parse_crs
from ..tables.fields import Table
from ..tables.locations import parse_wkt
from ..tables.names import GEOMETRY_NAMES
from ..text import open_text

log = logging.getLogger(__name__)

_STYLES = "layer_styles"  # QGIS's own table
_TYPED_BY_HAND = 2**24  # bytes: larger GeoJSON comes from programs, in UTF-8


def split_layer(source: str) -> tuple[str, str | None]:
    """Part "file|layername=NAME" into the file and the layer."""
    path, _, layer = source.partition("|layername=")
    return path, layer or None


def require_file(source: str, role: str) -> None:
    """Refuse a layer whose file is missing."""
    path, _ = split_layer(source)
    if not os.path.exists(path):
        raise TerraquiltError(f"The {role} {path!r} does not exist. Check the path.")


@contextlib.contextmanager
def plain_path(path: str | Path) -> Iterator[Path]:
    """Yield `path` or, if pyogrio would take that apart as an address or archive, a name in a temporary folder."""
    whole = Path(path).absolute()
    if not re.search(r"[!;\t\r\n]|\?$|\.ods\.", str(whole)):
        yield whole
        return
    with tempfile.TemporaryDirectory() as folder:
        yield Path(folder, "layer" + whole.suffix)


def copy_parts(source: Path, target: Path) -> None:
    """Copy a file with those that belong to it, such as a Shapefile's, unless both paths are one."""
    for part in source.parent.iterdir() if source != target else ():
        if part.name.startswith(source.stem + "."):
            copy = target.with_name(target.stem + part.name.removeprefix(source.stem))
            (shutil.copytree if part.is_dir() else shutil.copyfile)(part, copy)


def read_layer(path: str, layer: str | None, label: str, shape: str = "", **open_options: str) -> Table:
    """Read a layer. Without a name it is the only one, or the only one whose geometry type matches `shape`."""
    import pyogrio
    import shapely

    with _opened(path, label) as (file, listed):
        layer = _choose(pyogrio.list_layers(file).tolist(), layer, label, shape)
        settings = {"return_fids": True, "datetime_as_string": True, **open_options}
        read = functools.partial(pyogrio.raw.read, file, layer, **settings)
        try:
            require_points(pyogrio.read_info(file, layer, **open_options)["features"], label)
            meta, numbers, shapes, columns = read()
        except UnicodeDecodeError:  # a Shapefile that claims UTF-8
            meta, numbers, shapes, columns = read(encoding="cp1252")
        geometry = None if shapes is None else shapely.from_wkb(shapes, on_invalid=_on_invalid(shapely))
    if listed > len(numbers):
        log.warning("Entries of the %s that are not valid features, left out: %d.", label, listed - len(numbers))
    stated = meta["crs"] and not re.match(r'\w+\["Undefined', meta["crs"])  # how a GeoPackage says that it has none
    crs = parse_crs(meta["crs"], f"CRS of the {label},") if stated else None
    # QGIS types a column of 0 and 1 as boolean.
    columns = [column.astype(np.uint8) if column.dtype == bool else column for column in columns]
    return Table(label, list(meta["fields"]), columns, numbers, "feature", geometry=geometry, crs=crs)


def read_spatial_layer(source: str, role: str, shape: str) -> Table:
    """Read a layer for its shapes. Those of a plain table are in its field of WKT, which GDAL heeds only in a CSV."""
    path, layer = split_layer(source)
    table = read_layer(path, layer, f"{role} {Path(path).name!r}", shape)
    if table.geometry is None and (field := table.guess(GEOMETRY_NAMES, "geometry")) is not None:
        return replace(table, geometry=parse_wkt(table, field))
    return table


def layer_names(path: str, label: str) -> list[str]:
    """Return the names of a file's layers."""
    import pyogrio

    with _opened(path, label) as (file, _):
        return [name for name, _ in pyogrio.list_layers(file).tolist() if name != _STYLES]


@contextlib.contextmanager
def _opened(path: str, label: str) -> Iterator[tuple[Path, int]]:
    """Yield what `_prepared` does, and turn the failures of reading into a message."""
    import shapely

    try:
        with _prepared(path, label) as prepared, warnings.catch_warnings():
            warnings.simplefilter("ignore")  # of measures and unusual field types, which play no part here
            yield prepared
    except TerraquiltError:
        raise
    except (RuntimeError, OSError, ValueError, shapely.errors.ShapelyError) as error:
        cause = re.split(r";|\n", str(error))[0].strip(". ")
        raise TerraquiltError(
            f"The {label} cannot be read as a vector layer or table ({cause}). "
            "Check that the file is whole, or save it again as a GeoPackage."
        ) from error


@contextlib.contextmanager
def _prepared(path: str, label: str) -> Iterator[tuple[Path, int]]:
    """Yield the file as GDAL needs it and, for GeoJSON, how many features it lists: GDAL skips faulty ones."""
    whole = Path(path).absolute()
    if whole.suffix.lower() in (".geojson", ".json") and whole.stat().st_size < _TYPED_BY_HAND:
        with open_text(path, label) as file, tempfile.TemporaryDirectory() as folder:
            text, copy, listed = file.read(), Path(folder, "layer.geojson"), 0
            copy.write_text(text, "utf-8")
            with contextlib.suppress(ValueError, LookupError, TypeError):
                listed = len(json.loads(text)["features"])
            yield copy, listed
        return
    _check_length(whole)
    with plain_path(whole) as plain:
        copy_parts(whole, plain)
        yield plain, 0


def _check_length(path: Path) -> None:
    """GDAL reads what a Shapefile has lost as null geometries."""
    if path.suffix.lower() == ".shp":
        with path.open("rb") as file:
            stated = 2 * int.from_bytes(file.read(28)[24:], "big")
        if path.stat().st_size < stated:
            raise OSError("it ends too early")


def _on_invalid(shapely: Any) -> str:
    """Shapely closes open rings from version 2.1 on."""
    return "raise" if shapely.__version__.startswith("2.0.") else "fix"


def _choose(layers: list[list[Any]], name: str | None, label: str, shape: str) -> str:
    layers = [layer for layer in layers if layer[0] != _STYLES]
    names = [layer[0] for layer in layers]
    if name is not None:
        found = [name] if name in names else [own for own in names if own.casefold() == name.casefold()]
    else:
        found = [
            own for own, kind in layers if len(layers) == 1 or re.search(shape, kind or "table") or kind == "Unknown"
        ]
    if len(found) != 1:
        cause = f"has no layer {name!r}" if name else f"holds {len(names)} layers"
        raise TerraquiltError(
            f"The {label} {cause}. Its layers are: {', '.join(map(repr, names)) or 'none'}. "
            "Choose one by ending the path with |layername=NAME."
        )
    if name is None and len(layers) > 1:
        log.info("Reading layer %r of the %s.", found[0], label)
    return str(found[0])
