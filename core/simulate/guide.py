"""What sparse data say about the cells between them, by simple kriging with the training image's covariance.

A patch sees the data in and near it. The guide tilts its choice by all the others, far ones too.
"""

import math
from typing import NamedTuple

import numpy as np

from ..grid import Triple
from ..variable import UNKNOWN
from .data_index import DataIndex

_MOST_NODES = 2**20
_LONGEST_SIDE = 256  # of the part of the image that gives the covariance, in nodes
_MOST_IMAGE_NODES = 2**17
_MOST_CLASSES = 8
_MOST_IN_A_MATRIX = 700
_NUGGET = 0.05  # of the variance: a datum stands for its whole node
_REACH = 2.0  # a continuous guide points this many standard deviations from the mean


class Guide(NamedTuple):
    """On a lattice of nodes `step` cells apart: the code to lean towards, and how far, from 0 to 255."""

    codes: np.ndarray
    weights: np.ndarray
    step: Triple


NO_GUIDE = Guide(np.zeros((0, 0, 0), np.uint8), np.zeros((0, 0, 0), np.uint8), (1, 1, 1))


def kriged_guide(
    codes: np.ndarray, shares: np.ndarray, categorical: bool, lengths: np.ndarray, data: DataIndex
) -> Guide:
    """Krige `data` with the covariance of the image `codes`, whose correlation `lengths` set the lattice."""
    step = np.clip(np.round(lengths / 3), 1, 8).astype(int)
    while math.prod(nodes := tuple(-(-np.array(data.shape) // step))) > _MOST_NODES:
        step += np.array(nodes) > 8
    if (step > 2 * lengths).any() or shares.max() == 1:
        return NO_GUIDE
    classes = np.argsort(-shares, kind="stable")[: min(np.count_nonzero(shares), _MOST_CLASSES)]
    scores = _scores(shares, classes[:1] if len(classes) == 2 else classes, categorical)
    covariance = _covariance(scores[:, _middle(codes[:: step[0], :: step[1], :: step[2]])], nodes)
    if covariance.flat[0] <= 0:
        return NO_GUIDE
    cells, owner = np.unique(np.ravel_multi_index(tuple((data.places // step).T), nodes), return_inverse=True)
    residuals = np.stack([np.bincount(owner, score[data.codes]) for score in scores]) / np.bincount(owner)
    kriged = _krige(covariance / covariance.flat[0], nodes, cells, residuals)
    if not categorical:
        mean, deviation = _moments(shares)
        towards, weights = np.clip(mean + np.sign(kriged[0]) * _REACH * deviation, 0, 254), abs(kriged[0]) / _REACH
    elif len(classes) == 2:
        towards, weights = np.where(kriged[0] > 0, *classes), abs(kriged[0])
    else:
        towards, weights = classes[kriged.argmax(0)], kriged.max(0)
    as_bytes = np.clip(255 * weights + 0.5, 0, 255).astype(np.uint8)
    return Guide(towards.astype(np.uint8), as_bytes, (int(step[0]), int(step[1]), int(step[2])))


def _moments(shares: np.ndarray) -> tuple[float, float]:
    levels = np.arange(len(shares))
    mean = (shares * levels).sum()
    return mean, math.sqrt((shares * (levels - mean) ** 2).sum())


def _scores(shares: np.ndarray, classes: np.ndarray, categorical: bool) -> np.ndarray:
    """Return, by channel and code, the centred indicators of `classes`, or the standard score. Unknown scores 0."""
    levels = np.arange(UNKNOWN)
    mean, deviation = _moments(shares)
    scores = (levels == classes[:, None]) - shares[classes, None] if categorical else (levels[None] - mean) / deviation
    return np.pad(scores, [(0, 0), (0, 1)]).astype(np.float32)


def _middle(codes: np.ndarray) -> np.ndarray:
    sides = np.minimum(codes.shape, _LONGEST_SIDE)
    while sides.prod() > _MOST_IMAGE_NODES:
        sides[sides.argmax()] *= 0.9
    return codes[tuple(slice((n - side) // 2, (n + side) // 2) for n, side in zip(codes.shape, sides))]


def _covariance(channels: np.ndarray, nodes: tuple[int, ...]) -> np.ndarray:
    """Return the channels' summed covariance by lag, on a torus wide enough for the image and for the grid."""
    from scipy import fft

    torus = [fft.next_fast_len(max(n, m) + n - 1, True) for n, m in zip(channels.shape[1:], nodes)]
    power = sum(abs(fft.rfftn(channel, torus)) ** 2 for channel in channels)
    return fft.irfftn(power, torus)


def _krige(correlation: np.ndarray, nodes: tuple[int, ...], cells: np.ndarray, residuals: np.ndarray) -> np.ndarray:
    """Return the kriged (channel, *nodes) from `residuals` (channel, datum) at the flat `cells`."""
    from scipy import fft

    spectrum, places = fft.rfftn(correlation), np.unravel_index(cells, nodes)

    def spread(weights: np.ndarray) -> np.ndarray:
        spikes = np.zeros(correlation.shape, np.float32)
        spikes[places] = weights
        return fft.irfftn(fft.rfftn(spikes) * spectrum, correlation.shape)[: nodes[0], : nodes[1], : nodes[2]]

    matrix = correlation[tuple(p[:, None] - p for p in places)] if len(cells) <= _MOST_IN_A_MATRIX else None
    kriged = []
    for residual in residuals:  # by conjugate gradients, whose sums do not depend on a library's threads
        weights, direction, square = np.zeros(len(cells)), residual, (residual**2).sum()
        enough = 1e-3 * square
        for _ in range(20 if matrix is None else 60):
            if square <= enough:
                break
            product = spread(direction)[places] if matrix is None else np.einsum("ij,j->i", matrix, direction)
            product = product + _NUGGET * direction
            length = square / (direction * product).sum()
            weights, residual = weights + length * direction, residual - length * product
            before, square = square, (residual**2).sum()
            direction = residual + square / before * direction
        kriged.append(spread(weights))
    return np.stack(kriged)
