"""Histograms, variograms and connectivity functions (quilting paper, sections 4.2 and 5.1).

Curves are (axis, lag) arrays, for the axes (z, y, x) and lags from 1. They are NaN where no pair of cells is known.
"""

import math

import numpy as np
from scipy import ndimage

from ...grid import Triple
from ...kernels.jit import kernel
from ...kernels.padding import padded_copy
from ...kernels.simd import LANES, differs, lane_bits, load, popcount, select
from ...variable import UNKNOWN
from .divergence import known_mean
from .encoding import Encoding, Field

LONGEST_LAG = 60
VARIOGRAM_LAGS = 30  # the lags, from 1, that count towards the variogram's error
_BARS = 30
_LANES = 256


class Curves:
    """The one- and two-point statistics by which realizations of `shape` are compared with one image."""

    def __init__(self, encoding: Encoding, shape: Triple) -> None:
        self._encoding = encoding
        image = encoding.image
        self._lags = [min(LONGEST_LAG, own // 3, other // 3) for own, other in zip(shape, image.codes.shape)]
        self._faces = ndimage.generate_binary_structure(3, 1)
        # To compare with a 2-D field, bodies are not joined between layers.
        self._faces[[0, 2]] &= min(shape[0], len(image.codes)) > 1
        known = image.values[image.codes != UNKNOWN].astype(float)
        self._quantiles = np.quantile(known, np.linspace(0.02, 0.98, 49))
        self.bar_edges = np.histogram_bin_edges(encoding.usual, _BARS)  # the outer bars take the tails

    def histogram(self, field: Field) -> tuple[np.ndarray, np.ndarray]:
        """Count the cells in each class, twice; or those up to each of the image's quantiles, and those in each bar."""
        known = field.codes != UNKNOWN
        if self._encoding.categorical:
            counts = np.bincount(field.classes[known], minlength=self._encoding.class_count)
            return counts, counts
        ordered = np.sort(field.values[known]).astype(float)
        bars = np.diff(np.searchsorted(ordered, self.bar_edges[1:-1]), prepend=0, append=len(ordered))
        return np.searchsorted(ordered, self._quantiles, "right"), bars

    def variogram(self, field: Field) -> np.ndarray:
        """Return half the mean squared difference of the scores; for classes, half the share of unlike pairs."""
        if self._encoding.categorical:
            known = field.codes != UNKNOWN
            pairs = self._all_pairs(known.shape) if known.all() else self._alike(known.view(np.uint8))
            alike = self._alike(field.codes + np.uint8(1))  # adding 1 wraps `UNKNOWN` around to 0
            return (pairs - alike) / np.where(pairs, 2 * pairs, np.nan)
        curves = np.full((3, LONGEST_LAG), np.nan)
        for axis, curve in enumerate(curves):
            _variogram(*_lines(field.scores, axis), np.empty((2, _LANES)), curve[: self._lags[axis]])
        return curves

    def connectivity(self, field: Field, variogram: np.ndarray) -> np.ndarray:
        """Return for each class the share of its pairs of cells that lie in one body, and 0 if it has no pair."""
        curves = np.zeros((self._encoding.class_count, 3, LONGEST_LAG))
        bodies = np.empty(field.classes.shape, np.int32)
        for rank, own in enumerate(curves):
            inside = field.classes == rank
            if count := ndimage.label(inside, self._faces, bodies):
                labels = bodies.astype(np.uint8) if count < 256 else bodies  # bytes are compared four times as fast
                own[...] = self._alike(labels) / np.maximum(self._alike(inside.view(np.uint8)), 1)
        return np.where(np.isnan(variogram), np.nan, curves)

    def _alike(self, labels: np.ndarray) -> np.ndarray:
        """Count by axis and lag the pairs of cells that have one label, other than 0."""
        counts, labels = np.zeros((3, LONGEST_LAG), np.int64), padded_copy(labels)
        for axis, own in enumerate(counts):
            lines, shift = _lines(labels, axis)
            _count_alike(lines, np.zeros(LANES, labels.dtype), shift, own[: self._lags[axis]])
        return counts

    def _all_pairs(self, shape: tuple[int, ...]) -> np.ndarray:
        sides, lags = np.array(shape)[:, None], np.arange(1, LONGEST_LAG + 1)
        return np.maximum(sides - lags, 0) * (math.prod(shape) // sides) * (lags <= np.array(self._lags)[:, None])


def variogram_errors(ensemble: np.ndarray, image: np.ndarray) -> np.ndarray:
    """Return the signed relative error at each lag that counts. Where the image's curve is 0, its mean is the unit."""
    ensemble = ensemble[:, :VARIOGRAM_LAGS]
    image = image[:, :VARIOGRAM_LAGS]
    return (ensemble - image) / np.where(image == 0, known_mean(image) or 1, image)


def _lines(values: np.ndarray, axis: int) -> tuple[np.ndarray, int]:
    """Return `values` as rows in which a step along `axis` is a shift, and that shift."""
    return np.ascontiguousarray(values).reshape(math.prod(values.shape[:axis]), -1), math.prod(values.shape[axis + 1 :])


@kernel
def _variogram(lines: np.ndarray, shift: int, scratch: np.ndarray, curve: np.ndarray) -> None:
    # One sum for each lane of a vector: the compiler would not vectorise a single sum of floats.
    sums, counts = scratch[0], scratch[1]
    for lag in range(len(curve)):
        for lane in range(_LANES):
            sums[lane] = 0
            counts[lane] = 0
        pairs = lines.shape[1] - (lag + 1) * shift
        for line in range(len(lines)):
            for start in range(0, pairs, _LANES):
                first = lines[line, start:]
                second = lines[line, start + (lag + 1) * shift :]
                for lane in range(min(_LANES, pairs - start)):
                    square = (first[lane] - second[lane]) * (first[lane] - second[lane])
                    sums[lane] += square if square == square else np.float32(0)
                    counts[lane] += square == square
        total, count = 0.0, 0.0
        for lane in range(_LANES):
            total = total + sums[lane]
            count = count + counts[lane]
        curve[lag] = total / count / 2


@kernel
def _count_alike(labels: np.ndarray, nothing: np.ndarray, shift: int, counts: np.ndarray) -> None:
    lines, length = labels.shape
    blank = load(nothing, 0)
    for lag in range(len(counts)):
        reach, alike = (lag + 1) * shift, 0
        for line in range(lines):
            end = (line + 1) * length - reach
            for start in range(line * length, end, LANES):
                first = load(labels, start)
                lanes = lane_bits(select(differs(first, load(labels, start + reach)), blank, differs(first, blank)))
                alike += popcount(lanes & ((1 << min(end - start, LANES)) - 1))
        counts[lag] = alike
