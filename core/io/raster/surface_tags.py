"""The surfaces that a stack was simulated between, kept in its metadata so that a flow model need not ask again.

They have a metadata domain of their own, which QGIS does not list. Each is a tag of float32 elevations, row by row,
with their bytes sorted by rank, deflated and in Base64.
"""

import base64
import json
import zlib
from typing import Any

import numpy as np

from ...grid import Grid
from ...site.layering import Surfaces

_DOMAIN = "TERRAQUILT_SURFACES"
_MAX_COLUMNS = 2**22  # GDAL reads all metadata whenever it opens the file


def write_surface_tags(dataset: Any, surfaces: Surfaces, grid: Grid) -> None:
    """Store the surfaces, if they are those of the columns of `grid`."""
    if surfaces.top.shape == grid.shape[1:] and surfaces.top.size <= _MAX_COLUMNS:
        dataset.update_tags(ns=_DOMAIN, PLACE=_place(grid), TOP=_packed(surfaces.top), BOTTOM=_packed(surfaces.bottom))


def read_surface_tags(dataset: Any, grid: Grid) -> Surfaces | None:
    """Return the stored surfaces. Those of a file that was since cropped, moved or damaged are passed over."""
    tags = dataset.tags(ns=_DOMAIN)
    if tags.get("PLACE") != _place(grid):
        return None
    try:
        return Surfaces(_unpacked(tags["TOP"], grid), _unpacked(tags["BOTTOM"], grid))
    except (KeyError, ValueError, zlib.error):
        return None


def _place(grid: Grid) -> str:
    place = grid.west, grid.north, grid.cell_width, grid.cell_height
    return json.dumps([*grid.shape[1:], *(float(f"{number:.12g}") for number in place)])


def _packed(elevations: np.ndarray) -> str:
    ranked = np.ascontiguousarray(elevations, "<f4").reshape(-1, 1).view(np.uint8).T
    return base64.b64encode(zlib.compress(ranked.tobytes())).decode()


def _unpacked(text: str, grid: Grid) -> np.ndarray:
    _, rows, columns = grid.shape
    content = zlib.decompressobj().decompress(base64.b64decode(text), 4 * rows * columns)
    return np.frombuffer(content, np.uint8).reshape(4, -1).T.copy().view("<f4").reshape(rows, columns)
