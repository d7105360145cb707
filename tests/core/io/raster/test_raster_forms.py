"""Every form of a raster reads as the clean one does, or is refused by its cause."""

import os

import numpy as np
import pytest
from rasterio import Affine
from rasterio.enums import ColorInterp
from rasters import UTM, blobs, save

from terraquilt.core import TerraquiltError
from terraquilt.core.grid import Grid
from terraquilt.core.io.crs import parse_crs
from terraquilt.core.io.raster.image import read_grid, read_raster
from terraquilt.core.io.raster.resample import resampled
from terraquilt.core.io.raster.source import open_source

CLEAN = blobs()
HOLE = np.zeros(CLEAN.shape, bool)
HOLE[3:9, 20:31] = True
HOLED = np.where(HOLE, np.nan, CLEAN)
COLOURS = np.array([[10, 20, 200], [30, 160, 0], [250, 220, 0]], np.uint8)
RGB = np.moveaxis(COLOURS[CLEAN], -1, 0)
ALPHA = np.where(HOLE, 0, 255).astype(np.uint8)


def read(path, **options):
    return read_raster(path, **options).values[0]


@pytest.mark.parametrize(
    ("dtype", "nodata"),
    [("uint8", 255), ("int16", -9999), ("int64", -1), ("float32", np.nan), ("float32", -9999.9), ("float64", -1e308)],
)
def test_nodata_tag(tmp_path, dtype, nodata):
    stored = np.where(HOLE, nodata, CLEAN.astype(dtype)).astype(dtype)
    np.testing.assert_array_equal(read(save(tmp_path / "a.tif", stored, nodata=nodata)), HOLED)


def test_other_ways_to_mark_unknown_cells(tmp_path):
    def with_alpha(dataset):
        dataset.colorinterp = [ColorInterp.gray, ColorInterp.alpha]

    lowest = np.where(HOLE, np.finfo(np.float32).min, CLEAN).astype(np.float32)
    for path in (
        save(tmp_path / "nan.tif", HOLED),
        save(tmp_path / "rounded.tif", lowest, nodata=-3.40282e38),
        save(tmp_path / "mask.tif", CLEAN, edit=lambda dataset: dataset.write_mask(ALPHA)),
        save(tmp_path / "alpha.tif", np.stack([CLEAN, ALPHA]), alpha="yes", edit=with_alpha),
        save(tmp_path / "alpha.png", np.stack([CLEAN, ALPHA]), "PNG"),
        save(tmp_path / "rgba.png", np.stack([*RGB, ALPHA]), "PNG"),
        save(tmp_path / "rgba.tif", np.stack([*RGB, ALPHA])),
    ):
        np.testing.assert_array_equal(read(path), HOLED, path)


def test_zero_is_a_class_unless_it_is_the_nodata(tmp_path, caplog):
    assert (read(save(tmp_path / "a.tif", CLEAN)) == CLEAN).all()
    assert not caplog.text
    assert (np.isnan(read(save(tmp_path / "b.tif", CLEAN, nodata=0))) == (CLEAN == 0)).all()
    assert "nodata value" in caplog.text


def test_an_untagged_missing_value_code_is_pointed_out(tmp_path, caplog):
    read(save(tmp_path / "a.tif", np.where(HOLE, -9999.0, CLEAN)))
    assert "-9999" in caplog.text


def test_scale_and_offset_apply_after_nodata(tmp_path):
    def scale(dataset):
        dataset.scales, dataset.offsets = [0.5], [100]

    stored = np.where(HOLE, 100, CLEAN).astype(np.int16)
    np.testing.assert_array_equal(read(save(tmp_path / "a.tif", stored, nodata=100, edit=scale)), HOLED / 2 + 100)


@pytest.mark.parametrize("driver", ["GTiff", "AAIGrid"])
def test_double_precision_is_kept(tmp_path, driver):
    values = 1e6 + CLEAN / 1024
    assert (read(save(tmp_path / "a", values, driver, **UTM)) == values).all()


def test_whole_numbers_beyond_double_precision_are_refused(tmp_path):
    with pytest.raises(TerraquiltError, match="too large to tell apart"):
        read(save(tmp_path / "a.tif", CLEAN.astype(np.int64) + 2**60))


@pytest.mark.parametrize("driver", ["GTiff", "PNG"])
def test_colours_and_palettes_are_classes(tmp_path, driver):
    table = {code: (*map(int, colour), 255) for code, colour in enumerate(COLOURS)}
    palette = save(tmp_path / "a", CLEAN, driver, lambda dataset: dataset.write_colormap(1, table))
    for path in (palette, save(tmp_path / "b", RGB, driver)):
        raster = read_raster(path)
        assert raster.categorical and (raster.values[0] == CLEAN).all()
        assert table.items() <= raster.legend.colours.items()


