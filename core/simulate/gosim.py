"""GOSIM: simulation by global optimization (Yang, Hou, Cui and Cui 2016)."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from .. import progress
from ..checks import whole_number
from ..grid import NO_DATA
from ..limits import require_memory
from .function import simulation_function
from .optimize.iteration import Repulsion
from .optimize.optimizer import MIN_BYTES_PER_CELL, Optimizer
from .optimize.plan import Defaults, Plan, choice, log_settings, make_plan, settled
from .problem import Problem
from .runner import seed_of

_FOR_CLASSES = Defaults(iterations=54, candidates=24, data_weight=0.7, data_growth=50, deep=False)
_FOR_VALUES = _FOR_CLASSES._replace(iterations=27)  # they settle sooner, and then converge on a copy
_ANCHOR, _ANCHORED_SHARE = 0.4, 0.75  # the pull towards the start, and the share of the first iterations that have it
_MAX_EXTRA_IMAGES = 100


class Gosim:
    """Simulate by global optimization (Yang et al. 2016).

    Each field minimises the summed distance from its patches to their nearest patterns in the image (equation 1).
    A method parameter that is None is drawn from the image, and logged.

    Other Parameters
    ----------------
    patch_size, overlap : int or tuple, optional
        In the cells of each scale, for all axes or for each. Finer scales than the coarsest overlap less.
    candidates : int, optional
        Patterns from anywhere in the image that a patch tries in each iteration at the coarsest scale.
    scales : int, optional
        Each has cells twice as wide as the next.
    iterations : int, optional
        At the coarsest scale. Finer ones take a ninth of them, and the finest half of that.
    data_weight : float, optional
        The data's share of equation 10 at the finest scale, from 0 to 1.
    histogram_matching : {"global", "local", "off"}
    start : {"gaussian", "noise"}
        The first guess: a Gaussian field that follows the data, or the paper's noise.
    reclassification : {"vote", "kmeans"}
        How classes come out of averaged patterns (section 3.4).
    extra_images : int
        Unconditional realizations that are added to the image as a source of patterns (section 4.4).
    """

    conditions = ("data_error",)

    bytes_per_cell: float = MIN_BYTES_PER_CELL

    def __init__(
        self,
        problem: Problem,
        *,
        patch_size: Any = None,
        overlap: Any = None,
        candidates: int | None = None,
        scales: int | None = None,
        iterations: int | None = None,
        data_weight: float | None = None,
        histogram_matching: str = "global",
        start: str = "gaussian",
        reclassification: str = "vote",
        extra_images: int = 0,
    ) -> None:
        shared = {
            "patch_size": patch_size,
            "overlap": overlap,
            "candidates": candidates,
            "scales": scales,
            "iterations": iterations,
            "data_weight": data_weight,
            "histogram_matching": histogram_matching,
            "start": start,
        }
        self.problem = problem
        extra_images = whole_number(extra_images, "number of extra images", 0, _MAX_EXTRA_IMAGES)
        ordinal = choice(reclassification, "reclassification") == "kmeans" and problem.primary.categorical
        defaults = _FOR_CLASSES if problem.primary.categorical else _FOR_VALUES
        plan = replace(make_plan(problem, defaults, shared), ordinal=ordinal)
        if extra_images:
            enlarged = _enlarged_image(problem, plan, extra_images)
            problem = problem.with_primary(replace(problem.primary, images=(enlarged,)))
        self.optimizer = Optimizer(problem, plan)
        self.bytes_per_cell = self.optimizer.working_bytes
        own = {"reclassification": reclassification, "extra_images": extra_images}
        self.settings = settled(plan, self.optimizer.scales) | own
        log_settings(self.settings)

    def realize(self, seed: np.random.SeedSequence) -> np.ndarray:
        """Return one (z, y, x) realization."""
        return _optimized(self.optimizer, seed)


def _optimized(optimizer: Optimizer, seed: np.random.SeedSequence) -> np.ndarray:
    """Figure 1: a first guess, then search and update at each scale."""
    draft = optimizer.start(np.random.default_rng(seed))
    anchored = 0
    if len(optimizer.problem.primary.hard_data.cells) and optimizer.plan.settings["start"] == "gaussian":
        # Left alone, the field would drift from what its start knows of the data.
        anchored = int(_ANCHORED_SHARE * optimizer.stages[0].iterations)
        optimizer.refine(draft, anchored, Repulsion(draft.field.astype(np.float32).ravel(), -_ANCHOR, True))
    optimizer.refine(draft, optimizer.stages[0].iterations - anchored)
    for level, stage in enumerate(optimizer.stages[1:], 1):
        progress.report(level / len(optimizer.stages))
        optimizer.descend(draft)
        optimizer.refine(draft, stage.iterations)
    return optimizer.finish(draft)


def _enlarged_image(problem: Problem, plan: Plan, count: int) -> np.ndarray:
    """Return the image with `count` unconditional realizations south of it, parted by unknown cells (section 4.4).

    They are the same for every seed, as the image is.
    """
    layers, rows, columns = problem.primary.image.shape
    require_memory(
        8 * (count + 1) * problem.primary.image.size, f"{count} extra training images", "Ask for fewer, or none."
    )
    without_data = replace(problem.primary, hard_data=NO_DATA, data_error=0.0)
    unconditional = Problem((layers, rows, columns), (without_data,), problem.dtype)
    optimizer, factor = Optimizer(unconditional, plan), plan.factors[-1][1]
    period = factor * (math.ceil(rows / factor) + 1)
    image = np.full((layers, count * period + rows, columns), np.nan, np.result_type(problem.dtype, np.float32))
    image[:, :rows] = problem.primary.image
    for index in range(1, count + 1):
        with progress.part(0, 0):
            image[:, index * period : index * period + rows] = _optimized(optimizer, seed_of(0, index).spawn(1)[0])
    return image


gosim = simulation_function("gosim", Gosim)
