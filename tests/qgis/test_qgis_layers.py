"""What the user sees in QGIS is what the engine gets."""

import shutil
import sqlite3

import numpy as np
import pytest
from qgis_launch import qgis_version
from rasters import UTM, blobs, load, opened, save, tag


def stack_of(ran):
    assert ran["ok"], ran["errors"]
    return load(ran["results"]["OUTPUT"])


@pytest.fixture(scope="module")
def job(site):
    return {"TRAINING_IMAGE": site.channels, "SEED": 3}


@pytest.fixture(scope="module")
def expected(qgis, site, job):
    return stack_of(qgis.run("quilt", {**job, "HARD_DATA": site.samples}))


@pytest.mark.parametrize(
    ("change", "file"),
    [
        ("selection", None),
        ("selection", "a.sqlite"),
        ("filter", "a.gpkg"),
        ("edits", "a.shp"),
        ("virtual field", None),
        ("join", None),
    ],
)
def test_points_that_the_user_has_left_out_stay_out(qgis, site, job, expected, tmp_path, change, file):
    # The points left out have a class that the image lacks, which would be an error.
    points = [*((*point, 1) for point in site.points), (500011, 4000011, 7, 0), (500333, 4000222, 7, 0)]
    ran = qgis.run_on_points(change, points, job, file and tmp_path / file)
    np.testing.assert_array_equal(stack_of(ran), expected)


def test_without_a_selection_all_points_count(qgis, job):
    ran = qgis.run_on_points(None, [(500015, 4000015, 1, 1), (500333, 4000222, 7, 0)], job)
    assert not ran["ok"] and "7" in ran["errors"]


def test_a_crs_set_on_the_points_counts(qgis, site, job, expected, tmp_path):
    southern = [(x, y + 10_000_000, facies, 1) for x, y, facies in site.points]
    np.testing.assert_array_equal(stack_of(qgis.run_on_points("crs", southern, job, tmp_path / "a.gpkg")), expected)


def test_text_without_a_crs_is_in_that_of_the_grid(qgis, site, job, expected, tmp_path):
    (tmp_path / "a.csv").write_text("e;n;faciès\n" + "".join(f"{x},0;{y},0;{c}\n" for x, y, c in site.points), "utf-8")
    ran = qgis.run_on_text(
        tmp_path / "a.csv", "delimiter=;&xField=e&yField=n&decimalPoint=,", {**job, "VALUE_FIELD": "faciès"}
    )
    np.testing.assert_array_equal(stack_of(ran), expected)


def test_the_z_of_a_point_gives_its_layer(qgis, tmp_path):
    cube = blobs((12, 24, 32))
    (tmp_path / "a.csv").write_text(f"x,y,h,v\n500035,4000955,9.5,{(cube[9, 4, 3] + 1) % 3}\n")
    job = {
        "TRAINING_IMAGE": save(tmp_path / "a.tif", cube, **UTM),
        "BANDS": "layers",
        "VALUE_FIELD": "v",
        "REALIZATIONS": 6,
    }
    stack = stack_of(qgis.run_on_text(tmp_path / "a.csv", "xField=x&yField=y&zField=h&crs=EPSG:32633", job))
    assert (stack[9::12, 4, 3] == (cube[9, 4, 3] + 1) % 3).all()


def test_odd_fields_do_no_harm(qgis, site, job, expected):
    np.testing.assert_array_equal(stack_of(qgis.run_on_odd_fields(site.points, job)), expected)


def test_a_curved_mask_in_memory(qgis, job):
    circle = "CURVEPOLYGON(CIRCULARSTRING(500100 4000240, 500500 4000240, 500100 4000240))"
    inside = ~np.isnan(stack_of(qgis.run_with_mask([circle], job))[0])
    assert inside[24, 30] and not inside[0, 0] and inside.sum() == pytest.approx(np.pi * 20**2, rel=0.03)


@pytest.mark.parametrize("own", [UTM, {"transform": UTM["transform"]}], ids=["another", "none"])
def test_a_crs_set_on_the_image_counts(qgis, tmp_path, own):
    ran = qgis.run_on_raster("quilt", "TRAINING_IMAGE", save(tmp_path / "a.tif", blobs(), **own), {}, crs="EPSG:32634")
    assert ran["ok"], ran["errors"]
    with opened(ran["results"]["OUTPUT"]) as dataset:
        assert dataset.crs.to_epsg() == 32634 and dataset.transform == UTM["transform"]


@pytest.mark.parametrize("dtype", ["uint8", "float32"])
@pytest.mark.parametrize(
    ("changes", "classes"),
    [
        ({"ranges": [(2, 3)]}, [1, 255]),
        ({"keep_nodata": False}, [0, 1, 2, 3, 255]),
        ({"ranges": [(3, float("nan"))], "keep_nodata": False}, [0, 1, 2]),
    ],
)
def test_nodata_set_on_a_layer_counts(qgis, tmp_path, dtype, changes, classes):
    image = np.array([0, 1, 2, 3, 255], dtype)[blobs(classes=5)]
    ran = qgis.run_on_raster("summarize", "INPUT", save(tmp_path / "a.tif", image, nodata=0, **UTM), {}, **changes)
    np.testing.assert_array_equal(stack_of(ran)[-2], np.where(np.isin(image, classes), image, np.nan))


