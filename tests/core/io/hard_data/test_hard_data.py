"""Points land in the right cells, and the log counts those that do not."""

import logging
from dataclasses import replace

import numpy as np
import pyproj
import pytest
import shapely
from points import GRID, placed, save_layer, write

from terraquilt.core import TerraquiltError
from terraquilt.core.grid import Grid

ROWS, COLUMNS = np.indices(GRID.shape[1:]).reshape(2, -1)
NUMBERED = {(row, column): 7.0 * row + column for row, column in zip(ROWS.tolist(), COLUMNS.tolist())}


@pytest.mark.parametrize("crs", ["EPSG:32633", "EPSG:4326", "EPSG:3035", "EPSG:3857"])
@pytest.mark.parametrize("offset", [0.5, 0.999, 0], ids=["centre", "near the far corner", "north-west corner"])
def test_a_point_lands_in_its_cell_through_any_crs(tmp_path, crs, offset):
    x, y = 500_000 + 10 * (COLUMNS + offset), 4_000_100 - 25 * (ROWS + offset)
    if crs == "EPSG:3035" and not offset:  # its inverse is only good to a millimetre
        x, y = x + 0.01, y - 0.01
    moved = pyproj.Transformer.from_crs("EPSG:32633", crs, always_xy=True).transform(x, y)
    assert placed(save_layer(tmp_path / "a.gpkg", shapely.points(*moved), crs, v=7 * ROWS + COLUMNS)) == NUMBERED


def test_the_rim_of_the_grid_is_inside(tmp_path):
    path = write(tmp_path / "a.csv", "x,y,v\n500070,4000000,1\n500000,4000100,2\n500070.01,4000050,3\n")
    assert placed(path) == {(3, 6): 1, (0, 0): 2}


@pytest.mark.parametrize("grid", [Grid.plain((1, 4, 7)), Grid.covering((0, 0, 7, 4), 1, 1)])
def test_without_a_crs_whole_coordinates_are_cell_numbers_from_the_south_west(tmp_path, grid):
    assert placed(write(tmp_path / "a.csv", "x,y,v\n0,0,1\n6,3,2\n2,1,3\n"), grid) == {(3, 0): 1, (0, 6): 2, (2, 2): 3}


UNTIDY = """x,y,v
500001,4000099,0
500002,4000098,0
500005,4000088,3
500015,4000088,
500025,4000088,-9999
,4000088,1
499000,4000088,1
500065,4000010,2
"""


@pytest.mark.parametrize(("categorical", "value", "rule"), [(True, 0, "majority class"), (False, 1, "mean")])
def test_the_log_counts_what_was_left_out_or_merged(tmp_path, caplog, categorical, value, rule):
    caplog.set_level(logging.INFO)
    assert placed(write(tmp_path / "a.csv", UNTIDY), categorical=categorical) == {(0, 0): value, (3, 6): 2}
    for line in (
        "without a value, left out: 2. See lines 5, 6.",
        "without a location, left out: 1. See line 7.",
        "outside the grid, left out: 1. See line 8.",
        f"8 rows, of which {'3 used, 1 outvoted by another class in their cell' if categorical else '4 used'}, "
        "1 outside the grid, 1 without a location, 2 without a value. "
        f"They inform 2 cells, of which 1 takes the {rule} of several rows.",
    ):
        assert line in caplog.text


def test_a_tie_goes_to_the_class_nearest_the_centre_in_any_order(tmp_path):
    rows = ["500001,4000099,1\n", "500005,4000088,2\n"]
    for order in (rows, rows[::-1]):
        assert placed(write(tmp_path / "a.csv", "x,y,v\n" + "".join(order))) == {(0, 0): 2}


def test_a_lone_value_is_kept_to_the_last_bit(tmp_path):
    path = write(tmp_path / "a.csv", "x,y,v\n500005,4000088,0.1234567890123456\n")
    assert placed(path, categorical=False) == {(0, 0): 0.1234567890123456}


def test_a_table_takes_the_crs_that_is_given(tmp_path):
    lon, lat = pyproj.Transformer.from_crs("EPSG:32633", "EPSG:4326", always_xy=True).transform(500_025, 4_000_060)
    assert placed(write(tmp_path / "a.csv", f"Lat,Lon,v\n{lat},{lon},1\n"), data_crs="EPSG:4326") == {(1, 2): 1}


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("lon,lat,v\n15.0003,36.145,1", {}, "holds longitude and latitude, but the grid is projected"),
        ("x,y,v\n15.0003,36.145,1", {}, "look like longitude and latitude"),
        ("x,y,v\n4000088,500005,1", {}, "With x and y swapped, 1 would be inside"),
        ("x,y,v\n36.1452,15.0003,1", {"data_crs": "EPSG:4326"}, "With x and y swapped, 1 would be inside"),
        ("x,y,v\n36.1,115.2,1", {"data_crs": "EPSG:4326"}, "x and y seem to be swapped"),
        ("x,y,v\n500005,4000088,1", {"data_crs": "EPSG:4326"}, "not in degrees"),
        ("x,y,v\n600005,4000088,1", {}, "x 600005 to 600005 .* the grid spans x 500000 to 500070"),
        ("x,y,v\n500005,4000088,1", {"data_crs": "EPSG:1"}, "CRS of the data 'EPSG:1' is not known"),
        ("x,y,v\n500005,4000088,NA", {}, "No row .* has both a location and a value in 'v'"),
        ("x,y,v\n", {}, "has no rows"),
        ("x,y,a,b\n500005,4000088,1,2", {}, "Set the value field .* 'a', 'b'"),
        ("x,y,a\n500005,4000088,1", {"value_field": "b"}, "has no field 'b'.* 'x', 'y', 'a'"),
        ("p,q,a\n500005,4000088,1", {}, "Set the x field and the y field"),
    ],
)
def test_data_that_cannot_be_placed_say_why(tmp_path, text, options, message):
    with pytest.raises(TerraquiltError, match=message):
        placed(write(tmp_path / "a.csv", text), **options)


def test_elevations_are_ignored_on_a_flat_grid_and_needed_on_a_layered_one(tmp_path):
    assert placed(write(tmp_path / "a.csv", "x,y,z,v\n500005,4000088,350,1\n")) == {(0, 0): 1}
    with pytest.raises(TerraquiltError, match="has no elevations"):
        placed(write(tmp_path / "b.csv", "x,y,v\n500005,4000088,1\n"), replace(GRID, shape=(3, 4, 7)))
