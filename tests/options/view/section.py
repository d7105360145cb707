import shapely
from option_inputs import CHANNELS_3D, NORTH, WEST, layer_file
from option_walk import Case, File, made_by
from PIL import Image
from rasterio import Affine
from rasters import blobs, save

STACK = made_by("quilt", training_image=CHANNELS_3D, realizations=2, seed=1, threads=1)
SUMMARY = made_by("summarize", input=STACK)
PLACE = {"crs": "EPSG:32633", "transform": Affine(10, 0, WEST, 0, -10, NORTH)}
SURFACE = File("surface.tif", lambda path: save(path, 4.0 + blobs((32, 40)), **PLACE))


def line(south, length=400):
    return layer_file("line.gpkg", [shapely.LineString([(WEST, NORTH - south), (WEST + length, NORTH - south)])])


def height(run):
    with Image.open(run.paths["picture"]) as picture:
        return picture.height


HOLE = shapely.LineString([(WEST + 90, NORTH - 120, 8), (WEST + 90, NORTH - 120, 2)])
HOLES = layer_file("holes.gpkg", [HOLE], value=[1])
WELLS = layer_file("wells.gpkg", [shapely.Point(WEST + 90, NORTH - 110)], head=[6.0], autumn=[4.0])
BASE = {"input": STACK, "line": line(105), "picture": True}
CASES = {
    "input": Case(CHANNELS_3D, less=lambda run: len(run.values)),
    "line": Case(line(105, 200), gives=lambda run: run.values.shape[2] == 20),
    "boreholes": Case(HOLES, says="Boreholes up to 20"),
    "exaggeration": Case(20, more=height),
    "borehole_distance": Case(5, {"boreholes": HOLES}, says="No borehole lies within 5"),
    "top_surface": Case(SURFACE),
    "bottom_surface": Case(SURFACE),
    "water_levels": Case(SURFACE),
    "water_field": Case("autumn", {"water_levels": WELLS}),
    "title": Case("Section through the well field", more=height),
    "realization": Case(2),
    "map": Case("entropy", {"input": SUMMARY}, less=height),
}
