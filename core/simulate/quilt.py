"""Conditional image quilting (Mahmud et al. 2014)."""

from typing import Any

import numpy as np

from .. import progress
from ..grid import triple
from ..kernels.jit import kernel
from ..search.screen import search
from ..search.template import Overlap, read_template
from .function import simulation_function
from .patches.canvas import paste
from .patches.hard_data import add_data, add_guide, cut_around_data
from .patches.method import PatchMethod
from .patches.ranking import draw, rank, rank_by_cut_error
from .patches.state import PatchState
from .problem import Problem
from .sizes import automatic_patch, overlap_sides, patch_sides, sides_text

_PATCHES_PER_REPORT = 4096


class Quilt(PatchMethod):
    """Simulate by conditional image quilting (Mahmud et al. 2014).

    Other Parameters
    ----------------
    patch_size, overlap : int or tuple, optional
        In cells, for all axes or for each. Drawn from the image's correlation lengths if None.
    candidates : int, optional
        ε: how many of the best patches the draw is among.
    data_weight : float, optional
        w of equation 1, from 0 to 0.99.
    """

    conditions = ("data_error",)

    def __init__(
        self,
        problem: Problem,
        *,
        patch_size: Any = None,
        overlap: Any = None,
        candidates: int | None = None,
        data_weight: float | None = None,
    ) -> None:
        super().__init__(problem)
        automatic = automatic_patch(self.lengths, self.codes.shape, problem.shape)
        self.patch = patch_sides(patch_size, automatic, self.unknown, problem.shape)
        self.overlap = overlap_sides(overlap, self.patch, patch_size)
        # An image with unknown cells is only sure to hold patches of the size that was checked.
        grown = np.minimum(np.round(1.1 * np.array(self.patch)), self.codes.shape)
        self.prepare(self.patch, self.patch if self.unknown.any() else triple(grown), candidates, data_weight)
        self.settle(patch_size=sides_text(self.patch, problem.shape), overlap=sides_text(self.overlap, problem.shape))

    def lay(self, patcher: PatchState, generator: np.random.Generator) -> None:
        """Quilt with a patch size within 10% of the given one (§2.5), from a random corner and offset."""
        scale, *chances = generator.random(7).tolist()
        spans = []
        for axis, length in enumerate(self.problem.shape):
            overlap = self.overlap[axis]
            side = min(max(round((0.9 + 0.2 * scale) * self.patch[axis]), overlap + 1), self.largest[axis])
            side = max(side, length) if self.patch[axis] >= length else side  # it needs no seam
            spans.append(_spans(length, side, overlap, chances[axis], chances[3 + axis] < 0.5))
        patches = len(spans[0]) * len(spans[1]) * len(spans[2])
        for first in range(0, patches, _PATCHES_PER_REPORT):
            progress.report(first / patches)
            _quilt(patcher, *spans, first, min(first + _PATCHES_PER_REPORT, patches))


def _spans(length: int, side: int, overlap: int, offset: float, backward: bool) -> np.ndarray:
    """Return the patches along one axis, in the order of the path: start, length, near overlap and far overlap."""
    stride = side - overlap
    first = -int(offset * stride) if length > side else 0
    spans = []
    for start in range(first, max(length - overlap, first + 1), stride):
        begin, end, shared = max(start, 0), min(start + side, length), overlap * (start > first)
        spans.append((length - end, end - begin, 0, shared) if backward else (begin, end - begin, shared, 0))
    return np.array(spans, np.int64)


@kernel
def _quilt(
    patcher: PatchState, layers: np.ndarray, rows: np.ndarray, columns: np.ndarray, first: int, end: int
) -> None:
    """Lay the patches numbered `first` to `end` along the raster path (§2.1)."""
    canvas, image = patcher.canvas, patcher.image
    for patch in range(first, end):
        line, column = divmod(patch, len(columns))
        z, y, x = layers[line // len(rows)], rows[line % len(rows)], columns[column]
        corner, size = (z[0], y[0], x[0]), (z[1], y[1], x[1])
        rim: Overlap = (z[2], y[2], x[2]), (z[3], y[3], x[3])
        read_template(patcher.template, image, canvas.codes, canvas.shape, corner, size, rim)
        add_data(patcher, corner, size)
        add_guide(patcher, corner, size)
        search(patcher.screen, patcher.template, image, size, patcher.best, patcher.random_state)
        mean = rank(patcher, corner, size)
        rank_by_cut_error(patcher, corner, size, rim)
        position = draw(patcher, corner, size, mean)
        cut_around_data(patcher, position, corner, size, rim)
        paste(canvas, image, position, corner, size, patcher.seam.taken)


quilt = simulation_function("quilt", Quilt)
