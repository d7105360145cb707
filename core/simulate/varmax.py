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
from .function import simulation_function
from .optimize.iteration import Repulsion
from .optimize.optimizer import MIN_BYTES_PER_CELL, Draft, Optimizer
from .optimize.plan import Defaults, log_settings, make_plan, settled
from .optimize.pyramid import Scale
from .problem import Problem

log = logging.getLogger(__name__)

_DEFAULTS = Defaults(iterations=20, candidates=128, data_weight=0.8, data_growth=10, deep=True)
_MAX_GAIN = 1.2  # wider limits let a plain pattern stand in for any other
_SHARED_BYTES = 48  # a cell, for the mean and the distances to the data
_REFINING = 0.9  # of the progress


class Varmax:
    """Simulate by variance maximization (Abdollahifard et al. 2019).

    The fields together minimise their distance to the image's patterns, less `diversity` times their distance to
    their mean (equation 4). So each depends on how many there are, and all are held in memory.

    Other Parameters
    ----------------
    diversity : float
        λ, from 0 up to but excluding 1.
    patch_size, overlap, candidates, scales, iterations, data_weight, histogram_matching, start
        As for `gosim`.
    """

    conditions = ("data_error",)

    bytes_per_cell: float = MIN_BYTES_PER_CELL

    def __init__(
        self,
        problem: Problem,
        *,
        diversity: float = 0.2,
        patch_size: Any = None,
        overlap: Any = None,
        candidates: int | None = None,
        scales: int | None = None,
        iterations: int | None = None,
        data_weight: float | None = None,
        histogram_matching: str = "global",
        start: str = "gaussian",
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
        if isinstance(diversity, int | float | np.number) and not 0 <= diversity < 1:
            raise TerraquiltError(
                f"The diversity must be at least 0 and less than 1, not {diversity}. Values from 0.1 to 0.3 are usual."
            )
        self.problem, self.diversity = problem, real_number(diversity, "diversity", 0, 1)
        continuous = not problem.primary.categorical
        plan = make_plan(problem, _DEFAULTS._replace(deep=continuous), shared)
        self.optimizer = Optimizer(problem, replace(plan, max_gain=_MAX_GAIN if continuous else 1.0))
        self.bytes_per_cell = self.optimizer.working_bytes
        settings = settled(plan, self.optimizer.scales)
        log_settings(settings)
        self.settings = {"diversity": self.diversity} | settings

    def with_diversity(self, diversity: float) -> "Varmax":
        """Return the method at another diversity. The two share their pyramid."""
        other = copy.copy(self)
        other.diversity, other.settings = diversity, self.settings | {"diversity": diversity}
        return other

    def realize_together(self, seeds: list[np.random.SeedSequence], threads: int) -> Iterator[np.ndarray]:
        """Yield one (z, y, x) realization a seed (table 1)."""
        optimizer, threads = self.optimizer, min(threads, len(seeds))
        diversity = self.diversity if len(seeds) > 1 else 0.0
        if diversity != self.diversity:
            log.warning(
                "A single realization has no others to differ from, so the diversity is set to 0. Ask for more."
            )
        require_memory(
            (len(seeds) * optimizer.held_bytes + threads * optimizer.working_bytes + _SHARED_BYTES)
            * math.prod(self.problem.shape),
            f"{len(seeds):,} realizations of {shape_text(self.problem.shape)} cells, which varmax holds all at once",
            "Ask for fewer realizations or threads, or use gosim, which holds one at a time.",
        )
        executor = ThreadPoolExecutor(threads)
        try:
            drafts = list(executor.map(optimizer.start, map(np.random.default_rng, seeds)))
            with progress.part(0, _REFINING):
                self._refine(drafts, diversity, executor)
            for first in range(0, len(drafts), threads):
                yield from executor.map(optimizer.finish, drafts[first : first + threads])
                progress.report(_REFINING + (1 - _REFINING) * min((first + threads) / len(drafts), 1))
        finally:
            executor.shutdown(wait=False, cancel_futures=True)

    def _refine(self, drafts: list[Draft], diversity: float, executor: ThreadPoolExecutor) -> None:
        optimizer, matched = self.optimizer, self.settings["histogram_matching"] != "off"
        costs = [math.prod(scale.shape) for scale in optimizer.scales]
        done, whole = 0, len(drafts) * sum(cost * stage.iterations for cost, stage in zip(costs, optimizer.stages))
        for level, stage in enumerate(optimizer.stages):
            if level:
                list(executor.map(optimizer.descend, drafts))
            free_variance = _free_variance(optimizer.scales[level], optimizer.plan.lengths)
            for _ in range(stage.iterations):
                repulsion = Repulsion(_mean_field(drafts, free_variance), diversity, matched)
                for _ in executor.map(functools.partial(optimizer.refine, iterations=1, repulsion=repulsion), drafts):
                    done += costs[level]
                    progress.report(done / whole)


def _mean_field(drafts: list[Draft], free_variance: np.ndarray) -> np.ndarray:
    """Return the mean of equation 8, flat. Where there is no `free_variance` it is level, and pushes nothing."""
    sums = np.zeros(drafts[0].field.shape, np.uint32)
    for draft in drafts:
        sums += draft.field
    level = sums.mean((0, 1, 2))
    return ((level + free_variance * (sums - level)) / len(drafts)).astype(np.float32).ravel()


def _free_variance(scale: Scale, lengths: np.ndarray) -> np.ndarray:
    """Return about the share of the variance that the nearest datum leaves to each cell (z, y, x, 1).

    Beside a datum the realizations should agree: pushed apart there, they would meet it in a spike.
    """
    if not scale.data.known.size:
        return np.ones(1)
    from scipy import ndimage

    distances = ndimage.distance_transform_edt(scale.data.known[..., 0] == 0, np.array(scale.factor) / lengths)
    return (1 - np.exp(-2 * distances**2)).astype(np.float32)[..., None]


varmax = simulation_function("varmax", Varmax)
