"""Getting MODFLOW from a stand-in for its makers' server, and the way from a stack to a capture zone, in QGIS."""

import functools
import hashlib
import http.server
import json
import shutil
import sys
import zipfile

import numpy as np
import pyogrio
import pytest
import shapely
from aquifers import at, save_shapes, save_stack
from flow_cases import MF6, needs_mf6, save_sides
from local_server import serving
from rasters import load

pytestmark = needs_mf6


@pytest.fixture
def publish(tmp_path):
    """Serve a release as GitHub lists it. Its mf6 is a script, which starts the real one."""
    files = functools.partial(http.server.SimpleHTTPRequestHandler, directory=tmp_path)

    def published(script=f'exec "{MF6}" "$@"', **changes):
        with zipfile.ZipFile(path := tmp_path / "archive.zip", "w") as archive:
            archive.writestr("mf6.8.1/bin/mf6", f"#!/bin/sh\n{script}\n")
            archive.writestr("mf6.8.1/doc/mf6io.pdf", "")
        content = path.read_bytes()
        asset = {"size": len(content), "digest": f"sha256:{hashlib.sha256(content).hexdigest()}"}
        asset |= {"browser_download_url": f"http://127.0.0.1:{port}/archive.zip"}
        assets = [asset | {"name": f"mf6.8.1_{build}.zip"} | changes for build in ("win64", "linux", "mac", "macarm")]
        (tmp_path / "tags").mkdir(exist_ok=True)
        (tmp_path / "tags" / "6.8.1").write_text(json.dumps({"assets": assets}))
        return {"TERRAQUILT_MODFLOW_RELEASES": f"http://127.0.0.1:{port}", "no_proxy": "127.0.0.1"}

    with serving(files) as port:
        yield published


@pytest.fixture
def site(tmp_path):
    k = np.random.default_rng(0).lognormal(2, 0.5, (2, 1, 20, 30))
    return {
        "INPUT": save_stack(tmp_path / "k.tif", k, categorical=False),
        "FIXED_HEADS": save_sides((20, 30), 41, 40.8, tmp_path / "sides.gpkg"),
        "WELLS": save_shapes(tmp_path / "well.gpkg", shapely.Point(at(18.5, 10.5)), rate=[-5.0], name=["Puits é"]),
        "POROSITY": 0.25,
    }


def test_the_set_up_installs_modflow_for_the_workflow(qgis, publish, site, tmp_path):
    engine = tmp_path / "python"  # the rehearsal has its own tests
    engine.write_text("#!/bin/sh\necho '{\"results\": {}}'\n")
    engine.chmod(0o755)
    quick, folder = {"TERRAQUILT_PYTHON": str(engine)}, qgis.profile.folder / "terraquilt" / "modflow"
    try:
        assert qgis.run_with(quick | publish(), "setupengine", {})["ok"] and not folder.exists()
        ran = qgis.run_with(quick | publish(), "setupengine", {"MODFLOW": True})
        assert ran["ok"] and "mf6: 6." in ran["log"], ran["errors"]
        assert [path.name for path in folder.iterdir()] == ["mf6"]
        for changes, cause in (
            ({"digest": "sha256:0"}, "came damaged"),
            ({"size": 1}, "came damaged"),
            ({"name": "other.zip"}, "lists no archive"),
            ({"script": "echo no library >&2; exit 127"}, "no library"),
        ):
            assert cause in qgis.run_with(quick | publish(**changes), "setupengine", {"MODFLOW": True})["errors"]
        qgis.set_variable("TERRAQUILT_PYTHON", sys.executable)
        typed = {"TIME": 100, "POROSITY": None, "POROSITY_VALUE": 0.25}
        ran = qgis.run("stacktocapturezone", site | typed, load=["CAPTURE:OUTPUT", "CAPTURE:OUTLINES"])
    finally:
        shutil.rmtree(folder, ignore_errors=True)
    assert ran["ok"], ran["errors"]
    assert 100 * load(ran["results"]["CAPTURE:OUTPUT"]).sum() == pytest.approx(5 * 100 / (2 * 0.25), rel=0.05)
    assert {style["type"] for style in ran["styles"].values()} == {"singlebandpseudocolor", "categorizedSymbol"}


def test_residuals_and_a_spill(qgis, site, tmp_path):
    spill = save_shapes(tmp_path / "spill.gpkg", shapely.Point(at(8.5, 10.5)), head=[40.9])
    outputs = {"RESIDUALS": tmp_path / "residuals.gpkg", "RESIDUAL_PLOT": tmp_path / "residuals.png"}
    ran = qgis.run("exportmodflow", site | outputs | {"OBSERVATIONS": spill, "MF6": MF6}, load=["RESIDUALS"])
    assert ran["ok"] and 0 < ran["results"]["MISFIT"] < 0.2, ran["errors"]
    assert ran["styles"]["RESIDUALS"]["type"] == "graduatedSymbol"
    outputs = {"TRAVEL_TIMES": tmp_path / "times.csv", "PATHS": tmp_path / "paths.gpkg"}
    ran = qgis.run(
        "capturezone", {"INPUT": ran["results"]["OUTPUT"], "SOURCE": spill, "MF6": MF6} | outputs, load=["PATHS"]
    )
    assert ran["ok"], ran["errors"]
    assert ran["styles"]["PATHS"]["type"] == "categorizedSymbol"
    assert pyogrio.read_dataframe(outputs["PATHS"])["receptor"].tolist() == ["Puits é"] * 2
