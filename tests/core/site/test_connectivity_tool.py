"""Cells are joined to a source through the faces of permeable cells."""

import itertools

import numpy as np
import pytest
import shapely
from aquifers import at, grid_of, save_joint_stack, save_shapes, save_stack
from commands import refusal, succeeds
from rasters import load, tag

from terraquilt.core.io.vector.source_cells import read_source_cells

COMMAND = "connectivity --input stack.tif --source source.gpkg --output joined.tif"
SHAPE = (4, 9, 11)  # from elevation 30 to 38


@pytest.fixture(autouse=True)
def fields(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    values = np.random.default_rng(0).choice(3, (6, *SHAPE), p=(0.62, 0.2, 0.18)).astype(np.float32)
    values[:, 3, :, 6:] = np.nan
    save_stack("stack.tif", values)
    save_shapes("source.gpkg", shapely.Point(at(3.5, 4.5)))
    return values


def flooded(permeable, starts):
    reached, waiting = np.zeros(permeable.shape, bool), list(starts)
    while waiting:
        cell = waiting.pop()
        if all(0 <= place < side for place, side in zip(cell, SHAPE)) and permeable[cell] and not reached[cell]:
            reached[cell] = True
            waiting += [tuple(cell + sign * step) for step in np.eye(3, dtype=int) for sign in (-1, 1)]
    return reached


def expected(fields, permeable):
    chance = np.mean([flooded(one, [(layer, 4, 3) for layer in range(4)]) for one in permeable], axis=0)
    assert 0 < chance.mean() < 0.5
    return np.where(np.isnan(fields[0]), np.nan, chance)


@pytest.mark.parametrize("classes", ["1,2", "1 2", "Sand; coarse  gravel", "2.0, sand"])
def test_the_probability_is_that_of_a_flood_fill(fields, classes):
    succeeds(f"{COMMAND} --classes '{classes}'")
    np.testing.assert_allclose(load("joined.tif"), expected(fields, fields > 0), atol=1e-6)
    assert tag("joined.tif")["layers"] == 4 and tag("joined.tif")["z_origin"] == 30


def test_values_conduct_above_a_threshold(fields):
    save_stack("stack.tif", fields * 0.37, categorical=False)
    succeeds(f"{COMMAND} --threshold 0.2")
    np.testing.assert_allclose(load("joined.tif"), expected(fields, fields > 0), atol=1e-6)


def cells(layers, rows, columns):
    return set(itertools.product(layers, rows, columns))


@pytest.mark.parametrize(
    ("shape", "reach", "wanted"),
    [
        (shapely.Point(at(7.5, 2.5)), "auto", cells(range(3), [2], [7])),
        (shapely.Point(at(7.5, 2.5, 0)), "auto", cells(range(3), [2], [7])),
        (shapely.Point(at(7.5, 2.5, 33)), "auto", {(1, 2, 7)}),
        (shapely.Point(at(7.5, 2.5, 33)), "all", cells(range(3), [2], [7])),
        (shapely.LineString([at(1.5, 2.5, 36), at(1.5, 2.5, 32)]), "auto", cells([1, 2], [2], [1])),
        (
            shapely.LineString([at(4.5, 1.5), at(1e7, 1.5)]),
            "top",
            cells([3], [1], [4, 5]) | cells([2], [1], range(6, 11)),
        ),
        (shapely.LineString([at(0.2, 0.1), at(1.9, 1.6)]), "top", {(3, 0, 0), (3, 0, 1), (3, 1, 1)}),
        (shapely.box(*at(1, 3), *at(3, 1)), "auto", cells(range(4), [1, 2], [1, 2])),
        (shapely.force_3d(shapely.box(*at(1, 3), *at(3, 1)), 31), "z", cells([0], [1, 2], [1, 2])),
        (shapely.box(*at(1.1, 1.2), *at(1.2, 1.1)), "top", {(3, 1, 1)}),
        (shapely.MultiPoint([at(0.5, 0.5), at(2.5, 0.5), at(99, 0)]), "top", cells([3], [0], [0, 2])),
    ],
)
def test_a_source_takes_the_cells_that_it_passes_through(fields, shape, reach, wanted):
    found = read_source_cells(save_shapes("source.gpkg", shape), grid_of(SHAPE), ~np.isnan(fields[0]), reach)
    assert set(map(tuple, np.argwhere(found).tolist())) == wanted


@pytest.mark.parametrize(
    ("place", "options", "cause"),
    [
        (at(50, 50), "--classes 1", "lies outside the grid"),
        (at(5, 5, 120), "--classes 1", "Its Z runs from 120 to 120, and the layers from 30 to 38"),
        (at(5, 5), "--classes 1 --reach z", "without Z"),
        (at(5, 5), "--classes silt", "no class 'silt'. Choose among: 0 (clay), 1 (sand)"),
        (at(5, 5), "--classes 1.2", "no class '1.2'"),
        (at(5, 5), "", "Give those that conduct"),
        (at(5, 5), "--classes 1 --variable-type continuous", "Give a threshold"),
    ],
)
def test_a_question_without_an_answer_is_refused(place, options, cause, capsys):
    save_shapes("source.gpkg", shapely.Point(place))
    assert cause in refusal(f"{COMMAND} {options}", capsys)


def test_one_of_joint_variables_is_chosen_by_name_or_number(fields, capsys):
    save_joint_stack("stack.tif", fields / 10, fields)
    for choice in ("--variable Facies --classes 1,2", "--variable 2 --classes 1,2", "--threshold 0.05"):
        succeeds(f"{COMMAND} {choice}")
        np.testing.assert_allclose(load("joined.tif"), expected(fields, fields > 0), atol=1e-6)
    assert "1 for porosity; 2 for facies" in refusal(f"{COMMAND} --variable 3 --threshold 1", capsys)
