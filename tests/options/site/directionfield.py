import numpy as np
import shapely
from option_inputs import CHANNELS, EAST, GRID, HILLS, NORTH, SOUTH, WEST, layer_file, roughness
from option_walk import Case
from shared_run import TWO_BANDS


def towards(azimuth):
    return lambda run: abs(run.values - azimuth).max() < 10


EASTWARD = layer_file("eastward.gpkg", [shapely.linestrings([(WEST, SOUTH + 100), (EAST, SOUTH + 100)])])
SOUTH_EASTWARD = layer_file("diagonal.gpkg", [shapely.linestrings([(WEST, NORTH), (WEST + 300, NORTH - 300)])])
FROM_DEM = {"lines": None, "dem": HILLS}
BASE = GRID | {"lines": EASTWARD}
CASES = {
    "crs": Case("EPSG:25833", gives=lambda run: run.place()["crs"] == "EPSG:25833"),
    "lines": Case(SOUTH_EASTWARD, gives=towards(135)),
    "dem": Case(HILLS, {"lines": None}, needed=True, gives=lambda run: np.ptp(run.values) > 180),
    "training_image": Case(CHANNELS, gives=towards(0)),
    "bands": Case(1, {"training_image": TWO_BANDS}, needed=True, gives=towards(0)),
    "image_direction": Case(30, gives=towards(60)),
    "smoothing": Case(60, FROM_DEM, less=roughness),
}
