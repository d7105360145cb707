"""The least climb, against a trial of every path."""

import itertools

import numpy as np
import pyogrio
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st
from rasters import UTM, load, save

from terraquilt.core.analysis.uphill import uphill_effort
from terraquilt.core.cli.main import main


def climb(field, rows, first):
    heights = field[rows, first + np.arange(len(rows))]
    return np.nan if np.isnan(heights).any() else np.diff(heights).clip(0).sum()


def brute_force(field):
    filled = np.flatnonzero(~np.isnan(field).all(axis=0))
    if not len(filled):
        return np.nan
    paths = itertools.product(range(len(field)), repeat=np.ptp(filled) + 1)
    return np.fmin.reduce([climb(field, rows, filled[0]) for rows in paths if (abs(np.diff(rows)) <= 1).all()])


@given(st.tuples(st.integers(1, 4), st.integers(1, 4)), st.sampled_from([0, 0.3, 0.6]), st.integers(0, 999))
def test_the_effort_is_the_least_of_all_paths(sides, gaps, seed):
    generator = np.random.default_rng(seed)
    fields = generator.integers(-9, 9, (3, *sides)).astype(float)
    fields[generator.random(fields.shape) < gaps] = np.nan
    efforts, paths = uphill_effort(fields)
    np.testing.assert_array_equal(efforts, [brute_force(field) for field in fields])
    for field, effort, path in zip(fields, efforts, paths):
        rows = path[path >= 0]
        assert (abs(np.diff(rows)) <= 1).all()
        assert len(rows) == 0 if np.isnan(effort) else climb(field, rows, (path >= 0).argmax()) == effort


def test_unsigned_values_do_not_wrap_on_the_way_down():
    assert uphill_effort(np.array([[200, 10, 250]], np.uint8))[0].tolist() == [240]


def test_the_command_writes_efforts_and_paths(tmp_path, capsys):
    valley = np.array([[0, 9, 9, 9], [9, 1, 9, 9], [0, 9, 4, 2]], float)
    valley[2, 0] = valley[1, 0] = np.nan
    blocked = np.where(np.arange(4) == 1, np.nan, valley)
    source = save(tmp_path / "a.tif", np.stack([valley, blocked, 2 * valley]), **UTM)
    table, lines = tmp_path / "a.csv", tmp_path / "a.gpkg"
    assert main(["uphilleffort", "--input", source, "--output", str(table), "--paths", str(lines)]) == 0
    assert table.read_text().split() == ["realization,effort", "1,4.0", "2,", "3,8.0"]
    assert capsys.readouterr().out == "mean_effort: 6.0\n"
    meta, _, shapes, columns = pyogrio.raw.read(lines)
    assert (meta["crs"], columns[0].tolist()) == ("EPSG:32633", [1, 3])
    corners = shapely.get_coordinates(shapely.from_wkb(shapes[0])) - (500_000, 4_001_000)
    assert corners.tolist() == [[5, -5], [15, -15], [25, -25], [35, -25]]


@pytest.mark.parametrize("layer", [None, 2, 4])
def test_a_3d_stack_is_crossed_in_the_layer_asked_for(tmp_path, capsys, layer):
    source, table = str(tmp_path / "a.tif"), str(tmp_path / "a.csv")
    main(
        [
            "gaussianfield",
            "--rows",
            "9",
            "--columns",
            "12",
            "--layers",
            "3",
            "--realizations",
            "2",
            "--seed",
            "1",
            "--output",
            source,
        ]
    )
    code = main(["uphilleffort", "--input", source, "--output", table, *(["--layer", str(layer)] if layer else [])])
    if layer == 2:
        assert (
            np.loadtxt(table, delimiter=",", skiprows=1)[:, 1].tolist() == uphill_effort(load(source)[1::3])[0].tolist()
        )
    else:
        assert code == 1
        assert "from 1 to 3" in capsys.readouterr().err
