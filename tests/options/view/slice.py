import numpy as np
import shapely
from option_inputs import CHANNELS_3D, NORTH, WEST, layer_file
from option_walk import Case, File, made_by
from rasterio import Affine
from rasters import load, save

STACK = made_by("quilt", training_image=CHANNELS_3D, realizations=2, seed=1, threads=1)
PLACE = {"crs": "EPSG:32633", "transform": Affine(10, 0, WEST, 0, -10, NORTH)}
GROUND = File("ground.tif", lambda path: save(path, np.full((32, 40), 11.0), **PLACE))
WELLS = layer_file("wells.gpkg", [shapely.Point(WEST + 90, NORTH - 110)], hole=["W1"])


def is_layer(layer):
    return lambda run: np.array_equal(run.values, load(STACK.path)[layer::8])


BASE = {"input": STACK, "elevation": 1.5}
CASES = {
    "input": Case(CHANNELS_3D, less=lambda run: len(run.values)),
    "elevation": Case(5.5, gives=is_layer(5)),
    "depth": Case(4.5, {"elevation": None, "depth": 0}, gives=is_layer(3)),
    "top_surface": Case(GROUND, {"elevation": None, "depth": 4.5}, gives=is_layer(6)),
    "boreholes": Case(WELLS, {"picture": True}),
    "every_depth": Case(True, {"elevation": None}, needed=True, gives=lambda run: run.place()["z_origin"] == -8),
    "title": Case("Sand at 1.5 m", {"picture": True}),
    "realization": Case(2, {"picture": True}),
    "map": Case("entropy", {"input": made_by("summarize", input=STACK), "picture": True}),
}
