"""The engine gets what QGIS draws, in any format that QGIS opens, and its results replace loaded layers."""

import numpy as np
import pyogrio
import pytest
import rasterio
import shapely
from rasterio.transform import Affine
from rasters import blobs, load, save

from terraquilt.core.cli.main import main
from terraquilt.core.io.vector.features import write_features

MADRID = (-3.7, 40.4)
# A datum shift that is some tens of metres from any that PROJ would choose.
OPERATION = (
    "+proj=pipeline +step +proj=unitconvert +xy_in=deg +xy_out=rad +step +proj=push +v_3 +step +proj=cart +ellps=WGS84 "
    "+step +proj=helmert +x=87 +y=128 +z=141 +step +inv +proj=cart +ellps=intl +step +proj=pop +v_3 "
    "+step +proj=utm +zone=30 +ellps=intl"
)
WEST, NORTH = 440_620, 4_472_690


@pytest.fixture
def on_ed50(tmp_path):
    """A job on 200 by 200 cells of 1 m, whose image has its class 1 in single cells."""
    image = np.zeros((1, 60, 60), np.uint8)
    image[0, ::59, ::59] = 1
    with rasterio.open(
        tmp_path / "image.tif", "w", "GTiff", 60, 60, 1, "EPSG:23030", Affine(1, 0, 0, 0, -1, 60), "uint8"
    ) as file:
        file.write(image)
    extent = f"{WEST},{WEST + 200},{NORTH - 200},{NORTH} [EPSG:23030]"
    return {"TRAINING_IMAGE": tmp_path / "image.tif", "EXTENT": extent, "REALIZATIONS": 4, "SEED": 1}


def cell_of(ran):
    x, y = ran["drawn"][0]
    return int(NORTH - y), int(x - WEST)


def test_a_point_is_honoured_where_the_projects_datum_shift_draws_it(qgis, on_ed50):
    ran = qgis.run_on_another_datum("quilt", on_ed50, [MADRID], None, OPERATION)
    assert ran["ok"], ran["errors"]
    assert list(map(tuple, np.argwhere(load(ran["results"]["OUTPUT"]).all(axis=0)))) == [cell_of(ran)]


def test_a_raster_lies_where_the_projects_datum_shift_draws_it(qgis, on_ed50, tmp_path):
    place = Affine(1e-5, 0, MADRID[0] - 5e-5, 0, -1e-5, MADRID[1] + 5e-5)
    with rasterio.open(tmp_path / "area.tif", "w", "GTiff", 10, 10, 1, "EPSG:4326", place, "uint8") as file:
        file.write(np.ones((1, 10, 10), np.uint8))
    ran = qgis.run_on_another_datum("quilt", on_ed50, [MADRID], tmp_path / "area.tif", OPERATION)
    assert ran["ok"], ran["errors"]
    with rasterio.open(ran["results"]["OUTPUT"]) as result:
        assert np.argwhere(result.read_masks(1)).mean(axis=0) == pytest.approx(cell_of(ran), abs=1)


def test_a_format_that_only_qgis_reads_is_handed_over(qgis, site, tmp_path, capsys):
    scene = str(tmp_path / "scene.hdf")
    if not qgis.converted(site.channels, scene, "HDF4Image"):
        pytest.skip("this QGIS has no HDF4")
    assert main(["quilt", "--training-image", scene, "--output", str(tmp_path / "a.tif")]) == 1
    assert "HDF4" in capsys.readouterr().err
    plain, handed = (qgis.run("quilt", {"TRAINING_IMAGE": image, "SEED": 1}) for image in (site.channels, scene))
    assert handed["ok"], handed["errors"]
    np.testing.assert_array_equal(load(handed["results"]["OUTPUT"]), load(plain["results"]["OUTPUT"]))


@pytest.mark.parametrize("from_thread", [False, True])
def test_a_loaded_raster_is_let_go_and_then_shows_the_new_result(qgis, site, tmp_path, from_thread):
    job = {"TRAINING_IMAGE": site.channels, "OUTPUT": str(tmp_path / "stack.tif")}
    assert qgis.run("quilt", job)["ok"]
    ran = qgis.run_onto_loaded_layer("quilt", job | {"REALIZATIONS": 3}, "OUTPUT", from_thread)
    assert ran["ok"] and ran["valid"] and (ran["size"], ran["opacity"]) == (3, 0.25), ran["errors"]
    assert ran["sources"][-1] == [job["OUTPUT"], "MainThread"] and {thread for _, thread in ran["sources"]} == {
        "MainThread"
    }


def test_a_loaded_table_shows_the_new_result(qgis, site, tmp_path):
    output = str(tmp_path / "efforts.gpkg")
    assert qgis.run("uphilleffort", {"INPUT": site.values, "OUTPUT": output})["ok"]
    ran = qgis.run_onto_loaded_layer("uphilleffort", {"INPUT": site.stack, "OUTPUT": output}, "OUTPUT", True)
    assert ran["ok"] and ran["valid"] and ran["size"] == 3, ran["errors"]


def test_the_engine_says_whether_the_image_or_the_study_area_gives_the_datum(qgis, tmp_path):
    """The area's far speck puts most of its bounds off the image, though not most of the area."""
    image = save(
        tmp_path / "image.tif", blobs(), crs="EPSG:23030", transform=Affine(50, 0, WEST - 900, 0, -50, NORTH + 900)
    )
    near, far = shapely.Point(MADRID).buffer(0.003), shapely.Point(-3.5, 40.6).buffer(0.0003)
    for name, shapes, expected in (("both", [near, far], "EPSG:23030"), ("far", [far], "EPSG:4326")):
        write_features(str(tmp_path / f"{name}.gpkg"), shapes, {"id": range(len(shapes))}, "EPSG:4326", "Polygon")
        words = qgis.input_arguments("quilt", {"TRAINING_IMAGE": image, "MASK": tmp_path / f"{name}.gpkg"})
        assert pyogrio.read_info(words[words.index("--mask") + 1])["crs"] == expected
