"""Bounded Gaussian values against SciPy's truncated law and plain rejection, and the fit against known laws."""

import numpy as np
import pytest
from scipy import stats

from terraquilt.core import TerraquiltError, direct_sampling, fpsim, gaussian_field, gosim, quilt, varmax
from terraquilt.core.geostats.gaussian.bounds import Bounds
from terraquilt.core.geostats.gaussian.truncated import StandIns, TruncatedNormal, folded, moments, propagate, swing
from terraquilt.core.grid import HardData
from terraquilt.core.synthetic.gaussian import GaussianField

COVARIANCE = np.exp(-((np.subtract.outer(np.arange(5.0), np.arange(5.0)) / 2.5) ** 2)) + 1e-3 * np.eye(5)
LOWER, UPPER = np.array([0.5, -np.inf, -0.2, -np.inf, -1]), np.array([np.inf, 1.5, 1.0, 0.4, np.inf])


def by_rejection():
    draws = np.random.default_rng(0).multivariate_normal(np.zeros(5), COVARIANCE, 200_000)
    kept = ((draws > LOWER) & (draws < UPPER)).all(axis=1)
    return draws[kept], kept.mean()


def test_the_moments_are_those_of_the_truncated_law_far_out_too():
    lower, upper = np.array([-np.inf, 0, 30, -1, -np.inf]), np.array([0.3, np.inf, np.inf, 2, -25])
    np.testing.assert_allclose(moments(lower, upper), stats.truncnorm.stats(lower, upper), rtol=1e-5)


def test_the_sampler_has_the_law_that_rejection_gives():
    law, generator = (
        TruncatedNormal(np.zeros(5), np.linalg.cholesky(COVARIANCE), LOWER, UPPER),
        np.random.default_rng(1),
    )
    draws, exact = np.array([law.draw(generator) for _ in range(3000)]), by_rejection()[0]
    assert all(stats.ks_2samp(*pair).pvalue > 0.005 for pair in zip(draws.T, exact.T))
    np.testing.assert_allclose(np.cov(draws.T), np.cov(exact.T), atol=0.03)


def test_a_swing_equals_many_small_steps():
    start = np.array([0.8, 0.9, 0.5, 0.1, 0.0])
    push = np.linalg.cholesky(COVARIANCE) @ np.random.default_rng(2).standard_normal(5)
    position, velocity, step = start.copy(), push.copy(), np.pi / 2 / 20_000
    for _ in range(20_000):
        position, velocity = position + step * velocity, velocity - step * position
        for each in np.flatnonzero((position < LOWER) & (velocity < 0) | (position > UPPER) & (velocity > 0)):
            velocity -= 2 * velocity[each] * COVARIANCE[each] / COVARIANCE[each, each]
    swing(start, push, COVARIANCE, LOWER, UPPER, 1.0)
    np.testing.assert_allclose(start, position, atol=0.01)


def test_propagation_gives_the_means_and_the_chance_of_the_bounds():
    exact, chance = by_rejection()
    found = propagate(COVARIANCE, LOWER, UPPER, StandIns.vague(LOWER, UPPER), 30)
    np.testing.assert_allclose(found.means, exact.mean(axis=0), atol=0.02)
    assert found.log_chance == pytest.approx(np.log(chance), abs=0.1)  # it is exact only for independent values
    apart = propagate(np.eye(5), LOWER, UPPER, StandIns.vague(LOWER, UPPER), 30)
    assert np.exp(apart.log_chance) == pytest.approx(np.prod(stats.norm.cdf(UPPER) - stats.norm.cdf(LOWER)))


@pytest.mark.parametrize("bounds", [(0, np.inf), (2, np.inf), (-np.inf, -1), (1, 1.5)])
def test_folding_gives_the_truncated_law_where_a_bound_bites(bounds):
    values = np.random.default_rng(3).standard_normal(5000)
    found = folded(values, *(np.full(5000, float(side)) for side in bounds))
    assert stats.kstest(found, stats.truncnorm(*bounds).cdf).statistic < 0.03


def test_a_bounded_cell_is_drawn_given_the_data_and_carries_its_neighbours():
    data, lower = np.full((2, 9, 12), np.nan)
    data[4, 3], lower[4, 6] = -1, 0.5
    law = {"correlation_length": 12, "mean": 0, "standard_deviation": 1}
    fields = gaussian_field((9, 12), "exponential", hard_data=data, lower=lower, realizations=600, seed=1, **law)
    correlation = np.exp(-3 * 3 / 12)
    mean, spread = -correlation, np.sqrt(1 - correlation**2)
    expected = stats.truncnorm((0.5 - mean) / spread, np.inf, mean, spread)
    assert stats.kstest(fields[:, 4, 6], expected.cdf).pvalue > 0.01
    assert fields[:, 4, 7].mean() == pytest.approx(np.exp(-3 / 12) * expected.mean(), abs=0.08)


