"""Validation must tell good from bad, on stacks whose answer is known."""

import json

import numpy as np
import pytest
from validation_cases import KINDS, alike, finding, layered, mosaic, sampled, shuffled

from terraquilt.core import TerraquiltError, quilt, validate
from terraquilt.core.analysis.statistics.encoding import Encoding
from terraquilt.core.analysis.statistics.innovation import Innovation
from terraquilt.core.analysis.statistics.texture import Texture
from terraquilt.core.validation import measures
from terraquilt.core.validation.run import Run
from terraquilt.core.validation.verdicts import findings

ERRORS = ("histogram", "variogram", "connectivity", "within", "consistency")
SMALL = (48, 48)
every_kind = pytest.mark.parametrize("kind", KINDS)


@every_kind
@pytest.mark.parametrize("shape", [(64, 64), (12, 36, 40)])
def test_copies_have_no_error_and_no_innovation(kind, shape):
    image = layered(kind, shape)
    figures = validate([image] * 3, image)
    assert [figures[name] for name in (*ERRORS, "between", "innovation", "spread")] == [0] * 8
    assert figures["copied"] == 1
    assert finding(figures, "Originality")["verdict"] == finding(figures, "Variety")["verdict"] == "poor"
    assert "copy the image verbatim" in finding(figures, "Originality")["text"]


@every_kind
def test_independent_fields_of_the_same_process_pass(kind):
    figures = validate(alike(kind, 10, (128, 128)), layered(kind, (192, 192)))
    assert not [each for each in figures["summary"] if each["verdict"] == "poor"]
    assert figures["innovation"] > 0.7
    assert figures["copied"] == 0
    assert figures["spread"] == pytest.approx(1, abs=0.05)


@every_kind
def test_shuffled_cells_keep_the_histogram_and_are_far_worse_than_quilting(kind):
    image = layered(kind)
    figures = validate(shuffled(image, 6), image, compare=quilt(image, image.shape, realizations=6, seed=1))
    assert figures["histogram"] == 0
    for name in ("variogram", "within", "consistency"):
        assert figures[name] > 4 * figures["compare"][name]
    assert figures["ratios"]["within"] > 3
    assert figures["ratios"]["consistency"] < 0.25
    assert finding(figures, "Patterns")["verdict"] == "poor"
    assert "The second is better" in finding(figures, "Comparison")["text"]


@every_kind
def test_a_turned_image_is_flagged_by_its_direction(kind):
    image = layered(kind)
    figures = validate(np.rot90(image), image)
    assert figures["histogram"] == figures["variogram_turned"] == 0
    assert figures["variogram_bias"]["x"] > 0 > figures["variogram_bias"]["y"]
    variogram = finding(figures, "Variogram")
    assert variogram["verdict"] == "poor"
    assert "wrong direction" in variogram["text"]
    assert "too much east–west" in variogram["text"]
    assert "direction" not in finding(validate(shuffled(image, 1), image), "Variogram")["text"]


@pytest.mark.parametrize("name", ["stone", "dunes"])
def test_turning_is_flagged_also_where_directions_differ_little(public_image, name):
    image = public_image(name)
    assert "wrong direction" in finding(validate(np.rot90(image), image), "Variogram")["text"]


@every_kind
def test_four_rearranged_pieces_have_the_innovation_of_four_segments(kind):
    image = layered(kind, (136, 136))
    figures = validate(np.roll(image, (68, 68), (0, 1)), image)
    points = figures["innovation_points"]
    assert points == 16 * 16
    four = ((4 * 0.25**1.3) ** (-1 / 1.3) - 1) / (points ** (0.3 / 1.3) - 1)
    assert figures["innovation"] == pytest.approx(four, rel=0.01)
    assert figures["copied"] == 1


@every_kind
def test_innovation_grows_as_the_pieces_shrink(kind):
    image = layered(kind)
    texture = Texture(image, (1, *image.shape))
    innovations = [texture([mosaic(image, side)])[1] for side in (96, 48, 24, 6)]
    assert innovations[0] == 0
    assert np.diff(innovations).min() > 0.1
    figures = validate(mosaic(image, 24), image)
    assert texture([mosaic(image, 24)]) == pytest.approx((figures["consistency"], figures["innovation"]))


