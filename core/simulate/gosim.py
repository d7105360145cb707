"""GOSIM: simulation by global optimization (Yang, Hou, Cui and Cui 2016)."""

import math
from dataclasses import replace
from typing import Any

import numpy as np

from ..checks import whole_number
from ..grid import NO_DATA
from ..limits import require_memory
from .optimize.optimizer import Optimizer
from .optimize.plan import PARAMETERS, Defaults, Plan, choice, log_settings, make_plan, settled
from .problem import Problem, pose
from .runner import seed_of, stack

_DEFAULTS = Defaults(lengths_spanned=4.5, share_spanned=0.2, iterations=24, candidates=16, data_weight=0.35)
_BYTES_AN_IMAGE_CELL = 64


def gosim(
    training_image: Any,
    shape: Any,
    categorical: bool | None = None,
    hard_data: Any = None,
    realizations: int = 1,
    seed: int | None = None,
    threads: int | None = None,
    *,
    data_error: float | None = None,
    **method_parameters: Any,
) -> np.ndarray:
    """Simulate by global optimization, and return the fields as (realization, *shape).

    Each field minimises the summed distance from its patches to their nearest patterns in `training_image`
    (Yang et al. 2016, equation 1). `hard_data` is grid-shaped, with NaN for unknown. The method's parameters
    are those of `Gosim`.
    """
    problem = pose(training_image, shape, categorical, hard_data, data_error)
    return stack(Gosim(problem, **method_parameters), shape, realizations, seed, threads)


class Gosim:
    """GOSIM, made ready for one problem. A parameter that is None is drawn from the image."""

    def __init__(
        self,
        problem: Problem,
        patch_size: int | None = None,
        overlap: int | None = None,
        candidates: int | None = None,
        scales: int | None = None,
        iterations: int | None = None,
        data_weight: float | None = None,
        histogram_matching: str = "global",
        start: str = "gaussian",
        reclassification: str = "vote",
        extra_images: int = 0,
    ) -> None:
        self.problem = problem
        own = {
            "reclassification": choice(reclassification, "reclassification"),
            "extra_images": whole_number(extra_images, "number of extra images", 0, PARAMETERS["extra_images"].maximum),
        }
        plan = make_plan(
            problem,
            _DEFAULTS,
            patch_size,
            overlap,
            candidates,
            scales,
            iterations,
            data_weight,
            histogram_matching,
            start,
        )
        plan = replace(plan, ordinal=problem.variable.categorical and reclassification == "kmeans")
        if extra_images:
            problem = replace(problem, image=_enlarged_image(problem, plan, int(extra_images)))
        self.optimizer = Optimizer(problem, plan)
        self.bytes_a_cell = self.optimizer.working_bytes
        self.settings = settled(plan, self.optimizer.scales) | own
        log_settings(self.settings)

    def realize(self, seed: np.random.SeedSequence) -> np.ndarray:
        """Return one (z, y, x) realization."""
        return _optimized(self.optimizer, seed)


def _optimized(optimizer: Optimizer, seed: np.random.SeedSequence) -> np.ndarray:
    draft = optimizer.start(np.random.default_rng(seed))
    for level, stage in enumerate(optimizer.stages):
        if level:
            optimizer.descend(draft)
        for _ in range(stage.iterations):
            optimizer.iterate(draft, draft.field)
    return optimizer.finish(draft)


def _enlarged_image(problem: Problem, plan: Plan, count: int) -> np.ndarray:
    """Return the image with `count` unconditional realizations south of it, parted by unknown cells (section 4.4).

    They are the same for every seed, as the image is.
    """
    layers, rows, columns = problem.image.shape
    what = f"{count} extra training images"
    require_memory(_BYTES_AN_IMAGE_CELL * (count + 1) * problem.image.size, what, "Ask for fewer, or none.")
    unconditional = replace(problem, shape=(layers, rows, columns), hard_data=NO_DATA, data_error=0.0)
    optimizer, factor = Optimizer(unconditional, plan), plan.factors[-1][1]
    period = factor * (math.ceil(rows / factor) + 1)
    image = np.full((layers, count * period + rows, columns), np.nan, np.result_type(problem.dtype, np.float32))
    image[:, :rows] = problem.image
    for index in range(1, count + 1):
        image[:, index * period : index * period + rows] = _optimized(optimizer, seed_of(0, index).spawn(1)[0])
    return image
