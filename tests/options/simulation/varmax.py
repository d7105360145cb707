from optimization_options import OPTIMIZATION
from option_inputs import CHANNELS_3D, SIMULATION, spread
from option_walk import Case
from shared_run import Cluster
from shared_units import UNITS

BASE = SIMULATION
CASES = OPTIMIZATION | {
    "diversity": Case(0.5, {"diversity": 0, "realizations": 4}, more=spread),
    "first_realization": Case(3, refused=True, says="cannot be extended"),
    "units": Case(UNITS, on="3d", refused=True, says="cannot lie in different units"),
    **dict.fromkeys(("unit_fills", "unit_layering"), Case("flat,flat", refused=True, says="but no units")),
    "unit_images": Case([CHANNELS_3D], refused=True, says="but no units"),
    "scheduler": Case(Cluster(), same=True, says="the scheduler is not used"),
}
