"""What direct sampling prepares once for a problem, and the run of one path."""

import math
from collections.abc import Iterator

import numpy as np

from ... import progress
from ...geostats.correlation_length import code_shares, sill_of
from ...grid import Triple, triple
from ...kernels.random import new_random_state
from ...search.data_event import NO_POSITION, new_event
from ...variable import UNKNOWN
from ..problem import Problem, Variable
from ..structure.steering import target_pull
from ..structure.views import View
from .bank import Bank, Orientation, choose_views, new_bank, values_by_position
from .levels import Level, plan_levels
from .neighbourhood import on_lattice, reach_of, spirals
from .path import Lattices, Path, body_path, plain_path
from .sampler import DATUM, UNIT, Effort, Rules, State, simulate_cells
from .servosystem import NO_REGIONS, BodyShares
from .structure import Structure, structure_of
from .tuning import choose_tuning

_MIN_CLASS_SILL = 0.3  # with a rarer class, a few mismatches would fill the score's 16 bits
_CLASS_STEPS = 16  # a class term of weight 1, in the byte that sums them
_CELLS_PER_REPORT = 2**16


class Engine:
    """The images, neighbourhoods and lattices of a problem. It holds nothing of a realization."""

    def __init__(self, problem: Problem, neighbours: int | None, scan_fraction: float) -> None:
        self.problem = problem
        primary, variables = problem.primary, (*problem.simulated, *problem.auxiliary)
        structures = problem.from_images(_structures)
        self.follows_bodies = any(structure.followed.any() for structure in structures)
        tuning = choose_tuning(problem, self.follows_bodies)
        self.neighbours = neighbours or tuning.neighbours
        self.lengths = np.max([structure.lengths for structure in structures], axis=0)
        thickness = np.min([structure.thickness for structure in structures], axis=0)
        if problem.scaling is not None:
            self.lengths[1:] *= np.median(problem.scaling)
            thickness[1:] *= np.quantile(problem.scaling, 0.25)
        reach = reach_of(self.lengths, problem.shape)
        views, orientation, self.bank, lags = problem.from_images(_searched_images, reach)
        self.values = problem.from_images(_values_by_position, reach)
        self.plan = plan_levels(thickness, self.lengths[1:].max(), problem.shape, self.neighbours, tuning)
        self.levels = [*self.plan.coarse, self.plan.main, *self.plan.fine]
        stencil = _stencil(self.lengths, reach)
        weights, self.class_unit = _term_weights(problem, tuning.auxiliary_weight / len(stencil))
        auxiliary_weight = tuning.auxiliary_weight * sum(variable.weight for variable in problem.auxiliary)
        followed = np.array([structures[view.zone].followed for view in views])
        self.rules = Rules(
            shape=problem.shape,
            orientation=orientation,
            spirals=lags,
            categorical=np.array([variable.categorical for variable in variables]),
            weights=weights,
            auxiliary=_auxiliary_codes(problem),
            stencil=stencil,
            penalties=_penalties(problem, self.lengths, tuning.target_weight),
            steered=problem.target_shares is not None,
            ahead=_lags_ahead(self.plan.main, reach),
            followed=followed,
            tolerance=int(UNIT * tuning.auxiliary_tolerance * auxiliary_weight),
            data_weight=float(tuning.data_weight),
            scan_fraction=float(scan_fraction),
        )
        self.body_shares = None
        if self.follows_bodies and primary.categorical and not problem.auxiliary:  # those set the shares themselves
            self.body_shares = BodyShares(
                problem, np.logical_or.reduce(followed), self.lengths, self.plan.main.strides, tuning
            )
        self.lattice_spirals = {level.strides: on_lattice(self.rules.spirals, level.strides) for level in self.levels}
        self.inside = None if problem.mask is None else np.broadcast_to(problem.mask, problem.shape).ravel()
        self.cells = math.prod(problem.shape) if self.inside is None else int(np.count_nonzero(self.inside))

    def run(self, generator: np.random.Generator, steering: tuple[Variable, ...]) -> State:
        """Simulate the cells inside the mask, around the hard data of `steering`."""
        problem, rules = self.problem, self.rules
        state, free = self._new_state(generator), self.inside
        for codes, variable in zip(state.codes, problem.simulated, strict=True):
            if any(variable is each for each in steering):
                codes[variable.hard_data.cells] = variable.coding.encode(variable.hard_data.values)
                state.informed[variable.hard_data.cells] = DATUM
        data = generator.permutation(np.flatnonzero(state.informed))
        if len(data):
            free = state.informed == 0 if free is None else free & (state.informed == 0)
        if len(state.codes) > 1 or not problem.primary.categorical:  # the other variables are copied from a source
            effort = self.plan.main.effort._replace(continued=0)
            simulate_cells(self.bank, rules, state, plain_path(data), effort, len(data))
        views = np.broadcast_to(rules.orientation.views, problem.shape)[np.unravel_index(data, problem.shape)]
        in_bodies = data[rules.followed[views, state.codes[0, data]]]
        visits = self.cells + sum(len(level.repairs) * level.nodes(self.cells) for level in self.levels)
        done = 0
        for path, effort, strides in self._legs(free, in_bodies, generator):
            own_rules, effort = (rules, effort) if len(data) else self._without_data(rules, effort, strides)
            while count := simulate_cells(self.bank, own_rules, state, path, effort, _CELLS_PER_REPORT):
                done += count
                progress.report(min(done / visits, 1))
        return state

    def _without_data(self, rules: Rules, effort: Effort, strides: Triple) -> tuple[Rules, Effort]:
        """Look for neighbours on the lattice alone: without data, no other cell is informed yet."""
        lags = effort.lags // math.prod(strides)
        return rules._replace(spirals=self.lattice_spirals[strides]), effort._replace(lags=lags)

    def _legs(
        self, free: np.ndarray | None, starts: np.ndarray, generator: np.random.Generator
    ) -> Iterator[tuple[Path, Effort, Triple]]:
        """Yield the parts of the path, with their efforts and lattices. Bodies are followed from `starts` first."""
        shape, levels, coarser = self.problem.shape, self.levels, None
        lattices = Lattices(shape, triple(generator.integers(0, levels[0].strides)), free)
        for level in levels:
            if self.follows_bodies and level is self.plan.main:
                if len(cells := generator.permutation(lattices.nodes(level.strides))):
                    yield body_path(cells, starts, shape, level.strides), level.effort, level.strides
            else:
                for cells in lattices.new_nodes(level.strides, coarser):
                    generator.shuffle(cells)
                    yield plain_path(cells), level.effort, level.strides
            for effort in level.repairs:
                yield plain_path(generator.permutation(lattices.nodes(level.strides))), effort, level.strides
            coarser = level.strides

    def _new_state(self, generator: np.random.Generator) -> State:
        cells, rules = math.prod(self.problem.shape), self.rules
        neighbours = max(effort.neighbours for level in self.levels for effort in (level.effort, *level.repairs))
        room = len(rules.weights) * (neighbours + len(rules.stencil) + 1) + UNKNOWN * (len(rules.ahead) + 1)
        return State(
            codes=np.full((len(self.problem.simulated), cells), UNKNOWN, np.uint8),
            informed=np.zeros(cells, np.uint8),
            sources=np.full(cells, NO_POSITION, np.int32),
            regions=self.body_shares.draw(generator) if self.body_shares else NO_REGIONS,
            event=new_event(room, self.class_unit),
            neighbours=np.zeros(neighbours + 1, np.int64),
            continuations=np.zeros(neighbours + 2, np.int64),
            random_state=new_random_state(generator),
        )


