import numpy as np
import pytest
import shapely
from aquifers import save_stack
from option_inputs import EAST, NORTH, SOUTH, WEST, layer_file
from option_walk import Case, File, made_by
from shared_run import Cluster

from benchmarks.site import find_mf6

MF6 = File("mf6", lambda path: path.symlink_to(find_mf6() or pytest.skip("MODFLOW 6 is not installed")))
K = np.random.default_rng(0).lognormal(2, 0.5, (1, 2, 8, 10))
STACK = File("k.tif", lambda path: save_stack(path, K, False, west=WEST, north=NORTH, cell_width=40, cell_height=40))
SHORE = layer_file("shore.gpkg", [shapely.LineString([(EAST, SOUTH), (EAST, NORTH)])], head=[40.0])
PLACES = [shapely.Point(WEST + 220, NORTH - y) for y in (60, 260)]
WELLS = layer_file("wells.gpkg", PLACES, rate=[-2.0, -2.0])
SPILL = layer_file("spill.gpkg", [shapely.Point(WEST + 100, NORTH - 150)])


def export(recharge):
    return made_by(
        "exportmodflow", "flow", input=STACK, fixed_heads=SHORE, wells=WELLS, recharge=recharge, porosity=0.2
    )


def area(run):
    return float(run.results["area"])


def particles(run):
    return len(run.table("paths")["time"])


SPILT = {"source": SPILL, "output": None, "travel_times": True, "time": None}
SOON = {"time": 1}

BASE = {"input": export(0.001), "mf6": MF6, "output": True, "time": 100}
CASES = {
    "input": Case(export(0.003)),
    "target": Case(layer_file("well.gpkg", PLACES[:1]), less=area),
    "time": Case(400, more=area),
    "time_unit": [
        *(Case(unit, less=area) for unit in ("seconds", "minutes", "hours")),
        Case("days", same=True),
        Case("years", SOON, more=area),
    ],
    "source": Case(SPILL, says="reaches no well"),
    "porosity": Case(0.4, less=area),
    "start": [Case("top", less=area), Case("all", SPILT | {"paths": True}, more=particles)],
    "probabilities": Case("0.01", {"outlines": True}),
    "period": Case(2, refused=True, says="no stress period 2"),
    "mf6": Case(SHORE, refused=True, says="is no program"),
    "threads": Case(2, same=True),
    "scheduler": Case(Cluster(), gives=lambda run: "The cluster" in run.log and area(run) > 0),
    "travel_times": Case(True, SPILT),
    "paths": Case(True, SPILT),
}
