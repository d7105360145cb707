"""What a field lacks of its bodies and blocks: how much, and where a change might mend it."""

import functools
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from ..problem import Problem

_WRONG_LINK = 3.0  # what a wrong link counts for, beside the length of its gap
_WINDOWS_PER_UNIT = 0.3  # of a block's shortfall: the share of one window that is off by a standard deviation


class Fault(NamedTuple):
    """A condition that is not met."""

    size: float  # about 1 for what one good window mends
    cells: Callable[[], np.ndarray]  # the flat cells around which to draw anew
    text: str
    wanted: tuple[float, ...] = ()  # the classes of which any, in one of those cells, would help


class Faults:
    """Finds the faults of a problem's fields. Lengths are measured by `unit`, the size (z, y, x) of a window."""

    def __init__(self, problem: Problem, unit: np.ndarray) -> None:
        self._problem, self._unit = problem, unit
        self._block_unit = _WINDOWS_PER_UNIT * float(np.prod(unit)) * (float(np.nanstd(problem.primary.image)) or 1)

    def __call__(self, field: np.ndarray) -> list[Fault]:
        """Return the faults of the first variable's `field` (z, y, x)."""
        return [*self._of_bodies(field), *self._of_blocks(field)]

    def _of_blocks(self, field: np.ndarray) -> Iterator[Fault]:
        for block in self._problem.blocks:
            mean = float(field.flat[block.cells].mean(dtype=float))
            # A mean that is taken in single precision must be within the tolerance too.
            if (excess := abs(mean - block.mean) - 0.999 * block.tolerance) > 0:
                text = f"{block.name} has the mean {mean:.4g}, not {block.mean:g} ± {block.tolerance:g}"
                yield Fault(excess * len(block.cells) / self._block_unit, block.cells.view, text)

    def _of_bodies(self, field: np.ndarray) -> Iterator[Fault]:
        """Cells join through their faces, as water passes between the cells of a flow model."""
        from scipy import ndimage

        (cells, labels), mask = self._problem.bodies, self._problem.mask
        classes = field.flat[cells]
        for code in np.unique(classes):
            bodies = ndimage.label(field == code if mask is None else (field == code) & mask)[0]
            own_cells, own_labels = cells[classes == code], labels[classes == code]
            found = bodies.flat[own_cells]
            for label in np.unique(own_labels).tolist():
                if len(parts := np.unique(found[own_labels == label])) > 1:
                    yield self._gap(bodies, parts, code, f"the data of the body {label!r} are not all joined")
            for body in np.unique(found):
                names, firsts = np.unique(own_labels[found == body], return_index=True)
                ends = own_cells[found == body][firsts]
                for name, end in zip(names[1:].tolist(), ends[1:], strict=True):
                    way = functools.partial(_shortest_way, bodies, ends[0], end)
                    others = tuple(own for own in self._problem.primary.coding.levels.tolist() if own != code)
                    yield Fault(_WRONG_LINK, way, f"the bodies {names.tolist()[0]!r} and {name!r} are joined", others)

    def _gap(self, bodies: np.ndarray, parts: np.ndarray, code: float, text: str) -> Fault:
        """Return the fault of `parts` that should be one body. It lies where the smallest comes nearest to another."""
        from scipy.spatial import KDTree

        cells = np.flatnonzero(np.isin(bodies, parts))
        owners = bodies.flat[cells]
        places = np.column_stack(np.unravel_index(cells, bodies.shape))
        is_own = owners == parts[np.bincount(owners)[parts].argmin()]
        tree = KDTree(places[~is_own] / self._unit, balanced_tree=False)
        distances, nearest = tree.query(places[is_own] / self._unit)
        near = np.flatnonzero(distances <= distances.min() + 1)
        middles = (places[is_own][near] + places[~is_own][nearest[near]]) // 2
        gap = np.ravel_multi_index(tuple(middles.T), bodies.shape)
        return Fault(_WRONG_LINK * (len(parts) - 1) + float(distances.min()), gap.view, text, (code,))


def _shortest_way(bodies: np.ndarray, start: int, end: int) -> np.ndarray:
    """Return the flat cells of a shortest way between two cells of one body."""
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import breadth_first_order

    inside = bodies == bodies.flat[start]
    cells = np.flatnonzero(inside)
    nodes = np.cumsum(inside).reshape(inside.shape) - 1
    links = []
    for axis in range(3):
        own, numbers = np.moveaxis(inside, axis, 0), np.moveaxis(nodes, axis, 0)
        both = own[1:] & own[:-1]
        links.append([numbers[1:][both], numbers[:-1][both]])
    first, second = np.concatenate(links, axis=1).astype(np.int32)
    graph = coo_array((np.ones(len(first)), (first, second)), (len(cells), len(cells)))
    _, before = breadth_first_order(graph.tocsr(), int(nodes.flat[start]), directed=False)
    way = [nodes.flat[end]]
    while before[way[-1]] >= 0:
        way.append(before[way[-1]])
    return cells[way]
