"""A moving average of holes, whose reach is chosen by leaving whole holes out.

It has up to a few levels, from the widest to the narrowest. Each draws the level before it towards the data nearby:
`new = (Σ w·datum + prior·old) / (Σ w + prior)`, from 0 at first. So it fades to 0 where there are no data, and is meant
for residuals. It is taken only if it predicts left-out holes better than 0, by more than chance would.
"""

import itertools
import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from ...grid import Triple
from ...sampling import even_cells, even_indices
from .holes import Holes

Weights = Callable[[np.ndarray, np.ndarray], np.ndarray]  # by the lags southward and eastward, in cells

_MAX_LEVELS = 4
_PRIORS = 2.0 ** np.arange(-2, 8)  # in whole holes at the cell itself
_VERTICAL_REACHES = (0.0, 1.0, 2.0, 4.0, 8.0, math.inf)  # layers
_SIGNIFICANT = 2.0  # standard errors. Less finds trends in stationary fields; more misses those of small surveys
_FEW_BLOCKS = 12.0  # over the number of blocks, it is added: the best of many levels fits a few holes by chance
_MIN_GAIN = 0.001  # of the squared error, for each level
_MAX_HOLES, _MAX_PAIRS, _MAX_SCORED = 20_000, 4_000_000, 10_000  # with which the levels are chosen
_STEPS_PER_REACH = 4  # of the coarser grid on which a wide level is computed


class Kernel(NamedTuple):
    """Weights in plan. They are negligible beyond `extent` cells."""

    reach: float  # in cells: a Gaussian's standard deviation, or its like
    extent: float
    weights: Weights
    step: int = 1  # cells over which the weights hardly change

    @classmethod
    def gaussian(cls, reach: float) -> "Kernel":
        """Return a round kernel. An infinite `reach` weighs all holes alike."""
        step = max(int(min(reach, 2**30) / _STEPS_PER_REACH), 1)
        return cls(
            reach, 4 * reach, lambda south, east: np.exp(-((south / reach) ** 2 + (east / reach) ** 2) / 2), step
        )


class AverageLevel(NamedTuple):
    """One step of the average."""

    kernel: Kernel
    vertical_reach: float  # layers
    prior: float


class Smoothing(NamedTuple):
    """The levels, of which there may be none, and the mean squared error that they leave in left-out holes."""

    levels: list[AverageLevel]
    variance: float


def round_kernels(shape: Triple) -> list[Kernel]:
    """Return the kernels to choose from: doubling from a cell, and one that spans the grid."""
    reaches = 2.0 ** np.arange(max(math.log2(max(shape[1:]) / 2), 1))
    return [Kernel.gaussian(reach) for reach in (*reaches.tolist(), math.inf)]


def chosen_levels(
    holes: Holes, kernels: Sequence[Kernel], counted: Weights | None, block: float, least_prior: float = 0.0
) -> Smoothing:
    """Return the levels, of some of the `kernels`, that best predict each hole from the others.

    `counted` is false at the lags within which holes are left out together. Errors are taken to be alike within
    squares of `block` cells. No level has a prior below `least_prior`.
    """
    trial = _Trial(holes, kernels, counted, block)
    priors = _PRIORS[least_prior <= _PRIORS].tolist()
    chain: list[tuple[int, int, float]] = []
    while len(chain) < min(_MAX_LEVELS, len(kernels)):
        longer = trial.extended(chain, priors)
        for level in longer if chain else ():
            longer = trial.extended([other for other in longer if other != level], priors)
        if trial.errors(longer).sum() > (1 - _MIN_GAIN) * trial.errors(chain).sum():
            break
        chain = longer
    if not trial.is_significant(chain):
        chain = []
    levels = [AverageLevel(trial.kernels[kernel], trial.vertical[vertical], prior) for kernel, vertical, prior in chain]
    return Smoothing(levels, float(trial.errors(chain).mean()))


