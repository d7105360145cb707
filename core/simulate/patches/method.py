"""What the patch methods prepare once for a problem, and how they lay and repair the patches of a realization."""

import copy
import logging
from typing import Any, Protocol

import numpy as np

from ... import progress
from ...checks import real_number
from ...geostats.correlation_length import is_smooth
from ...grid import Triple, triple
from ...kernels.ahead import expect
from ...search.image import SearchImage
from ...variable import UNKNOWN
from ..problem import Problem
from ..structure.steering import data_steering, target_pull
from .bank import ImageBank
from .canvas import Canvas, looked_up, new_canvas
from .data_index import data_index
from .guide import new_guide
from .healing import UprightSeams
from .levelling import levelled
from .reach import look_ahead, needs_matching
from .repair import RepairPlan, new_repair_space, repair, repair_nothing, repair_plan
from .state import PatchModel, PatchSettings, PatchState, candidate_count, new_patch_state
from .targets import HistogramTargets
from .tuning import PatchTuning

log = logging.getLogger(__name__)

_DATA_PER_REPORT = 4096  # that the passes of a repair visit


class PatchPath(Protocol):
    """The order in which a method lays its patches."""

    def lay(self, state: PatchState, generator: np.random.Generator) -> object:
        """Cover the canvas with patches."""


class PatchMethod:
    """The part of a patch method that is the same on any path. It can be pickled, and threads may share it.

    `patch` is the usual size of a patch. With `as_published`, data weigh as in equation 1.
    """

    def __init__(
        self,
        problem: Problem,
        *,
        patch: Triple,
        candidates: int | None,
        data_weight: float | None,
        tuning: PatchTuning,
        with_sources: bool = False,
        as_published: bool = False,
    ) -> None:
        self.problem = problem
        repairs = needs_matching(problem) and tuning.splitting
        if repairs:
            expect(repair, repair_nothing)
        bank = problem.from_images(ImageBank)
        self.patch = patch
        self.tuning = tuning
        self.largest = _largest_patch(bank, patch, tuning.repairing.max_window)
        data = data_index(problem)
        usual_weight = tuning.steering.data_weight
        self.data_weight = usual_weight * data_steering(problem, bank.lengths)
        if data_weight is not None:
            self.data_weight = real_number(data_weight, "data weight", 0, 0.99)
        looks_ahead = needs_matching(problem) or (data_weight is not None and len(data.cells))
        margin = look_ahead(problem, patch, tuning) if looks_ahead and self.data_weight else (0, 0, 0)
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
        self.targets = HistogramTargets(problem, patch, tuning)
        image, self.values = problem.from_images(_searched_images, margin, tuning.auxiliary_weight, problem.dtype)
        self.model = PatchModel(
            image=image,
            layout=bank.layout,
            servosystem=self.targets.servosystem,
            settings=settings,
            data=data,
            guide=new_guide(target_pull(problem, bank.lengths), bank.lengths, tuning.guide_weight),
        )
        self.repair_plan = None
        if repairs:
            with_data = len(np.unique(np.ravel_multi_index(tuple((data.places // patch).T), problem.shape)))
            self.repair_plan = repair_plan(problem, with_data, patch, self.largest, tuning)
        self.upright_seams = UprightSeams(problem, patch, tuning)
        self.auxiliary_codes = [variable.coding.encode(variable.values) for variable in problem.auxiliary]  # type: ignore[arg-type]
        self.with_sources = with_sources or not all(variable.categorical for variable in problem.simulated)
        kriged = len(data.cells) and not needs_matching(problem)
        levels = tuning.levelling and kriged and is_smooth(problem.primary.image)
        self.levelling_length = float(bank.lengths[1:].min()) if levels else 0.0
        self.bytes_per_cell = len(problem.variables) + 4 * self.with_sources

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

    def patterns(self, path: PatchPath, generator: np.random.Generator) -> list[np.ndarray]:
        """Return each variable's field, as near the data as the image's patterns allow."""
        state = self.new_state(generator)
        with progress.part(0, 1 if self.repair_plan is None else 0.5):
            path.lay(state, generator)
        with progress.part(1 if self.repair_plan is None else 0.5, 1):
            repair_canvas(state, self.repair_plan)
        self.upright_seams(state)
        fields = self.fields(state.canvas)
        if self.levelling_length:
            sources = state.canvas.sources.reshape(state.canvas.shape)
            fields[0] = levelled(fields[0], sources, self.model.image.strides[2], self.levelling_length)
        return fields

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


def repair_canvas(state: PatchState, plan: RepairPlan | None) -> None:
    """Simulate anew the windows of a full canvas that miss data, or that have novel patterns."""
    if plan is None:
        return
    space = new_repair_space(plan, state.canvas, state.model.image.simulated)
    passes = len(plan.sizes)
    at_once = max(_DATA_PER_REPORT // max(len(state.model.data.cells), 1), 1)
    for first in range(0, passes, at_once):
        progress.report(first / passes)
        repair(state, plan, space, first, min(first + at_once, passes))


def _searched_images(
    problem: Problem, margin: Triple, auxiliary_weight: float, dtype: np.dtype
) -> tuple[SearchImage, list[np.ndarray]]:
    """Return the images as they are searched, and each variable's values: by class, or else by position."""
    bank = problem.from_images(ImageBank)
    values = [
        variable.coding.levels.astype(dtype) if variable.categorical else bank.values(variable, margin, dtype)
        for variable in problem.simulated
    ]
    return bank.search_image(margin, auxiliary_weight), values


def _largest_patch(bank: ImageBank, patch: Triple, factor: float) -> Triple:
    """An image with unknown cells is only sure to hold patches of the size that was checked."""
    if bank.unknown.any():
        return patch
    return triple(np.minimum(np.round(factor * np.array(patch)), bank.shape))
