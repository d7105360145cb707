"""The quality of gosim and varmax, on images and worlds that the project generates. Limits leave room for chance."""

import numpy as np
import pytest
from optimize_cases import classes, roughness, sampled, smooth

from benchmarks.quality import conditions, score
from benchmarks.quality.calibration import calibrate, totals
from benchmarks.quality.images import generated
from benchmarks.quality.worlds import WORLDS
from terraquilt.core import TerraquiltError, gosim, varmax
from terraquilt.core.simulate.arguments import make_problem
from terraquilt.core.simulate.gosim import Gosim
from terraquilt.core.simulate.varmax import Varmax

both = pytest.mark.parametrize("method", [gosim, varmax])


@both
def test_channels_keep_their_patterns_and_are_not_copied(method):
    image = generated("channels")
    fields = method(image, image.shape, realizations=6, seed=0)
    assert score.patterns(image, fields, True) < 0.006
    assert score.connectivity(image, fields, True) < 0.08
    assert score.verbatim(image, fields[:3], True) <= 0.15


@both
def test_pebbles_keep_their_texture_and_are_not_copied(method):
    image = generated("pebbles")
    fields = method(image, image.shape, realizations=10, seed=0)
    assert roughness(fields) == pytest.approx(roughness(image), rel=0.06)
    assert score.patterns(image, fields, False) < 0.09
    assert score.verbatim(image, fields, False) <= 0.15


def test_noise_is_not_averaged_away():
    image = smooth((120, 120), 8.0) + 0.3 * np.random.default_rng(0).standard_normal((120, 120))
    assert roughness(gosim(image, image.shape, realizations=3, seed=0)) == pytest.approx(roughness(image), rel=0.1)


@pytest.mark.parametrize(("world", "data", "error"), [("smooth", 150, 1.25), ("rough", 20, 1.08), ("channels", 150, 1)])
def test_the_spread_predicts_the_error(world, data, error):
    figures = calibrate(gosim, WORLDS[world], data, truths=6, realizations=6)
    assert 0.75 < figures["sureness"] < 1.25
    assert figures["error"] < error
    assert figures.get("islands", 0) < 0.5


def test_totals_vary_as_between_true_fields():
    assert 0.7 < totals(gosim, WORLDS["rough"], realizations=40, iterations=6) < 1.35


@both
def test_a_share_that_rises_eastward_is_followed(method):
    figures = conditions.graded(method, generated("channels"), 8)
    assert figures.worst_fifth < 0.05
    assert figures.islands <= 0.5


def test_calibrated_soft_data_are_reproduced():
    survey = conditions.survey_map(generated("channels", seed=1)[:160, :160])
    assert conditions.soft(gosim, generated("channels"), survey, 8) < 0.07


@both
def test_a_vertical_proportion_curve_is_followed(method):
    curve = np.linspace(0.6, 0.1, 12)[:, None, None]
    fields = method(classes((16, 40, 40)), (12, 30, 30), realizations=4, seed=0, proportions={7: curve})
    assert np.mean(fields.reshape(4, 3, -1) == 7, (0, 2)) == pytest.approx(curve.reshape(3, 4).mean(1), abs=0.1)


@both
def test_an_auxiliary_variable_places_the_patterns(method):
    east = np.tile(np.linspace(0, 1, 120), (120, 1))
    image = np.where(east < 0.5, smooth((120, 120), 1.0), smooth((120, 120), 5.0))
    fields = method(image, (120, 120), realizations=2, seed=0, auxiliary=[east.T], image_auxiliary=[east])
    assert roughness(fields[:, :45]) == pytest.approx(roughness(image[:, :45]), rel=0.15)
    assert roughness(fields[:, 75:]) == pytest.approx(roughness(image[:, 75:]), rel=0.35)


@both
def test_proportions_hold_inside_a_mask(method):
    mask = np.hypot(*np.indices((120, 120)) - 50) < 45
    fields = method(classes((120, 120)), (120, 120), realizations=6, seed=0, mask=mask, proportions={200: 0.55})
    assert (np.isnan(fields) == ~mask).all()
    assert np.mean(fields[:, mask] == 200) == pytest.approx(0.55, abs=0.05)


def test_varmax_without_diversity_is_gosim():
    image, data = classes((90, 90)), sampled(classes((50, 50), seed=1), 20)
    alone = gosim(image, (50, 50), hard_data=data, realizations=2, seed=4)
    assert np.array_equal(varmax(image, (50, 50), hard_data=data, realizations=2, seed=4, diversity=0), alone)


def test_only_gaussian_values_are_left_to_kriging():
    data = sampled(smooth((40, 40)), 9)
    weights = [
        Gosim(make_problem(image, (40, 40), hard_data=data)).settings["data_weight"]
        for image in (generated("hills"), np.exp(generated("hills")), generated("pebbles"))
    ]
    assert weights == [0, 0, 0.7]


@both
@pytest.mark.parametrize("make", [classes, smooth])
@pytest.mark.parametrize(("image_shape", "shape"), [((60, 60), (40, 40)), ((10, 24, 24), (6, 16, 16))])
def test_the_published_algorithms_honour_the_data(method, make, image_shape, shape):
    image, data = make(image_shape), sampled(make(shape, seed=1), 12)
    fields = method(image, shape, hard_data=data, realizations=2, seed=0, as_published=True, iterations=6)
    assert (fields[:, ~np.isnan(data)] == data[~np.isnan(data)]).all()
    assert roughness(fields) < 1.5 * roughness(image)  # their start is noise


def test_gosim_as_published_takes_its_table_3():
    settings = Gosim(make_problem(generated("channels"), (250, 250)), as_published=True).settings
    assert settings["patch_size"] == "11x11"
    assert settings["iterations"] == "20,15,5,4,3"
    assert settings["data_weight"] == "0,0.1,0.15,0.2,0.2"
    assert (settings["start"], settings["reclassification"]) == ("noise", "kmeans")


@pytest.mark.parametrize("method_type", [Gosim, Varmax])
@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"as_published": True}, "as published takes no"),
        ({"histogram_matching": "local"}, "would level the trend"),
        ({"iterations": [3, 2], "scales": 3}, "2 by the iterations and 3 by the scales"),
        ({"iterations": "3,two"}, "number of iterations"),
    ],
)
def test_settings_at_odds_are_refused(method_type, settings, message):
    with pytest.raises(TerraquiltError, match=message):
        method_type(make_problem(classes((40, 40)), (20, 20), proportions={7: 0.5}), **settings)
