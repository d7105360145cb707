"""The cut, the front, the servosystem and the data's index equal their plain twins on random input."""

import itertools

import numba
import numpy as np
import pytest
from scipy import ndimage

from terraquilt.core.geostats.correlation_length import code_shares
from terraquilt.core.search.image import search_image
from terraquilt.core.simulate.arguments import make_problem
from terraquilt.core.simulate.patches import servosystem
from terraquilt.core.simulate.patches.canvas import new_canvas, paste
from terraquilt.core.simulate.patches.cut import cut, new_seam
from terraquilt.core.simulate.patches.data_index import data_in, data_index
from terraquilt.core.simulate.patches.paths import front as fronts
from terraquilt.core.variable import UNKNOWN

NONE = (0, 0, 0)


@numba.njit
def cut_and_paste(seam, canvas, image, size, overlap, state):
    cut(seam, canvas, image, image.origin, NONE, size, overlap, state)
    paste(canvas, image, image.origin, NONE, size, seam.taken)


@numba.njit
def surveyed(front, canvas, corner, size, state):
    fronts.survey(front, canvas, corner, size, state)
    return fronts.foremost(front)


@numba.njit
def recorded(table, drift, source, size):
    servosystem.record_patch(table, drift, source, NONE, size, 1.0)


@numba.njit
def listed(data, corner, size, found):
    return data_in(data, corner, size, found)


def taken_by_cut(old, new, overlap):
    canvas, seam = new_canvas(old.shape, False), new_seam(old.shape)
    canvas.channel(0)[:] = old
    cut_and_paste(seam, canvas, search_image(new[None], False, NONE), old.shape, overlap, np.ones(1, np.uint64))
    taken = seam.taken.reshape(old.shape).astype(bool)
    assert np.array_equal(canvas.channel(0), np.where(taken, new, old))
    return taken


@pytest.mark.parametrize("overlap", [2, 6, 7, 11])
def test_the_cut_is_the_cheapest_path(overlap):
    old, new = np.random.default_rng(overlap).integers(200, size=(2, 1, 25, 14), dtype=np.uint8)
    errors = (old[0, :, :overlap] - new[0, :, :overlap].astype(float)) ** 2
    edged, turn = np.pad(errors, [(0, 0), (1, 1)], "edge"), errors.mean() / 2
    costs = edged[:, :-1] + edged[:, 1:]
    cheapest = costs[0]
    for row in costs[1:]:
        beside = np.pad(cheapest, 1, constant_values=np.inf)
        cheapest = row + np.minimum(cheapest, np.minimum(beside[:-2], beside[2:]) + turn)
    depths = (~taken_by_cut(old, new, ((0, 0, overlap), NONE)))[0].sum(1)
    cost = costs[np.arange(25), depths].sum() + turn * abs(np.diff(depths)).sum()
    assert abs(np.diff(depths)).max() <= 1 and cost == pytest.approx(cheapest.min(), abs=0.25 * turn)


@pytest.mark.parametrize(("axis", "far"), list(itertools.product(range(3), (False, True))))
def test_the_cut_surface_is_continuous_and_follows_a_sheet_without_errors(axis, far):
    generator, shape = np.random.default_rng(3), (10, 11, 12)
    old, sides = generator.integers(100, size=shape, dtype=np.uint8), [NONE, NONE]
    sides[far] = tuple(7 * (other == axis) for other in range(3))

    def depths(new):
        return (~taken_by_cut(old, new, tuple(sides))).sum(axis)

    rough = depths(generator.integers(100, size=shape, dtype=np.uint8))
    assert max(abs(np.diff(rough, axis=along)).max() for along in (0, 1)) <= 1
    cells = np.indices(shape)
    inward, sheet = shape[axis] - 1 - cells[axis] if far else cells[axis], 1 + cells[(axis + 1) % 3] // 3
    assert np.array_equal(depths(np.where((inward == sheet) | (inward == sheet - 1), old, old + 100)), sheet.max(axis))


@pytest.mark.parametrize(("shape", "patch"), [((1, 37, 70), (1, 15, 20)), ((7, 12, 33), (5, 10, 10))])
def test_the_front_ranks_as_equations_1_to_3_also_after_a_local_update(shape, patch):
    generator = np.random.default_rng(4)
    empty = ndimage.gaussian_filter(generator.normal(size=shape), 2) > 0
    gradients = generator.integers(-70, 70, (3, empty.size), dtype=np.int8)
    canvas, front = new_canvas(shape, True), fronts.new_front(empty, patch, gradients, gradients)
    corner, size = NONE, shape
    for _ in range(4):
        canvas.channel(0)[:] = np.where(empty, UNKNOWN, 0)
        front.empty[1 : empty.size + 1] = empty.ravel()
        first = surveyed(front, canvas, corner, size, np.ones(1, np.uint64))
        normals = np.stack([ndimage.correlate1d(empty * 1.0, [-1, 0, 1], axis, mode="nearest") for axis in range(3)])
        normals /= np.maximum(np.linalg.norm(normals, axis=0), 1)
        along = (gradients.reshape(3, *shape) * normals).sum(0)
        diffusion = np.sqrt(np.maximum((gradients.reshape(3, *shape) ** 2.0).sum(0) - along**2, 0)) / 127
        plain = np.zeros(shape)
        for cell in np.argwhere(ndimage.binary_dilation(empty) & ~empty):
            around = tuple(slice(max((c // t - 2) * t, 0), (c // t + 3) * t) for c, t in zip(cell, front.tile))
            plain[tuple(cell)] = (1 - empty[around].mean()) * (0.1 + 0.9 * diffusion[tuple(cell)])
        assert plain.flat[first] == pytest.approx(plain.max(), abs=2e-3) == front.tree[1]
        corner = tuple(max(int(c) - 2, 0) for c in np.unravel_index(first, shape))
        size = tuple(min(5, n - c) for n, c in zip(shape, corner))
        empty[tuple(slice(c, c + s) for c, s in zip(corner, size))] = False


def test_the_servosystem_records_a_patch_by_its_share_of_each_class():
    codes = (ndimage.gaussian_filter(np.random.default_rng(0).normal(size=(1, 60, 60)), 3) > 0.03).astype(np.uint8)
    size = 1, 12, 12
    table, excess, shares = servosystem.plain_servosystem(codes, code_shares(codes), True, size), [], []
    for y, x in itertools.product(range(0, 48, 6), repeat=2):
        drift = servosystem.new_drift()
        recorded(table, drift, (0, y, x), size)
        excess.append(drift.excess[0] * (1 if codes.mean() > 0.5 else -1))  # the commonest class comes first
        shares.append(codes[0, y : y + 12 : 2, x : x + 12].mean() - codes[0, ::2].mean())  # a row a block is read
    assert np.allclose(excess, np.array(shares) * np.std(excess) / np.std(shares), atol=1e-3)
    assert 0.7 < np.std(excess) < 1.4


def test_the_data_of_a_box_are_listed_and_too_many_are_thinned():
    hard = np.where(np.random.default_rng(0).random((4, 20, 30)) < 0.3, 1.0, np.nan)
    data, found = data_index(make_problem(np.ones((2, 2, 2)), hard.shape, True, hard)), np.empty(500, np.int64)
    plain = np.argwhere(hard[1:3, 5:15, 7:29] == 1) + np.array([1, 5, 7])
    assert np.array_equal(data.places[found[: listed(data, (1, 5, 7), (2, 10, 22), found)]], plain)
    assert np.array_equal(data.places[found[: listed(data, (1, 5, 7), (2, 10, 22), found[:40])]], plain[::4])
