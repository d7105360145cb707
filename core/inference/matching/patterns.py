"""How far a field's patterns have strayed from those of free realizations.

A search accepts whatever fits, and among thousands of proposals it finds the rare bad ones, such as a channel that is
pinched off. So the frequencies of patterns are part of what it minimises.
"""

from collections.abc import Sequence

import numpy as np
from scipy.special import xlogy

from ...grid import Box

_SPACINGS = (1, 2, 4)  # cells between the points of a pattern
_BINS = 4093  # a prime. The patterns of two classes fit; those of more share bins


class Patterns:
    """Counts patterns of 3 x 3 points, or 2 x 2 x 2 in a volume, in fields (z, y, x) such as the `free` ones."""

    def __init__(self, free: Sequence[np.ndarray], categorical: bool) -> None:
        values = np.concatenate([field[~np.isnan(field)] for field in free])
        classes = np.unique(values) if categorical else None
        self._cuts = np.quantile(values, [1 / 3, 2 / 3]) if classes is None else (classes[1:] + classes[:-1]) / 2
        self._shape = shape = free[0].shape
        points = 2 if shape[0] > 1 else 3
        self._points = [min(points, side) for side in shape]
        counts = np.array([self.counts(field) for field in free])
        total = counts.sum(axis=0)
        self._shares = _as_shares(total)
        # Each is compared with the others, as a new field would be.
        self._usual = max(np.mean([_divergence(_as_shares(own), _as_shares(total - own)) for own in counts]), 1e-9)

    def counts(self, field: np.ndarray) -> np.ndarray:
        """Return the number (spacing, pattern) of each pattern in `field`, which may be a part of the grid."""
        classes = np.searchsorted(self._cuts, field)
        outside = np.isnan(field)
        counts = np.zeros((len(_SPACINGS), _BINS))
        for row, spacing in zip(counts, _SPACINGS, strict=True):
            codes, lost, base = classes, outside, len(self._cuts) + 1
            for axis, points in enumerate(self._points):
                step = min(spacing, (self._shape[axis] - 1) // max(points - 1, 1))
                room = max(field.shape[axis] - step * (points - 1), 0)
                parts = [(slice(None),) * axis + (slice(n * step, n * step + room),) for n in range(points)]
                codes = sum(codes[part] * pow(base, n, _BINS) for n, part in enumerate(parts))
                lost = np.logical_or.reduce([lost[part] for part in parts])
                base = pow(base, points, _BINS)
            row += np.bincount(codes[~lost] % _BINS, minlength=_BINS)
        return counts

    def change(self, field: np.ndarray, changed: np.ndarray, box: Box) -> np.ndarray:
        """Return the counts of `changed` less those of `field`, which differ only within `box`."""
        reach = _SPACINGS[-1] * (max(self._points) - 1)
        around = tuple(slice(max(part.start - reach, 0), part.stop + reach) for part in box)
        return self.counts(changed[around]) - self.counts(field[around])

    def error(self, counts: np.ndarray) -> float:
        """Return the divergence of these `counts` from those of the free fields, over that of a free field."""
        return float(_divergence(_as_shares(counts), self._shares) / self._usual)


def _as_shares(counts: np.ndarray) -> np.ndarray:
    return np.asarray(counts / np.maximum(counts.sum(axis=1, keepdims=True), 1))


def _divergence(first: np.ndarray, second: np.ndarray) -> float:
    """Return Jensen and Shannon's divergence, summed over the spacings."""
    seen = (first + second) > 0
    first, second = first[seen], second[seen]
    middle = (first + second) / 2
    return float((xlogy(first, first / middle) + xlogy(second, second / middle)).sum() / 2)
