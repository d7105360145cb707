from option_inputs import MEASUREMENTS, SIMULATION, WELLS, roughness, spread
from option_walk import Case

BASE = SIMULATION
CASES = {
    "patch_size": Case(8),
    "overlap": Case(5),
    "candidates": Case(200, {"realizations": 10}, on="values", more=roughness),
    "data_weight": [
        Case(0.05, {"hard_data": WELLS}),
        Case(0.9, {"hard_data": MEASUREMENTS, "realizations": 40}, on="values", less=spread),
    ],
    "as_published": Case(True, says="candidates 10"),
}
