"""Points with an elevation, intervals, and lithologies written as names."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from points import GRID, placed, save_layer, write

from terraquilt.core import TerraquiltError
from terraquilt.core.io.hard_data.placement import place, read_hard_data
from terraquilt.core.io.hard_data.samples import Samples
from terraquilt.core.options import DataOptions

# Five layers of 2 m from 100 m up: their centres are at 101, 103, 105, 107 and 109.
VOLUME = replace(GRID, shape=(5, 4, 7), z_origin=100, z_size=2)
ENDS = {"top_field": "top", "bottom_field": "bottom", "value_field": "v"}


def borehole(tmp_path, header, *rows):
    """Write the log of a borehole in row 1, column 2."""
    return write(tmp_path / "log.csv", f"x,y,{header}\n" + "".join(f"500025,4000060,{row}\n" for row in rows))


def column(path, **options):
    """Return that borehole's cells from the bottom up."""
    cells = placed(path, VOLUME, **options)
    assert {cell[1:] for cell in cells} == {(1, 2)}
    return [cells.get((layer, 1, 2)) for layer in range(5)]


@pytest.mark.parametrize(("name", "options"), [("level", {"z_field": "level"}), ("Elevation (m)", {})])
def test_points_take_their_layer_from_a_field(tmp_path, caplog, name, options):
    path = borehole(tmp_path, f"{name},v", "100,1", "104,2", "110,3", "111,4", ",5")
    assert column(path, **options) == [1, None, 2, None, 3]
    assert "without an elevation, left out: 1." in caplog.text
    assert "above or below the grid, left out: 1." in caplog.text


def test_points_take_their_layer_from_the_geometry_unless_a_field_is_named(tmp_path):
    path = save_layer(tmp_path / "a.gpkg", ["POINT Z (500025 4000060 103)"], v=[1], level=[107.5])
    assert column(path, value_field="v") == [None, 1, None, None, None]
    assert column(path, z_field="level") == [None, None, None, 1, None]


def test_an_interval_informs_every_cell_whose_centre_it_covers(tmp_path):
    assert column(borehole(tmp_path, "top,bottom,v", "108.9,102.9,1"), **ENDS) == [None, 1, 1, 1, None]
    assert column(borehole(tmp_path, "top,bottom,v", "500,-500,0"), **ENDS) == [0] * 5


def test_depths_count_down_from_the_collar(tmp_path):
    path = borehole(tmp_path, "top,bottom,ground,v", "0,2,108,1", "2,6,108,2")
    assert column(path, collar_field="ground", **ENDS) == [None, 2, 2, 1, None]
    assert column(path, collar_field="ground", z_field="bottom", value_field="v") == [None, 2, None, 1, None]


def test_a_cell_between_intervals_goes_by_thickness(tmp_path):
    path = borehole(tmp_path, "top,bottom,v", "104,103.25,1", "103.25,102.75,5", "102.75,102,1")
    assert column(path, **ENDS)[1] == 1
    assert column(path, categorical=False, **ENDS)[1] == 2


def test_on_a_flat_grid_a_borehole_counts_over_its_length(tmp_path):
    assert placed(borehole(tmp_path, "top,bottom,v", "9,8,1", "8,7,1", "7,0,2"), **ENDS) == {(1, 2): 2}


@given(st.lists(st.tuples(st.integers(95 * 4, 112 * 4), st.integers(1, 30), st.integers(0, 3)), max_size=8))
def test_intervals_equal_a_count_cell_by_cell(drawn):
    bottom, length, values = np.array([*drawn, (400, 8, 1)], float).T
    bottom, top = bottom / 4, (bottom + length) / 4
    samples = Samples(np.full(len(top), 500_025.0), np.full(len(top), 4_000_060.0), values, top, bottom)
    means, classes = (place(samples, VOLUME, categorical) for categorical in (False, True))
    layers = [layer for layer in range(5) if ((bottom <= 101 + 2 * layer) & (top >= 101 + 2 * layer)).any()]
    assert means.cells.tolist() == classes.cells.tolist() == [28 * layer + 9 for layer in layers]
    for layer, mean, chosen in zip(layers, means.values, classes.values):
        thickness = (np.minimum(top, 102 + 2 * layer) - np.maximum(bottom, 100 + 2 * layer)).clip(0)
        assert mean == pytest.approx(np.average(values, weights=thickness))
        assert thickness[values == chosen].sum() == np.bincount(values.astype(int), thickness).max()


