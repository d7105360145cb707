"""An image that is handed on keeps what places, names and describes it."""

import numpy as np
import pytest
from rasterio import Affine
from rasterio.control import GroundControlPoint
from rasterio.enums import ColorInterp
from rasters import UTM, blobs, load, opened, save

from terraquilt.core.io.raster.carried import carry, write_same
from terraquilt.core.io.raster.header import Header
from terraquilt.core.io.raster.image import read_raster


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def hand_on(path, bands=None):
    raster = read_raster(path, bands=bands)
    write_same("same.tif", raster, Header("image", bool(raster.categorical), legend=raster.legend))
    return opened("same.tif")


def describe(dataset):
    dataset.update_tags(AREA_OR_POINT="Point", TIFFTAG_COPYRIGHT="a survey")
    dataset.update_tags(ns="IMAGERY", ACQUISITIONDATETIME="2024-05-01")
    dataset.update_tags(2, wavelength="560", STATISTICS_MEAN="7")
    dataset.descriptions, dataset.units = ("blue", "green", "red"), ("", "reflectance", "")
    dataset.scales, dataset.offsets = (1, 0.5, 1), (0, -3, 0)
    dataset.colorinterp = ColorInterp.blue, ColorInterp.green, ColorInterp.red


@pytest.mark.parametrize("transform", [UTM["transform"], Affine(10, 2, 500_000, 2, -10, 4_001_000)])
def test_a_band_keeps_its_type_place_name_unit_scale_and_tags(transform):
    stored = blobs((3, 40, 56), 50).astype(np.int16)
    save("scene.tif", stored, edit=describe, nodata=7, crs=UTM["crs"], transform=transform)
    with hand_on("scene.tif", 2) as same:
        assert (same.dtypes, same.nodata, same.crs) == (("int16",), 7, UTM["crs"])
        assert same.transform.almost_equals(transform)
        assert (same.descriptions, same.units, same.scales, same.offsets) == (
            ("green",),
            ("reflectance",),
            (0.5,),
            (-3,),
        )
        assert same.tags().items() >= {"AREA_OR_POINT": "Point", "TIFFTAG_COPYRIGHT": "a survey"}.items()
        assert same.tags(ns="IMAGERY") == {"ACQUISITIONDATETIME": "2024-05-01"}
        assert same.tags(1) == {"wavelength": "560"}
        np.testing.assert_array_equal(same.read(1), stored[1])


def test_bands_keep_their_colours():
    save("scene.tif", blobs((3, 40, 56)).astype(np.int16), edit=describe, **UTM)
    with opened("scene.tif") as scene:
        save("copy.tif", scene.read(), edit=lambda copy: carry(scene, copy, [1, 2, 3]), **UTM)
    with opened("copy.tif") as copy:
        assert copy.colorinterp == (ColorInterp.blue, ColorInterp.green, ColorInterp.red)


def test_control_points_stay_and_are_said_to_be_unused(caplog):
    points = [GroundControlPoint(row, column, 500_000 + column, 4e6 - row) for row, column in ((0, 0), (0, 9), (9, 0))]
    save("scan.tif", blobs(), edit=lambda scan: scan.update_tags(AREA_OR_POINT="Point"), gcps=points, crs=UTM["crs"])
    with hand_on("scan.tif") as same, opened("scan.tif") as scan:
        found, given = ([(own.row, own.col, own.x, own.y) for own in dataset.gcps[0]] for dataset in (same, scan))
        assert found == given and len(found) == 3
        assert same.gcps[1] == UTM["crs"] and same.transform.is_identity
    assert "placed by control points" in caplog.text


def test_a_mask_and_a_colour_table_stay():
    visible = blobs(classes=5, seed=2) > 0

    def edit(dataset):
        dataset.write_colormap(1, {0: (9, 0, 0), 1: (0, 9, 0), 2: (0, 0, 9)})
        dataset.write_mask(visible)

    with hand_on(save("map.tif", blobs(), edit=edit, **UTM)) as same:
        assert same.colormap(1)[2][:3] == (0, 0, 9)
    np.testing.assert_array_equal(load("same.tif")[0], np.where(visible, blobs(), np.nan))
