import json

import numpy as np
from option_inputs import CHANNELS, CHANNELS_3D, HILLS, SIMULATION, WELLS
from option_walk import Case, File, made_by
from rasters import load, save


def figures(run):
    return json.loads(run.text("figures"))


STACK = made_by("quilt", **SIMULATION, hard_data=WELLS)
FOREIGN = File("foreign.tif", lambda path: save(path, load(CHANNELS_3D.path).astype(np.uint8)))
TWO_BANDS = File("two.tif", lambda path: save(path, np.concatenate([load(CHANNELS.path), 1 - load(CHANNELS.path)])))
BASE = {"input": STACK, "training_image": CHANNELS, "cross_validation": False, "threads": 1, "figures": True}
VALUES = {"input": HILLS, "training_image": HILLS}
SOLID = {"input": CHANNELS_3D, "training_image": CHANNELS_3D}
_TESTED = {"hard_data": WELLS, "cross_validation": True}
CASES = {
    "input": Case(CHANNELS, less=lambda run: float(run.results["variogram"])),
    "variable_type": [
        Case("continuous", gives=lambda run: not figures(run)["categorical"]),
        Case("categorical", {"variable_type": "continuous"}, gives=lambda run: figures(run)["categorical"]),
    ],
    "bands": Case(1, {"training_image": TWO_BANDS, "bands": 2}, less=lambda run: float(run.results["histogram"])),
    "compare": Case(CHANNELS, gives=lambda run: "ratios" in figures(run)),
    "layers": Case(4, {"input": FOREIGN}, on="3d", more=lambda run: figures(run)["realizations"]),
    "cross_validation": Case(True, {"hard_data": WELLS}, gives=lambda run: "cross_validation" in figures(run)),
    "threads": Case(2, _TESTED, same=True),
}
