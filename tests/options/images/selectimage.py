import pyproj
from option_inputs import CHANNELS, CHANNELS_3D, ELLIPSES, GRID, HILLS, MEASUREMENTS, WELLS, X, Y, facies, table_file
from option_walk import Case, made_by


def events(run):
    return run.table("events")["samples"].mean()


WIDE = made_by("makeimage", "wide.tif", **GRID, width=80, seed=3)
COARSE = made_by("makeimage", **GRID | {"cell_size": 20}, seed=1)
LENSES_3D = made_by("makeimage", **GRID, objects="ellipses", layers=8, z_origin=0, z_size=1, width=40, seed=1)
BASE = {"candidates": [CHANNELS, ELLIPSES], "hard_data": WELLS}
VALUES = {
    "candidates": [HILLS, made_by("gaussianfield", **GRID, correlation_length=20, seed=1)],
    "hard_data": MEASUREMENTS,
}
SOLID = {
    "candidates": [CHANNELS_3D, LENSES_3D],
    "hard_data": table_file("solid.csv", x=X, y=Y, z=X % 80 / 10, facies=facies),
}
_EVENTS = {"method": "contours", "events": True}
_LEVELS = {
    "hard_data": table_file("levels.csv", x=X, y=Y, low=1.5, high=1.5 + X % 30 / 10, a=0, b=1, facies=facies),
    "value_field": "facies",
}
_ZONE_32 = pyproj.Transformer.from_crs(32633, 32632).transform(X, Y)
_ELSEWHERE = table_file("zone.csv", x=_ZONE_32[0], y=_ZONE_32[1], facies=facies)
_PATCHY = table_file("patchy.csv", x=[*X, *[""] * 40], y=[*Y] * 3, facies=lambda: [*facies()] * 3)
CASES = {
    "candidates": Case([CHANNELS, ELLIPSES, WIDE], more=lambda run: len(run.table()["image"])),
    "variable_type": [
        Case("continuous", says="read as continuous"),
        Case("categorical", {"variable_type": "continuous"}, says="read as categorical"),
    ],
    "bands": Case(2, {"bands": 1}, on="3d"),
    "z_field": Case("high", _LEVELS | {"z_field": "low"}, on="3d"),
    "collar_field": Case("high", _LEVELS | {"top_field": "a", "bottom_field": "b", "collar_field": "low"}, on="3d"),
    "data_crs": Case("EPSG:32632", {"hard_data": _ELSEWHERE}),
    "partial_data": Case(True, {"hard_data": _PATCHY}, needed=True),
    "like": Case(COARSE, says="cells of 20 x 20"),
    "cell_size": Case(20, says="cells of 20 x 20"),
    "z_size": Case(2, on="3d", says="layers 2 thick"),
    "method": [Case(method) for method in ("contours", "exhaustive", "partial", "direct")],
    "radius": Case(20, _EVENTS | {"radius": 6}, more=events),
    "triangles": Case(1, _EVENTS | {"radius": 20}, less=events),
    "tolerance": Case(0.15, {"method": "contours"}, on="values"),
}