def _structures(problem: Problem) -> list[Structure]:
    primary = problem.primary
    return [structure_of(primary.coding.encode(image), primary.categorical) for image in primary.images]


def _searched_images(problem: Problem, reach: Triple) -> tuple[list[View], Orientation, Bank, np.ndarray]:
    """Return the views of the images, which of them each cell searches, their bank, and their spirals of lags."""
    views, orientation = choose_views(problem, reach)
    bank = new_bank((*problem.simulated, *problem.auxiliary), views, reach)
    return views, orientation, bank, spirals(views, problem.from_images(_structures), reach, problem.shape)


def _values_by_position(problem: Problem, reach: Triple) -> list[np.ndarray]:
    views, _, bank, _ = problem.from_images(_searched_images, reach)
    smoothed = len(problem.simulated) == 1 and not problem.primary.categorical
    return [values_by_position(bank, views, variable, smoothed) for variable in problem.simulated]


def _lags_ahead(main: Level, reach: tuple[int, ...]) -> np.ndarray:
    """Return a node, those beside it in plan, and a ring of nodes twice as far."""
    beside = [(0, 0, 1), (0, 0, -1), (0, 1, 0), (0, -1, 0)]
    ring = [(0, y, x) for y in (-2, 0, 2) for x in (-2, 0, 2) if y or x]
    lags = np.array([(0, 0, 0), *beside, *ring]) * main.strides
    return lags[(abs(lags) <= reach).all(axis=1)]


def _penalties(problem: Problem, lengths: np.ndarray, weight: float) -> np.ndarray:
    """Return `Rules.penalties` for the `target_pull`: 0 for the class that is wanted most."""
    if (pull := target_pull(problem, lengths)) is None:
        return np.zeros((len(problem.primary.coding.levels) * problem.primary.categorical, 1, 1, 1), np.float32)
    return np.ascontiguousarray(weight * (pull.max(axis=0) - pull), np.float32)


def _stencil(lengths: np.ndarray, reach: tuple[int, ...]) -> np.ndarray:
    """Return the cell itself, and one on each side of it: enough to see an auxiliary variable's slope."""
    sideways = lengths[1:].min()
    arms = np.diag(np.minimum(np.ceil(np.array([lengths[0], sideways, sideways]) / 3), reach)).astype(np.int64)
    arms = arms[arms.any(1)]
    return np.concatenate([np.zeros((1, 3), np.int64), arms, -arms])


def _term_weights(problem: Problem, auxiliary_weight: float) -> tuple[np.ndarray, int]:
    """Return each variable's weight in the unit of its terms, and the unit of the simulated classes."""
    simulated, variables = problem.simulated, (*problem.simulated, *problem.auxiliary)
    weights = np.array([UNIT * variable.weight / _sill(variable) for variable in variables])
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
