"""Gap filling, on arrays and through the command."""

import numpy as np
import pytest
from commands import refusal, succeeds
from points import save_layer
from rasters import UTM, blobs, load, opened, save, tag
from scipy import ndimage

from terraquilt.core import TerraquiltError, fill_gaps
from terraquilt.core.simulate.gaps import tiles

GAP = np.zeros((70, 90), bool)
GAP[20:40, 30:55] = GAP[60:, :8] = GAP[5, 80] = True


@pytest.fixture(autouse=True)
def in_a_new_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def texture(shape=GAP.shape, seed=0):
    field = ndimage.gaussian_filter(np.random.default_rng(seed).normal(size=shape), 2)
    return field / field.std()


def cells_as_polygon(path, rows, columns):
    west, east, north, south = (
        500_000 + 10 * columns[0],
        500_000 + 10 * columns[1],
        4_001_000 - 10 * rows[0],
        4_001_000 - 10 * rows[1],
    )
    save_layer(path, [f"POLYGON(({west} {south},{east} {south},{east} {north},{west} {north},{west} {south}))"])


@pytest.mark.parametrize(
    "image", [blobs(GAP.shape) * 5.0, texture(), blobs((9, *GAP.shape)) * 1.0], ids=["classes", "values", "3-D"]
)
def test_known_cells_stay_and_fills_differ_but_not_by_threads(image):
    holed = np.where(GAP, np.nan, image)
    fields = fill_gaps(holed, realizations=3, seed=1, threads=1)
    assert (
        np.isnan(holed[..., GAP]).all() and np.isfinite(fields).all() and (fields[..., ~GAP] == image[..., ~GAP]).all()
    )
    assert (fields[0] != fields[1])[..., GAP].mean() > 0.2
    assert np.array_equal(fields[:2], fill_gaps(holed, realizations=2, seed=1, threads=2))
    assert len(np.unique(image)) > 3 or np.isin(fields, image).all()


def test_stripes_are_continued_exactly():
    image = np.indices(GAP.shape).sum(0) // 5 % 3 * 1.0
    assert (fill_gaps(np.where(GAP, np.nan, image), seed=1)[0] == image).mean() > 0.995


@pytest.mark.parametrize("tile", [512, 48])
def test_a_void_in_a_slope_is_filled_without_a_step_also_across_tiles(tile, monkeypatch):
    monkeypatch.setattr(tiles, "TILE", tile)
    y, x = np.indices((150, 170))
    slope, gap = 4.0 * x - 3 * y, np.hypot(y - 75, x - 85) < 40
    relief = fill_gaps(np.where(gap, np.nan, slope + texture(gap.shape)), seed=1)[0] - slope
    assert 0.5 < relief[gap].std() < 1.5
    assert max(abs(np.diff(relief, axis=axis)).max() for axis in (0, 1)) < 1.5 * abs(np.diff(texture(gap.shape))).max()


def test_bands_come_from_one_source_cell_and_a_known_band_of_a_gap_cell_stays():
    image = np.stack([texture(seed=band) for band in range(3)])
    holed = np.where(GAP, np.nan, image)
    holed[1, 50, 50] = np.nan
    filled = fill_gaps(holed, multiband=True, seed=1)[0]
    assert set(map(tuple, filled[:, GAP].T)) <= set(map(tuple, image[:, ~GAP].T))
    assert np.isfinite(filled).all() and (filled[::2, 50, 50] == image[::2, 50, 50]).all()


def test_the_search_stays_near_the_gap():
    image = np.hstack([blobs((60, 300), 2), blobs((60, 300), 1), 2 * blobs((60, 300), 2)]) * 1.0
    image[15:45, 820:860] = np.nan
    assert set(np.unique(fill_gaps(image, realizations=4, seed=1)[:, :, 820:860])) == {0, 2}


def test_a_raster_without_a_gap_is_returned_with_a_note(caplog):
    assert np.array_equal(fill_gaps(blobs(), realizations=2), [blobs()] * 2) and "no gap" in caplog.text


@pytest.mark.parametrize("known", [0, 30])
def test_too_few_known_cells_need_a_training_image(known):
    image = np.full((40, 50), np.nan)
    image.flat[: 61 * known : 61] = texture().flat[:known]
    with pytest.raises(TerraquiltError, match="Give a training image"):
        fill_gaps(image)
    filled = fill_gaps(image, texture(), seed=1)[0]
    assert (
        np.isfinite(filled).all()
        and 0.5 < filled.std() < 1.5
        and np.array_equal(filled[image == image], image[image == image])
    )


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"training_image": blobs(classes=2)}, "The raster has 0, 1, 2; the image has 0, 1"),
        ({"blend": "yes"}, "Classes cannot be blended"),
        ({"blend": 1}, "'auto', 'yes' or 'no'"),
        ({"mask": np.ones((3, 3))}, "The mask has the shape"),
        ({"multiband": True, "training_image": blobs((2, 30, 30))}, "1 bands and the training image 2"),
    ],
)
def test_bad_input_is_named(arguments, message):
    with pytest.raises(TerraquiltError, match=message):
        fill_gaps(np.where(GAP, np.nan, blobs(GAP.shape)), **arguments)


