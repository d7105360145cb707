from option_inputs import SIMULATION, WELLS
from option_walk import Case

BASE = SIMULATION
CASES = {
    "patch_size": Case(8),
    "overlap": Case(2),
    "candidates": Case(50),
    "data_weight": Case(0.05, {"hard_data": WELLS}),
}
