from optimization_options import OPTIMIZATION
from option_inputs import GRID, SIMULATION
from option_walk import Case

BASE = SIMULATION | {"iterations": 3}
CASES = OPTIMIZATION | {
    "crs": Case("EPSG:25833", GRID, says="ETRS89", same=True),
    "z_origin": Case(-1, on="3d", says="from elevation -1", same=True),
    "threshold": Case(0, {"threshold": 1}, more=lambda run: float(run.results["diversity"])),
}
