"""Tolls that keep a field from using some kinds of pattern more than the image does.

Left alone, the search prefers plain patterns, which are near to everything: junctions, rare classes and
texture fade with each iteration. A toll on what is overused is a Lagrange multiplier for the pattern histogram.
"""

from typing import NamedTuple

import numpy as np

from .patterns import Patterns, patch_sums

_SAMPLE = 2**15


class Balance(NamedTuple):
    """Without balancing the arrays are empty."""

    kinds: np.ndarray  # (z, y, x) by a pattern's start
    shares: np.ndarray  # of each kind in the image
    tolls: np.ndarray  # added to the energy of a kind's patterns
    uses: np.ndarray  # counted by the search

    def fresh(self) -> "Balance":
        """Return a balance for another field."""
        return self._replace(tolls=np.zeros(len(self.shares)), uses=np.zeros(len(self.shares)))

    def adjust(self, step: float) -> None:
        """Raise the toll of each kind by `step` for each doubling of its fair use, and start a new count."""
        if len(self.shares):
            self.tolls[:] += step * np.log2((self.uses + 1) / (self.shares * self.uses.sum() + 1))
            self.tolls[:] -= self.tolls.min()
            self.uses[:] = 0


NO_BALANCE = Balance(np.zeros((0, 0, 0), np.uint16), np.zeros(0), np.zeros(0), np.zeros(0))


def balance_of(patterns: Patterns, count: int) -> Balance:
    """Sort the patterns into at most `count` kinds, by halving them on one feature after another."""
    usable = patterns.squares.ravel() >= 0
    features = _features(patterns)
    sample = np.ravel_multi_index(
        tuple(patterns.starts[:: -(-len(patterns.starts) // _SAMPLE)].T), patterns.squares.shape
    )
    kinds = np.zeros(usable.size, np.uint16)
    for depth in range(min(count, len(sample) // 4, 1024).bit_length() - 1):
        feature = features[depth % len(features)]
        owners, values = kinds[sample], feature[sample]
        means = np.bincount(owners, values, 2**depth) / np.maximum(np.bincount(owners, minlength=2**depth), 1)
        kinds = 2 * kinds + (feature > means[kinds])
    shares = np.bincount(kinds[usable], minlength=int(kinds.max()) + 1) / np.count_nonzero(usable)
    return NO_BALANCE._replace(kinds=kinds.reshape(patterns.squares.shape), shares=shares).fresh()


def _features(patterns: Patterns) -> list[np.ndarray]:
    """Return, by start, each channel's sum and the amount of change along each axis and diagonal."""
    cells, size = patterns.cells.astype(np.int16), np.array(patterns.size)
    features = [patch_sums(cells[..., channel], patterns.size) for channel in range(cells.shape[3])]
    for lag in ((0, 0, 1), (0, 1, 0), (1, 0, 0), (0, 1, 1), (0, 1, -1)):
        z, y, x = size - np.abs(lag)
        if min(z, y, x) > 0:
            ends = [tuple(slice(max(s * d, 0), min(s * d, 0) or None) for d in lag) for s in (1, -1)]
            features.append(patch_sums(abs(cells[ends[0]] - cells[ends[1]]).sum(3), (z, y, x)))
    return [feature.ravel() for feature in features]
