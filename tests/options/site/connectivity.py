import numpy as np
import shapely
from aquifers import save_joint_stack, save_stack
from option_inputs import ELLIPSES, HILLS, NORTH, WEST, layer_file
from option_walk import Case, File, made_by
from rasterio import Affine
from rasters import blobs, save

PLACE = {"crs": "EPSG:32633", "transform": Affine(10, 0, WEST, 0, -10, NORTH)}
FOREIGN = File("foreign.tif", lambda path: save(path, blobs((8, 32, 40), classes=5), **PLACE))
LENSES = made_by("makeimage", like=ELLIPSES, layers=8, objects="ellipses", width=30, proportion=0.2, seed=1)
RIVER = layer_file("river.gpkg", [shapely.LineString([(WEST, NORTH - 95, 0.5), (WEST + 400, NORTH - 195, 0.5)])])
FACIES = blobs((1, 4, 32, 40))
JOINT = File("joint.tif", lambda path: save_joint_stack(path, FACIES / 10, FACIES, west=WEST, north=NORTH, z_origin=0))


def share(run):
    return np.mean(run.values)


def mean_known(run):
    return np.nanmean(run.values)


def save_slope(path):
    """A bed of sand in clay, which rises eastward by a layer with each cell."""
    height = np.arange(12)[:, None, None] - np.arange(8)
    fields = np.where((height >= 0) & (height < 4), height == 1, np.nan) * np.ones((1, 1, 32, 1))
    save_stack(path, fields, west=WEST, north=NORTH, z_origin=0, z_size=1)


WITH_THE_DIP = File("dipping.tif", lambda path: save(path, np.tile(np.arange(8.0), (32, 1)), **PLACE))
AGAINST_THE_DIP = File("rising.tif", lambda path: save(path, np.tile(-np.arange(8.0), (32, 1)), **PLACE))
SLOPE = {
    "input": File("slope.tif", save_slope),
    "source": layer_file("well.gpkg", [shapely.Point(WEST + 5, NORTH - 5)]),
}

BASE = {"input": LENSES, "source": RIVER, "classes": "1"}
CASES = {
    "input": Case(ELLIPSES, less=lambda run: len(run.values)),
    "source": Case(layer_file("site.gpkg", [shapely.box(WEST, NORTH - 320, WEST + 400, NORTH)]), more=share),
    "classes": Case("0,1", gives=lambda run: share(run) == 1),
    "threshold": Case(0.5, {"input": HILLS, "classes": None, "threshold": -1}, less=share),
    "reach": [
        Case("all", more=share),
        Case("top", {"reach": "all"}, less=share),
        Case("z", {"reach": "all"}, less=share),
    ],
    "top_surface": Case(WITH_THE_DIP, SLOPE | {"layering": "top", "top_surface": AGAINST_THE_DIP}, more=mean_known),
    "bottom_surface": Case(
        WITH_THE_DIP, SLOPE | {"layering": "bottom", "bottom_surface": AGAINST_THE_DIP}, more=mean_known
    ),
    "layering": [
        Case("flat", SLOPE | {"layering": "top"}, less=mean_known),
        *(Case(layering, SLOPE, more=mean_known) for layering in ("top", "bottom", "proportional")),
    ],
    "variable": Case("facies", {"input": JOINT}, needed=True),
    "variable_type": [
        Case("continuous", {"classes": None, "threshold": 0.5}, needed=True),
        Case("categorical", {"variable_type": "continuous"}, needed=True),
    ],
    "layers": Case(4, {"input": FOREIGN}, gives=lambda run: len(run.values) == 4),
}
