"""Rotation rasters from lines and from DEMs, against fields whose direction is known."""

import numpy as np
import pytest
import shapely
from commands import refusal, succeeds
from inputs import NORTH, WEST, placed
from points import save_layer
from rasters import load, save

from terraquilt.core.site.directions import main_azimuth
from terraquilt.core.synthetic.objects import make_image

# A fan on 60 x 80 cells of 10 m, whose apex lies 100 m west of the middle of the western edge.
SOUTHWARD, EASTWARD = 10 * (np.indices((60, 80)) + 0.5) + np.reshape([-300, 100], (2, 1, 1))
FAN = np.degrees(np.arctan2(EASTWARD, -SOUTHWARD))


@pytest.fixture(autouse=True)
def _files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    save("cone.tif", 200 - 0.02 * np.hypot(SOUTHWARD, EASTWARD), **placed())


def ray(azimuth):
    apex = np.array([WEST - 100, NORTH - 300])
    return shapely.linestrings(
        [apex, apex + 2000 * np.array([np.sin(np.radians(azimuth)), np.cos(np.radians(azimuth))])]
    )


def misses(expected):
    return abs((load("out.tif")[0] - expected + 180) % 360 - 180)


@pytest.mark.parametrize("cell_size", [10, 2])
def test_five_lines_give_the_whole_fan_even_if_one_is_drawn_upstream(cell_size, capsys):
    save_layer("lines.gpkg", [ray(25), ray(60), shapely.reverse(ray(90)), ray(120), ray(155)], kind="LineString")
    extent = f"{WEST} {NORTH - 600} {WEST + 800} {NORTH}"
    succeeds(f"directionfield --lines lines.gpkg --extent {extent} --cell-size {cell_size} --output out.tif")
    errors = misses(np.kron(FAN, np.ones((10 // cell_size,) * 2)))
    assert errors.mean() < 2 and errors.max() < 10 and "followed backwards: 1" in capsys.readouterr().err


def test_lines_either_side_of_south_do_not_average_to_north():
    ends = [[(WEST + x, NORTH), (WEST + x + lean, NORTH - 600)] for x, lean in ((200, -100), (600, 100))]
    save_layer("lines.gpkg", shapely.linestrings(ends), kind="LineString")
    succeeds("directionfield --lines lines.gpkg --output out.tif")
    assert misses(180).max() < 10


@pytest.mark.parametrize("smoothing", ["", "--smoothing 0", "--smoothing 80"])
def test_a_cone_slopes_away_from_its_apex(smoothing):
    succeeds(f"directionfield --dem cone.tif --image-direction 90 {smoothing} --output out.tif")
    assert np.median(misses(FAN - 90)) < 2


def test_the_terraces_of_a_dem_in_whole_metres_do_not_turn_the_field():
    save("rounded.tif", np.round(load("cone.tif")).astype(np.int16), **placed())
    succeeds("directionfield --dem rounded.tif --output out.tif")
    assert misses(FAN).mean() < 5


@pytest.mark.parametrize("direction", [0, 35, 90, 120])
def test_the_direction_of_the_image_is_measured_and_taken_off(direction):
    save("image.tif", make_image((150, 150), direction=direction, seed=1))
    succeeds("directionfield --dem cone.tif --training-image image.tif --output out.tif")
    assert np.median(misses(FAN - direction)) < 4


def test_unknown_cells_give_an_image_no_direction_of_their_own():
    image = make_image((100, 100), direction=90, seed=1)[None].astype(float)
    image[..., ::16] = np.nan
    assert main_azimuth(image, categorical=True)[0] == pytest.approx(90, abs=5)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("", "Give one of the two"),
        ("--dem flat.tif", "is flat"),
        ("--lines far.gpkg --like cone.tif", "lies outside the grid"),
        ("--lines area.gpkg", "holds no line"),
        ("--dem cone.tif --training-image noise.tif", "no clear direction"),
    ],
)
def test_inputs_without_a_direction_are_refused(options, words, capsys):
    save("flat.tif", np.ones((9, 9)), **placed())
    save("noise.tif", np.random.default_rng(0).random((80, 80)))
    save_layer("far.gpkg", [ray(270)], kind="LineString")
    save_layer("area.gpkg", [ray(90).buffer(10)])
    assert words in refusal(f"directionfield {options} --output out.tif", capsys)
