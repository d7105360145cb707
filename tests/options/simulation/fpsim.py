from option_inputs import MEASUREMENTS, SIMULATION, WELLS, roughness, spread
from option_walk import Case

BASE = SIMULATION
CASES = {
    "patch_size": Case(8),
    "candidates": Case(200, {"realizations": 10}, on="values", more=roughness),
    "data_weight": [
        Case(0.05, {"hard_data": WELLS}),
        Case(0.9, {"hard_data": WELLS, "realizations": 40, "data_weight": 0.05}, less=spread),
        Case(0.9, {"hard_data": MEASUREMENTS}, on="values"),
    ],
    "gradient_bins": Case(2, on="values"),
    "as_published": Case(True, {"patch_size": 10}),
}
