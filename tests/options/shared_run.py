"""The cases of the options for the training image, the grid and the run."""

import atexit
import functools

import numpy as np
import pytest
from option_inputs import CHANNELS, EAST, ELLIPSES, GRID, NORTH, SOUTH, WEST, WEST_HALF
from option_walk import Case, File, made_by
from rasters import load, opened, save


def _two_bands(path):
    with opened(CHANNELS.path) as dataset:
        bands = np.concatenate([load(CHANNELS.path), 2 * load(ELLIPSES.path)]).astype(np.uint8)
        save(path, bands, crs=dataset.crs, transform=dataset.transform)


class Cluster:
    """The address of a Dask cluster within this process, which starts when it is first asked for."""

    @functools.cached_property
    def address(self):
        distributed = pytest.importorskip("distributed")
        cluster = distributed.LocalCluster(
            n_workers=1,
            threads_per_worker=1,
            processes=False,
            host="127.0.0.1",
            protocol="tcp://",
            scheduler_port=0,
            dashboard_address="127.0.0.1:0",
        )
        atexit.register(cluster.close)
        return cluster.scheduler_address

    def __str__(self):
        return self.address


def has(name, value):
    return lambda run: run.place()[name] == value


TWO_BANDS = File("bands.tif", _two_bands)
NARROWER = (WEST, SOUTH, EAST - 50, NORTH)
CASES = {
    "training_image": Case(ELLIPSES),
    "variable_type": [
        Case("continuous", gives=has("variable_type", "continuous")),
        Case("categorical", {"variable_type": "continuous"}, gives=has("variable_type", "categorical")),
    ],
    "bands": Case(2, {"training_image": TWO_BANDS, "bands": 1}, gives=lambda run: run.values.max() == 2),
    "like": Case(
        made_by("makeimage", **GRID | {"extent": NARROWER}, seed=1),
        {"extent": None, "cell_size": None, "crs": None},
        gives=has("bounds", NARROWER),
    ),
    "extent": Case(NARROWER, gives=has("bounds", NARROWER)),
    "cell_size": Case(8, gives=has("cell_size", 8)),
    "crs": Case("EPSG:32733", GRID, gives=has("crs", "EPSG:32733")),
    "layers": Case(6, on="3d", gives=has("layers", 6)),
    "z_origin": Case(-1, on="3d", gives=has("z_origin", -1)),
    "z_size": Case(1.25, on="3d", gives=has("z_size", 1.25)),
    "mask": Case(WEST_HALF, gives=lambda run: (np.isnan(run.values) == (np.arange(40) >= 20)).all()),
    "realizations": Case(5, gives=has("realizations", 5)),
    "first_realization": Case(3, gives=lambda run: run.place().get("first_realization") == 3),
    "seed": Case(2),
    "threads": Case(2, same=True),
    "scheduler": Case(Cluster(), same=True),
}
