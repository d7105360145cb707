"""Write a scene: a GeoPackage of fences, bodies and boreholes with Z, each with its style for QGIS."""

import contextlib
import sqlite3
import struct
import warnings
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np

from ...errors import TerraquiltError
from ..output import replacing
from .layers import copy_parts, plain_path
from .styles import store_style

_MULTIPOLYGON_Z, _POLYGON_Z = 1006, 1003  # in WKB
_TRIANGLE = np.dtype([("order", "u1"), ("type", "<u4"), ("rings", "<u4"), ("count", "<u4"), ("ring", "<f8", (4, 3))])
_CLASS_FIELDS = {"value": float, "name": object, "colour": object}
_LAYERS: dict[str, tuple[str, dict[str, Any]]] = {
    "fences": ("MultiPolygon Z", {"line": object, **_CLASS_FIELDS}),
    "bodies": ("MultiPolygon Z", {"body": np.int64, **_CLASS_FIELDS, "volume": float}),
    "boreholes": ("LineString Z", {"hole": object, **_CLASS_FIELDS}),
}


def rectangles_as_wkb(corners: np.ndarray) -> bytes:
    """Return (rectangle, 4, x y z) as one multipolygon of triangles. Shapely would take ten times the memory.

    QGIS's 3-D view takes a triangle as it is, and is 300 times slower to triangulate a rectangle itself.
    """
    polygons = np.empty(2 * len(corners), _TRIANGLE)
    polygons["order"], polygons["type"], polygons["rings"], polygons["count"] = 1, _POLYGON_Z, 1, 4
    polygons["ring"][0::2], polygons["ring"][1::2] = corners[:, [0, 1, 2, 0]], corners[:, [0, 2, 3, 0]]
    return struct.pack("<BII", 1, _MULTIPOLYGON_Z, len(polygons)) + polygons.tobytes()


@contextlib.contextmanager
def writing_scene(path: str, crs: str | None) -> Iterator["SceneWriter"]:
    """Open the output, with its three layers empty."""
    if Path(path).suffix.lower() != ".gpkg":
        raise TerraquiltError(f"The output {Path(path).name!r} cannot hold three layers. End its name with .gpkg.")
    with replacing(path) as draft, plain_path(draft) as file:
        try:
            yield SceneWriter(file, crs)
        except (RuntimeError, sqlite3.Error) as error:  # pyogrio's are of the first kind
            raise OSError(str(error)) from error
        copy_parts(file, draft.absolute())


class SceneWriter:
    """A scene being written, a batch of features at a time."""

    def __init__(self, file: Path, crs: str | None) -> None:
        self._file, self._crs = file, crs
        self._colours: dict[str, dict[str, str]] = {layer: {} for layer in _LAYERS}  # by name
        for layer, (_, fields) in _LAYERS.items():
            self._write(layer, [], dict.fromkeys(fields, ()), dataset_options={"VERSION": "1.2"})

    def add(self, layer: str, shapes: Sequence[bytes], **columns: Any) -> None:
        """Add features, given as WKB. A column may be one value for all."""
        self._write(layer, shapes, columns, append=True)
        names, colours = (np.broadcast_to(np.array(columns[key], object), len(shapes)) for key in ("name", "colour"))
        self._colours[layer].update(zip(names, colours))

    def style(self, exaggeration: float, elevation: float) -> None:
        """Store the style of each layer, with the vertical `exaggeration` and the middle `elevation` of a 3-D view."""
        view = {"exaggeration": exaggeration, "elevation": elevation}
        with contextlib.closing(sqlite3.connect(self._file)) as database, database:
            for layer, (shape, _) in _LAYERS.items():
                store_style(database, layer, shape.startswith("Line"), self._colours[layer], view)

    def _write(self, layer: str, shapes: Sequence[bytes], columns: Mapping[str, Any], **options: Any) -> None:
        import pyogrio

        shape, fields = _LAYERS[layer]
        arrays = [np.broadcast_to(np.array(columns[name], kind), len(shapes)).copy() for name, kind in fields.items()]
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # that there is no CRS
            pyogrio.raw.write(
                self._file,
                np.array(shapes, object),
                arrays,
                list(fields),
                layer=layer,
                driver="GPKG",
                geometry_type=shape,
                crs=self._crs,
                **options,
            )