def test_the_command_keeps_grid_type_and_colours_and_equals_python():
    image, colours = (
        np.where(GAP, 255, blobs(GAP.shape)).astype(np.uint8),
        {0: (9, 8, 7, 255), 1: (0, 99, 0, 255), 2: (1, 2, 200, 255), 77: (5, 5, 50, 255)},
    )
    save("in.tif", image, nodata=255, edit=lambda dataset: dataset.write_colormap(1, colours), **UTM)
    succeeds("fillgaps --input in.tif --output out.tif --seed 3 --realizations 2")
    with opened("in.tif") as before, opened("out.tif") as after:
        assert (after.transform, after.crs, after.dtypes[0], after.nodata) == (
            before.transform,
            before.crs,
            "uint8",
            255,
        )
        assert after.colormap(1) == before.colormap(1)
    assert np.array_equal(load("out.tif"), fill_gaps(load("in.tif")[0], realizations=2, seed=3))
    succeeds("summarize --input out.tif --output maps.tif")
    assert np.allclose(load("maps.tif")[:3].sum(0), 1)


@pytest.mark.parametrize(("dtype", "nodata"), [("int16", 0), ("float32", -9999), ("float64", None), ("int32", -1)])
def test_known_cells_come_back_bit_for_bit_and_no_fill_is_nodata(dtype, nodata):
    image = (texture() * (20 if dtype == "int16" else 2e8)).astype(dtype)
    image[image == nodata] += 1

    def scale(dataset):
        dataset.scales, dataset.offsets = [0.1], [50]

    save("in.tif", np.where(GAP, np.nan if nodata is None else nodata, image).astype(dtype), nodata=nodata, edit=scale)
    succeeds("fillgaps --input in.tif --output out.tif --seed 1")
    with opened("out.tif") as dataset:
        assert (dataset.scales, dataset.offsets) == ((0.1,), (50,)) and dataset.transform.is_identity
        assert dataset.read(1)[~GAP].tobytes() == image[~GAP].tobytes()
    assert np.isfinite(load("out.tif")).all()


def test_several_bands_run_realization_by_realization():
    image = np.stack([texture(seed=band) + 10 * band for band in range(3)]).astype(np.float32)
    save("in.tif", np.where(GAP, np.float32("nan"), image))
    succeeds("fillgaps --input in.tif --output out.tif --seed 1 --realizations 2")
    expected = fill_gaps(load("in.tif"), realizations=2, seed=1, multiband=True)
    assert np.array_equal(load("out.tif"), expected.reshape(6, *GAP.shape)) and tag("out.tif")["variables"] == 3
    succeeds("fillgaps --input in.tif --output one.tif --bands 2 --training-image out.tif")
    assert load("one.tif").shape[0] == 1 and abs(load("one.tif")[0, GAP].mean() - 10) < 2


@pytest.mark.parametrize("hidden_by", ["nodata", "mask band"])
def test_polygons_name_the_gaps_and_the_mask_keeps_the_border_empty(hidden_by, tmp_path):
    image, known = blobs(GAP.shape), ~GAP
    known[:, 85:] = False
    if hidden_by == "nodata":
        save("in.tif", np.where(known, image, 9).astype(np.uint8), nodata=9, **UTM)
    else:
        save("in.tif", image, edit=lambda dataset: dataset.write_mask(known), **UTM)
    cells_as_polygon(tmp_path / "scene.gpkg", (0, 70), (0, 83))
    cells_as_polygon(tmp_path / "cloud.gpkg", (45, 65), (60, 80))
    succeeds("fillgaps --input in.tif --mask scene.gpkg --output out.tif --seed 1")
    filled = load("out.tif")[0]
    assert np.isnan(filled[:, 85:]).all() and np.isfinite(filled[:, :85]).all() and (filled == image)[known].all()
    succeeds("fillgaps --input in.tif --gaps cloud.gpkg --output out.tif --seed 1")
    changed = (load("out.tif")[0] != image) & known
    assert np.array_equal(np.isnan(load("out.tif")[0]), ~known) and changed.sum() == changed[45:65, 60:80].sum() > 50


def test_the_command_notes_no_gap_and_asks_for_a_training_image(capsys):
    save("whole.tif", blobs())
    succeeds("fillgaps --input whole.tif --output out.tif")
    assert "no gap" in capsys.readouterr().err and np.array_equal(load("out.tif")[0], blobs())
    save("empty.tif", np.full((30, 30), np.nan))
    assert "Give a training image" in refusal("fillgaps --input empty.tif --output new.tif", capsys)
    succeeds("fillgaps --input empty.tif --training-image whole.tif --output new.tif")
    assert set(np.unique(load("new.tif"))) == {0, 1, 2}


def test_a_pure_colour_is_no_gap_where_nodata_is_0():
    image = np.array([[0, 200, 0], [90, 0, 30], [5, 6, 7]], np.uint8)[blobs(GAP.shape)].transpose(2, 0, 1)
    save("in.tif", image * ~GAP, nodata=0, photometric="rgb")
    succeeds("fillgaps --input in.tif --output out.tif --seed 1")
    with opened("out.tif") as dataset:
        filled = dataset.read()
        assert dataset.colorinterp[0].name == "red"
    assert (filled == image)[:, ~GAP].all() and set(map(tuple, filled[:, GAP].T)) == set(map(tuple, image[:, ~GAP].T))


def test_the_indices_of_a_full_palette_are_copied_not_blended():
    image = np.where(GAP, 0, 2 * (40 * texture() + 200).clip(1, 500).round()).astype(np.uint16)
    image[0, :90], image[1, :90], image[2, :90] = 2 * np.arange(1, 271).reshape(3, 90)
    save("in.tif", image, nodata=0, edit=lambda dataset: dataset.write_colormap(1, {2: (9, 8, 7, 255)}))
    succeeds("fillgaps --input in.tif --output out.tif --seed 1")
    assert (load("out.tif") % 2 == 0).all()
