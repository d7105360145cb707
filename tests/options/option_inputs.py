"""Tiny inputs for the cases of any tool: a site of 40 × 32 cells of 10 m, and in 3-D of 8 layers of 1 m from z = 0."""

import numpy as np
import shapely
from option_walk import File, made_by, text_file
from points import save_layer
from rasters import load

WEST, SOUTH, EAST, NORTH = EXTENT = (500_000, 4_000_000, 500_400, 4_000_320)
GRID = {"extent": EXTENT, "cell_size": 10, "crs": "EPSG:32633"}

CHANNELS = made_by("makeimage", "channels.tif", **GRID, width=30, seed=1)
ELLIPSES = made_by("makeimage", "ellipses.tif", **GRID, objects="ellipses", width=40, direction=0, seed=1)
HILLS = made_by("gaussianfield", "hills.tif", **GRID, correlation_length=80, seed=1)
CHANNELS_3D = made_by("makeimage", "channels_3d.tif", **GRID, layers=8, z_origin=0, z_size=1, width=40, seed=1)
# What a simulation's cases start from.
SIMULATION = {"training_image": CHANNELS, "realizations": 2, "seed": 1, "threads": 1}

# Twenty wells, and what a site like each image holds there.
ROWS, COLUMNS = np.divmod(np.random.default_rng(0).choice(32 * 40, 20, replace=False), 40)
X, Y = WEST + 5 + 10 * COLUMNS, NORTH - 5 - 10 * ROWS
_TRUE_CLASSES = made_by("makeimage", **GRID, width=30, seed=2)
_TRUE_VALUES = made_by("gaussianfield", **GRID, correlation_length=80, seed=2)


def facies():
    return load(_TRUE_CLASSES.path)[0, ROWS, COLUMNS].astype(int)


def heights():
    return load(_TRUE_VALUES.path)[0, ROWS, COLUMNS].round(3)


def table_file(name, **columns):
    """Return a CSV file. A column is its values, one value for all rows, or a function that returns them."""

    def write(path):
        filled = np.broadcast_arrays(*(column() if callable(column) else column for column in columns.values()))
        path.write_text("".join(",".join(map(str, row)) + "\n" for row in [columns, *zip(*filled)]))

    return File(name, write)


def layer_file(name, geometries, **fields):
    return File(name, lambda path: save_layer(path, geometries, **fields))


WELLS = table_file("wells.csv", x=X, y=Y, facies=facies)
MEASUREMENTS = table_file("measurements.csv", x=X, y=Y, height=heights)
CLASS_NAMES = text_file("names.csv", "name,code\nclay,0\nsand,1\n")
WEST_HALF = layer_file("west.gpkg", [shapely.box(WEST, SOUTH, WEST + 200, NORTH)])


def at_wells(run):
    """Return OUTPUT at the wells, as (band, well)."""
    return run.values[:, ROWS, COLUMNS]


def roughness(run):
    """Return the mean absolute difference between adjacent cells of OUTPUT."""
    return sum(np.nanmean(abs(np.diff(run.values, axis=axis))) for axis in (1, 2))


def spread(run):
    """Return the variance between the bands of OUTPUT."""
    return np.nanmean(run.values.var(axis=0))
