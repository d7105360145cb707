"""Hard data laid out so that a kernel finds those in a box at once."""

from typing import NamedTuple

import numpy as np

from ...grid import Triple
from ...kernels.jit import inlined, step
from ...kernels.references import by_reference
from ..problem import Problem


@by_reference
class DataIndex(NamedTuple):
    """The data of all simulated variables, in the order of their cells."""

    row_starts: np.ndarray  # the first datum of each (z, y) row, and the count last
    places: np.ndarray  # (datum, 3): z, y, x
    cells: np.ndarray
    channels: np.ndarray
    codes: np.ndarray
    rows: int  # in a layer


_NONE = np.zeros(0, np.int64)
NO_DATA_INDEX = DataIndex(_NONE, np.zeros((0, 3), np.int64), _NONE, _NONE, np.zeros(0, np.uint8), 0)


def data_index(problem: Problem) -> DataIndex:
    """Index the problem's hard data."""
    variables = problem.simulated
    cells = np.concatenate([variable.hard_data.cells for variable in variables]).astype(np.int64)
    if not len(cells):
        return NO_DATA_INDEX
    order = np.argsort(cells, kind="stable")
    cells = cells[order]
    layers, rows, columns = problem.shape
    counts = [len(variable.hard_data.cells) for variable in variables]
    return DataIndex(
        row_starts=np.searchsorted(cells, np.arange(layers * rows + 1) * columns).astype(np.int64),
        places=np.stack(np.unravel_index(cells, problem.shape), 1).astype(np.int64, order="C"),
        cells=cells,
        channels=np.repeat(np.arange(len(variables), dtype=np.int64), counts)[order],
        codes=np.concatenate([variable.coding.encode(variable.hard_data.values) for variable in variables])[order],
        rows=rows,
    )


@inlined
def place_in(data: DataIndex, datum: int, corner: Triple) -> Triple:
    """Return a datum's (z, y, x) from `corner`."""
    return data.places[datum, 0] - corner[0], data.places[datum, 1] - corner[1], data.places[datum, 2] - corner[2]


@step
def data_in(data: DataIndex, corner: Triple, size: Triple, found: np.ndarray) -> int:
    """List in `found` the data of a box in the grid, and return their count. Too many are thinned evenly."""
    count = passed = 0
    every = 1
    for z in range(corner[0], corner[0] + size[0] if len(data.cells) else 0):
        for row in range(z * data.rows + corner[1], z * data.rows + corner[1] + size[1]):
            first = data.row_starts[row]
            last = end = data.row_starts[row + 1]
            while first < last:
                middle = (first + last) >> 1
                if data.places[middle, 2] < corner[2]:
                    first = middle + 1
                else:
                    last = middle
            while first < end and data.places[first, 2] < corner[2] + size[2]:
                if count == len(found):
                    count //= 2
                    every *= 2
                    for kept in range(count):
                        found[kept] = found[2 * kept]
                if passed & (every - 1) == 0:
                    found[count] = first
                    count += 1
                first += 1
                passed += 1
    return count
