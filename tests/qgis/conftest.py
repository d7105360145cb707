"""A real QGIS with the checkout as its plugin, and small inputs for it."""

import json
import subprocess
from types import SimpleNamespace

import numpy as np
import pytest
import rasterio
import shapely
from aquifers import at, grid_of, save_shapes
from qgis_launch import QGIS_PROCESS, ROOT, Profile, Session
from rasters import load

from terraquilt.core import make_image
from terraquilt.core.cli.main import main
from terraquilt.core.io.raster.writer import write_image


@pytest.fixture(scope="session")
def new_profile(tmp_path_factory):
    """Make a clean profile. Its path has a space and an accent, as on many machines."""
    if not QGIS_PROCESS:
        pytest.skip("QGIS is not installed")
    return lambda **settings: Profile(tmp_path_factory.mktemp("qgis") / "mon été", **settings)


@pytest.fixture(scope="session")
def profile(new_profile):
    made = new_profile()
    made.plugin.symlink_to(ROOT)
    return made


@pytest.fixture(scope="session")
def qgis(profile):
    with Session(profile) as session:
        yield session


@pytest.fixture(scope="session")
def archive(new_profile, tmp_path_factory):
    """The plugin's zip."""
    path = tmp_path_factory.mktemp("dist") / "terraquilt.zip"
    subprocess.run(["bash", ROOT / "scripts" / "package", path], check=True, capture_output=True)
    return path


@pytest.fixture(scope="session")
def site(tmp_path_factory):
    """Images of 64 by 48 cells of 10 m, and samples from a field like the first."""
    folder = tmp_path_factory.mktemp("site") / "données 1"
    folder.mkdir()
    names = ("channels", "ellipses", "truth", "values", "gappy", "stack")
    files = SimpleNamespace(**{name: str(folder / f"{name}.tif") for name in names})
    files.samples, files.gslib = str(folder / "samples.geojson"), str(folder / "channels.gslib")
    grid = ["--extent", "500000", "4000000", "500640", "4000480", "--cell-size", "10", "--crs", "EPSG:32633"]
    for command in (
        ["makeimage", *grid, "--seed", "1", "--output", files.channels],
        ["makeimage", *grid, "--seed", "2", "--output", files.truth],
        ["makeimage", *grid, "--seed", "3", "--objects", "ellipses", "--direction", "0", "--output", files.ellipses],
        ["gaussianfield", *grid, "--seed", "4", "--realizations", "1", "--output", files.values],
        ["gaussianfield", *grid, "--seed", "5", "--realizations", "3", "--output", files.stack],
    ):
        assert main(command) == 0
    np.savetxt(files.gslib, load(files.channels)[0, ::-1].ravel(), "%d", header="64 48 1\n1\nfacies", comments="")
    with rasterio.open(files.truth) as dataset:
        truth, form = dataset.read(1), dataset.profile
    files.hard_data = np.full(truth.shape, np.nan)
    chosen = np.random.default_rng(0).choice(truth.size, 80, replace=False)
    files.hard_data.flat[chosen] = truth.flat[chosen]
    files.points = [
        (500005 + 10 * int(column), 4000475 - 10 * int(row), int(truth[row, column]))
        for row, column in np.argwhere(~np.isnan(files.hard_data))
    ]
    features = [
        {"type": "Feature", "properties": {"facies": facies}, "geometry": {"type": "Point", "coordinates": [x, y]}}
        for x, y, facies in files.points
    ]
    crs = {"type": "name", "properties": {"name": "EPSG:32633"}}
    with open(files.samples, "w") as file:
        json.dump({"type": "FeatureCollection", "crs": crs, "features": features}, file)
    truth[20:28, 30:40] = form["nodata"]
    with rasterio.open(files.gappy, "w", **form) as dataset:
        dataset.write(truth, 1)
    return files


@pytest.fixture(scope="session")
def borehole_site(tmp_path_factory):
    """The inputs of `boreholestosection`: an aquifer from z = 32 to 44, with sand over clay and clay over gravel."""
    folder = tmp_path_factory.mktemp("boreholes")
    shape, plan = (10, 16, 24), grid_of((1, 16, 24))
    write_image(folder / "image.tif", make_image(shape, width=5, thickness=3, seed=1), grid_of(shape), True)
    for name, elevation in (("top", 44.0), ("bottom", 32.0)):
        write_image(folder / f"{name}.tif", np.full(plan.shape, elevation), plan, False)
    tables = {
        "COLLARS": "hole,x,y,elevation\nA,{},{},44\nB,{},{},44\n".format(*at(4.5, 8.5), *at(19.5, 8.5)),
        "INTERVALS": "hole,from,to,lithology\nA,0,6,sand\nA,6,12,clay\nB,0,6,clay\nB,6,12,gravel\n",
        "CLASS_TABLE": "name,code\nclay,0\nsand,1\ngravel,1\n",
    }
    for key, text in tables.items():
        (folder / f"{key}.csv").write_text(text)
    return {key: folder / f"{key}.csv" for key in tables} | {
        "CRS": "EPSG:32633",
        "TRAINING_IMAGE": folder / "image.tif",
        "TOP_SURFACE": folder / "top.tif",
        "BOTTOM_SURFACE": folder / "bottom.tif",
        "LINE": save_shapes(folder / "line.gpkg", shapely.LineString([at(0, 8.5), at(24, 8.5)])),
        "REALIZATIONS": 6,
        "SEED": 1,
    }
