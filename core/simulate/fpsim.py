"""FPSIM: fast prioritized simulation (Abdollahifard 2016)."""

import logging
import math
from typing import Any

import numpy as np

from .. import progress
from ..grid import Triple, triple
from ..search.gradients import gradient_lists, gradients_of
from ..search.image import with_margin
from .function import simulation_function
from .patches.front import new_front, tiling
from .patches.growth import COMPARED, FILLED, Growth, grow
from .patches.method import PatchMethod
from .patches.state import PatchState
from .problem import Problem
from .sizes import automatic_patch, patch_sides, sides_text

log = logging.getLogger(__name__)

_BINS_2D, _BINS_3D = 15, 10  # k
_FEWEST, _MOST = 100, 250  # candidates in a list
_MORE = 5  # times as many for classes, which must join exactly, and with data
_DEPTH, _EDGE_WEIGHT = 0.15, 1.0
_CROWDED = 4.0  # the confidence from which the patch shrinks
_PATCHES_PER_REPORT = 4096
_SCALE = 1.3  # of quilting's patch, since half of a patch on the front is filled already


class Fpsim(PatchMethod):
    """Simulate by FPSIM (Abdollahifard 2016), which follows the image's edges first.

    The arguments are those of `quilt`. `candidates` is the paper's N, and `data_weight` its α.
    """

    conditions = ("data_error",)

    with_sources = True

    def __init__(
        self,
        problem: Problem,
        *,
        patch_size: Any = None,
        candidates: int | None = None,
        data_weight: float | None = None,
    ) -> None:
        super().__init__(problem)
        self.bytes_per_cell += 2 + 4 * self.categorical
        codes = self.codes
        automatic = automatic_patch(self.lengths, codes.shape, problem.shape, _SCALE)
        self.patch = patch_sides(patch_size, automatic, self.unknown, problem.shape)
        self.prepare(self.patch, self.patch, candidates, data_weight)
        gradients = gradients_of(codes, self.categorical)
        self.gradients = with_margin(gradients, self.rules.look_ahead).reshape(3, -1)
        effort = _MORE if self.categorical or len(self.data.cells) else 1
        k = _BINS_2D if len(codes) == 1 else _BINS_3D
        self.lists = gradient_lists(self.image, codes, gradients, self.shares, k, effort * _FEWEST, effort * _MOST)
        self.confidence: np.ndarray | float = 1.0
        self.scales, self.start = np.zeros(0, np.float32), -1
        if len(self.data.cells):
            self._weigh_by_confidence()
        self.settle(patch_size=sides_text(self.patch, problem.shape))

    def _weigh_by_confidence(self) -> None:
        """Put the front near data first, start at the most confident cell, and shrink the patch among many (§2.4)."""
        tile, tiles = tiling(self.patch, self.problem.shape)
        confidence = _confidence(self.data.places // tile, tiles, np.array(self.patch) / 3 / tile).ravel()
        self.confidence = 0.3 + 0.7 * (confidence - confidence.min()) / (np.ptp(confidence) or 1)
        borehole = min(max(math.sqrt(2 * math.pi) * self.patch[0] / 3, 1), self.problem.shape[0])
        self.scales = np.clip((confidence / borehole / _CROWDED + 1e-9) ** -0.25, 0.4, 1).astype(np.float32)
        middle = np.array(np.unravel_index(confidence.argmax(), tiles)) * tile + np.array(tile) // 2
        self.start = int(np.ravel_multi_index(tuple(middle), self.problem.shape, mode="clip"))

    def lay(self, patcher: PatchState, generator: np.random.Generator) -> int:
        """Grow the field from one cell, and return the number of patch comparisons."""
        cells = math.prod(self.problem.shape)
        front = new_front(np.broadcast_to(True, self.problem.shape), self.patch, self.gradients, 0, self.confidence)
        depth = triple(np.maximum(np.round(np.array(self.patch) * _DEPTH), 1))
        growth = Growth(front, self.lists, self.patch, self.scales, depth, _EDGE_WEIGHT, 0, np.zeros(3, np.int64))
        start = int(generator.integers(cells)) if self.start < 0 else self.start
        while not grow(growth, patcher, start, _PATCHES_PER_REPORT):
            progress.report(growth.counts[FILLED] / cells)
        return int(growth.counts[COMPARED])


def _confidence(places: np.ndarray, tiles: Triple, widths: np.ndarray) -> np.ndarray:
    """Return equation 11 by tile, for data in the tiles `places`, with η of `widths` tiles."""
    from scipy import ndimage

    confidence = np.bincount(np.ravel_multi_index(tuple(places.T), tiles), minlength=math.prod(tiles))
    confidence = confidence.reshape(tiles).astype(np.float32)
    for axis, width in enumerate(widths):
        bell = np.exp(-0.5 * (np.arange(-int(3 * width), int(3 * width) + 1) / width) ** 2)
        confidence = ndimage.correlate1d(confidence, bell, axis, mode="constant")
    return confidence


fpsim = simulation_function("fpsim", Fpsim)
