import pyogrio
import shapely
from option_inputs import CHANNELS_3D, NORTH, WEST, layer_file
from option_walk import Case, made_by

STACK = made_by("quilt", training_image=CHANNELS_3D, realizations=2, seed=1, threads=1)
LINE = layer_file("line.gpkg", [shapely.LineString([(WEST, NORTH - 105), (WEST + 400, NORTH - 105)])])
HOLE = shapely.LineString([(WEST + 90, NORTH - 120, 8), (WEST + 90, NORTH - 120, 2)])


def features(layer):
    return lambda run: pyogrio.read_info(run.paths["output"], layer)["features"]


def volume(run):
    return pyogrio.read_dataframe(run.paths["output"], layer="bodies")["volume"].sum()


BASE = {"input": STACK}
CASES = {
    "input": Case(CHANNELS_3D, says="They show: Image"),
    "lines": Case(LINE, less=features("fences")),
    "boreholes": Case(layer_file("holes.gpkg", [HOLE], value=[1]), more=features("boreholes"), same=True),
    "classes": Case("1", more=volume),
    "threshold": Case(0.6, {"classes": "1"}, less=volume, same=True),
    "realization": Case(2),
    "map": Case("entropy", {"input": made_by("summarize", input=STACK)}, says="They show: Entropy"),
    "exaggeration": Case(7, says="exaggeration of 7", same=True),
}