def test_a_copied_layer_keeps_its_band_layout(qgis):
    cube = qgis.run("makeimage", {"COLUMNS": 40, "ROWS": 30, "LAYERS": 6, "CELL_SIZE": 5})["results"]["OUTPUT"]
    ran = qgis.run_on_raster("summarize", "INPUT", cube, {}, crs="EPSG:32633", ranges=[(9, 9)])
    assert tag(ran["results"]["OUTPUT"])["layers"] == 6


@pytest.mark.parametrize("gdal_raises", [False, True])
def test_a_raster_in_memory_keeps_its_band_layout(qgis, gdal_raises):
    cube = qgis.run("makeimage", {"COLUMNS": 40, "ROWS": 30, "LAYERS": 6, "WIDTH": 4, "SEED": 1})["results"]["OUTPUT"]
    ran = qgis.run_in_memory("summarize", cube, {}, gdal_raises)
    np.testing.assert_array_equal(stack_of(ran)[6:12], load(cube) == 1)
    assert tag(ran["results"]["OUTPUT"])["layers"] == 6


def test_a_text_may_be_longer_than_its_field_states(qgis, site, job, expected, tmp_path):
    path = qgis.run("native:savefeatures", {"INPUT": site.samples, "OUTPUT": tmp_path / "a.gpkg"})["results"]["OUTPUT"]
    with sqlite3.connect(path) as database:
        database.execute("ALTER TABLE a ADD COLUMN remark TEXT(4) DEFAULT 'longer than four'")
    database.close()
    ran = qgis.run("quilt", {**job, "HARD_DATA": path, "VALUE_FIELD": "facies"})
    np.testing.assert_array_equal(stack_of(ran), expected)


def test_the_folder_and_the_threads_of_the_algorithm_settings_count(qgis, site, job, tmp_path):
    if qgis_version() < (3, 32):
        pytest.skip("this QGIS has no such settings")
    settings = {"setTemporaryFolder": str(tmp_path), "setMaximumThreads": 1}
    ran = qgis.run("quilt", {**job, "HARD_DATA": site.samples}, settings=settings)
    assert "--threads 1" in ran["commands"] and {file.suffix for file in tmp_path.rglob("*.*")} >= {".gpkg", ".tif"}
    assert "--threads 2" in qgis.run("quilt", {**job, "THREADS": 2}, settings=settings)["commands"]


def test_candidates_are_known_by_the_names_of_their_layers(qgis, site):
    ran = qgis.select_among({"Lentilles": site.ellipses, "Rivière": site.channels}, {"HARD_DATA": site.samples})
    assert ran["results"]["BEST_IMAGE"] == "Rivière.vrt", ran["errors"]
    assert tag(ran["results"]["BEST"])["classes"] == tag(site.channels)["classes"]


def test_an_image_that_only_qgis_can_read(qgis, site, job):
    stack = stack_of(qgis.run_on_virtual_raster(site.channels, '"image@1" * 4 + 3', job))
    assert np.unique(stack).tolist() == [3, 7]


@pytest.mark.parametrize(
    ("crs", "code", "north"), [(None, 32733, 14000300), ("EPSG:32633", 32633, 4000300)], ids=["own", "named"]
)
def test_an_extent_keeps_its_place(qgis, job, crs, code, north):
    ran = qgis.run("quilt", {**job, "EXTENT": "500000,500400,14000000,14000300 [EPSG:32733]", "CRS": crs})
    assert ran["ok"], ran["errors"]
    with opened(ran["results"]["OUTPUT"]) as dataset:
        assert dataset.crs.to_epsg() == code
        assert tuple(dataset.bounds) == pytest.approx((500000, north - 300, 500400, north), abs=0.01)


def test_points_drawn_on_an_image_without_georeferencing_get_advice(qgis, tmp_path):
    job = {"TRAINING_IMAGE": save(tmp_path / "plain.tif", blobs())}
    points = [(10.5, -3.5, 2, 1), (30.5, -20.5, 0, 1)]
    assert "calculate the extent from its layer" in qgis.run_on_points(None, points, job)["warnings"]
    ran = qgis.run_on_points(None, points, {**job, "EXTENT": "0,56,-40,0"})
    assert stack_of(ran)[0, [3, 20], [10, 30]].tolist() == [2, 0]


def test_an_output_never_replaces_a_layer_that_was_copied(qgis, site, tmp_path):
    image = shutil.copy(site.channels, tmp_path / "image.tif")
    before = image.read_bytes()
    ran = qgis.run_on_raster("quilt", "TRAINING_IMAGE", image, {"OUTPUT": image}, ranges=[(9, 9)])
    assert "is also the input" in ran["errors"] and image.read_bytes() == before


@pytest.mark.parametrize(
    ("name", "parameters", "words"),
    [
        ("quilt", {}, "“Training image” is required"),
        ("quilt", {"TRAINING_IMAGE": "/no/such.tif"}, "/no/such.tif"),
        ("selectimage", {"CANDIDATES": ["/no/such.tif", "/nor/this.tif"]}, "Check their paths"),
        ("makeimage", {"COLUMNS": 0}, "too small"),
        ("makeimage", {"COLUMNS": 2.5}, "not a whole number"),
        ("makeimage", {"OBJECTS": 9}, "ellipses"),
    ],
)
def test_bad_values_are_refused_without_the_check_that_batch_mode_skips(qgis, name, parameters, words):
    ran = qgis.run(name, parameters)
    assert not ran["ok"] and words in ran["errors"] and "Traceback" not in ran["errors"]
