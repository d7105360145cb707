"""Cross-validation: its folds, its scores against plain twins, and its verdicts on methods whose worth is known."""

import numpy as np
import pytest
from scipy import ndimage, stats
from validation_cases import layered, sampled

from terraquilt.core import TerraquiltError, cross_validate, quilt
from terraquilt.core.grid import HardData
from terraquilt.core.validation.cross import baselines, image_kriging
from terraquilt.core.validation.cross.comparison import Choice, Comparison
from terraquilt.core.validation.cross.folds import Survey, drawn_folds
from terraquilt.core.validation.cross.forecast import Forecast
from terraquilt.core.variable import Coding

SHAPE = (48, 64)


class Blind:
    """Draws every cell from the image's histogram, and keeps what it was given and what it returned."""

    def __init__(self):
        self.given, self.made = [], []

    def __call__(self, image, shape, categorical, hard_data, realizations, seed, **settings):
        self.given.append(hard_data)
        self.settings = settings
        self.made.append(np.random.default_rng(seed).choice(image.ravel(), (realizations, *shape)))
        return self.made[-1]


def verdicts(result):
    return {finding["topic"]: finding["verdict"] for finding in result.summary}


def survey_of(data, image):
    data = data.reshape(-1, *data.shape[-2:])
    return Survey.of(data.shape, HardData.of(data), Coding.of(image, None))


@pytest.mark.parametrize("kind", ["classes", "continuous"])
def test_each_datum_is_hidden_once_and_scored_by_the_formula(kind):
    image, data, method = layered(kind), sampled(layered(kind, SHAPE, seed=5), 60), Blind()
    result = cross_validate(method, image, data, folds=4, realizations=7, seed=1, colour="red")
    assert method.settings == {"colour": "red"}
    hidden = [np.isnan(given) & ~np.isnan(data) for given in method.given]
    assert len(hidden) == 4 and (sum(hidden) == ~np.isnan(data)).all()

    def score(members, value):
        if kind == "classes":
            return sum((np.mean(members == code) - (value == code)) ** 2 for code in np.unique(image))
        return abs(members - value).mean() - abs(members[:, None] - members).mean() / 2

    own, constant = [], []
    for cells, given, fields in zip(hidden, method.given, method.made):
        own += map(score, fields[:, cells].T, data[cells])
        constant += [score(given[~np.isnan(given)], value) for value in data[cells]]
    assert (result.score, result.constant) == pytest.approx((np.mean(own), np.mean(constant)), rel=1e-5)


@pytest.mark.parametrize("kind", ["classes", "continuous"])
def test_the_fair_score_does_not_depend_on_the_number_of_realizations(kind):
    image, data = layered(kind), sampled(layered(kind, SHAPE, seed=5), 900)
    few, many = (cross_validate(Blind(), image, data, realizations=count, seed=1) for count in (3, 60))
    assert few.score > 1.25 * many.score
    assert few.fair_score == pytest.approx(many.fair_score, rel=0.06)


def test_a_borehole_is_hidden_whole_and_counts_once_in_the_uncertainty():
    plan = sampled(layered("binary", SHAPE, seed=5), 30)
    method = Blind()
    result = cross_validate(method, layered("binary", (6, 30, 30)), np.tile(plan, (6, 1, 1)), seed=1)
    assert all((np.isnan(given) == np.isnan(given[0])).all() for given in method.given)
    by_hole = result.scores.reshape(6, 30).mean(axis=0)
    survey = survey_of(np.tile(plan, (6, 1, 1)), layered("binary"))
    choice = Choice("", "", baselines.constant_forecast(survey, result.folds))
    comparison = Comparison(survey, result.folds, [choice], {"": layered("binary", (6, 30, 30))})
    assert comparison.mean(result.scores).margin == pytest.approx(stats.t.ppf(0.975, 29) * stats.sem(by_hole))


def test_random_folds_share_out_every_class_and_blocks_are_compact():
    image = layered("classes")
    survey = survey_of(sampled(image, 103), image)
    folds = drawn_folds(survey, 5, "random", seed=1)
    for code in np.unique(image):
        assert np.ptp(np.bincount(folds[survey.data.values == code])) <= 1
    assert (folds != drawn_folds(survey, 5, "random", seed=2)).any()
    blocks = drawn_folds(survey, 5, "blocks", seed=1)
    assert np.ptp(np.bincount(blocks)) <= 1
    assert sum(np.prod(np.ptp(survey.places[1:, blocks == block], axis=1)) for block in range(5)) < image.size


