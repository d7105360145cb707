import numpy as np
from option_inputs import GRID, NORTH, WEST, roughness, table_file
from option_walk import Case


def steps(axis):
    """The mean step between layers (0), from north to south (1), or from west to east (2)."""
    return lambda run: abs(np.diff(run.values, axis=axis)).mean()


PLAIN = dict.fromkeys(GRID)
BASE = GRID | {"seed": 1, "threads": 1}
VALUES = {}
ROUGH = table_file(
    "rough.csv", x=WEST + 5 + 10 * np.arange(40), y=NORTH - 5, value=np.random.default_rng(0).normal(size=40).cumsum()
)
SOLID = {"layers": 8, "z_origin": 0, "z_size": 1}
CASES = {
    "model": [
        Case("exponential", more=roughness),
        Case("spherical", {"model": "exponential"}, less=roughness),
        Case("matern", more=roughness),
        Case("auto", {"hard_data": ROUGH}, says="Fitted variogram: matern"),
    ],
    "nugget": Case(0.5, more=roughness),
    "correlation_length": Case(30, more=roughness),
    "minor_length": Case(20, more=steps(1)),
    "direction": Case(0, {"minor_length": 20}, more=steps(2), less=steps(1)),
    "vertical_length": Case(1, on="3d", more=steps(0)),
    "mean": Case(10, gives=lambda run: abs(run.values.mean() - 10) < 1),
    "standard_deviation": Case(3, gives=lambda run: abs(run.values.std() - 3) < 1),
    "columns": Case(50, PLAIN, gives=lambda run: run.values.shape[2] == 50),
    "rows": Case(50, PLAIN, gives=lambda run: run.values.shape[1] == 50),
}
