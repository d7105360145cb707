from optimization_options import OPTIMIZATION
from option_inputs import SIMULATION
from option_walk import Case

BASE = SIMULATION | {"iterations": 3}
CASES = OPTIMIZATION | {
    "threshold": Case(0, {"threshold": 1}, more=lambda run: float(run.results["diversity"])),
}
