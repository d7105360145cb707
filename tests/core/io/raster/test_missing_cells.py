"""Cells without data are never used as data, however a raster marks them."""

from pathlib import Path

import numpy as np
import pytest
from commands import succeeds
from rasterio.control import GroundControlPoint
from rasters import UTM, blobs, load, opened, save
from scipy import ndimage

from terraquilt.core.io.raster.image import read_raster
from terraquilt.core.io.raster.source import open_source
from terraquilt.core.io.raster.stacks.stack import open_stack

pytestmark = pytest.mark.usefixtures("in_empty_folder")

SHAPE = (48, 48)
GROUND = (2000 + 800 * ndimage.gaussian_filter(np.random.default_rng(1).normal(size=SHAPE), 2)).astype(np.int16)
ROWS, COLUMNS = np.indices(SHAPE)
BEYOND = COLUMNS + 0.3 * ROWS < 20
CLOUD = (np.hypot(ROWS - 24, COLUMNS - 20) < 9) & ~BEYOND
FILL = "fillgaps --input in.tif --gap-mask qa.tif --seed 1 --threads 1 --output out.tif"


def with_a_mask_for_each_band():
    save("a.tif", np.stack([GROUND, GROUND]), **UTM)
    flags = {"INTERNAL_MASK_FLAGS_1": "0", "INTERNAL_MASK_FLAGS_2": "0"}
    save("a.tif.msk", np.where([BEYOND, CLOUD], 0, 255).astype(np.uint8), edit=lambda own: own.update_tags(**flags))
    return "a.tif"


def with_a_mask_for_one_band():
    def band(number, inner=""):
        source = f'<SourceFilename relativeToVRT="1">a.tif</SourceFilename><SourceBand>{number}</SourceBand>'
        return f"<SimpleSource>{source}</SimpleSource>{inner}</VRTRasterBand>"

    save("a.tif", np.stack([GROUND, np.where(CLOUD, 0, 255).astype(np.int16)]))
    mask = f'<MaskBand><VRTRasterBand dataType="Byte">{band(2)}</MaskBand>'
    bands = "".join(f'<VRTRasterBand dataType="Int16" band="{n}">{band(1, own)}' for n, own in ((1, ""), (2, mask)))
    Path("a.vrt").write_text(f'<VRTDataset rasterXSize="48" rasterYSize="48">{bands}</VRTDataset>')
    return "a.vrt"


def with_one_value_in_every_band():
    values = np.where([BEYOND | CLOUD, BEYOND], 7, GROUND).astype(np.int16)
    return save("a.tif", values, edit=lambda own: own.update_tags(NODATA_VALUES="7 7"))


def with_a_nodata_value_of_another_precision():
    return save("a.tif", np.where(BEYOND, float(np.float32(-88.8)), GROUND), nodata=-88.8)


@pytest.mark.parametrize(
    "made",
    [
        with_a_mask_for_each_band,
        with_a_mask_for_one_band,
        with_one_value_in_every_band,
        with_a_nodata_value_of_another_precision,
    ],
)
def test_what_gdal_masks_is_unknown(made):
    with opened(path := made()) as dataset, open_source(path, "raster") as source:
        masked = dataset.read_masks() == 0
        assert masked.any()
        np.testing.assert_array_equal(np.isnan(source.read(dataset.indexes)), masked)
        np.testing.assert_array_equal(np.isnan(source.read([dataset.count])[0]), masked[-1])


@pytest.mark.parametrize(
    ("void", "dtype"), [(-9999, "i2"), (-32768, "i2"), (-9999.9, "f4"), (1e20, "f4"), (-3.4e38, "f8")]
)
def test_an_untagged_void_among_values_is_unknown(void, dtype, caplog):
    path = save("a.tif", np.where(BEYOND, void, GROUND.astype(float)).astype(dtype))
    expected = np.where(BEYOND, np.nan, GROUND)
    np.testing.assert_array_equal(read_raster(path).values[0], expected)
    with open_stack(path) as stack:
        np.testing.assert_array_equal(stack.realization(0)[0], expected)
    assert caplog.text.count("which are taken for nodata") == 2


def test_a_code_among_its_like_or_among_classes_is_a_value():
    sea = GROUND - GROUND.min() - 999
    np.testing.assert_array_equal(read_raster(save("a.tif", sea)).values[0], sea)
    classes = np.where(blobs() == 0, -999, blobs().astype(np.int16))
    np.testing.assert_array_equal(read_raster(save("b.tif", classes)).values[0], classes)


@pytest.mark.parametrize(
    ("codes", "nodata", "options"),
    [
        ((4, 9, 0), None, "--gap-mask-type sentinel2-scl"),
        ((4, 9, 0), 0, "--gap-mask-type sentinel2-scl --grow 2"),
        ((21824, 22280, 1), None, "--gap-mask-type landsat-qa-pixel"),
        ((21824, 22280, 1), 1, "--gap-bits 3"),
        ((0, 4, 255), 255, "--gap-values 2,4"),
    ],
)
def test_what_a_quality_band_calls_no_data_is_neither_learnt_from_nor_filled(codes, nodata, options):
    save("in.tif", np.select([BEYOND, CLOUD], [0, 9000], GROUND).astype(np.uint16), **UTM)
    save("qa.tif", np.select([CLOUD, BEYOND], codes[1:], codes[0]).astype(np.uint16), nodata=nodata, **UTM)
    succeeds(f"{FILL} {options}")
    filled = load("out.tif")[0]
    assert (filled[BEYOND] == 0).all() and GROUND.min() <= filled[~BEYOND].min() and filled.max() <= GROUND.max()


def test_a_mask_whose_background_is_nodata_leaves_the_rest_to_learn_from():
    save("in.tif", np.select([BEYOND, CLOUD], [-9999, 9000], GROUND).astype(np.int16), **UTM)
    save("qa.tif", np.where(CLOUD, 1, 255).astype(np.uint8), nodata=255, **UTM)
    succeeds(f"{FILL} --gap-values 1 --fill-nodata no")
    filled = load("out.tif")[0]
    assert np.isnan(filled[BEYOND]).all() and GROUND.min() <= filled[CLOUD].min() <= filled[CLOUD].max() <= GROUND.max()


@pytest.mark.parametrize(
    "line", ["exportgslib --output a.gslib", "exportgslib --output a.vti", "summarize --output s.tif"]
)
def test_the_loss_of_control_points_is_said(line, capsys):
    points = [GroundControlPoint(row, column, 10 * column, -10 * row) for row, column in ((0, 0), (0, 9), (9, 0))]
    succeeds(f"{line} --input {save('a.tif', GROUND, gcps=points, crs='EPSG:32633')}")
    assert "placed by control points" in capsys.readouterr().err
