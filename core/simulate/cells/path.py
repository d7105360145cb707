"""The order in which the nodes of a lattice are simulated: at random, but along a body once one is met.

On a plain random path the background is scattered ahead of every channel, which then has no way through, and ends. So
the nodes beside a body's come next, until that body has left the grid, closed or joined another. Sequential simulation
allows any order that depends on the earlier draws alone.
"""

import itertools
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...grid import Triple, triple
from ...kernels.jit import inlined
from ...kernels.references import by_reference

END = -1
_ORDER, _HEAD, _TAIL = range(3)


@by_reference
class Path(NamedTuple):
    """A path under way."""

    order: np.ndarray  # flat cells
    waiting: np.ndarray  # by flat cell: whether it is on the path, and not yet taken. Empty if bodies are not followed
    queue: np.ndarray  # the nodes that were reached from a body, in turn
    cursors: np.ndarray  # the next in the order, the next in the queue, and the queue's end
    strides: Triple


def plain_path(cells: np.ndarray) -> Path:
    """Return the path through `cells` in their order."""
    return Path(cells, np.zeros(0, bool), np.zeros(0, np.int64), np.zeros(3, np.int64), (1, 1, 1))


def body_path(cells: np.ndarray, starts: np.ndarray, shape: Triple, strides: Triple) -> Path:
    """Return the path through the nodes `cells` that follows bodies, first from the nodes nearest to `starts`."""
    waiting = np.zeros(shape, bool).ravel()
    waiting[cells] = True
    node, steps = np.array(np.unravel_index(cells[:1], shape)), np.array(strides)[:, None]
    nearest = node + steps * np.rint((np.array(np.unravel_index(starts, shape)) - node) / steps).astype(np.int64)
    nearest += steps * (nearest < 0) - steps * (nearest >= np.array(shape)[:, None])
    order = np.concatenate([np.ravel_multi_index(tuple(nearest), shape), cells])
    return Path(order, waiting, np.zeros(len(cells), np.int64), np.zeros(3, np.int64), strides)


@inlined
def next_cell(path: Path) -> int:
    """Take the next cell off `path`, or return `END`."""
    cursors = path.cursors
    if cursors[_HEAD] < cursors[_TAIL]:
        cursors[_HEAD] += 1
        return path.queue[cursors[_HEAD] - 1]
    while cursors[_ORDER] < len(path.order):
        cell = path.order[cursors[_ORDER]]
        cursors[_ORDER] += 1
        if not len(path.waiting):
            return cell
        if path.waiting[cell]:
            path.waiting[cell] = False
            return cell
    return END


@inlined
def follow(path: Path, shape: Triple, place: Triple) -> None:
    """Bring forward the nodes that share a face with the one at `place`, if `path` follows bodies."""
    if len(path.waiting):
        cell = (place[0] * shape[1] + place[1]) * shape[2] + place[2]
        steps = shape[1] * shape[2], shape[2], np.int64(1)
        for axis in range(3):
            for lag in (-path.strides[axis], path.strides[axis]):
                other = cell + lag * steps[axis]
                if 0 <= place[axis] + lag < shape[axis] and path.waiting[other]:
                    path.waiting[other] = False
                    path.queue[path.cursors[_TAIL]] = other
                    path.cursors[_TAIL] += 1


class Lattices(NamedTuple):
    """The nested lattices of one realization, which share a node at `origin`."""

    shape: Triple
    origin: Triple
    free: np.ndarray | None  # by flat cell: whether it is to be simulated. None for all

    def nodes(self, strides: Triple, shift: tuple[int, ...] = (0, 0, 0)) -> np.ndarray:
        """Return the free cells of the lattice of `strides`, moved by `shift`."""
        z, y, x = np.ix_(
            *(
                np.arange((start + moved) % step, side, step)
                for side, start, moved, step in zip(self.shape, self.origin, shift, strides, strict=True)
            )
        )
        cells = ((z * self.shape[1] + y) * self.shape[2] + x).ravel()
        return cells if self.free is None else cells[self.free[cells]]

    def new_nodes(self, strides: Triple, coarser: Triple | None) -> Iterator[np.ndarray]:
        """Yield the nodes that the `coarser` lattice lacks. The centres of its cells come first, its edges' last."""
        if coarser is None:
            yield self.nodes(strides)
            return
        shifts = list(itertools.product(*(range(0, old, new) for old, new in zip(coarser, strides, strict=True))))
        for axes in (3, 2, 1):
            if chosen := [triple(shift) for shift in shifts if np.count_nonzero(shift) == axes]:
                yield np.concatenate([self.nodes(coarser, shift) for shift in chosen])
