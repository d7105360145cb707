"""Covariance, kriging and normal scores against their formulas."""

import numpy as np
import pytest
from scipy import ndimage, stats

from terraquilt.core.geostats import table_sums
from terraquilt.core.geostats.correlation_length import correlation_lengths
from terraquilt.core.geostats.covariance import (
    banded_covariances,
    correlation_table,
    covariances_between,
    main_lobe,
    positive_definite,
    within,
)
from terraquilt.core.geostats.indicators import centred_indicators, commonest_classes
from terraquilt.core.geostats.kriging import SimpleKriging, validated_nugget
from terraquilt.core.geostats.normal_scores import NormalScores
from terraquilt.core.geostats.vecchia import VecchiaInverse
from terraquilt.core.variable import UNKNOWN

SHAPE = (1, 40, 50)


def smooth(shape, seed=0):
    """A field whose correlation is exp(-(y / 4)² - (x / 8)²)."""
    field = ndimage.gaussian_filter(np.random.default_rng(seed).normal(size=shape), (0, 2, 4), mode="wrap")
    return (field - field.mean()) / field.std()


def table_and_places(count):
    table = correlation_table(smooth((1, 400, 400))[None], np.array([1, 4, 8]), SHAPE)
    return table, np.array(np.unravel_index(np.random.default_rng(0).choice(2000, count, replace=False), SHAPE))


def test_the_table_is_the_images_correlation_and_positive_definite():
    table, places = table_and_places(500)
    _, y, x = np.indices(table.shape) - np.array(table.shape)[:, None, None, None] // 2
    assert abs(table - np.exp(-((y / 4) ** 2) - (x / 8) ** 2)).max() < 0.08
    assert np.linalg.eigvalsh(covariances_between(table, places, places)).min() > -1e-9


@pytest.mark.parametrize(
    ("count", "max_direct", "tolerance"), [(30, 999, 1e-9), (600, 999, 1e-9), (60, 0, 0.01), (900, 0, 0.01)]
)
def test_kriging_equals_the_solution_of_its_system(count, max_direct, tolerance):
    table, places = table_and_places(count)
    data = smooth(SHAPE, 1)[tuple(places)]
    weights = np.linalg.solve(covariances_between(table, places, places) + 0.03 * np.eye(count), data)
    plain = covariances_between(table, np.indices(SHAPE).reshape(3, -1), places) @ weights
    kriged = SimpleKriging(table, SHAPE, places, 0.03, max_direct).estimate(np.stack([data, -data]))
    assert np.std(kriged.reshape(2, -1) - [plain, -plain]) < tolerance


@pytest.mark.parametrize("count", [5, 900])
def test_sums_by_box_equal_the_plain_sum(count, monkeypatch):
    monkeypatch.setattr(table_sums, "MAX_BOX_CELLS", 600)
    table, places = table_and_places(count)
    table, weights = within(table, np.array([0, 9, 14])), np.random.default_rng(1).normal(size=count)
    plain = (covariances_between(table, np.indices(SHAPE).reshape(3, -1), places) @ weights).reshape(SHAPE)
    sums, field = table_sums.TableSums(table, SHAPE, places), np.zeros(SHAPE)
    for box, part in sums.by_box(weights):
        field[box] += part
    assert field == pytest.approx(plain) and sums.at_places(weights) == pytest.approx(plain[tuple(places)])


def test_vecchias_inverse_is_exact_where_all_data_are_neighbours():
    table, places = table_and_places(20)
    values, nugget = np.arange(20.0), np.linspace(0.01, 0.1, 20)
    exact = np.linalg.solve(covariances_between(table, places, places) + np.diag(nugget), values)
    assert VecchiaInverse(table, places, nugget)(values) == pytest.approx(exact)


@pytest.mark.parametrize("most", [0.12, pytest.param(0.1, marks=pytest.mark.xfail(strict=True, reason="0.113"))])
def test_a_main_lobe_is_made_a_valid_covariance_near_itself(most):
    lobe = main_lobe(smooth((1, 200, 200))[None], np.ones((1, 200, 200), bool))
    valid, places = positive_definite(lobe), table_and_places(1500)[1]
    assert np.linalg.eigvalsh(covariances_between(valid, places, places)).min() > -1e-9
    assert abs(within(valid, np.array(lobe.shape) // 2) - lobe).max() < most


def test_the_nugget_follows_the_noise_in_the_data():
    table, places = table_and_places(300)
    data, noise = smooth(SHAPE, 1)[tuple(places)], np.random.default_rng(2).normal(size=300)
    assert validated_nugget(table, places, data) <= 0.003
    assert 0.03 <= validated_nugget(table, places, data + 0.5 * noise) <= 1


def test_normal_scores_follow_the_ranks_and_come_back():
    values = np.random.default_rng(0).lognormal(size=20000)
    scores = NormalScores(values, (values.min(), values.max()))
    assert np.median(abs(scores.of(values) - stats.norm.ppf(stats.rankdata(values) / 20001))) < 0.01
    assert scores.shifted(scores.shifted(np.array([0.5, 2]), np.ones(2)), -np.ones(2)) == pytest.approx([0.5, 2])


def test_a_frequent_value_stays_itself_under_a_small_shift():
    rain = np.maximum(np.random.default_rng(0).normal(size=5000), 0)
    shifted = NormalScores(rain, (0, rain.max())).shifted(np.array([0, 0, np.nan]), np.array([0.3, 3, 1]))
    assert shifted[0] == 0 < shifted[1] and np.isnan(shifted[2])


def test_indicators_are_centred_and_pass_over_unknown_cells():
    shares = np.array([0.25, 0.75, 0])
    found = centred_indicators(np.array([0, 1, UNKNOWN], np.uint8), commonest_classes(shares, 3), shares)
    assert found.tolist() == [[-0.75, 0.25, 0], [0.75, -0.25, 0]]


def test_correlation_lengths_follow_the_axes():
    field = ndimage.gaussian_filter(np.random.default_rng(0).normal(size=(1, 300, 300)), (0, 2, 6), mode="wrap")
    codes = np.clip(127 + 30 * field / field.std(), 0, 254).astype(np.uint8)
    assert correlation_lengths(codes, False)[1:] == pytest.approx([4, 12], rel=0.15)


@pytest.mark.parametrize("shape", [(1, 60, 8), (1, 8, 60), (40, 6, 6), (1, 4, 4)])
def test_the_banded_system_gives_the_weights_of_the_whole_one(shape):
    generator = np.random.default_rng(0)
    table = np.einsum("z,y,x->zyx", *[1 - abs(np.arange(-3, 4)) / 4] * 3)
    places = np.array(np.unravel_index(generator.permutation(np.prod(shape))[:150], shape))
    nugget, residuals = 0.1 + generator.random(places.shape[1]), generator.normal(size=(3, places.shape[1]))
    whole = covariances_between(table, places, places) + np.diag(nugget)
    weights = SimpleKriging(table, shape, places, nugget).weights(residuals)
    np.testing.assert_allclose(weights @ whole, residuals, atol=1e-10)
    assert len(banded_covariances(table, places)[1]) <= 30
