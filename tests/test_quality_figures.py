"""The benchmarks' own figures give the answers that can be worked out, and tell a bad ensemble from a good one."""

import numpy as np
import pytest

from benchmarks import page
from benchmarks.quality import calibration, score
from benchmarks.quality.flow import flow, islands
from benchmarks.quality.images import generated
from benchmarks.quality.worlds import WORLDS


def test_copies_of_the_image_score_no_error_and_no_spread():
    image = generated("levees")[:90, :120]
    expected = {"histogram": 0, "variogram": 0, "patterns": 0, "connectivity": 0, "verbatim": 1, "spread": 0}
    assert score.score(image, [image, image], True) == pytest.approx(expected, abs=1e-9)


def test_shuffled_cells_keep_only_the_histogram():
    image, generator = generated("pebbles")[:90, :120], np.random.default_rng(0)
    figures = score.score(image, [generator.permutation(image.ravel()).reshape(image.shape) for _ in range(3)], False)
    assert figures["histogram"] == figures["verbatim"] == 0 and figures["spread"] == pytest.approx(1, abs=0.05)
    assert min(figures["variogram"], figures["patterns"], figures["connectivity"]) > 0.1


def test_few_draws_do_not_bias_the_figures_of_a_right_ensemble():
    truth, *draws = np.random.default_rng(0).normal(size=(6, 50_000))
    draws = np.array(draws)
    assert score.ranked_probability_score(draws, truth) == pytest.approx(np.pi**-0.5, abs=0.01)
    assert calibration.sureness(draws, truth) == pytest.approx(1, abs=0.03)
    assert calibration.coverage(draws, truth) == pytest.approx(0.8, abs=0.01)
    assert calibration.sureness(draws / 2, truth) > 3 and calibration.coverage(draws / 2, truth) < 0.7


def test_blunders_count_only_unanimous_cells():
    assert calibration.blunders(np.array([[0, 0, 1], [0, 0, 0]]), np.array([0, 1, 1])) == 0.5


def test_flow_along_and_across_beds_is_their_arithmetic_and_harmonic_mean():
    beds = np.tile([[0], [1]], (3, 4))
    assert (flow(beds, 9), flow(beds.T, 9)) == pytest.approx((5, 1.8))


def test_an_island_reaches_no_edge():
    field = np.zeros((7, 7))
    field[0, 0] = field[1, 1] = field[4, 4] = 1
    assert islands(field) == 1


def test_an_exact_sampler_is_found_calibrated_and_as_good_as_kriging():
    world = WORLDS["skewed"]
    figures = calibration.calibrate(calibration.exact(world), world, 60, truths=6, realizations=10, side=80, threads=1)
    assert [figures[name] for name in ("sureness", "error", "coverage")] == pytest.approx([1, 1, 0.8], rel=0.15)


def test_every_benchmark_has_a_name_of_its_own_and_says_how_it_measures():
    listed = page.benchmarks()
    assert len({benchmark.name for benchmark in listed}) == len(listed) > 5
    assert all(benchmark.method for benchmark in listed)
    assert all(benchmark.page().exists() for benchmark in listed)
