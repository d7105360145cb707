"""quilt and fpsim follow trends and soft data, and quilt also directions, zones and joint variables."""

import numpy as np
import pytest
from scipy import ndimage

from benchmarks.quality import conditions, score
from benchmarks.quality.images import generated
from terraquilt.core import fpsim, quilt

both = pytest.mark.parametrize("method", [quilt, fpsim])


def edges(fields):
    return np.mean([(np.diff(fields, axis=axis) != 0).mean() for axis in (-2, -1)])


@both
def test_an_auxiliary_puts_the_images_parts_where_the_grid_has_them(method):
    east = np.tile(np.linspace(0, 1, 250), (250, 1))
    image = generated("channels") * (1 + (east > 0.5))
    north = east.T[::-2, :150]
    fields = method(image, north.shape, realizations=36, seed=1, auxiliary=[north], image_auxiliary=[east])
    assert (fields[:, :35] == 1).mean() < 0.02 < 0.15 < (fields[:, :35] == 2).mean()
    assert (fields[:, -35:] == 2).mean() < 0.02 < 0.15 < (fields[:, -35:] == 1).mean()


@both
def test_a_share_that_rises_eastward_is_met(method):
    assert conditions.graded(method, generated("channels"), 30).worst_fifth < 0.04


@both
def test_the_ensemble_has_the_probabilities_of_calibrated_soft_data(method):
    assert conditions.soft(method, generated("channels"), conditions.survey_map(generated("channels", 1))) < 0.06


@pytest.mark.parametrize("degrees", [30, -70])
def test_patterns_are_turned_clockwise(degrees):
    turned = conditions.turned(quilt, generated("channels"), degrees)
    assert turned.direction_error < 5 and turned.patterns < 0.02


@pytest.mark.parametrize("scaling", [0.6, 2])
def test_patterns_are_scaled(scaling):
    image = generated("ellipses")
    fields = quilt(image, (200, 200), realizations=8, seed=1, scaling=scaling)
    assert edges(image) / edges(fields) == pytest.approx(scaling, rel=0.15)


def test_each_zone_has_its_image_and_their_border_is_no_seam():
    image, zones = generated("channels"), np.tile(np.arange(200) >= 100, (150, 1))
    fields = quilt(image, zones.shape, realizations=20, seed=1, other_images=[image.T], zones=zones)
    west, east = (conditions.main_direction(part) for part in (fields[..., :80], fields[..., 120:]))
    assert min(west, 180 - west) < 10 and abs(east - 90) < 10
    changes = (np.diff(fields, axis=2) != 0).mean((0, 1))
    assert changes[90:110].max() < 1.5 * changes[120:].max()


def test_joint_variables_come_from_one_cell_and_honour_their_own_data():
    image = conditions.joint_image()
    assert conditions.joint(quilt, image) < 0.05
    cells = {tuple(cell) for cell in image.reshape(3, -1).T.tolist()}
    field = quilt(image, (50, 60), seed=1, multiband=True)[0]
    assert {tuple(cell) for cell in field.reshape(3, -1).T.tolist()} <= cells
    hard = np.stack([score.sample(band[::-1, ::-1][:90, :90], 15, seed) for seed, band in enumerate(image)])
    assert np.nanmax(abs(quilt(image, (90, 90), hard_data=hard, seed=1, multiband=True) - hard)) == 0


def test_every_condition_holds_at_once_in_three_dimensions():
    image, shape = generated("channels_3d"), (16, 60, 70)
    z, y, x = np.indices(shape)
    hard, mask = score.boreholes(generated("channels_3d", 1)[:16, :60, :70], 5), np.hypot(y - 30, x - 35) < 33
    fields = quilt(
        image,
        shape,
        hard_data=hard,
        realizations=4,
        seed=1,
        auxiliary=[y],
        image_auxiliary=[np.indices(image.shape)[1]],
        proportions={1: np.where(z < 8, 0.5, 0.1)},
        rotation=x / 2,
        scaling=1.2,
        other_images=[image[::-1]],
        zones=x > 35,
        mask=mask,
    )
    assert (np.isnan(fields) == ~mask).all() and np.nanmax(abs(fields - hard)) == 0
    assert np.nanmean(fields[:, :6]) > np.nanmean(fields[:, 10:]) + 0.15


@both
@pytest.mark.parametrize("name", ["channels", "hills"])
def test_a_mask_is_filled_to_its_edge_with_the_images_values(method, name):
    image = generated(name) + 5
    mask = ndimage.gaussian_filter(np.random.default_rng(0).normal(size=(130, 170)), 9) > 0.01
    fields = method(image, mask.shape, realizations=2, seed=1, mask=mask)
    assert np.isnan(fields[:, ~mask]).all() and np.isin(fields[:, mask], image).all()