def test_given_folds_are_kept_and_a_datum_without_one_is_never_hidden():
    image, data, method = layered("binary"), sampled(layered("binary", SHAPE, seed=5), 60), Blind()
    labels = np.choose(np.indices(SHAPE)[1] // 22, [7, -2, np.nan])
    result = cross_validate(method, image, data, folds=labels, seed=1)
    for given, label in zip(method.given, (-2, 7), strict=True):
        np.testing.assert_array_equal(given, np.where(labels == label, np.nan, data))
    assert (np.isnan(result.scores) == np.isnan(labels[~np.isnan(data)])).all()


def gaussian(side, seed):
    """A field of unit variance whose covariance is exp(-(h / 8)²)."""
    noise = np.random.default_rng(seed).standard_normal((side, side))
    return ndimage.gaussian_filter(noise, 4, mode="wrap") * 8 * np.pi**0.5


def exact(spread=1.0):
    """The exact conditional simulation of `gaussian` fields, with its deviations from the mean times `spread`."""

    def method(image, shape, categorical, hard_data, realizations, seed):
        cells, known = np.indices(shape).reshape(2, -1).T, ~np.isnan(hard_data.ravel())
        covariance = np.exp(-((cells[:, None] - cells[known]) ** 2).sum(axis=2) / 64)
        weights = np.linalg.solve(covariance[known] + 1e-6 * np.eye(known.sum()), covariance.T)
        deviation = np.sqrt(np.maximum(1 - (weights * covariance.T).sum(axis=0), 0))
        noise = np.random.default_rng(seed).standard_normal((realizations, len(cells)))
        return (hard_data.ravel()[known] @ weights + spread * deviation * noise).reshape(realizations, *shape)

    return method


@pytest.mark.parametrize(("spread", "words"), [(1, "means 80%"), (0.4, "too sure"), (3, "too vague")])
def test_the_verdict_knows_a_right_spread_from_a_wrong_one(spread, words):
    result = cross_validate(exact(spread), gaussian(300, 0), sampled(gaussian(90, 1), 150), seed=1)
    assert words in result.summary[-1]["text"]
    if spread == 1:
        assert result.kriging == pytest.approx(result.fair_score, rel=0.1)
        assert verdicts(result)["Against a constant"] == verdicts(result)["Probabilities"] == "good"


def test_the_verdict_tells_a_blind_method_from_one_that_sees():
    image, truth = layered("binary"), layered("binary", SHAPE, seed=5)
    data = sampled(truth, 300)
    seeing = cross_validate(lambda *_, realizations, seed: [truth] * realizations, image, data, seed=1)
    assert seeing.score == 0 and verdicts(seeing)["Against kriging"] == "good"
    blind = cross_validate(Blind(), image, data, seed=1)
    assert verdicts(blind)["Against kriging"] == "poor" != verdicts(seeing)["Against a constant"]
    assert blind.kriging == seeing.kriging < 0.75 * blind.constant


@pytest.mark.parametrize("kind", ["classes", "continuous"])
def test_a_large_survey_is_kriged_in_neighbourhoods_as_well_as_whole(kind, monkeypatch):
    image = layered(kind)
    survey = survey_of(sampled(layered(kind, seed=5), 700), image)
    folds = drawn_folds(survey, 5, "random", seed=1)
    whole = image_kriging.kriging_by_image(survey, folds, image[None]).scores
    monkeypatch.setattr(image_kriging, "_MAX_KEPT", 100)
    local = image_kriging.kriging_by_image(survey, folds, image[None]).scores
    assert (local != whole).any() and local.mean() == pytest.approx(whole.mean(), rel=0.02)


def test_ties_do_not_bias_the_coverage():
    draws = np.random.default_rng(0).integers(3, size=(4000, 6)).astype(float)
    assert Forecast.of_members(draws[:, 1:], draws[:, 0], drawn=True).within(0.8).mean() == pytest.approx(0.8, abs=0.02)


def test_quilting_predicts_hidden_data_and_the_seed_alone_decides():
    image, data = layered("binary"), sampled(layered("binary", SHAPE, seed=5), 200)
    first, second = (cross_validate(quilt, image, data, realizations=8, seed=1, threads=count) for count in (1, 2))
    assert first.score == second.score
    assert first.fair_score < first.constant - first.constant_margin


def test_data_on_cells_without_a_value_are_not_scored(caplog):
    def western(*arguments, **settings):
        return np.where(np.arange(SHAPE[1]) < 40, Blind()(*arguments, **settings), np.nan)

    data = sampled(layered("binary", SHAPE), 60)
    result = cross_validate(western, layered("binary"), data, seed=1)
    assert (np.isnan(result.scores) == (np.nonzero(~np.isnan(data))[1] >= 40)).all()
    assert result.score == pytest.approx(np.nanmean(result.scores)) and "not scored" in caplog.text


def test_all_joint_variables_are_hidden_and_the_first_is_scored():
    images = np.stack([layered("binary"), layered("continuous")])
    data = np.stack([sampled(layered(kind, SHAPE, seed=5), 40) for kind in ("binary", "continuous")])

    def method(image, shape, categorical, hard_data, realizations, seed, multiband):
        assert np.isfinite(hard_data).sum(axis=(1, 2)).tolist() == [32, 32]
        return [data] * realizations

    assert cross_validate(method, images, data, [True, False], multiband=True, seed=1).score == 0


IMAGE = layered("classes", SHAPE)
DATA = sampled(IMAGE, 30)
ONCE = np.where(DATA == 40, 2, DATA)
ONCE[0, 0] = 40


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"hard_data": sampled(IMAGE, 4)}, "too few data for the folds"),
        ({"folds": 31}, "too few data for 31 folds"),
        ({"hard_data": ONCE}, "class 40 only once"),
        ({"hard_data": DATA * 0 + 2}, "All the hard data have the value 2"),
        ({"hard_data": DATA + 1}, "classes that the training image lacks"),
        ({"hard_data": None}, "hard data are missing"),
        ({"folds": np.ones(SHAPE)}, "has one value"),
        ({"folds": np.full(SHAPE, np.nan)}, "has no value"),
        ({"folds": np.ones((3, 3))}, "folds have the shape"),
        ({"folds": 1}, "2 or more"),
        ({"realizations": 1}, "2 or more"),
        ({"split": "rows"}, "one of random, blocks"),
        ({"method": "quilt"}, "must be a function"),
        ({"method": lambda *_, **__: IMAGE}, "must return the shape"),
    ],
)
def test_what_cannot_be_scored_gets_a_message(changes, words):
    with pytest.raises(TerraquiltError, match=words):
        cross_validate(**{"method": Blind(), "training_image": IMAGE, "hard_data": DATA} | changes)


