"""The steps by which a field is refined from the coarsest scale to the finest (Yang et al. 2016, figure 1)."""

import functools
import math
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from ... import progress
from ...grid import triple
from ...kernels.random import new_random_state
from ...limits import SMALLER_GRID, require_memory, shape_text
from ...sampling import even_cells, even_sample
from ..finish.last_step import LastStep
from ..problem import Problem
from ..structure.steering import target_pull
from .channels import Channels
from .finish import ClassFinish, ValueFinish
from .plan import Plan
from .pyramid import Scale, as_bytes, build_pyramid, image_channels, resample, shrunk_known
from .repair import Repair, needs_repair
from .start import GaussianStart, NoiseStart
from .steps.e_step import Search, data_weights, new_search
from .steps.histogram import histograms, match_locally, refined, refinement
from .steps.iteration import NO_PUSH, Constraints, Push, iterate, new_workspace
from .steps.matches import PatchMatches, inherit, lattice
from .steps.usage import NO_USAGE, PatternUsage, pattern_usage

MIN_BYTES_PER_CELL = 16
_BYTES_PER_IMAGE_CELL = 64
_BYTES_PER_PATCH = 20
_SAMPLE = 2**16  # cells of the image that relate one scale to another
_INTERVAL = 3  # iterations between two changes of the data's weight
_CELLS_PER_REPORT = 2**20  # times iterations, in one call of the kernel. More would hold up the progress and Cancel


class Repulsion(NamedTuple):
    """What pushes a field away from the others."""

    mean: np.ndarray  # of all the fields (z, y, x, simulated channel)
    diversity: float  # λ


@dataclass
class Draft:
    """A realization under way."""

    generator: np.random.Generator
    random_state: np.ndarray  # the kernels'
    field: np.ndarray  # bytes (z, y, x, channel)
    start: np.ndarray  # the first guess's simulated channels, at the coarsest scale
    histograms: np.ndarray  # to aim at; they follow from the start's
    usage: PatternUsage
    matches: PatchMatches
    level: int = 0  # 0 is the coarsest
    iterations: int = 0  # at this level


