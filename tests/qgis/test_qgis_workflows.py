"""The shipped models, in a running QGIS and through qgis_process."""

import json
import shlex
from pathlib import Path

import numpy as np
import pyogrio
import pytest
from qgis_launch import ROOT
from rasters import load, tag

from terraquilt.algorithms.models.workflows import WORKFLOWS

MODELS = [workflow.tool.name for workflow in WORKFLOWS]


def test_a_call_of_the_first_release_selects_and_simulates(profile, site, tmp_path):
    names = {"SELECT": "r.csv", "SIMULATE": "s.tif", "SUMMARIZE": "p.tif", "VALIDATE": "v.html"}
    outputs = {f"{step}:OUTPUT": tmp_path / name for step, name in names.items()}
    inputs = {"CANDIDATES": [site.ellipses, site.channels], "HARD_DATA": site.samples}
    profile.run("terraquilt:selectandsimulate", **inputs, REALIZATIONS=4, SEED=1, **outputs)
    known = ~np.isnan(site.hard_data)
    assert len(load(tmp_path / "s.tif")) == 4
    np.testing.assert_array_equal(load(tmp_path / "p.tif")[1][known], site.hard_data[known])
    assert "channels" in (tmp_path / "r.csv").read_text() and "<html" in (tmp_path / "v.html").read_text()


def test_cross_validation_picks_the_image_and_the_method(qgis, site):
    inputs = {"CANDIDATES": [site.ellipses, site.channels], "HARD_DATA": site.samples, "METHODS": "fpsim"}
    ran = qgis.run(
        "selectandsimulate", inputs | {"REALIZATIONS": 3, "SEED": 1}, load=["COMPARE:OUTPUT", "COMPARE:SCORES"]
    )
    assert ran["ok"], ran["errors"]
    (scored,) = pyogrio.raw.read(ran["results"]["COMPARE:SCORES"], columns=["method"])[3]
    assert sorted(scored) == ["constant", "fpsim", "fpsim", "kriging", "local shares", "nearest hole"]
    stack, page = tag(ran["results"]["SIMULATE:OUTPUT"]), Path(ran["results"]["COMPARE:OUTPUT"]).read_text("utf-8")
    assert stack["tool"] == "fpsim" and "channels" in page and "ellipses" in page
    simulated = next(line for line in ran["commands"].splitlines() if line.startswith("terraquilt fpsim"))
    np.testing.assert_array_equal(load(shlex.split(simulated)[3]), load(site.channels))


def test_samples_too_few_to_cross_validate_still_give_maps(qgis, site, tmp_path):
    layer = json.loads(Path(site.samples).read_text())
    by_class = [[point for point in layer["features"] if point["properties"]["facies"] == code] for code in (0, 1)]
    (tmp_path / "few.geojson").write_text(json.dumps(layer | {"features": by_class[0][:12] + by_class[1][:1]}))
    inputs = {"CANDIDATES": [site.ellipses, site.channels], "HARD_DATA": tmp_path / "few.geojson", "REALIZATIONS": 3}
    ran = qgis.run("selectandsimulate", inputs, load=["SIMULATE:OUTPUT", "COMPARE:OUTPUT"])
    assert ran["ok"], ran["errors"]
    assert (
        "the model goes on without it" in ran["warnings"] and tag(ran["results"]["SIMULATE:OUTPUT"])["tool"] == "quilt"
    )


def test_borehole_tables_become_a_probability_section(qgis, borehole_site, tmp_path):
    inputs = borehole_site | {"SECTION:PICTURE": tmp_path / "section.svg"}
    ran = qgis.run("boreholestosection", inputs, load=["SUMMARIZE:OUTPUT", "SECTION:OUTPUT"])
    assert ran["ok"], ran["errors"]
    sand = load(ran["results"]["SECTION:OUTPUT"])[1]
    assert sand[:, 4].tolist() == [1, 1, 1, 0, 0, 0] and sand[:, 19].tolist() == [0, 0, 0, 1, 1, 1]
    assert ((sand > 0) & (sand < 1)).any()
    assert all(text in (tmp_path / "section.svg").read_text("utf-8") for text in (">A<", ">B<", "clay"))
    assert [style["range"] for style in ran["styles"].values()] == [[0, 1], [0, 1]]


def test_the_probability_map_needs_no_image_and_ends_with_a_verdict(qgis, site):
    ran = qgis.run(
        "probabilitymap",
        {"HARD_DATA": site.samples, "LIKE": site.channels, "REALIZATIONS": 3, "SEED": 1},
        load=["FIT:REPORT", "SUMMARIZE:OUTPUT", "CROSSVALIDATE:OUTPUT"],
    )
    assert ran["ok"], ran["errors"]
    steps = [line.split()[1] for line in ran["commands"].splitlines() if line.startswith("terraquilt ")]
    assert steps == ["fitimage", "quilt", "summarize", "crossvalidate"]
    assert tag(ran["results"]["SIMULATE:OUTPUT"])["parameters"]["proportions"] == "local"
    known = ~np.isnan(site.hard_data)
    np.testing.assert_array_equal(load(ran["results"]["SUMMARIZE:OUTPUT"])[1][known], site.hard_data[known])
    assert "nearest hole" in Path(ran["results"]["CROSSVALIDATE:OUTPUT"]).read_text("utf-8")
    assert "can&#39;t tell" in Path(ran["results"]["FIT:REPORT"]).read_text("utf-8")


