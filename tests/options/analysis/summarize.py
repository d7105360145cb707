import numpy as np
import shapely
from option_inputs import EAST, GRID, NORTH, SOUTH, WEST, WEST_HALF, layer_file
from option_walk import Case, File, made_by
from rasters import UTM, save


def rows(run):
    return list(run.table("totals")["polygon"])


FOREIGN = File("foreign.tif", lambda path: save(path, np.random.default_rng(0).integers(2, size=(8, 6, 7)), **UTM))
PLOTS = layer_file("plots.gpkg", [shapely.box(WEST, SOUTH, EAST, NORTH)], label=["plot"], licence=["L7"])
BASE = {"input": made_by("gaussianfield", **GRID, realizations=3, seed=1), "threshold": 0}
SOLID = {"input": FOREIGN, "threshold": None, "layers": 4}
CASES = {
    "input": Case(made_by("gaussianfield", **GRID, realizations=3, seed=2)),
    "more_inputs": Case([made_by("gaussianfield", **GRID, realizations=3, seed=2)], says="hold 6 realizations"),
    "below": Case(True, {"threshold": 1}, more=lambda run: run.values[-1].mean()),
    "threshold": Case(1, less=lambda run: run.values[-1].mean()),
    "polygons": Case(WEST_HALF, {"totals": True}, less=lambda run: run.table("totals")["all"][0]),
    "name_field": Case("licence", {"totals": True, "polygons": PLOTS}, gives=lambda run: rows(run) == ["L7"]),
    "variable_type": [
        Case("continuous", on="3d", more=lambda run: len(run.values)),
        Case("categorical", {"variable_type": "continuous"}, on="3d", less=lambda run: len(run.values)),
    ],
    "layers": Case(2, on="3d", less=lambda run: len(run.values)),
    "z_size": Case(3, {"thickness": True}, on="3d", gives=lambda run: np.allclose(run.raster("thickness").sum(0), 12)),
    "thickness": Case(True, on="3d", gives=lambda run: np.allclose(run.raster("thickness").sum(0), 4)),
    "totals": Case(True, gives=lambda run: run.table("totals")["all"][0] > run.table("totals")["p90"][0] > 0),
}
