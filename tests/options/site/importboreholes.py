import numpy as np
import shapely
from option_inputs import CLASS_NAMES, HILLS, NORTH, WEST, table_file, text_file
from option_walk import Case


def end(run):
    """Return where the last line ends, from the first collar."""
    return shapely.get_coordinates(shapely.from_wkb(run.table()["geometry"]), include_z=True)[-1] - (X, Y, 50)


def ends_at(*offset):
    return lambda run: np.allclose(end(run), offset, atol=0.01)


def log(**columns):
    return table_file("log.csv", **{"hole": ["A", "A"], "from": [0, 4], "to": [4, 10], "facies": [1, 0]} | columns)


def collars(**columns):
    return table_file("collars.csv", **{"hole": ["A"], "x": X, "y": Y, "z": 50} | columns)


def surveys(*dips):
    return table_file("surveys.csv", hole="A", depth=[0, 20][: len(dips)], dip=dips, azimuth=90)


X, Y = WEST + 100, NORTH - 100
BASE = {"collars": collars(), "intervals": log(), "crs": "EPSG:32633"}
OTHER_FIELDS = {"collars": collars(a=X + 7, b=Y + 7, c=57), "intervals": log(a=[1, 5], b=[5, 12])}
CASES = {
    "collars": Case(collars(z=60), gives=ends_at(0, 0, 0)),
    "intervals": Case(log(to=[4, 12]), gives=ends_at(0, 0, -12)),
    "surveys": Case(surveys(-30), gives=ends_at(8.66, 0, -5)),
    "hole_field": Case(
        "well", {"collars": collars(well="W"), "intervals": log(hole=["B", "B"], well="W")}, needed=True
    ),
    "value_field": Case("a", OTHER_FIELDS, gives=lambda run: run.table()["value"].tolist() == [1, 5]),
    "class_table": Case(
        CLASS_NAMES,
        {"intervals": log(facies=["sand", "clay"])},
        gives=lambda run: run.table()["value"].tolist() == [1, 0],
    ),
    "depth_unit": [
        Case("feet", gives=ends_at(0, 0, -3.048)),
        Case("metres", {"crs": "EPSG:2263"}, gives=ends_at(0, 0, -32.81)),
    ],
    "crs": Case("EPSG:32632", gives=lambda run: run.table()["crs"] == "EPSG:32632"),
    "dem": Case(HILLS, {"collars": text_file("collars.csv", f"hole,x,y\nA,{X},{Y}\n")}, needed=True),
    "elevation_unit": [
        Case("feet", {"depth_unit": "metres"}, gives=ends_at(0, 0, -32.81)),
        Case("metres", {"depth_unit": "feet", "crs": None}, needed=True, gives=ends_at(0, 0, -3.048)),
    ],
    "dip_convention": [
        Case("negative_down", {"surveys": surveys(30)}, gives=ends_at(8.66, 0, 5)),
        Case("positive_down", {"surveys": surveys(-30)}, gives=ends_at(8.66, 0, 5)),
        Case("always_down", {"surveys": surveys(30, -30)}, needed=True, gives=ends_at(8.66, 0, -5)),
        Case("from_vertical", {"surveys": surveys(30)}, gives=ends_at(5, 0, -8.66)),
    ],
    "x_field": Case("a", OTHER_FIELDS, gives=ends_at(7, 0, -10)),
    "y_field": Case("b", OTHER_FIELDS, gives=ends_at(0, 7, -10)),
    "collar_field": Case("c", OTHER_FIELDS, gives=ends_at(0, 0, -3)),
    "top_field": Case("a", OTHER_FIELDS | {"bottom_field": "b"}, gives=lambda run: run.table()["from_depth"][0] == 1),
    "bottom_field": Case("b", OTHER_FIELDS, gives=ends_at(0, 0, -12)),
    "partial_data": Case(True, {"intervals": log(hole=["A", "B", "C"], to=4, facies=1, **{"from": 0})}, needed=True),
    "lithologies": Case(
        True,
        {"intervals": log(facies=["sand", "clay"])},
        gives=lambda run: run.table("lithologies")["length"].tolist() == [6, 4],
    ),
    "rules": Case(
        True,
        {"intervals": log(facies=["fine sand", "sandy clay"])},
        gives=lambda run: run.table("rules")["keywords"].tolist() == ["clay", "sand"],
    ),
    "warnings": Case(
        True, {"intervals": log(to=[5, 10])}, gives=lambda run: "overlapping intervals" in run.text("warnings")
    ),
}
