"""What gosim and varmax both promise."""

import logging

import numpy as np
import pytest
from optimize_cases import classes, roughness, sampled, smooth

from terraquilt.core import TerraquiltError, gosim, varmax

pytestmark = pytest.mark.parametrize("method", [gosim, varmax])


def test_the_seed_alone_decides(method):
    image, data = smooth((80, 80)), sampled(smooth((30, 45), seed=1), 10)
    one, two = (method(image, (30, 45), None, data, 3, 5, threads) for threads in (1, 2))
    assert one.shape == (3, 30, 45)
    assert np.array_equal(one, two)
    assert np.array_equal(one, method(np.asfortranarray(image), (30, 45), None, np.asfortranarray(data), 3, 5))
    assert not np.array_equal(one, method(image, (30, 45), None, data, 3, 6))


@pytest.mark.parametrize(("image_shape", "shape"), [((120, 100), (70, 150)), ((16, 40, 40), (9, 30, 24))])
def test_classes_honour_the_data_without_specks(method, image_shape, shape):
    image, data = classes(image_shape), sampled(classes(shape, seed=1), 40)
    fields, known = method(image, shape, hard_data=data, realizations=12, seed=1), ~np.isnan(data)
    assert (fields[:, known] == data[known]).all()
    assert [np.mean(fields == code) for code in (0, 7, 200)] == pytest.approx([1 / 3] * 3, abs=0.1)
    assert set(np.unique(fields)) == {0, 7, 200}
    alike = fields[..., 1:] == fields[..., :-1]
    assert alike[:, known[..., 1:] | known[..., :-1]].mean() > alike.mean() - 0.07


@pytest.mark.parametrize(("image_shape", "shape"), [((120, 100), (70, 150)), ((16, 40, 40), (9, 30, 24))])
def test_values_honour_the_data_without_spikes_or_blur(method, image_shape, shape):
    image, data = smooth(image_shape), sampled(smooth(shape, seed=1), 30)
    fields, known = method(image, shape, hard_data=data, realizations=12, seed=1), ~np.isnan(data)
    assert (fields[:, known] == data[known]).all()
    assert roughness(fields) == pytest.approx(roughness(image), rel=0.2)
    assert abs(np.diff(fields))[:, known[..., 1:] | known[..., :-1]].mean() < 1.3 * roughness(image)


def test_a_data_error_leaves_a_misfit_of_its_size(method):
    data = sampled(smooth((60, 60), seed=1), 80)
    fields = method(smooth((100, 100)), (60, 60), hard_data=data, realizations=3, seed=1, data_error=0.3)
    assert np.sqrt(np.nanmean((fields - data) ** 2)) == pytest.approx(0.3, rel=0.2)


def test_the_codes_of_classes_are_only_labels(method):
    first, second = (method(classes((60, 60), codes), (40, 40), True, seed=1) for codes in ((0, 1, 2), (-9, 3, 5000)))
    assert np.array_equal(np.array([-9, 3, 5000])[first], second)


def test_no_class_appears_between_two_that_it_never_touches(method):
    image = np.where(smooth((90, 90), 2.0) > 0, 2, 0)
    image[:, :30], image[:, 30:42] = np.where(smooth((90, 30), 2.0) > 0, 1, 3), 3
    fields = method(image, (90, 90), realizations=2, seed=1)
    pairs = fields[..., 1:] * 4 + fields[..., :-1]
    assert np.isin(pairs, (1, 4, 6, 9)).sum() < 0.15 * np.isin(pairs, (2, 8)).sum()


def mostly_nodata():
    image = np.full((150, 150), np.nan)
    image[60:85, 10:40] = classes((25, 30))
    return image


def rare_class():
    image = classes((80, 80), (0, 1)).copy()
    image[40:42, 40:42] = 9
    return image


