"""The scales of a problem: at each, the image's patterns, the grid and the data."""

import math
from dataclasses import dataclass

import numpy as np

from ...grid import Triple, triple
from ..problem import Problem
from .channels import Channels
from .patterns import MAX_VALUES, Patterns, complete_patches, patterns_of
from .relocate import ScaleData, relocate, with_classes
from .resample import as_bytes, resample

_MIN_PATTERNS, _ENOUGH_PATTERNS = 16, 1000
_KNOWN_ENOUGH = 0.7  # the share of a coarse cell that makes it known


@dataclass(frozen=True)
class Scale:
    shape: Triple  # of the grid
    factor: Triple  # how many of the finest cells a cell spans
    known: np.ndarray  # (z, y, x) of the image
    patterns: Patterns
    data: ScaleData


def shrink(values: np.ndarray, ratio: Triple) -> np.ndarray:
    """Return `values` (z, y, x, channel) on cells `ratio` times as wide."""
    return resample(values, triple(-(-np.array(values.shape[:3]) // ratio)), ratio)


def fitting_patch(known: np.ndarray, shape: Triple, size: Triple, channels: int) -> Triple:
    """Return `size`, cut down to the grid's `shape` and until the image holds a choice of patterns."""
    sides = np.minimum(np.minimum(size, shape), -(-2 * np.array(known.shape) // 3))
    while channels * sides.prod() > MAX_VALUES:
        sides[sides.argmax()] -= 1
    cells = int(np.count_nonzero(known))
    wanted = max(min(cells // 8, _MIN_PATTERNS), min(cells // 100, _ENOUGH_PATTERNS), 1)
    while sides.max() > 1 and np.count_nonzero(complete_patches(known, triple(sides))) < wanted:
        sides[sides.argmax()] -= 1
    return triple(sides)


def build_pyramid(
    problem: Problem, channels: Channels, values: np.ndarray, size: Triple, factors: list[Triple]
) -> list[Scale]:
    """Return the scales from coarse to fine, one for each of `factors` (fine to coarse) that the image can fill.

    `values` are the image's channels.
    """
    known = ~np.isnan(problem.primary.image)
    cells, data_values = problem.primary.hard_data
    places, data_channels = np.array(np.unravel_index(cells, problem.shape)), channels.of(data_values)
    shares = None if known.all() else known[..., None].astype(np.float32)
    scales: list[Scale] = []
    for factor in factors:
        shape = triple(-(-np.array(problem.shape) // factor))
        image = values
        if scales:
            ratio = triple(np.array(factor) // scales[-1].factor)
            image = values = shrink(values, ratio)
            if shares is None:
                known = np.ones(values.shape[:3], bool)
            else:
                shares = shrink(shares, ratio)
                known = shares[..., 0] > min(_KNOWN_ENOUGH, _KNOWN_ENOUGH * shares.max())
                image = values / np.maximum(shares, 1e-3)
        sides = fitting_patch(known, shape, size, values.shape[3]) if known.any() else (1, 1, 1)
        if scales and 4 * math.prod(sides) <= math.prod(np.minimum(size, shape)):
            break
        data = relocate(places, data_channels, shape, factor, sides)
        if not scales and problem.primary.categorical and len(cells):
            data = with_classes(data, cells, *map(problem.primary.coding.encode, (data_values, problem.primary.image)))
        patterns = patterns_of(image if image.dtype == np.uint8 else as_bytes(image), known, sides)
        scales.append(Scale(shape, factor, known, patterns, data))
    return scales[::-1]
