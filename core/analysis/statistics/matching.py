"""Find where in the training image each window of a realization's layer comes from.

A tree over the windows' principal components proposes places, and each window then tries its neighbours' offsets, as
in PatchMatch. Unlike the optimizer's E-step, this search draws nothing at random and allows unknown cells.
A place is held as an offset (layer, rows, columns), which all windows of one copied piece share.
"""

import itertools
import math
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy.spatial import cKDTree

from ...kernels.jit import kernel, step
from ...variable import UNKNOWN
from .encoding import Encoding

_COMPONENTS = 12
_MAX_INDEXED = 250_000  # windows of the image; a larger one is indexed on a lattice
_BATCH = 2048  # windows described at once
_MIN_KNOWN = 0.6  # the share of a window's cells that a comparison needs


class WindowMatches(NamedTuple):
    """Windows on a lattice. Arrays are (row, column) of that lattice."""

    tops: np.ndarray  # the first cell of the windows in each row
    lefts: np.ndarray
    offsets: np.ndarray
    errors: np.ndarray  # mean squared difference over the image's variance; NaN for too few known cells
    contrasts: np.ndarray  # the variance within each window


class _Images(NamedTuple):
    """What the kernels compare, as byte codes."""

    layer: np.ndarray  # (y, x), of a realization
    image: np.ndarray
    side: int  # of a window
    cap: int  # the most that one cell's squared difference counts


