"""What sparse data say about the cells between them, by simple kriging with the training image's covariance.

A patch sees the data in and near it. The guide tilts its choice by all the others, far ones too.
"""

import math
from typing import NamedTuple

import numpy as np

from ...grid import Triple, triple
from ...kernels.jit import inlined
from ...variable import UNKNOWN
from .data_index import DataIndex
from .old_kriging import correlation_table, krige

_MAX_NODES = 2**20
_LONGEST_SIDE = 256  # of the part of the image that gives the covariance, in nodes
_MAX_IMAGE_NODES = 2**17
_MAX_CLASSES = 8
_NODES_PER_LENGTH = 6
_REACH = 2.0  # a continuous guide points this many standard deviations from the mean


class Guide(NamedTuple):
    """A lattice of nodes `step` cells apart, each with a code to lean towards.

    A node's weight, in 255ths, is the `leaning` that its cells should have on average.
    """

    codes: np.ndarray
    weights: np.ndarray
    step: Triple
    scores: np.ndarray  # by code: a class's share, or a value's distance from the mean
    power: float  # the mean squared weight
    trust: float  # the slope of the data on their cross-validated predictions


NO_GUIDE = Guide(np.zeros((0, 0, 0), np.uint8), np.zeros((0, 0, 0), np.uint8), (1, 1, 1), np.zeros(0), 1.0, 1.0)


def kriged_guide(
    codes: np.ndarray, shares: np.ndarray, categorical: bool, lengths: np.ndarray, data: DataIndex
) -> Guide:
    """Krige `data` with the covariance of the image `codes`, whose correlation `lengths` set the lattice."""
    step = np.clip(np.round(lengths / _NODES_PER_LENGTH), 1, 8).astype(int)
    while math.prod(nodes := tuple(-(-np.array(data.shape) // step))) > _MAX_NODES:
        step += np.array(nodes) > 8
    if (step > 2 * lengths).any() or shares.max() == 1:
        return NO_GUIDE
    classes = np.argsort(-shares, kind="stable")[: min(np.count_nonzero(shares), _MAX_CLASSES)]
    scores = _scores(shares, classes[:1] if len(classes) == 2 else classes, categorical)
    correlation = correlation_table(scores[:, _middle(codes[:: step[0], :: step[1], :: step[2]])], nodes)
    cells, owner = np.unique(np.ravel_multi_index(tuple((data.places // step).T), nodes), return_inverse=True)
    residuals = np.stack([np.bincount(owner, score[data.codes]) for score in scores]) / np.bincount(owner)
    variance = (scores[:, :UNKNOWN] ** 2 * shares).sum()
    kriged, trust = krige(correlation, lengths / step, nodes, np.unravel_index(cells, nodes), residuals, variance)
    (mean, deviation), present = _moments(shares), np.flatnonzero(shares)
    if not categorical:
        possible = np.clip(kriged[0], *(0.9 * (present[[0, -1]] - mean) / deviation))
        towards, weights = np.clip(mean + np.sign(possible) * _REACH * deviation, 0, 254), abs(possible) / _REACH
    elif len(classes) == 2:
        towards, weights = np.where(kriged[0] > 0, *classes), abs(kriged[0])
    else:
        towards, weights = classes[kriged.argmax(0)], kriged.max(0)
    weights = np.clip(weights, 0, 1 - shares[towards] if categorical else 1)
    return Guide(
        towards.astype(np.uint8),
        (255 * weights + 0.5).astype(np.uint8),
        triple(step),
        np.append(shares, 0) if categorical else scores[0].astype(float) / _REACH,
        max(float(np.mean(weights**2)), 1e-9),
        trust,
    )


@inlined
def leaning(guide: Guide, categorical: bool, towards: int, code: int) -> float:
    """Return how far a cell of `code` leans `towards` a node's code, beyond what cells do by chance."""
    if categorical:
        return (code == towards) - guide.scores[towards]
    return guide.scores[code] if guide.scores[towards] > 0 else -guide.scores[code]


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
    while sides.prod() > _MAX_IMAGE_NODES:
        sides[sides.argmax()] *= 0.9
    return codes[tuple(slice((n - side) // 2, (n + side) // 2) for n, side in zip(codes.shape, sides))]
