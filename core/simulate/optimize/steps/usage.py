"""Usage penalties, which keep a field from using some kinds of pattern more than the image does.

Left alone, the search prefers plain patterns, which are near to everything: junctions, rare classes and
texture fade with each iteration. A penalty on what is overused holds the histogram of patterns. It is a factor, so
an exact match stays free.
"""

from typing import NamedTuple

import numpy as np

from ....kernels.jit import kernel, step
from ....kernels.references import by_reference
from .patterns import Patterns, patch_sums

_MAX_PENALTY = 2.0
_SAMPLE = 2**15


@by_reference
class PatternUsage(NamedTuple):
    """Without penalties the arrays are empty."""

    kinds: np.ndarray  # (z, y, x) by a pattern's start
    shares: np.ndarray  # of each kind in the image
    penalties: np.ndarray  # what multiplies the energy of a kind's patterns
    uses: np.ndarray  # counted by the search
    rate: float  # the power of a kind's overuse by which its penalty rises

    def fresh(self) -> "PatternUsage":
        """Return the usage of another field."""
        return self._replace(penalties=np.ones(len(self.shares)), uses=np.zeros(len(self.shares)))


NO_USAGE = PatternUsage(np.zeros((0, 0, 0), np.uint16), np.zeros(0), np.zeros(0), np.zeros(0), 0.0)


def pattern_usage(patterns: Patterns, count: int, rate: float) -> PatternUsage:
    """Sort the patterns into at most `count` kinds, by halving them on one feature after another."""
    features = _features(patterns)
    sample = np.ravel_multi_index(
        tuple(patterns.starts[:: -(-len(patterns.starts) // _SAMPLE)].T), patterns.squares.shape
    )
    kinds = np.zeros(patterns.squares.size, np.uint16)
    for depth in range(min(count, len(sample) // 4, 1024).bit_length() - 1):
        feature = features[depth % len(features)]
        owners, values = kinds[sample], feature[sample]
        means = np.bincount(owners, values, 2**depth) / np.maximum(np.bincount(owners, minlength=2**depth), 1)
        _halve(kinds, feature, means)
    counts = np.bincount(kinds[patterns.squares.ravel() >= 0], minlength=int(kinds.max()) + 1)
    shares = counts / counts.sum()
    return NO_USAGE._replace(kinds=kinds.reshape(patterns.squares.shape), shares=shares, rate=rate).fresh()


@kernel
def _halve(kinds: np.ndarray, feature: np.ndarray, means: np.ndarray) -> None:
    for start in range(np.uint64(len(kinds))):
        kinds[start] = 2 * kinds[start] + (feature[start] > means[kinds[start]])


@step
def adjust_penalties(usage: PatternUsage) -> None:
    """Raise the penalties of the kinds that are overused, lower the others', and start a new count."""
    patches = 0.0
    for uses in usage.uses:
        patches += uses
    for kind in range(len(usage.penalties)):
        excess = (usage.uses[kind] + 1) / (usage.shares[kind] * patches + 1)
        usage.penalties[kind] = min(max(usage.penalties[kind] * excess**usage.rate, 1 / _MAX_PENALTY), _MAX_PENALTY)
        usage.uses[kind] = 0


def _features(patterns: Patterns) -> list[np.ndarray]:
    """Return, by start, each channel's sum and the amount of change along each axis and diagonal."""
    cells, size = patterns.cells.astype(np.int16), np.array(patterns.size)
    features = [patch_sums(cells[..., channel], patterns.size) for channel in range(cells.shape[3])]
    for lag in ((0, 0, 1), (0, 1, 0), (1, 0, 0), (0, 1, 1), (0, 1, -1)):
        z, y, x = size - np.abs(lag)
        if min(z, y, x) > 0:
            ends = [tuple(slice(max(s * d, 0), min(s * d, 0) or None) for d in lag) for s in (1, -1)]
            features.append(patch_sums(abs(cells[ends[0]] - cells[ends[1]]).sum(3, np.int32), (z, y, x)))
    return [feature.ravel() for feature in features]