def test_a_photograph_needs_a_band_unless_it_is_grey(tmp_path):
    photo = np.random.default_rng(0).integers(256, size=(3, 20, 30), dtype=np.uint8)
    assert (read(save(tmp_path / "grey.png", photo[[0, 0, 0]], "PNG")) == photo[0]).all()
    with pytest.raises(TerraquiltError, match=r"600 colours.*BANDS"):
        read(save(tmp_path / "a.png", photo, "PNG"))
    assert (read(tmp_path / "a.png", bands="2") == photo[1]).all()


@pytest.mark.parametrize("count", [2, 3, 4, 5])
def test_byte_layers_are_not_taken_for_colours_or_alpha(tmp_path, count):
    volume = np.stack([blobs(seed=seed) for seed in range(count)])
    path = save(tmp_path / "a.tif", volume)
    np.testing.assert_array_equal(read_raster(path, bands="Layers").values, volume)
    for bands, message in ((None, f"{count} bands.*'layers'"), ("9", "no band 9"), ("top", "band number")):
        with pytest.raises(TerraquiltError, match=message):
            read(path, bands=bands)


@pytest.mark.parametrize(
    ("stored", "transform"),
    [
        (CLEAN[::-1], Affine(10, 0, 1000, 0, 5, 1800)),
        (CLEAN[:, ::-1], Affine(-10, 0, 1560, 0, -5, 2000)),
        (CLEAN.T, Affine(0, 10, 1000, -5, 0, 2000)),
    ],
    ids=["south-up", "east first", "quarter turn"],
)
def test_any_orientation_is_read_north_up(tmp_path, stored, transform):
    path = save(tmp_path / "a.tif", stored, transform=transform)
    raster = read_raster(path)
    assert raster.grid == Grid((1, 40, 56), 1000, 2000, 10, 5)
    assert (raster.values[0] == CLEAN).all()
    with open_source(path, "input") as source:
        assert (source.read([1], slice(5, 17), slice(30, None))[0] == CLEAN[5:17, 30:]).all()


def test_a_rotated_image_keeps_its_directions_on_the_ground(tmp_path):
    transform = Affine(8.66, -5, 500_000, -5, -8.66, 4_001_000)
    column, row = np.meshgrid(np.arange(56) + 0.5, np.arange(40) + 0.5)
    path = save(tmp_path / "a.tif", transform.a * column + transform.b * row + transform.c, transform=transform)
    raster = read_raster(path)
    assert np.nanmax(abs(raster.values - raster.grid.centres()[2])) < 7.1  # half a cell's diagonal
    assert np.isfinite(raster.values).sum() == pytest.approx(CLEAN.size, rel=0.01)
    with pytest.raises(TerraquiltError, match="rotated"):
        read_grid(path, "grid raster")


def test_without_georeferencing_the_top_row_is_north(tmp_path):
    raster = read_raster(save(tmp_path / "a.png", CLEAN, "PNG"))
    assert raster.grid == Grid.plain((1, 40, 56)) and (raster.values[0] == CLEAN).all()


@pytest.mark.parametrize("north", [0, 40, 40.5])
def test_cell_numbers_saved_as_coordinates_are_no_georeferencing(tmp_path, north):
    raster = read_raster(save(tmp_path / "a.tif", CLEAN, transform=Affine(1, 0, 0, 0, -1, north)))
    assert raster.grid.north == north and resampled(raster, Grid((1, 9, 9), 0, 0, 10, 10), True) is raster


def test_category_names_are_read(tmp_path):
    (tmp_path / "a.tif.aux.xml").write_text("")
    path = save(tmp_path / "a.tif", CLEAN)
    (tmp_path / "a.tif.aux.xml").write_text(
        '<PAMDataset><PAMRasterBand band="1"><CategoryNames><Category>clay &amp; silt</Category><Category/>'
        "<Category>grès</Category></CategoryNames></PAMRasterBand></PAMDataset>",
        "utf-8",
    )
    assert read_raster(path).legend.names == {0: "clay & silt", 2: "grès"}


@pytest.mark.parametrize("share", [0, 0.1, 0.6, 0.95])
@pytest.mark.parametrize("driver", ["GTiff", "PNG", "JPEG", "AAIGrid", "ENVI", "EHdr"])
def test_a_truncated_raster_is_named_as_such(tmp_path, driver, share):
    noise = np.random.default_rng(0).integers(200, size=(90, 70), dtype=np.uint8)
    path = save(tmp_path / "a.img", noise, driver, **UTM)
    os.truncate(path, int(share * os.path.getsize(path)))
    with pytest.raises(TerraquiltError, match=r"training image.*a\.img.*truncated"):
        read(path)


def test_gslib_grids_are_images_too(tmp_path):
    path = tmp_path / "a.gslib"
    path.write_text("2 3 4\n2\nfacies\nporosity\n" + "".join(f"{n} {n / 2}\n" for n in range(24)))
    assert (read_raster(path, bands="2").values == np.arange(24).reshape(4, 3, 2)[:, ::-1] / 2).all()
    with pytest.raises(TerraquiltError, match="1 for facies, 2 for porosity"):
        read_raster(path)


FOOT = 1200 / 3937
DEGREE = 111_195  # metres


