"""Wells that are joined or apart, and the means of blocks, in the methods' functions and tools."""

import numpy as np
import pandas as pd
import pytest
import shapely
from aquifers import at, grid_of, save_shapes
from rasters import load
from scipy import ndimage

from terraquilt import core
from terraquilt.core import Simulator, TerraquiltError, gaussian_field, make_image, quilt, tools
from terraquilt.core.io.raster.writer import write_image
from terraquilt.core.simulate.collective.faults import _least_cut

SHAPE = (36, 36)
IMAGE = make_image((100, 100), width=4, seed=1)
HILLS = gaussian_field((80, 80), correlation_length=10, seed=1)[0]
WELLS = (8, 14, 28), (5, 30, 18)
DATA, LABELS = np.full(SHAPE, np.nan), np.zeros(SHAPE, int)
DATA[WELLS], LABELS[WELLS] = 1, (4, 4, 9)
SOUTH = np.indices(SHAPE)[0] >= 18


def is_linked(field):
    first, second, third = ndimage.label(field == 1)[0][WELLS]
    return 0 != first == second != third != 0


@pytest.mark.parametrize("name", ["quilt", "fpsim", "gosim", "varmax", "direct_sampling"])
def test_every_method_meets_bodies_and_a_block_together(name):
    fields = getattr(core, name)(IMAGE, SHAPE, True, DATA, 2, 1, 1, bodies=LABELS, blocks=[(SOUTH, 0.4, 0.03)])
    assert all(map(is_linked, fields))
    np.testing.assert_allclose(fields[:, SOUTH].mean(axis=1), 0.4, atol=0.03)


def test_blocks_of_values_overlap_and_hold_when_a_part_is_drawn_anew():
    blocks = [(SOUTH, HILLS.mean() + 0.5, 0.05), (np.ones(SHAPE, bool), HILLS.mean(), 0.1)]
    simulator = Simulator(quilt, HILLS, SHAPE, blocks=blocks)
    first = field = simulator.realize(seed=1)
    np.testing.assert_array_equal(first, quilt(HILLS, SHAPE, seed=1, blocks=blocks)[0])
    for seed in range(5):
        field = simulator.resimulate(field, np.pad(np.ones((12, 12), bool), 12), seed)
        assert all(abs(field[mask].mean() - mean) <= tolerance for mask, mean, tolerance in blocks)
    assert (field != first).any()


def test_the_least_cut_goes_through_both_necks_of_a_ring():
    body = np.ones((1, 21, 40), bool)
    body[0, 1:-2, 18:22] = False
    cut = _least_cut(body, np.array([402]), np.array([437]), np.ones(3) * 3)
    body.flat[cut] = False
    assert len(cut) == 3 and ndimage.label(body)[1] == 2


@pytest.mark.parametrize(
    ("image", "given", "said"),
    [
        (IMAGE, {"bodies": LABELS}, "body 4 has a cell with no hard datum"),
        (IMAGE, {"bodies": LABELS, "hard_data": np.where(SOUTH.T, 0 * DATA, DATA)}, "body 4 have the classes 0, 1"),
        (IMAGE, {"bodies": LABELS / 3, "hard_data": DATA}, "whole numbers"),
        (IMAGE, {"bodies": LABELS, "hard_data": DATA, "mask": ~SOUTH}, "body 9 has a cell outside"),
        (HILLS, {"bodies": LABELS, "hard_data": DATA}, "continuous"),
        (IMAGE, {"blocks": [(SOUTH, 30, 1)]}, "allow only 0 to 1"),
        (IMAGE, {"blocks": [(SOUTH, 0.3, 0)]}, "tolerance of block 1 is 0"),
        (IMAGE, {"blocks": [(SOUTH & False, 0.3, 0.1)]}, "no cell to simulate in block 1"),
        (IMAGE, {"blocks": (SOUTH, 0.3, 0.1)}, "list of"),
        (IMAGE + np.eye(100) * IMAGE, {"blocks": [(SOUTH, 0.3, 0.1)]}, "more than two classes"),
    ],
)
def test_what_cannot_be_meant_is_refused(image, given, said):
    with pytest.raises(TerraquiltError, match=said):
        quilt(image, SHAPE, **given)


def test_bodies_that_cannot_be_apart_are_named(monkeypatch):
    monkeypatch.setattr("terraquilt.core.simulate.collective.mending._PATIENCE", 5)
    data, labels = np.full(SHAPE, np.nan), np.zeros(SHAPE, int)
    data[5, 5:7], labels[5, 5:7] = 1, (1, 2)
    with pytest.raises(TerraquiltError, match="the bodies 1 and 2 are joined"):
        quilt(IMAGE, SHAPE, True, data, bodies=labels)


def test_a_tool_reads_named_bodies_and_blocks_between_elevations_under_a_layering(tmp_path):
    grid = grid_of((6, 24, 24))
    write_image(tmp_path / "image.tif", make_image((10, 50, 50), width=4, seed=1), grid_of((10, 50, 50)), True)
    write_image(tmp_path / "grid.tif", np.zeros(grid.shape), grid, False)
    top = grid.z_origin + 12 - np.tile(np.linspace(0, 2, 24), (1, 24, 1))
    write_image(tmp_path / "top.tif", top, grid_of((1, 24, 24)), False)
    x, y = np.transpose([at(3.5, 5.5), at(20.5, 9.5), at(12.5, 20.5)])
    wells = pd.DataFrame({"x": x, "y": y, "z": grid.z_origin + 7, "facies": 1, "link": ["Nord", "Nord", None]})
    block = shapely.box(*at(0, 24), *at(12, 12))
    blocks = save_shapes(tmp_path / "blocks.gpkg", block, mean=[0.6], tolerance=[0.02], top=[grid.z_origin + 6])
    given = {"training_image": tmp_path / "image.tif", "like": tmp_path / "grid.tif", "hard_data": wells, "seed": 1}
    given |= {"body_field": "link", "output": tmp_path / "out.tif"}
    tools.quilt(**given, blocks=blocks, top_surface=tmp_path / "top.tif", layering="top")
    field = load(tmp_path / "out.tif")
    assert field[:3, 12:, :12].mean() == pytest.approx(0.6, abs=0.02)
    tools.quilt(**given)
    bodies = ndimage.label(load(tmp_path / "out.tif") == 1)[0]
    assert bodies[3, 5, 3] == bodies[3, 9, 20] != 0
