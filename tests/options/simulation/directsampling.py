import numpy as np
from option_inputs import SIMULATION
from option_walk import Case


def edges(run):
    return sum(np.mean(np.diff(run.values, axis=axis) != 0) for axis in (-2, -1))


BASE = SIMULATION
CASES = {
    "neighbours": Case(1, more=edges, says="1 neighbours"),
    "scan_fraction": Case(0.001, says="scan fraction 0.001"),
}
