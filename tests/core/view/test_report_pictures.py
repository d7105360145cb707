"""Sections along several lines, and what makes their pictures and those of maps fit for a report."""

import itertools
from pathlib import Path

import numpy as np
import pyogrio
import pyproj
import pytest
import shapely
from aquifers import BOTTOM, at, grid_of, save_shapes, save_stack
from commands import refusal, succeeds
from matplotlib.figure import Figure
from matplotlib.text import Text
from rasters import UTM, blobs, load, save, tag

from terraquilt.core.io.crs import parse_crs, true_north
from terraquilt.core.io.raster.writer import write_image
from terraquilt.definitions.colours import NO_CLASS

SECTION = "section --input stack.tif --line line.gpkg --output cut.tif"


@pytest.fixture(autouse=True)
def fields(tmp_path, monkeypatch):
    """A model whose lower half is ground, and whose upper half is sky."""
    monkeypatch.chdir(tmp_path)
    values = np.array([blobs((24, 20, 30), seed=seed) for seed in range(2)], np.float32)
    values[:, 12:] = np.nan
    save_stack("stack.tif", values)
    save_shapes("line.gpkg", shapely.LineString([at(0, 4.5), at(30, 4.5)]))
    return values


@pytest.fixture
def drawn(monkeypatch):
    """Run a command, and return the figure that it saves."""
    figures, saving = [], Figure.savefig
    monkeypatch.setattr(
        Figure, "savefig", lambda own, *given, **named: (figures.append(own), saving(own, *given, **named))
    )

    def run(command):
        succeeds(f"{command} --picture cut.svg")
        return figures[-1]

    return run


def texts(figure):
    return {text.get_text() for text in figure.findobj(Text)}


def test_several_lines_follow_each_other_in_the_raster_and_are_named_on_the_picture_and_its_map(fields, drawn):
    lines = [shapely.LineString(ends) for ends in ([at(0, 4.5), at(30, 4.5)], [at(7.5, 0), at(7.5, 20)])]
    save_shapes("line.gpkg", *lines, shapely.LineString([at(90, 0), at(99, 0)]), name=["West-east", "", "Far"])
    figure = drawn(SECTION)
    expected = np.concatenate([fields[:, ::-1, 4], np.full((2, 24, 1), np.nan), fields[:, ::-1, :, 7]], axis=-1)
    np.testing.assert_array_equal(load("cut.tif"), expected)
    assert [own["x"] for own in tag("cut.tif")["parameters"]["sections"]] == [[0, 300], [310, 510]]
    assert {"West-east: Realization 1", "B–B′: Realization 1", "West-east", "B–B′", "N", "100 m"} <= texts(figure)
    first, second = (axes.get_position().width for axes in figure.axes[:2])
    assert first / second == pytest.approx(30 / 20)


@pytest.mark.parametrize("start", [1, 19])
def test_the_parts_of_one_feature_are_one_line_from_the_start_of_the_first(fields, start):
    parts = [[at(start, 4.5), at(10, 4.5)], [at(20 - start, 4.5), at(10, 4.5)]]
    save_shapes("line.gpkg", shapely.MultiLineString(parts))
    succeeds(SECTION)
    np.testing.assert_array_equal(load("cut.tif"), fields[:, ::-1, 4, 1:19][..., :: 1 if start == 1 else -1])


def test_the_frame_fits_the_ground_and_no_name_overprints_another(drawn):
    places = [*np.linspace(5, 6, 8), 20, 29.9, 30]
    holes = [shapely.LineString([at(place, 5, 54), at(place, 5, 36)]) for place in places]
    save_shapes("holes.gpkg", *holes, hole=[f"BH{number}" for number in range(11)], value=[1] * 11)
    axes = drawn(f"{SECTION} --boreholes holes.gpkg").axes[0]
    assert axes.get_ylim() == pytest.approx((BOTTOM, BOTTOM + 24), abs=1)
    boxes = [text.get_window_extent() for text in axes.texts if text.get_text().startswith("BH")]
    assert len(boxes) == 11 and not any(one.overlaps(other) for one, other in itertools.combinations(boxes, 2))


def test_ignored_beds_are_grey_above_between_and_below_the_others(drawn):
    beds = [(0, 2, "fill"), (2, 6, "sand"), (6, 7, "fill"), (7, 12, "clay"), (12, 15, "rock"), (15, 20, "fill")]
    rows = "".join("A,{},{},54,{},{},{}\n".format(*at(5, 4.5), *bed) for bed in beds)
    Path("logs.csv").write_text(f"hole,x,y,elevation,from,to,lithology\n{rows}")
    Path("classes.csv").write_text("name,code\nclay,0\nsand,1\nfill,ignore\nrock,ignore\n")
    succeeds("importboreholes --intervals logs.csv --class-table classes.csv --crs EPSG:32633 --output holes.gpkg")
    assert pyogrio.read_info("holes.gpkg")["features"] == 2
    logs = drawn(f"{SECTION} --boreholes holes.gpkg").axes[0].collections[1]
    is_grey = (logs.get_colors()[:, :3] * 255).round() == list(bytes.fromhex(NO_CLASS[1:]))
    grey = [segment[:, 1].tolist() for segment, own in zip(logs.get_segments(), is_grey) if own.all()]
    assert sorted(grey) == [[42, 34], [48, 47], [54, 52]]


