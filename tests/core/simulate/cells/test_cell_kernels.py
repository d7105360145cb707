"""The parts of direct sampling: its kernels against plain twins, its lattices, and what it reads from an image."""

import collections

import numpy as np
import pytest

from terraquilt.core import make_image
from terraquilt.core.kernels.jit import kernel
from terraquilt.core.simulate.cells.levels import plan_levels
from terraquilt.core.simulate.cells.neighbourhood import find_neighbours, spirals
from terraquilt.core.simulate.cells.path import END, Lattices, body_path, follow, next_cell
from terraquilt.core.simulate.cells.structure import structure_of
from terraquilt.core.simulate.cells.tuning import BODIES
from terraquilt.core.simulate.structure.views import View

SHAPE = (5, 13, 17)


@kernel
def neighbours_of(informed, shape, place, spiral, found):
    return find_neighbours(informed, shape, place, spiral, len(found), found)


@kernel
def walk(path, shape, in_body, visited):
    for step in range(len(visited)):
        cell = visited[step] = next_cell(path)
        if cell != END and in_body[cell]:
            follow(path, shape, (cell // (shape[1] * shape[2]), cell // shape[2] % shape[1], cell % shape[2]))


@pytest.mark.parametrize("seed", range(5))
def test_the_neighbours_are_the_nearest_informed_cells(seed):
    generator = np.random.default_rng(seed)
    structure = structure_of(np.zeros(SHAPE, np.uint8), True)  # of one class, so alike in all directions
    [spiral] = spirals([View(0, 0.0, 1.0)], [structure], (4, 12, 16), SHAPE)
    informed, place = generator.random(SHAPE) < 0.05, tuple(generator.integers(0, SHAPE).tolist())
    informed[place] = False
    found = np.zeros(12, np.int64)
    assert neighbours_of(informed.ravel().view(np.uint8), SHAPE, place, spiral, found) == 12
    lags = np.c_[spiral["z"], spiral["y"], spiral["x"]][found]
    assert informed[tuple((lags + place).T)].all()
    assert (lags**2).sum(1).tolist() == sorted(((np.argwhere(informed) - place) ** 2).sum(1))[:12]


def plain_walk(order, nodes, strides, in_body):
    waiting, visited = set(nodes), []
    for first in order:
        queue = collections.deque({first} & waiting)
        waiting.discard(first)
        while queue:
            visited.append(cell := queue.popleft())
            for lag in (sign * step for step in np.diag(strides) for sign in (-1, 1)) if in_body[cell] else ():
                place = np.unravel_index(cell, SHAPE) + lag
                if (place >= 0).all() and (place < SHAPE).all():
                    queue.extend(reached := {np.ravel_multi_index(place, SHAPE)} & waiting)
                    waiting -= reached
    return visited


@pytest.mark.parametrize("seed", range(5))
def test_the_path_follows_bodies_from_the_data_and_takes_each_node_once(seed):
    generator, strides = np.random.default_rng(seed), (1, 2, 3)
    free, in_body = generator.random((2, np.prod(SHAPE))) < [[0.9], [0.3]]
    nodes = generator.permutation(Lattices(SHAPE, (0, seed % 2, seed % 3), free).nodes(strides))
    data = np.array([0, 600, np.prod(SHAPE) - 1])
    path, visited = body_path(nodes, data, SHAPE, strides), np.zeros(len(nodes) + 1, np.int64)
    walk(path, SHAPE, in_body, visited)
    assert visited.tolist() == [*plain_walk(path.order, nodes, strides, in_body), END]
    assert sorted(visited[:-1]) == sorted(nodes)
    gaps = np.subtract(np.unravel_index(path.order[:3], SHAPE), np.unravel_index(data, SHAPE))
    assert (strides > abs(gaps).T).all()


@pytest.mark.parametrize("thickness", [(1, 1, 1), (1, 4, 4), (3, 7.5, 7.5), (5, 2, 2), (40, 40, 40)])
def test_the_lattices_hold_each_cell_once(thickness):
    plan = plan_levels(np.array(thickness), 9, SHAPE, 20, BODIES)
    strides = [level.strides for level in (*plan.coarse, plan.main, *plan.fine)]
    lattices = Lattices(SHAPE, (1, 5, 2), None)
    cells = [nodes for own, coarser in zip(strides, [None, *strides]) for nodes in lattices.new_nodes(own, coarser)]
    assert sorted(np.concatenate(cells)) == list(range(np.prod(SHAPE)))


@pytest.mark.parametrize("direction", [90, 45])
def test_channels_are_told_from_lenses_and_measured_across(direction):
    channels, lenses = (
        structure_of(make_image((200, 200), kind, 0.2, width=8, direction=direction, seed=0)[None].astype("u1"), True)
        for kind in ("channels", "ellipses")
    )
    assert np.flatnonzero(channels.followed).tolist() == [1]
    assert not lenses.followed.any()
    assert 5 < channels.thickness[1] < 8
