"""`select_image` finds the right image, is fair to all, and says when the data cannot tell."""

import itertools

import numpy as np
import pytest
from selection_cases import METHODS, channels, contest, ridges, sampled

from terraquilt.core import TerraquiltError, select_image
from terraquilt.core.synthetic.objects import make_image

every_method = pytest.mark.parametrize("method", METHODS)
main_methods = pytest.mark.parametrize("method", METHODS[:2])
both_kinds = pytest.mark.parametrize("draw", [channels, ridges])


def said(ranking):
    return " ".join(ranking.warnings)


@every_method
@both_kinds
def test_the_right_image_wins_in_any_order(method, draw):
    candidates, samples = contest(draw)
    ranking = select_image(candidates, samples, method)
    assert ranking.best == 1 and ranking.confidence[1] > 0.9 and sorted(ranking.rank) == [1, 2, 3]
    assert ranking.compatibility.sum() == pytest.approx(1) and ranking.confidence.sum() == pytest.approx(1)
    assert ranking.warnings == ()
    order = [1, 2, 0]
    again = select_image([candidates[i] for i in order], samples, method)
    for name in ("compatibility", "rank", "confidence"):
        np.testing.assert_array_equal(getattr(again, name), getattr(ranking, name)[order])


@main_methods
@both_kinds
def test_tiling_an_image_changes_nothing(method, draw):
    candidates, samples = contest(draw, count=60)
    tiled = select_image([np.tile(candidates[0], (2, 2)), *candidates[1:]], samples, method)
    np.testing.assert_array_equal(tiled.compatibility, select_image(candidates, samples, method).compatibility)


@every_method
def test_a_large_image_has_no_advantage(method):
    candidates, samples = contest()
    assert select_image([channels(0, shape=(270, 300)), candidates[1]], samples[:50, :50], method).best == 1


@every_method
def test_a_margin_of_nodata_counts_for_nothing(method):
    candidates, samples = contest(count=100)
    padded = np.pad(candidates[1], ((3, 20), (70, 5)), constant_values=np.nan)
    ranking = select_image([candidates[1], padded], samples, method)
    assert ranking.compatibility == pytest.approx([0.5, 0.5], abs=0.05 if method == "direct" else 1e-9)


@main_methods
def test_class_codes_and_units_are_of_no_account(method):
    for draw, change in (
        (channels, lambda a: np.choose(np.nan_to_num(a).astype(int), [9, -4, 300]) + 0 * a),
        (ridges, lambda a: 1024 * a.astype(float) - 50),
    ):
        candidates, samples = contest(draw)
        changed = select_image([change(image) for image in candidates], change(samples), method)
        assert changed.compatibility == pytest.approx(select_image(candidates, samples, method).compatibility, abs=1e-3)


@pytest.mark.parametrize("method", ["auto", "contours", "partial"])
def test_boreholes_tell_thin_bodies_from_thick(method):
    def bodies(thickness, seed):
        return make_image((24, 40, 40), "ellipses", width=8, length=12, thickness=thickness, seed=seed)

    for right, thickness in enumerate((2, 8)):
        assert select_image([bodies(2, 1), bodies(8, 2)], sampled(bodies(thickness, 3), 20), method).best == right


@main_methods
def test_samples_on_a_section_are_enough(method):
    images = [np.stack([channels(direction)] * 3, axis=1) for direction in (0, 60)]
    assert select_image(images, sampled(channels(60, 7))[:, None], method).best == 1


@main_methods
def test_a_flat_survey_is_sought_in_every_layer(method):
    candidates, samples = contest()
    assert select_image([candidates[0], np.stack([candidates[1], channels(60, 2)])], samples, method).best == 1


@every_method
def test_equal_images_tie(method):
    ranking = select_image([channels(0), channels(60), channels(60)], contest()[1], method)
    assert ranking.rank.tolist() == [3, 1, 1] and ranking.confidence[1] == ranking.confidence[2]
    assert "near tie: Candidate 1 wins 50% of the resamplings, and Candidate 2 50%" in said(ranking)


@every_method
def test_few_samples_get_a_warning_in_the_log_too(method, caplog):
    assert "too few data events" in said(select_image(*contest(count=7), method))
    assert "too few data events" in caplog.text


@every_method
def test_a_radius_that_holds_no_pattern_is_no_error(method):
    candidates, samples = contest()
    lattice = np.full(samples.shape, np.nan)
    lattice[::9, ::9] = channels(60, 7)[::9, ::9]
    ranking = select_image(candidates, lattice, method, radius=1)
    assert ranking.compatibility.sum() == pytest.approx(1)
    assert ("too few" in said(ranking)) == (method != "contours")  # a triangle always stays


@pytest.mark.parametrize(
    ("method", "fault"),
    [
        *itertools.product(["auto", "contours"], ["other classes", "other unit"]),
        ("auto", "noise"),
        ("auto", "other grain"),
    ],
)
def test_it_is_said_when_no_image_fits(method, fault):
    candidates, samples = contest(ridges if fault == "other unit" else channels, count=600)
    if fault == "noise":
        candidates = [
            np.random.default_rng(seed).permutation(image.ravel()).reshape(image.shape)
            for seed, image in enumerate(candidates)
        ]
    elif fault == "other grain":
        samples = sampled(np.random.default_rng(0).integers(3, size=samples.shape), 600)
    else:
        samples = samples * 100 + 5
    assert "No candidate fits" in said(select_image(candidates, samples, method))


