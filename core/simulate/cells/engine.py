"""What direct sampling prepares once for a problem, and the run of one path."""

import math

import numpy as np

from ... import progress
from ...geostats.correlation_length import code_shares, sill_of
from ...kernels.random import new_random_state
from ...search.data_event import NO_POSITION, new_event
from ...variable import UNKNOWN
from ..problem import Problem, Variable
from .bank import choose_views, new_bank
from .neighbourhood import reach_of, spirals, structure_of
from .path import Level, plan_levels, walk
from .sampler import DATUM, Rules, State, simulate_cells
from .tuning import Tuning

_UNIT = 2048  # the distance that a neighbour of weight 1 adds, on average, at an unrelated position
_MIN_CLASS_SILL = 0.3  # with a rarer class, a few mismatches would fill the score's 16 bits
_CLASS_STEPS = 16  # a class term of weight 1, in the byte that sums them
_CELLS_PER_REPORT = 2**16
NO_ODDS = np.zeros((0, 1, 1, 1), np.float32)


class Engine:
    """The images, neighbourhoods and lattices of a problem. It holds nothing of a realization."""

    def __init__(self, problem: Problem, neighbours: int, scan_fraction: float, tuning: Tuning) -> None:
        self.problem = problem
        primary, variables = problem.primary, (*problem.simulated, *problem.auxiliary)
        structures = [structure_of(primary.coding.encode(image), primary.categorical) for image in primary.images]
        self.lengths = np.max([structure.lengths for structure in structures], axis=0)
        if problem.scaling is not None:
            self.lengths[1:] *= np.median(problem.scaling)
        reach = reach_of(self.lengths, problem.shape, tuning)
        views, orientation = choose_views(problem, reach, tuning.turn_step)
        self.bank = new_bank(variables, views, reach, tuning.mirrored)
        classes_only = all(variable.categorical for variable in problem.simulated)
        self.levels = plan_levels(self.lengths, problem.shape, neighbours, classes_only, tuning)
        stencil = _stencil(self.lengths, reach)
        weights, self.class_unit = _term_weights(problem, tuning.auxiliary_weight / len(stencil))
        auxiliary_weight = tuning.auxiliary_weight * sum(variable.weight for variable in problem.auxiliary)
        self.rules = Rules(
            shape=problem.shape,
            orientation=orientation,
            spirals=spirals(views, structures, reach, problem.shape, tuning),
            categorical=np.array([variable.categorical for variable in variables]),
            weights=weights,
            auxiliary=_auxiliary_codes(problem),
            stencil=stencil,
            log_odds=NO_ODDS,
            temperature=_UNIT * (tuning.class_temperature if classes_only else tuning.value_temperature),
            tolerance=_UNIT * tuning.auxiliary_tolerance * auxiliary_weight,
            data_weight=float(tuning.data_weight),
            scan_fraction=float(scan_fraction),
        )
        self.inside = None if problem.mask is None else np.broadcast_to(problem.mask, problem.shape).ravel()
        if self.inside is not None and self.inside.all():
            self.inside = None

    def run(
        self,
        generator: np.random.Generator,
        steering: tuple[Variable, ...],
        log_odds: np.ndarray = NO_ODDS,
        levels: list[Level] | None = None,
    ) -> State:
        """Simulate the cells inside the mask, around the hard data of `steering`, on all lattices or on `levels`."""
        problem, rules, levels = self.problem, self.rules._replace(log_odds=log_odds), levels or self.levels
        state, free = self._new_state(generator), self.inside
        for codes, variable in zip(state.codes, problem.simulated):
            if any(variable is each for each in steering):
                codes[variable.hard_data.cells] = variable.coding.encode(variable.hard_data.values)
                state.informed[variable.hard_data.cells] = DATUM
        if steering:
            data = np.flatnonzero(state.informed)
            free = state.informed == 0 if free is None else free & (state.informed == 0)
            if len(state.codes) > 1 or not problem.primary.categorical:
                effort = levels[len(levels) // 2].effort._replace(lags=levels[0].effort.lags, continued=0)
                simulate_cells(self.bank, rules, state, generator.permutation(data), effort)
        visits = math.prod(problem.shape) if free is None else np.count_nonzero(free)
        visits *= 1 + sum(level.repairs / math.prod(level.strides) for level in levels)
        done = 0
        for cells, effort in walk(levels, problem.shape, free, generator):
            for first in range(0, len(cells), _CELLS_PER_REPORT):
                progress.report(min((done + first) / visits, 1))
                simulate_cells(self.bank, rules, state, cells[first : first + _CELLS_PER_REPORT], effort)
            done += len(cells)
        return state

    def _new_state(self, generator: np.random.Generator) -> State:
        cells, rules = math.prod(self.problem.shape), self.rules
        neighbours = max(max(level.effort.neighbours, level.repair.neighbours) for level in self.levels)
        room = len(rules.weights) * (neighbours + len(rules.stencil) + 1) + UNKNOWN
        return State(
            codes=np.full((len(self.problem.simulated), cells), UNKNOWN, np.uint8),
            informed=np.zeros(cells, np.uint8),
            sources=np.full(cells, NO_POSITION, np.int32),
            event=new_event(room, self.class_unit),
            neighbours=np.zeros(neighbours + 1, np.int64),
            continuations=np.zeros(neighbours + 2, np.int64),
            random_state=new_random_state(generator),
        )


def _stencil(lengths: np.ndarray, reach: tuple[int, ...]) -> np.ndarray:
    """Return the cell itself, and one on each side of it: enough to see an auxiliary variable's slope."""
    sideways = lengths[1:].min()
    arms = np.diag(np.minimum(np.ceil(np.array([lengths[0], sideways, sideways]) / 3), reach)).astype(np.int64)
    arms = arms[arms.any(1)]
    return np.concatenate([np.zeros((1, 3), np.int64), arms, -arms])


def _term_weights(problem: Problem, auxiliary_weight: float) -> tuple[np.ndarray, int]:
    """Return each variable's weight in the unit of its terms, and the unit of the simulated classes."""
    simulated, variables = problem.simulated, (*problem.simulated, *problem.auxiliary)
    weights = np.array([_UNIT * variable.weight / _sill(variable) for variable in variables])
    weights[: len(simulated)] /= sum(variable.weight for variable in simulated)
    weights[len(simulated) :] *= auxiliary_weight
    categorical = np.array([variable.categorical for variable in variables])
    weights[~categorical] *= 65536
    in_a_byte = categorical & (np.arange(len(variables)) < len(simulated))
    class_unit = int(np.clip(weights[in_a_byte].max(initial=0) / _CLASS_STEPS, 1, 256))
    weights[in_a_byte] /= class_unit
    return weights, class_unit


def _sill(variable: Variable) -> float:
    shares = np.mean([code_shares(variable.coding.encode(image)) for image in variable.images], axis=0)
    return max(sill_of(shares, variable.categorical), _MIN_CLASS_SILL if variable.categorical else 1.0)


def _auxiliary_codes(problem: Problem) -> np.ndarray:
    codes = [variable.coding.encode(variable.values) for variable in problem.auxiliary if variable.values is not None]
    return np.stack(np.broadcast_arrays(*codes)) if codes else np.zeros((0, 1, 1, 1), np.uint8)
