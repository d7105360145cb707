"""A scene's bodies are closed and hold their cells, and its fences are the section."""

from collections import Counter

import numpy as np
import pyogrio
import pytest
import shapely
from aquifers import BOTTOM, NORTH, WEST, at, save_joint_stack, save_shapes, save_stack
from commands import refusal, succeeds
from rasters import blobs, load
from scipy import ndimage

from terraquilt.core.site import faces
from terraquilt.core.tools.view import scene

SCENE = "scene --input stack.tif --output scene.gpkg"
CELL = 10 * 10 * 2


@pytest.fixture(autouse=True)
def fields(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    values = np.array([blobs((8, 20, 30), seed=seed) for seed in range(5)], np.float32)
    values[:, 6:, :, 15:] = np.nan
    save_stack("stack.tif", values)
    return values


def layer(name):
    return pyogrio.read_dataframe("scene.gpkg", layer=name)


def corners_of(shape):
    """Return the rectangles that pairs of triangles make."""
    first, second = shapely.get_coordinates(shape, include_z=True).reshape(-1, 2, 4, 3).swapaxes(0, 1)
    np.testing.assert_array_equal(first[:, [0, 2, 3]], second[:, [0, 1, 3]])
    return np.concatenate([first[:, :3], second[:, 2:3]], axis=1)


def areas_of(corners):
    return np.cross(corners[:, 1] - corners[:, 0], corners[:, 3] - corners[:, 0])


def volume_of(shape):
    """By the divergence theorem, which holds only if the faces close and face outwards."""
    corners = corners_of(shape)
    return np.sum((corners[:, 0] - (WEST - 77, NORTH + 31, 5)) * areas_of(corners)) / 3


def is_closed(shape):
    """Whether each edge of a cell along a face's rim is run once each way."""
    runs = Counter()
    for face in np.rint(corners_of(shape) / (10, 10, 2)).astype(int):
        for start, stop in zip(face, np.roll(face, -1, axis=0)):
            step = np.sign(stop - start)
            for place in range(abs(stop - start).sum()):
                runs[tuple(2 * (start + place * step) + step)] += step.sum()
    return not any(runs.values())


def test_bodies_are_closed_hold_their_cells_and_have_only_outer_faces_merged(fields):
    succeeds(f"{SCENE} --classes sand,2 --realization 2")
    bodies = layer("bodies")
    assert all(map(is_closed, bodies.geometry)) and bodies.crs.to_epsg() == 32633
    np.testing.assert_allclose([volume_of(shape) for shape in bodies.geometry], bodies["volume"])
    for code, name in ((1, "sand"), (2, "coarse gravel")):
        inside, own = fields[1] == code, bodies[bodies["name"] == name]
        labels = ndimage.label(inside)[0]
        assert sorted(own["volume"] / CELL) == sorted(np.bincount(labels[inside])[1:])
        outer = [np.count_nonzero(np.diff(np.pad(inside, 1), axis=axis)) for axis in (2, 1, 0)]
        areas = abs(areas_of(corners_of(own.geometry.values)))
        np.testing.assert_allclose(areas.sum(axis=0), np.multiply(outer, (20, 20, 100)))
        assert len(areas) < 0.6 * sum(outer)


def test_a_box_has_six_faces_in_its_place(fields):
    fields[0] = 0
    fields[0, 2:5, 3:9, 4:20] = 1
    save_stack("stack.tif", fields)
    succeeds(f"{SCENE} --classes 1")
    corners = corners_of(layer("bodies").geometry[0])
    assert len(corners) == 6
    assert [*corners.min(axis=(0, 1)), *corners.max(axis=(0, 1))] == [*at(4, 9, BOTTOM + 4), *at(20, 3, BOTTOM + 10)]


def test_a_large_body_comes_in_closed_blocks_and_in_several_batches(fields, monkeypatch):
    for module, name, value in [
        (faces, "_MAX_BODY_CELLS", 200),
        (faces, "_BLOCK_SIDE", 8),
        (faces, "_CELLS_AT_ONCE", 1000),
        (scene, "_FACES_AT_ONCE", 100),
    ]:
        monkeypatch.setattr(module, name, value)
    succeeds(f"{SCENE} --classes 1")
    bodies, (_, count) = layer("bodies"), ndimage.label(fields[0] == 1)
    assert all(map(is_closed, bodies.geometry)) and bodies["body"].nunique() == count < len(bodies)
    assert sum(map(volume_of, bodies.geometry)) == pytest.approx(CELL * np.sum(fields[0] == 1))


@pytest.mark.parametrize(
    "options", ["stack.tif --classes sand", "summary.tif --classes sand", "summary.tif --map sand"]
)
def test_a_probability_is_above_its_threshold_and_not_on_it(fields, options):
    succeeds("summarize --input stack.tif --output summary.tif")
    succeeds(f"scene --output scene.gpkg --threshold 0.6 --input {options}")
    expected = np.sum((fields == 1).sum(axis=0) > 3)
    assert sum(map(volume_of, layer("bodies").geometry)) == pytest.approx(CELL * expected) and expected


def test_a_joint_variable_is_chosen_as_a_map(fields):
    save_joint_stack("stack.tif", fields / 10, fields)
    succeeds(f"{SCENE} --map facies --classes sand")
    assert layer("bodies")["volume"].sum() == CELL * np.sum(fields[0] == 1)


def test_a_fence_is_the_section_along_its_bent_line():
    line = shapely.LineString([at(1.2, 18.3), at(12.7, 4.1), at(28.4, 9.9)])
    save_shapes("line.gpkg", line, name=["North"])
    succeeds(f"{SCENE} --lines line.gpkg")
    succeeds("section --input stack.tif --line line.gpkg --output cut.tif")
    cut, fences = load("cut.tif")[0, ::-1], layer("fences")
    drawn = np.full(cut.shape, np.nan)
    middles = np.minimum(10 * np.arange(cut.shape[1]) + 5, line.length - 1e-6)
    for value, shape in zip(fences["value"], fences.geometry):
        for corners in corners_of(shape):
            assert line.distance(shapely.Point(corners.mean(axis=0)[:2])) < 1e-6
            along = shapely.line_locate_point(line, shapely.points(corners[:, :2]))
            low, high = ((np.array([corners[:, 2].min(), corners[:, 2].max()]) - BOTTOM) // 2).astype(int)
            drawn[low:high, (middles > along.min()) & (middles < along.max())] = value
    np.testing.assert_array_equal(drawn, cut)
    assert set(fences["line"]) == {"North"} and layer("bodies").empty


def test_values_are_drawn_in_steps_and_holes_keep_their_elevations(fields):
    save_stack("stack.tif", fields * 0.45 + 0.03, categorical=False)
    save_shapes(
        "holes.gpkg", shapely.LineString([at(5, 5, 44), at(6, 5, 36)]), hole=["<1>"], value=[1], class_name=["x"]
    )
    succeeds(f"{SCENE} --boreholes holes.gpkg")
    assert set(layer("fences")["name"]) == {"0 to 0.1", "0.4 to 0.5", "0.9 to 1"}
    assert layer("fences")["line"].nunique() == 6
    ((_, hole),) = layer("boreholes").iterrows()
    assert (hole["hole"], hole["name"], list(hole.geometry.coords)) == ("<1>", "x", [at(5, 5, 44), at(6, 5, 36)])


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--threshold 0.5", "Say whose probability"),
        ("--classes sand --threshold 50", "from 0 to below 1"),
        ("--classes peat", "no class 'peat'"),
        ("--classes 0,1,2", "which no view could turn"),
        ("--input values.tif --classes 1", "continuous values"),
        ("--input values.tif --threshold 9", "Nothing"),
        ("--output scene.shp", ".gpkg"),
    ],
)
def test_what_cannot_be_drawn_is_refused_with_its_cause(fields, options, cause, capsys, monkeypatch):
    monkeypatch.setattr(scene, "MAX_FACES", 200)
    save_stack("values.tif", fields, categorical=False)
    assert cause in refusal(f"{SCENE} {options}", capsys)
