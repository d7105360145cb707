"""Sections and slices hold the cells that they cut, at their true place, and their pictures show them."""

import re
from pathlib import Path

import numpy as np
import pyproj
import pytest
import shapely
from aquifers import BOTTOM, at, save_joint_stack, save_shapes, save_stack
from commands import refusal, succeeds
from PIL import Image
from rasterio.crs import CRS
from rasters import UTM, blobs, load, opened, save, tag

from terraquilt.core.io.raster.source import Source
from terraquilt.core.site.section import round_exaggeration
from terraquilt.definitions.colours import class_colours

LAYERS, ROWS, COLUMNS = 12, 20, 30
HIGHEST = np.broadcast_to(11 - np.arange(COLUMNS) // 5, (ROWS, COLUMNS))  # the top dips eastward
SECTION = "section --input stack.tif --line line.gpkg --output cut.tif"
SLICE = "slice --input stack.tif --output cut.tif"


@pytest.fixture(autouse=True)
def fields(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    values = np.array([blobs((LAYERS, ROWS, COLUMNS), seed=seed) for seed in range(3)], np.float32)
    values[:, np.arange(LAYERS)[:, None, None] > HIGHEST] = np.nan
    save_stack("stack.tif", values)
    line((0, 4.5), (COLUMNS, 4.5))
    return values


def line(*places):
    save_shapes("line.gpkg", shapely.LineString([at(*place) for place in places]))


def texts(path):
    return re.findall(r">([^<]+)</text>", Path(path).read_text("utf-8"))


def test_a_section_holds_every_realization_at_its_distance_and_elevation(fields):
    succeeds(SECTION)
    np.testing.assert_array_equal(load("cut.tif"), fields[:, ::-1, 4])
    with opened("cut.tif") as cut:
        assert tuple(cut.bounds) == (0, BOTTOM, 300, BOTTOM + 24) and not cut.crs
    assert [entry["name"] for entry in tag("cut.tif")["classes"]] == ["clay", "sand", "coarse gravel"]


def test_a_bent_line_is_followed_from_its_start_also_outside_the_grid(fields):
    line((7.5, 25), (7.5, 3.5), (-5, 3.5))
    succeeds(SECTION)
    cut = load("cut.tif")[:, ::-1]
    np.testing.assert_array_equal(cut[..., :17], fields[:, :, :2:-1, 7])
    np.testing.assert_array_equal(cut[..., 17:], fields[:, :, 3, 6::-1])
    with opened("cut.tif") as raster:
        assert raster.bounds.left == 50


def test_a_line_may_come_in_pieces_and_in_another_crs(fields):
    move = pyproj.Transformer.from_crs(32633, 4326, always_xy=True).transform
    pieces = [shapely.LineString([move(*at(start, 4.5)), move(*at(start + 15, 4.5))]) for start in (15, 0)]
    save_shapes("line.gpkg", *pieces, crs="EPSG:4326")
    succeeds(SECTION)
    np.testing.assert_array_equal(load("cut.tif"), fields[:, ::-1, 4])


def test_distances_on_a_grid_in_degrees_are_in_metres(fields):
    degrees = {"west": 10, "north": 60.01, "cell_width": 0.001, "cell_height": 0.001}
    save_stack("stack.tif", fields, crs=CRS.from_epsg(4326).to_wkt(), **degrees)
    save_shapes("line.gpkg", shapely.LineString([(10, 60.0055), (10.03, 60.0055)]), crs="EPSG:4326")
    succeeds(SECTION)
    with opened("cut.tif") as cut:
        assert cut.bounds.right == pytest.approx(0.03 * 111_195 / 2, rel=0.01)


def test_a_section_reads_only_what_it_cuts(monkeypatch):
    values = np.random.default_rng(0).random((2, 4, 200, 200), np.float32)
    save_stack("stack.tif", values, categorical=False)
    line((0, 0), (200, 200))
    sizes, read = [], Source.read

    def counted(*arguments):
        sizes.append((window := read(*arguments)).size)
        return window

    monkeypatch.setattr(Source, "read", counted)
    succeeds(SECTION)
    cells = ((np.arange(283) + 0.5) / np.sqrt(2)).astype(int)
    np.testing.assert_array_equal(load("cut.tif"), values[:, ::-1, cells, cells])
    assert 0 < sum(sizes) < 0.06 * values.size


def test_the_picture_shows_the_chosen_realization_in_its_colours_and_exaggeration(fields):
    fields[1] = np.where(np.arange(LAYERS)[:, None, None] < 3, 2, 1)
    save_stack("stack.tif", fields)
    succeeds(f"{SECTION} --realization 2 --exaggeration 5 --picture cut.png")
    pixels = np.asarray(Image.open("cut.png").convert("RGB"))
    _, sand, gravel = ((pixels == list(bytes.fromhex(colour[1:]))).all(axis=-1) for colour in class_colours([0, 1, 2]))
    middle = pixels.shape[1] // 2
    assert np.flatnonzero(sand[:, middle]).max() < np.flatnonzero(gravel[:, middle]).min()
    assert sand[:, middle].sum() / gravel.sum(axis=1).max() == pytest.approx(5 * 18 / 300, rel=0.03)


def test_the_picture_of_a_summary_names_its_maps_classes_and_nearby_holes(fields):
    save_stack("stack.tif", fields, names={0: "clay", 1: r"$\sand$ <b>", 2: "gravel"})
    holes = [shapely.LineString([at(5, row, 52), at(6, row, 36)]) for row in (5, 15)]
    save_shapes("holes.gpkg", *holes, hole=["near", "far"], value=[1, 2])
    succeeds("summarize --input stack.tif --output summary.tif")
    section = SECTION.replace("stack", "summary") + " --boreholes holes.gpkg --picture cut.svg"
    succeeds(section)
    np.testing.assert_array_equal(load("cut.tif"), load("summary.tif").reshape(-1, *fields.shape[1:])[:, ::-1, 4])
    shown = texts("cut.svg")
    assert {"Most likely class", "near", r"$\sand$ &lt;b&gt;", "W", "E"} <= set(shown) and "far" not in shown
    succeeds(f"{section} --map gravel --borehole-distance 200")
    shown = texts("cut.svg")
    assert "far" in shown and [text for text in shown if "robability" in text] == ["Probability of class 2 (gravel)"]


def test_joint_variables_and_their_summary_are_cut_with_their_own_legends(fields):
    save_joint_stack("stack.tif", fields / 10, fields)
    succeeds(f"{SECTION} --realization 2 --picture cut.svg")
    np.testing.assert_array_equal(load("cut.tif")[1::2], fields[:, ::-1, 4])
    assert {"Realization 2, porosity", "Realization 2, facies", "sand"} <= set(texts("cut.svg"))
    succeeds("summarize --input stack.tif --output summary.tif")
    succeeds("slice --input summary.tif --depth 3 --output cut.tif --picture cut.svg")
    assert {"Most likely class, facies", "Mean, porosity", "sand"} <= set(texts("cut.svg"))


def test_logs_are_coloured_by_their_names_and_keep_their_classes_over_values(fields, capsys):
    holes = [shapely.LineString([at(column, 5, 52), at(column, 5, 36)]) for column in (3, 9)]
    save_stack("stack.tif", np.where(fields == 2, 2, np.float32(0)), names={0: "clay", 2: "sand"})
    save_shapes("holes.gpkg", *holes, value=["Sand", "peat"])
    succeeds(f"{SECTION} --boreholes holes.gpkg --picture cut.svg")
    assert "drawn grey: 'peat'." in capsys.readouterr().err
    assert f"stroke: {class_colours([0, 2])[1]}" in Path("cut.svg").read_text("utf-8")
    save_stack("stack.tif", 60 + fields, categorical=False)
    save_shapes("holes.gpkg", *holes, value=[0, 1], class_name=["till", "gravel"])
    succeeds(f"{SECTION} --boreholes holes.gpkg --picture cut.svg")
    assert {"Boreholes", "till", "gravel", "Distance along the line (m)"} <= set(texts("cut.svg"))


@pytest.mark.parametrize(("length", "height", "expected"), [(100, 100, 1), (1000, 50, 5), (9000, 100, 20)])
def test_the_automatic_exaggeration_is_round(length, height, expected):
    assert round_exaggeration(length, height) == expected


@pytest.mark.parametrize(("elevation", "layer"), [(30, 0), (41.9, 5), (42, 6), (54, 11)])
def test_a_slice_at_an_elevation_is_that_layer(fields, elevation, layer):
    succeeds(f"{SLICE} --elevation {elevation}")
    np.testing.assert_array_equal(load("cut.tif"), fields[:, layer])
    with opened("cut.tif") as cut:
        assert cut.crs == UTM["crs"] and cut.transform == UTM["transform"]


@pytest.mark.parametrize(("depth", "down"), [(0, 0), (1.9, 0), (2, 1), (17, 8)])
def test_a_slice_at_a_depth_follows_the_top(fields, depth, down):
    succeeds(f"{SLICE} --depth {depth}")
    expected = np.take_along_axis(fields, (HIGHEST - down)[None, None], 1)[:, 0]
    np.testing.assert_array_equal(load("cut.tif"), np.where(down > HIGHEST, np.nan, expected))


@pytest.mark.parametrize(("above", "depth", "down"), [(0.5, 0, 0), (10, 13, 1), (-0.5, 1.6, 1)])
def test_a_depth_may_be_measured_from_a_surface(fields, above, depth, down):
    save("top.tif", (BOTTOM + 2.0 * (HIGHEST + 1) + above), **UTM)
    succeeds(f"{SLICE} --depth {depth} --top-surface top.tif")
    np.testing.assert_array_equal(load("cut.tif"), np.take_along_axis(fields, (HIGHEST - down)[None, None], 1)[:, 0])


def test_a_slice_has_a_picture_and_goes_on_to_summarize(fields):
    succeeds(f"{SLICE} --elevation 35 --picture cut.svg")
    assert {"Realization 1", "coarse gravel", "At elevation 35."} <= set(texts("cut.svg"))
    succeeds("summarize --input cut.tif --output summary.tif")
    np.testing.assert_allclose(load("summary.tif")[1], (fields[:, 2] == 1).mean(axis=0), atol=1e-6)


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        (SECTION.replace("line.gpkg", "outside.gpkg"), "lies outside the grid. It spans x 501000"),
        (SECTION.replace("line.gpkg", "many.gpkg") + " --picture cut.png", "25 separate lines"),
        (f"{SECTION} --water-levels 164.tif --picture cut.png", "same unit"),
        (SECTION.replace("line.gpkg", "point.gpkg"), "no line"),
        (SECTION.replace("stack", "flat"), "is 2-D"),
        (SECTION.replace("stack", "foreign"), "which elevations"),
        (SECTION.replace("stack", "masked"), "only nodata"),
        (f"{SECTION} --realization 4", "has 3 realization(s)"),
        (f"{SECTION} --map silt", "no map called 'silt'"),
        (f"{SECTION} --exaggeration 0", "exaggeration is 0"),
        (f"{SECTION} --boreholes point.gpkg --picture cut.png", "with elevations"),
        (f"{SECTION} --top-surface 35.tif --bottom-surface 50.tif --picture cut.png", "The surfaces cross"),
        (f"{SLICE} --depth 1 --top-surface 164.tif", "same unit"),
        (SLICE, "Neither"),
        (f"{SLICE} --depth 1 --every-depth", "takes no elevation"),
        (f"{SLICE} --depth 1 --elevation 40", "both"),
        (f"{SLICE} --elevation 150", "reach from 30 to 54"),
        (f"{SLICE} --depth 80", "no value at depth 80"),
    ],
)
def test_what_cannot_be_cut_is_refused_with_its_cause(fields, command, cause, capsys):
    save_shapes("outside.gpkg", shapely.LineString([at(100, 0), at(110, 9)]))
    save_shapes("many.gpkg", *(shapely.LineString([at(0, row / 2), at(9, row / 2)]) for row in range(25)))
    save_shapes("point.gpkg", shapely.Point(at(1, 1)))
    save_stack("flat.tif", fields[:, :1])
    save("foreign.tif", fields[0], **UTM)
    for elevation in (35, 50, 164):
        save(f"{elevation}.tif", np.full((ROWS, COLUMNS), float(elevation)), **UTM)
    fields[:, :, :9] = np.nan
    save_stack("masked.tif", fields)
    assert cause in refusal(command, capsys)
