"""Changes that a realization might take: a window of it is drawn anew, or its bodies are nudged aside."""

import math
from dataclasses import dataclass

import numpy as np

from ...grid import Box
from ...simulate.collective.patterns import PatternCounts
from ...simulate.simulator import Simulator
from ...simulate.windows import box_around, random_window, window_unit
from .nudging import Nudging
from .tuning import MatchTuning

_MAX_NODES = 1500  # of a change's summary, for each class
_RIM = 3  # cells around a change that it was drawn to join


@dataclass
class Proposal:
    """New `values` (variable, z, y, x) for a `box` of the grid."""

    box: Box
    values: np.ndarray
    summary: np.ndarray  # the change, blurred and on few nodes
    footprint: np.ndarray  # where it lies, on fewer nodes, summing to 1
    cells: int  # that it changes
    wear: float  # the change in the pattern error
    effect: np.ndarray | None = None  # on the residuals, once it has been run
    is_taken: bool = False
    run_at: int = 0  # how many changes the field had taken by then

    def applied_to(self, fields: np.ndarray) -> np.ndarray:
        """Return a copy of `fields` with the change."""
        changed = fields.copy()
        changed[(slice(None), *self.box)] = self.values
        return changed

    def touches(self, other: "Proposal") -> bool:
        """Whether the two lie so close that one would not join the other."""
        pairs = zip(self.box, other.box, strict=True)
        return all(own.start < theirs.stop + _RIM and theirs.start < own.stop + _RIM for own, theirs in pairs)


class Proposer:
    """Draws proposals through a simulator. Fields are (variable, z, y, x) here. Threads may share it."""

    def __init__(self, simulator: Simulator, seed: int, tuning: MatchTuning | None = None) -> None:
        self.simulator = simulator
        self.tuning = tuning = tuning or MatchTuning()
        problem = simulator.problem
        self._shape = shape = problem.shape
        self._inside = np.flatnonzero(np.broadcast_to(True if problem.mask is None else problem.mask, shape))
        self._lengths = lengths = window_unit(problem)
        free = [self.realize(seed, index) for index in range(tuning.references)]
        self.patterns = patterns = PatternCounts(
            [fields[0] for fields in free[::2]], shape, problem.primary.categorical
        )
        self._usual_errors = np.mean([patterns.errors(patterns.counts(fields[0])) for fields in free[1::2]], axis=0)
        self._nudging = Nudging(problem, lengths, tuning.nudge_slope)
        self._classes = [own.coding.levels if own.categorical else None for own in problem.simulated]
        self._spreads = [float(np.nanstd(values)) or 1.0 for values in free[0]]
        blur = np.maximum(tuning.blur * lengths, 0.5)
        while math.prod(len(_nodes(side, width)) for side, width in zip(shape, blur, strict=True)) > _MAX_NODES:
            blur *= 1.1
        self._fine, self._coarse = ([*map(_weights, shape, scale * blur)] for scale in (1, 3))

    def realize(self, seed: int, index: int = 0) -> np.ndarray:
        """Return a free realization."""
        return self.simulator.realize(seed, index).reshape(-1, *self._shape)

    def as_given(self, fields: np.ndarray) -> np.ndarray:
        """Return `fields` in the shape that the simulator's caller knows."""
        return fields.reshape(self.simulator.shape)

    def wear(self, counts: np.ndarray) -> float:
        """Return the pattern error of a field with these `counts`, over that of a free realization."""
        return float(np.mean(self.patterns.errors(counts) / self._usual_errors))

    def propose(self, fields: np.ndarray, counts: np.ndarray, generator: np.random.Generator) -> Proposal | None:
        """Return a change of `fields`, whose patterns have these `counts`, or None if the window came out the same."""
        centre = np.unravel_index(generator.choice(self._inside), self._shape)
        if self._nudging.is_allowed and generator.random() < self.tuning.nudged:
            window = random_window(centre, self._lengths, self.tuning.nudge_windows, generator)
            drawn = self._nudging(fields, window, generator)
        else:
            drawn = self._resimulated(
                fields, random_window(centre, self._lengths, self.tuning.windows, generator), generator
            )
        differs = ((drawn != fields) & ~np.isnan(drawn)).any(axis=0)
        if not differs.any():
            return None
        box = box_around(differs, (0, 0, 0))
        within = (slice(None), *box)
        change = self._channels(drawn[within]) - self._channels(fields[within])
        summary = np.r_[_blurred(change, self._fine, box), _blurred(change, self._coarse, box)]
        footprint = _blurred(differs[box][None], self._coarse, box)
        patterns = self.patterns.change(fields[0], drawn[0], box)
        wear = self.wear(counts + patterns) - self.wear(counts)
        return Proposal(box, drawn[within].copy(), summary, footprint / footprint.sum(), int(differs.sum()), wear)

    def _resimulated(self, fields: np.ndarray, window: Box, generator: np.random.Generator) -> np.ndarray:
        where = np.zeros(self._shape, bool)
        where[window] = True
        where, seed = where.reshape(self.simulator.grid_shape), int(generator.integers(2**62))
        return self.simulator.resimulate(self.as_given(fields), where, seed).reshape(fields.shape)

    def _channels(self, fields: np.ndarray) -> np.ndarray:
        """Return the indicator of each class, or the values in standard deviations. One indicator tells two classes."""
        channels = []
        for field, classes, spread in zip(fields, self._classes, self._spreads, strict=True):
            if classes is None:
                channels.append(np.nan_to_num(field / spread))
            else:
                channels += [field == code for code in classes[len(classes) == 2 :]]
        return np.array(channels, np.float32)


def _nodes(side: int, width: float) -> np.ndarray:
    count = math.ceil(side / (1.5 * width))
    return np.asarray((np.arange(count) + 0.5) * side / count - 0.5)


def _weights(side: int, width: float) -> np.ndarray:
    """Return the Gaussian weights (cell, node) along an axis. Those of a cell have the length 1."""
    weights = np.exp(-0.5 * ((np.arange(side)[:, None] - _nodes(side, width)) / width) ** 2)
    weights[weights < 1e-4] = 0  # numbers that underflow are slow
    return np.asarray(weights / np.linalg.norm(weights, axis=1, keepdims=True), np.float32)


def _blurred(channels: np.ndarray, weights: list[np.ndarray], box: Box) -> np.ndarray:
    for along, part in zip(weights, box, strict=True):
        channels = np.tensordot(channels, along[part], (1, 0))
    return channels.ravel()
