import numpy as np
import pyproj
from aquifers import save_joint_stack
from option_inputs import CHANNELS, CHANNELS_3D, X, Y, at_wells, table_file
from option_walk import Case, File, text_file
from rasters import blobs, save

K = 10.0 ** np.linspace(-1, 1, 20)


def table(name, k=10):
    rows = f"0,1,0.1,0.5,80,3,0.05\n1,{k},1,0.5,80,3,0.2\n2,50,5,,,,0.3\n"
    return text_file(name, f"code,k,k33,log10_k_sd,length,vertical_length,porosity\n{rows}")


def honoured(*layers):
    return lambda run: np.allclose(at_wells(run)[list(layers) or 0], K)


def roughness(run):
    return abs(np.diff(np.log(run.values))).mean()


FOREIGN = {"input": File("foreign.tif", lambda path: save(path, blobs((8, 32, 40)).clip(0, 1)))}
FACIES = (blobs((1, 4, 32, 40)) > 0).astype(np.uint8)
JOINT = File("joint.tif", lambda path: save_joint_stack(path, FACIES / 10, FACIES))
TESTS = table_file(
    "tests.csv", x=X, y=Y, i=X[::-1], j=Y[::-1], k=K, other=K[::-1], a=1, b=2, c=5, d=7, e=1.5, f=6.5, g=8
)
FLAT, DEEP = {"hard_data": TESTS}, {"hard_data": TESTS, "input": CHANNELS_3D}
ZONE_32 = pyproj.Transformer.from_crs(32633, 32632).transform(X, Y)
REGION = table_file("region.csv", x=np.r_[X, X + 900, X - 900], y=np.tile(Y, 3), k=np.tile(K, 3))
BASE = {"input": CHANNELS, "properties": table("properties.csv"), "seed": 1, "threads": 1}
CASES = {
    "input": Case(CHANNELS_3D, more=lambda run: len(run.values)),
    "properties": Case(table("more.csv", k=100), more=lambda run: run.values.mean()),
    "hard_data": Case(TESTS, gives=honoured()),
    "value_field": Case("k", FLAT | {"value_field": "other"}, gives=honoured()),
    "x_field": Case("x", FLAT | {"x_field": "i", "y_field": "y"}, gives=honoured()),
    "y_field": Case("y", FLAT | {"x_field": "x", "y_field": "j"}, gives=honoured()),
    "z_field": Case("f", DEEP | {"z_field": "e"}, gives=honoured(6)),
    "top_field": Case("d", DEEP | {"top_field": "b", "bottom_field": "a"}, gives=honoured(1, 6)),
    "bottom_field": Case("a", DEEP | {"top_field": "d", "bottom_field": "c"}, gives=honoured(1, 6)),
    "collar_field": Case("g", DEEP | {"top_field": "a", "bottom_field": "b", "collar_field": "c"}, gives=honoured(6)),
    "data_crs": Case(
        "EPSG:32632",
        {"hard_data": table_file("zone.csv", x=ZONE_32[0], y=ZONE_32[1], k=K)},
        needed=True,
        gives=honoured(),
    ),
    "partial_data": Case(True, {"hard_data": REGION}, needed=True, gives=honoured()),
    "model": [Case(model, less=roughness) for model in ("spherical", "matern", "gaussian")],
    "variable": Case("facies", {"input": JOINT}, needed=True),
    "layers": Case(4, FOREIGN, gives=lambda run: run.place()["layers"] == 4),
    "z_size": Case(2, FOREIGN | {"layers": 4}, gives=lambda run: run.place()["z_size"] == 2),
    "vertical": Case(True, gives=lambda run: np.allclose(run.raster("vertical"), run.values / 10)),
    "porosity": Case(True, gives=lambda run: np.allclose(np.unique(run.raster("porosity")), [0.05, 0.2])),
}