@every_method
def test_an_image_that_lacks_a_sampled_class_is_named_and_loses(method):
    ranking = select_image([channels(60) % 2, channels(60)], contest()[1], method)
    assert ranking.best == 1 and "Candidate 0 lacks the sampled class 2" in said(ranking)


def test_an_image_in_another_unit_is_named():
    candidates, samples = contest(ridges)
    (warning,) = select_image([candidates[1], candidates[1] + 7], samples).warnings
    assert "outside the values of Candidate 1, which run from 7 to " in warning


@every_method
def test_an_image_smaller_than_the_spacing_is_named(method):
    candidates, samples = contest(count=40)
    assert "Candidate 2 is too small" in said(select_image([*candidates[:2], candidates[2][:6, :6]], samples, method))


@every_method
@both_kinds
@pytest.mark.parametrize("line", [np.s_[40, :], np.s_[:, 3], (np.arange(80), np.arange(80))])
def test_samples_on_one_line_are_ranked(method, draw, line):
    candidates, samples = contest(draw)
    samples[:] = np.nan
    samples[line] = draw(60, 7)[line]
    ranking = select_image(candidates[:2], samples, method, radius=3)
    assert ranking.compatibility.sum() == pytest.approx(1)
    assert ("The method auto is used instead" in said(ranking)) == (method == "contours")


@every_method
@pytest.mark.parametrize("categorical", [True, False])
def test_samples_of_one_value_favour_the_image_with_most_of_it(method, categorical):
    samples = sampled(np.zeros((40, 40)), 30)
    ranking = select_image([channels(0) != 1, channels(0) == 1], samples, method, categorical)
    assert ranking.best == 1 and "Every sample has the value 0" in said(ranking)


IMAGE, SAMPLES = np.eye(9), np.eye(3)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (([IMAGE], SAMPLES), "at least two candidates, not 1"),
        (([], SAMPLES), "at least two candidates, not 0"),
        ((IMAGE, SAMPLES), "a list of two or more images"),
        (("a.tif", SAMPLES), "a list of two or more images"),
        ((["a.tif", "b.tif"], SAMPLES), "candidate at index 0 must be an array of numbers"),
        (([IMAGE, IMAGE * np.nan], SAMPLES), "Candidate 1 has no known cell"),
        (([IMAGE, IMAGE], None), "hard data are missing"),
        (([IMAGE, IMAGE], [[0, 1, np.nan]]), "only 2 cells"),
        (([IMAGE, IMAGE], SAMPLES * np.nan), "only 0 cells"),
        (([IMAGE, IMAGE], np.ones((2, 2, 2))), "Candidate 0 is 2-D, but the samples lie in several layers"),
        (([IMAGE, IMAGE], SAMPLES, "best"), "one of auto, contours"),
        (([IMAGE, IMAGE], SAMPLES, "auto", None, 0), "radius must be a number of 1 or more"),
        (([IMAGE, IMAGE], np.arange(400).reshape(20, 20), "auto", True), "too many for classes"),
    ],
)
def test_bad_input_is_explained(arguments, words):
    with pytest.raises(TerraquiltError, match=words):
        select_image(*arguments)


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"method": "contours", "triangles": 4}, "must be odd"),
        ({"triangles": 3}, "auto draws no triangles"),
        ({"tolerance": 0.1}, "auto has no tolerance"),
        ({"method": "contours", "tolerance": 0.1}, "classes match exactly"),
        ({"method": "direct", "tolerance": 0.5}, "from 0 to 0.18"),
    ],
)
def test_a_setting_that_would_not_act_is_refused(settings, words):
    with pytest.raises(TerraquiltError, match=words):
        select_image(*contest(), **settings)


@pytest.mark.parametrize(
    ("kind", "method", "accuracy"),
    [
        *(
            (kind, "contours", paper)
            for kind, paper in (("binary", 0.82), ("categorical", 0.827), ("continuous", 0.689))
        ),
        *((kind, "auto", 0.9) for kind in ("binary", "categorical", "continuous")),
    ],
)
def test_the_paper_s_own_sets(public_data, kind, method, accuracy):
    """Some 75 sets of 81 samples, allowing two standard errors. The benchmark has all the sets."""
    with np.load(public_data / "ti-selection" / f"{kind}.npz") as file:
        candidates, samples = file["candidates_81"], file["samples_81"]
    samples = samples[:, -(75 // len(candidates)) :]
    right = [
        select_image(candidates, samples[index], method).best == index[0] for index in np.ndindex(samples.shape[:2])
    ]
    assert np.mean(right) >= accuracy - 2 * np.sqrt(accuracy * (1 - accuracy) / len(right))


def test_a_borehole_counts_once_for_the_confidence():
    images = [np.tile(channels(0, seed), (30, 1, 1)) for seed in (1, 2)]
    plan = sampled(channels(0, 3), 30)
    logs = np.tile(plan, (30, 1, 1))
    assert select_image(images, logs).confidence.max() < 0.95
