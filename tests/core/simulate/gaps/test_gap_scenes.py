"""The command on scenes as analysts have them: masks, quality bands, other dates, outlines and metadata."""

import numpy as np
import pytest
import shapely
from commands import refusal, succeeds
from points import save_layer
from rasterio import Affine
from rasterio.control import GroundControlPoint
from rasterio.enums import ColorInterp
from rasterio.warp import Resampling, calculate_default_transform, reproject
from rasters import UTM, blobs, load, opened, save
from scipy import ndimage

from terraquilt.core import TerraquiltError, fill_gaps
from terraquilt.core.io.raster.gaps.mask import marks_of
from terraquilt.core.simulate.gaps import tiles

SHAPE = (80, 96)
RUN = "fillgaps --input in.tif --output out.tif --seed 1 --threads 1"
CLOUD, STRIPE = np.zeros((2, *SHAPE), bool)
CLOUD[20:36, 30:50] = STRIPE[60:63] = True


@pytest.fixture(autouse=True)
def in_a_new_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def ground(seed=0, smoothing=2):
    field = ndimage.gaussian_filter(np.random.default_rng(seed).normal(size=SHAPE), smoothing)
    return (field / field.std()).astype(np.float32)


def coarser(factor):
    return UTM | {"transform": Affine(10 * factor, 0, 500_000, 0, -10 * factor, 4_001_000)}


def changed():
    return load("out.tif")[0] != load("in.tif")[0]


@pytest.mark.parametrize("tile", [512, 32])
def test_nodata_polygons_and_a_mask_are_filled_in_one_run_and_not_learnt_from(tile, tmp_path, monkeypatch):
    monkeypatch.setattr(tiles, "TILE", tile)
    drawn = np.zeros(SHAPE, bool)
    drawn[5:15, 70:90] = True
    save("in.tif", np.where(STRIPE, np.nan, np.where(CLOUD | drawn, 99, ground())), **UTM)
    save("mask.tif", CLOUD.astype(np.uint8), nodata=0, **UTM)
    save_layer(tmp_path / "drawn.gpkg", [shapely.box(500_700, 4_000_850, 500_900, 4_000_950)])
    succeeds(f"{RUN} --gap-mask mask.tif --gaps drawn.gpkg")
    assert np.array_equal(changed(), CLOUD | STRIPE | drawn) and abs(load("out.tif")).max() < 5
    expected = fill_gaps(load("in.tif")[0].astype(np.float32), seed=1, gap_mask=CLOUD | drawn)
    assert np.array_equal(load("out.tif"), expected)


@pytest.mark.parametrize(
    ("clear", "cloudy", "dtype", "options"),
    [
        ([2, 4, 5, 6, 7, 11], [1, 3, 8, 9, 10], "uint8", "--gap-mask-type sentinel2-scl"),
        ([4, 5], [9, 11], "uint8", "--gap-mask-type sentinel2-scl --gap-values 11"),
        ([21824, 21952, 30048], [21826, 54596, 22280, 23888], "uint16", "--gap-mask-type landsat-qa-pixel"),
        ([2**30, 2**30 + 2], [2**30 + 1, 2**31], "uint32", "--gap-bits '0, 31'"),
        ([1, 5], [0, -3, 2], "int16", "--gap-values '-3; 0 2 - 4'"),
        ([0, 0.39], [0.4, 0.7], "float32", "--gap-values 0.4-0.7"),
    ],
)
def test_a_quality_band_of_coarser_cells_marks_its_codes(clear, cloudy, dtype, options):
    generator, cloud = np.random.default_rng(0), CLOUD[::2, ::2]
    codes = np.where(cloud, generator.choice(cloudy, cloud.shape), generator.choice(clear, cloud.shape))
    save("in.tif", ground(), **UTM)
    save("qa.tif", codes.astype(dtype), nodata=0 if dtype == "int16" else None, **coarser(2))
    succeeds(f"{RUN} --gap-mask qa.tif {options}")
    assert np.array_equal(changed(), CLOUD)


