"""Drawn polygons become an image that a simulation takes, with the classes where they were drawn."""

from pathlib import Path

import numpy as np
import pytest
from commands import refusal, succeeds
from points import save_layer
from rasters import load, opened, tag
from shapely import box

pytestmark = pytest.mark.usefixtures("in_empty_folder")
NEW = "newimage --polygons drawn.gpkg --output image.tif --cell-size 1"
BOXES = [box(0, 0, 4, 2), box(3, 1, 6, 3), box(5, 2, 6, 3)]


def names(path="image.tif"):
    return {entry["code"]: entry["name"] for entry in tag(path)["classes"]}


def test_names_get_codes_and_colours_and_the_later_polygon_lies_on_top():
    save_layer("drawn.gpkg", BOXES, lithology=["Sand", "gravel", " sand"], remark=["a", "b", "c"])
    succeeds(NEW)
    assert load("image.tif")[0].tolist() == [[0, 0, 0, 1, 1, 2], [2, 2, 2, 1, 1, 1], [2, 2, 2, 2, 0, 0]]
    assert names() == {0: "background", 1: "gravel", 2: "Sand"}
    with opened("image.tif") as image:
        assert (image.crs, tuple(image.bounds)) == ("EPSG:32633", (0, 0, 6, 3))
        assert len({image.colormap(1)[code] for code in range(3)}) == 3


def test_hard_data_may_use_the_names():
    lenses = [box(x, y, x + 6, y + 3) for x in range(0, 50, 11) for y in range(x % 4, 40, 7)]
    save_layer("drawn.gpkg", lenses, facies=["sand"] * len(lenses))
    Path("wells.csv").write_text("x,y,facies\n8.5,5.5,sand\n1.5,1.5,clay\n")
    succeeds(f"{NEW} --background clay")
    succeeds("quilt --training-image image.tif --hard-data wells.csv --output stack.tif")
    assert names("stack.tif") == {0: "clay", 1: "sand"} and load("stack.tif")[0, [-6, -2], [8, 1]].tolist() == [1, 0]


@pytest.mark.parametrize(("background", "code"), [("", 1), ("--background 0", 0), ("--background 9", 9)])
def test_numbers_stay_and_the_background_takes_a_free_code(background, code):
    save_layer("drawn.gpkg", BOXES, code=[0, 2, 2])
    succeeds(f"{NEW} {background}")
    assert load("image.tif")[0, 0].tolist() == [code, code, code, 2, 2, 2]


def test_a_layer_without_fields_is_one_class_on_about_250_cells():
    save_layer("drawn.gpkg", BOXES, id=[1, 2, 3])
    succeeds("newimage --polygons drawn.gpkg --output image.tif")
    assert load("image.tif").shape == (1, 150, 300) and set(np.unique(load("image.tif"))) == {0, 1}


def test_a_feature_without_a_polygon_is_named(capsys):
    save_layer("drawn.gpkg", [BOXES[0], None, BOXES[1]], facies=["sand", "peat", "sand"])
    succeeds(NEW)
    assert "for lack of a polygon: feature 2" in capsys.readouterr().err


def test_a_class_that_is_thinner_than_a_cell_is_named(capsys):
    save_layer("drawn.gpkg", [*BOXES[:2], box(0, 2.1, 3, 2.2)], facies=["sand", "sand", "peat"])
    succeeds(NEW)
    assert "Warning: Class peat is lost" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("shapes", "fields", "words"),
    [
        (BOXES[:1], {"facies": ["sand"]}, "one class"),
        (BOXES, {"facies": ["sand", "", "clay"]}, "no class on feature 2"),
        (BOXES, {"porosity": [0.1, 0.2, 0.3]}, "a name or a whole number"),
        (BOXES, {"first": [1, 2, 3], "second": [1, 2, 2]}, "VALUE_FIELD"),
        (["POINT (1 1)"], {"facies": [1]}, "holds no polygon"),
    ],
)
def test_what_makes_no_image_is_refused(shapes, fields, words, capsys):
    save_layer("drawn.gpkg", shapes, **fields)
    assert words in refusal(NEW, capsys)
