import numpy as np
import pytest
import shapely
from aquifers import save_joint_stack
from option_inputs import CHANNELS_3D, ELLIPSES, GRID, HILLS, NORTH, SOUTH, WEST, X, Y, layer_file, table_file
from option_walk import Case, File, made_by, text_file
from rasters import UTM, blobs, save
from shared_run import Cluster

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


def written(suffix, text=""):
    return lambda run: any(text in file.read_text() for file in run.paths["output"].glob(f"*/aquifer.{suffix}"))


def logs(text):
    return lambda run: text in run.log


def recharge_is(millimetres):
    return f"which is {millimetres} mm a year"


def misfit(run):
    return float(run.results["misfit"])


SHORE = layer_file("shore.gpkg", [shapely.LineString([(WEST, SOUTH), (WEST, NORTH)])], head=[7.5])
HELD = {"fixed_heads": SHORE}
OBSERVED = table_file("observed.csv", x=X, y=Y, head=7.4, spring=9.5)
COMPARED = HELD | {"observations": OBSERVED, "mf6": MF6}
HIGH = made_by("gaussianfield", "high.tif", **GRID, mean=60, correlation_length=80, seed=1)
LOW = made_by("gaussianfield", "low.tif", **GRID, mean=-60, correlation_length=80, seed=1)
RECHARGES = {"mm/a": (200, "200"), "mm/d": (1, "365"), "m/d": (1e-4, "37"), "m/s": (1e-8, "316")}
RECHARGES |= {"in/a": (10, "254"), "ft/d": (0.001, "111")}
FLAT = {"input": ELLIPSES}

BASE = {"input": CHANNELS_3D, "properties": TABLE}
FOR_ALL_RESULTS = COMPARED
CASES = {
    "input": Case(ELLIPSES, says="1 layer(s)"),
    "properties": Case(text_file("gravel.csv", "code,k\n0,1\n1,200\n"), more=mean_of("k")),
    "values": [Case("log10", LOGARITHMS, more=mean_of("k")), Case("ln", LOGARITHMS | {"values": None}, needed=True)],
    "model": Case(MODEL, says="averaged onto 10,240"),
    "model_layers": Case("2-3", {"model": MODEL}, says="averaged onto 2,560", less=mean_of("aquifer_k")),
    "anisotropy": Case(10, LOGARITHMS, less=mean_of("k33")),
    "fixed_heads": Case(SHORE, gives=written("chd", "7.5")),
    "rivers": Case(SHORE, gives=written("riv")),
    "wells": Case(table_file("well.csv", x=X[:1], y=Y[:1], rate=-5), HELD, gives=written("wel")),
    "recharge": Case(0.001, HELD, gives=written("rch")),
    "recharge_unit": [
        Case(
            unit,
            HELD | {"recharge": rate, "time_unit": "years" if rate > 0.5 else "hours"},
            says=recharge_is(millimetres),
        )
        for unit, (rate, millimetres) in RECHARGES.items()
    ],
    "seepage": Case(True, {"recharge": 0.001}, needed=True, gives=written("drn")),
    "unconfined": Case(True, HELD, gives=written("nam", "NEWTON")),
    "porosity": Case(0.2, gives=lambda run: any(run.paths["output"].glob("*/*/*porosity*"))),
    "observations": Case(OBSERVED, HELD | {"mf6": MF6, "heads": True}, says="The misfit of the 20 heads"),
    "head_field": Case("spring", COMPARED, more=misfit),
    "residuals": Case(True, COMPARED, gives=lambda run: np.allclose(run.table("residuals")["residual"], 0.1)),
    "residual_plot": Case(True, COMPARED),
    "time_unit": [Case(unit, gives=written("tdis", unit)) for unit in ("seconds", "minutes", "hours", "days", "years")],
    "vertical": Case(HIGH, more=mean_of("k33")),
    "top_surface": Case(HIGH, FLAT, gives=written("dis", "top_1.bin")),
    "bottom_surface": Case(LOW, FLAT, gives=written("dis", "botm_1.bin")),
    "layering": [
        Case("flat", same=True),
        *(Case(own, says="cut into 8 layers", gives=logs("cut into")) for own in ("top", "bottom", "proportional")),
    ],
    "threads": Case(2, same=True),
    "scheduler": Case(Cluster(), COMPARED, says="has 1 threads", gives=logs("The cluster")),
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
