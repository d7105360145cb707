"""What gosim alone has."""

import pickle

import numpy as np
import pytest
from optimize_cases import classes, sampled, smooth

from terraquilt.core import gosim
from terraquilt.core.simulate.arguments import make_problem
from terraquilt.core.simulate.gosim import Gosim


def test_a_realization_does_not_depend_on_how_many_there_are():
    few, more = (gosim(classes((60, 60)), (30, 30), realizations=count, seed=3) for count in (1, 3))
    assert np.array_equal(few[0], more[0])


def test_a_pickled_method_and_one_made_from_its_settings_give_the_same():
    problem = make_problem(smooth((110, 110)), (40, 40), hard_data=sampled(smooth((40, 40), seed=1), 9))
    method = Gosim(problem, extra_images=1)
    copies = pickle.loads(pickle.dumps(method)), Gosim(problem, **method.settings)
    fields = [each.realize(np.random.SeedSequence(1)) for each in (method, *copies)]
    assert np.array_equal(fields[0], fields[1])
    assert np.array_equal(fields[0], fields[2])


def test_kmeans_keeps_ordered_classes():
    image = classes((90, 90))
    fields = gosim(image, (90, 90), realizations=2, seed=1, reclassification="kmeans")
    assert [np.mean(fields == code) for code in (0, 7, 200)] == pytest.approx([1 / 3] * 3, abs=0.08)
    assert np.mean(np.diff(fields) != 0) == pytest.approx(np.mean(np.diff(image) != 0), rel=0.2)


def test_extra_images_add_patterns_that_the_image_lacks():
    one_patch = {"patch_size": 16, "scales": 1, "histogram_matching": "off", "iterations": 9}

    def copied(extra_images):
        image = smooth((64, 64), 1.5)
        fields = gosim(image, (16, 16), realizations=12, seed=1, extra_images=extra_images, **one_patch)
        pieces = np.lib.stride_tricks.sliding_window_view(image, (16, 16))
        return np.mean([((pieces - field) ** 2).mean((2, 3)).min() < 0.05 for field in fields])

    assert copied(0) == 1
    assert copied(4) < 0.9


def test_the_mean_of_many_realizations_shows_no_patch_grid():
    fields = gosim(smooth((110, 110), 1.0), (48, 48), realizations=40, seed=1, iterations=9)
    steps = abs(np.diff(fields)).mean((0, 1))[4:-4]
    assert steps.max() < 1.1 * steps.mean()


def test_data_inform_their_surroundings():
    truth = smooth((90, 90), 6.0, seed=1)
    fields = gosim(smooth((150, 150), 6.0), (90, 90), hard_data=sampled(truth, 60), realizations=6, seed=1)
    assert np.corrcoef(fields.mean(0).ravel(), truth.ravel())[0, 1] > 0.75


def test_dense_data_shorten_the_pyramid_and_a_cluster_does_not():
    image, truth = classes((200, 200)), classes((90, 90), seed=1)
    cluster = np.where(np.arange(90) < 30, truth, np.nan)
    scales = [
        Gosim(make_problem(image, (90, 90), hard_data=data)).settings["scales"]
        for data in (cluster, sampled(truth, 900))
    ]
    assert scales == [3, 2]


def test_a_frequent_value_stays_frequent():
    rain = np.maximum(smooth((110, 110)) + 0.8, 0) ** 6
    fields = gosim(rain, (110, 110), realizations=4, seed=1)
    assert np.mean(fields == 0) == pytest.approx(np.mean(rain == 0), abs=0.04)
