"""The steps by which a field is refined from the coarsest scale to the finest."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...grid import triple
from ...kernels.random import new_random_state
from ...limits import SMALLER_GRID, require_memory, shape_text
from ...sampling import even_sample
from ..exact_conditioning import ExactConditioning
from ..problem import Problem
from .channels import Channels
from .e_step import data_weights, new_search
from .finish import ClassFinish, ValueFinish
from .histogram import histograms, match_locally, refined, refinement
from .iteration import NO_REPULSION, Repulsion, iterate, new_workspace
from .matches import Matches, inherit, lattice
from .plan import Plan, Stage, stages
from .pyramid import Scale, as_bytes, build_pyramid, resample
from .start import GaussianStart, NoiseStart
from .usage import NO_USAGE, PatternUsage, pattern_usage

MIN_BYTES_PER_CELL = 16
_BYTES_PER_IMAGE_CELL = 64
_PAIRS = 2**18  # of a fine cell and its coarse one, that are sampled
_BYTES_PER_PATCH = 20
_USUAL_MISFIT = 0.2  # of the image's standard deviation


@dataclass
class Draft:
    """A realization under way."""

    generator: np.random.Generator
    random_state: np.ndarray  # the kernels' random state
    field: np.ndarray  # bytes (z, y, x, channel)
    first_counts: np.ndarray  # the histograms of the start, from which those of each scale follow
    reference: np.ndarray
    usage: PatternUsage
    matches: Matches
    level: int = 0  # 0 is the coarsest
    iterations: int = 0


class Optimizer:
    """A problem's pyramid, with the steps that both methods take on it. Threads may share it."""

    def __init__(self, problem: Problem, plan: Plan) -> None:
        self.problem, self.plan = problem, plan
        channels = Channels(problem.primary.coding, problem.primary.image, plan.ordinal)
        require_memory(
            MIN_BYTES_PER_CELL * math.prod(problem.shape),
            f"a realization of {shape_text(problem.shape)} cells",
            SMALLER_GRID,
        )
        what = f"the patterns of a training image of {shape_text(problem.primary.image.shape)} cells"
        require_memory(_BYTES_PER_IMAGE_CELL * problem.primary.image.size, what, "Crop the image to a typical part.")
        values = channels.of(problem.primary.image)
        self.scales = build_pyramid(problem, channels, values, plan.size, plan.factors)
        self.stages = stages(plan, self.scales, _data_reliability(problem))
        coarsest, finest = self.scales[0], self.scales[-1]
        self.usages = [_usage(scale, stage) for scale, stage in zip(self.scales, self.stages, strict=True)]
        self.refinements = [_refinement(coarsest, scale) for scale in self.scales]
        self.first_guess: NoiseStart | GaussianStart
        if plan.settings["start"] == "noise":
            self.first_guess = NoiseStart(coarsest)
        else:
            places = np.array(np.unravel_index(problem.primary.hard_data.cells, problem.shape))
            data = channels.of(problem.primary.hard_data.values)
            noise = 0.0
            if problem.primary.data_error and len(data):
                noise = float(
                    channels.of(problem.primary.hard_data.values + problem.primary.data_error).mean() - data.mean()
                )
            self.first_guess = GaussianStart(coarsest, finest, places, data, noise)
        self.values_of = (
            ClassFinish(problem, channels, finest, plan.ordinal)
            if problem.primary.categorical
            else ValueFinish(problem, channels, values[..., 0], finest)
        )
        self.conditioning = ExactConditioning(problem, plan.lengths)
        # Bytes for each cell of the grid: of a draft between two iterations, and while it is worked on.
        count, patches = finest.patterns.cells.shape[3], 1 / math.prod(self.stages[-1].stride)
        self.held_bytes = count + _BYTES_PER_PATCH * patches
        self.working_bytes = 2 * self.held_bytes + max(
            12 * count + (8 if problem.primary.categorical else 32), 64 * count / math.prod(coarsest.factor)
        )

    def __reduce__(self) -> tuple[Any, ...]:
        # A pickled array would lose the spare lanes behind it, and the pyramid is larger than its recipe.
        return Optimizer, (self.problem, self.plan)

    def start(self, generator: np.random.Generator) -> Draft:
        """Return a first guess at the coarsest scale."""
        field = np.ascontiguousarray(self.first_guess(generator))
        counts = histograms(field)
        matches = self._lattice(0)
        return Draft(generator, new_random_state(generator), field, counts, counts, self.usages[0].fresh(), matches)

    def descend(self, draft: Draft) -> None:
        """Resample `draft` to the next finer scale."""
        coarse, fine = self.scales[draft.level : draft.level + 2]
        ratio = np.divide(coarse.factor, fine.factor)
        draft.level += 1
        draft.field = as_bytes(resample(draft.field, fine.shape, tuple(1 / ratio)))
        draft.reference = refined(draft.first_counts, self.refinements[draft.level])
        draft.usage = self.usages[draft.level].fresh()
        old, draft.matches = draft.matches, self._lattice(draft.level)
        inherit(draft.matches, old, fine.patterns.size, coarse.patterns.size, triple(ratio))

    def refine(self, draft: Draft, iterations: int, repulsion: Repulsion = NO_REPULSION) -> None:
        """Take `iterations` on `draft` at its scale."""
        scale, stage = self.scales[draft.level], self.stages[draft.level]
        patterns, workspace = scale.patterns, new_workspace(draft.field.shape)
        weights = data_weights(patterns, stage.data_odds / (1 - repulsion.diversity))
        search = new_search(patterns, stage.draws, stage.reach, weights, self.plan.max_gain)
        local = stage.histogram == "local"
        reference = draft.reference if stage.histogram == "global" else draft.reference[:0]
        for count in [1] * iterations if local else [iterations]:
            field = draft.field.reshape(-1, draft.field.shape[3])
            first, draft.iterations = draft.iterations, draft.iterations + count
            iterate(
                field, draft.matches, draft.usage, patterns, scale.data, reference,
                repulsion, search, workspace, draft.random_state, first, draft.iterations,
            )  # fmt: skip
            if local:
                window = np.maximum(np.array(scale.known.shape) // 2, 2 * np.array(patterns.size))
                draft.field = match_locally(draft.field, draft.reference, triple(window))

    def finish(self, draft: Draft) -> np.ndarray:
        """Return the realization that `draft` has become at the finest scale."""
        reference = None if self.plan.settings["histogram_matching"] == "off" else draft.reference
        return self.conditioning(
            self.values_of(draft.field, draft.matches, reference, draft.generator), draft.generator
        )

    def _lattice(self, level: int) -> Matches:
        return lattice(self.scales[level].shape, self.scales[level].patterns.size, self.stages[level].stride)


def _data_reliability(problem: Problem) -> float:
    """Return the weight of the data, up to 1: it halves where their error is as large as a pattern's misfit."""
    if not problem.primary.data_error:
        return 1.0
    misfit = _USUAL_MISFIT * float(np.nanstd(problem.primary.image))
    return (misfit / math.hypot(misfit, problem.primary.data_error)) ** 2


def _usage(scale: Scale, stage: Stage) -> PatternUsage:
    patches = np.prod((np.array(scale.shape) - scale.patterns.size) // stage.stride + 1)
    return (
        pattern_usage(scale.patterns, int(patches), stage.usage_penalty_rate) if stage.usage_penalty_rate else NO_USAGE
    )


def _refinement(coarse: Scale, fine: Scale) -> np.ndarray:
    """Return how the image's histograms at the `fine` scale follow from those at the `coarse` one."""
    cells = np.flatnonzero(fine.known)
    if len(cells) > _PAIRS:
        cells = even_sample(cells, _PAIRS)
    places = np.array(np.unravel_index(cells, fine.known.shape))
    parents = places // (np.array(coarse.factor) // fine.factor)[:, None]
    return refinement(coarse.patterns.cells[tuple(parents)], fine.patterns.cells[tuple(places)])