def test_values_do_not_pile_up_at_a_bound_far_out():
    fields = gaussian_field((100, 100), "exponential", correlation_length=20, lower=3, seed=2)
    assert fields.min() > 3 and (fields < 3.02).mean() < 0.03


@pytest.mark.parametrize("model", ["gaussian", "exponential"])
def test_a_raster_of_bounds_is_kept_with_no_pile_up(model):
    lower = np.full((60, 60), np.nan)
    lower[:, :30] = 0.1
    fields = gaussian_field((60, 60), model, correlation_length=15, lower=lower, upper=2.7, realizations=3, seed=2)
    assert fields[:, :, :30].min() >= np.float64(0.1) and fields.max() <= np.float64(2.7)
    assert (fields[:, :, :30] < 0.11).mean() < 0.01
    assert fields[:, :, 45:].min() < -0.5


def test_the_fit_sees_through_a_detection_limit():
    law = {"correlation_length": 10, "mean": 3, "standard_deviation": 2}
    truth = gaussian_field((120, 120), "exponential", seed=3, **law)[0]
    sampled = np.random.default_rng(3).random(truth.shape) < 0.02
    data, upper = np.where(sampled & (truth > 3.5), truth, np.nan), np.where(sampled & (truth <= 3.5), 3.5, np.nan)
    assert np.nanmean(data) > 4.5 and np.nanstd(data) < 1.3
    bounds = Bounds.of(None, upper, (1, 120, 120))
    fitted = GaussianField(truth.shape, "exponential", hard_data=HardData.of(data), bounds=bounds).settings
    assert fitted["mean"] == pytest.approx(3, abs=0.4)
    assert fitted["standard_deviation"] == pytest.approx(2, rel=0.15)
    assert fitted["correlation_length"] == pytest.approx(10, rel=0.35)


def test_the_fit_finds_the_direction_the_model_and_the_nugget():
    law = {"correlation_length": 400, "minor_length": 150, "direction": 30, "nugget": 0.1}
    truth = gaussian_field((100, 100), seed=4, spacing=(10, 10), **law)[0]
    data = np.where(np.random.default_rng(4).random(truth.shape) < 0.06, truth, np.nan)
    fitted = GaussianField(truth.shape, "auto", hard_data=HardData.of(data), spacing=(10, 10)).settings
    assert fitted["model"] == "gaussian"
    assert {name: fitted[name] for name in law} == pytest.approx(law, rel=0.3)


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"lower": 2, "upper": 1}, "bounds cross in 12 cell.* lower one, 2, lies above the upper one, 1"),
        ({"upper": 1, "hard_data": np.arange(12.0).reshape(3, 4)}, "column 3, row 1 the value 2 lies above its upper"),
        ({"lower": np.zeros((4, 3))}, r"lower bound has the shape \(4, 3\), but the grid has \(3, 4\)"),
        ({"lower": np.full((3, 4), np.inf)}, "infinite values in the lower bound"),
    ],
)
def test_impossible_bounds_are_refused(settings, message):
    with pytest.raises(TerraquiltError, match=message):
        gaussian_field((3, 4), **settings)


@pytest.mark.parametrize("method", [quilt, fpsim, gosim, varmax, direct_sampling])
def test_every_method_keeps_its_bounds_and_its_data(method):
    image = gaussian_field((60, 60), correlation_length=10, seed=1)[0]
    data, lower, upper = np.full((3, 24, 30), np.nan)
    data[3, 3], data[12, 17], lower[12, 15], lower[20, 5], upper[:, 22:] = 0.5, -1, 1, 9, -0.2
    fields = method(image, data.shape, False, data, 2, 1, 1, lower=lower, upper=upper)
    assert (fields[:, [3, 12], [3, 17]] == [0.5, -1]).all()
    assert (fields[:, 12, 15] > 1).all() and (fields[:, 20, 5] > 9).all() and (fields[:, :, 22:] < -0.2).all()
    assert (fields[:, :, 22:] > -0.22).mean() < 0.05


def test_a_pattern_under_a_bound_has_the_truncated_law_and_no_spike():
    image = gaussian_field((150, 150), correlation_length=8, seed=1)[0]
    lower = np.full((64, 64), np.nan)
    lower[4::14, 4::14] = 0.8
    fields = quilt(image, lower.shape, False, realizations=12, seed=1, lower=lower)
    bounded, beside = fields[:, 4::14, 4::14], fields[:, 4::14, 5::14]
    assert stats.ks_2samp(bounded.ravel(), image[image > 0.8]).statistic < 0.1
    assert abs(bounded - beside).mean() < 1.3 * abs(np.diff(image)).mean()


def test_classes_take_no_bounds():
    with pytest.raises(TerraquiltError, match="Bounds are for continuous values"):
        quilt(np.eye(30), (20, 20), True, lower=0)
