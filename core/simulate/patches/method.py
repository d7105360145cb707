"""What the patch methods prepare once for a problem, and how they bring a realization to the data."""

import logging
import math
from typing import Any

import numpy as np

from ... import progress
from ...checks import real_number
from ...geostats.correlation_length import code_shares, correlation_lengths, sill_of
from ...grid import Triple, triple
from ...search.image import search_image, with_margin
from ...variable import UNKNOWN
from ..exact_conditioning import ExactConditioning, data_spacing
from ..problem import Problem
from .canvas import looked_up, new_canvas
from .data_index import data_index
from .guide import NO_GUIDE, kriged_guide
from .servosystem import new_servosystem
from .splitting import split, split_sizes
from .state import PatchSettings, PatchState, candidate_count, new_patch_state

log = logging.getLogger(__name__)

_DATA_WEIGHT = 0.23
_GUIDE = 18.0  # times the data's weight
_ZEAL_GAIN = 0.6
_SPLIT_TOLERANCE = 0.05  # of the sill, for continuous data
_WEIGHT_STEPS = 12  # that the calibration chooses from


class PatchMethod:
    """A method that pastes patches of the training image. A subclass sets the sizes, and lays the patches."""

    with_sources = False  # whether its canvas keeps them for classes too

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.categorical = problem.primary.categorical
        self.codes = problem.primary.coding.encode(problem.primary.image)
        self.unknown = self.codes == UNKNOWN
        self.shares = code_shares(self.codes)
        self.lengths = correlation_lengths(self.codes, self.categorical)
        self.bytes_per_cell = 1 if self.categorical else 5 + 12 * bool(len(problem.primary.hard_data.cells))

    def prepare(self, patch: Triple, largest: Triple, candidates: int | None, data_weight: float | None) -> None:
        """Lay out the image and the data for patches of about `patch`, none beyond `largest`."""
        problem, shares = self.problem, self.shares
        count = candidate_count(candidates)
        self.weight = _DATA_WEIGHT if data_weight is None else real_number(data_weight, "data weight", 0, 0.99)
        self.largest, self.data, self.guide, look_ahead = largest, data_index(problem), NO_GUIDE, (0, 0, 0)
        if len(self.data.cells):
            spacing = data_spacing(problem)
            look_ahead = triple([patch[0] // 4, *(min(0.8 * spacing, 0.6 * side) for side in patch[1:])])
            if spacing > 1.5 * self.lengths[1:].min():
                self.guide = kriged_guide(self.codes, shares, self.categorical, self.lengths, self.data)
        self.image = search_image(self.codes[None], self.categorical, look_ahead)
        values = problem.primary.coding.levels if self.categorical else with_margin(problem.primary.image, look_ahead)
        self.values = values.astype(problem.dtype, copy=False).ravel()
        self.servosystem = new_servosystem(self.image, shares, patch)
        self.closing = ExactConditioning(problem, self.lengths)
        self.splits = split_sizes(patch, self.categorical)
        odds = self.weight / (1 - self.weight)
        adapting = data_weight is None and not problem.primary.data_error
        if adapting:
            odds *= min(self.guide.trust, 1) ** 2
        self.rules = PatchSettings(
            count, sill_of(shares, self.categorical) + 1e-9, look_ahead, odds, _GUIDE * odds, _ZEAL_GAIN * adapting
        )
        del self.codes, self.unknown

    def settle(self, **sizes: str) -> None:
        """Calibrate the data's weight where they have an error, and log and keep the settings."""
        if self.problem.primary.data_error and len(self.data.cells):
            self._calibrate()
        self.settings: dict[str, Any] = {**sizes, "candidates": self.rules.candidates}
        self.settings["data_weight"] = None if self.rules.zeal_gain else self.weight
        told = [f"{name.replace('_', ' ')} {value}" for name, value in sizes.items()]
        told.append(f"{self.rules.candidates} candidates")
        if len(self.data.cells):
            adapted = self.rules.zeal_gain and len(self.guide.codes)
            told.append(f"data weight {self.weight:.3g}" + (" at first, then as kriging bears out" if adapted else ""))
        log.info("Settings: %s.", ", ".join(told))

    def lay(self, patcher: PatchState, generator: np.random.Generator) -> object:
        """Cover the canvas with patches."""
        raise NotImplementedError

    def realize(self, seed: np.random.SeedSequence) -> np.ndarray:
        """Return one realization."""
        generator = np.random.default_rng(seed)
        return self.closing(self._patterns(generator), generator)

    def _patterns(self, generator: np.random.Generator) -> np.ndarray:
        """Return a field made of the image's values alone, as near the data as those allow."""
        patcher = self.new_patch_state(generator)
        self.lay(patcher, generator)
        if len(self.data.cells):
            split(patcher, self.splits, 0.0 if self.categorical else _SPLIT_TOLERANCE * self.rules.sill)
        canvas = patcher.canvas
        return looked_up(self.values, canvas.grid(canvas.codes if self.categorical else canvas.sources))

    def new_patch_state(self, generator: np.random.Generator) -> PatchState:
        """Return the state of a realization that is about to begin."""
        canvas = new_canvas(self.problem.shape, self.with_sources or not self.categorical)
        return new_patch_state(
            self.image, self.servosystem, self.rules, canvas, self.largest, generator, self.data, self.guide
        )

    def _calibrate(self) -> None:
        """Set the data's weight so that their misfit is the data error (Mahmud et al. 2014, §3.1).

        Trial runs bisect a ladder of rising effort: the weight first, then the passes of splitting.
        """
        (cells, values), error = self.problem.primary.hard_data, self.problem.primary.data_error
        rules, splits = self.rules, self.splits

        def misfit_at(rung: int) -> float:
            share = min(rung / _WEIGHT_STEPS, 1) ** 3
            self.rules = rules._replace(data_weight=share * rules.data_weight, guide_weight=share * rules.guide_weight)
            self.splits = splits[: max(rung - _WEIGHT_STEPS, 0)]
            with progress.part(0, 0):
                runs = range(min(-(-200 // len(cells)), 4))
                found = [self._patterns(np.random.default_rng(run)).ravel()[cells] for run in runs]
            return math.sqrt(np.mean((np.array(found) - values) ** 2))

        low, high = 0, _WEIGHT_STEPS + len(splits)
        while low < high:
            middle = (low + high) // 2
            low, high = (low, middle) if misfit_at(middle) <= 1.05 * error else (middle + 1, high)
        misfit, weight = misfit_at(low), self.rules.data_weight / (1 + self.rules.data_weight)
        log.info(
            "Data error %g: a data weight of %.3g, with %d passes of splitting, leaves a misfit of %.3g.",
            *(error, weight, len(self.splits), misfit),
        )
        if misfit > 1.15 * error:
            log.warning(
                "The training image's patterns fit the data no closer than %.3g. "
                "The rest of the gap to the data error of %g is closed smoothly around each datum.",
                *(misfit, error),
            )
        elif low == 0 and self.closing.error < 0.85 * error:
            log.warning("The data error, %g, exceeds the image's own spread: the data have no effect.", error)
        self.weight = weight
