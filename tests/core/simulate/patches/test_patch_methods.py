"""What quilt and fpsim promise on any image."""

import logging
import re

import numpy as np
import pytest
from scipy import ndimage

from terraquilt.core import TerraquiltError, fpsim, quilt
from terraquilt.core.simulate.arguments import make_problem
from terraquilt.core.simulate.quilt import Quilt
from terraquilt.core.synthetic.objects import make_image

both = pytest.mark.parametrize("method", [quilt, fpsim])
CHANNELS = make_image((120, 140), width=6, levee_width=2, seed=1)


def smooth(shape, seed=0):
    field = ndimage.gaussian_filter(np.random.default_rng(seed).normal(size=shape), 3)
    return (field / field.std()).astype(np.float32)


def sampled(truth, count):
    hard, cells = np.full(truth.shape, np.nan), np.random.default_rng(0).choice(truth.size, count, replace=False)
    hard.flat[cells] = truth.flat[cells]
    return hard


@both
@pytest.mark.parametrize("shape", [(1, 1), (1, 90), (77, 2), (25, 26), (190, 33)])
def test_any_grid_is_filled_with_values_of_the_image(method, shape):
    for image in (np.array([-7, 0, 1_000_000])[CHANNELS], smooth((60, 70)).astype(float) + 1e9):
        before = image.copy()
        fields = method(image, shape, realizations=2, seed=1)
        assert fields.shape == (2, *shape) and np.isin(fields, image).all() and np.array_equal(image, before)


@both
def test_a_realization_depends_on_the_seed_and_its_number_alone(method):
    hard = sampled(CHANNELS[::-1, :90], 40)
    fields = method(CHANNELS, hard.shape, hard_data=hard, realizations=5, seed=7, threads=1)
    assert np.array_equal(fields[:3], method(CHANNELS, hard.shape, hard_data=hard, realizations=3, seed=7, threads=2))
    assert (fields[0] != fields[1]).mean() > 0.1
    assert (fields[0] != method(CHANNELS, hard.shape, hard_data=hard, seed=8)[0]).mean() > 0.1


@both
def test_the_axes_keep_their_meaning_in_three_dimensions(method):
    image = (ndimage.gaussian_filter(np.random.default_rng(0).normal(size=(20, 40, 60)), (1, 2, 5)) > 0) * 1
    fields = method(image, (24, 30, 50), realizations=8, seed=1)
    changes = [[(np.diff(a, axis=axis) != 0).mean() for axis in (-3, -2, -1)] for a in (image, fields)]
    assert changes[1] == pytest.approx(changes[0], rel=0.5) and changes[1] == sorted(changes[1], reverse=True)
    assert np.isin(method(image, (30, 50), seed=1), (0, 1)).all()


def test_a_thin_image_keeps_the_order_of_its_layers():
    image = np.stack([smooth((50, 50), layer) + 10 * layer for layer in range(5)])
    assert (np.round(quilt(image, (5, 40, 60), realizations=8, seed=1) / 10) == np.arange(5)[:, None, None]).all()


@both
@pytest.mark.parametrize("count", [1, 60, 3000])
def test_class_data_are_honoured_and_no_specks(method, count):
    truth = make_image((100, 110), width=6, levee_width=2, seed=2)
    hard = sampled(truth, count)
    fields, known = method(CHANNELS, truth.shape, hard_data=hard, realizations=4, seed=1), ~np.isnan(hard)
    assert (fields[:, known] == hard[known]).all()
    agreement = [(a[..., 1:, :] == a[..., :-1, :])[..., known[1:] != known[:-1]].mean() for a in (fields, truth)]
    assert count == 1 or agreement[0] > agreement[1] - 0.1


@both
def test_continuous_data_are_exact_without_a_spike(method):
    hard = sampled(smooth((90, 100), 1).astype(float) + 0.123456789, 80)
    fields, known = method(smooth((120, 120)), hard.shape, hard_data=hard, realizations=4, seed=1), ~np.isnan(hard)
    bends = abs(ndimage.laplace(fields[0]))
    assert (fields[:, known] == hard[known]).all() and bends[known].mean() < 1.5 * bends.mean()


@both
@pytest.mark.parametrize("error", [0.02, 0.4, 1.0])
def test_the_misfit_has_the_data_error(method, error):
    hard = sampled(smooth((80, 80), 1), 70)
    fields = method(smooth((100, 100)), hard.shape, hard_data=hard, realizations=5, seed=1, data_error=error)
    assert np.nanstd(fields - hard) == pytest.approx(error, rel=0.15)


def test_a_data_error_beyond_the_images_spread_is_named(caplog):
    hard = sampled(smooth((40, 40), 1), 20)
    quilt(smooth((60, 60)), hard.shape, hard_data=hard, seed=1, data_error=50)
    assert "the data have no effect" in caplog.text