def test_the_probability_map_needs_an_image_or_data_but_not_both(qgis, site):
    ran = qgis.run("probabilitymap", {"TRAINING_IMAGE": site.channels, "REALIZATIONS": 2}, load=["FIT:OUTPUT"])
    assert ran["ok"], ran["errors"]
    assert "proportions" not in tag(ran["results"]["SIMULATE:OUTPUT"])["parameters"]
    assert "Give a training image, or hard data" in qgis.run("probabilitymap", {"REALIZATIONS": 2})["errors"]


def test_the_model_that_fills_gaps(profile, site, tmp_path):
    outputs = {"FILL:OUTPUT": tmp_path / "filled.tif", "SUMMARIZE:OUTPUT": tmp_path / "summary.tif"}
    profile.run("terraquilt:fillandsummarize", INPUT=site.gappy, REALIZATIONS=4, SEED=1, **outputs)
    gappy, chance = load(site.gappy)[0], load(tmp_path / "summary.tif")[1]
    assert np.isnan(gappy).any() and not np.isnan(chance).any()
    np.testing.assert_array_equal(chance[~np.isnan(gappy)], gappy[~np.isnan(gappy)])


def test_the_model_that_tunes_and_explores(profile, site, tmp_path):
    names = {"TUNE:OUTPUT": "tuning.html", "SIMULATE:OUTPUT": "stack.tif", "EFFORT:OUTPUT": "efforts.gpkg"}
    outputs = {key: tmp_path / name for key, name in names.items()}
    profile.run("terraquilt:tuneandexplore", TRAINING_IMAGE=site.values, REALIZATIONS=3, SEED=1, **outputs)
    assert pyogrio.read_info(tmp_path / "efforts.gpkg")["features"] == 3
    assert 0 <= tag(tmp_path / "stack.tif")["parameters"]["diversity"] <= 0.5


@pytest.mark.parametrize("name", MODELS)
def test_a_model_is_valid_and_equals_its_entry_and_its_file(qgis, name):
    built, saved = qgis.wiring(name), qgis.wiring(ROOT / "plugin" / "models" / f"{name}.model3")
    assert built["parameters"] == sorted(qgis.forms()[name]["parameters"]) and not built["faults"]
    assert saved == built, "run scripts/models"


def test_a_model_saved_with_the_first_release_is_valid_and_means_the_same(qgis, site, tmp_path):
    saved, stack = ROOT / "tests" / "released" / "saved.model3", tmp_path / "stack.tif"
    assert qgis.wiring(saved)["faults"] == []
    ran = qgis.run(saved, {"WELLS": site.samples, "IMAGES": [site.ellipses, site.channels], "gosim:stack": stack})
    assert ran["ok"], ran["errors"]
    settings = tag(stack)["parameters"]
    assert (len(load(stack)), settings["histogram_matching"], settings["start"]) == (2, "off", "noise")


def test_a_model_loads_its_results_styled(qgis, site):
    ran = qgis.run(
        "fillandsummarize", {"INPUT": site.gappy, "REALIZATIONS": 3}, load=["FILL:OUTPUT", "SUMMARIZE:OUTPUT"]
    )
    assert ran["ok"], ran["errors"]
    assert sorted(style["type"] for style in ran["styles"].values()) == ["paletted", "singlebandpseudocolor"]


def test_a_model_offers_what_its_error_advises_or_says_that_it_does_not(qgis, borehole_site, tmp_path):
    regional = {key: tmp_path / f"{key}.csv" for key in ("COLLARS", "INTERVALS")}
    far = {
        "COLLARS": "".join(f"F{number},{510_000 + number},4000000,44\n" for number in range(9)),
        "INTERVALS": "".join(f"F{number},0,12,sand\n" for number in range(9)),
    }
    for key, path in regional.items():
        path.write_text(borehole_site[key].read_text() + far[key])
    job = {**borehole_site, **regional, "REALIZATIONS": 2}
    errors = qgis.run("boreholestosection", job)["errors"]
    assert "PARTIAL_DATA" in errors and "does not offer" not in errors
    assert qgis.run("boreholestosection", {**job, "PARTIAL_DATA": True})["ok"]
    regional["INTERVALS"].write_text("hole,a,b,lithology\nA,0,6,sand\n")
    assert "run its step “Import boreholes”" in qgis.run("boreholestosection", job)["errors"]
