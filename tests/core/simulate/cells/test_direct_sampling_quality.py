"""Small, seeded versions of direct sampling's benchmarks, on generated images."""

import numpy as np
import pytest

from benchmarks.quality import conditions, score, sites
from benchmarks.quality.calibration import calibrate, totals
from benchmarks.quality.images import generated
from benchmarks.quality.worlds import WORLDS
from terraquilt.core import direct_sampling


def test_channels_keep_their_patterns_and_stay_joined():
    image = generated("channels")
    fields = direct_sampling(image, image.shape, True, None, 5, 0, 1)
    assert score.histogram(image, fields, True) < 0.035
    assert score.patterns(image, fields, True) < 0.008
    assert score.connectivity(image, fields, True) < 0.06


@pytest.mark.xfail(strict=True, reason="they have 0.04 too much")
def test_channels_that_lie_at_random_keep_their_share():
    image = WORLDS["channels"].image()
    fields = direct_sampling(image, (250, 250), True, None, 10, 0, 1)
    assert score.histogram(image, fields, True) < 0.02 and score.patterns(image, fields, True) < 0.01


@pytest.mark.parametrize(
    "most",
    [0.35, pytest.param(0.15, marks=pytest.mark.xfail(strict=True, reason="0.2 to 0.3 of the tiles are copies"))],
)
def test_values_are_not_copied_in_large_pieces(most):
    images = [generated(name) for name in ("pebbles", "hills")]
    copied = [
        score.verbatim(image, direct_sampling(image, image.shape, False, None, 4, 0, 1), False) for image in images
    ]
    assert max(copied) < most


def test_dense_data_are_no_specks():
    truth = generated("ellipses", seed=1)[:100, :100]
    data = score.sample(truth, 400)
    fields = direct_sampling(generated("ellipses"), truth.shape, True, data, 4, 0, 1)
    figures = score.prediction(generated("ellipses"), fields, truth, data, True)
    assert figures["neighbours"] > 0.92
    assert figures["error"] < 0.4 * figures["prior"]


@pytest.mark.parametrize(("world", "data"), [("lenses", 60), ("rough", 20)])
def test_the_ensemble_is_as_sure_as_it_should_be(world, data):
    figures = calibrate(direct_sampling, WORLDS[world], data, truths=6, realizations=8, side=96, threads=1)
    assert 0.8 < figures["sureness"] < 1.25
    assert figures["error"] < 1.1


def test_totals_vary_as_between_true_fields():
    assert 0.7 < totals(direct_sampling, WORLDS["lenses"], realizations=40, side=64, threads=1) < 1.4


def test_patterns_turn_with_the_rotation():
    assert conditions.turned(direct_sampling, generated("ellipses"), 30, count=3).direction_error < 5


def test_the_share_follows_its_gradient_with_channels_unbroken():
    figures = conditions.graded(direct_sampling, generated("channels"), count=12)
    assert figures.worst_fifth < 0.05
    assert figures.islands < 1


def test_the_ensemble_follows_calibrated_soft_data():
    survey = conditions.survey_map(generated("ellipses", seed=1)[:120, :120])
    assert conditions.soft(direct_sampling, generated("ellipses"), survey, count=16) < 0.06


def test_joint_variables_keep_their_correlations():
    assert conditions.joint(direct_sampling, conditions.joint_image(), count=10, side=150) < 0.08


def test_a_fan_is_predicted_better_than_by_a_constant():
    fan = sites.fan(400)
    fan = fan._replace(wells=np.vstack([fan.wells[:3], fan.wells[3] % 2]))
    assert sites.brier(direct_sampling, fan, realizations=14) < 0.9 * sites.constant(fan)
