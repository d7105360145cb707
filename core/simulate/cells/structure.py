"""What direct sampling reads from a training image to choose its settings."""

import math
from typing import NamedTuple

import numpy as np

from ...geostats.correlation_length import code_shares, correlation_lengths, sill_of
from ...variable import UNKNOWN
from ..structure.channel_classes import channel_classes, pairs_beside

_VALUE_THICKNESS = 0.6  # correlation lengths


class Structure(NamedTuple):
    """An image's bodies, and a model of its variogram: 1 - exp(-(lag / length) ** power)."""

    lengths: np.ndarray  # along z, y and x
    power: float
    thickness: np.ndarray  # of its bodies along z, and for both y and x the least in plan
    followed: np.ndarray  # by code: true for channels, and for all values


def structure_of(codes: np.ndarray, categorical: bool) -> Structure:
    """Measure the image `codes` (z, y, x)."""
    lengths, shares = correlation_lengths(codes, categorical), code_shares(codes)
    pairs = [pairs_beside(codes, axis) for axis in range(3)]
    misfits = [(one != other if categorical else (one - other) ** 2).sum() / max(len(one), 1) for one, other in pairs]
    first_lags = np.array(misfits) / max(sill_of(shares, categorical), 1e-9)  # the variogram, as a share of its sill
    axis, power = int(np.argmax(lengths)), 1.0
    if lengths[axis] >= 2 and first_lags[axis]:
        power = math.log(-math.log1p(-min(first_lags[axis], 0.6))) / -math.log(lengths[axis])
    thickness = np.array([lengths[0], lengths[1:].min(), lengths[1:].min()]) * (1 if categorical else _VALUE_THICKNESS)
    followed = np.full(UNKNOWN + 1, not categorical)
    if categorical and first_lags[1:].any():
        thickness[1:] = 1 / math.hypot(*first_lags[1:])  # from how often lines cross edges, whatever their direction
        followed = channel_classes(codes, lengths)
    return Structure(lengths, min(max(power, 0.25), 2.0), thickness, followed)
