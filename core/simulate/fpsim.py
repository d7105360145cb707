"""FPSIM: fast prioritized simulation (Abdollahifard 2016)."""

import math
from typing import Any

import numpy as np

from .. import progress
from ..checks import whole_number
from ..grid import Triple
from ..search.gradients import code_levels, gradient_lists
from ..search.image import with_margin
from .finish.last_step import LastStep
from .function import TRENDS, simulation_function
from .patches.bank import ImageBank, image_gradients
from .patches.method import PatchMethod
from .patches.paths.front import new_front, tiling
from .patches.paths.growth import grow, new_growth
from .patches.paths.published import PUBLISHED_DATA_WEIGHT, published_tuning, require_plain
from .patches.paths.study_area import StudyArea
from .patches.reach import data_scale
from .patches.state import PatchState
from .patches.tuning import GrowthTuning, PatchTuning
from .problem import Problem
from .structure.sizes import automatic_patch, patch_sides, scaled, sides_text

_BINS_2D, _BINS_3D, _MAX_BINS = 15, 10, 50  # k
_PUBLISHED_2D, _PUBLISHED_3D, _PUBLISHED_CANDIDATES = (1, 35, 35), (20, 20, 20), 3
_PUBLISHED_GROWTH = GrowthTuning(depth=1.0, edge_weight=0.0, min_listed=1, max_listed=2**31, exact_effort=1)
_PATCHES_PER_REPORT = 4096


class Fpsim:
    """Simulate by FPSIM (Abdollahifard 2016), which follows the image's edges first.

    Patches are laid along a fill front, and found through lists of the image's cells with a like gradient.

    Other Parameters
    ----------------
    patch_size, as_published
        As for `quilt`.
    candidates : int, optional
        N: how many of the best patches the draw is among.
    data_weight : float, optional
        α of equation 10, from 0 to 0.99.
    gradient_bins : int, optional
        k of equation 6: a list holds the gradients within 1 / k of its centre.
    """

    conditions = TRENDS
    tuning = PatchTuning(repairs_per_patch=0.9, repair_decay=0.8)  # with no cut, more channels are severed
    growth_tuning = GrowthTuning()

    def __init__(
        self,
        problem: Problem,
        *,
        patch_size: Any = None,
        candidates: int | None = None,
        data_weight: float | None = None,
        gradient_bins: int | None = None,
        as_published: bool = False,
    ) -> None:
        self.problem = problem
        self.as_published = as_published
        tuning = self.tuning
        if as_published:
            require_plain(problem)
        bank = problem.from_images(ImageBank)
        if as_published:
            tuning = published_tuning(_PUBLISHED_CANDIDATES)
            self.growth_tuning = _PUBLISHED_GROWTH
            automatic = _PUBLISHED_2D if problem.shape[0] == 1 else _PUBLISHED_3D
            data_weight = PUBLISHED_DATA_WEIGHT if data_weight is None else data_weight
        else:
            sides = bank.lengths, bank.image_shape, problem.shape
            shrinking = data_scale(problem, automatic_patch(*sides), tuning)
            automatic = scaled(automatic_patch(*sides, self.growth_tuning.patch_scale), shrinking)
        self.patch = patch_sides(patch_size, automatic, bank.unknown, problem.shape)
        self.method = PatchMethod(
            problem,
            patch=self.patch,
            candidates=candidates,
            data_weight=data_weight,
            tuning=tuning,
            with_sources=True,
            as_published=as_published,
        )
        if gradient_bins is None:
            gradient_bins = _BINS_2D if bank.shape[0] == 1 else _BINS_3D
        gradient_bins = whole_number(gradient_bins, "number of gradient bins", 1, _MAX_BINS)
        model, categorical = self.method.model, problem.primary.categorical
        gradients = problem.from_images(image_gradients)
        steered = model.settings.data_odds > 0 and len(model.data.cells) > 0
        effort = self.growth_tuning.exact_effort if categorical or steered or problem.auxiliary else 1
        self.gradients = with_margin(gradients, model.settings.look_ahead).reshape(3, -1)
        self.lists = gradient_lists(
            model.image,
            bank.codes[0],
            gradients,
            code_levels(bank.shares, categorical) * (not as_published),
            k=gradient_bins,
            min_length=effort * self.growth_tuning.min_listed,
            max_length=effort * self.growth_tuning.max_listed,
        )
        self.area = StudyArea(problem, self.patch)
        self.confidence, peak = _confidence(model.data.places, self.patch, problem.shape) if steered else (1.0, -1)
        # From one start, all realizations would take the same few patches there, and the ensemble be too sure.
        self.start = peak if as_published else -1
        self.last_step = LastStep(problem, bank.lengths, kriged=not as_published)
        self.bytes_per_cell = self.method.bytes_per_cell + self.last_step.bytes_per_cell + 2
        self.settings = self.method.settings(
            patch_size=sides_text(self.patch, problem.shape), gradient_bins=gradient_bins
        )

    def realize(self, seed: np.random.SeedSequence) -> np.ndarray:
        """Return one realization."""
        generator = np.random.default_rng(seed)
        return self.last_step(self.method.patterns(self, generator), generator)

    def lay(self, state: PatchState, generator: np.random.Generator) -> int:
        """Grow the field from one cell, and return the number of patch comparisons."""
        cells = math.prod(self.problem.shape)
        growth = new_growth(
            new_front(self.area.cells(), self.patch, self.gradients, confidence=self.confidence),
            self.patch,
            depth=self.growth_tuning.depth,
            edge_weight=self.growth_tuning.edge_weight,
            lists=self.lists,
            refined=not self.as_published,
        )
        start = int(generator.integers(cells)) if self.start < 0 else self.start
        while not grow(growth, state, start, _PATCHES_PER_REPORT):
            progress.report(growth.counts["filled"][0] / cells)
        return int(growth.counts["compared"][0])


def _confidence(places: np.ndarray, patch: Triple, shape: Triple) -> tuple[np.ndarray | float, int]:
    """Return each tile's confidence from 0.3 to 1, for data at `places` (equations 11 and 12), and its peak's cell."""
    from scipy import ndimage

    tile, tiles = tiling(patch, shape)
    confidence = np.bincount(np.ravel_multi_index(tuple((places // tile).T), tiles), minlength=math.prod(tiles))
    confidence = confidence.reshape(tiles).astype(np.float32)
    for axis, width in enumerate(np.array(patch) / 3 / tile):  # η
        bell = np.exp(-0.5 * (np.arange(-int(3 * width), int(3 * width) + 1) / width) ** 2)
        confidence = ndimage.correlate1d(confidence, bell, axis, mode="constant")
    peak = np.array(np.unravel_index(confidence.argmax(), tiles)) * tile + np.array(tile) // 2
    scaled_confidence = 0.3 + 0.7 * (confidence - confidence.min()) / (np.ptp(confidence) or 1)
    return scaled_confidence.ravel(), int(np.ravel_multi_index(tuple(peak), shape, mode="clip"))


fpsim = simulation_function("fpsim", Fpsim)