@pytest.mark.parametrize("chances", [(0.5, 0.5), (0.5, 0.3, 0.2), (0.1, 0.9)])
def test_few_realizations_do_not_make_a_sound_method_seem_too_sure(chances):
    generator = np.random.default_rng(0)
    frequencies = generator.multinomial(8, chances, 20_000) / 8
    sound, unrelated = (generator.choice(len(chances), 20_000, p=own) for own in (chances, None))
    promised, kept = Forecast.of_probabilities(frequencies, sound, draws=8).likeliest.mean(axis=0)
    assert promised == pytest.approx(kept, abs=0.01)
    assert Forecast.of_probabilities(frequencies, unrelated, draws=8).likeliest[:, 1].mean() == pytest.approx(
        1 / len(chances), abs=0.01
    )


@pytest.mark.parametrize("kind", ["binary", "continuous"])
def test_no_rival_knows_the_image_and_the_better_ones_score_better(kind):
    image, data = layered(kind), sampled(layered(kind, SHAPE, seed=5), 150)
    right, turned = (cross_validate(Blind(), own, data, folds=3, seed=1) for own in (image, image.T))
    assert (right.kriging, right.local, right.nearest) == (turned.kriging, turned.local, turned.nearest)
    assert right.kriging < right.local <= right.constant and right.kriging < right.nearest


def test_the_nearest_hole_is_that_of_a_plain_search():
    data = sampled(np.random.default_rng(0).random(SHAPE), 12)
    result = cross_validate(Blind(), data[~np.isnan(data)][None], data, False, folds=2, seed=1)
    places, values = np.argwhere(~np.isnan(data)), data[~np.isnan(data)]
    distances = np.hypot(*(places[:, None] - places).T) + 1e9 * np.equal.outer(result.folds, result.folds)
    assert result.nearest == pytest.approx(abs(values[distances.argmin(axis=1)] - values).mean())


def test_false_certainty_gets_a_verdict_although_the_mean_chance_is_right():
    generator = np.random.default_rng(0)
    truth = (generator.random(SHAPE) < 0.75).astype(float)
    chances = np.where(np.arange(SHAPE[1]) % 3, 0.65, 1.0)

    def method(*_, realizations, seed):
        return generator.random((realizations, *SHAPE)) < chances

    found = cross_validate(method, truth, sampled(truth, 900), folds=2, seed=1).summary[-1]
    assert found["verdict"] == "poor" and "right 100% of the time, and are 7" in found["text"]
