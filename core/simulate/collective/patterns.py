"""How far a field's patterns have strayed from those that it should have.

A search accepts whatever fits, and among thousands of proposals it finds the rare bad ones, such as a channel that is
pinched off. So the frequencies of patterns are part of what it minimises.
"""

from collections.abc import Sequence

import numpy as np

from ...grid import Box, Triple

_SPACINGS = (1, 2, 4)  # cells between the points of a pattern
_BINS = 4093  # a prime. The patterns of two classes fit; those of more share bins


class PatternCounts:
    """Counts patterns of 3 x 3 points, or 2 x 2 x 2 in a volume, and compares them with those of the `references`.

    All fields are (z, y, x), and the realizations have this `shape`.
    """

    def __init__(self, references: Sequence[np.ndarray], shape: Triple, categorical: bool) -> None:
        values = np.concatenate([field[~np.isnan(field)] for field in references]).astype(float)
        classes = np.unique(values) if categorical else None
        self._cuts = np.quantile(values, [1 / 3, 2 / 3]) if classes is None else (classes[1:] + classes[:-1]) / 2
        self._shape = np.min([shape, *(field.shape for field in references)], axis=0).tolist()
        self._points = [min(2 if self._shape[0] > 1 else 3, side) for side in self._shape]
        self._shares = _as_shares(np.sum([self.counts(field) for field in references], axis=0))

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
                codes = np.asarray(sum(codes[part] * pow(base, n, _BINS) for n, part in enumerate(parts)))
                lost = np.logical_or.reduce([lost[part] for part in parts])
                base = pow(base, points, _BINS)
            row += np.bincount(codes[~lost] % _BINS, minlength=_BINS)
        return counts

    def change(self, field: np.ndarray, changed: np.ndarray, box: Box) -> np.ndarray:
        """Return the counts of `changed` less those of `field`, which differ only within `box`."""
        reach = _SPACINGS[-1] * (max(self._points) - 1)
        around = tuple(slice(max(part.start - reach, 0), part.stop + reach) for part in box)
        return self.counts(changed[around]) - self.counts(field[around])

    def errors(self, counts: np.ndarray) -> np.ndarray:
        """Return for each spacing Jensen and Shannon's divergence of `counts` from the references'. It is above 0."""
        from scipy.special import rel_entr

        seen = np.flatnonzero((counts + self._shares).any(axis=0))
        first, second = _as_shares(counts[:, seen]), self._shares[:, seen]
        middle = (first + second) / 2
        return np.asarray(np.maximum((rel_entr(first, middle) + rel_entr(second, middle)).sum(axis=1) / 2, 1e-6))


def _as_shares(counts: np.ndarray) -> np.ndarray:
    return np.asarray(counts / np.maximum(counts.sum(axis=1, keepdims=True), 1))