def test_growing_widens_the_marks_but_not_the_nodata():
    save("in.tif", np.where(STRIPE, np.nan, ground()), **UTM)
    save("mask.tif", CLOUD.astype(np.uint8), **UTM)
    succeeds(f"{RUN} --gap-mask mask.tif --grow 3")
    assert np.array_equal(changed(), STRIPE | (ndimage.distance_transform_edt(~CLOUD) <= 3))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--gap-mask scl.tif", "marks every cell as a gap. If it is a quality band"),
        ("--gap-mask qa.tif --gap-mask-type sentinel2-scl", "no codes of that kind"),
        ("--gap-mask in.tif --gap-bits 1", "resampled by interpolation"),
        ("--gap-mask scl.tif --gap-bits 64", "not its value"),
        ("--gap-mask scl.tif --gap-values cloud", "numbers or rising ranges"),
        ("--gap-mask scl.tif --gap-mask-band 2", "has 1 band(s)"),
        ("--gap-values 3", "but there is none"),
        ("--gap-mask far.tif", "misses the raster"),
        ("--auxiliary far.tif", "misses the raster"),
        ("--auxiliary many.tif", "the limit is 32"),
    ],
)
def test_a_wrong_mask_or_auxiliary_raster_is_named(options, message, capsys):
    save("in.tif", ground(), **UTM)
    save("scl.tif", np.where(CLOUD, 9, 4).astype(np.uint8), **UTM)
    save("qa.tif", np.full(SHAPE, 21824, np.uint16), **UTM)
    save("far.tif", CLOUD.astype(np.uint8), **UTM | {"transform": Affine(10, 0, 600_000, 0, -10, 4_001_000)})
    save("many.tif", np.zeros((33, *SHAPE), np.uint8), **UTM)
    assert message in refusal(f"{RUN} {options}", capsys)


def test_a_mask_that_marks_nothing_or_covers_a_part_is_pointed_out(capsys):
    save("in.tif", ground(), **UTM)
    save("mask.tif", np.zeros((40, 96), np.uint8), **UTM)
    succeeds(f"{RUN} --gap-mask mask.tif")
    said = capsys.readouterr().err
    assert "marks 0 of 7680 cells. If it" in said and "does not reach 3840 cells" in said


def test_any_text_gives_marks_or_a_clear_error():
    generator, outcomes = np.random.default_rng(0), set()
    for _ in range(2000):
        text = "".join(generator.choice([*"0139-–,; .e\n²", "9" * 400], generator.integers(6)))
        try:
            outcomes.add(marks_of("plain", text, text).bits > 0)
        except TerraquiltError:
            outcomes.add("refused")
    assert outcomes == {True, False, "refused"}


def test_auxiliary_rasters_guide_from_another_crs_and_from_coarser_cells(monkeypatch):
    monkeypatch.setattr(tiles, "TILE", 40)
    truth = ground(smoothing=2)
    save("in.tif", np.where(CLOUD, np.nan, truth), **UTM)
    save("coarse.tif", 100 - 7 * truth.reshape(20, 4, 24, 4).mean((1, 3)), **coarser(4))
    transform, width, height = calculate_default_transform(
        UTM["crs"], "EPSG:4326", 96, 80, 500_000, 4_000_200, 500_960, 4_001_000
    )
    place = {"dst_transform": transform, "dst_crs": "EPSG:4326", "dst_nodata": np.nan}
    warped = np.empty((height, width), np.float32)
    reproject(np.exp(truth / 2), warped, UTM["transform"], src_crs=UTM["crs"], resampling=Resampling.bilinear, **place)
    save("degrees.tif", warped, crs="EPSG:4326", transform=transform)
    errors = []
    for options in ("", "--auxiliary coarse.tif", "--auxiliary degrees.tif"):
        succeeds(f"{RUN} {options}")
        errors.append(abs(load("out.tif")[0] - truth)[CLOUD].mean())
    assert errors[1] < 0.6 * errors[0] and errors[2] < 0.1 * errors[0]


def test_a_clipped_raster_keeps_its_outline_if_asked_and_else_gets_a_warning(capsys):
    y, x = np.indices(SHAPE)
    outside = np.hypot(y - 40, x - 48) > 38
    save("in.tif", np.where(outside | CLOUD, -9999, ground()), nodata=-9999, **UTM)
    succeeds(RUN)
    assert f"{outside.sum()} of the {(outside | CLOUD).sum()} gap cells lie outside" in capsys.readouterr().err
    succeeds(f"{RUN} --enclosed-only --best best.tif --uncertainty doubt.tif")
    assert "outside the outline" not in capsys.readouterr().err
    for name in ("out.tif", "best.tif", "doubt.tif"):
        assert np.array_equal(np.isnan(load(name)[0]), outside)
    assert np.array_equal(fill_gaps(load("in.tif")[0].astype("f4"), seed=1, enclosed_only=True), load("out.tif"), True)
    save("in.tif", np.where(STRIPE, np.nan, ground()), **UTM)
    succeeds(RUN)
    assert "outside" not in capsys.readouterr().err


