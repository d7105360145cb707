"""What the patch methods prepare once for a problem, and how they bring a realization to the data."""

import logging
import math
from typing import Any

import numpy as np

from .. import progress
from ..grid import Triple
from ..search.chance import random_state
from ..search.image import search_image, with_margin
from ..search.screen import new_screen
from ..search.shortlist import new_shortlist
from ..search.template import new_template
from ..variable import UNKNOWN
from .canvas import looked_up, new_canvas
from .conditioning import Closing, data_spacing
from .cut import new_seam
from .data_index import data_index, new_found
from .guide import NO_GUIDE, kriged_guide
from .patcher import RECENT, Patcher, Rules
from .problem import Problem
from .servo import new_account, new_servo
from .sizes import triple
from .splitting import split, split_sizes
from .structure import code_shares, correlation_lengths, sill_of

log = logging.getLogger(__name__)

MOST_CANDIDATES = 1000
_PROBES, _MOST_RUNS = 64, 512
_SPARE, _CUT_AHEAD = 9, 2  # beyond ε: candidates that the penalties choose among, and that are cut on trial
_TOLERANCE, _SERVO_GAIN, _REPEAT_PENALTY, _SCAR_WEIGHT = 0.07, 0.02, 0.3, 6.0
_GUIDE = 3.0  # times the data's weight
_SPLIT_TOLERANCE = 0.05  # of the sill, for continuous data
_WEIGHT_STEPS = 12  # that the calibration chooses from


class Patchwork:
    """A method that pastes patches of the training image. A subclass sets the sizes, and lays the patches."""

    settings: dict[str, Any]

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.categorical = problem.variable.categorical
        self.codes = problem.variable.encode(problem.image)
        self.unknown = self.codes == UNKNOWN
        self.lengths = correlation_lengths(self.codes, self.categorical)
        self.bytes_a_cell = 1 if self.categorical else 5 + 12 * bool(len(problem.hard_data.cells))

    def prepare(self, patch: Triple, largest: Triple, candidates: int, data_weight: float) -> None:
        """Lay out the image and the data for patches of about `patch`, none beyond `largest`."""
        problem, shares = self.problem, code_shares(self.codes)
        self.largest, self.data, self.guide, look_ahead = largest, data_index(problem), NO_GUIDE, (0, 0, 0)
        if len(self.data.cells):
            spacing = data_spacing(problem)
            look_ahead = triple([patch[0] // 4, *(min(0.8 * spacing, 0.6 * side) for side in patch[1:])])
            if spacing > 1.5 * self.lengths[1:].min():
                self.guide = kriged_guide(self.codes, shares, self.categorical, self.lengths, self.data)
        self.image = search_image(self.codes[None], self.categorical, look_ahead)
        values = problem.variable.levels if self.categorical else with_margin(problem.image, look_ahead)
        self.values = values.astype(problem.dtype, copy=False).ravel()
        self.servo = new_servo(self.image, shares, patch)
        self.closing = Closing(problem, self.lengths)
        self.splits = split_sizes(patch)
        odds, sill = data_weight / (1 - data_weight), max(sill_of(shares, self.categorical), 1e-9)
        self.rules = Rules(
            *(candidates, _TOLERANCE * candidates, _SERVO_GAIN, _REPEAT_PENALTY, _SCAR_WEIGHT),
            *(odds, _GUIDE * odds, look_ahead, sill),
        )
        del self.codes, self.unknown

    def lay(self, patcher: Patcher, generator: np.random.Generator) -> None:
        """Cover the canvas with patches."""
        raise NotImplementedError

    def realize(self, seed: np.random.SeedSequence) -> np.ndarray:
        """Return one realization."""
        generator = np.random.default_rng(seed)
        return self.closing(self._patterns(generator), generator)

    def _patterns(self, generator: np.random.Generator) -> np.ndarray:
        """Return a field made of the image's values alone, as near the data as those allow."""
        patcher = self._new_patcher(generator)
        self.lay(patcher, generator)
        if len(self.data.cells):
            split(patcher, self.splits, 0.0 if self.categorical else _SPLIT_TOLERANCE * self.rules.sill)
        canvas = patcher.canvas
        return looked_up(self.values, canvas.grid(canvas.codes if self.categorical else canvas.sources))

    def _new_patcher(self, generator: np.random.Generator) -> Patcher:
        kept = self.rules.candidates + _SPARE
        return Patcher(
            *(self.image, self.servo, self.data, self.guide, self.rules),
            canvas=new_canvas(self.problem.shape, not self.categorical),
            template=new_template(self.largest),
            screen=new_screen(_PROBES, _MOST_RUNS, kept),
            best=new_shortlist(kept),
            ranked=new_shortlist(self.rules.candidates + _CUT_AHEAD),
            seam=new_seam(self.largest),
            account=new_account(),
            recent=np.full((3, RECENT), -1e9),
            pasted=np.zeros(1, np.int64),
            found=new_found(),
            state=random_state(generator),
        )

    def calibrate(self) -> float:
        """Set the data's weight so that their misfit is the data error (Mahmud et al. 2014, §3.1), and return it.

        Trial runs bisect a ladder of rising effort: the weight first, then the passes of splitting.
        """
        (cells, values), error = self.problem.hard_data, self.problem.data_error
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
        return weight