@both
def test_the_published_algorithm_honours_the_data_with_the_papers_settings(method, caplog):
    caplog.set_level(logging.INFO)
    for image, truth in ((CHANNELS, CHANNELS[::-1, :70]), (smooth((80, 80)), smooth((60, 60), 1))):
        hard = sampled(truth, 30)
        fields = method(image, hard.shape, hard_data=hard, seed=1, as_published=True)
        assert np.nanmax(abs(fields - hard)) == 0
    assert f"patch size {'30x30, overlap 8x8' if method is quilt else '35x35'}" in caplog.text
    assert "data weight 0.9" in caplog.text
    with pytest.raises(TerraquiltError, match="as published takes no soft data or proportions"):
        method(CHANNELS, (30, 30), proportions={1: 0.5}, as_published=True)


def test_published_quilting_calibrates_its_weight_to_the_data_error(caplog):
    caplog.set_level(logging.INFO)
    hard = sampled(smooth((50, 50), 1), 60)
    fields = quilt(smooth((70, 70)), hard.shape, hard_data=hard, seed=1, data_error=1.0, as_published=True)
    assert np.nanstd(fields - hard) == pytest.approx(1, rel=0.15) and "a data weight of" in caplog.text


def odd_images():
    holed, rare, scattered = CHANNELS.astype(float), CHANNELS.copy(), smooth((50, 50))
    holed[:, 17:] = holed[14:] = np.nan
    rare[50:52, 60:62] = 9
    scattered[np.random.default_rng(0).random((50, 50)) < 0.9] = np.nan
    checkered = np.where(np.indices((20, 20)).sum(0) % 2, np.nan, CHANNELS[:20, :20])
    thin = [CHANNELS[:1, :1], CHANNELS[:5, :4], CHANNELS[60:61]]
    return [np.full((40, 40), 3), np.full((40, 40), 0.25), *thin, holed, rare, scattered, checkered]


@both
@pytest.mark.parametrize("image", odd_images())
def test_an_odd_image_still_gives_fields_of_its_own_values(method, image):
    hard = np.full((30, 45), np.nan)
    hard[7, 9], hard[22, 40] = np.nanmax(image), np.nanmin(image)
    assert np.isin(method(image, hard.shape, realizations=2, seed=1), image).all()
    fields = method(image, hard.shape, hard_data=hard, realizations=2, seed=1)
    assert np.isfinite(fields).all() and (fields[:, 7, 9] == hard[7, 9]).all()


@both
def test_no_patch_that_needs_an_unknown_cell_is_used(method):
    image = np.zeros((90, 90))
    image[:, 45:] = 1
    image[::3, 45:] = np.nan
    assert not method(image, (70, 70), realizations=3, seed=1, patch_size=12).any()


@both
def test_a_patch_larger_than_the_image_is_cut_with_a_warning(method, caplog):
    assert method(CHANNELS, (50, 50), seed=1, patch_size=130).shape == (1, 50, 50)
    assert "the patch size is cut to 130x120" in caplog.text


def test_sizes_are_given_by_axis_as_text_with_x_first():
    problem = make_problem(np.stack([CHANNELS] * 12), (12, 50, 60))
    text, sides = (
        Quilt(problem, patch_size="20 x 10 x 6", overlap="5x3x2"),
        Quilt(problem, patch_size=(6, 10, 20), overlap=(2, 3, 5)),
    )
    assert (text.patch, text.overlap) == (sides.patch, sides.overlap) == ((6, 10, 20), (2, 3, 5))
    assert sides.settings["patch_size"] == "20x10x6"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"patch_size": 1}, "patch size must be a whole number from 2"),
        ({"patch_size": "big"}, "such as 30, or 30x20x8"),
        ({"patch_size": 20, "overlap": 20}, "must be smaller than the patch size, 20x20"),
        ({"candidates": 0}, "number of candidates"),
        ({"data_weight": 1}, "data weight must be a number from 0 to 0.99"),
        ({"data_error": 0.1}, "not to classes"),
        ({"realizations": 0}, "number of realizations"),
        ({"realizations": 10**12}, "Ask for fewer"),
        ({"seed": -1}, "seed"),
        ({"shape": (3, 20, 20)}, "the training image is 2-D"),
        ({"shape": (10**6, 10**6)}, "cells"),
        ({"hard_data": np.zeros((5, 5))}, "the grid has (20, 20)"),
        ({"hard_data": np.full((20, 20), 4)}, "The hard data have 4; the image has 0, 1, 2"),
        ({"training_image": np.full((9, 9), np.nan)}, "no known cell"),
        ({"training_image": np.full((9, 9), np.inf)}, "infinite"),
    ],
)
def test_bad_input_is_named(arguments, message):
    with pytest.raises(TerraquiltError, match=re.escape(message)):
        quilt(**{"training_image": CHANNELS, "shape": (20, 20), **arguments})


def test_the_mean_of_many_realizations_shows_no_patch_grid():
    fields = quilt(smooth((100, 100)), (60, 100), realizations=300, seed=1, patch_size=20, overlap=4)
    seams = (np.diff(fields, axis=2) ** 2).mean((0, 1))[8:-8]
    assert seams.max() < 1.3 * np.median(seams) and abs(fields.mean((0, 1))).max() < 0.2
