"""A fitted image has the statistics of the ground that the data came from, and says what they can't tell."""

import logging

import numpy as np
import pytest
from logged_sites import changes, drilled, lenses, smooth
from scipy import special, stats

from terraquilt.core import TerraquiltError, fit_image, make_image
from terraquilt.core.geostats.surveys.hole_variogram import SHAPES
from terraquilt.core.geostats.surveys.holes import Holes
from terraquilt.core.inference.truncation import TruncatedField
from terraquilt.core.inference.waves import Lengths, wave_field

GROUND = lenses()
LOGS = drilled(GROUND, 400)


def touching(image):
    pairs = np.sort([image[1:].ravel(), image[:-1].ravel()], axis=0)
    return {(low, high): np.mean((pairs[0] == low) & (pairs[1] == high)) for low, high in ((0, 1), (0, 2), (1, 2))}


def test_the_image_has_the_codes_the_shares_and_the_rates_of_the_ground():
    image = fit_image(LOGS, seed=1)
    assert np.unique(image).tolist() == [3, 5, 7]
    for code in (3, 5, 7):
        assert np.mean(image == code) == pytest.approx(np.mean(LOGS[~np.isnan(LOGS)] == code), abs=0.002)
    np.testing.assert_allclose(changes(image)[0], changes(GROUND)[0], rtol=0.1)
    np.testing.assert_allclose(changes(image)[1:], changes(GROUND)[1:], rtol=0.25)
    np.testing.assert_array_equal(image, fit_image(LOGS, seed=1))


def test_classes_that_never_touch_in_the_logs_do_not_in_the_image():
    ground = np.array([0, 2, 1])[np.digitize(smooth((24, 50, 50), (3, 5, 5), 1), [-0.7, 0.7])]
    found = touching(fit_image(drilled(ground, 80), shape=(40, 40, 40), seed=1))
    assert found[0, 1] < 0.01 * min(found[0, 2], found[1, 2])


@pytest.mark.parametrize("direction", [0, 45, 135])
def test_the_direction_is_found(direction):
    ground = make_image((12, 90, 90), "ellipses", width=7, length=28, thickness=3, direction=direction, seed=1)
    image = fit_image(drilled(ground, 350), shape=(12, 90, 90), seed=1)
    steps = {0: (-2, 0), 45: (-2, 2), 90: (0, 2), 135: (2, 2)}
    rates = {angle: np.mean(image != np.roll(image, step, (1, 2))) / np.hypot(*step) for angle, step in steps.items()}
    assert min(rates, key=rates.get) == direction


def test_sizes_that_are_given_override_the_fit():
    logs = np.where(np.isnan(LOGS), np.nan, LOGS == 7)
    sizes = {"width": 80, "length": 200, "thickness": 3, "direction": 0, "spacing": (0.5, 10, 10)}
    image = fit_image(logs, shape=(40, 120, 80), seed=1, **sizes)
    np.testing.assert_allclose(2 * image.mean() / changes(image) * (0.5, 10, 10), (3, 200, 80), rtol=0.15)


def test_channels_cross_the_image_and_keep_the_shares_and_the_thickness():
    logs = np.where(np.isnan(LOGS), np.nan, LOGS == 7)
    image = fit_image(logs, objects="channels", shape=(24, 70, 70), seed=1)
    assert image.mean() == pytest.approx(np.nanmean(logs), abs=0.02)
    assert changes(image)[0] == pytest.approx(changes(GROUND == 7)[0], rel=0.2)
    assert changes(image)[2] < 0.6 * changes(image)[1]


def test_continuous_points_give_their_histogram_and_their_roughness():
    ground = np.exp(smooth((120, 120), 5, 2))
    points = drilled(ground, 400)
    image = fit_image(points, seed=1)
    assert image.ndim == 2 and (image.min(), image.max()) == (np.nanmin(points), np.nanmax(points))
    np.testing.assert_allclose(np.percentile(image, (10, 50, 90)), np.nanpercentile(points, (10, 50, 90)), rtol=0.03)
    own, true = (np.log(field[4:] / field[:-4]).std() for field in (image, ground))
    assert own == pytest.approx(true, rel=0.3)


