import numpy as np
from option_inputs import CHANNELS, ELLIPSES
from option_walk import Case, File
from rasters import blobs, save

BEDS = File("beds.tif", lambda path: save(path, blobs((24, 8), classes=2).repeat(4, axis=1)))
BASE = {"plan": CHANNELS, "west_east": BEDS, "columns": 12, "rows": 10, "layers": 8, "seed": 1}
CASES = {
    "plan": Case(ELLIPSES),
    "west_east": Case(BEDS, {"west_east": None, "north_south": BEDS}),
    "north_south": Case(BEDS),
    "columns": Case(14, gives=lambda run: run.values.shape[2] == 14),
    "rows": Case(14, gives=lambda run: run.values.shape[1] == 14),
    "layers": Case(6, gives=lambda run: len(run.values) == 6),
    "z_size": Case(2.5, gives=lambda run: "2.5" in str(run.place()) and np.isfinite(run.values).all()),
    "variable_type": [Case("continuous", says="continuous"), Case("categorical", {"variable_type": "continuous"})],
}
