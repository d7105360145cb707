from option_inputs import GRID
from option_walk import Case, made_by


def effort(run):
    return float(run.results["mean_effort"])


BASE = {"input": made_by("gaussianfield", **GRID, realizations=2, seed=1)}
SOLID = {"input": made_by("gaussianfield", **GRID, layers=4, seed=1)}
CASES = {
    "input": Case(made_by("gaussianfield", **GRID, standard_deviation=5, realizations=2, seed=1), more=effort),
    "layer": Case(4, {"layer": 1}, on="3d"),
    "paths": Case(True, gives=lambda run: len(run.table("paths")["geometry"]) == 2),
}
