from optimization_options import OPTIMIZATION
from option_inputs import GRID, SIMULATION
from option_walk import Case, made_by

LEVEES = made_by("makeimage", "levees.tif", **GRID, width=30, levee_width=10, seed=1)
BASE = SIMULATION
CASES = OPTIMIZATION | {
    "reclassification": [
        Case("kmeans", {"training_image": LEVEES}),
        Case("kmeans", on="values", same=True, says="is not used"),
    ],
    "extra_images": Case(2),
}
