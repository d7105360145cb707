"""Windows of a realization are drawn anew, where its bodies and blocks are at fault, until none is."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ... import progress
from ...errors import TerraquiltError
from ...grid import HardData
from ..problem import Problem
from ..resimulation import Resimulation
from ..windows import random_window, window_unit
from .faults import Fault, Faults
from .patterns import PatternCounts

_WINDOWS = (1.0, 8.0)  # correlation lengths. Smaller ones change nothing, and larger ones undo what was gained
_STARTS = 10  # free realizations, of which the best is mended. One that needs no mending keeps its patterns whole
_ROUNDS = 4  # of starting afresh, before the conditions are taken to be impossible
_PATIENCE = 200  # windows in a row that mend nothing, after which a round is given up
_WEAR = 8.0  # the cost of doubling the pattern error, in sizes of faults. With none, links are cut by dead ends
_SLACK = 0.2  # of the faults' size: the temperature. With none, no link is given up for a while to break another
_STRIDES = (1, 6)  # between the cells that steer a window: all of them are sure, and few leave the patterns free
_POLISH = 60  # windows that may restore the patterns afterwards
_LEAST_GAIN = 0.01  # of the faults' size: less is no progress


class _State(NamedTuple):
    fields: np.ndarray  # (variable, z, y, x)
    faults: list[Fault]
    size: float


class Mending:
    """Brings realizations to a problem's bodies and blocks. Threads may share it."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._unit = window_unit(problem)
        self._faults = Faults(problem, self._unit)
        self._resimulation = Resimulation(problem)
        self._patterns = PatternCounts(problem.primary.images, problem.shape, problem.primary.categorical)

    def realized(self, draw: Callable[[], np.ndarray], generator: np.random.Generator) -> np.ndarray:
        """Return a realization that meets the conditions, from the free ones that `draw` gives."""
        for _ in range(_ROUNDS):
            state = self._state(draw())
            for _ in range(_STARTS - 1):
                if state.faults:
                    state = min(state, self._state(draw()), key=lambda own: own.size)
            if not (state := self._mended(state, generator)).faults:
                return state.fields.reshape(self._problem.field_shape)
        raise _unmet(state.faults)

    def resimulate(self, fields: np.ndarray, where: np.ndarray, generator: np.random.Generator) -> None:
        """Draw `fields` (variable, z, y, x) anew in the cells `where`. They stay if no new part will do."""
        for _ in range(_STARTS):
            drawn = fields.copy()
            self._resimulation(drawn, where, generator)
            if not (state := self._state(drawn)).faults:
                break
        if state.faults and (np.isnan(fields[:, where]).any() or self._faults(fields[0])):
            state = self._mended(state, generator, where)
            if state.faults:
                raise _unmet(state.faults)
        if not state.faults:
            fields[...] = state.fields

    def _state(self, fields: np.ndarray) -> _State:
        fields = fields.reshape(-1, *self._problem.shape)
        faults = self._faults(fields[0])
        return _State(fields, faults, sum(fault.size for fault in faults))

    def _mended(self, state: _State, generator: np.random.Generator, allowed: np.ndarray | None = None) -> _State:
        """Take each window that lessens the faults by more than it wears the patterns. Wear counts ever less."""
        if not state.faults:
            return state
        counts = self._patterns.counts(self._inside(state.fields))
        first_errors, wear = self._patterns.errors(counts), 1.0
        least, idle, polish = state.size, 0, _POLISH
        centres: list[int] = []  # of the windows that were taken
        while idle < _PATIENCE if state.faults else (polish and wear > 1):
            progress.report(0)
            idle, polish = idle + 1, polish - (not state.faults)
            fault = state.faults[generator.integers(len(state.faults))] if state.faults else None
            centre = generator.choice(fault.cells if fault else centres)
            box = random_window(np.unravel_index(centre, self._problem.shape), self._unit, _WINDOWS, generator)
            where = np.zeros(self._problem.shape, bool)
            where[box] = True
            for limit in (allowed, self._problem.mask):
                where &= True if limit is None else limit
            if not where.any():
                continue
            drawn = state.fields.copy()
            self._steered(fault, where, generator)(drawn, where, generator)
            new = self._state(drawn)
            slack = min(_SLACK * state.size, 1) * generator.exponential()
            if new.size > state.size + slack:
                continue
            new_counts = counts + self._patterns.change(self._inside(state.fields), self._inside(drawn), box)
            new_wear = float(np.mean(self._patterns.errors(new_counts) / first_errors))
            weight = _WEAR * max(1 - 2 * idle / _PATIENCE, 0) if new.size < state.size else _WEAR
            if new.size - state.size + weight * (new_wear - wear) <= slack:
                state, counts, wear = new, new_counts, new_wear
                centres.append(centre)
            if state.size < (1 - _LEAST_GAIN) * least or state.size < least - 1:
                least, idle = state.size, 0
        return state

    def _steered(self, fault: Fault | None, where: np.ndarray, generator: np.random.Generator) -> Resimulation:
        """Return a resimulation that takes the class which would mend the `fault` for data, in some of its cells."""
        if not fault or not fault.wanted:
            return self._resimulation
        problem, (cells, values) = self._problem, self._problem.primary.hard_data
        steered = np.setdiff1d(fault.cells[where.flat[fault.cells]], cells)
        steered = steered[:: generator.choice(_STRIDES)]
        cells, values = np.r_[cells, steered], np.r_[values, np.full(len(steered), generator.choice(fault.wanted))]
        variable = replace(problem.primary, hard_data=HardData(np.sort(cells), values[np.argsort(cells)]))
        return Resimulation(problem.with_primary(variable).sharing_images_with(problem))

    def _inside(self, fields: np.ndarray) -> np.ndarray:
        mask = self._problem.mask
        return fields[0] if mask is None else np.where(mask, fields[0], np.nan)


def _unmet(faults: list[Fault]) -> TerraquiltError:
    more = f", and {len(faults) - 5} more" if len(faults) > 5 else ""
    return TerraquiltError(
        f"No realization was found to meet the bodies and blocks: {'; '.join(own.text for own in faults[:5])}{more}. "
        "Check them against the hard data, and against the sizes and directions of the training image's structures."
    )