def test_pieces_little_larger_than_a_window_still_count_as_copies():
    image = layered("binary", (1, 120, 120))
    encoding = Encoding(image, True)
    (pieces,) = Innovation(encoding, image.shape)(encoding.field(mosaic(image, 30)))
    assert np.mean(pieces.sizes > 0) > 0.95


def test_plain_background_is_not_taken_for_copying():
    image, *fields = np.pad(alike("binary", 3, (40, 96)), ((0, 0), (56, 0), (0, 0)), constant_values=7)
    assert validate(fields, image)["copied"] < 0.15
    assert validate(image, image)["copied"] == 1


@every_kind
def test_stamped_data_are_honoured_but_flagged_as_specks(kind):
    image, truth = layered(kind), layered(kind, seed=99)
    data, fields = sampled(truth, 80), alike(kind, 4)
    stamped = validate(np.where(np.isnan(data), fields, data), image, hard_data=data)
    assert stamped["honoured"] == 1
    assert stamped["neighbours"] == pytest.approx(stamped["neighbours_by_chance"], abs=0.08)
    assert finding(stamped, "Around the data")["verdict"] == "poor"
    assert "specks" in finding(stamped, "Around the data")["text"]

    conditioned = validate(quilt(image, image.shape, hard_data=data, realizations=4, seed=1), image, hard_data=data)
    assert finding(conditioned, "Hard data")["verdict"] == finding(conditioned, "Around the data")["verdict"] == "good"


def test_data_that_were_ignored_are_neither_honoured_nor_agreed_with():
    image = layered("classes")
    data, fields = sampled(layered("classes", seed=99), 200), alike("classes", 3)
    figures = validate(fields, image, hard_data=data)
    assert figures["honoured"] == pytest.approx(np.mean((fields == data)[:, ~np.isnan(data)]))
    assert finding(figures, "Hard data")["verdict"] == finding(figures, "Around the data")["verdict"] == "poor"
    assert "specks" not in finding(figures, "Around the data")["text"]


def test_a_misfit_is_judged_by_the_measurement_error_of_the_run():
    image = layered("continuous", SMALL)
    figures = validate(image, image, hard_data=sampled(image, 30) + 0.5)
    assert (figures["honoured"], figures["misfit"]) == (0, 0.5)
    verdicts = [
        finding({"summary": findings(figures, Run("quilt", parameters))}, "Hard data")["verdict"]
        for parameters in ({}, {"data_error": 0.1}, {"data_error": 0.5})
    ]
    assert verdicts == ["poor", "poor", "good"]


def test_advice_names_the_settings_of_the_run():
    image = layered("binary", SMALL)
    figures = validate([image, image], image)
    advice = finding({"summary": findings(figures, Run("quilt", {"patch_size": "30", "candidates": 5}))}, "Originality")
    assert "smaller patch size than 30, or more candidates than 5" in advice["advice"]
    assert finding({"summary": findings(figures, Run("fillgaps", {}))}, "Originality")["verdict"] == "note"


@every_kind
@pytest.mark.parametrize("copies", [False, True])
def test_a_stack_compared_with_itself_has_ratios_of_one(kind, copies):
    image = layered(kind, SMALL)
    fields = [image, image] if copies else alike(kind, 3, SMALL)
    figures = validate(fields, image, compare=fields)
    assert figures["ratios"] == dict.fromkeys(("between", "within", "total", "consistency", "innovation"), 1)
    assert figures["compare"].items() <= figures.items()


def test_one_realization_says_which_figures_are_missing():
    figures = validate(layered("binary", SMALL, 1), layered("binary", SMALL))
    assert (
        {name for name, value in figures.items() if value is None} == set(figures["missing"]) == {"between", "spread"}
    )
    assert "between, spread (two or more" in finding(figures, "Missing figures")["text"]


@every_kind
def test_a_masked_border_changes_no_figure(kind):
    image, fields = layered(kind, SMALL), alike(kind, 2, SMALL)
    plain = validate(fields, image)
    masked = validate(np.pad(fields, ((0, 0), (0, 24), (0, 24)), constant_values=np.nan), image)
    assert masked["masked"] == pytest.approx(5 / 9)
    for name in ("histogram", "variogram", "connectivity", "consistency", "spread"):
        assert masked[name] == pytest.approx(plain[name], abs=1e-9)
    assert masked["within"] == pytest.approx(plain["within"], rel=0.25)  # patches may overhang the border


