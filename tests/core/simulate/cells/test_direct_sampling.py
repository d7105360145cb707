"""What direct sampling promises: its data, its conditions alone and together, and its refusals."""

import functools

import numpy as np
import pytest

from terraquilt.core import TerraquiltError, direct_sampling, gaussian_field, make_image

LENSES = make_image((80, 80), "ellipses", width=6, seed=0).astype(float)
CHANNELS = make_image((80, 80), width=5, seed=0).astype(float)
SOLID = make_image((12, 40, 40), width=5, thickness=3, seed=0).astype(float)
HILLS = gaussian_field((80, 80), correlation_length=14, seed=0, threads=1)[0]
SOLID_HILLS = gaussian_field(SOLID.shape, correlation_length=10, vertical_length=4, seed=0, threads=1)[0]
SHAPE = (40, 60)
EAST = np.broadcast_to(np.linspace(0, 1, SHAPE[1]), SHAPE)


def run(image, shape=SHAPE, realizations=3, **settings):
    return direct_sampling(image, shape, realizations=realizations, **{"seed": 1, "threads": 1, **settings})


def sampled(truth, count):
    return np.where(np.random.default_rng(0).permutation(truth.size).reshape(truth.shape) < count, truth, np.nan)


def edges(fields, axis):
    return np.mean(np.diff(fields, axis=axis) != 0)


@pytest.mark.parametrize("image", [LENSES, CHANNELS, HILLS, SOLID, SOLID_HILLS])
def test_data_are_honoured_and_a_realization_depends_on_its_number_alone(image):
    data = sampled(np.flip(image)[..., :20, :24], 25)
    fields = run(image, data.shape, hard_data=data)
    assert (fields[:, ~np.isnan(data)] == data[~np.isnan(data)]).all()
    assert np.array_equal(fields[:2], run(image, data.shape, 2, hard_data=data, threads=2))
    assert not np.array_equal(fields[0], fields[1])


@pytest.mark.parametrize("shape", [(1, 1), (1, 30), (30, 1), (2, 3)])
@pytest.mark.parametrize("image", [CHANNELS, HILLS, CHANNELS[:, 7:8], CHANNELS[7:8], np.ones((3, 3))])
def test_any_grid_is_filled_from_any_image(image, shape):
    assert np.isin(run(image, shape, 1), image).all()


def test_unknown_cells_of_the_image_are_never_copied():
    image = np.where(np.indices(HILLS.shape).sum(0) % 30 < 8, np.nan, HILLS)
    assert np.isin(run(image, rotation=20), image).all()


@pytest.mark.parametrize("stray", [0.04, pytest.param(0.01, marks=pytest.mark.xfail(strict=True, reason="0.012"))])
def test_an_auxiliary_variable_carries_the_images_trend(stray):
    trend = np.broadcast_to(np.linspace(0, 1, 80), LENSES.shape)
    fields = run(LENSES * np.where(trend < 0.5, 1, 2), realizations=10, auxiliary=[1 - EAST], image_auxiliary=[trend])
    assert np.mean(fields[..., :20] == 1) < stray and np.mean(fields[..., :20] == 2) > 0.15
    assert np.mean(fields[..., 40:] == 2) < stray and np.mean(fields[..., 40:] == 1) > 0.15


@pytest.mark.parametrize("image", [LENSES, CHANNELS])
def test_a_class_without_a_chance_stays_out(image):
    chance = np.select([EAST < 0.2, EAST > 0.8], [0, 1], np.nan)
    fields = run(image, soft_data={1: chance})
    assert (fields[:, ~np.isnan(chance)] == chance[~np.isnan(chance)]).all()


def test_scaling_enlarges_the_bodies():
    assert edges(run(LENSES, (90, 90), 12, scaling=2), 1) == pytest.approx(edges(LENSES, 0) / 2, rel=0.25)


def test_each_zone_takes_its_image_and_bodies_cross_the_border():
    fields = run(CHANNELS, realizations=8, other_images=[CHANNELS + 2 * (LENSES > CHANNELS)], zones=EAST > 0.5)
    assert not (fields[..., :30] == 2).any() and (fields[..., 30:] == 2).any()
    assert edges(fields[..., 29:31] == 1, 2) < 2.5 * edges(CHANNELS, 1)


@pytest.mark.parametrize(("facies", "noise"), [(CHANNELS, HILLS), (SOLID, SOLID_HILLS)])
def test_all_conditions_hold_together(facies, noise):
    image, shape = np.stack([facies, 0.2 * noise + facies]), (*facies.shape[:-2], 30, 36)
    east = np.broadcast_to(np.linspace(0, 1, 36), shape)
    mask = np.indices(shape)[-2] > 3
    data = np.stack([sampled(image[0, ..., :30, :36], 12), sampled(image[1, ..., :30, :36], 20)])
    data[:, ~mask] = np.nan
    with_soft_data = functools.partial(
        run,
        image,
        shape,
        categorical=[True, False],
        multiband=True,
        hard_data=data,
        mask=mask,
        auxiliary=[east],
        image_auxiliary=["eastward"],
        proportions={1: 0.4},
        rotation=40 * east,
        scaling=1 + east / 3,
        other_images=[image * np.reshape([2, 1], (2, *[1] * facies.ndim))],
        zones=east > 0.8,
    )
    fields, barren = (with_soft_data(soft_data={1: np.where(east < 0.3, chance, np.nan)}) for chance in (0.7, 0.05))
    assert np.array_equal(np.isnan(fields), np.broadcast_to(~mask, fields.shape))
    assert (fields[:, ~np.isnan(data)] == data[~np.isnan(data)]).all()
    classes, values = fields[:, 0], fields[:, 1]
    assert not (classes[:, east <= 0.8] == 2).any() and (classes == 2).any()
    assert np.mean(classes[:, mask & (east < 0.3)] == 1) > np.mean(barren[:, 0][:, mask & (east < 0.3)] == 1) + 0.1
    assert (
        np.mean(classes[:, mask & (east < 0.3)] == 1) > np.mean(classes[:, mask & (abs(east - 0.6) < 0.2)] == 1) + 0.1
    )
    assert values[classes > 0].mean() - values[classes == 0].mean() == pytest.approx(1, abs=0.25)


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"neighbours": 0}, "number of neighbours"),
        ({"neighbours": 201}, "number of neighbours"),
        ({"scan_fraction": 0}, "scan fraction"),
        ({"scan_fraction": 2}, "scan fraction"),
    ],
)
def test_settings_out_of_range_are_named(settings, words):
    with pytest.raises(TerraquiltError, match=words):
        run(LENSES, **settings)