class Optimizer:
    """A problem's pyramid, with the steps that both methods take on it. Threads may share it."""

    def __init__(self, problem: Problem, plan: Plan) -> None:
        self.problem, self.plan = problem, plan
        variable, tuning = problem.primary, plan.tuning
        what = f"a realization of {shape_text(problem.shape)} cells"
        require_memory(MIN_BYTES_PER_CELL * math.prod(problem.shape), what, SMALLER_GRID)
        what = f"the patterns of a training image of {shape_text(variable.image.shape)} cells"
        require_memory(_BYTES_PER_IMAGE_CELL * variable.image.size, what, "Crop the image to a typical part.")
        channels, values = problem.from_images(image_channels, plan.ordinal, tuning.rank_scaled)
        self.simulated = values.shape[3]  # the number of channels that are not auxiliary
        self.scales = scales = build_pyramid(problem, plan)
        self.stages = [plan.stage(level, len(scales), scale.patterns.size) for level, scale in enumerate(scales)]
        self.settings = plan.settings(len(scales), scales[-1].patterns.size, problem.shape)
        self.usages = [self._usage(level) for level in range(len(scales))]
        self.refinements = [_refinement(scales[0], scale) for scale in scales[1:]]
        self.pulls = _by_scale(target_pull(problem, plan.lengths), channels, scales)
        self.first_guess = self._first_guess(channels)
        self.repair = Repair(problem) if tuning.repaired and needs_repair(problem, plan.lengths) else None
        self.data_reliability = _data_reliability(problem, tuning.usual_misfit)
        self.values_of = (
            ClassFinish(problem, channels, scales[-1], ordinal=plan.ordinal)
            if variable.categorical
            else ValueFinish(problem, channels, values[..., 0], scales[-1], detail_kept=tuning.detail_kept)
        )
        self.last_step = LastStep(problem, plan.lengths, kriged=tuning.kriged_residuals)

    def __reduce__(self) -> tuple[Any, ...]:
        # A pickled array would lose the spare lanes behind it, and the pyramid is larger than its recipe.
        return Optimizer, (self.problem, self.plan)

    @property
    def held_bytes(self) -> float:
        """The most that a draft holds between two iterations, for each cell of the grid."""
        count = self.scales[0].patterns.cells.shape[3]
        by_scale = []
        for scale, stage in zip(self.scales, self.stages, strict=True):
            by_scale.append((count + _BYTES_PER_PATCH / math.prod(stage.stride)) / math.prod(scale.factor))
        return max(by_scale) + 5 * self.simulated / math.prod(self.scales[0].factor)

    @property
    def working_bytes(self) -> float:
        """The most that a draft takes while it is worked on, for each cell of the grid."""
        count = self.scales[0].patterns.cells.shape[3]
        finishing = 8 if self.problem.primary.categorical else 32
        return 2 * self.held_bytes + max(16 * count + finishing, 64 * count / math.prod(self.scales[0].factor))

    @property
    def sampled_scales(self) -> int:
        """How many scales are searched by PatchMatch, and not exhaustively."""
        return sum(self._search(level).draws < len(scale.patterns.starts) for level, scale in enumerate(self.scales))

    def share_done(self, level: int, iterations: int) -> float:
        """Return about the share of a field's refinement that is done after so many `iterations` at `level`."""
        scales = zip(self.scales, self.stages, strict=True)
        costs = [stage.iterations * math.prod(scale.shape) / math.prod(stage.stride) for scale, stage in scales]
        return (sum(costs[:level]) + costs[level] * iterations / self.stages[level].iterations) / sum(costs)

    def start(self, generator: np.random.Generator) -> Draft:
        """Return a first guess at the coarsest scale."""
        start = self.first_guess(generator)
        return Draft(
            generator=generator,
            random_state=new_random_state(generator),
            field=self._with_auxiliary(start, 0),
            start=start,
            histograms=self._histograms(start, 0),
            usage=self.usages[0].fresh(),
            matches=self._lattice(0),
        )

    def descend(self, draft: Draft) -> None:
        """Resample `draft` to the next finer scale."""
        coarse, fine = self.scales[draft.level : draft.level + 2]
        ratio = np.divide(coarse.factor, fine.factor)
        draft.level += 1
        draft.iterations = 0
        draft.field = as_bytes(resample(draft.field, fine.shape, tuple(1 / ratio), bilinear=self.plan.tuning.bilinear))
        np.copyto(draft.field[..., self.simulated :], fine.auxiliary, "unsafe", fine.auxiliary >= 0)
        draft.histograms = self._histograms(draft.start, draft.level)
        draft.usage = self.usages[draft.level].fresh()
        old, draft.matches = draft.matches, self._lattice(draft.level)
        inherit(draft.matches, old, size=fine.patterns.size, old_size=coarse.patterns.size, ratio=triple(ratio))

    def refine(self, draft: Draft, iterations: int, repulsion: Repulsion | None = None) -> None:
        """Take `iterations` on `draft` at its scale."""
        scale, stage = self.scales[draft.level], self.stages[draft.level]
        field = draft.field.reshape(-1, draft.field.shape[3])
        workspace = new_workspace(draft.field.shape)
        matched = draft.histograms if stage.histogram == "global" else draft.histograms[:0]
        constraints = Constraints(
            histograms=matched,
            inside=scale.inside.ravel(),
            auxiliary=scale.auxiliary.reshape(len(field), -1)[: len(field) if scale.auxiliary.size else 0],
        )
        search = self._search(draft.level, repulsion.diversity if repulsion else 0.0)
        end = draft.iterations + iterations
        interval = self._iterations_at_once(draft.level)
        push = self._push(draft, repulsion)
        while draft.iterations < end:
            first = draft.iterations
            progress.report(1 - (end - first) / iterations)
            draft.iterations = min((first // interval + 1) * interval, end)
            iterate(
                field=field,
                matches=draft.matches,
                usage=draft.usage,
                patterns=scale.patterns,
                data=scale.data,
                constraints=constraints,
                push=push,
                search=search._replace(data_weights=search.data_weights * self._data_ramp(draft)),
                workspace=workspace,
                random_state=draft.random_state,
                first=first,
                end=draft.iterations,
            )
            if stage.histogram == "local":
                draft.field[...] = match_locally(draft.field, draft.histograms, scale.local_window)

    def finish(self, draft: Draft) -> np.ndarray:
        """Return the realization that `draft` has become at the finest scale."""
        field = self.values_of(
            draft.field[..., : self.simulated],
            draft.matches,
            reference=draft.histograms,
            matching=self.plan.histogram_matching,
            generator=draft.generator,
        )
        if self.repair:
            field = self.repair(field, draft.generator)
        return self.last_step([field], draft.generator)

    def _iterations_at_once(self, level: int) -> int:
        """Return how many iterations one call of the kernel may take."""
        if self.stages[level].histogram == "local":
            return 1
        if not level and len(self.problem.primary.hard_data.cells):
            return _INTERVAL
        return max(_CELLS_PER_REPORT // math.prod(self.scales[level].shape), 1)

    def _data_ramp(self, draft: Draft) -> float:
        """Return the factor on the data's weight, which rises to 1 over the iterations of the coarsest scale."""
        left = 0.0 if draft.level else max(1 - draft.iterations / self.stages[0].iterations, 0)
        return self.plan.tuning.data_ramp**-left

    def _push(self, draft: Draft, repulsion: Repulsion | None) -> Push:
        """Return the pull of the target shares, and the push from the other fields."""
        tuning = self.plan.tuning
        offsets = []
        diversity = repulsion.diversity if repulsion else 0.0
        if repulsion and diversity:
            offsets.append(np.float32(-diversity) * repulsion.mean)
        if self.pulls:  # `(t + b - p)**2` falls by `2 b p`, so a bias b favours patterns with more of a class
            offsets.append(
                np.float32((1 - diversity) * self.stages[draft.level].target_weight) * self.pulls[draft.level]
            )
        if not offsets:
            return NO_PUSH
        return Push(
            functools.reduce(np.add, offsets).reshape(-1, self.simulated),
            scale=1 / (1 - diversity),
            contrast_kept=tuning.contrast_kept and not self.pulls and self.plan.histogram_matching != "off",
        )

    def _search(self, level: int, diversity: float = 0.0) -> Search:
        patterns, stage, tuning = self.scales[level].patterns, self.stages[level], self.plan.tuning
        odds = self.data_reliability * stage.data_odds / (1 - diversity)
        return new_search(
            patterns,
            draws=len(patterns.starts) if len(patterns.starts) <= tuning.max_exhaustive else stage.draws,
            reach=stage.reach,
            data_weights=data_weights(patterns.size, odds, tuning.data_count_power),
            examples=tuning.examples,
            passes=tuning.passes,
            settled=tuning.settled,
            max_gain=1.0 if self.problem.auxiliary else tuning.max_gain,  # a gain would scale them too
        )

    def _first_guess(self, channels: Channels) -> NoiseStart | GaussianStart:
        problem, variable, coarsest = self.problem, self.problem.primary, self.scales[0]
        places = np.array(np.unravel_index(variable.hard_data.cells, problem.shape))
        data = channels.of(variable.hard_data.values)
        if self.plan.start == "noise" and not problem.auxiliary and problem.target_shares is None:
            return NoiseStart(coarsest, places, data)
        # A datum tells of a coarse cell with the variance that the scale has averaged away, and its own error.
        fine, coarse = (even_sample(scale.simulated_cells, _SAMPLE) for scale in (self.scales[-1], coarsest))
        noise = np.maximum(fine.var(0) - coarse.var(0), 0)
        if variable.data_error and len(data):
            noise += (channels.of(variable.hard_data.values + variable.data_error).mean() - data.mean()) ** 2
        (target,) = _by_scale(problem.target_shares, channels, [coarsest]) or [
            np.full((1, 1, 1, self.simulated), np.nan)
        ]
        return GaussianStart(
            coarsest,
            places,
            data,
            noise=noise,
            target=target,
            categorical=variable.categorical,
            correlated=self.plan.start != "noise",
        )

    def _with_auxiliary(self, simulated: np.ndarray, level: int) -> np.ndarray:
        scale = self.scales[level]
        if not scale.auxiliary.size:
            return np.array(simulated, order="C")
        auxiliary = np.where(scale.auxiliary >= 0, scale.auxiliary, scale.auxiliary_cells.mean(0))
        return np.concatenate([simulated, auxiliary.astype(np.uint8)], 3)

    def _histograms(self, start: np.ndarray, level: int) -> np.ndarray:
        """Return the one target of all histogram matching: the start's, as the image's would be at `level`."""
        if isinstance(self.first_guess, NoiseStart):
            return histograms(even_sample(self.scales[level].simulated_cells, _SAMPLE))
        counts = histograms(start, self.scales[0].inside)
        return refined(counts, self.refinements[level - 1]) if level else counts

    def _usage(self, level: int) -> PatternUsage:
        scale, stage = self.scales[level], self.stages[level]
        if not stage.usage_penalty_rate:
            return NO_USAGE
        patches = np.prod((np.array(scale.shape) - scale.patterns.size) // stage.stride + 1)
        return pattern_usage(scale.patterns, int(patches), stage.usage_penalty_rate)

    def _lattice(self, level: int) -> PatchMatches:
        scale = self.scales[level]
        return lattice(scale.shape, scale.patterns.size, self.stages[level].stride, scale.active)


def _by_scale(shares: np.ndarray | None, channels: Channels, scales: list[Scale]) -> list[np.ndarray]:
    """Return the channels (z, y, x, channel) that `shares` by class amount to at each scale, or none for None."""
    if shares is None:
        return []
    means = np.einsum("kzyx,kc->zyxc", shares, channels.words.astype(np.float32))
    return [np.broadcast_to(shrunk_known(means, scale.factor), (*scale.shape, means.shape[3])) for scale in scales]


def _data_reliability(problem: Problem, usual_misfit: float) -> float:
    """Return a factor on the data's weight, up to 1: it halves where their error is as large as a pattern's misfit."""
    if not problem.primary.data_error:
        return 1.0
    misfit = usual_misfit * float(np.nanstd(problem.primary.image))
    return (misfit / math.hypot(misfit, problem.primary.data_error)) ** 2


def _refinement(coarse: Scale, fine: Scale) -> np.ndarray:
    """Return how the image's histograms at the `fine` scale follow from those at the `coarse` one."""
    places = np.array(np.unravel_index(even_cells(fine.known, _SAMPLE), fine.known.shape))
    parents = places // (np.array(coarse.factor) // fine.factor)[:, None]
    count = fine.simulated
    return refinement(coarse.patterns.cells[(*parents, slice(count))], fine.patterns.cells[(*places, slice(count))])
