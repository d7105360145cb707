"""Averages onto a model's cells, against the exact means of beds. No MODFLOW is needed."""

import numpy as np
import pytest
from aquifers import BOTTOM, NORTH, WEST, grid_of
from scipy.stats import hmean

from terraquilt.core.site.upscaling import ModelPlan, Properties, Upscaler

SHAPE = (6, 8, 10)
SOUTH = NORTH - 80


def averaged(k, boxes, top=BOTTOM + 12, bottom=BOTTOM, origin=(WEST, SOUTH), angle=0, contains=None):
    k = np.broadcast_to(k, SHAPE if np.shape(k)[0] > 1 or np.shape(k)[1:] != SHAPE[1:] else k.shape).astype(float)
    upscaler = Upscaler(grid_of(k.shape), ModelPlan(np.array(boxes, float), origin, angle, contains))
    sides = (np.full((1, len(boxes)), float(side)) for side in (top, bottom))
    return upscaler.average(Properties(k, k, k / 4, k / 7, k / 9), *sides).mapped(lambda layers: layers[0])


def beds(axis):
    values = 10.0 ** np.random.default_rng(axis).uniform(-9, 2, SHAPE[axis])
    return values, values.reshape([-1 if own == axis else 1 for own in range(3)])


@pytest.mark.parametrize("axis", range(3))
def test_beds_give_the_arithmetic_mean_along_them_and_the_harmonic_across(axis):
    values, field = beds(axis)
    shares = np.ones(len(values))
    shares[[0, -1]] = [(0.5, 0.25), (0.6, 0.8), (0.7, 0.1)][axis]  # the box cuts the outer beds
    found = averaged(field, [(3, 2, 91, 76)], top=BOTTOM + 10.5, bottom=BOTTOM + 1)
    along, across = np.average(values, weights=shares), hmean(values, weights=shares)
    expected = [across if own == axis else along for own in range(3)]
    np.testing.assert_allclose([4 * found.k33[0], found.k22[0], found.k[0]], expected, rtol=1e-9)
    np.testing.assert_allclose([7 * found.ss[0], 9 * found.sy[0]], along, rtol=1e-9)


def test_the_grids_own_cells_keep_their_values():
    k = np.random.default_rng(0).lognormal(0, 5, SHAPE)
    boxes = [(10 * x, 70 - 10 * y, 10 * x + 10, 80 - 10 * y) for y, x in np.ndindex(8, 10)]
    found = averaged(k, boxes, top=BOTTOM + 6 + 1e-9, bottom=BOTTOM + 4 - 1e-9)
    np.testing.assert_allclose([found.k, found.k22, 4 * found.k33], [k[2].ravel()] * 3, rtol=1e-9)


def test_a_model_turned_by_a_right_angle_has_its_x_along_our_y():
    values, field = beds(1)
    found = averaged(field, [(0, 0, 80, 100)], origin=(WEST + 100, SOUTH), angle=90)
    np.testing.assert_allclose([found.k[0], found.k22[0]], [hmean(values), values.mean()], rtol=1e-9)


def test_a_rotated_model_is_turned_anticlockwise_about_its_origin():
    k = 1.0 + np.arange(80).reshape(1, 8, 10)
    found = averaged(k, [(49, -1, 51, 1), (29, 39, 31, 41)], origin=(WEST + 22, SOUTH + 10), angle=30)
    np.testing.assert_allclose(found.k, [k[0, 4, 6], k[0, 2, 2]], rtol=0.1)
    np.testing.assert_allclose(found.k[0], k[0, 4, 6])


def test_a_triangle_takes_only_what_lies_in_it():
    k = np.where(np.arange(8)[:, None] + 2 > np.arange(10), 5.0, 1e-3)[None]
    found = averaged(k, [(0, 0, 80, 80)], contains=lambda cells, x, y: x + y < 80)
    assert found.k[0] == pytest.approx(5)


def test_a_cell_that_is_less_than_half_filled_gets_nothing():
    k = np.full(SHAPE, 3.0)
    k[2:, :, :2] = np.nan
    k[4:, :, 2:4] = np.nan
    found = averaged(k, [(0, 0, 20, 80), (20, 0, 40, 80), (95, 0, 120, 80), (80, 0, 110, 80), (200, 0, 210, 9)])
    np.testing.assert_allclose(found.k, [np.nan, 3, np.nan, 3, np.nan])
