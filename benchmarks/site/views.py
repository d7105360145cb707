"""Seeing a model of 500 × 500 × 60 cells, 30% of them sand channels: the peak memory of `scene`, and what it writes.

No scene may take 1,500 MB. The volume is found from the written faces, by the divergence theorem, which gives that of
the cells only if every body is closed.
"""

import sqlite3
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import shapely

from terraquilt.core import make_image
from terraquilt.core.grid import Grid
from terraquilt.core.io.raster.writer import write_image

from ..commands import command
from ..measuring import table

TIMED = False
_SHAPE = (60, 500, 500)
_ENVELOPE_BYTES = (0, 32, 48, 48, 64)  # in the header of a GeoPackage's geometry, by its flags


def _faces_and_volume(path: Path) -> tuple[int, float]:
    faces, volume = 0, 0.0
    database = sqlite3.connect(path)
    for (stored,) in database.execute("SELECT geom FROM bodies"):
        shape = shapely.from_wkb(stored[8 + _ENVELOPE_BYTES[stored[3] >> 1 & 7] :])
        corners = shapely.get_coordinates(shape, include_z=True).reshape(-1, 4, 3)
        areas = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]) / 2
        faces, volume = faces + len(corners), volume + float(np.sum((corners[:, 0] + 1000) * areas)) / 3
    database.close()
    return faces, volume


def _rows(folder: Path) -> Iterator[tuple[object, ...]]:
    for width, thickness in ((25, 8), (8, 3)):
        model = make_image(_SHAPE, width=width, thickness=thickness, proportion=0.3, seed=1)
        write_image(folder / "model.tif", model, Grid.plain(_SHAPE), categorical=True)
        run = command("scene", input=folder / "model.tif", classes="1", output=folder / "scene.gpkg")
        faces, volume = _faces_and_volume(folder / "scene.gpkg")
        sand = np.pad(model == 1, 1)
        outer = sum(int(np.count_nonzero(np.diff(sand, axis=axis))) for axis in range(3))
        size = (folder / "scene.gpkg").stat().st_size / 1e6
        yield (
            f"{width} wide, {thickness} thick",
            run.megabytes,
            f"{outer:,}",
            f"{faces:,}",
            size,
            f"{volume / sand.sum():.6f}",
        )


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        header = (
            "Channels, in cells",
            "Peak memory, MB",
            "Faces of cells",
            "Triangles written",
            "File, MB",
            "Volume ÷ cells'",
        )
        table(header, _rows(Path(folder)))
