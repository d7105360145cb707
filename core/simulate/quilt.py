"""Conditional image quilting (Mahmud et al. 2014)."""

from typing import Any

import numpy as np

from .finish.last_step import LastStep
from .function import EVERY_CONDITION, simulation_function
from .patches.bank import ImageBank
from .patches.method import PatchMethod
from .patches.paths.published import PUBLISHED_DATA_WEIGHT, calibrated, published_tuning, require_plain
from .patches.paths.raster_path import PublishedRasterPath, RasterPath
from .patches.paths.study_area import StudyArea
from .patches.reach import data_scale
from .patches.tuning import PatchTuning
from .patches.zones import ZoneBorders
from .problem import Problem
from .structure.sizes import automatic_patch, overlap_sides, patch_sides, scaled, sides_text

# The paper's patch, its overlap as a share of that, and ε: in 2-D and in 3-D (its figure 2).
_PUBLISHED_2D = (1, 30, 30), 8 / 30, 10
_PUBLISHED_3D = (20, 20, 20), 5 / 20, 5


class Quilt:
    """Simulate by conditional image quilting (Mahmud et al. 2014).

    Patches of the image are laid in rows, each joined to those before it along the cut of least error.

    Other Parameters
    ----------------
    patch_size, overlap : int or tuple, optional
        In cells, for all axes or for each. Drawn from the image's correlation lengths and the data's spacing if None.
    candidates : int, optional
        ε: how many of the best patches the draw is among.
    data_weight : float, optional
        w of equation 1, `E = (1 − w) E_overlap / cells + w E_data / data`, from 0 to 0.99.
    as_published : bool
        Run the paper's algorithm alone, with its settings where none are given.
    """

    conditions = EVERY_CONDITION
    tuning = PatchTuning()

    def __init__(
        self,
        problem: Problem,
        *,
        patch_size: Any = None,
        overlap: Any = None,
        candidates: int | None = None,
        data_weight: float | None = None,
        as_published: bool = False,
    ) -> None:
        self.problem = problem
        tuning = self.tuning
        if as_published:
            require_plain(problem)
        bank = problem.from_images(ImageBank)
        if as_published:
            automatic, overlap_share, published_candidates = _PUBLISHED_2D if problem.shape[0] == 1 else _PUBLISHED_3D
            tuning = published_tuning(published_candidates)
            data_weight = PUBLISHED_DATA_WEIGHT if data_weight is None else data_weight
        else:
            automatic = automatic_patch(bank.lengths, bank.image_shape, problem.shape)
            scale = data_scale(problem, automatic, tuning)
            automatic = scaled(automatic, scale)
            overlap_share = min(tuning.overlap_share / scale, tuning.max_overlap_share)
        self.patch = patch_sides(patch_size, automatic, bank.tightest_unknown(), problem.shape)
        self.overlap = overlap_sides(overlap, self.patch, patch_size, overlap_share)
        self.method = PatchMethod(
            problem,
            patch=self.patch,
            candidates=candidates,
            data_weight=data_weight,
            tuning=tuning,
            as_published=as_published,
        )
        layout = problem.shape, self.patch, self.overlap, self.method.largest, StudyArea(problem, self.patch)
        self.path = RasterPath(*layout)
        if as_published:
            self.path = PublishedRasterPath(*layout, splitting=not problem.primary.data_error)
            self.method = calibrated(self.method, self.path)
        self.zone_borders = ZoneBorders(problem)
        self.last_step = LastStep(problem, bank.lengths, kriged=not as_published)
        self.bytes_per_cell = self.method.bytes_per_cell + self.last_step.bytes_per_cell
        self.settings = self.method.settings(
            patch_size=sides_text(self.patch, problem.shape), overlap=sides_text(self.overlap, problem.shape)
        )

    def realize(self, seed: np.random.SeedSequence) -> np.ndarray:
        """Return one realization."""
        generator = np.random.default_rng(seed)
        fields = self.zone_borders(self.problem, self.method.patterns(self.path, generator), generator)
        return self.last_step(fields, generator)


quilt = simulation_function("quilt", Quilt)
