"""A limit switches to another way of computing the same thing: quality is alike on both sides of it."""

import numpy as np
import pytest
from scipy import ndimage

from benchmarks.quality import score
from benchmarks.quality.dense import among_boreholes, smoothed_noise
from benchmarks.quality.images import generated
from terraquilt.core import direct_sampling, fpsim, gosim, quilt, varmax
from terraquilt.core.geostats import table_sums
from terraquilt.core.geostats.kriging import MAX_DIRECT
from terraquilt.core.search.template import MAX_TEMPLATE_POINTS
from terraquilt.core.simulate.optimize.channels import MAX_INDICATORS


@pytest.mark.parametrize("method", [quilt, fpsim, gosim, direct_sampling])
def test_more_data_than_are_solved_for_directly_make_nothing_worse(method):
    fewer, more = (among_boreholes(method, MAX_DIRECT // 30 + extra, 50) for extra in (-1, 2))
    assert more < 1.1 * fewer < 0.25


def test_a_grid_that_is_kriged_in_several_boxes_gives_the_same_field(monkeypatch):
    data = score.sample(smoothed_noise((150, 170), 1), 200)
    whole = quilt(generated("hills"), data.shape, False, data, seed=1)
    monkeypatch.setattr(table_sums, "MAX_BOX_CELLS", 3000)
    assert quilt(generated("hills"), data.shape, False, data, seed=1) == pytest.approx(whole, abs=1e-4)


@pytest.mark.parametrize("method", [gosim, varmax])
def test_a_smooth_image_with_many_data_has_a_valid_covariance(method):
    image, truth = (ndimage.gaussian_filter(smoothed_noise((200, 200), seed), 12, mode="wrap") for seed in (0, 1))
    fields = method(image, truth.shape, False, score.sample(truth, 1500), 2, 0)
    assert np.std(fields - truth) < 0.15 * truth.std()


def test_more_classes_than_have_an_indicator_each_are_optimized_as_well():
    hills, errors = generated("hills"), []
    for count in (MAX_INDICATORS, MAX_INDICATORS + 1):
        image = np.searchsorted(np.quantile(hills, np.arange(1, count) / count), hills)
        fields = gosim(image, (100, 100), True, None, 4, 0)
        errors.append(np.mean(abs(np.diff(fields)) > 1))  # contacts that the image lacks
    assert errors[1] < errors[0] + 0.01


def test_more_data_than_a_patch_can_compare_still_steer_it():
    image, truth = generated("channels_3d"), generated("channels_3d", 1)[:20, :40, :40]
    errors = []
    for count in (MAX_TEMPLATE_POINTS, 4 * MAX_TEMPLATE_POINTS):
        data = score.sample(truth, count)
        fields = quilt(image, truth.shape, True, data, 1, 0, patch_size=(20, 40, 40))
        errors.append(np.mean((fields[0] != truth)[np.isnan(data)]))
    assert errors[1] < errors[0] < 0.12
