"""The two methods that take every condition take them all at once."""

from pathlib import Path

import numpy as np
import pytest
from commands import succeeds
from inputs import NORTH, WEST, placed
from rasters import load, save, tag

from terraquilt.core import make_image
from terraquilt.core.grid import Grid
from terraquilt.core.io.raster.writer import write_image

EAST = np.tile(np.linspace(0, 1, 56, dtype=np.float32), (40, 1))
MAPS = {"east": EAST, "angles": 60 * EAST, "sizes": 1 + EAST / 2, "top": 112.2 - 3 * EAST, "bottom": 101.1 + EAST}
MAPS |= {"area": EAST > 0.1, "zones": EAST > 0.5, "soft": 0.6 - 0.4 * EAST}
EVERYTHING = (
    "--training-image channels.tif --bands variables --like east.tif --mask area.tif --hard-data wells.csv "
    "--joint-fields facies,porosity --other-images ellipses.tif --zones zones.tif --auxiliary east.tif "
    "--derive-auxiliary eastward --soft-data soft.tif --soft-points doubtful.csv --soft-class 1 --proportions 1=0.4 "
    "--rotation angles.tif --scaling sizes.tif --realizations 4 --seed 1 --threads 1 --output out.tif"
)
SURFACES = "--top-surface top.tif --bottom-surface bottom.tif --layering proportional"


@pytest.mark.parametrize("layers", [1, 10])
@pytest.mark.parametrize("method", ["quilt", "directsampling"])
def test_every_condition_at_once(method, layers, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    generator = np.random.default_rng(0)
    for name, values in MAPS.items():
        save(f"{name}.tif", values.astype(np.float32), **placed())
    for objects in ("channels", "ellipses"):
        facies = make_image((layers, 50, 60), objects, width=5, seed=1)
        image = np.stack([facies, 0.1 + 0.2 * facies + generator.normal(0, 0.02, facies.shape)]).astype(np.float32)
        write_image(f"{objects}.tif", image, Grid(facies.shape, WEST, NORTH, 10, 10, None, 0, 1), None)
    rows, columns = np.mgrid[4:40:10, 10:56:10].reshape(2, -1)
    logged = generator.permutation(20) < 8
    wells = np.c_[WEST + 5 + 10 * columns, NORTH - 5 - 10 * rows, np.full(20, 105.5), logged, 0.125 + logged / 8]
    np.savetxt("wells.csv", wells, "%.10g", ",", header="x,y,z,facies,porosity", comments="")
    Path("doubtful.csv").write_text(f"x,y,z,p\n{WEST + 255},{NORTH - 205},107.5,0.9\n")

    succeeds(f"{method} {EVERYTHING} {SURFACES if layers > 1 else ''}")

    facies, porosity = load("out.tif").reshape(4, 2, -1, 40, 56).swapaxes(0, 1)
    layer, known = int(105.5 - tag("out.tif")["z_origin"]) if layers > 1 else 0, ~np.isnan(facies)
    assert np.array_equal(known.any(axis=(0, 1)), MAPS["area"])
    assert (facies[:, layer, rows, columns] == logged).all()
    assert (porosity[:, layer, rows, columns] == wells[:, -1]).all()
    assert np.corrcoef(facies[known], porosity[known])[0, 1] > 0.9
    assert facies[known].mean() == pytest.approx(0.4, abs=0.06)