class WindowMatcher:
    """Matches windows of `side` cells, half a side apart, to one image."""

    def __init__(self, encoding: Encoding, side: int) -> None:
        self.side = side
        self.spacing = max(side // 2, 1)
        self._encoding = encoding
        image = encoding.image
        self._cap = 1 if encoding.categorical else UNKNOWN**2  # a class differs or it does not
        codes = image.codes[image.codes != UNKNOWN]
        self._variance = float(encoding.variance / 2 if encoding.categorical else codes.var()) or 1.0
        layers, rows, columns = np.subtract(image.codes.shape, (0, side - 1, side - 1))
        self._stride = min(math.ceil(math.sqrt(layers * rows * columns / _MAX_INDEXED)), self.spacing)
        places = np.mgrid[:layers, : rows : self._stride, : columns : self._stride].reshape(3, -1).T
        planes = self._planes(image.scores)
        generator = np.random.default_rng(0)
        self._basis = _principal_axes(self._windows(planes, generator.choice(places, _BATCH)), generator)
        described = self._describe(planes, places)
        # Images of classes repeat windows by the thousand, and a tree cannot split equal points.
        distinct = np.unique(described.round(3) @ generator.random(_COMPONENTS), return_index=True)[1]
        self._places = places[distinct]
        self._tree = cKDTree(described[distinct])

    def __call__(self, codes: np.ndarray, scores: np.ndarray) -> WindowMatches:
        """Match the windows of one (y, x) layer of a `Field`."""
        tops, lefts = (
            np.arange((length - self.side) % self.spacing // 2, length - self.side + 1, self.spacing)
            for length in codes.shape
        )
        shape = len(tops), len(lefts)
        offsets = np.zeros((*shape, 3), np.int64)
        errors = np.full(shape, np.inf)
        images = _Images(np.ascontiguousarray(codes), self._encoding.image.codes, side=self.side, cap=self._cap)
        planes = self._planes(scores[None])
        _improve(images, tops, lefts, self._proposals(planes, tops, lefts), offsets, errors)
        _, groups, votes = np.unique(
            offsets.reshape(-1, 3) @ (2**42, 2**21, 1), return_inverse=True, return_counts=True
        )
        order = np.argsort(-votes[groups], kind="stable")
        _spread_ties(images, tops, lefts, order, offsets, errors, np.zeros(shape, bool), np.empty_like(order))
        corners = np.ix_(tops, lefts)
        windows = (sliding_window_view(plane[0], (self.side, self.side))[corners] for plane in planes)
        contrasts = np.sum([each.var((2, 3)) for each in windows], 0)
        return WindowMatches(
            tops, lefts, offsets, np.where(np.isinf(errors), np.nan, errors / self._variance), contrasts
        )

    def _proposals(self, planes: list[np.ndarray], tops: np.ndarray, lefts: np.ndarray) -> np.ndarray:
        """Return offsets to try, as (row, column, proposal, 3). Shifted windows meet the image's lattice."""
        corners = np.stack(np.meshgrid([0], tops, lefts, indexing="ij"), -1).reshape(-1, 3)
        last = np.subtract(planes[0].shape, (1, self.side, self.side))
        nearest = list(range(1, min(3 if self._stride == 1 else 1, len(self._places)) + 1))
        proposals = []
        for shift in itertools.product([0], range(self._stride), range(self._stride)):
            shifted = np.minimum(corners + shift, last)
            found = self._tree.query(self._describe(planes, shifted), nearest, eps=3)[1]
            proposals.append((self._places[found] - shifted[:, None]).astype(np.int64))
        return np.concatenate(proposals, 1).reshape(len(tops), len(lefts), -1, 3)

    def _planes(self, scores: np.ndarray) -> list[np.ndarray]:
        return [np.where(np.isnan(channel), 0, channel) for channel in self._encoding.channels(scores)]

    def _windows(self, planes: list[np.ndarray], places: np.ndarray) -> np.ndarray:
        views = (sliding_window_view(plane, (self.side, self.side), (1, 2)) for plane in planes)
        return np.concatenate([view[tuple(places.T)].reshape(len(places), -1) for view in views], 1)

    def _describe(self, planes: list[np.ndarray], places: np.ndarray) -> np.ndarray:
        batches = (places[start : start + _BATCH] for start in range(0, len(places), _BATCH))
        return np.concatenate([self._windows(planes, batch) @ self._basis for batch in batches])


def _principal_axes(windows: np.ndarray, generator: np.random.Generator) -> np.ndarray:
    """Return the directions in which `windows` vary most, by subspace iteration."""
    axes = generator.standard_normal((windows.shape[1], _COMPONENTS), np.float32)
    for _ in range(6):
        axes = np.linalg.qr(windows.T @ (windows @ axes))[0]
    return axes


@step
def _error(images: _Images, top: int, left: int, z: int, down: int, right: int, limit: float) -> float:
    """Return the mean capped squared difference of a window to the image, or infinity once it passes `limit`."""
    layer, image, side, cap = images
    y, x = top + down, left + right
    if min(y, x) < 0 or y + side > image.shape[1] or x + side > image.shape[2]:
        return np.inf
    total, count = 0, 0
    for row in range(side):
        here = layer[top + row, left:]
        there = image[z, y + row, x:]
        for column in range(side):
            known = (here[column] != UNKNOWN) & (there[column] != UNKNOWN)
            difference = np.int64(here[column]) - np.int64(there[column])
            total += known * min(difference * difference, cap)
            count += known
        if total > limit * side * side + 0.5:
            return np.inf
    return total / count if count >= _MIN_KNOWN * side * side else np.inf


@kernel
def _improve(
    images: _Images, tops: np.ndarray, lefts: np.ndarray, proposals: np.ndarray, offsets: np.ndarray, errors: np.ndarray
) -> None:
    """Try for each window its proposals, the offsets of the windows around it, and the places beside its best."""
    rows, columns = errors.shape
    for sweep in range(3):
        way = 1 - 2 * (sweep % 2)
        for index in range(rows * columns):
            row, column = divmod(index if way > 0 else rows * columns - 1 - index, columns)
            top, left = tops[row], lefts[column]
            best = offsets[row, column]
            error = errors[row, column]
            for proposal in proposals[row, column, : proposals.shape[2] if sweep == 0 else 0]:
                error = _try(images, top, left, proposal[0], proposal[1], proposal[2], best, error)
            for y, x in ((row, column - way), (row - way, column)):
                beside = offsets[min(max(y, 0), rows - 1), min(max(x, 0), columns - 1)]
                error = _try(images, top, left, beside[0], beside[1], beside[2], best, error)
            for down, right in ((-1, 0), (1, 0), (0, -1), (0, 1)):
                error = _try(images, top, left, best[0], best[1] + down, best[2] + right, best, error)
            errors[row, column] = error


@step
def _try(images: _Images, top: int, left: int, z: int, down: int, right: int, best: np.ndarray, least: float) -> float:
    """Make an offset the window's `best` if its error is under the `least` so far, and return the lesser."""
    error = _error(images, top, left, z, down, right, least) if least else np.inf
    if error >= least:
        return least
    best[0] = z
    best[1] = down
    best[2] = right
    return error


@kernel
def _spread_ties(
    images: _Images,
    tops: np.ndarray,
    lefts: np.ndarray,
    order: np.ndarray,
    offsets: np.ndarray,
    errors: np.ndarray,
    settled: np.ndarray,
    pending: np.ndarray,
) -> None:
    """Flood each offset, in `order`, over the adjoining windows that it fits as well as their own.

    A window of plain background matches a thousand places, and would otherwise cut a copy into pieces.
    """
    rows, columns = errors.shape
    for seed in order:
        row, column = divmod(seed, columns)
        if settled[row, column] or errors[row, column] == np.inf:
            continue
        z = offsets[row, column, 0]
        down = offsets[row, column, 1]
        right = offsets[row, column, 2]
        settled[row, column] = True
        pending[0] = seed
        count = 1
        while count:
            count -= 1
            row, column = divmod(pending[count], columns)
            for side in range(4):
                y, x = row + (side == 0) - (side == 1), column + (side == 2) - (side == 3)
                if 0 <= y < rows and 0 <= x < columns and not settled[y, x]:
                    error = _error(images, tops[y], lefts[x], z, down, right, errors[y, x])
                    if error <= errors[y, x] and error < np.inf:
                        offsets[y, x, 0] = z
                        offsets[y, x, 1] = down
                        offsets[y, x, 2] = right
                        errors[y, x] = error
                        settled[y, x] = True
                        pending[count] = y * columns + x
                        count += 1
