from optimization_options import OPTIMIZATION
from option_inputs import SIMULATION, spread
from option_walk import Case
from shared_run import Cluster

BASE = SIMULATION
CASES = OPTIMIZATION | {
    "diversity": Case(0.5, {"diversity": 0, "realizations": 4}, more=spread),
    "first_realization": Case(3, refused=True, says="cannot be extended"),
    "scheduler": Case(Cluster(), same=True, says="the scheduler is not used"),
}
