import numpy as np
from aquifers import save_joint_stack
from option_inputs import CHANNELS_3D
from option_walk import Case, File, text_file
from rasters import blobs, save

FOREIGN = {"input": File("foreign.tif", lambda path: save(path, blobs((8, 32, 40), classes=3))), "layers": 8}
FACIES = blobs((1, 4, 32, 40))
JOINT = File("joint.tif", lambda path: save_joint_stack(path, FACIES / 10, FACIES))
TABLE = text_file("k.csv", "code,k\n0,1\n1,10\n")


def mean(run):
    return np.nanmean(run.values)


BASE = {"input": CHANNELS_3D, "classes": "1"}
CASES = {
    "input": Case(FOREIGN["input"], {"layers": 8}),
    "quantity": [
        Case("depth"),
        Case("cover", less=mean),
        Case("transmissivity", {"properties": TABLE}, needed=True),
    ],
    "classes": Case("0,1", gives=lambda run: (run.values == 8).all()),
    "aquifer": Case("2", FOREIGN | {"quantity": "cover"}, more=mean),
    "min_thickness": Case(5, FOREIGN | {"quantity": "cover"}, more=mean),
    "properties": Case(TABLE, {"quantity": "transmissivity"}, needed=True),
    "variable": Case("facies", {"input": JOINT}, needed=True),
    "layers": Case(4, FOREIGN, gives=lambda run: len(run.values) == 2),
    "z_size": Case(2, more=mean),
}
