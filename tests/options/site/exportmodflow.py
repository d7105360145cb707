import numpy as np
import pytest
from aquifers import save_joint_stack
from option_inputs import CHANNELS_3D, ELLIPSES, HILLS
from option_walk import Case, File, made_by, text_file
from rasters import UTM, blobs, save

from benchmarks.site import find_mf6

TABLE = text_file("properties.csv", "code,k\n0,1\n1,20\n2,50\n")
FOREIGN = File("foreign.tif", lambda path: save(path, blobs((4, 8, 8), classes=2), **UTM))
_EXPORT = made_by("exportmodflow", "export", input=CHANNELS_3D, properties=text_file("k.csv", "code,k\n0,3\n1,3\n"))
MODEL = File("model", lambda path: (_EXPORT.path / "realization_001").rename(path))
FACIES = blobs((1, 4, 8, 8), classes=2)
JOINT = File("joint.tif", lambda path: save_joint_stack(path, FACIES / 10, FACIES))
MF6 = File("mf6", lambda path: path.symlink_to(find_mf6() or pytest.skip("MODFLOW 6 is not installed")))
LOGARITHMS = {"input": HILLS, "properties": None, "values": "ln"}


def mean_of(name):
    def mean(run):
        files = sorted(run.paths["output"].glob(f"*/terraquilt/{name}_?.bin"))
        return np.mean([np.fromfile(file, offset=52) for file in files])

    return mean


def mentions(text):
    return lambda run: text in (run.paths["output"] / "realization_001" / "aquifer.dis").read_text()


BASE = {"input": CHANNELS_3D, "properties": TABLE}
CASES = {
    "input": Case(ELLIPSES, says="1 layer(s)"),
    "properties": Case(text_file("gravel.csv", "code,k\n0,1\n1,200\n"), more=mean_of("k")),
    "values": [Case("log10", LOGARITHMS, more=mean_of("k")), Case("ln", LOGARITHMS | {"values": None}, needed=True)],
    "model": Case(MODEL, says="averaged onto 10,240"),
    "model_layers": Case("2-3", {"model": MODEL}, says="averaged onto 2,560", less=mean_of("aquifer_k")),
    "anisotropy": Case(10, LOGARITHMS, less=mean_of("k33")),
    "gradient": Case(0.01),
    "mf6": Case(TABLE, {"heads": True, "mf6": MF6}, refused=True, says="is no program"),
    "heads": Case(True, {"mf6": MF6}),
    "variable": Case("facies", {"input": JOINT}, needed=True),
    "variable_type": [
        Case("continuous", refused=True, says="a table of properties is for classes"),
        Case("categorical", {"variable_type": "continuous"}, needed=True),
    ],
    "layers": Case(2, {"input": FOREIGN}, says="2 layer(s) of 1"),
    "z_origin": Case(77, gives=mentions("77.")),
    "z_size": Case(11, gives=mentions("88.")),
}
