"""Local proportions follow a trend in the data, leave stationary data alone, and don't trust noisy logs."""

import numpy as np
import pytest
from logged_sites import drilled, lenses, smooth, spoiled
from scipy.special import ndtr

from terraquilt.core import Simulator, TerraquiltError, cross_validate, direct_sampling, fpsim, gosim, quilt, varmax
from terraquilt.core.geostats.surveys.holes import Holes
from terraquilt.core.geostats.surveys.moving_average import AverageLevel, Kernel, average_at, moving_average
from terraquilt.core.simulate.arguments import make_problem

SHAPE = (60, 120)
EASTWARD = np.linspace(-1.5, 1.5, SHAPE[1])
IMAGE = (smooth((100, 100), 1.5, 1) > 0).astype(np.uint8)
TRENDING = drilled(smooth(SHAPE, 1.5, 2) + EASTWARD > 0, 300)
SOLID, GROUND = lenses((16, 50, 50), seed=1), lenses((8, 60, 60), seed=2)


def target(image, data, **settings):
    return make_problem(image, data.shape, None, data, proportions="local", **settings)


@pytest.mark.parametrize("method", [quilt, fpsim, gosim, varmax, direct_sampling])
def test_every_method_follows_a_trend_and_keeps_the_data(method):
    fields = method(IMAGE, SHAPE, True, TRENDING, 3, 1, proportions="local")
    wanted = target(IMAGE, TRENDING).target_shares[1]
    for end in (np.s_[..., :25], np.s_[..., -25:]):
        low, high = sorted([wanted[end].mean(), ndtr(EASTWARD)[end].mean()])  # the data draw it from one to the other
        assert high - low < 0.1 and low - 0.05 < fields[end].mean() < high + 0.05
    assert (fields == TRENDING)[:, ~np.isnan(TRENDING)].all()


def test_shares_vary_with_depth():
    ground = smooth((16, 30, 30), 1, 3) + np.linspace(-2, 2, 16)[:, None, None] > 0
    shares = target((smooth((20, 30, 30), 1, 4) > 0) * 1, drilled(ground, 60)).target_shares[1].mean(axis=(1, 2))
    np.testing.assert_allclose(shares, ground.mean(axis=(1, 2)), atol=0.12)


def test_without_a_trend_the_maps_are_those_without_local_proportions():
    data = drilled(smooth(SHAPE, 1.5, 5) > 0, 300)
    np.testing.assert_array_equal(
        quilt(IMAGE, SHAPE, True, data, 2, 1, proportions="local"), quilt(IMAGE, SHAPE, True, data, 2, 1)
    )


def test_a_trend_that_soft_data_tell_is_not_counted_twice_and_one_that_they_miss_is_added():
    told = np.broadcast_to(ndtr(EASTWARD), SHAPE)
    np.testing.assert_allclose(target(IMAGE, TRENDING, soft_data={1: told}).target_shares[1, 0], told, atol=1e-3)
    blind = np.where(np.arange(SHAPE[0])[:, None] == 7, 0.0, np.full(SHAPE, 0.5))
    shares = target(IMAGE, TRENDING, soft_data={1: blind}).target_shares[1, 0]
    assert shares[20:, -20:].mean() > 0.75 and not shares[7].any()


def test_continuous_values_take_the_local_mean_and_stay_in_range():
    data = drilled(np.exp(0.5 * smooth(SHAPE, 1.2, 6) + EASTWARD / 2), 200)
    image = np.exp(0.5 * smooth((100, 100), 1.2, 7))
    plain, local = (quilt(image, SHAPE, False, data, 6, 1, **own) for own in ({}, {"proportions": "local"}))
    true = np.exp(0.125 + EASTWARD / 2)
    errors = [abs(fields.mean(axis=(0, 1)) - true).mean() for fields in (plain, local)]
    assert errors[1] < 0.6 * errors[0] and local.min() > 0
    assert (local == data)[:, ~np.isnan(data)].all()


def test_exact_logs_steer_the_patterns_and_noisy_ones_do_not_unless_the_user_says_so():
    logs = drilled(GROUND, 300)
    assert not len(target(SOLID, logs).noisy_data.cells)
    assert len(target(SOLID, spoiled(logs, 0.4)).noisy_data.cells) == 8 * 300
    assert not len(target(SOLID, spoiled(logs, 0.4), data_error=0).noisy_data.cells)


def test_a_doubtful_log_shows_in_its_cells_and_paints_no_bull_s_eye():
    logs = spoiled(drilled(GROUND, 300), 0.5)
    logs[:, 27:34, 27:34] = np.nan
    logs[:, 30, 30] = 7
    simulator = Simulator(quilt, SOLID, logs.shape, True, logs, proportions="local")
    local = np.array([simulator.realize(1, index) for index in range(12)])
    exact = quilt(SOLID, logs.shape, True, logs, 12, 1)
    assert (local == logs)[:, ~np.isnan(logs)].all()
    beside = np.s_[..., [29, 31, 30, 30], [30, 30, 29, 31]]
    assert np.mean(local[beside] == 7) < 0.6 and np.mean(exact[beside] == 7) > 0.75
    again = simulator.resimulate(local[0], np.pad(np.ones((12, 12), bool), 24), seed=2)
    assert (again == logs)[~np.isnan(logs)].all()


def test_from_noisy_logs_alone_the_probabilities_can_be_believed():
    logs = spoiled(drilled(GROUND, 300), 0.4)
    local, exact = (
        cross_validate(quilt, None, logs, folds=3, realizations=10, seed=1, **own)
        for own in ({"proportions": "local"}, {})
    )
    assert local.fair_score < min(0.95 * exact.fair_score, 1.05 * local.local)
    assert [own.summary[-1]["verdict"] == "good" for own in (local, exact)] == [True, False]


def test_local_proportions_need_data():
    with pytest.raises(TerraquiltError, match="there are none"):
        quilt(IMAGE, SHAPE, proportions="local")


def test_the_moving_average_equals_a_plain_one():
    generator, shape = np.random.default_rng(0), (5, 30, 41)
    cells = np.sort(generator.choice(np.prod(shape), 200, replace=False))
    values = generator.standard_normal(200)
    holes, places = Holes.of(shape, cells, values[None]), np.indices(shape).reshape(3, -1)
    levels = [AverageLevel(Kernel.gaussian(np.inf), 1.0, 8.0), AverageLevel(Kernel.gaussian(12), np.inf, 2.0)]
    levels.append(AverageLevel(Kernel.gaussian(2), 0.0, 1.0))
    up, south, east = places[:, :, None] - np.array(np.unravel_index(cells, shape))[:, None]
    plain = 0
    for kernel, vertical, prior in levels:
        down = np.exp(-(((np.arange(5) - places[0, :, None]) / max(vertical, 1e-3)) ** 2) / 2).sum(axis=1)[:, None]
        weights = np.exp(-(south**2 + east**2) / kernel.reach**2 / 2 - (up / max(vertical, 1e-3)) ** 2 / 2) / down
        plain = (weights @ values + prior * plain) / (weights.sum(axis=1) + prior)
    np.testing.assert_allclose(average_at(holes, levels, places)[:, 0], plain, atol=1e-4)
    np.testing.assert_allclose(moving_average(holes, levels, shape).ravel(), plain, atol=0.02)