def test_a_lowland_dem_in_whole_metres_is_filled_without_cliffs(capsys):
    dem = np.round(4 * ground(smoothing=4) + 20).astype(np.int16)
    save("in.tif", np.where(CLOUD, -32768, dem).astype(np.int16), nodata=-32768, **UTM)
    succeeds(f"{RUN} --realizations 10")
    assert "read as continuous" in capsys.readouterr().err
    assert max(abs(np.diff(load("out.tif"), axis=axis)).max() for axis in (1, 2)) <= 4


@pytest.mark.parametrize("tile", [512, 32])
def test_the_best_fill_is_that_of_forty_realizations_however_few_are_kept(tile, monkeypatch):
    monkeypatch.setattr(tiles, "TILE", tile)

    def scale(dataset):
        dataset.scales, dataset.offsets = [0.5], [10]

    save("in.tif", np.where(CLOUD, np.nan, ground()), edit=scale, **UTM)
    succeeds(f"{RUN} --best best.tif --uncertainty doubt.tif")
    first = load("out.tif")
    succeeds(f"{RUN} --realizations 40")
    fills = load("out.tif")
    assert np.array_equal(first, fills[:1]) and np.array_equal(load("best.tif")[0, ~CLOUD], ground()[~CLOUD])
    np.testing.assert_allclose(load("best.tif")[0], np.sort(fills, 0)[10:30].mean(0), atol=1e-6)
    np.testing.assert_allclose(load("doubt.tif")[0], 0.5 * fills.std(0, ddof=1), atol=1e-6)


def test_the_best_class_is_the_commonest_and_its_uncertainty_the_share_of_the_others():
    save("in.tif", np.where(CLOUD, 255, 7 * blobs(SHAPE)).astype(np.uint8), nodata=255, **UTM)
    succeeds(f"{RUN} --realizations 45 --best best.tif --uncertainty doubt.tif")
    fills = load("out.tif")
    highest = np.max([(fills == code).mean(0) for code in (0, 7, 14)], 0)
    assert np.array_equal((fills == load("best.tif")).mean(0), highest)
    np.testing.assert_allclose(load("doubt.tif")[0], 1 - highest, atol=1e-6)


@pytest.mark.parametrize("placed_by", ["transform", "control points"])
def test_what_places_names_and_describes_the_raster_comes_through(placed_by):
    roles = (ColorInterp.blue, ColorInterp.green, ColorInterp.red)
    points = [GroundControlPoint(y, x, 500_000 + 10 * x + y, 4e6 - 10 * y) for y, x in ((0, 0), (0, 96), (80, 0))]
    transform = Affine(0.00027777777777777, 0, 12.0001388888, 0, -0.00027777777777777, 47.123456789)
    place = {"transform": transform, "crs": "EPSG:4326"} if placed_by == "transform" else {"gcps": points, "crs": 32633}

    def describe(dataset):
        dataset.descriptions, dataset.colorinterp, dataset.units = ("B02", "B03", "B04"), roles, ["reflectance"] * 3
        dataset.update_tags(ACQUIRED="2021-06-01", AREA_OR_POINT="Point")
        dataset.update_tags(2, WAVELENGTH="560", STATISTICS_MEAN="3")

    def described(name, bands):
        with opened(name) as dataset:
            where = dataset.transform, dataset.crs, [(p.row, p.col, p.x, p.y) for p in dataset.gcps[0]], dataset.gcps[1]
            what = dataset.tags().get("ACQUIRED"), dataset.units[:3], dataset.tags(2).get("WAVELENGTH")
            return (where, what, dataset.descriptions, dataset.colorinterp)[:bands]

    scene = np.array([2000 + 300 * ground(seed) for seed in range(3)], np.uint16) * ~CLOUD
    save("in.tif", scene, nodata=0, edit=describe, **place)
    succeeds(f"{RUN} --best best.tif --uncertainty doubt.tif")
    assert described("out.tif", 4) == described("best.tif", 4) == described("in.tif", 4)
    with opened("doubt.tif") as dataset:
        assert dataset.descriptions[2] == "standard deviation, B04"
    succeeds(f"{RUN} --realizations 2")
    assert described("out.tif", 2) == described("in.tif", 2)
    assert described("out.tif", 3)[2][2:4] == ("realization 1, B04", "realization 2, B02")
    succeeds(f"{RUN} --bands 3")
    with opened("out.tif") as dataset:
        assert dataset.descriptions == ("B04",)
    with opened("doubt.tif") as dataset, opened("in.tif") as before:
        assert dataset.bounds == before.bounds and len(dataset.gcps[0]) == len(before.gcps[0])
