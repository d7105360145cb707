"""`match_observations`, on forward models that cost nothing."""

import logging
import pickle

import numpy as np
import pytest
from scipy.stats import chi2

from terraquilt.core import Simulator, TerraquiltError, gaussian_field, make_image, match_observations, quilt
from terraquilt.core.inference.matching.proposals import Proposer
from terraquilt.core.inference.matching.search import Matcher
from terraquilt.core.inference.matching.verdict import Verdict, misfit_limit

SHAPE = (32, 40)
IMAGE = make_image((120, 120), width=5, seed=1)
TRUTH = make_image(SHAPE, width=5, seed=2)


def tile_means(field):
    return np.nan_to_num(field).reshape(4, 8, 2, 20).mean(axis=(1, 3))


@pytest.fixture(scope="module")
def simulator():
    return Simulator(quilt, IMAGE, SHAPE)


def test_fields_agree_within_the_error_and_no_further_and_keep_their_data_and_mask():
    data = np.full(SHAPE, np.nan)
    data[3::9, 4::9] = TRUTH[3::9, 4::9]
    mask = np.ones(SHAPE, bool)
    mask[:2, :3] = False
    calls = []

    def counted(field):
        calls.append(np.array_equal(field[3::9, 4::9], TRUTH[3::9, 4::9]) and np.array_equal(np.isnan(field), ~mask))
        return tile_means(field)

    simulator = Simulator(quilt, IMAGE, SHAPE, True, data, mask=mask)
    result = match_observations(simulator, counted, tile_means(TRUTH), 0.04, 2, seed=1, threads=1, max_runs=200)
    misfits = [np.sqrt(np.mean((tile_means(own) - tile_means(TRUTH)) ** 2)) / 0.04 for own in result.fields]
    np.testing.assert_allclose(result.misfits, misfits, rtol=1e-5)
    assert result.matched.all() and min(misfits) > 0.5 and max(misfits) <= 1.2
    assert all(calls) and len(calls) == result.runs.sum() and result.runs.min() > 20
    assert not np.array_equal(*result.fields, equal_nan=True)


def test_continuous_values_in_a_volume_are_matched():
    image = gaussian_field((8, 40, 40), correlation_length=8, seed=1)[0]
    wanted = image.mean() + np.array([0.5, -0.5]) * image.std()
    halves = lambda field: [field[..., :8].mean(), field[..., 8:].mean()]  # noqa: E731
    result = match_observations(Simulator(quilt, image, (4, 16, 16)), halves, wanted, 0.05, seed=1, max_runs=150)
    np.testing.assert_allclose(halves(result.fields[0]), wanted, atol=0.085)


def test_a_realization_depends_on_the_seed_and_its_number_alone(simulator):
    given = simulator, tile_means, tile_means(TRUTH), 0.01
    two, three = (match_observations(*given, count, 5, count - 1, max_runs=16) for count in (2, 3))
    np.testing.assert_array_equal(two.fields, three.fields[:2])
    assert pickle.loads(pickle.dumps(two)).runs.tolist() == [16, 16]


def test_an_impossible_observation_is_named_and_does_not_spoil_the_others(simulator, caplog):
    observed = tile_means(TRUTH).astype(float)
    observed[1, 1], observed[0, 0] = 3, np.nan
    with caplog.at_level(logging.WARNING):
        result = match_observations(simulator, tile_means, observed, 0.06, seed=1, max_runs=120)
    assert not result.matched[0] and result.runs[0] <= 120 and result.unmet.tolist() == [3]
    assert "not matched" in caplog.text and "observed[3] (3;" in caplog.text
    others = (result.simulated[0] - observed).ravel()[[1, 2, 4, 5, 6, 7]]
    assert np.sqrt(np.mean(others**2)) <= 1.2 * 0.06


def test_a_field_that_the_model_cannot_solve_is_never_the_result(simulator):
    def fragile(field):
        return np.nan if field[16, 20] == 0 else tile_means(field)

    assert match_observations(simulator, fragile, tile_means(TRUTH), 0.01, seed=1, max_runs=30).fields[0, 16, 20] == 1


def test_parameters_are_found_and_held_out_observations_are_unused_at_first(simulator):
    def search(last):
        observed, held_out = np.array([0.7, 0.7, last]), np.array([False, False, True])
        forward = lambda field, parameters: np.repeat(parameters, 3)  # noqa: E731
        matcher = Matcher(Proposer(simulator, 1), forward, observed, np.full(3, 0.01), 20, 1, held_out)
        return matcher(np.random.SeedSequence(1))

    agreeing, lower = search(0.7), search(0.6)
    assert agreeing.parameters == pytest.approx([0.7], abs=0.015)
    np.testing.assert_allclose(agreeing.foretold, lower.foretold)
    assert lower.parameters[0] < agreeing.parameters[0] - 0.01


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        ({"error": 0}, "above 0"),
        ({"error": [1, 2, 3]}, "one for each"),
        ({"observed": [np.nan]}, "at least one"),
        ({"forward": lambda field: [1, 2]}, r"shape \(2,\)"),
        ({"forward": lambda field: None}, "returned nothing"),
        ({"forward": lambda field: np.nan}, "NaN for every field"),
        ({"simulator": quilt}, "Give a Simulator"),
        ({"max_runs": 0}, "number of runs"),
    ],
)
def test_bad_arguments_are_named(simulator, changes, said):
    given = {"simulator": simulator, "forward": tile_means, "observed": tile_means(TRUTH), "error": 0.1, "max_runs": 5}
    with pytest.raises(TerraquiltError, match=said):
        match_observations(**given | changes)


def test_the_limit_and_the_range_of_a_prediction_are_those_of_their_laws():
    assert misfit_limit(200) ** 2 * 200 == pytest.approx(chi2.ppf(0.95, 200)) and misfit_limit(3) == 1.2
    values = np.random.default_rng(0).normal(size=(9, 4000))
    verdict = Verdict(values[1:], values[0], np.full(4000, 1e-3))
    assert verdict.prediction(np.ones(4000, bool)) == pytest.approx((np.sqrt(9 / 8), 0.8), abs=0.03)
