"""Lanczos resampling between scales (Yang et al. 2016, section 3.3)."""

import functools
import math

import numpy as np

from ...grid import Triple
from ...kernels.jit import kernel

_LOBES = 3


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
