"""What a field lacks of its bodies and blocks: how much, and where a change might mend it."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..problem import Problem

_WRONG_LINK = 3.0  # what a wrong link counts for, beside the length of its gap
_SPARED, _NEAR_COST = 1.5, 20  # window units around a datum in which a cut costs more, and up to how many times
_WINDOWS_PER_UNIT = 0.3  # of a block's shortfall: the share of one window that is off by a standard deviation


class Fault(NamedTuple):
    """A condition that is not met."""

    size: float  # about 1 for what one good window mends
    cells: np.ndarray  # the flat cells around which to draw anew
    text: str
    wanted: tuple[float, ...] = ()  # the classes of which any, in all of those cells, would mend it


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
                yield Fault(excess * len(block.cells) / self._block_unit, block.cells, text)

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
                first, *others = np.unique(own_labels[found == body]).tolist()
                for other in others:
                    sides = [own_cells[(found == body) & (own_labels == label)] for label in (first, other)]
                    yield self._neck(bodies == body, sides, code, f"the bodies {first!r} and {other!r} are joined")

    def _neck(self, body: np.ndarray, sides: list[np.ndarray], code: float, text: str) -> Fault:
        """Return the fault of a `body` that should be two. It lies where the least cut would part the `sides`."""
        cut = _least_cut(body, sides[0], sides[1], self._unit)
        others = tuple(own for own in self._problem.primary.coding.levels.tolist() if own != code)
        return Fault(_WRONG_LINK + len(cut) * self._unit.max() / self._unit.prod(), cut, text, others)

    def _gap(self, bodies: np.ndarray, parts: np.ndarray, code: float, text: str) -> Fault:
        """Return the fault of `parts` that should be one body. It lies where the smallest comes nearest to another."""
        from scipy.spatial import KDTree

        cells = np.flatnonzero(np.isin(bodies, parts))
        owners = bodies.flat[cells]
        places = np.column_stack(np.unravel_index(cells, bodies.shape))
        is_own = owners == parts[np.bincount(owners)[parts].argmin()]
        tree = KDTree(places[~is_own] / self._unit, balanced_tree=False)
        distances, nearest = tree.query(places[is_own] / self._unit)
        start, end = places[is_own][distances.argmin()], places[~is_own][nearest[distances.argmin()]]
        # A step along one axis at a time, in the order in which the straight line crosses the faces.
        counts = abs(end - start)
        axes = np.repeat(np.arange(3), counts)[
            np.argsort(np.concatenate([(np.arange(n) + 0.5) / n for n in counts if n]))
        ]
        way = start + np.cumsum(np.diag(np.sign(end - start))[axes], axis=0)
        gap = np.ravel_multi_index(tuple(way.T), bodies.shape)
        return Fault(_WRONG_LINK * (len(parts) - 1) + float(distances.min()), gap, text, (code,))


def _least_cut(body: np.ndarray, sources: np.ndarray, sinks: np.ndarray, unit: np.ndarray) -> np.ndarray:
    """Return few flat cells of a `body` without which no way leads from the `sources` to the `sinks`.

    They are found by the greatest flow. Faces near those data cost more, or a datum would be left as a speck.
    """
    from scipy.sparse import coo_array
    from scipy.sparse.csgraph import breadth_first_order, maximum_flow
    from scipy.spatial import KDTree

    cells = np.flatnonzero(body)
    nodes = np.cumsum(body).reshape(body.shape) - 1
    links = []
    for axis in range(3):
        own, numbers = np.moveaxis(body, axis, 0), np.moveaxis(nodes, axis, 0)
        both = own[1:] & own[:-1]
        links.append([numbers[1:][both], numbers[:-1][both]])
    first, second = np.concatenate(links, axis=1)
    places = np.column_stack(np.unravel_index(cells, body.shape)) / unit
    starts, ends = nodes.flat[sources], nodes.flat[sinks]
    distances = KDTree(places[np.r_[starts, ends]]).query(places, distance_upper_bound=_SPARED)[0]
    costs = 1 + (_NEAR_COST * (1 - np.minimum(distances[first] / _SPARED, 1))).astype(np.int32)
    source, sink = len(cells), len(cells) + 1
    tails, heads = np.r_[first, second, [source] * len(starts), ends], np.r_[second, first, starts, [sink] * len(ends)]
    capacities = np.r_[costs, costs, [7 * _NEAR_COST] * (len(starts) + len(ends))].astype(np.int32)
    graph = coo_array((capacities, (tails.astype(np.int32), heads.astype(np.int32))), (sink + 1, sink + 1)).tocsr()
    room = graph - maximum_flow(graph, source, sink).flow
    room.eliminate_zeros()
    reached = np.zeros(sink + 1, bool)
    reached[breadth_first_order(room, source, return_predecessors=False)] = True
    crossing = reached[first] != reached[second]
    beyond, before = (np.where(reached[first], *pair)[crossing] for pair in ((second, first), (first, second)))
    return cells[np.unique(np.where(np.isin(beyond, ends), before, beyond))]
