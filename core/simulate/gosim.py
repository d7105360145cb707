"""GOSIM: simulation by global optimization (Yang, Hou, Cui and Cui 2016)."""

import logging
import math
from dataclasses import replace
from typing import Any

import numpy as np

from .. import progress
from ..checks import whole_number
from ..grid import NO_DATA
from ..limits import require_memory
from .function import TRENDS, simulation_function
from .optimize.optimizer import MIN_BYTES_PER_CELL, Optimizer
from .optimize.plan import Plan, Request, choice, log_settings, make_plan
from .optimize.tuning import CLASSES, GOSIM_PUBLISHED, VALUES, OptimizationTuning
from .problem import Problem
from .runner import seed_of

log = logging.getLogger(__name__)

_MAX_EXTRA_IMAGES = 100

# The paper's table 3. It has no continuous case with data, so that one takes the last weights of the first.
_CLASSES_2D = Request(
    patch_size=11,
    scales=5,
    iterations=[20, 15, 5, 4, 3],
    data_weight=[0, 0.1, 0.15, 0.2, 0.2],
    histogram_matching="off",
    start="noise",
)
_VALUES_2D = replace(_CLASSES_2D, patch_size=13, scales=4, iterations=[15, 10, 4, 3], data_weight=[0.1, 0.15, 0.2, 0.2])
_ANY_3D = Request(
    patch_size=(5, 7, 7),
    scales=4,
    iterations=[20, 4, 3, 2],
    data_weight=[0.1, 0.2, 0.3, 0.3],
    histogram_matching="global",
    start="noise",
)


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
    iterations : int or list, optional
        At the coarsest scale, finer ones taking fewer; or at each scale, from coarse to fine.
    data_weight : float or list, optional
        The data's share of equation 10, from 0 to 1: at the finest scale, or at each from coarse to fine.
    histogram_matching : {"global", "local", "off"}
    start : {"gaussian", "noise"}
        The first guess: a Gaussian field that follows the data, or the paper's noise.
    reclassification : {"vote", "kmeans"}
        How classes come out of averaged patterns (section 3.4).
    extra_images : int
        Unconditional realizations that are added to the image as a source of patterns (section 4.4).
    as_published : bool
        Run the paper's algorithm alone. Its table 3 gives each parameter that is left at its default.
    """

    conditions = TRENDS

    bytes_per_cell: float = MIN_BYTES_PER_CELL

    def __init__(
        self,
        problem: Problem,
        *,
        patch_size: Any = None,
        overlap: Any = None,
        candidates: int | None = None,
        scales: int | None = None,
        iterations: Any = None,
        data_weight: Any = None,
        histogram_matching: str = "global",
        start: str = "gaussian",
        reclassification: str = "vote",
        extra_images: int = 0,
        as_published: bool = False,
    ) -> None:
        self.problem = problem
        categorical = problem.primary.categorical
        given = Request(
            patch_size=patch_size,
            overlap=overlap,
            candidates=candidates,
            scales=scales,
            iterations=iterations,
            data_weight=data_weight,
            histogram_matching=histogram_matching,
            start=start,
        )
        if as_published:
            table_3 = _ANY_3D if problem.shape[0] > 1 else _CLASSES_2D if categorical else _VALUES_2D
            plan = make_plan(problem, GOSIM_PUBLISHED, given, published=table_3)
        else:
            plan = make_plan(problem, self.tuning(problem), given)
        choice(reclassification, "reclassification")
        if as_published and categorical:
            reclassification = "kmeans"
        if reclassification == "kmeans":
            if not categorical:
                log.warning("The reclassification by kmeans is not used: the values are continuous, not classes.")
            plan = replace(plan, ordinal=categorical)
        extra_images = whole_number(extra_images, "number of extra images", 0, _MAX_EXTRA_IMAGES)
        self.optimizer = Optimizer(_with_extra_images(problem, plan, extra_images) if extra_images else problem, plan)
        self.bytes_per_cell = self.optimizer.working_bytes
        self.settings = self.optimizer.settings | {
            "reclassification": reclassification,
            "extra_images": extra_images,
            "as_published": bool(as_published),
        }
        log_settings(self.settings)

    @staticmethod
    def tuning(problem: Problem) -> OptimizationTuning:
        """Return the tuned numbers for a problem."""
        return CLASSES if problem.primary.categorical else VALUES

    def realize(self, seed: np.random.SeedSequence) -> np.ndarray:
        """Return one (z, y, x) realization."""
        return _optimized(self.optimizer, seed)


def _optimized(optimizer: Optimizer, seed: np.random.SeedSequence) -> np.ndarray:
    """Figure 1: a first guess, then E-steps and M-steps at each scale."""
    draft = optimizer.start(np.random.default_rng(seed))
    for level, stage in enumerate(optimizer.stages):
        if level:
            optimizer.descend(draft)
        with progress.part(optimizer.share_done(level, 0), optimizer.share_done(level, stage.iterations)):
            optimizer.refine(draft, stage.iterations)
    return optimizer.finish(draft)


def _with_extra_images(problem: Problem, plan: Plan, count: int) -> Problem:
    """Add `count` unconditional realizations south of the image, parted by unknown cells (section 4.4).

    They are the same for every seed, as the image is, and follow its own auxiliary values.
    """
    layers, rows, columns = shape = problem.primary.image.shape
    size = 8 * (count + 1) * math.prod(shape) * len(problem.variables)
    require_memory(size, f"{count} extra training images", "Ask for fewer, or none.")
    without_data = replace(problem.primary, hard_data=NO_DATA, data_error=0.0)
    own_auxiliary = [replace(variable, values=variable.image) for variable in problem.auxiliary]
    optimizer = Optimizer(Problem((layers, rows, columns), (without_data, *own_auxiliary), problem.dtype), plan)
    with progress.part(0, 0):
        extra = [_optimized(optimizer, seed_of(0, index).spawn(1)[0]) for index in range(1, count + 1)]
    factor = plan.factors[-1][1]
    period = factor * (math.ceil(rows / factor) + 1)
    variables = []
    for variable in problem.variables:
        image = np.full((layers, count * period + rows, columns), np.nan, np.result_type(problem.dtype, np.float32))
        for index in range(count + 1):
            simulated = index > 0 and variable is problem.primary
            image[:, index * period : index * period + rows] = extra[index - 1] if simulated else variable.image
        variables.append(replace(variable, images=(image,)))
    return replace(problem, variables=tuple(variables))


gosim = simulation_function("gosim", Gosim)
