import numpy as np
import shapely
from option_inputs import NORTH, SOUTH, WEST, layer_file
from option_walk import Case, text_file

LENSES = [shapely.Point(WEST + 100 * step, SOUTH + 80 * step).buffer(40) for step in (1, 2, 3)]
FIELDS = {"facies": ["sand", "gravel", "sand"], "age": [7, 7, 9]}


def classes(*codes):
    return lambda run: tuple(np.unique(run.values)) == codes


BASE = {"polygons": layer_file("lenses.gpkg", LENSES, **FIELDS), "cell_size": 10}
CASES = {
    "polygons": Case(layer_file("one.gpkg", LENSES[:1], facies=["sand"]), gives=classes(0, 1)),
    "value_field": Case("age", gives=classes(0, 7, 9)),
    "cell_size": Case(5, more=lambda run: run.values.size),
    "background": Case("gravel", gives=classes(1, 2)),
    "extent": Case((WEST, SOUTH, WEST + 500, NORTH), gives=lambda run: run.values.shape == (1, 32, 50)),
    "crs": Case("EPSG:32632", gives=lambda run: run.place()["crs"] == "EPSG:32632"),
    "class_table": Case(text_file("codes.csv", "name,code\nsand,5\ngravel,6\n"), gives=classes(0, 5, 6)),
}
