"""Fills of generated images are calibrated, beat interpolation, and follow auxiliary rasters."""

import functools

import numpy as np
import pytest
from rasters import blobs
from scipy import ndimage

from benchmarks.quality.gaps import discs, judged, other_date, patterns, regression_error, stripes
from benchmarks.quality.images import generated
from terraquilt.core import TerraquiltError, fill_gaps
from terraquilt.core.simulate.gaps import tiles

PEBBLES = generated("pebbles")
GAP = discs(PEBBLES.shape) | stripes(PEBBLES.shape)


def filled(image, gap, count=4, **settings):
    return fill_gaps(np.where(gap, np.nan, image), realizations=count, seed=0, threads=1, **settings)


def error(fields, image, where):
    return abs(fields - image)[..., where].mean()


@functools.cache
def on_discs(name, radius):
    return judged(generated(name), discs(generated(name).shape, radius), 24)


def missed(name, radius, reason):
    return pytest.param(name, radius, marks=pytest.mark.xfail(strict=True, reason=reason))


CASES = [(name, radius) for name in ("pebbles", "ridges", "hills") for radius in (8, 15)]


@pytest.mark.parametrize(("name", "radius"), CASES)
def test_fills_cover_the_truth_and_are_as_rough(name, radius):
    figures = on_discs(name, radius)
    assert 0.74 < figures.coverage < 0.87 and 0.85 < figures.roughness < 1.15 and figures.best < 0.95, figures


@pytest.mark.parametrize(("name", "radius"), [*CASES[:4], missed("hills", 8, "0.6: too vague"), CASES[5]])
def test_fills_are_as_sure_as_they_should_be(name, radius):
    assert 0.75 < on_discs(name, radius).sureness < 1.3


@pytest.mark.parametrize(("name", "radius"), [missed("pebbles", 8, "0.94"), missed("pebbles", 15, "0.93"), *CASES[2:]])
def test_the_best_fill_beats_interpolation(name, radius):
    assert on_discs(name, radius).best < 0.92


def test_fills_keep_the_patterns_that_a_smooth_fill_loses():
    gap = discs(PEBBLES.shape)
    fields = filled(PEBBLES, gap, 12)
    assert patterns(PEBBLES, fields, gap) < 0.04 < patterns(PEBBLES, fields.mean(0)[None], gap) / 4


def test_another_date_halves_the_error_and_beats_a_linear_regression():
    auxiliary = other_date(PEBBLES)
    without, guided = judged(PEBBLES, GAP, 12), judged(PEBBLES, GAP, 12, auxiliary=[auxiliary])
    assert guided.best < 0.4 * without.best and guided.best < 0.6 * regression_error(PEBBLES, GAP, auxiliary)
    assert 0.75 < guided.sureness < 1.3


@pytest.mark.parametrize("useless", [generated("hills"), np.ones(PEBBLES.shape)], ids=["unrelated", "constant"])
def test_a_useless_auxiliary_raster_does_little_harm(useless):
    assert error(filled(PEBBLES, GAP, auxiliary=[useless]), PEBBLES, GAP) < 1.1 * error(
        filled(PEBBLES, GAP), PEBBLES, GAP
    )


@pytest.mark.parametrize("tile", [512, 70])
def test_each_cell_is_guided_by_the_auxiliary_rasters_that_are_known_there(tile, monkeypatch, caplog):
    monkeypatch.setattr(tiles, "TILE", tile)
    caplog.set_level("INFO")
    west, east = other_date(PEBBLES, 1), other_date(PEBBLES, 2)
    west[:, 70:] = east[:, :130] = np.nan
    fields = filled(PEBBLES, GAP, auxiliary=[west, east])
    neither = GAP & np.isnan(west) & np.isnan(east)
    plain = filled(PEBBLES, GAP)
    for known in (~np.isnan(west), ~np.isnan(east)):
        assert error(fields, PEBBLES, GAP & known) < 0.4 * error(plain, PEBBLES, GAP & known)
    assert error(fields, PEBBLES, neither) < 1.15 * error(plain, PEBBLES, neither)
    assert f"guided {(GAP & ~neither).sum()} gap cells. At the other {neither.sum()}" in caplog.text


