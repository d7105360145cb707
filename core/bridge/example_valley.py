"""Make up a 3-D site: sand channels in the clay of a buried valley, with its surfaces, boreholes and section lines."""

import itertools
from dataclasses import replace
from pathlib import Path

import numpy as np
import shapely

from ..grid import Grid
from ..io.raster.header import Legend
from ..io.raster.writer import write_image
from ..io.vector.features import write_features
from ..synthetic.objects import make_image

_SHAPE = (30, 56, 88)  # of the image and of the ground that is drilled: layers, rows and columns
_CELL, _LAYER, _LOWEST = 25.0, 2.0, 760.0
_WEST, _NORTH = 500_000.0, 5_003_000.0
_BOREHOLES = 40
# In columns and rows.
_LINES = {
    "Along the valley": ((1, 29), (30, 23), (62, 33), (87, 27)),
    "West": ((18, 1), (18, 55)),
    "Middle": ((44, 1), (44, 55)),
    "East": ((70, 1), (70, 55)),
}


def write_valley(folder: Path, crs: str, legend: Legend) -> None:
    """Write training_image.tif, ground.tif, bedrock.tif, boreholes.gpkg and section_lines.gpkg."""
    grid = Grid(_SHAPE, _WEST, _NORTH, _CELL, _CELL, crs, z_origin=_LOWEST, z_size=_LAYER)
    image, truth = (make_image(_SHAPE, width=8, thickness=4, proportion=0.35, seed=seed) for seed in (1, 2))
    write_image(folder / "training_image.tif", image, grid, True, legend, "makeimage")

    down, along = np.indices(_SHAPE[1:]) / np.reshape(_SHAPE[1:], (2, 1, 1))
    off_axis = 2 * (down - 0.5 + 0.09 * np.sin(2 * np.pi * along))  # -1 and 1 at the valley's sides
    ground = 808 - 8 * along + 8 * off_axis**2
    bedrock = ground - 10 - 28 * np.exp(-2.5 * off_axis**2)
    for name, surface in (("ground", ground), ("bedrock", bedrock)):
        write_image(
            folder / f"{name}.tif", surface[None].astype(np.float32), replace(grid, shape=(1, *_SHAPE[1:])), False
        )

    lines = [
        shapely.LineString(np.multiply(line, (_CELL, -_CELL)) + np.array([_WEST, _NORTH])) for line in _LINES.values()
    ]
    write_features(str(folder / "section_lines.gpkg"), lines, {"name": list(_LINES)}, crs)
    _write_boreholes(folder / "boreholes.gpkg", grid, truth, (ground, bedrock), legend)


def _write_boreholes(
    path: Path, grid: Grid, truth: np.ndarray, surfaces: tuple[np.ndarray, np.ndarray], legend: Legend
) -> None:
    """Log holes from the ground to the bedrock, as importboreholes would write them."""
    z, y, x = grid.centres()
    cells = np.random.default_rng(3).choice(len(y) * len(x), _BOREHOLES, replace=False)
    shapes, rows = [], []
    for number, (row, column) in enumerate(zip(*np.divmod(cells, len(x))), 1):
        collar, base = (round(float(surface[row, column]), 1) for surface in surfaces)
        layers = np.flatnonzero((z < collar) & (z > base))[::-1]
        top = collar
        for code, bed in itertools.groupby(layers, truth[:, row, column].__getitem__):
            lowest = min(bed)
            bottom = base if lowest == layers[-1] else z[lowest] - _LAYER / 2
            shapes.append(shapely.LineString([(x[column], y[row], top), (x[column], y[row], bottom)]))
            rows.append(
                (f"BH{number}", round(collar - top, 1), round(collar - bottom, 1), int(code), legend.names[code])
            )
            top = bottom
    fields = dict(zip(("hole", "from_depth", "to_depth", "value", "class_name"), zip(*rows)))
    write_features(str(path), shapes, fields, grid.crs, "LineString Z")
