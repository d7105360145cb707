"""From 2-D images to sections, connection and MODFLOW, in a running QGIS."""

from pathlib import Path

import numpy as np
import pytest
import shapely
from aquifers import at, save_shapes, save_stack
from PIL import Image
from rasters import blobs, load, save

from benchmarks.site import find_mf6
from terraquilt.core import build_image
from terraquilt.definitions.colours import class_colours

FIELDS = np.array([blobs((8, 12, 16), seed=seed) for seed in range(2)], np.float32)


@pytest.fixture
def stack(tmp_path):
    return save_stack(tmp_path / "réalisations 1.tif", FIELDS)


def results_of(ran):
    assert ran["ok"], ran["errors"]
    return ran["results"]


def test_a_section_with_boreholes(qgis, stack, tmp_path):
    line = save_shapes(tmp_path / "line.gpkg", shapely.LineString([at(0, 4.5), at(16, 4.5)]))
    holes = save_shapes(
        tmp_path / "holes.gpkg", shapely.LineString([at(3, 5, 45), at(4, 5, 33)]), hole=["B1"], value=[2]
    )
    picture = tmp_path / "section.svg"
    ran = qgis.run("section", {"INPUT": stack, "LINE": line, "BOREHOLES": holes, "PICTURE": picture}, load=["OUTPUT"])
    np.testing.assert_array_equal(load(results_of(ran)["OUTPUT"]), FIELDS[:, ::-1, 4])
    shown = [colour for *_, colour in ran["styles"]["OUTPUT"]["classes"]]
    assert shown == class_colours([0, 1, 2])
    assert all(text in picture.read_text("utf-8") for text in (">B1<", *shown))


def test_a_slice(qgis, stack):
    results = results_of(qgis.run("slice", {"INPUT": stack, "DEPTH": 0}))
    np.testing.assert_array_equal(load(results["OUTPUT"]), FIELDS[:, -1])
    with Image.open(results["PICTURE"]) as picture:
        assert picture.width > 500


def test_connection_to_a_well_screen(qgis, stack, tmp_path):
    screen = save_shapes(tmp_path / "well.gpkg", shapely.LineString([at(3.5, 4.5, 36), at(3.5, 4.5, 32)]))
    ran = qgis.run(
        "connectivity", {"INPUT": stack, "SOURCE": screen, "CLASSES": "sand, coarse gravel"}, load=["OUTPUT"]
    )
    joined = load(results_of(ran)["OUTPUT"])
    assert "2 cell(s), by its Z" in ran["log"] and joined[1, 4, 3] == np.mean(FIELDS[:, 1, 4, 3] > 0) > 0
    assert ran["styles"]["OUTPUT"]["range"] == [0, 1]


def test_modflow_alone_and_onto_a_model(qgis, stack, tmp_path):
    (table := tmp_path / "properties.csv").write_text("code,k\n0,0.01\n1,5\n2,80\n")
    heads = {"MF6": find_mf6(), "HEADS": tmp_path / "heads.tif"} if find_mf6() else {}
    alone = Path(results_of(qgis.run("exportmodflow", {"INPUT": stack, "PROPERTIES": table, **heads}))["OUTPUT"])
    assert not heads or load(heads["HEADS"]).shape == (16, 12, 16)
    parameters = {"INPUT": stack, "PROPERTIES": table, "MODEL": alone / "realization_001", "OUTPUT": tmp_path / "flow"}
    results_of(qgis.run("exportmodflow", parameters))
    own = np.fromfile(tmp_path / "flow/realization_002/terraquilt/aquifer_k_1.bin", offset=52)
    np.testing.assert_allclose(own, np.array([0.01, 5, 80])[FIELDS[1, -1].astype(int)].ravel())


def test_an_image_is_the_same_as_from_python(qgis, tmp_path):
    plan, section = blobs(), blobs(seed=2)
    parameters = {"PLAN": save(tmp_path / "plan.tif", plan), "WEST_EAST": save(tmp_path / "section.tif", section)}
    ran = qgis.run("buildimage", parameters | {"COLUMNS": 16, "ROWS": 12, "LAYERS": 8, "SEED": 3})
    np.testing.assert_array_equal(
        load(results_of(ran)["OUTPUT"]), build_image(plan, section, None, (8, 12, 16), seed=3)
    )
