"""Which of an image's classes are channels: thin bodies that run on through a matrix, and so must not end."""

import numpy as np

from ...geostats.correlation_length import code_shares
from ...geostats.covariance import middle_part
from ...variable import UNKNOWN
from ..problem import Problem
from .sizes import elongation

_LINES = 64  # sampled along each other axis
_MIN_SHARE = 0.02
_MIN_SPAN = 0.5  # of the image's side: the mean over a class's cells of how far their body reaches
_MIN_MATRIX = 0.45  # the share of the commonest class. Elongated bodies that lie in none are beds, which may pinch out


def has_channels(problem: Problem, lengths: np.ndarray) -> bool:
    """Tell whether a dead end is a defect in any of the problem's images, which have these correlation `lengths`.

    Among lenses or beds a repair would make the realizations alike and too sure. In 3-D, channels join above and below.
    """
    return problem.shape[0] == 1 and problem.primary.categorical and problem.from_images(_any_channels, tuple(lengths))


def channel_classes(codes: np.ndarray, lengths: np.ndarray) -> np.ndarray:
    """Return by code whether a class of the image `codes` (z, y, x), with these correlation `lengths`, is a channel."""
    shares, channels = code_shares(codes), np.zeros(UNKNOWN + 1, bool)
    if shares.max() >= _MIN_MATRIX or elongation(lengths).max() == 1:
        contacts = np.hstack([pair[:, pair[0] != pair[1]] for pair in (pairs_beside(codes, axis) for axis in range(3))])
        edges = np.bincount(contacts.ravel(), minlength=UNKNOWN)
        for code in np.flatnonzero((edges > shares * edges.sum()) & (shares >= _MIN_SHARE)):
            channels[code] = _span(codes[middle_part(codes.shape)] == code) >= _MIN_SPAN
    return channels


def pairs_beside(codes: np.ndarray, axis: int) -> np.ndarray:
    """Return the codes (2, pair) of known cells side by side along `axis`, on a sample of lines."""
    lines = np.moveaxis(codes, axis, -1)
    lines = lines[:: max(lines.shape[0] // _LINES, 1), :: max(lines.shape[1] // _LINES, 1)]
    pairs = np.stack([lines[..., 1:].ravel(), lines[..., :-1].ravel()]).astype(np.int32)
    return pairs[:, (pairs != UNKNOWN).all(axis=0)]


def _any_channels(problem: Problem, lengths: tuple[float, ...]) -> bool:
    variable = problem.primary
    return any(channel_classes(variable.coding.encode(image), np.array(lengths)).any() for image in variable.images)


def _span(inside: np.ndarray) -> float:
    """Return the share of the image's side in plan that the body of a cell `inside` reaches across, on average."""
    from scipy import ndimage

    bodies = ndimage.label(inside, np.ones((3, 3, 3)))[0]
    axes = [axis for axis in (1, 2) if inside.shape[axis] > 1]
    spans = [max((box[a].stop - box[a].start) / inside.shape[a] for a in axes) for box in ndimage.find_objects(bodies)]
    return float(np.average(spans, weights=np.bincount(bodies.ravel())[1:])) if spans else 0.0
