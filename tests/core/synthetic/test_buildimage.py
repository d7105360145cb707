"""A 3-D image from 2-D ones: its slices, its orientation, and its kernels against plain twins."""

import numpy as np
import pytest
from commands import refusal, succeeds
from PIL import Image
from rasterio import Affine
from rasters import UTM, blobs, load, opened, save, tag
from scipy import ndimage

from benchmarks.quality.images import read
from terraquilt.core import TerraquiltError, build_image
from terraquilt.core.io.raster.picture import read_picture
from terraquilt.core.kernels.random import new_random_state
from terraquilt.core.synthetic import pattern_histograms
from terraquilt.core.synthetic.plane_search import PlanePatterns, add_votes, improve_matches, lattice_shape

SMALL = "--columns 16 --rows 12 --layers 8 --seed 1 --output image.tif"


def slices_of(volume):
    return [volume.take(volume.shape[axis] // 2, axis) for axis in range(3)]


def lenses(shape=(30, 48, 40)):
    return ndimage.gaussian_filter(np.random.default_rng(1).normal(size=shape), (0.8, 1.5, 3), mode="wrap")


def assert_like_the_slices(truth, scorer):
    given = slices_of(truth)
    built = build_image(given[0], given[1][::-1], given[2][::-1], seed=1)
    assert built.shape == truth.shape
    for axis, image in enumerate(given):
        own, true = (scorer.patterns(image, np.moveaxis(volume, axis, 0), True) for volume in (built, truth))
        assert own <= true
    for code in np.unique(truth):
        assert np.mean(built == code) == pytest.approx(np.mean([np.mean(image == code) for image in given]), abs=0.04)


@pytest.mark.parametrize("cuts", [[0.6], [0.5, 0.8]])
def test_slices_are_as_near_the_images_as_the_true_volumes_are(cuts, scorer):
    assert_like_the_slices(10 + 5 * np.digitize(lenses(), np.quantile(lenses(), cuts)), scorer)


def test_slices_of_a_public_volume_are_as_near_too(public_data, scorer):
    assert_like_the_slices(read(public_data / "gslib" / "Results45_realz_0.SGEMS"), scorer)


def test_sections_are_read_as_they_are_drawn():
    z, y, x = np.indices((32, 32, 32))
    truth = (z + x // 2 - y // 2) % 8 < 4  # beds that fall to the east and rise to the south
    plan, west_east, north_south = slices_of(truth)
    built = build_image(plan, west_east[::-1], north_south[::-1], shape=(24, 24, 24), seed=1)
    assert np.mean(built[1:, :, :-2] == built[:-1, :, 2:]) > 0.9 > np.mean(built[1:, :, 2:] == built[:-1, :, :-2])
    assert np.mean(built[1:, 2:] == built[:-1, :-2]) > 0.9


def test_values_come_from_the_images_and_the_seed_alone_decides():
    plan, section, _ = slices_of(np.exp(8 * lenses()))
    plan[:9, :9] = np.nan
    one, two, other = (
        build_image(plan, section, shape=(12, 20, 20), seed=seed, threads=threads)
        for seed, threads in ((1, 1), (1, 2), (2, 1))
    )
    assert np.array_equal(one, two) and not np.array_equal(one, other)
    assert np.isin(one, np.r_[plan.ravel(), section.ravel()]).all()
    assert abs(np.diff(one, axis=2)).mean() < 0.5 * abs(np.diff(one, axis=0)).mean()


def test_the_search_and_the_votes_equal_their_plain_twins():
    generator = np.random.default_rng(0)
    image, slices = (generator.integers(256, size=shape, dtype=np.uint8) for shape in ((9, 11, 2), (3, 8, 10, 2)))
    known = np.ones((9, 11), bool)
    known[4, 5] = False
    patterns = PlanePatterns.of(image, known, (3, 4))
    windows = [image[y : y + 3, x : x + 4] for y, x in np.ndindex(7, 8) if known[y : y + 3, x : x + 4].all()]
    matches = np.zeros(lattice_shape(slices.shape, patterns), np.int32)
    distances, usage = np.empty(matches.shape, np.float32), np.bincount(matches.ravel(), minlength=len(windows))
    state, patch = new_random_state(generator), np.empty(24, np.uint8)
    for turn in range(80):
        improve_matches(slices, patterns, matches, distances, usage, 0.0, bool(turn % 2), patch, state)
    taper, sums, expected = generator.random((3, 4), np.float32), *np.zeros((2, 3, 8, 10, 3), np.float32)
    add_votes(patterns, matches, distances, taper, sums)
    for plane, down, across in np.ndindex(matches.shape):
        cells = plane, slice(min(2 * down, 5), min(2 * down, 5) + 3), slice(2 * across, 2 * across + 4)
        errors = ((np.array(windows, int) - slices[cells]) ** 2).sum(axis=(1, 2, 3))
        assert (matches[plane, down, across], distances[plane, down, across]) == (errors.argmin(), errors.min())
        expected[cells] += errors.min() * taper[..., None] * np.dstack([windows[errors.argmin()], np.ones((3, 4))])
    np.testing.assert_allclose(sums, expected, rtol=1e-5)
    np.testing.assert_array_equal(usage, np.bincount(matches.ravel(), minlength=len(windows)))


@pytest.mark.parametrize("classes", [2, 6])
def test_the_descent_keeps_the_histograms_that_a_recount_finds(classes):
    images = dict(enumerate(slices_of(blobs((20, 24, 22), classes))))
    volume = np.random.default_rng(0).integers(classes, size=(7, 12, 10), dtype=np.uint8)
    kept = pattern_histograms.histograms_of(volume, images, classes)
    overlap = np.minimum(kept.counts, kept.targets).sum()
    state = new_random_state(np.random.default_rng(0))
    for _ in range(5):
        pattern_histograms._sweep(volume, kept, 1.0, state)
    for own, recounted in zip(kept, pattern_histograms.histograms_of(volume, images, classes), strict=True):
        np.testing.assert_array_equal(own, recounted)
    assert np.minimum(kept.counts, kept.targets).sum() > overlap


@pytest.mark.parametrize(
    ("images", "cause"),
    [
        ((blobs(), None), "Give one vertical section"),
        ((blobs(), blobs() + 5), "share fewer than two classes"),
        ((blobs(), blobs((3, 40))), "at least 4 x 4"),
        ((blobs(), np.ones((9, 9))), "one value"),
        ((np.where(np.arange(56) % 5, blobs(), np.nan), blobs()), "no 8 x 8 cells without nodata"),
        ((blobs(), blobs(), None, (2000, 2000, 2000)), "the limit is"),
    ],
)
def test_images_that_make_no_volume_are_refused(images, cause):
    with pytest.raises(TerraquiltError, match=cause):
        build_image(*images, categorical=True)


def test_the_command_matches_the_colours_of_pictures(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    colours = np.array([(10, 10, 200), (120, 120, 120), (250, 220, 0)], np.uint8)
    Image.fromarray(colours[1:][blobs(classes=2)]).save("plan.png")  # whose colours are numbered 0 and 1
    Image.fromarray(colours[blobs()]).save("section.png")
    succeeds(f"buildimage --plan plan.png --west-east section.png {SMALL}")
    expected = build_image(blobs(classes=2), np.array([2, 0, 1])[blobs()], shape=(8, 12, 16), seed=1)
    np.testing.assert_array_equal(load("image.tif"), expected)
    assert [entry["colour"] for entry in tag("image.tif")["classes"]] == ["#787878", "#fadc00", "#0a0ac8"]


def test_the_command_brings_a_section_to_the_plans_cells(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    save("plan.tif", blobs(), **UTM)
    save("section.tif", blobs().repeat(2, axis=1), transform=Affine(5, 0, 0, 0, -0.5, 30))
    succeeds(f"buildimage --plan plan.tif --north-south section.tif {SMALL}")
    np.testing.assert_array_equal(load("image.tif"), build_image(blobs(), None, blobs(), (8, 12, 16), seed=1))
    with opened("image.tif") as image:
        assert image.res == (10, 10) and tag("image.tif")["z_size"] == 0.5
    save("section.tif", lenses()[0])
    assert "read differently" in refusal(f"buildimage --plan plan.tif --north-south section.tif {SMALL}", capsys)


@pytest.mark.parametrize("name", ["section.png", "section.jpg"])
def test_a_drawing_with_smoothed_edges_keeps_its_classes(name, tmp_path):
    colours = np.array([(10, 10, 200), (120, 120, 120), (250, 220, 0)])
    classes = blobs((12, 14)).repeat(32, axis=0).repeat(32, axis=1)
    smoothed = ndimage.uniform_filter(colours[classes].astype(float), (3, 3, 1)).round().astype(np.uint8)
    Image.fromarray(smoothed).save(tmp_path / name, quality=90)
    raster, is_photograph = read_picture(tmp_path / name, "section")
    assert not is_photograph and np.mean(raster.values == classes) > 0.99
    np.testing.assert_allclose([colour[:3] for colour in raster.legend.colours.values()], colours, atol=3)


def test_a_photograph_takes_the_classes_of_the_plan_by_its_brightness(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    beds = np.indices((40, 48))[0] // 4 % 2
    grain = np.random.default_rng(0).normal(0, 12, (*beds.shape, 3))
    Image.fromarray((np.array([(90, 80, 70), (190, 170, 120)])[beds] + grain).astype(np.uint8)).save("wall.jpg")
    save("plan.tif", 5 + 2 * blobs(classes=2))
    succeeds(f"buildimage --plan plan.tif --west-east wall.jpg {SMALL}")
    assert "from 5 where it is darkest to 7 where it is lightest" in capsys.readouterr().err
    image = load("image.tif")
    assert set(np.unique(image)) == {5, 7} and np.mean(image[4:] != image[:-4]) > 0.7
    succeeds(f"buildimage --plan wall.jpg --west-east wall.jpg {SMALL}")
    assert tag("image.tif")["variable_type"] == "continuous" and np.ptp(load("image.tif")) > 90
    classes = f"buildimage --plan wall.jpg --west-east wall.jpg --variable-type categorical {SMALL}"
    assert "Classify one" in refusal(classes, capsys)


def test_images_whose_codes_seem_exchanged_are_pointed_out(caplog):
    plan = blobs(classes=5) == 0
    build_image(plan, ~plan, shape=(8, 8, 8), seed=1)
    assert "The images differ much" in caplog.text
