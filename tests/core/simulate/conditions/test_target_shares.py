"""Soft data and proportions become one target by location."""

import numpy as np
import pytest

from terraquilt.core.errors import TerraquiltError
from terraquilt.core.simulate.arguments import make_problem
from terraquilt.core.simulate.conditions.soft_data import spread

# Stripes of the classes 1, 4 and 7, with the shares 0.5, 0.3 and 0.2.
IMAGE = np.tile(np.repeat([1, 4, 7], [10, 6, 4]), (60, 3))
SHAPE = (40, 50)
EAST = np.tile(np.linspace(0.05, 0.95, 50), (40, 1))


def shares_of(hard_data=None, **keywords):
    return make_problem(IMAGE, SHAPE, True, hard_data, **keywords).target_shares[:, 0]


@pytest.mark.parametrize("given", [{7: 0.6}, {7: 60}, {1: 0.25, 4: 0.15, 7: 0.6}, {4: 15, 7: 60}])
def test_classes_that_are_left_out_share_the_rest_as_in_the_image(given):
    assert shares_of(proportions=given).ravel() == pytest.approx([0.25, 0.15, 0.6], abs=1e-4)


def test_a_soft_map_holds_as_it_is_given_and_says_nothing_in_its_holes():
    soft = EAST.copy()
    soft[:10] = np.nan
    soft[-1, :2] = 0, 1
    shares = shares_of(soft_data={4: soft})
    assert np.allclose(shares[1], soft, atol=1e-4, equal_nan=True) and np.isnan(shares[:, :10]).all()
    assert np.allclose(shares[:, 10:].sum(axis=0), 1) and shares[1, -1, :2].tolist() == [0, 1]


def test_proportions_that_agree_with_a_soft_map_are_not_counted_twice():
    assert np.allclose(shares_of(soft_data={7: EAST}, proportions={7: 0.5})[2], EAST, atol=1e-3)


def test_proportions_set_the_total_and_a_soft_map_the_places():
    shares = shares_of(soft_data={7: EAST}, proportions={7: 0.3})[2]
    assert shares.mean() == pytest.approx(0.3, abs=0.005) and (np.diff(shares) > 0).all()


def test_independent_sources_multiply_their_odds():
    shares = shares_of(soft_data=[{7: 0.5}, {7: 0.5}])  # each turns odds of 1:4 into 1:1
    assert shares[2] == pytest.approx(0.8, abs=1e-3)


def test_a_doubtful_well_informs_its_surroundings_as_far_as_the_structures_reach():
    soft = np.full(SHAPE, np.nan)
    soft[20, 25] = 0.9
    share = shares_of(soft_data={7: soft})[2]
    assert share[20, 25] == pytest.approx(0.9, abs=1e-4) and np.isnan(share[20, 45])
    assert 0.9 > share[26, 25] > share[20, 28] > 0.2  # the stripes run north and south


def test_a_doubtful_well_outweighs_a_crowd_that_is_further_off():
    soft = np.full((1, *SHAPE), np.nan, np.float32)
    soft[0, 20, 25], soft[0, 13, 21:30:2] = 0.9, 0.1
    share = spread(np.stack([1 - soft, soft]), np.full((2, 1, 1, 1), 0.5), np.array([1, 8, 8]))[1, 0]
    assert share[19, 25] > 0.7 and share[14, 25] < 0.2


def test_the_rest_is_shared_as_in_the_image_of_each_zone():
    other = np.where(IMAGE == 1, 4, IMAGE)
    shares = shares_of(proportions={7: 0.2}, other_images=[other], zones=EAST > 0.5)
    assert np.allclose(shares[:, 0, [0, -1]].T, [[0.5, 0.3, 0.2], [0, 0.8, 0.2]], atol=1e-4)


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize("flipped", [False, True])
def test_only_a_map_for_the_wrong_class_is_said_to_contradict_the_data(seed, flipped, caplog):
    generator = np.random.default_rng(seed)
    truth = np.where(generator.random(SHAPE) < EAST, 7.0, 1.0)
    data = np.where(generator.random(SHAPE) < 0.02, truth, np.nan)
    shares_of(data, soft_data={1 if flipped else 7: EAST, 4: 0})
    assert ("contradict the soft data" in caplog.text) == flipped


@pytest.mark.parametrize(
    ("keywords", "words"),
    [
        ({"soft_data": {7: 1.5 * EAST}}, "soft data span 0.075 to 1.425"),
        ({"soft_data": {7: 300 * EAST}}, "auxiliary variable"),
        ({"soft_data": {7: 3 * EAST}}, "divide them by 100, or mend"),
        ({"soft_data": {7: EAST - 0.5}}, "from 0 to 1"),
        ({"soft_data": {7: EAST, 4: EAST}}, "soft data add up to 1.9"),
        ({"soft_data": {7: EAST * np.nan}}, "known in no cell"),
        ({"soft_data": EAST}, "must be a dictionary"),
        ({"soft_data": {2: EAST}}, "classes that the training image lacks: 2"),
        ({"proportions": {1: 0.2, 4: 0.2, 7: 0.2}}, "proportions add up to 0.6"),
        ({"proportions": {"sand": 0.2}}, "must be a dictionary"),
        ({"proportions": {1: 0.2}, "categorical": False}, "are for classes"),
    ],
)
def test_faulty_probabilities_are_named(keywords, words):
    with pytest.raises(TerraquiltError, match=words):
        make_problem(IMAGE, SHAPE, **keywords)
