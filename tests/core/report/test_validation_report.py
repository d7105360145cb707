"""The validate command: what it reads, and the page and the figures that it writes."""

import base64
import json
from html.parser import HTMLParser
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from commands import posix_only, refusal, succeeds
from matplotlib.figure import Figure
from rasterio import Affine
from rasterio.crs import CRS
from rasters import UTM, load, save
from validation_cases import alike, finding, layered

from terraquilt.core import validate
from terraquilt.core.grid import Grid
from terraquilt.core.report import validation
from terraquilt.core.report.validation_parts.setting import Setting, ValidatedStack

SHAPE = (40, 48)
VALIDATE = "validate --training-image image.tif --input stack.tif --output report.html --figures figures.json"
MARKUP = "<img src=x onerror=alert(1)>&amp;$\\frac$ {{7*7}} \"砂'"


class Page(HTMLParser):
    def __init__(self):
        super().__init__()
        self.tags, self.links, self.captions, self.text = set(), [], [], ""
        self.feed(Path("report.html").read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attrs):
        self.tags.add(tag)
        self.links += [value for name, value in attrs if name in ("src", "href")]
        self.captions += [value for name, value in attrs if name == "alt"]

    def handle_data(self, data):
        self.text += data

    def chart(self, caption):
        """Return the words and numbers in a chart."""
        source = self.links[1:][self.captions.index(caption)]  # the first link is the icon
        drawing = ElementTree.fromstring(base64.b64decode(source.partition(",")[2]))
        return [text.text for text in drawing.iterfind(".//{*}text")]


def figures():
    return json.loads(Path("figures.json").read_text())


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def unpainted(monkeypatch):
    """Leave out the page, where only the reading is tested: its pictures take seconds."""
    monkeypatch.setattr(validation, "measured_sections", lambda *_: [])
    monkeypatch.setattr(validation, "validation_page", lambda *_: "")


@pytest.fixture
def drawn(monkeypatch):
    """The axes of every picture, in the page's order."""
    axes, add = [], Figure.add_subplot
    monkeypatch.setattr(Figure, "add_subplot", lambda *a, **k: axes.append(add(*a, **k)) or axes[-1])
    return axes


@posix_only
def test_the_report_on_a_conditional_run_holds_every_section_and_keeps_names_as_text(drawn):
    image = layered("binary", SHAPE)
    save("image.tif", image, **UTM)
    wells = "<b>wells&.csv"
    Path(wells).write_text("x,y,v\n500105,4000945,2\n500305,4000705,7\n500475,4000995,7\n")
    Path("names.csv").write_text('name,code\n"{}",7\n'.format(MARKUP.replace('"', '""')), encoding="utf-8")
    ring = [[500000, 4000600], [500480, 4000600], [500480, 4000800], [500200, 4001000], [500000, 4001000]]
    crs = {"type": "name", "properties": {"name": UTM["crs"]}}
    Path("area.json").write_text(json.dumps({"type": "Polygon", "crs": crs, "coordinates": [[*ring, ring[0]]]}))
    run = f"quilt --training-image image.tif --hard-data '{wells}' --class-table names.csv --mask area.json"
    succeeds(f"{run} --realizations 2 --seed 12345 --patch-size 14 --output stack.tif")
    save("<script>.tif", alike("binary", 2, SHAPE), **UTM)
    succeeds(f"{VALIDATE} --hard-data '{wells}' --compare '<script>.tif'")

    page = Page()
    for words in (
        *("Summary", "Conditioning", "ANODI", "Consistency and innovation", "First stack against second"),
        *("inform 2 simulated cells, and 1 without a value", "\nseed12345", "toolquilt", "patch_size14"),
        *(wells, f"Probability of {MARKUP} (7)", "<script>.tif has no Terraquilt tags"),
    ):
        assert words in page.text
    assert not page.tags & {"script", "b", "a", "iframe"}
    assert all(link.startswith("data:") for link in page.links)
    assert "url(" not in page.text
    assert {"Distance along x (m)", "100"} <= set(page.chart("Variogram, east–west"))
    assert len(drawn) == len(page.captions)
    assert all(axes.get_xlabel() and axes.get_ylabel() for axes in drawn)

    probability = drawn[page.captions.index(f"Probability of {MARKUP} (7)")]
    stack = load("stack.tif")
    np.testing.assert_array_equal(probability.images[0].get_array().filled(np.nan), (stack.mean(0) - 2) / 5)
    assert list(probability.images[0].get_extent()) == [500000, 500480, 4000600, 4001000]
    assert probability.collections[0].get_offsets().tolist() == [[500105, 4000945], [500305, 4000705]]

    data = np.full(SHAPE, np.nan)
    data[5, 10], data[29, 30], data[0, 47] = 2, 7, 7
    expected = validate(stack, image, hard_data=data, compare=load("<script>.tif"))
    assert figures() | {"summary": 0} == expected | {"summary": 0}
    assert figures()["honoured"] == 1


