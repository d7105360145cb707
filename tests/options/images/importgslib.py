import numpy as np
import shapely
from option_walk import Case, text_file

VALUES = "".join(f"{cell % 3} {cell}\n" for cell in range(24))
GRID = text_file("grid.gslib", f"4 3 2\n2\nfacies\norder\n{VALUES}")
NO_SIDES = text_file("bare.gslib", f"a grid\n2\nfacies\norder\n{VALUES}")
POINTS = {"input": text_file("points.dat", "wells\n4\nx\ny\na\nb\n1 2 3 4\n"), "output": None, "points": True}


def placed(name, value):
    return lambda run: run.place()[name] == value


def point_at(x, y):
    return lambda run: shapely.from_wkb(run.table("points")["geometry"][0]).coords[0] == (x, y)


BASE = {"input": GRID, "variable": "facies", "output": True}
CASES = {
    "input": Case(text_file("other.gslib", f"6 4 1\n2\nfacies\norder\n{VALUES}"), gives=placed("layers", 1)),
    "variable": Case("order", gives=lambda run: run.values.max() == 23),
    "variable_type": [
        Case("continuous", gives=placed("variable_type", "continuous")),
        Case("categorical", {"variable_type": "continuous"}, gives=placed("variable_type", "categorical")),
    ],
    "columns": Case(6, {"input": NO_SIDES, "rows": 4}, needed=True, gives=lambda run: run.values.shape == (1, 4, 6)),
    "rows": Case(4, {"input": NO_SIDES, "columns": 6}, needed=True, gives=lambda run: run.values.shape == (1, 4, 6)),
    "layers": Case(4, {"input": NO_SIDES, "columns": 3, "rows": 2}, needed=True, gives=placed("layers", 4)),
    "missing_value": Case(2, gives=lambda run: np.isnan(run.values).sum() == 8),
    "x_field": Case("a", POINTS, gives=point_at(3, 2)),
    "y_field": Case("b", POINTS, gives=point_at(1, 4)),
    "crs": Case("EPSG:32633", gives=placed("crs", "EPSG:32633")),
    "cell_size": Case(10, gives=placed("bounds", (0, 0, 40, 30))),
    "x_origin": Case(100, gives=placed("bounds", (100, 0, 104, 3))),
    "y_origin": Case(100, gives=placed("bounds", (0, 100, 4, 103))),
    "z_origin": Case(-20, gives=placed("z_origin", -20)),
    "z_size": Case(0.5, gives=placed("z_size", 0.5)),
    "points": Case(True, POINTS, gives=point_at(1, 2)),
}
