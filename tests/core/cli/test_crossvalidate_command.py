"""The crossvalidate command, and what validate takes over from a run."""

import csv
import html
import json
from pathlib import Path

import numpy as np
import pyogrio
import pytest
import shapely
from commands import posix_only, refusal, succeeds
from points import save_layer
from rasters import UTM, load, save, tag
from validation_cases import finding, layered, sampled

from terraquilt.core import cross_validate, quilt
from terraquilt.core.report import validation
from terraquilt.core.tools.analysis import crossvalidate

SHAPE = (40, 48)
RUN = "crossvalidate --training-image image.tif --hard-data wells.csv --realizations 4 --seed 1 --threads 1"
RUN += " --output page.html --scores scores.csv --predictions points.gpkg"
BASELINES = ("kriging", "constant", "nearest hole", "local shares")
VALIDATE = "validate --training-image image.tif --input stack.tif --output page.html --figures figures.json"


def save_wells(data, **more):
    rows, columns = np.nonzero(~np.isnan(data))
    write("wells.csv", x=500_005 + 10 * columns, y=4_000_995 - 10 * rows, value=data[rows, columns], **more)


def write(path, **columns):
    with open(path, "w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows([columns, *zip(*columns.values(), strict=True)])


def scores():
    with open("scores.csv", encoding="utf-8-sig", newline="") as file:
        return {(row["image"], row["method"]): float(row["score"]) for row in csv.DictReader(file)}


def points():
    meta, _, geometries, fields = pyogrio.raw.read("points.gpkg")
    return dict(zip(meta["fields"], fields)) | {"xy": shapely.get_coordinates(shapely.from_wkb(geometries))}


def page():
    return html.unescape(Path("page.html").read_text(encoding="utf-8"))


def figures():
    return json.loads(Path("figures.json").read_text())


@pytest.fixture(autouse=True)
def site(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    save("image.tif", layered("binary", SHAPE), **UTM)
    save_wells(data := sampled(layered("binary", SHAPE, seed=5), 150))
    return data


@pytest.fixture
def unpainted(monkeypatch):
    """Leave out the pages, whose pictures take seconds."""
    monkeypatch.setattr(crossvalidate, "_write_page", lambda *_, **__: None)
    monkeypatch.setattr(validation, "measured_sections", lambda *_: [])
    monkeypatch.setattr(validation, "validation_page", lambda _, __, setting, sections: setting.data_account)


@posix_only
def test_the_right_image_wins_and_is_handed_on(capsys):
    save("<b>turned.tif", np.rot90(layered("binary", (48, 48))), **UTM)
    save("recoded.tif", layered("binary", SHAPE) + 1, **UTM)
    line = RUN.replace("image.tif", "'<b>turned.tif' --other-images image.tif recoded.tif image.tif")
    succeeds(f"{line} --realizations 8 --best best.tif --extent 500000 4000600 500480 4001000")
    assert list(scores()) == [("image.tif", "quilt"), ("<b>turned.tif", "quilt"), *(("", name) for name in BASELINES)]
    printed = capsys.readouterr()
    assert "best_image: image.tif\nbest_method: quilt" in printed.out
    np.testing.assert_array_equal(load("best.tif"), load("image.tif"))
    assert tag("best.tif")["parameters"]["image_name"] == "image.tif"
    account = next(line for line in printed.err.splitlines() if line.startswith("Hard data"))
    for words in ("quilt with image.tif predicts best", "Against kriging", "80%", "Reliability", "surprises", account):
        assert words in page()
    assert "recoded.tif cannot honour the data" in page()
    assert "<b>" not in Path("page.html").read_text(encoding="utf-8")


@pytest.mark.parametrize("kind", ["binary", "continuous"])
def test_the_command_scores_as_python_does(kind):
    image, data = layered(kind, SHAPE), sampled(layered(kind, SHAPE, seed=5), 60)
    save("image.tif", image, **UTM)
    save_wells(data)
    succeeds(RUN)
    expected = cross_validate(quilt, image, data, realizations=4, seed=1)
    rivals = expected.kriging, expected.constant, expected.nearest, expected.local
    assert list(scores().values()) == pytest.approx([expected.score, *rivals])
    found = points()
    np.testing.assert_allclose(found["score"], expected.scores)
    np.testing.assert_array_equal(found["fold"], expected.folds + 1)
    columns, rows = ((found["xy"] - (500_005, 4_000_995)) / (10, -10)).astype(int).T
    np.testing.assert_array_equal(found["observed"], data[rows, columns])


def test_folds_come_from_a_field_of_any_labels(site, unpainted, capsys):
    labels = np.resize(["north", "South ", "", "south"], 150)
    save_wells(site, part=labels, same=[3] * 150)
    succeeds(f"{RUN} --value-field value --fold-field part")
    assert points()["fold"].tolist() == [label.strip().lower() for label in labels if label]
    assert "'same' has one value" in refusal(f"{RUN} --value-field value --fold-field same", capsys)


def test_an_inclined_borehole_is_hidden_whole_and_cells_beyond_a_surface_are_not_scored(unpainted):
    truth = layered("binary", (6, 24, 24), seed=5)
    save("image.tif", layered("binary", (6, 24, 24)), **UTM)
    save("top.tif", np.full((24, 24), 5, np.float32), **UTM)
    lines, holes, values = [], [], []
    for hole, layer in np.ndindex(8, 6):
        x, y = 500_005 + 10 * (2 * hole + layer), 4_000_995 - 30 * hole
        lines.append(shapely.LineString([(x + 4, y, layer + 1), (x - 4, y, layer)]))
        holes.append(f"B{hole}")
        values.append(truth[layer, 3 * hole, 2 * hole + layer])
    save_layer("holes.gpkg", lines, kind="LineString Z", hole=holes, value=values)
    line = RUN.replace("wells.csv", "holes.gpkg")
    succeeds(f"{line} --bands layers --top-surface top.tif --z-origin 0 --z-size 1 --layers 6 --folds 4")
    found = points()
    assert len(found["hole"]) == 40 and found["elevation"].max() == 4.5
    assert len(set(zip(found["hole"], found["fold"]))) == 8 and set(found["fold"]) == {1, 2, 3, 4}


def test_true_soft_data_improve_the_score(site, unpainted):
    save_wells(sampled(layered("binary", SHAPE, seed=5), 40))
    save("soft.tif", np.where(layered("binary", SHAPE, seed=5) == 2, 0.95, 0.05).astype(np.float32), **UTM)
    found = []
    for more in ("", "--soft-data soft.tif --soft-class 2"):
        succeeds(f"{RUN} --methods directsampling --realizations 8 {more}")
        found.append(scores())
    assert found[1]["image.tif", "directsampling"] < 0.6 * found[0]["image.tif", "directsampling"]
    assert found[1]["", "kriging"] == found[0]["", "kriging"]


def test_with_zones_the_other_images_are_no_rivals(unpainted):
    save("other.tif", layered("classes", SHAPE), **UTM)
    save("zones.tif", np.tile(np.arange(48) >= 24, (40, 1)).astype(np.uint8), **UTM)
    zoned = "--other-images other.tif --zones zones.tif"
    succeeds(f"{RUN} --methods directsampling {zoned} --folds 2")
    assert len(scores()) == 1 + len(BASELINES) and points()["p_40"].any()
    succeeds(f"directsampling --training-image image.tif {zoned} --hard-data wells.csv --seed 1 --output stack.tif")
    succeeds(f"{VALIDATE} --hard-data wells.csv")
    assert "The run also took zones" in finding(figures(), "Prediction")["advice"]


def test_data_that_cannot_be_scored_are_refused(site, capsys):
    assert "too few data for 200 folds" in refusal(f"{RUN} --folds 200", capsys)
    assert "does not take ROTATION" in refusal(f"{RUN} --methods gosim --rotation 30", capsys)
    save_wells(np.where(site == site[site == 2].max(), np.nan, site))
    assert "All the hard data have the value 7" in refusal(RUN, capsys)


def test_validate_takes_the_fields_and_the_class_table_from_the_stack(unpainted, capsys):
    truth = layered("binary", (6, 20, 24), seed=5)
    save("image.tif", layered("binary", (6, 20, 24)), **UTM)
    save("top.tif", np.full((20, 24), 5, np.float32), **UTM)
    hole, layer = np.indices((10, 6)).reshape(2, -1)
    rock = np.where(truth[layer, 2 * hole, 7 * hole % 24] == 7, "clay", np.resize(["sand", "gravel"], 60))
    places = {"x": 500_005 + 10 * (7 * hole % 24), "y": 4_000_995 - 20 * hole}
    write("logs.csv", **places, a=9 - layer, b=10 - layer, c=[10] * 60, said=rock, colour=["grey"] * 60)
    write("names.csv", name=["sand", "gravel", "clay"], code=[2, 2, 7])
    fields = "--value-field said --top-field a --bottom-field b --collar-field c --class-table names.csv"
    grid = "--bands layers --top-surface top.tif --z-origin 0 --z-size 1 --layers 6"
    succeeds(f"quilt --training-image image.tif --hard-data logs.csv {fields} {grid} --seed 1 --output stack.tif")
    Path("names.csv").unlink()
    Path("logs.csv").rename("exported.csv")  # as QGIS hands a layer over
    succeeds(f"{VALIDATE} --hard-data exported.csv")
    assert (figures()["honoured"], figures()["data"]) == (1, 50)
    assert figures()["cross_validation"]["score"] > 0
    assert page() == tag("stack.tif")["data_summary"]["text"]


def test_validate_reads_joint_variables_and_the_run_s_rotation():
    save("image.tif", np.stack([layered("binary", SHAPE), layered("continuous", SHAPE)]), **UTM)
    run = "directsampling --training-image image.tif --bands variables --hard-data wells.csv --rotation 90"
    succeeds(f"{run} --realizations 3 --seed 1 --output stack.tif")
    succeeds(f"{VALIDATE} --hard-data wells.csv")
    assert figures()["categorical"] and figures()["honoured"] == 1
    assert finding(figures(), "Prediction")["verdict"] == "poor"  # the data were not turned
    for words in ("Do not rely on these realizations", "turned and scaled as the run asked", "band 1 and band 2"):
        assert words in page()
    succeeds(f"{VALIDATE} --bands 2 --no-cross-validation")
    assert not figures()["categorical"] and figures()["histogram"] < 0.2


@pytest.mark.parametrize(
    ("given", "verdict"), [("--soft-data map.tif --soft-class 2", "poor"), ("--rotation map.tif", "note")]
)
def test_validate_tests_the_image_without_the_rasters_that_a_stack_does_not_keep(unpainted, given, verdict):
    save("image.tif", np.rot90(layered("binary", (48, 48))), **UTM)
    save("map.tif", np.tile(np.linspace(0.4, 0.6, 48, dtype=np.float32), (48, 1)), **UTM)
    succeeds(f"quilt --training-image image.tif --hard-data wells.csv {given} --seed 1 --output stack.tif")
    succeeds(f"{VALIDATE} --hard-data wells.csv")
    found = finding(figures(), "Prediction")
    assert found["verdict"] == verdict and "the stack does not keep" in found["text"]


def test_kriging_follows_the_layering(unpainted):
    beds = np.tile(np.array([2, 2, 7, 7, 7, 2, 7, 7], np.uint8)[:, None, None], (1, 16, 24))
    save("image.tif", beds, **UTM)
    save("bottom.tif", np.tile(np.arange(24, dtype=np.float32) // 2, (16, 1)), **UTM)
    hole, layer = np.indices((12, 8)).reshape(2, -1)
    write(
        "wells.csv",
        x=500_005 + 20 * hole,
        y=4_000_995 - 10 * (5 * hole % 16),
        z=hole + layer + 0.5,
        value=beds[layer, 0, 0],
    )
    line = f"{RUN} --bands layers --bottom-surface bottom.tif --z-origin 0 --z-size 1 --layers 19 --folds 3"
    found = []
    for layering in ("flat", "bottom"):
        succeeds(f"{line} --layering {layering}")
        found.append(scores()["", "kriging"])
    assert found[1] < found[0] / 2
