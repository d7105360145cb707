"""The commands from a table of logs to a verdict, with no training image."""

import csv
import json
from pathlib import Path

import numpy as np
import pytest
from commands import refusal, succeeds
from logged_sites import changes, drilled, smooth
from rasters import UTM, load, opened, save, tag
from validation_cases import finding

from terraquilt.core.tools.reading import fitted

SHAPE = (12, 24, 40)
GROUND = np.where(smooth(SHAPE, (1, 2, 2), 1) + np.linspace(-1.5, 1.5, SHAPE[2]) > 0, 30, 4)
TOP = np.tile(50 + np.arange(SHAPE[2], dtype=np.float32) // 2, (SHAPE[1], 1))
NAMES = {4: "clay", 30: "<b>sand"}
DATA = "--hard-data logs.csv --top-field top --bottom-field bottom --class-table names.csv"
LAYERED = f"{DATA} --top-surface top.tif --bottom-surface base.tif --layering top"
FIT = f"fitimage {LAYERED} --like top.tif --z-size 1 --seed 1 --output image.tif"
QUILT = f"quilt --training-image image.tif {LAYERED} --seed 1 --threads 1 --output stack.tif"
CROSS = f"crossvalidate {LAYERED} --folds 2 --realizations 3 --seed 1 --threads 1 --output page.html"


def write_logs(logs, seam=0.0):
    """Each cell is a bed. A `seam` of the other class takes that share of it."""
    with open("logs.csv", "w", newline="") as file:
        table = csv.writer(file)
        table.writerow(["x", "y", "top", "bottom", "lithology"])
        for layer, row, column in np.argwhere(~np.isnan(logs)):
            place, base = (500_005 + 10 * column, 4_000_995 - 10 * row), TOP[row, column] - SHAPE[0] + layer
            table.writerow([*place, base + 1, base + seam, NAMES[logs[layer, row, column]]])
            if seam:
                table.writerow([*place, base + seam, base, NAMES[34 - logs[layer, row, column]]])


@pytest.fixture(autouse=True)
def site(in_empty_folder):
    save("top.tif", TOP, **UTM)
    save("base.tif", TOP - SHAPE[0], **UTM)
    Path("names.csv").write_text("name,code\n" + "".join(f"{name},{code}\n" for code, name in NAMES.items()))
    write_logs(drilled(GROUND, 90))


def test_the_image_has_the_user_s_classes_and_brings_its_grid_and_the_shares_are_written():
    succeeds(f"{FIT} --report fit.html")
    assert {entry["code"]: entry["name"] for entry in tag("image.tif")["classes"]} == NAMES
    assert changes(load("image.tif"))[0] == pytest.approx(changes(GROUND)[0], rel=0.2)
    page = Path("fit.html").read_text("utf-8")
    assert "&lt;b&gt;sand" in page and "<b>" not in page and "Mean bed thickness" in page

    succeeds(f"{QUILT} --proportions local --target-shares shares.tif")
    with opened("stack.tif") as stack, opened("top.tif") as top:
        assert (stack.bounds, stack.crs) == (top.bounds, top.crs)
    field, shares = load("stack.tif"), load("shares.tif").reshape(2, -1, *SHAPE[1:])
    assert (~np.isnan(field)).sum(axis=0).min() == SHAPE[0]
    np.testing.assert_allclose(shares.sum(axis=0), field * 0 + 1, rtol=1e-5)
    assert np.nanmean(shares[1, ..., :8]) < 0.25 and np.nanmean(shares[1, ..., -8:]) > 0.75
    succeeds(f"{QUILT} --proportions shares.tif --target-shares again.tif")
    np.testing.assert_allclose(load("again.tif"), load("shares.tif"), atol=1e-4)


def test_the_fit_follows_the_layering():
    write_logs(drilled(np.broadcast_to(np.repeat([4, 30, 4, 30], 3)[:, None, None], SHAPE), 40))
    rates = []
    for layering in ("top", "flat"):
        succeeds(f"{FIT} --layering {layering}")
        rates.append(changes(load("image.tif"))[2])
    assert rates[0] < rates[1] / 3


@pytest.mark.parametrize("given", ["--like top.tif --z-size 1", "--training-image image.tif"])
def test_no_fold_s_image_has_seen_its_hidden_holes(given, monkeypatch, capsys):
    succeeds(FIT)
    seen, refitted = [], fitted.StoredFit.refitted

    def watched(self, data, *others):
        seen.append(set(data.cells % (SHAPE[1] * SHAPE[2])))
        return refitted(self, data, *others)

    monkeypatch.setattr(fitted.StoredFit, "refitted", watched)
    succeeds(f"{CROSS} {given} --proportions local")
    assert [len(holes) for holes in seen] == [45, 45] and not seen[0] & seen[1]
    assert "verdict: " in capsys.readouterr().out


def test_validate_tests_prediction_under_the_layering_and_counts_the_logged_length():
    write_logs(drilled(GROUND, 90), seam=0.25)
    succeeds(FIT)
    succeeds(f"{QUILT} --proportions local")
    succeeds(f"validate --input stack.tif --training-image image.tif {DATA} --output page.html --figures f.json")
    figures, page = json.loads(Path("f.json").read_text()), Path("page.html").read_text("utf-8")
    assert (figures["honoured"], figures["logged_length"]) == (1, pytest.approx(0.75))
    assert [own["topic"] for own in figures["summary"][:2]] == ["Prediction", "Probabilities"]
    assert "lacks" not in finding(figures, "Prediction")["text"]
    scores = figures["cross_validation"]
    assert scores["fair_score"] < 0.8 * scores["constant"] and figures["verdict"] in ("good", "fair")
    assert page.index(figures["heading"]) < page.index("Prediction: ") < page.index("nearest hole")


def test_scores_stand_above_the_warnings_which_are_folded_and_counted():
    with open("logs.csv", "a") as file:
        file.write("400000,4000995,50,49,clay\n")
    succeeds(f"{CROSS} --like top.tif --z-size 1")
    scores, warnings = Path("page.html").read_text("utf-8").split("<details><summary>")
    assert (
        "<td>kriging</td>" in scores and warnings.startswith("1 warning</summary>") and "outside the grid" in warnings
    )


def test_holes_of_one_class_get_a_message_and_no_image(capsys):
    write_logs(drilled(GROUND * 0 + 4, 20))
    assert "one class" in refusal(f"{FIT} --report fit.html", capsys)