def moving_average(holes: Holes, levels: Sequence[AverageLevel], shape: Triple) -> np.ndarray:
    """Return (channel, z, y, x). An axis along which it does not vary has the length 1."""
    average = np.zeros((holes.channels.shape[2], 1, 1, 1), np.float32)
    for kernel, vertical_reach, prior in levels:
        counts = _vertical_weights(shape[0], vertical_reach) @ _with_counts(holes)
        near = _summed(holes.places, counts[:, :1] if math.isinf(vertical_reach) else counts, kernel, shape)
        average = (near[:-1] + np.float32(prior) * average) / (np.maximum(near[-1], 0) + np.float32(prior))
    return average


def average_at(holes: Holes, levels: Sequence[AverageLevel], places: np.ndarray) -> np.ndarray:
    """Return the average (place, channel) at `places` (3, n) alone."""
    columns, column = np.unique(places[1:].T, axis=0, return_inverse=True)
    counts = _with_counts(holes)
    average = np.zeros((len(columns), *holes.channels.shape[1:]), np.float32)
    for part in np.array_split(np.arange(len(columns)), len(columns) * len(counts) // _MAX_PAIRS + 1):
        lags = (holes.places[None] - columns[part, None]).transpose(2, 0, 1)
        for kernel, vertical_reach, prior in levels:
            in_plan = np.tensordot(kernel.weights(*lags), counts, 1)
            near = _vertical_weights(counts.shape[1], vertical_reach) @ in_plan
            average[part] = (near[..., :-1] + prior * average[part]) / (near[..., -1:] + prior)
    return np.asarray(average[column.ravel(), places[0]])


class _Trial:
    """The sums near a sample of the data, without their own holes, from which any chain of levels is scored.

    A level is (kernel, vertical reach, prior), the first two by their index.
    """

    def __init__(self, holes: Holes, kernels: Sequence[Kernel], counted: Weights | None, block: float) -> None:
        count, layers = holes.known.shape
        if count > _MAX_HOLES:
            holes = holes.only(np.unique(even_indices(count, _MAX_HOLES)))
        thinning = count / len(holes.places)
        left_out = even_cells(np.ones(len(holes.places), bool), _MAX_PAIRS // len(holes.places))
        hole, layer = np.divmod(even_cells(holes.known[left_out].ravel(), _MAX_SCORED), layers)
        south, east = (holes.places[None] - holes.places[left_out, None]).transpose(2, 0, 1).astype(np.float32)
        others = ((south != 0) | (east != 0)) & (counted(south, east) if counted else True)
        self.kernels = sorted(kernels, key=lambda kernel: -kernel.reach)
        self.vertical = [
            reach for reach in _VERTICAL_REACHES if reach < layers / 2 or (math.isinf(reach) and layers > 1)
        ]
        self._observed = np.ascontiguousarray(holes.channels[left_out[hole], layer].T)
        self._blocks = np.unique(holes.places[left_out[hole]] // max(block, 1), axis=0, return_inverse=True)[1].ravel()
        counts = _with_counts(holes)
        self._near = []
        for kernel in self.kernels:
            weights = (kernel.weights(south, east) * others * thinning).astype(np.float32)
            weights[weights < 1e-12] = 0  # smaller numbers slow the processor down
            in_plan = (weights @ counts.reshape(len(counts), -1)).reshape(len(left_out), layers, -1)
            smoothed = (_vertical_weights(layers, reach) @ in_plan for reach in self.vertical)
            self._near.append([np.ascontiguousarray(own[hole, layer].T) for own in smoothed])

    def extended(self, chain: list[tuple[int, int, float]], priors: list[float]) -> list[tuple[int, int, float]]:
        """Return the chain with the level added that suits it best."""
        best, least = chain, math.inf
        for kernel in sorted(set(range(len(self.kernels))) - {level[0] for level in chain}):
            before = self._estimate([level for level in chain if level[0] < kernel])
            # The narrower levels are linear in what they are given.
            narrower = [level for level in chain if level[0] > kernel]
            offset = self._estimate(narrower)
            factor, missing = self._estimate(narrower, start=1.0)[0] - offset[0], self._observed - offset
            for vertical, prior in itertools.product(range(len(self.vertical)), priors):
                near = self._near[kernel][vertical]
                errors = (near[:-1] + prior * before) * (factor / (near[-1] + prior)) - missing
                if (misfit := float(np.vdot(errors, errors))) < least:
                    best, least = sorted([*chain, (kernel, vertical, prior)]), misfit
        return best

    def errors(self, chain: list[tuple[int, int, float]]) -> np.ndarray:
        """Return the squared error at each datum."""
        return np.asarray(((self._estimate(chain) - self._observed) ** 2).sum(axis=0, dtype=float))

    def is_significant(self, chain: list[tuple[int, int, float]]) -> bool:
        """Whether `chain` predicts better than 0 by more than chance would."""
        gains = self.errors([]) - self.errors(chain)
        deviations = np.bincount(self._blocks, gains - gains.mean())
        if len(deviations) < 3:
            return False
        variance = (deviations**2).sum() * len(deviations) / (len(deviations) - 1)
        return bool(gains.sum() > (_SIGNIFICANT + _FEW_BLOCKS / len(deviations)) * math.sqrt(variance))

    def _estimate(self, chain: list[tuple[int, int, float]], start: float = 0.0) -> np.ndarray:
        estimate = np.full_like(self._observed, start)
        for kernel, vertical, prior in chain:
            near = self._near[kernel][vertical]
            estimate = (near[:-1] + prior * estimate) / (near[-1] + prior)
        return estimate


def _with_counts(holes: Holes) -> np.ndarray:
    """Return the channels (hole, layer, channel), and after them one that is 1 at each datum."""
    return np.concatenate([holes.channels, holes.known[..., None]], axis=2, dtype=np.float32)


def _vertical_weights(layers: int, reach: float) -> np.ndarray:
    """Return Gaussian weights (layer, layer) that sum to 1, so that a whole hole counts once."""
    weights = np.exp(-((np.subtract.outer(np.arange(layers), np.arange(layers)) / max(reach, 1e-3)) ** 2) / 2)
    weights[weights < 1e-6] = 0
    return np.asarray(weights / weights.sum(axis=1, keepdims=True), np.float32)


def _summed(places: np.ndarray, counts: np.ndarray, kernel: Kernel, shape: Triple) -> np.ndarray:
    """Return as (channel, layer, y, x) the weighted sums of the `counts` (hole, layer, channel) around each cell."""
    from scipy import fft

    if math.isinf(kernel.reach):
        return np.asarray(counts.sum(axis=0).T[..., None, None])
    step = kernel.step
    sides = [math.ceil((side - 1) / step) + 1 for side in shape[1:]]
    torus = [fft.next_fast_len(side + min(math.ceil(kernel.extent / step), side - 1), real=True) for side in sides]
    lags = np.ix_(*(step * np.rint(fft.fftfreq(side) * side) for side in torus))
    spectrum = fft.rfft2(kernel.weights(*lags)).astype(np.complex64)
    nodes = np.ravel_multi_index(tuple(np.rint(places / step).astype(int).T), sides)
    sums = np.empty((counts.shape[2], counts.shape[1], *shape[1:]), np.float32)
    for channel, layer in np.ndindex(*sums.shape[:2]):
        binned = np.bincount(nodes, counts[:, layer, channel], math.prod(sides)).reshape(sides).astype(np.float32)
        coarse = fft.irfft2(fft.rfft2(binned, torus) * spectrum, torus)[: sides[0], : sides[1]]
        sums[channel, layer] = _refined(_refined(coarse.T, shape[2], step).T, shape[1], step)
    return sums


def _refined(rows: np.ndarray, count: int, step: int) -> np.ndarray:
    """Return `count` rows, interpolated between those that stand `step` apart."""
    if step == 1:
        return rows
    before, offset = np.divmod(np.arange(count), step)
    share = (offset / step).astype(np.float32)[:, None]
    return np.asarray(rows[before] * (1 - share) + rows[np.minimum(before + 1, len(rows) - 1)] * share)
