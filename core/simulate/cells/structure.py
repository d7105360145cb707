"""What direct sampling reads from a training image to choose its settings."""

import math
from typing import NamedTuple

import numpy as np

from ...geostats.correlation_length import code_shares, correlation_lengths, sill_of
from ...geostats.covariance import middle_part
from ...variable import UNKNOWN

_LINES = 64  # sampled along each other axis
_VALUE_THICKNESS = 0.6  # correlation lengths
_MIN_CHANNEL_SHARE = 0.02
_MIN_CHANNEL_SPAN = 0.5  # of the image's side: the mean over a class's cells of how far their body reaches


class Structure(NamedTuple):
    """An image's bodies, and a model of its variogram: 1 - exp(-(lag / length) ** power)."""

    lengths: np.ndarray  # along z, y and x
    power: float
    thickness: np.ndarray  # of its bodies along z, and for both y and x the least in plan
    followed: np.ndarray  # by code: true for classes whose bodies are thin and cross the image, and for all values


def structure_of(codes: np.ndarray, categorical: bool) -> Structure:
    """Measure the image `codes` (z, y, x)."""
    lengths, shares = correlation_lengths(codes, categorical), code_shares(codes)
    pairs = [_pairs_beside(codes, axis) for axis in range(3)]
    misfits = [(one != other if categorical else (one - other) ** 2).sum() / max(len(one), 1) for one, other in pairs]
    first_lags = np.array(misfits) / max(sill_of(shares, categorical), 1e-9)  # the variogram, as a share of its sill
    axis, power = int(np.argmax(lengths)), 1.0
    if lengths[axis] >= 2 and first_lags[axis]:
        power = math.log(-math.log1p(-min(first_lags[axis], 0.6))) / -math.log(lengths[axis])
    thickness = np.array([lengths[0], lengths[1:].min(), lengths[1:].min()]) * (1 if categorical else _VALUE_THICKNESS)
    followed = np.full(UNKNOWN + 1, not categorical)
    if categorical and first_lags[1:].any():
        thickness[1:] = 1 / math.hypot(*first_lags[1:])  # from how often lines cross edges, whatever their direction
        edges = np.sum([np.bincount(pair[:, pair[0] != pair[1]].ravel(), minlength=UNKNOWN) for pair in pairs], axis=0)
        for code in np.flatnonzero((edges > shares * edges.sum()) & (shares >= _MIN_CHANNEL_SHARE)):
            followed[code] = _span(codes[middle_part(codes.shape)] == code) >= _MIN_CHANNEL_SPAN
    return Structure(lengths, min(max(power, 0.25), 2.0), thickness, followed)


def _pairs_beside(codes: np.ndarray, axis: int) -> np.ndarray:
    """Return the codes (2, pair) of known cells side by side along `axis`, on a sample of lines."""
    lines = np.moveaxis(codes, axis, -1)
    lines = lines[:: max(lines.shape[0] // _LINES, 1), :: max(lines.shape[1] // _LINES, 1)]
    pairs = np.stack([lines[..., 1:].ravel(), lines[..., :-1].ravel()]).astype(np.int32)
    return pairs[:, (pairs != UNKNOWN).all(axis=0)]


def _span(inside: np.ndarray) -> float:
    """Return the share of the image's side in plan that the body of a cell `inside` reaches across, on average."""
    from scipy import ndimage

    bodies = ndimage.label(inside, np.ones((3, 3, 3)))[0]
    axes = [axis for axis in (1, 2) if inside.shape[axis] > 1]
    spans = [max((box[a].stop - box[a].start) / inside.shape[a] for a in axes) for box in ndimage.find_objects(bodies)]
    return float(np.average(spans, weights=np.bincount(bodies.ravel())[1:])) if spans else 0.0