def test_one_continuous_realization_in_three_dimensions_has_a_plan_and_two_sections(drawn):
    field = layered("continuous", (6, 20, 24), 1)
    save("image.tif", layered("continuous", (6, 20, 24)))
    save("stack.tif", field)
    succeeds(f"{VALIDATE} --bands layers")
    page = Page()
    assert "Not measured: between, spread" in page.text
    assert "Distance along z (layers)" in page.chart("Variogram, vertically")
    planes = [axes.images[0] for axes, text in zip(drawn, page.captions) if text.startswith("Realization 1")]
    for plane, expected in zip(planes, (field[3], field[:, 10], field[:, :, 12]), strict=True):
        np.testing.assert_array_equal(plane.get_array(), expected)
    # The first row is north, and the first layer is the bottom.
    assert [plane.origin for plane in planes] == ["upper", "lower", "lower"]
    assert list(planes[2].get_extent()) == [20, 0, 0, 6]


def test_the_results_are_printed_and_layers_cut_a_foreign_stack(unpainted, capsys):
    image, fields = layered("classes", (4, 20, 24)), alike("classes", 3, (6, 18, 18))
    save("image.tif", image)
    save("stack.tif", fields)
    assert "Set LAYERS" in refusal(f"{VALIDATE} --bands layers", capsys)
    succeeds(f"{VALIDATE} --bands layers --layers 6")
    assert figures() == validate(fields, image)
    assert f"variogram: {figures()['variogram']}" in capsys.readouterr().out


def test_a_gslib_grid_has_one_variable_a_realization(unpainted):
    image, fields = layered("binary", SHAPE), alike("binary", 2, SHAPE)
    save("image.tif", image)
    np.savetxt("stack.sgems", fields[:, ::-1].reshape(2, -1).T, "%g", header="48 40 1\n2\nfirst\nsecond", comments="")
    succeeds(VALIDATE.replace("stack.tif", "stack.sgems"))
    assert figures() == validate(fields, image)


def test_the_image_is_resampled_to_the_cells_of_the_stack(unpainted):
    coarse = layered("binary", SHAPE)
    save("image.tif", coarse.repeat(2, 0).repeat(2, 1), **UTM)
    save("stack.tif", coarse, crs=UTM["crs"], transform=Affine(20, 0, 600_000, 0, -20, 4_000_000))
    succeeds(VALIDATE)
    assert figures()["variogram"] == figures()["innovation"] == 0


def test_the_variable_type_and_the_band_come_from_the_tags_of_the_run(unpainted):
    save("image.tif", np.stack([layered("continuous", SHAPE), layered("classes", SHAPE)]))
    Path("wells.csv").write_text("x,y,v\n3,3,7\n")
    run = "quilt --training-image image.tif --bands 2 --variable-type continuous --hard-data wells.csv"
    succeeds(f"{run} --seed 1 --output stack.tif")
    succeeds(VALIDATE)
    assert figures()["categorical"] is False
    assert figures()["histogram"] < 0.2
    assert "The run had hard data" in finding(figures(), "Hard data")["text"]


def test_stacks_that_cannot_be_validated_are_refused(capsys):
    image = layered("binary", SHAPE)
    save("image.tif", image, **UTM)
    save("stack.tif", image, **UTM)
    save("coarse.tif", image, crs=UTM["crs"], transform=Affine(20, 0, 500_000, 0, -20, 4_001_000))
    save("recoded.tif", image + 1, **UTM)
    save("endless.tif", image * np.inf, **UTM)
    succeeds("summarize --input stack.tif --output summary.tif")
    for other, words in {
        "coarse.tif": "cells of 20 x 20",
        "recoded.tif": "'recoded.tif' hold classes that the training image lacks: 3, 8",
        "summary.tif": "is a summary",
        "endless.tif --variable-type continuous": "infinite values",
    }.items():
        assert words in refusal(f"{VALIDATE} --compare {other}", capsys)


def test_the_report_stays_small():
    """Noise compresses worst. Beyond three realizations, the page grows by one dot each."""
    noise = np.random.default_rng(0).random((4, 250, 250), np.float32)
    save("image.tif", noise[0])
    save("stack.tif", noise[1:])
    succeeds(VALIDATE)
    assert Path("report.html").stat().st_size < 2_500_000


@pytest.mark.parametrize("version", ["WKT1_GDAL", "WKT2_2019"])
@pytest.mark.parametrize(
    ("crs", "unit"), [("EPSG:32633", "m"), ("EPSG:4326", "degrees"), ("EPSG:2263+5703", "US survey foot")]
)
def test_distances_are_in_the_unit_of_the_coordinate_system(crs, unit, version):
    grid = Grid((1, 1, 1), 0, 0, crs=CRS.from_user_input(crs).to_wkt(version=version))
    assert Setting([ValidatedStack("", grid, "", {}, None)], "", "", {}).unit_along(2) == unit