ODD_IMAGES = {
    "constant": lambda: np.full((40, 40), 3.0),
    "one cell": lambda: np.full((1, 1), 2.0),
    "smaller than a patch": lambda: classes((4, 3), (1, 2)),
    "one row": lambda: classes((1, 300)),
    "mostly nodata": mostly_nodata,
    "scattered nodata": lambda: np.where(np.random.default_rng(0).random((90, 90)) < 0.7, np.nan, classes((90, 90))),
    "a rare class": rare_class,
    "many classes": lambda: classes((70, 70), tuple(range(40))),
    "two layers": lambda: classes((2, 30, 30)),
}


@pytest.mark.parametrize("categorical", [True, False])
@pytest.mark.parametrize("name", ODD_IMAGES)
def test_odd_images_give_their_own_values(method, name, categorical):
    image = ODD_IMAGES[name]()
    shape = (5, 20, 33)[-image.ndim :]
    present, data = np.unique(image[~np.isnan(image)]), np.full(shape, np.nan)
    assert np.isin(method(image, shape, categorical, realizations=2, seed=1, iterations=4), present).all()
    data.flat[100] = present[-1]
    fields = method(image, shape, categorical, data, realizations=2, seed=1, iterations=4)
    assert (fields.reshape(2, -1)[:, 100] == present[-1]).all()
    assert present[0] <= fields.min() <= fields.max() <= present[-1]


def test_a_datum_of_a_rare_class_gets_its_body(method):
    data = np.full((50, 50), np.nan)
    data[20, 30] = 9
    fields = method(rare_class(), (50, 50), hard_data=data, realizations=4, seed=1)
    assert np.median((fields[:, 19:22, 29:32] == 9).sum((1, 2))) >= 3


@pytest.mark.parametrize("shape", [(1, 1), (1, 50), (37, 2), (1, 20, 20), (12, 1, 30)])
def test_any_grid_is_filled(method, shape):
    image = smooth((10, 40, 40)) if len(shape) == 3 else smooth((120, 100))
    fields = method(image, shape, realizations=2, seed=1, iterations=4)
    assert fields.shape == (2, *shape)
    assert np.isin(fields, image).all()


def test_data_on_every_cell_are_returned(method):
    data = classes((30, 30), seed=1)
    assert (method(classes((60, 60)), (30, 30), hard_data=data, realizations=2, seed=1) == data).all()


def test_local_matching_keeps_the_histogram_in_each_part(method):
    def unevenness(matching):
        image = smooth((60, 60), 5.0)
        fields = method(image, (120, 120), realizations=2, seed=1, iterations=9, histogram_matching=matching)
        return fields.reshape(2, 4, 30, 4, 30).mean((2, 4)).std()

    assert unevenness("local") < 0.7 * unevenness("global")


def test_too_many_scales_and_too_large_a_patch_are_cut_down_aloud(method, caplog):
    with caplog.at_level(logging.INFO):
        method(classes((30, 30)), (40, 40), realizations=2, seed=1, scales=9, patch_size=64)
    assert "too small for 9 scales" in caplog.text
    assert "Patches are cut to 20x20 cells" in caplog.text


@pytest.mark.parametrize(
    ("parameters", "message"),
    [
        ({"patch_size": 1}, "patch size"),
        ({"patch_size": 8, "overlap": 8}, "smaller than the patch size"),
        ({"scales": 0}, "number of scales"),
        ({"iterations": 2.5}, "number of iterations"),
        ({"candidates": 0}, "number of candidates"),
        ({"data_weight": 1.5}, "data weight"),
        ({"histogram_matching": True}, "global, local, off"),
        ({"start": "quilt"}, "gaussian, noise"),
    ],
)
def test_bad_parameters_are_named(method, parameters, message):
    with pytest.raises(TerraquiltError, match=message):
        method(classes((30, 30)), (20, 20), **parameters)


def test_a_grid_beyond_the_memory_is_refused(method):
    with pytest.raises(TerraquiltError, match=r"memory|limit"):
        method(classes((30, 30)), (10**6, 10**6))
