"""Validation notices a wrong image, and judges a run against what it was asked for."""

import numpy as np
import pytest
from validation_cases import alike, finding, layered, sampled

from terraquilt.core import TerraquiltError, direct_sampling, quilt, validate
from terraquilt.core.grid import HardData
from terraquilt.core.validation.cross import short
from terraquilt.core.validation.cross.folds import Survey
from terraquilt.core.validation.run import Run
from terraquilt.core.variable import Coding

SHAPE = (60, 80)


def faulted(figures):
    return {each["topic"] for each in figures["summary"] if each["verdict"] in ("fair", "poor")}


@pytest.mark.parametrize("kind", ["binary", "continuous"])
def test_an_image_turned_across_the_data_is_noticed(kind):
    data = sampled(layered(kind, SHAPE, seed=9), 250)
    right, wrong = (
        validate(quilt(image, SHAPE, hard_data=data, realizations=3, seed=1), image, hard_data=data, threads=1)
        for image in (layered(kind), np.rot90(layered(kind)))
    )
    assert finding(right, "Prediction")["verdict"] == "good"
    assert right["cross_validation"]["fair_score"] < right["cross_validation"]["constant"]
    assert wrong["summary"][0] == finding(wrong, "Prediction")
    assert wrong["summary"][0]["verdict"] == "poor" and "Turn the training image" in wrong["summary"][0]["advice"]
    assert not any("patch size" in each["advice"] for each in wrong["summary"] if each["topic"] == "Variogram")


def test_too_few_data_give_the_reason_and_no_score():
    image = layered("binary", SHAPE)
    figures = validate(image, image, hard_data=sampled(image, 5))
    assert figures["cross_validation"] is None and "too few data" in figures["missing"]["cross_validation"]
    assert "cross_validation" not in validate(image, image, hard_data=sampled(image, 50), cross_validation=False)


def test_a_large_grid_is_cross_validated_in_a_window():
    truth = layered("binary")
    survey = Survey.of((1, 96, 96), HardData.of(sampled(truth, 400)), Coding.of(truth, True))
    window, _ = short._cropped(survey, Coding.of(truth, True), cells=48 * 48)
    corner = np.median(survey.places, axis=1).astype(int) - 24
    expected = sampled(truth, 400)[corner[1] :, corner[2] :][:48, :48]
    assert window.shape == (1, 48, 48)
    np.testing.assert_array_equal(window.data, HardData.of(expected))


def test_a_wanted_trend_is_no_error_and_a_missed_one_is():
    shares = np.tile(np.linspace(0.4, 0.95, SHAPE[1]), (SHAPE[0], 1))
    ranks = alike("continuous", 20, SHAPE).argsort(0).argsort(0)
    image, wanted = layered("binary"), {"proportions": {2: shares}}
    following = np.where((ranks + 0.5) / 20 < shares, 2, 7)
    assert finding(validate(following, image), "Histogram")["verdict"] == "poor"
    figures = validate(following, image, **wanted)
    assert not faulted(figures) and figures["histogram"] < 0.01 and figures["trend"] < 0.02
    assert faulted(validate(following[:, :, ::-1], image, **wanted)) == {"Trend"}
    assert "Histogram" in faulted(validate(alike("binary", 20, SHAPE), image, **wanted))


def test_a_histogram_that_follows_the_data_is_no_error():
    fields = np.where(alike("continuous", 1, SHAPE) > 90, 2, 7)
    figures = validate(fields, layered("binary"), hard_data=sampled(fields[0], 900), cross_validation=False)
    assert figures["histogram"] > 0.2 and finding(figures, "Histogram")["verdict"] == "note"


def test_a_wanted_rotation_is_no_error_and_a_missed_one_is():
    image, fields = layered("binary", (128, 128)), alike("binary", 10, (128, 128))
    assert not faulted(validate(np.rot90(fields, axes=(1, 2)), image, rotation=90))
    assert "Variogram" in faulted(validate(fields, image, rotation=90))
    assert not faulted(validate(np.rot90(fields, axes=(1, 2)), image, rotation=np.full((128, 128), 90)))


def test_the_image_is_turned_and_scaled_as_a_simulation_does_it():
    image = layered("binary")[None]
    np.testing.assert_array_equal(Run(conditions={"rotation": 90}).seen_image(image), np.rot90(image, -1, (1, 2)))
    np.testing.assert_array_equal(Run(conditions={"scaling": 2}).seen_image(image), image.repeat(2, 1).repeat(2, 2))
    fields = direct_sampling(image[0], SHAPE, realizations=6, seed=1, threads=1, rotation=45)
    right, wrong = (validate(fields, image[0], rotation=angle)["within"] for angle in (45, -45))
    assert right < 0.7 * wrong


def test_zones_may_bring_classes_that_the_first_image_lacks():
    zones = np.tile(np.arange(SHAPE[1]) >= 40, (SHAPE[0], 1))
    fields = np.where(zones, alike("classes", 20, SHAPE), alike("binary", 20, SHAPE))
    assert not faulted(validate(fields, layered("binary"), other_images=[layered("classes")], zones=zones))


def test_joint_variables_must_keep_their_correlation():
    image = np.stack([layered("classes"), layered("continuous")])
    fields = np.stack([alike("classes", 4), alike("continuous", 4)], axis=1)
    figures = validate(fields, image, multiband=True)
    assert finding(figures, "Joint variables")["verdict"] == "good"
    (pair,) = figures["joint"]["correlations"].values()
    assert (
        min(abs(pair["image"] - np.corrcoef((image[0] == c).ravel(), image[1].ravel())[0, 1]) for c in (2, 7, 40))
        < 1e-6
    )
    fields[:, 1] = fields[::-1, 1] + 20
    figures = validate(fields, image, multiband=True)
    assert finding(figures, "Joint variables")["verdict"] == "poor"
    assert figures["joint"]["histograms"] == pytest.approx({"band 1": 0, "band 2": 0.38}, abs=0.04)


def test_a_method_s_own_setting_is_no_condition():
    with pytest.raises(TerraquiltError, match="does not take patch_size"):
        validate(np.eye(9), np.eye(9), patch_size=3)


def test_a_model_that_is_no_better_than_a_constant_is_not_called_good():
    generator = np.random.default_rng(0)
    image, truth = generator.integers(2, size=(2, 40, 40)).astype(float)
    data = sampled(truth, 100)
    figures = validate(np.where(np.isnan(data), generator.integers(2, size=(10, 40, 40)), data), image, hard_data=data)
    assert finding(figures, "Histogram")["verdict"] == "good" and figures["summary"][0]["topic"] == "Prediction"
    assert figures["verdict"] != "good" and not figures["heading"].startswith("Good")