@pytest.mark.parametrize(
    ("rows", "options", "message"),
    [
        (["0,2,108,1"], ENDS, "top lies below the bottom on line 2 .* give a collar field if they are depths"),
        (["106,104,108,1"], {**ENDS, "collar_field": "elevation"}, "leave it out if they are elevations"),
        (["106,104,108,1", "102,104,108,1"], ENDS, "on line 3 .* Mend that row"),
        (["0,-2,108,1"], {**ENDS, "collar_field": "elevation"}, "depths .* are negative"),
        (["6,4,108,1"], ENDS, "elevations span 4 to 6, and the layers 100 to 110"),
        (["102.5,101.5,108,1"], ENDS, "No interval .* covers the centre of a cell"),
        (["106,104,108,1"], {"top_field": "top", "value_field": "v"}, "both a top field and a bottom field"),
        (["106,104,108,1"], {"collar_field": "elevation", "value_field": "v"}, "needs depths below it"),
        (["0,2,108,1"], {"value_field": "v"}, "has no elevations"),  # the collar is not taken for the sample's
    ],
)
def test_logs_that_make_no_sense_say_why(tmp_path, rows, options, message):
    with pytest.raises(TerraquiltError, match=message):
        column(borehole(tmp_path, "top,bottom,elevation,v", *rows), **options)


@pytest.mark.parametrize(
    "codes",
    [
        "name,code\nclay,0\nfine sand,1\nsable très fin,1\n",
        "Code;Lithology\n0;clay\n1.0;fine sand\n1;sable très fin\n",
        "clay,0\nfine sand,1\nsable très fin,1\n",
    ],
)
def test_names_get_their_codes_from_a_table(tmp_path, codes):
    path = borehole(
        tmp_path, "top,bottom,v", "110,108,Clay", "108,106, FINE  sand", "106,104,Sable très fin", "104,102,0"
    )
    table = write(tmp_path / "codes.csv", codes, "cp1252")
    assert column(path, class_table=table, **ENDS) == [None, 0, 1, 1, 0]
    for data in (path, None):
        _, names = read_hard_data(DataOptions(hard_data=data, class_table=table, **ENDS), VOLUME, True, {2: "peat"})
        assert names == {0: "clay", 1: "fine sand", 2: "peat"}


def test_the_names_in_the_training_image_need_no_table(tmp_path):
    path = borehole(tmp_path, "top,bottom,v", "110,108,Channel", "108,106,")
    assert column(path, names={0: "background", 1: "channel"}, **ENDS) == [None, None, None, None, 1]


@pytest.mark.parametrize(
    ("codes", "message"),
    [
        (None, "'snad' is not a number.* give a class table"),
        ("name,code\nsand,1\nclay,0\n", "names without a code: 'snad'. The known names are 'clay', 'sand'"),
        ("name,code\nsnad,1\nSnad,2\n", "'Snad' gets a second code on line 3"),
        ("name,code\nsnad,1.5\n", "a whole number are needed on line 2"),
    ],
)
def test_a_name_without_one_code_is_refused(tmp_path, codes, message):
    table = codes and write(tmp_path / "codes.csv", codes)
    with pytest.raises(TerraquiltError, match=message):
        column(borehole(tmp_path, "top,bottom,v", "110,108,snad"), class_table=table, **ENDS)