@pytest.mark.parametrize(
    ("crs", "transform", "shape"),
    [
        ("EPSG:32633", UTM["transform"], (40, 56)),
        ("EPSG:32633", Affine(20, 0, 0, 0, -5, 0), (20, 112)),
        (None, Affine(5, 0, 0, 0, -5, 0), (20, 28)),
        ("EPSG:2263", Affine(10 / FOOT, 0, 1e6, 0, -10 / FOOT, 2e5), (40, 56)),
        ("EPSG:4326", Affine(10 / DEGREE, 0, 15, 0, -10 / DEGREE, 60), (40, 28)),
        ("EPSG:3857", Affine(10, 0, 0, 0, -10, 8_399_738), (20, 28)),
    ],
    ids=["alike", "oblong", "no CRS", "feet", "degrees", "Mercator at 60 north"],
)
def test_structures_keep_their_size_on_the_ground(tmp_path, crs, transform, shape):
    raster = read_raster(save(tmp_path / "a.tif", CLEAN, crs=crs, transform=transform))
    grid = Grid((1, 9, 9), 500_000, 4_000_000, 10, 10, parse_crs("32633"))
    rows, columns = (np.arange(new) * old // new for old, new in zip(CLEAN.shape, shape, strict=True))
    np.testing.assert_array_equal(resampled(raster, grid, True).values[0], CLEAN[np.ix_(rows, columns)])


def test_classes_take_the_mode_and_values_the_mean(tmp_path):
    image = np.tile(np.array([[-7, 900_000_001], [900_000_001, 3]], float), (8, 8))
    image[:2, :2] = np.nan
    raster, grid = read_raster(save(tmp_path / "a.tif", image, **UTM)), Grid((1, 9, 9), 0, 0, 20, 20)
    for categorical, value in ((True, 900_000_001), (False, 1_799_999_998 / 4)):
        result = resampled(raster, grid, categorical).values.ravel()
        assert np.isnan(result[0]) and result[1:] == pytest.approx(value, abs=1e-3)


@pytest.mark.parametrize(
    ("size", "message"), [(1e-4, "limit is"), (0.02, "enlarged 500 times"), (1000, "only 1 x 1 cells")]
)
def test_a_cell_size_in_the_wrong_unit_is_refused(tmp_path, size, message):
    with pytest.raises(TerraquiltError, match=f"{message}.*units"):
        resampled(read_raster(save(tmp_path / "a.tif", CLEAN, **UTM)), Grid((1, 9, 9), 0, 0, size, size), True)


def test_a_class_that_resampling_loses_is_named(tmp_path, caplog):
    image = CLEAN.copy()
    image[5, 7] = 9
    resampled(read_raster(save(tmp_path / "a.tif", image, **UTM)), Grid((1, 9, 9), 0, 0, 20, 20), True)
    assert "are lost: 9." in caplog.text


def test_a_picture_with_a_palette_of_greys_is_read_as_it_looks(tmp_path):
    random = np.random.default_rng(0)
    greys, indices = random.permutation(256), random.integers(256, size=(20, 30), dtype=np.uint8)
    table = {index: (grey, grey, grey, 255) for index, grey in enumerate(greys.tolist())}
    assert (
        read(save(tmp_path / "a.png", indices, "PNG", lambda d: d.write_colormap(1, table))) == greys[indices]
    ).all()


ASCII_GRID = "ncols 3\nnrows 2\nxllcorner 10.5\nyllcorner 20\ncellsize 2.5\nNODATA_value -9999\n-9999 0 1.5\n2 3 4\n"


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (ASCII_GRID, "utf-8-sig"),
        (ASCII_GRID.upper().replace("\n", "\r\n"), "utf-16"),
        (ASCII_GRID.replace(".", ","), "ascii"),
        (ASCII_GRID.replace("-9999", "NA"), "ascii"),
        (ASCII_GRID.replace("NODATA_value -9999\n-9999", "nan"), "ascii"),
        (ASCII_GRID.replace("\n-9999", "\n\n*"), "ascii"),
    ],
)
def test_an_untidy_ascii_grid_reads_as_a_clean_one(tmp_path, text, encoding):
    (tmp_path / "a.asc").write_bytes(text.encode(encoding))
    (tmp_path / "a.prj").write_text(parse_crs("EPSG:32633"))
    raster = read_raster(tmp_path / "a.asc")
    np.testing.assert_array_equal(raster.values, [[[np.nan, 0, 1.5], [2, 3, 4]]])
    assert raster.grid.bounds == (10.5, 20, 18, 25) and "UTM zone 33N" in raster.grid.crs


@pytest.mark.parametrize(
    ("three", "message"), [("abc", "Line 8 .* 'abc'"), ("", "has 5, .* need 6"), ("3 3", "too many values")]
)
def test_an_ascii_grid_is_never_padded_or_cut(tmp_path, three, message):
    (tmp_path / "a.asc").write_text(ASCII_GRID.replace(" 3 4", f" {three} 4"))
    with pytest.raises(TerraquiltError, match=message):
        read(tmp_path / "a.asc")
