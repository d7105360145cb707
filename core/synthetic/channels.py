"""Classes and values as channels of bytes that can be averaged, resized and turned back."""

from collections.abc import Sequence

import numpy as np
from scipy import ndimage

from ..sampling import even_indices

RANKS = (np.arange(512) + 0.5) / 512  # at which histograms are matched
_SAMPLED = 30_000  # cells, for a histogram
_SMOOTHING = 0.35  # of a coarse cell, before shrinking: less aliases, and more wipes out thin beds


class ClassChannels:
    """An indicator for each class; of two classes, for the second alone."""

    def __init__(self, images: Sequence[np.ndarray], classes: int) -> None:
        counts = [np.bincount(image.ravel(), minlength=classes)[:classes] for image in images]
        self._shares = np.mean([own / own.sum() for own in counts], axis=0)
        self._indicated = np.arange(1 if classes == 2 else 0, classes, dtype=np.uint8)
        self.count = len(self._indicated)

    def of(self, codes: np.ndarray) -> np.ndarray:
        """Return class numbers as (..., channel)."""
        return np.asarray((codes[..., None] == self._indicated) * np.uint8(255))

    def classes(self, votes: np.ndarray) -> np.ndarray:
        """Return the class that wins each cell, with handicaps that give each the images' mean share."""
        sample = _sample(votes)
        if self.count == 1:
            return np.asarray(votes[..., 0] > np.quantile(sample, self._shares[0])).astype(np.uint8)
        handicaps = np.zeros(self.count, np.float32)
        # Four rounds, since correcting one class's share changes the others' a little.
        for code in np.tile(np.arange(self.count), 4):
            rivals = np.delete(sample + handicaps, code, axis=1).max(axis=1)
            handicaps[code] = np.quantile(rivals - sample[:, code], self._shares[code])
        return np.asarray((votes + handicaps).argmax(axis=-1).astype(np.uint8))


class ValueChannels:
    """One channel: the byte codes of the values."""

    count = 1

    def __init__(self, images: Sequence[np.ndarray]) -> None:
        known = [np.sort(image[~np.isnan(image)]) for image in images]
        size = max(map(len, known))  # so that each image counts alike
        self._values = np.sort(np.concatenate([own[np.arange(size) * len(own) // size] for own in known]))

    def of(self, codes: np.ndarray) -> np.ndarray:
        """Return byte codes as (..., channel)."""
        return codes[..., None]

    def values(self, votes: np.ndarray) -> np.ndarray:
        """Return the images' own values, in the order of the votes."""
        result = np.empty(votes.size, self._values.dtype)
        ranks = (np.arange(votes.size) + 0.5) * (len(self._values) / votes.size)
        result[np.argsort(votes, axis=None, kind="stable")] = self._values[ranks.astype(np.int64)]
        return result.reshape(votes.shape[:-1])


def match_histograms(channels: np.ndarray, quantiles: np.ndarray) -> np.ndarray:
    """Return (..., channel) as bytes that have the (rank, channel) `quantiles` at `RANKS`."""
    matched = np.empty(channels.shape, np.uint8)
    # Interpolation needs these to rise strictly.
    own = np.quantile(_sample(channels), RANKS, axis=0) + 1e-5 * RANKS[:, None]
    for channel in range(channels.shape[-1]):
        matched[..., channel] = np.interp(channels[..., channel], own[:, channel], quantiles[:, channel]).round()
    return matched


def resized(values: np.ndarray, shape: Sequence[int]) -> np.ndarray:
    """Return single-precision `values` with their first axes interpolated linearly to `shape`."""
    for axis, (old, new) in enumerate(zip(values.shape, shape, strict=False)):
        if new < old:
            values = ndimage.gaussian_filter1d(values, _SMOOTHING * old / new, axis)
        if new != old:
            places = ((np.arange(new) + 0.5) * old / new - 0.5).clip(0, old - 1)
            before = np.minimum(places.astype(int), old - 2)
            share = (places - before).astype(np.float32).reshape(-1, *[1] * (values.ndim - axis - 1))
            values = values.take(before, axis) * (1 - share) + values.take(before + 1, axis) * share
    return values


def _sample(channels: np.ndarray) -> np.ndarray:
    cells = channels.reshape(-1, channels.shape[-1])
    return cells if len(cells) <= _SAMPLED else np.asarray(cells[even_indices(len(cells), _SAMPLED)])
