import numpy as np
import shapely
from inputs import placed
from option_inputs import (
    CHANNELS,
    CHANNELS_3D,
    COLUMNS,
    EAST,
    ELLIPSES,
    GRID,
    HILLS,
    MEASUREMENTS,
    NORTH,
    ROWS,
    SIMULATION,
    SOUTH,
    WELLS,
    WEST,
    WEST_HALF,
    X,
    Y,
    facies,
    heights,
    table_file,
)
from option_walk import Case, File, made_by
from rasters import load, save


def scored(run):
    return len(run.table("predictions")["fold"])


def folds(run):
    return len(set(run.table("predictions")["fold"]))


def width_of_a_fold(run):
    points = run.table("predictions")
    return np.ptp(shapely.get_x(shapely.from_wkb(points["geometry"]))[points["fold"] == 1])


def beside_the_data(offset):
    """A raster of bounds in the cells of the measurements, which it keeps."""

    def write(path):
        bounds = np.full((1, 32, 40), np.nan, np.float32)
        bounds[0, ROWS, COLUMNS] = heights() + offset
        save(path, bounds, **_PLACE)

    return File("bounds.tif", write)


def score(run):
    return float(run.results["score"])


def compared(column, *names):
    return lambda run: set(names) <= set(run.table("scores")[column])


BASE = SIMULATION | {"hard_data": WELLS, "folds": 2, "scores": True, "predictions": True}
VALUES = {"training_image": HILLS, "hard_data": MEASUREMENTS}
SOLID = {"training_image": CHANNELS_3D, "hard_data": table_file("solid.csv", x=X, y=Y, z=X % 80 / 10, facies=facies)}
_OTHERS = ("fpsim", "gosim", "varmax", "directsampling")
_FOLDED = table_file("folded.csv", x=X, y=Y, facies=facies, part=np.arange(20) % 4)
_WIDE = made_by("makeimage", **GRID, width=60, seed=3)
_EASTERN = (WEST + 100, SOUTH, EAST, NORTH)
_TWO_BANDS = File("two.tif", lambda path: save(path, np.r_[load(CHANNELS.path), load(ELLIPSES.path)], **_PLACE))
_PLACE = placed(10, WEST, NORTH)
CASES = {
    "bands": Case(2, {"training_image": _TWO_BANDS, "bands": 1}),
    "like": Case(made_by("makeimage", **GRID | {"extent": _EASTERN}, seed=1), less=scored),
    "extent": Case(_EASTERN, less=scored),
    "zones": Case(WEST_HALF, {"other_images": [_WIDE]}, less=lambda run: len(run.table("scores")["score"])),
    "other_images": Case([ELLIPSES], gives=compared("image", "ellipses.tif")),
    "methods": Case(_OTHERS, gives=compared("method", *_OTHERS)),
    "lower": Case(beside_the_data(-0.1), on="values", less=score),
    "upper": Case(beside_the_data(0.1), on="values", less=score),
    "folds": Case(3, more=folds),
    "split": Case("blocks", less=width_of_a_fold),
    "fold_field": Case("part", {"hard_data": _FOLDED, "value_field": "facies"}, gives=lambda run: folds(run) == 4),
}
