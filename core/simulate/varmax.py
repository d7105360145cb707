"""Variance maximization (Abdollahifard, Mariéthoz and Mohammadi 2019)."""

import copy
import functools
import logging
import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from .. import progress
from ..checks import real_number
from ..errors import TerraquiltError
from ..limits import require_memory, shape_text
from ..threads import in_threads
from .function import TRENDS, simulation_function
from .optimize.optimizer import MIN_BYTES_PER_CELL, Draft, Optimizer, Repulsion
from .optimize.plan import Plan, Request, log_settings, make_plan
from .optimize.tuning import CLASSES, VALUES, VARMAX_PUBLISHED, OptimizationTuning
from .problem import Problem

log = logging.getLogger(__name__)

_SHARED_BYTES = 48  # a cell, for the mean and the push from it
_STARTED, _REFINED = 0.05, 0.9  # of the progress
_PUBLISHED_DATUM = 100  # its weight beside a cell's (section 3)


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
    as_published : bool
        Run the paper's algorithm alone. Its search is exhaustive only on the coarse scales, or for many `candidates`.
    """

    conditions = TRENDS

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
        iterations: Any = None,
        data_weight: Any = None,
        histogram_matching: str = "global",
        start: str = "gaussian",
        as_published: bool = False,
    ) -> None:
        if isinstance(diversity, int | float | np.number) and not 0 <= diversity < 1:
            raise TerraquiltError(
                f"The diversity must be at least 0 and less than 1, not {diversity}. Values from 0.1 to 0.3 are usual."
            )
        self.problem = problem
        self.diversity = real_number(diversity, "diversity", 0, 1)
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
        plan = _published_plan(problem, given) if as_published else make_plan(problem, self.tuning(problem), given)
        self.optimizer = Optimizer(problem, plan)
        self.bytes_per_cell = self.optimizer.working_bytes
        settings = self.optimizer.settings | {"as_published": bool(as_published)}
        log_settings(settings)
        self.settings = {"diversity": self.diversity} | settings
        if as_published and (sampled := self.optimizer.sampled_scales):
            log.warning(
                "The paper compares each patch with every pattern. That could take hours, so the finest %d scale(s) "
                "are searched by PatchMatch. To try every pattern there too, set the candidates to %d.",
                sampled,
                problem.primary.image.size,
            )

    @staticmethod
    def tuning(problem: Problem) -> OptimizationTuning:
        """Return the tuned numbers for a problem."""
        return CLASSES if problem.primary.categorical else VALUES

    def with_diversity(self, diversity: float) -> "Varmax":
        """Return the method at another diversity. The two share their pyramid."""
        other = copy.copy(self)
        other.diversity = diversity
        other.settings = self.settings | {"diversity": diversity}
        return other

    def realize_together(self, seeds: list[np.random.SeedSequence], threads: int) -> Iterator[np.ndarray]:
        """Yield one (z, y, x) realization a seed (table 1)."""
        optimizer = self.optimizer
        threads = min(threads, len(seeds))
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
        with progress.part(0, _STARTED):
            drafts = list(in_threads(optimizer.start, [np.random.default_rng(seed) for seed in seeds], threads))
        with progress.part(_STARTED, _REFINED):
            self._refine(drafts, diversity, threads)
        for first in range(0, len(drafts), threads):  # no more are finished than are about to be written
            done = _REFINED + (1 - _REFINED) * first / len(drafts)
            with progress.part(done, done):
                fields = list(in_threads(optimizer.finish, drafts[first : first + threads], threads))
            yield from fields
            progress.report(_REFINED + (1 - _REFINED) * min((first + threads) / len(drafts), 1))

    def _refine(self, drafts: list[Draft], diversity: float, threads: int) -> None:
        optimizer = self.optimizer
        interval = optimizer.plan.tuning.mean_interval
        for level, stage in enumerate(optimizer.stages):
            if level:
                with progress.part(optimizer.share_done(level, 0), optimizer.share_done(level, 0)):
                    list(in_threads(optimizer.descend, drafts, threads))
            for first in range(0, stage.iterations, interval):
                count = min(interval, stage.iterations - first)
                repulsion = Repulsion(_mean_field(drafts, optimizer.simulated), diversity)
                refine = functools.partial(optimizer.refine, iterations=count, repulsion=repulsion)
                with progress.part(optimizer.share_done(level, first), optimizer.share_done(level, first + count)):
                    list(in_threads(refine, drafts, threads))


def _published_plan(problem: Problem, given: Request) -> Plan:
    """The paper names no patch size or number of iterations. Its coarsest scale is about one patch wide."""
    variable = problem.primary
    tuning = replace(VARMAX_PUBLISHED, max_gain=1.0) if variable.categorical else VARMAX_PUBLISHED
    size = make_plan(problem, tuning, given).size
    doublings = math.log2(min(*variable.image.shape[1:], *problem.shape[1:]) / max(size))
    published = Request(
        scales=max(int(doublings), 0) + 1,
        data_weight=round(_PUBLISHED_DATUM / (_PUBLISHED_DATUM + math.prod(size)), 3),
        histogram_matching="global",
        start="noise",
    )
    return make_plan(problem, tuning, given, published=published)


def _mean_field(drafts: list[Draft], channels: int) -> np.ndarray:
    """Return the mean of equation 8."""
    sums = np.zeros((*drafts[0].field.shape[:3], channels), np.uint32)
    for draft in drafts:
        sums += draft.field[..., :channels]
    return (sums / len(drafts)).astype(np.float32)


varmax = simulation_function("varmax", Varmax)
