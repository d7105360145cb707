"""The search for one realization that agrees with the observations: simulated annealing over screened proposals."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ... import progress
from .forecast import ProposalForecast
from .proposals import Proposal, Proposer
from .verdict import FAR, misfit_limit

# Takes a field and the parameters, each from 0 to 1 over its range. Returns what would be observed, or NaN if it fails.
Forward = Callable[[np.ndarray, np.ndarray], np.ndarray]

_PARAMETER_STEP = 0.02  # of a range, for finite differences
_PRIOR_PRECISION = 12.0  # of a number that is uniform from 0 to 1
_IDLE_DRAWS = 200  # windows in a row that come out unchanged, after which the data are taken to leave no freedom


class Outcome(NamedTuple):
    """The end of a search."""

    field: np.ndarray
    parameters: np.ndarray
    simulated: np.ndarray  # NaN if the forward model failed on every field
    foretold: np.ndarray  # what was simulated before the held-out observations were used
    runs: int
    wear: float  # the pattern error, over that of a free realization


@dataclass(frozen=True)
class Matcher:
    """What the searches of all realizations share. It can be pickled if `forward` can, and threads may share it."""

    proposer: Proposer
    forward: Forward
    observed: np.ndarray
    errors: np.ndarray
    max_runs: int
    parameters: int = 0
    held_out: np.ndarray | None = None  # the observations that are left aside until the others are matched

    def __call__(self, seed: np.random.SeedSequence, start: np.ndarray | None = None) -> Outcome:
        """Return a matched realization, or the nearest that was found. `start` is the first field to be tried."""
        return _Search(self, np.random.default_rng(seed)).run(start)


class _State(NamedTuple):
    fields: np.ndarray
    parameters: np.ndarray
    residuals: np.ndarray  # in errors
    counts: np.ndarray  # of patterns
    wear: float


class _Search:
    def __init__(self, matcher: Matcher, generator: np.random.Generator) -> None:
        self._matcher, self._generator = matcher, generator
        self._proposer, self._tuning = matcher.proposer, matcher.proposer.tuning
        self._forecast = ProposalForecast(self._tuning)
        self._pool: list[Proposal] = []
        self._runs = self._changes = 0
        count = len(matcher.observed)
        self._lowest, self._highest = np.full(count, np.inf), np.full(count, -np.inf)  # of all residuals so far
        self._known = self._sought = np.ones(count, bool) if matcher.held_out is None else ~matcher.held_out
        self._drawn_parameters = generator.random(matcher.parameters)

    def run(self, start: np.ndarray | None) -> Outcome:
        matcher = self._matcher
        best = foretelling = self._best_start(start)
        if not self._known.all():
            best = foretelling = self._annealed(best, self._tuning.before_held_out * matcher.max_runs)
            self._known = self._sought = np.ones(len(self._known), bool)
        best = self._annealed(best, matcher.max_runs)
        simulated, foretold = (matcher.observed + matcher.errors * own.residuals for own in (best, foretelling))
        return Outcome(
            self._proposer.as_given(best.fields), best.parameters, simulated, foretold, self._runs, best.wear
        )

    def _annealed(self, state: _State, last_run: float) -> _State:
        """Return the first state that is a match, or else the best."""
        matcher, best, self._pool = self._matcher, state, []
        next_calibration = self._runs if matcher.parameters else math.inf
        while self._runs < last_run and not self._is_met(best) and math.isfinite(self._squares(state)):
            if self._runs >= next_calibration:
                state = self._calibrated(state)
                next_calibration = self._runs + self._tuning.runs_per_calibration * matcher.parameters
            elif self._refill(state):
                state = self._step(state)
            else:
                break
            if 2 * self._runs > matcher.max_runs:
                self._set_aside_unreached()
            best = min(best, state, key=self._squares)
        return best

    def _best_start(self, start: np.ndarray | None) -> _State:
        """Return the best of some free realizations. One that is a match ends the search, so as not to overfit."""
        proposer, generator = self._proposer, self._generator
        seed, count = int(generator.integers(2**62)), math.ceil(self._tuning.starts * self._matcher.max_runs)
        fields = proposer.realize(seed) if start is None else start.reshape(-1, *proposer.simulator.problem.shape)
        best = self._state(fields, self._drawn_parameters)
        if not self._is_met(best):
            best = self._calibrated(best)
        while self._runs < count and not self._is_met(best):
            other = self._state(proposer.realize(seed, self._runs), best.parameters)
            best = min(best, other, key=lambda own: self._energy(own, self._variance(best)))
        return best

    def _refill(self, state: _State) -> bool:
        """Add new proposals to the pool, and return whether there is any."""
        wanted = len(self._pool) + self._tuning.drawn
        for _ in range(_IDLE_DRAWS):
            if proposal := self._proposer.propose(state.fields, state.counts, self._generator):
                self._pool.append(proposal)
            if len(self._pool) == wanted:
                break
        return bool(self._pool)

    def _step(self, state: _State) -> _State:
        """Run the most promising proposal, and accept it by Metropolis's rule."""
        pool, variance = self._pool, self._variance(state)
        wear = np.array([self._wear_cost(state.wear + own.wear) - self._wear_cost(state.wear) for own in pool])
        gains = self._forecast.gains(pool, state.residuals, self._sought, 2 * variance * wear, self._changes)
        chosen, *others = (pool[place] for place in np.argsort(-gains, kind="stable")[: self._tuning.pool])
        self._pool = others
        new = self._state(chosen.applied_to(state.fields), state.parameters)
        if not math.isfinite(self._squares(new)):
            return state
        chosen.effect, chosen.run_at = new.residuals - state.residuals, self._changes
        self._forecast.learn(chosen)
        if self._energy(new, variance) - self._energy(state, variance) > self._generator.exponential():
            self._pool.append(chosen)  # it may be of use once the residuals are others
            return state
        chosen.is_taken = True
        self._pool = [own for own in others if not own.touches(chosen)]
        self._changes += 1
        return new

    def _calibrated(self, state: _State) -> _State:
        """Take a step of Gauss and Newton's method in the parameters.

        They are held to values that this search drew at random, so that what the data leave open stays open.
        """
        count, sought = len(state.parameters), self._sought
        if not count or self._runs + count + 2 > self._matcher.max_runs:
            return state
        steps = np.diag(np.where(state.parameters > 0.5, -_PARAMETER_STEP, _PARAMETER_STEP))
        shifted = np.array([self._state(state.fields, state.parameters + own, state.counts).residuals for own in steps])
        slopes = (shifted - state.residuals)[:, sought] / steps.diagonal()[:, None]
        if not np.isfinite(slopes).all():
            return state
        from scipy.optimize import lsq_linear

        variance = self._variance(state)
        pull = math.sqrt(_PRIOR_PRECISION * variance)
        wanted = np.r_[slopes.T @ state.parameters - state.residuals[sought], pull * self._drawn_parameters]
        aim = lsq_linear(np.vstack([slopes.T, pull * np.eye(count)]), wanted, (0, 1), method="bvls").x
        for share in (1, 0.3):
            new = self._state(state.fields, state.parameters + share * (aim - state.parameters), state.counts)
            if self._energy(new, variance) < self._energy(state, variance):
                self._changes += 1
                return new
        return state

    def _state(self, fields: np.ndarray, parameters: np.ndarray, counts: np.ndarray | None = None) -> _State:
        """Run the forward model."""
        matcher, patterns = self._matcher, self._proposer.patterns
        progress.report(self._runs / matcher.max_runs)
        self._runs += 1
        simulated = matcher.forward(self._proposer.as_given(fields).copy(), parameters)
        residuals = (simulated - matcher.observed) / matcher.errors
        self._lowest, self._highest = np.fmin(self._lowest, residuals), np.fmax(self._highest, residuals)
        counts = patterns.counts(fields[0]) if counts is None else counts
        return _State(fields, parameters, residuals, counts, self._proposer.wear(counts))

    def _set_aside_unreached(self) -> None:
        """Stop seeking observations that no run has come near, so that they do not spoil the fit of the others."""
        reached = (self._lowest < FAR) & (self._highest > -FAR) & self._known
        self._sought = reached if 2 * reached.sum() > self._known.sum() else self._known

    def _squares(self, state: _State) -> float:
        return float(np.sum(state.residuals[self._sought] ** 2)) if np.isfinite(state.residuals).all() else math.inf

    def _is_met(self, state: _State) -> bool:
        count = int(self._sought.sum())
        return self._squares(state) <= count * misfit_limit(count) ** 2

    def _variance(self, state: _State) -> float:
        """Return the variance, in squared errors, by which a step from `state` is judged: the temperature."""
        return min(self._tuning.tolerance**2 * self._squares(state) / int(self._sought.sum()), 1e300) + 1e-300

    def _wear_cost(self, wear: float) -> float:
        return self._tuning.wear * max(wear - 1, 0)

    def _energy(self, state: _State, variance: float) -> float:
        prior = _PRIOR_PRECISION * float(np.sum((state.parameters - self._drawn_parameters) ** 2))
        return (self._squares(state) / variance + prior) / 2 + self._wear_cost(state.wear)
