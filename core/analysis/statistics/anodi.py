"""The analysis of distance, ANODI (Tan 2014; FPSIM paper, section 3.3): pattern histograms at several resolutions."""

import functools
import itertools
import math
import warnings
from collections.abc import Iterable, Iterator, Sequence

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ...grid import Triple
from .divergence import Shares, jensen_shannon, known_mean
from .encoding import Encoding, Field

_BINARY_LEVELS = 10
_BINARY_SIDE = 4
_LEVELS = 3
_PROTOTYPES = 50
_PATCH = (1, 20, 20)
_PATCH_3D = (4, 10, 10)
_MAX_PATCHES = 2500  # of a field at one level; beyond it they are taken on a lattice
_BATCH = 2**18  # values
_MIN_KNOWN = 0.8  # of a patch's cells


class PatternClusters:
    """Counts the patterns of one image, and of realizations of `shape`. Level g is the field shrunk to 1/g."""

    def __init__(self, encoding: Encoding, shape: Triple) -> None:
        self._encoding = encoding
        self._binary = encoding.categorical and encoding.class_count <= 2
        self._room = np.minimum(shape, encoding.image.codes.shape)
        self.levels = _BINARY_LEVELS if self._binary else _LEVELS
        if not self._binary:
            channels = encoding.channels(encoding.image.scores)
            self._prototypes = [_cluster(self._patches(channels, level)) for level in range(1, self.levels + 1)]

    def __call__(self, field: Field) -> list[Shares]:
        """Return a histogram for each level. It is empty where no pattern fits."""
        levels = range(1, self.levels + 1)
        if self._binary:
            return [Shares.of(self._count_binary(field.scores, level)) for level in levels]
        channels = self._encoding.channels(field.scores)
        return [Shares.of(_count_nearest(self._patches(channels, g), self._prototypes[g - 1])) for g in levels]

    def _factors(self, level: int) -> np.ndarray:
        """Return how much each axis shrinks: a thin one stops at four cells."""
        return np.clip(self._room // _BINARY_SIDE, 1, level)

    def _count_binary(self, scores: np.ndarray, level: int) -> np.ndarray:
        """Count the 4×4 patterns, in 3-D those of all three planes. A block takes its majority; a tie, its centre."""
        factors = self._factors(level)
        means = _shrink(scores, factors)
        centres = scores[tuple(slice(f // 2, f * n, f) for f, n in zip(factors, means.shape))]
        ones = np.where(means == 0.5, centres, means) > 0.5
        unknown = np.isnan(means)
        counts = [np.zeros(0, np.int64)]
        for plane in itertools.combinations(np.flatnonzero(self._room >= _BINARY_SIDE).tolist(), 2):
            patterns = _pack(ones, plane)
            whole = patterns[_pack(unknown, plane) == 0] if unknown.any() else patterns.ravel()
            counts.append(np.bincount(whole, minlength=2**_BINARY_SIDE**2))
        return np.concatenate(counts)

    def _patches(self, channels: list[np.ndarray], level: int) -> Iterator[np.ndarray]:
        """Yield the patches that are mostly known, as rows, and a few at a time so that they stay in the cache."""
        factors = self._factors(level)
        sides = np.clip(self._room // factors // 2, 1, _PATCH if self._room[0] == 1 else _PATCH_3D)
        shrunk = np.stack([_shrink(channel, factors) for channel in channels], -1)
        places = np.subtract(shrunk.shape[:3], sides - 1)
        if places.min() < 1:
            return
        known_share = max(1 - np.isnan(shrunk[..., 0]).mean(), 0.1)  # a masked field needs a denser lattice
        stride = next(s for s in itertools.count(1) if np.prod(-(-places // s)) * known_share <= _MAX_PATCHES)
        windows = sliding_window_view(shrunk, (*sides, len(channels)))[::stride, ::stride, ::stride]
        length = len(channels) * sides.prod()
        rows = max(_BATCH // (length * windows.shape[2]), 1)
        for layer, top in itertools.product(windows, range(0, windows.shape[1], rows)):
            patches = layer[top : top + rows].reshape(-1, length)
            yield patches if known_share == 1 else patches[np.isnan(patches).mean(1) <= 1 - _MIN_KNOWN]


def divergences(first: Sequence[Shares], second: Sequence[Shares]) -> np.ndarray:
    """Return the divergence of two fields' patterns at each level."""
    return np.array([jensen_shannon(*pair) for pair in zip(first, second)])


def pairwise(fields: Sequence[Sequence[Shares]]) -> np.ndarray:
    """Return the divergences of every two fields, as (field, field, level)."""
    table = np.zeros((len(fields), len(fields), len(fields[0])))
    for first, second in itertools.combinations(range(len(fields)), 2):
        table[first, second] = table[second, first] = divergences(fields[first], fields[second])
    return table


def over_levels(values: np.ndarray) -> np.ndarray:
    """Average the last axis of `values`, which runs over the levels g, with the weights 2⁻ᵍ."""
    return known_mean(values, -1, 0.5 ** np.arange(1, values.shape[-1] + 1))


def scaling(table: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return each field's place in a plane by classical multidimensional scaling, and what share each axis explains.

    The divergence is taken as a squared distance, which it is.
    """
    centring = np.eye(len(table)) - 1 / len(table)
    values, vectors = np.linalg.eigh(-0.5 * centring @ np.nan_to_num(over_levels(table)) @ centring)
    values = np.maximum(values[::-1], 0)
    vectors = vectors[:, ::-1]
    return vectors[:, :2] * np.sqrt(values[:2]), values[:2] / (values.sum() or 1)


def _along(axis: int, part: slice) -> tuple[slice, ...]:
    return (*[slice(None)] * axis, part)


def _shrink(values: np.ndarray, factors: np.ndarray) -> np.ndarray:
    """Return the means of whole blocks."""
    for axis, factor in enumerate(factors):
        end = values.shape[axis] // factor * factor
        values = functools.reduce(np.add, [values[_along(axis, slice(first, end, factor))] for first in range(factor)])
    return values / np.float32(math.prod(factors))


def _pack(bits: np.ndarray, plane: Sequence[int]) -> np.ndarray:
    """Return the 4×4 block of `bits` that starts at each cell, in the two axes of `plane`, as a 16-bit number."""
    packed = bits.astype(np.uint16)
    for axis, width in zip(plane, (1, _BINARY_SIDE)):
        room = max(packed.shape[axis] - _BINARY_SIDE + 1, 0)
        parts = [packed[_along(axis, slice(i, i + room))] * np.uint16(2 ** (i * width)) for i in range(_BINARY_SIDE)]
        packed = functools.reduce(np.add, parts)
    return packed


def _cluster(batches: Iterable[np.ndarray]) -> np.ndarray:
    """Return the prototypes of the patches, by k-means from a fixed start."""
    from scipy.cluster.vq import kmeans2

    patches = np.nan_to_num(np.concatenate(list(batches) or [np.zeros((0, 0))]), copy=False)
    if not len(patches):
        return patches
    drawn = patches[np.random.default_rng(0).permutation(len(patches))[: 4 * _PROTOTYPES]]
    start = np.array(list({patch.tobytes(): patch for patch in drawn}.values())[:_PROTOTYPES])
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "One of the clusters is empty")
        return kmeans2(patches, start, minit="matrix")[0]


def _count_nearest(batches: Iterable[np.ndarray], prototypes: np.ndarray) -> np.ndarray:
    """Count the patches that lie nearest to each prototype, over their known cells."""
    counts = np.zeros(len(prototypes), np.int64)
    squares = prototypes**2
    energies = squares.sum(1)
    for patches in batches if len(prototypes) else ():
        distances = energies - 2 * (patches @ prototypes.T)
        if (partial := np.isnan(distances[:, 0])).any():
            known = ~np.isnan(some := patches[partial])
            distances[partial] = known.astype(np.float32) @ squares.T - 2 * (np.where(known, some, 0) @ prototypes.T)
        counts += np.bincount(distances.argmin(1), minlength=len(counts))
    return counts