def test_a_coarser_dem_rebuilds_a_summit_in_a_void():
    y, x = np.indices((200, 200)) - 100
    dem = 3000 + 400 * np.exp(-(x**2 + y**2) / 900) + 3 * generated("hills")
    void = np.hypot(x, y) < 25
    coarse = ndimage.zoom(dem.reshape(25, 8, 25, 8).mean((1, 3)), 8, order=1, mode="nearest", grid_mode=True) - 47
    fields = filled(dem, void, auxiliary=[coarse])
    assert dem[~void].max() < 3220 and (abs(fields[:, 100, 100] - dem[100, 100]) < 25).all()


def test_an_older_map_or_radar_guides_classes():
    classes = generated("levees")
    gap = discs(classes.shape)
    radar = np.array([0, 2, -2])[classes.astype(int)] + np.random.default_rng(0).normal(size=classes.shape)
    wrong = [
        (filled(classes, gap, auxiliary=a) != classes)[:, gap].mean() for a in (None, [(classes + 1) % 3], [radar])
    ]
    assert wrong[1] < 0.15 * wrong[0] and wrong[2] < 0.4 * wrong[0]


def test_bands_follow_the_bands_of_another_date_and_codes_stay_codes():
    scene = np.stack([PEBBLES, generated("hills")])
    other = np.stack([other_date(band) for band in scene[::-1]])
    guided, plain = (filled(scene, GAP, multiband=True, auxiliary=a) for a in ([other], None))
    assert error(guided[:, 0], PEBBLES, GAP) < 0.4 * error(plain[:, 0], PEBBLES, GAP)
    scene[1] = 4 * blobs(PEBBLES.shape)
    assert set(np.unique(filled(scene, GAP, multiband=True, auxiliary=[other])[:, 1])) == {0, 4, 8}


def test_layers_follow_an_auxiliary_volume():
    volume = generated("hills_3d")[:12]
    gap = np.zeros(volume.shape, bool)
    gap[2:, 15:45, 15:45] = True
    guided, plain = (filled(volume, gap, 2, auxiliary=a) for a in ([np.tanh(volume / 2)], None))
    assert error(guided, volume, gap) < 0.2 * error(plain, volume, gap) < 0.2 * volume.std()


def test_a_gap_far_wider_than_the_structures_keeps_their_histogram():
    image = generated("ridges")
    gap = np.zeros(image.shape, bool)
    gap[100:300, 100:300] = True
    inside = filled(image, gap)[:, 130:270, 130:270]
    assert abs(inside.mean() - image.mean()) < 0.2 * image.std() and 0.8 < inside.std() / image.std() < 1.2


def test_any_small_raster_is_filled_within_its_range_or_refused():
    generator = np.random.default_rng(0)
    done = 0
    for _ in range(120):
        shape = (generator.choice([1, 1, 2, 5]), *generator.choice([1, 3, 17, 40, 70], 2))
        image = generator.normal(size=shape) * generator.choice([0, 1e-9, 1, 1e12]) + generator.choice([0, 1e6])
        image = np.sign(image) if generator.random() < 0.2 else image
        gap = ndimage.gaussian_filter(generator.random(shape), 2) > generator.uniform(0.48, 0.55)
        auxiliary = np.where(generator.random(shape) < generator.choice([0, 0.02, 1]), np.nan, generator.random(shape))
        guided, multiband = generator.random(2) < 0.4
        try:
            fields = filled(image, gap, 1, auxiliary=[auxiliary] * int(guided), multiband=multiband)
        except TerraquiltError as refusal:
            assert "too few known cells" in str(refusal)
            continue
        done += gap.any()
        assert np.isfinite(fields).all() and (fields[0] == image)[~gap].all()
        assert guided or image.min() <= fields.min() <= fields.max() <= image.max()
    assert done > 30