def test_water_levels_are_drawn_from_wells_in_their_unit_or_from_a_raster(drawn, capsys):
    Path("wells.csv").write_text("x,y,head_ft,depth to water\n{},{},150,3\n{},{},160,4\n".format(*at(9, 5), *at(9, 19)))
    (marks,) = (own for own in drawn(f"{SECTION} --water-levels wells.csv").axes[0].lines if own.get_marker() == "v")
    np.testing.assert_allclose(marks.get_xydata(), [[90, 150 * 0.3048]])
    save("table.tif", np.full((20, 30), 47.5), **UTM)
    figure = drawn(f"{SECTION} --water-levels table.tif")
    assert "water table" in texts(figure) and set(figure.axes[0].lines[-1].get_ydata()) == {47.5}
    depths = f'{SECTION} --water-levels wells.csv --water-field "depth to water" --picture cut.png'
    assert "holds depths" in refusal(depths, capsys)


def test_a_map_names_its_quantity_and_has_a_true_scale_bar_a_north_arrow_and_the_wells(fields, drawn):
    meaning = {"quantity": "transmissivity", "unit": "m2/d"}
    write_image("map.tif", fields[0, :1], grid_of((1, 20, 30)), False, parameters=meaning)
    save_shapes("wells.gpkg", *shapely.points([at(5, 5), at(5.1, 5), at(20, 9)]), hole=["W1", "W2", "W3"])
    figure = drawn("slice --input map.tif --boreholes wells.gpkg --output cut.tif --title Site")
    assert {"Site", "Transmissivity (m2/d)", "N", "50 m", "W1", "W3", "500\u202f100"} <= texts(figure)
    assert "W2" not in texts(figure)
    (bar,) = figure.artists
    assert np.ptp(bar.get_xdata()) / figure.axes[0].get_position().width == pytest.approx(50 / 300)


def test_layers_in_feet_are_drawn_to_scale_with_holes_and_surfaces_in_metres(fields, drawn):
    save_stack("stack.tif", fields, z_unit=0.3048)
    save_shapes("holes.gpkg", shapely.LineString([at(5, 5, 15.24), at(5, 5, 12.192)]), value=[1], z_unit=["m"])
    save("table.tif", np.full((20, 30), 13.716), edit=lambda file: file.set_band_unit(1, "m"), **UTM)
    axes = drawn(f"{SECTION} --boreholes holes.gpkg --water-levels table.tif --exaggeration 10").axes[0]
    box, height = axes.get_position(), np.ptp(axes.get_ylim())
    assert box.height / box.width == pytest.approx(10 * 0.3048 * height / 300) and axes.get_ylabel() == "Elevation (ft)"
    np.testing.assert_allclose(axes.collections[1].get_segments()[0][:, 1], [50, 40])
    np.testing.assert_allclose(axes.lines[-1].get_ydata(), 45, rtol=1e-6)


def test_a_caveat_of_the_quantity_is_on_every_picture_also_after_a_summary(fields, drawn):
    meaning = {"quantity": "head, only to compare: the gradient is made up", "unit": "m"}
    write_image("heads.tif", fields[0] + 0.5, grid_of(fields.shape[1:]), False, parameters=meaning)
    succeeds("summarize --input heads.tif --output stack.tif")
    for command in (SECTION, "slice --input stack.tif --depth 1 --output cut.tif"):
        shown = texts(drawn(command))
        assert "Mean of head (m)" in shown and any("Only to compare: the gradient is made up." in own for own in shown)


def test_the_arrow_points_to_true_north():
    project = pyproj.Proj("EPSG:3413")
    (x, further_x), (y, further_y) = project([10, 10], [70, 70.001])
    assert true_north(parse_crs("EPSG:3413"), x, y) == pytest.approx(
        np.degrees(np.arctan2(further_x - x, further_y - y)), abs=0.01
    )


def test_slices_at_every_depth_are_those_at_each(fields):
    fields[:, 8:, :, 10:] = np.nan
    save_stack("stack.tif", fields)
    succeeds("slice --input stack.tif --every-depth --output depths.tif")
    assert (tag("depths.tif")["layers"], tag("depths.tif")["z_origin"]) == (12, -24)
    for down in (0, 9):
        succeeds(f"slice --input stack.tif --depth {2 * down + 1} --output cut.tif")
        np.testing.assert_array_equal(load("depths.tif")[11 - down :: 12], load("cut.tif"))