@every_kind
def test_copies_of_an_image_with_gaps_have_no_error(kind):
    image = layered(kind, (64, 64))
    image[20:33, 10:40] = np.nan
    figures = validate([image, image], image)
    assert [figures[name] for name in (*ERRORS, "innovation")] == [0] * 6


def test_class_codes_are_labels_and_values_have_no_unit():
    def figures(kind, change):
        found = validate(change(alike(kind, 2, SMALL)), change(layered(kind, SMALL)))
        return [found[name] for name in (*ERRORS, "between", "innovation", "spread")]

    assert figures("classes", lambda codes: 50 - codes) == pytest.approx(figures("classes", np.array), abs=1e-6)
    tiny = figures("continuous", lambda values: values * 2.0**-50)
    assert tiny == pytest.approx(figures("continuous", np.array), abs=1e-6)


def test_patterns_are_measured_on_a_sample_whose_error_is_stated(monkeypatch):
    image, fields = layered("binary", SMALL), alike("binary", 5, SMALL)
    three, five = validate(fields[:3], image), validate(fields, image)
    monkeypatch.setattr(measures, "MAX_SAMPLED", 3)
    capped = validate(fields, image)
    assert capped["between"] == three["between"] != five["between"]
    assert capped["variogram"] == five["variogram"] and "sampled" not in five
    alone = [validate(field[None], image)["within"] for field in fields[:3]]
    assert capped["sampled"]["within"] == pytest.approx(np.std(alone, ddof=1) / 3**0.5, abs=1e-8)


@every_kind
@pytest.mark.parametrize(
    ("image_shape", "shape"),
    [
        ((24, 24), (1, 1, 1)),
        ((24, 24), (1, 1, 30)),
        ((24, 24), (1, 30, 2)),
        ((2, 3), (1, 24, 24)),
        ((24, 24), (5, 24, 24)),
        ((5, 24, 24), (1, 24, 24)),
        ((2, 9, 9), (7, 5, 30)),
    ],
)
def test_any_two_shapes_give_figures_or_the_reason_why_not(kind, image_shape, shape):
    image = layered(kind, image_shape)
    fields = np.random.default_rng(0).choice(image.ravel(), (2, *shape))
    figures = validate(fields, image, kind != "continuous", compare=fields[:1, :1, :3])
    json.dumps(figures, allow_nan=False)
    assert 0 <= figures["histogram"] <= 1
    assert all(figures[name] is not None or name in figures["missing"] for name in (*ERRORS, "between", "innovation"))


@pytest.mark.parametrize("categorical", [True, False])
def test_a_constant_image_is_reproduced_by_constant_fields(categorical):
    figures = validate(np.ones((2, 30, 30)), np.ones((30, 30)), categorical)
    assert [figures[name] for name in ERRORS] == [0] * 5
    assert "constant" in figures["missing"]["spread"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"realizations": np.full((2, 9, 9), 3)}, "classes that the training image lacks: 3"),
        ({"realizations": [np.eye(9), np.full((9, 9), np.nan)]}, "Number 2 of the realizations has no known cell"),
        ({"realizations": [np.eye(9), np.eye(8)]}, "one shape"),
        ({"realizations": np.zeros((0, 9, 9))}, "must have the shape"),
        ({"realizations": np.full((9, 9), np.inf)}, "infinite"),
        ({"compare": np.full((9, 9), 5)}, "to compare with hold classes"),
        ({"hard_data": np.eye(8)}, "hard data have the shape"),
        ({"hard_data": np.full((9, 9), 4)}, "hard data hold classes"),
        ({"training_image": np.full((9, 9), np.nan)}, "no known cell"),
        ({"training_image": np.ones((4, 9, 9))}, "layers or realizations"),
    ],
)
def test_bad_arguments_are_refused(arguments, message):
    with pytest.raises(TerraquiltError, match=message):
        validate(**{"realizations": [np.eye(9)], "training_image": np.eye(9), **arguments})


def test_a_nodata_value_without_its_tag_draws_one_warning(caplog):
    fields = alike("continuous", 2, SMALL)
    fields[:, 0] = -9999
    validate(fields, layered("continuous", SMALL))
    assert caplog.text.count("cells of -9999") == 1
