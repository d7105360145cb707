"""The scales of a problem: at each, the image's patterns, the grid and the data."""

import functools
import math
from dataclasses import dataclass

import numpy as np

from ...grid import Triple, triple
from ...kernels.jit import kernel
from ..problem import Problem
from .channels import Channels
from .patterns import MAX_VALUES, Patterns, complete_patches, patterns_of
from .relocate import ScaleData, relocate, with_classes

_MIN_PATTERNS, _ENOUGH_PATTERNS = 16, 1000
_LOBES = 3  # of the Lanczos filter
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


def resample(values: np.ndarray, shape: Triple, spacing: tuple[float, ...]) -> np.ndarray:
    """Return `values` (z, y, x, channel) on `shape` cells, each `spacing` old cells wide, as floats."""
    values = np.ascontiguousarray(values, np.float32)
    # The x axis has no vector loop, so it is done while the array is small.
    for axis in (0, 1, 2) if max(spacing) > 1 else (2, 1, 0):
        if spacing[axis] != 1:
            cells, weights = _taps(values.shape[axis], shape[axis], spacing[axis])
            result = np.zeros((*values.shape[:axis], shape[axis], *values.shape[axis + 1 :]), np.float32)
            outer = math.prod(values.shape[:axis])
            _filter(
                values.reshape(outer, values.shape[axis], -1), cells, weights, result.reshape(outer, shape[axis], -1)
            )
            values = result
    return values


def as_bytes(values: np.ndarray) -> np.ndarray:
    """Round `values` to the range of a byte."""
    return np.clip(values + np.float32(0.5), 0, 255).astype(np.uint8)


@functools.lru_cache(maxsize=64)
def _taps(old: int, new: int, spacing: float) -> tuple[np.ndarray, np.ndarray]:
    width = max(spacing, 1)
    centres = (np.arange(new)[:, None] + 0.5) * spacing - 0.5
    reach = math.ceil(_LOBES * width)
    cells = np.floor(centres).astype(np.int64) + np.arange(1 - reach, reach + 1)
    distances = (cells - centres) / width
    weights = np.sinc(distances) * np.sinc(distances / _LOBES) * (abs(distances) < _LOBES)
    return cells.clip(0, old - 1).astype(np.uint64), (weights / weights.sum(1, keepdims=True)).astype(np.float32)


@kernel
def _filter(values: np.ndarray, cells: np.ndarray, weights: np.ndarray, result: np.ndarray) -> None:
    for outer in range(len(result)):
        for new in range(len(cells)):
            if result.shape[2] < 8:
                for inner in range(result.shape[2]):
                    total = np.float32(0)
                    for tap in range(cells.shape[1]):
                        total += weights[new, tap] * values[outer, cells[new, tap], inner]
                    result[outer, new, inner] = total
            else:
                for tap in range(cells.shape[1]):
                    weight, old = weights[new, tap], cells[new, tap]
                    for inner in range(result.shape[2]):
                        result[outer, new, inner] += weight * values[outer, old, inner]
