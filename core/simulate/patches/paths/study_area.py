"""The part of the grid that is simulated: the mask and the data, in blocks."""

import numpy as np

from ....grid import Triple
from ...problem import Problem

_BLOCKS_PER_PATCH = 8


class StudyArea:
    """The blocks of a problem's grid that hold a cell of its mask, or a datum, which informs the cells inside too."""

    def __init__(self, problem: Problem, patch: Triple) -> None:
        self._shape = problem.shape
        self._block = np.maximum(np.array(patch) // _BLOCKS_PER_PATCH, 1)
        self._blocks: np.ndarray | None = None
        if problem.mask is None:
            return
        blocks = problem.mask
        for axis in (2, 1, 0):
            blocks = np.logical_or.reduceat(blocks, np.arange(0, blocks.shape[axis], self._block[axis]), axis)
        self._blocks = np.broadcast_to(blocks, -(-np.array(problem.shape) // self._block)).copy()
        for variable in problem.simulated:
            places = np.unravel_index(variable.hard_data.cells, problem.shape)
            self._blocks[tuple(places // self._block[:, None])] = True

    def cells(self) -> np.ndarray:
        """Return whether each cell (z, y, x) is simulated."""
        if self._blocks is None:
            return np.broadcast_to(True, self._shape)
        cells = self._blocks
        for axis, length in enumerate(self._shape):
            cells = cells.take(np.arange(length) // self._block[axis], axis)
        return cells

    def touched(self, starts: list[np.ndarray], lengths: list[np.ndarray]) -> np.ndarray:
        """Return which boxes (z, y, x) of a lattice touch the area, given their `starts` and `lengths` by axis."""
        if self._blocks is None:
            return np.ones([len(start) for start in starts], bool)
        touched = self._blocks
        for axis, (start, length, block) in enumerate(zip(starts, lengths, self._block, strict=True)):
            spans = (slice(first // block, last // block + 1) for first, last in zip(start, start + length - 1))
            touched = np.stack([touched[(slice(None),) * axis + (span,)].any(axis) for span in spans], axis)
        return touched
