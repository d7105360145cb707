"""What the patch methods prepare once for a problem, and how they bring a realization to the data."""

import copy
import logging
from dataclasses import replace
from typing import Any, Protocol

import numpy as np

from ... import progress
from ...checks import real_number
from ...grid import NO_DATA, Triple, triple
from ...variable import UNKNOWN
from ..endless_bodies import has_fragile_bodies
from ..exact_conditioning import ExactConditioning
from ..problem import Problem
from .bank import ImageBank
from .canvas import Canvas, looked_up, new_canvas
from .data_index import NO_DATA_INDEX, data_index
from .guide import new_guide
from .pilots import corrected_shares
from .reach import is_kriged, look_ahead
from .repair import new_repair_space, repair, repair_plan
from .seams import is_smooth, levelled
from .state import PatchModel, PatchSettings, PatchState, candidate_count, new_patch_state
from .targets import HistogramTargets
from .tuning import PatchTuning

log = logging.getLogger(__name__)

_DATA_PER_REPORT = 4096  # that the passes of a repair visit


class Path(Protocol):
    """The order in which a method lays its patches."""

    def lay(self, state: PatchState, generator: np.random.Generator) -> object:
        """Cover the canvas with patches."""


class PatchMethod:
    """The part of a patch method that is the same on any path. It can be pickled, and threads may share it.

    `patch` is the usual size of a patch. With `as_published`, data weigh as in equation 1, and nothing is kriged.
    """

    def __init__(
        self,
        bank: ImageBank,
        *,
        patch: Triple,
        candidates: int | None,
        data_weight: float | None,
        tuning: PatchTuning,
        with_sources: bool = False,
        as_published: bool = False,
    ) -> None:
        self.problem = problem = bank.problem
        self.tuning = tuning
        self.largest = _largest_patch(bank, patch, tuning.repairing.max_window)
        data = data_index(problem)
        usual_weight = tuning.steering.data_weight
        kriged = not as_published and is_kriged(problem)
        self.data_weight = usual_weight * (tuning.value_steering if kriged else 1)
        if data_weight is not None:
            self.data_weight = real_number(data_weight, "data weight", 0, 0.99)
        margin = look_ahead(problem, patch, tuning) if len(data.cells) and self.data_weight else (0, 0, 0)
        odds = self.data_weight / (1 - self.data_weight)
        settings = PatchSettings(
            candidates=candidate_count(candidates, tuning.candidates),
            sill=bank.sill,
            ranking=tuning.ranking,
            steering=tuning.steering,
            look_ahead=margin,
            data_odds=odds,
            look_ahead_odds=min(odds, usual_weight / (1 - usual_weight)),
            data_exponent=1.0 if as_published else 0.5,
        )
        self.targets = HistogramTargets(bank, patch, tuning)
        self.model = PatchModel(
            image=bank.search_image(margin, tuning.auxiliary_weight),
            layout=bank.layout,
            servosystem=self.targets.servosystem,
            settings=settings,
            data=data,
            guide=new_guide(bank, tuning.guide_convexity),
        )
        self.repair_plan = None
        if len(data.cells) and not kriged and tuning.splitting:
            if not has_fragile_bodies(problem):
                tuning = tuning._replace(repair_rounds=0)
            self.repair_plan = repair_plan(bank, data, patch, self.largest, tuning)
        self.values = [
            variable.coding.levels.astype(problem.dtype) if variable.categorical else bank.values(variable, margin)
            for variable in problem.simulated
        ]
        self.auxiliary_codes = [variable.coding.encode(variable.values) for variable in problem.auxiliary]  # type: ignore[arg-type]
        self.conditionings = [
            ExactConditioning(problem, bank.lengths, variable, kriged=not as_published)
            for variable in problem.simulated
        ]
        continuous = not all(variable.categorical for variable in problem.simulated)
        self.with_sources = with_sources or continuous
        levels = tuning.levelling and self.conditionings[0].kriging and kriged and is_smooth(problem.primary.image)
        self.levelling_length = float(bank.lengths[1:].min()) if levels else 0.0
        kriging_bytes = 24 if any(each.kriging for each in self.conditionings) else 12
        self.bytes_per_cell = len(problem.variables) + 4 * self.with_sources
        self.bytes_per_cell += kriging_bytes * (continuous and len(data.cells) > 0)

    def settings(self, **own: Any) -> dict[str, Any]:
        """Log and return the settings that a run stores: the method's `own`, and the shared ones."""
        settings = {**own, "candidates": self.model.settings.candidates}
        if len(self.model.data.cells):
            settings["data_weight"] = self.data_weight
        log.info("Settings: %s.", ", ".join(f"{name.replace('_', ' ')} {value}" for name, value in settings.items()))
        return settings

    def with_data_weight(self, weight: float) -> "PatchMethod":
        """Return the method with another weight of the data in a patch."""
        other = copy.copy(self)
        other.data_weight = weight
        other.model = self.model._replace(settings=self.model.settings._replace(data_odds=weight / (1 - weight)))
        return other

    def follow_targets(self, bank: ImageBank, patch: Triple, path: Path) -> None:
        """Correct the aim, so that the ensemble on `path` has the target shares."""
        blank = self.problem.with_primary(replace(self.problem.primary, hard_data=NO_DATA))

        def pilots(aim: np.ndarray, numbers: range) -> list[np.ndarray]:
            pilot = copy.copy(self)
            pilot.model = self.model._replace(data=NO_DATA_INDEX, settings=self.model.settings._replace(data_odds=0.0))
            pilot._aim(bank, patch, replace(blank, target_shares=aim), self.tuning._replace(share_variation=0))
            generators = [np.random.default_rng(number) for number in numbers]
            states = [pilot.new_state(generator) for generator in generators]
            with progress.part(0, 0):
                for state, generator in zip(states, generators, strict=True):
                    path.lay(state, generator)
            return [state.canvas.channel(0) for state in states]

        if self.tuning.pilots and (aim := corrected_shares(self.problem, pilots)) is not None:
            self._aim(bank, patch, replace(self.problem, target_shares=aim), self.tuning)

    def _aim(self, bank: ImageBank, patch: Triple, problem: Problem, tuning: PatchTuning) -> None:
        bank = copy.copy(bank)
        bank.problem = problem
        self.targets = HistogramTargets(bank, patch, tuning)
        guide = new_guide(bank, tuning.guide_convexity)
        self.model = self.model._replace(servosystem=self.targets.servosystem, guide=guide)

    def realize(self, path: Path, seed: np.random.SeedSequence) -> np.ndarray:
        """Return one realization."""
        generator = np.random.default_rng(seed)
        patterns = self.patterns(path, generator)
        fields = [condition(field, generator) for condition, field in zip(self.conditionings, patterns, strict=True)]
        return fields[0] if len(fields) == 1 else np.stack(fields)

    def patterns(self, path: Path, generator: np.random.Generator) -> list[np.ndarray]:
        """Return each variable's field, as near the data as the image's patterns allow."""
        state = self.new_state(generator)
        with progress.part(0, 1 if self.repair_plan is None else 0.5):
            path.lay(state, generator)
        with progress.part(1 if self.repair_plan is None else 0.5, 1):
            self.repair(state)
        fields = self.fields(state.canvas)
        if self.levelling_length:
            sources = state.canvas.sources.reshape(state.canvas.shape)
            fields[0] = levelled(fields[0], sources, self.model.image.strides[2], self.levelling_length)
        return fields

    def repair(self, state: PatchState) -> None:
        """Simulate anew the windows of a full canvas that miss data, or that have novel patterns near data."""
        if self.repair_plan is None:
            return
        space = new_repair_space(self.repair_plan, state.canvas, len(self.problem.simulated))
        passes = len(self.repair_plan.sizes)
        at_once = max(_DATA_PER_REPORT // len(self.model.data.cells), 1)
        for first in range(0, passes, at_once):
            progress.report(first / passes)
            repair(state, self.repair_plan, space, first, min(first + at_once, passes))

    def fields(self, canvas: Canvas) -> list[np.ndarray]:
        """Return each variable's values on `canvas`."""
        return [self._field(canvas, channel) for channel in range(len(self.values))]

    def new_state(self, generator: np.random.Generator) -> PatchState:
        """Return the state of a realization that is about to begin."""
        canvas = new_canvas(self.problem.shape, self.with_sources, len(self.problem.variables))
        for channel, codes in enumerate(self.auxiliary_codes, len(self.values)):
            canvas.channel(channel)[...] = codes
        offset = self.targets.draw(generator)
        return new_patch_state(self.model, canvas, self.largest, generator, tuning=self.tuning, target_offset=offset)

    def _field(self, canvas: Canvas, channel: int) -> np.ndarray:
        if self.problem.simulated[channel].categorical:
            return looked_up(self.values[channel], canvas.channel(channel))
        field = looked_up(self.values[channel], canvas.sources.reshape(canvas.shape))
        if self.problem.mask is not None:
            field[canvas.channel(0) == UNKNOWN] = np.nan
        return field


def _largest_patch(bank: ImageBank, patch: Triple, factor: float) -> Triple:
    """An image with unknown cells is only sure to hold patches of the size that was checked."""
    if bank.unknown.any():
        return patch
    return triple(np.minimum(np.round(factor * np.array(patch)), bank.shape))
