import numpy as np
import pyproj
import shapely
from option_inputs import COLUMNS, GRID, NORTH, ROWS, SOUTH, WEST, WEST_HALF, X, Y, layer_file, table_file
from option_walk import Case, made_by, text_file

# Each of the twenty holes has sand from 8 m down to TILL, clay down to ROCK, and then granite.
TILL, ROCK = 5.2 + np.arange(20) % 4 / 3, 1.2 + np.arange(20) % 7 / 3
HOLES = {"x": np.tile(X, 3), "y": np.tile(Y, 3), "lithology": np.repeat(["sand", "clay", "granite"], 20)}
TOPS, BOTTOMS = np.r_[np.full(20, 8), TILL, ROCK], np.r_[TILL, ROCK, np.zeros(20)]


def logs(name, **columns):
    return table_file(name, **HOLES | {"top": TOPS, "bottom": BOTTOMS} | columns)


def level(elevation):
    return made_by("gaussianfield", **GRID, mean=elevation, standard_deviation=0.01, seed=1)


def bases(run):
    return run.raster("surfaces")


def meets(*contacts):
    return lambda run: len(bases(run)) == len(contacts) and np.allclose(bases(run)[:, ROWS, COLUMNS], contacts)


def share(code):
    return lambda run: np.mean(run.values == code)


PILE = {"rock": None, "units": text_file("pile.csv", "code,name,base\n1,sand,erodes\n2,clay,erodes\n3,granite,\n")}
OTHER = logs("other.csv", kind=np.repeat(["sand", "granite", "granite"], 20), a=TOPS - 1, b=BOTTOMS - 1, c=X.min())
FIELDS = {"hard_data": OTHER, "value_field": "lithology"}
DEPTHS = table_file("depths.csv", **HOLES, a=8 - TOPS, b=8 - BOTTOMS, c=8, d=7)
POINTS = table_file("points.csv", **HOLES, a=TOPS - 0.1, b=BOTTOMS + 0.1)
ZONE_32 = pyproj.Transformer.from_crs(32633, 32632).transform(HOLES["x"], HOLES["y"])
MAP = layer_file("map.gpkg", [shapely.box(WEST, SOUTH, WEST + 100, NORTH)], a=["cover"], b=["bedrock"])
BASE = GRID | {"hard_data": logs("logs.csv"), "rock": "granite", "top_surface": level(8), "z_size": 1, "seed": 1}
BASE |= {"top_field": "top", "bottom_field": "bottom", "threads": 1, "surfaces": True}
SOLID = {}
CASES = {
    "hard_data": Case(logs("lower.csv", top=TOPS - 1, bottom=BOTTOMS - 1), gives=meets(ROCK - 1)),
    "rock": Case("clay, granite", gives=meets(TILL)),
    "units": Case(PILE["units"], {"rock": None}, needed=True, gives=meets(TILL, ROCK)),
    "top_surface": Case(level(10), more=lambda run: len(run.values)),
    "geological_map": Case(layer_file("rock.gpkg", [shapely.box(WEST, SOUTH, WEST + 50, NORTH)]), more=share(2)),
    "map_field": Case("b", {"geological_map": MAP, "map_field": "a"}, more=share(2)),
    "known_surfaces": Case(level(4), gives=lambda run: abs(bases(run) - 4).max() < 0.1, says="contradict"),
    "known_units": Case("sand", PILE | {"known_surfaces": level(4)}, less=lambda run: bases(run)[0].mean()),
    "value_field": Case("kind", FIELDS, gives=meets(TILL)),
    "x_field": Case("x", FIELDS | {"x_field": "c", "y_field": "y"}, gives=meets(ROCK)),
    "y_field": Case("y", {"hard_data": logs("y.csv", c=Y.min()), "x_field": "x", "y_field": "c"}, gives=meets(ROCK)),
    "z_field": Case(
        "a",
        {"hard_data": POINTS, "z_field": "b", "top_field": None, "bottom_field": None},
        more=lambda run: bases(run).mean(),
    ),
    "top_field": Case("top", FIELDS | {"top_field": "a", "bottom_field": "bottom"}, gives=meets(ROCK)),
    "bottom_field": Case("b", FIELDS | {"top_field": "a", "bottom_field": "bottom"}, gives=meets(ROCK - 1)),
    "collar_field": Case(
        "c", {"hard_data": DEPTHS, "top_field": "a", "bottom_field": "b", "collar_field": "d"}, gives=meets(ROCK)
    ),
    "class_table": Case(text_file("names.csv", "name,code\nsand,1\nclay,2\ngranite,2\n"), gives=meets(TILL)),
    "data_crs": Case(
        "EPSG:32632", {"hard_data": logs("zone.csv", x=ZONE_32[0], y=ZONE_32[1])}, needed=True, gives=meets(ROCK)
    ),
    "partial_data": Case(True, {"extent": (WEST, SOUTH, WEST + 100, NORTH)}, needed=True),
    "mask": Case(WEST_HALF, gives=lambda run: (np.isnan(bases(run)) == (np.arange(40) >= 20)).all()),
    "crs": Case("EPSG:32733", {"top_surface": None}, gives=lambda run: run.place()["crs"] == "EPSG:32733"),
    "layers": Case(6, gives=lambda run: run.place()["layers"] == 6),
    "z_origin": Case(-7, gives=lambda run: run.place()["z_origin"] == -7),
}
