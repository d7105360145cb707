"""The public `Simulator`: its realizations, their resimulation, and other data."""

import pickle

import numpy as np
import pytest

from benchmarks.quality import conditions, score
from benchmarks.quality.chains import worn
from benchmarks.quality.images import generated, images
from terraquilt.core import Simulator, TerraquiltError, direct_sampling, fpsim, gosim, quilt, varmax
from terraquilt.core.simulate.patches.bank import ImageBank

every_method = pytest.mark.parametrize("method", [quilt, fpsim, gosim, direct_sampling])
SHAPE = (60, 70)
WHERE = np.hypot(*np.indices(SHAPE) - 30) < 16


def data_of(name, count=30, seed=0):
    return score.sample(generated(name, 1)[: SHAPE[0], : SHAPE[1]], count, seed)


@every_method
@pytest.mark.parametrize("name", ["channels", "hills"])
def test_a_realization_is_the_functions_also_with_other_data(method, name):
    first, second = data_of(name), data_of(name, 200, seed=1)
    simulator = Simulator(method, generated(name), SHAPE, hard_data=first)
    others = [(simulator.with_data(second), second), (simulator.with_data(None), None), (simulator, first)]
    for own, data in others:
        assert np.array_equal(own.realize(4, 1), method(generated(name), SHAPE, None, data, 2, 4)[1])


def test_other_data_do_not_prepare_the_image_again():
    simulator = Simulator(quilt, generated("channels"), SHAPE, rotation=20)
    banks = [
        own._method.problem.from_images(ImageBank) for own in (simulator, simulator.with_data(data_of("channels")))
    ]
    assert banks[0] is banks[1]


@every_method
@pytest.mark.parametrize("name", ["channels", "hills", "pebbles"])
def test_a_region_is_drawn_anew_through_its_data_and_nothing_else_changes(method, name):
    data = data_of(name, 60)
    simulator = Simulator(method, generated(name), SHAPE, hard_data=data)
    field = simulator.realize(1)
    before, new = field.copy(), simulator.resimulate(field, WHERE, 2)
    assert np.array_equal(field, before) and np.array_equal(new[~WHERE], field[~WHERE]) and new.dtype == field.dtype
    assert np.nanmax(abs(new - data)) == 0 and np.mean(new[WHERE] != field[WHERE]) > 0.02
    assert np.array_equal(new, simulator.resimulate(np.where(WHERE, np.nan, field), WHERE, 2))
    assert np.array_equal(new, pickle.loads(pickle.dumps(simulator)).resimulate(field, WHERE, 2))
    assert not np.array_equal(new, simulator.resimulate(field, WHERE, 3))


@pytest.mark.parametrize("name", ["channels", "ellipses", "hills"])
def test_the_new_part_joins_its_rim(name):
    simulator = Simulator(quilt, generated(name), SHAPE)
    fields = np.array([simulator.realize(1, index) for index in range(12)])
    new = np.array([simulator.resimulate(field, WHERE, seed) for seed, field in enumerate(fields)])
    at_rim = np.diff(WHERE)
    unjoined = np.where(WHERE, np.roll(fields, 1, axis=0), fields)
    assert abs(np.diff(new))[:, at_rim].mean() < 0.2 * abs(np.diff(unjoined))[:, at_rim].mean()


@pytest.mark.parametrize("name", ["channels", "ellipses"])
def test_a_chain_of_windows_keeps_the_patterns_and_the_shares(name):
    figures = worn(quilt, next(images(name)), chains=4)
    assert figures.patterns < 1.3 and figures.drift < 0.03, figures


@pytest.mark.filterwarnings("error")
def test_the_conditions_hold_in_the_new_part():
    image, (y, x) = generated("ellipses").astype(np.uint8), np.indices(SHAPE)
    mask, chance = y > 20, np.where(y > 38, 0.0, 0.6)
    simulator = Simulator(quilt, image, SHAPE, mask=mask, soft_data={1: chance}, rotation=x)
    new = np.array([simulator.resimulate(simulator.realize(1, seed), WHERE, seed) for seed in range(30)])
    assert (np.isnan(new) == ~mask).all() and not new[:, y > 38].any()
    assert new[:, WHERE & mask & (y <= 38)].mean() == pytest.approx(0.6, abs=0.1)


def test_joint_variables_and_volumes_are_drawn_anew():
    image = conditions.joint_image()
    simulator = Simulator(quilt, image, SHAPE, multiband=True)
    new = simulator.resimulate(simulator.realize(1), WHERE, 2)
    assert {tuple(cell) for cell in new.reshape(3, -1).T.tolist()} <= {
        tuple(c) for c in image.reshape(3, -1).T.tolist()
    }
    simulator = Simulator(quilt, generated("channels_3d"), (12, *SHAPE))
    field = simulator.realize(1)
    assert ((simulator.resimulate(field, WHERE, 2) != field).any(0) <= WHERE).all()


@pytest.mark.parametrize("where", [np.zeros(SHAPE, bool), np.ones(SHAPE, bool), np.eye(*SHAPE)])
def test_any_cells_may_be_drawn_anew(where):
    simulator = Simulator(quilt, generated("channels"), SHAPE)
    field = simulator.realize(1)
    new = simulator.resimulate(field, where, 2)
    assert np.isin(new, (0, 1)).all() and np.array_equal(new[where == 0], field[where == 0])


@pytest.mark.parametrize(
    ("field", "where", "words"),
    [
        (np.zeros((60, 60)), WHERE, r"shape \(60, 70\)"),
        (np.zeros(SHAPE), WHERE.T, "cells to draw anew have the shape"),
        (np.zeros(SHAPE), 0.5 * WHERE, "true and false"),
        (np.full(SHAPE, 7), WHERE, "classes that the training image lacks: 7"),
    ],
)
def test_a_wrong_field_or_region_is_refused(field, where, words):
    with pytest.raises(TerraquiltError, match=words):
        Simulator(quilt, generated("channels"), SHAPE).resimulate(field, where, 1)


@pytest.mark.parametrize("method", [varmax, "quilt", np.mean])
def test_only_methods_with_independent_realizations_are_taken(method):
    with pytest.raises(TerraquiltError, match="realizations are independent"):
        Simulator(method, generated("channels"), SHAPE)
