"""Variance maximization (Abdollahifard, Mariéthoz and Mohammadi 2019)."""

import copy
import functools
import logging
import math
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from typing import Any

import numpy as np

from .. import progress
from ..checks import real_number
from ..errors import TerraquiltError
from ..limits import require_memory, shape_text
from .optimize.optimizer import Draft, Optimizer
from .optimize.patchmatch import MOST_TARGET
from .optimize.plan import Defaults, log_settings, make_plan, settled
from .problem import Problem, pose
from .runner import stack

log = logging.getLogger(__name__)

_DEFAULTS = Defaults(lengths_spanned=4.5, share_spanned=0.2, iterations=24, candidates=16, data_weight=0.35)
_MOST_GAIN = 1.5
_REFINING = 0.9  # of the progress


def varmax(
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
    """Simulate by variance maximization, and return the fields as (realization, *shape).

    The fields together minimise their distance to the patterns of `training_image`, less `diversity` times their
    distance to their mean (Abdollahifard et al. 2019, equation 4), so each depends on how many there are.
    `hard_data` is grid-shaped, with NaN for unknown. The method's parameters are those of `Varmax`.
    """
    problem = pose(training_image, shape, categorical, hard_data, data_error)
    return stack(Varmax(problem, **method_parameters), shape, realizations, seed, threads)


class Varmax:
    """Variance maximization, made ready for one problem. A parameter that is None is drawn from the image."""

    def __init__(
        self,
        problem: Problem,
        diversity: float = 0.2,
        patch_size: int | None = None,
        overlap: int | None = None,
        candidates: int | None = None,
        scales: int | None = None,
        iterations: int | None = None,
        data_weight: float | None = None,
        histogram_matching: str = "global",
        start: str = "gaussian",
    ) -> None:
        self.problem, self.diversity = problem, real_number(diversity, "diversity", 0, 1)
        if self.diversity == 1:
            raise TerraquiltError("The diversity must be less than 1, where no pattern is best. Try 0.1 to 0.3.")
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
        plan = replace(plan, most_gain=1.0 if problem.variable.categorical else _MOST_GAIN)
        self.optimizer = Optimizer(problem, plan)
        self.bytes_a_cell = self.optimizer.working_bytes
        self.settings = {"diversity": self.diversity} | settled(plan, self.optimizer.scales)
        log_settings(self.settings)

    def with_diversity(self, diversity: float) -> "Varmax":
        """Return the method at another diversity. The two share their pyramid."""
        other = copy.copy(self)
        other.diversity, other.settings = diversity, self.settings | {"diversity": diversity}
        return other

    def realize_together(self, seeds: list[np.random.SeedSequence], threads: int) -> Iterator[np.ndarray]:
        """Yield one (z, y, x) realization a seed (table 1)."""
        optimizer, threads = self.optimizer, min(threads, len(seeds))
        if len(seeds) == 1 and self.diversity:
            log.warning(
                "A single realization has no others to differ from, so the diversity has no effect. Ask for more."
            )
        require_memory(
            (len(seeds) * optimizer.held_bytes + threads * optimizer.working_bytes) * math.prod(self.problem.shape),
            f"{len(seeds):,} realizations of {shape_text(self.problem.shape)} cells, which varmax holds all at once",
            "Ask for fewer realizations or threads, or use gosim, which holds one at a time.",
        )
        executor = ThreadPoolExecutor(threads)
        try:
            drafts = list(executor.map(optimizer.start, map(np.random.default_rng, seeds)))
            with progress.part(0, _REFINING):
                self._refine(drafts, executor)
            for first in range(0, len(drafts), threads):
                yield from executor.map(optimizer.finish, drafts[first : first + threads])
                progress.report(_REFINING + (1 - _REFINING) * min((first + threads) / len(drafts), 1))
        finally:
            executor.shutdown(wait=False, cancel_futures=True)

    def _refine(self, drafts: list[Draft], executor: ThreadPoolExecutor) -> None:
        optimizer = self.optimizer
        costs = [math.prod(scale.shape) for scale in optimizer.scales]
        done, whole = 0, len(drafts) * sum(cost * stage.iterations for cost, stage in zip(costs, optimizer.stages))
        for level, stage in enumerate(optimizer.stages):
            if level:
                list(executor.map(optimizer.descend, drafts))
            for _ in range(stage.iterations):
                for _ in executor.map(functools.partial(self._iterate, _mean_field(drafts)), drafts):
                    done += costs[level]
                    progress.report(done / whole)

    def _iterate(self, mean: np.ndarray, draft: Draft) -> None:
        self.optimizer.iterate(draft, repelled(draft.field, mean, self.diversity), 1 / (1 - self.diversity))


def _mean_field(drafts: list[Draft]) -> np.ndarray:
    """Equation 8. Whole numbers are summed, so the order of the threads leaves no trace."""
    sums = np.zeros(drafts[0].field.shape, np.uint32)
    for draft in drafts:
        sums += draft.field
    return (sums / len(drafts)).astype(np.float32)


def repelled(field: np.ndarray, mean: np.ndarray, diversity: float) -> np.ndarray:
    """Return the target whose nearest pattern has the least energy by equation 9.

    `(p - x)**2 - λ (x - m)**2` is `(1 - λ) (t - x)**2` and a constant, with `t = (p - λ m) / (1 - λ)`.
    """
    target = field + (field - mean) * np.float32(diversity / (1 - diversity))
    return np.rint(target, out=target).clip(-MOST_TARGET, MOST_TARGET).astype(np.int16)