@pytest.mark.parametrize("categorical", [True, False])
def test_logs_that_all_agree_give_beds(categorical):
    logs = drilled(np.broadcast_to(GROUND[:, :1, :1] + 0.0, GROUND.shape), 30)
    image = fit_image(logs, categorical, shape=(40, 30, 30), seed=1)
    down, *sideways = (abs(np.diff(image.astype(float), axis=axis)).mean() for axis in range(3))
    assert max(sideways) < down / 50


def test_a_section_gives_a_section():
    assert fit_image(drilled(GROUND[:, :1], 15), seed=1).shape[1] == 1


def test_holes_far_apart_are_said_not_to_give_the_width(caplog):
    logs = np.full(GROUND.shape, np.nan)
    logs[:, ::22, ::22] = GROUND[:, ::22, ::22]
    with caplog.at_level(logging.INFO):
        fit_image(LOGS, shape=(8, 8, 8), seed=1)
        assert "can't tell how wide" not in caplog.text
        fit_image(logs, shape=(8, 8, 8), seed=1)
    assert "can't tell how wide" in caplog.text and "typically 22 apart" in caplog.text


def within(rows, columns):
    logs = np.full(GROUND.shape, np.nan)
    logs[:, rows, columns] = GROUND[:, rows, columns]
    return logs


@pytest.mark.parametrize(
    ("logs", "settings", "cause"),
    [
        (LOGS * np.nan, {}, "No cell has hard data"),
        (LOGS * 0, {}, "one class or value, 0"),
        (within([5, 40, 70], [5, 60, 20]), {}, "too few holes"),
        (within(slice(9, 12), slice(9, 12)), {}, "all in one place"),
        (LOGS, {"objects": "dunes"}, "must be one of"),
        (LOGS, {"width": 0.1}, "too small for cells"),
        (LOGS, {"width": 1e9}, "too large for cells"),
        (LOGS, {"background": 4}, "is not in the hard data"),
        (LOGS, {"shape": (50, 50)}, "too small for data"),
        (LOGS, {"categorical": False, "objects": "channels"}, "are for classes"),
    ],
)
def test_what_cannot_be_fitted_is_refused(logs, settings, cause):
    with pytest.raises(TerraquiltError, match=cause):
        fit_image(logs, seed=1, **settings)


def test_the_chances_of_a_cut_field_are_the_bivariate_normal_ones():
    correlation = np.exp(-(0.6**2))
    normal = stats.multivariate_normal(cov=[[1, correlation], [correlation, 1]])
    low, high = special.ndtri([0.2, 0.5])
    joint = TruncatedField([0, 1], [2], np.array([0.2, 0.3, 0.5])).joint(0.6)
    np.testing.assert_allclose(joint[0].cumsum(), [normal.cdf([low, low]), normal.cdf([low, high]), 0.2], atol=3e-4)


@pytest.mark.parametrize("model", SHAPES)
def test_a_field_of_waves_has_its_variogram(model):
    field = wave_field((6, 150, 150), (1, 2, 1), Lengths(8, 4, 2), 90, model, np.random.SeedSequence(1))
    found = [
        np.mean((np.moveaxis(field, a, 0)[n:] - np.moveaxis(field, a, 0)[:-n]) ** 2) / 2
        for a, n in enumerate((1, 1, 4))
    ]
    np.testing.assert_allclose(found, SHAPES[model](0.5), rtol=0.12)


def test_pairs_of_holes_equal_a_plain_count():
    logs = drilled(GROUND[:6, :9, :9], 7)
    logs[np.random.default_rng(0).random(logs.shape) < 0.3] = np.nan
    cells = np.flatnonzero(~np.isnan(logs))
    holes = Holes.of(logs.shape, cells, np.equal.outer([3, 5, 7], logs.flat[cells]))
    pairs = holes.pairs()
    for (first, second), found in zip(pairs.holes, pairs.semivariance, strict=True):
        gaps = logs[(..., *holes.places[first])] - logs[(..., *holes.places[second])]
        assert found == pytest.approx(np.mean(gaps[~np.isnan(gaps)] != 0))
    assert len(pairs.holes) > 15
