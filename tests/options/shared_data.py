"""The cases of the options for hard data."""

import numpy as np
import pyproj
from option_inputs import CLASS_NAMES, MEASUREMENTS, WELLS, X, Y, at_wells, facies, heights, table_file
from option_walk import Case


def honoured(run):
    return (at_wells(run) == facies()).all()


def honoured_in(*layers):
    """Whether the wells are honoured in these layers of the first realization."""
    return lambda run: (at_wells(run)[list(layers)] == facies()).all()


ZONE_32 = pyproj.Transformer.from_crs(32633, 32632).transform(X, Y)
TWO_VALUES = table_file("two.csv", x=X, y=Y, first=lambda: 1 - facies(), second=facies)
TWO_PLACES = table_file("places.csv", x=X, y=Y, a=X[::-1], b=Y[::-1], facies=facies)
PLACES = {"hard_data": TWO_PLACES, "value_field": "facies"}
LEVELS = table_file("levels.csv", x=X, y=Y, a=1, b=2, c=5, d=7, e=1.5, f=6.5, g=8, facies=facies)
SOLID = {"hard_data": LEVELS, "value_field": "facies"}
NAMED = table_file("named.csv", x=X, y=Y, facies=lambda: np.array(["clay", "sand"])[facies()])
REGION = table_file("region.csv", x=np.r_[X, X + 900, X - 900], y=np.tile(Y, 3), facies=lambda: np.tile(facies(), 3))
CASES = {
    "hard_data": Case(
        WELLS, {"hard_data": table_file("other.csv", x=X, y=Y, facies=lambda: 1 - facies())}, gives=honoured
    ),
    "value_field": Case("second", {"hard_data": TWO_VALUES, "value_field": "first"}, gives=honoured),
    "x_field": Case("x", PLACES | {"x_field": "a", "y_field": "y"}, gives=honoured),
    "y_field": Case("y", PLACES | {"x_field": "x", "y_field": "b"}, gives=honoured),
    "z_field": Case("f", SOLID | {"z_field": "e"}, on="3d", gives=honoured_in(6)),
    "top_field": Case("d", SOLID | {"top_field": "b", "bottom_field": "a"}, on="3d", gives=honoured_in(1, 6)),
    "bottom_field": Case("a", SOLID | {"top_field": "d", "bottom_field": "c"}, on="3d", gives=honoured_in(1, 6)),
    "collar_field": Case(
        "g", SOLID | {"top_field": "a", "bottom_field": "b", "collar_field": "c"}, on="3d", gives=honoured_in(6)
    ),
    "class_table": Case(CLASS_NAMES, {"hard_data": NAMED}, needed=True, gives=honoured),
    "data_crs": Case(
        "EPSG:32632",
        {"hard_data": table_file("zone.csv", x=ZONE_32[0], y=ZONE_32[1], facies=facies)},
        needed=True,
        gives=honoured,
    ),
    "partial_data": Case(True, {"hard_data": REGION}, needed=True, gives=honoured),
    "data_error": Case(
        0.5, {"hard_data": MEASUREMENTS}, on="values", more=lambda run: abs(at_wells(run) - heights()).mean()
    ),
}
