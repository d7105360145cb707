"""Change single cells of a volume of classes until its slices hold small patterns as often as the images do.

Voting smooths: it rounds corners and loses thin beds. This restores them, by a descent on multiple-point histograms
as in Deutsch (1992), here of 3 x 3 cells at several spacings in each family of slices.
"""

import itertools
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from .. import progress
from ..kernels.jit import inlined, kernel
from ..kernels.random import integer_below, new_random_state, uniform
from ..variable import UNKNOWN

SPACINGS = (1, 2, 4)
BYTES_PER_CELL = 4 * 3 * len(SPACINGS)
_SLOTS = 2**18  # of a histogram. Patterns of up to four classes each have their own, and others seldom share one.
_SWEEPS = 40
# The share of the cells that a sweep visits. If it visited all, the changes would gather in the first cells.
_TRIED = 0.25
_OUTSIDE = _SLOTS  # the slot of a template that leaves the volume, which costs nothing


class Histograms(NamedTuple):
    """One histogram for each template: a family of slices and a spacing."""

    offsets: np.ndarray  # (template, 9): from a template's first cell to each, in the flat volume
    factors: np.ndarray  # (9,): a pattern's slot is the sum of its classes times these
    slots: np.ndarray  # (template, flat cell): of the pattern that starts there, after a margin of `offsets.max()`
    counts: np.ndarray  # (template, slot)
    targets: np.ndarray  # (template, slot)
    weights: np.ndarray  # (template,): one over the number of patterns
    costs: np.ndarray  # (template, slot, 2): of one pattern less, and of one more


def match_pattern_histograms(
    volume: np.ndarray, images: Mapping[int, np.ndarray], classes: int, generator: np.random.Generator
) -> None:
    """Change `volume` in place. `images` hold class numbers, by the axis that their slices lie across."""
    histograms = histograms_of(volume, images, classes)
    random_state = new_random_state(generator)
    for sweep in range(_SWEEPS):
        _sweep(volume, histograms, _TRIED, random_state)
        progress.report((sweep + 1) / _SWEEPS)


def histograms_of(volume: np.ndarray, images: Mapping[int, np.ndarray], classes: int) -> Histograms:
    """Count the patterns of `volume`, and those that the `images` ask for."""
    base = classes if classes**9 <= _SLOTS else 40_503  # odd, and with its bits well mixed
    factors = np.array([pow(base, place, _SLOTS) for place in range(9)], np.int32)
    offsets, slots, targets = [], [], []
    for (axis, image), spacing in itertools.product(images.items(), SPACINGS):
        seen = pattern_slots(image, spacing, factors)
        own = np.moveaxis(pattern_slots(np.moveaxis(volume, axis, 0), spacing, factors), 0, axis)
        if (seen != _OUTSIDE).any() and (own != _OUTSIDE).any():
            down, across = (spacing * stride for other, stride in enumerate(volume.strides) if other != axis)
            offsets.append([row * down + column * across for row, column in np.ndindex(3, 3)])
            slots.append(own.ravel())
            target = np.bincount(seen[seen != _OUTSIDE], minlength=_SLOTS + 1)
            targets.append(target * (np.count_nonzero(own != _OUTSIDE) / target.sum()))
    counts = np.array([np.bincount(own, minlength=_SLOTS + 1) for own in slots], float)
    histograms = Histograms(
        offsets=np.array(offsets),
        factors=factors,
        slots=np.pad(slots, ((0, 0), (np.max(offsets), 0)), constant_values=_OUTSIDE),
        counts=counts,
        targets=np.array(targets),
        weights=1 / counts[:, :_OUTSIDE].sum(axis=1),
        costs=np.zeros((*counts.shape, 2), np.float32),
    )
    _price_all(histograms)
    return histograms


def pattern_slots(slices: np.ndarray, spacing: int, factors: np.ndarray) -> np.ndarray:
    """Return the slot of the pattern that starts at each cell of (..., row, column)."""
    rows, columns = (max(side - 2 * spacing, 0) for side in slices.shape[-2:])
    slots = np.full(slices.shape, _OUTSIDE, np.int32)
    sums = np.zeros((*slices.shape[:-2], rows, columns), np.int32)
    whole = np.ones(sums.shape, bool)
    for (row, column), factor in zip(np.ndindex(3, 3), factors, strict=True):
        cells = slices[..., row * spacing :, column * spacing :][..., :rows, :columns]
        sums += cells.astype(np.int32) * factor
        whole &= cells != UNKNOWN
    slots[..., :rows, :columns] = np.where(whole, sums % _SLOTS, _OUTSIDE)
    return slots


@inlined
def _misfit(count: float, target: float) -> float:
    """Return a slot's part of the chi-square distance between two histograms."""
    return (count - target) ** 2 / max(count + target, 1e-9)


@inlined
def _price(histograms: Histograms, template: int, slot: int) -> None:
    count, target = histograms.counts[template, slot], histograms.targets[template, slot]
    now, weight = _misfit(count, target), histograms.weights[template]
    histograms.costs[template, slot, 0] = weight * (_misfit(max(count - 1, 0.0), target) - now)
    histograms.costs[template, slot, 1] = weight * (_misfit(count + 1, target) - now)


@kernel
def _price_all(histograms: Histograms) -> None:
    for template in range(len(histograms.offsets)):
        for slot in range(_SLOTS):
            _price(histograms, template, slot)


@kernel
def _sweep(volume: np.ndarray, histograms: Histograms, tried: float, random_state: np.ndarray) -> None:
    """Let some cells take the class of a neighbour, where that brings the histograms nearer.

    The faces stay as they are: their cells lie in so few patterns that every rare one would be put there.
    """
    layers, rows, columns = volume.shape
    margin = histograms.slots.shape[1] - volume.size
    for inner in np.ndindex(layers - 2, rows - 2, columns - 2):
        if uniform(random_state) >= tried:
            continue
        layer, row, column = inner[0] + 1, inner[1] + 1, inner[2] + 1
        old = new = np.int64(volume[layer, row, column])
        first = integer_below(random_state, 6)
        for turn in range(6):
            axis, side = divmod((first + turn) % 6, 2)
            step = 2 * side - 1
            new = np.int64(volume[layer + step * (axis == 0), row + step * (axis == 1), column + step * (axis == 2)])
            if new != old:
                break
        cell = margin + (layer * rows + row) * columns + column
        if new != old and _cost_of_change(histograms, cell, new - old) < 0:
            volume[layer, row, column] = new
            _record_change(histograms, cell, new - old)


@inlined
def _cost_of_change(histograms: Histograms, cell: int, change: int) -> float:
    cost = 0.0
    for template in range(len(histograms.offsets)):
        for place in range(9):
            slot = histograms.slots[template, cell - histograms.offsets[template, place]]
            if slot != _OUTSIDE:
                after = (slot + change * histograms.factors[place]) & (_SLOTS - 1)
                cost += histograms.costs[template, slot, 0] + histograms.costs[template, after, 1]
    return cost


@inlined
def _record_change(histograms: Histograms, cell: int, change: int) -> None:
    for template in range(len(histograms.offsets)):
        for place in range(9):
            start = cell - histograms.offsets[template, place]
            slot = histograms.slots[template, start]
            if slot != _OUTSIDE:
                after = (slot + change * histograms.factors[place]) & (_SLOTS - 1)
                histograms.slots[template, start] = after
                histograms.counts[template, slot] -= 1
                histograms.counts[template, after] += 1
                _price(histograms, template, slot)
                _price(histograms, template, after)
