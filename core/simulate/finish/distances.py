"""Distances on the grid, by Borgefors's (1986) chamfer transform, which is many times faster than the exact one.

They are whole numbers. A correlation length is `LENGTH` along every axis, so a body swells and shrinks in proportion.
"""

import numpy as np

from ...kernels.jit import inlined, kernel

LENGTH = 256
FAR = 64 * LENGTH  # no distance is longer


def cell_steps(lengths: np.ndarray) -> np.ndarray:
    """Return the distance between neighbours along z, y and x, for these correlation `lengths` in cells."""
    return np.rint(LENGTH / np.clip(lengths, 0.5, LENGTH / 4)).astype(np.int32)


def distances_to(cells: np.ndarray, steps: np.ndarray) -> np.ndarray:
    """Return each cell's distance (z, y, x) to the nearest of those that are true in `cells`."""
    distances = np.multiply(~cells, FAR, dtype=np.int32)
    _sweep(distances, steps)
    return distances


@inlined
def _lower(row: np.ndarray, beside: np.ndarray, step: int) -> None:
    for x in range(np.uint64(len(row))):
        row[x] = min(row[x], np.int32(beside[x] + step))


@inlined
def _lower_from_row(row: np.ndarray, beside: np.ndarray, step: float, along: float) -> None:
    """Lower `row` by way of the three nearest cells of the row `beside`, which is `step` away."""
    last, diagonal = len(row) - 1, np.int32(np.hypot(step, along))
    _lower(row, beside, np.int32(step))
    _lower(row[1:], beside[:last], diagonal)
    _lower(row[:last], beside[1:], diagonal)


@kernel
def _sweep(distances: np.ndarray, steps: np.ndarray) -> None:
    """Carry the distances over the grid: from its first corner to its last, and back."""
    layers, rows, columns = distances.shape
    up, down, along = np.float64(steps[0]), np.float64(steps[1]), np.float64(steps[2])
    slanting = np.hypot(up, down)
    for way in (1, -1):
        for layer in range(layers):
            z = layer if way > 0 else layers - 1 - layer
            for line in range(rows):
                y = line if way > 0 else rows - 1 - line
                row = distances[z, y]
                if line:
                    _lower_from_row(row, distances[z, y - way], down, along)
                if layer:
                    _lower_from_row(row, distances[z - way, y], up, along)
                    _lower_from_row(row, distances[z - way, max(y - 1, 0)], slanting, along)
                    _lower_from_row(row, distances[z - way, min(y + 1, rows - 1)], slanting, along)
                running, step = np.int64(FAR), np.int64(steps[2])
                for column in range(columns):
                    x = np.uint64(column if way > 0 else columns - 1 - column)
                    running = min(running + step, np.int64(row[x]))
                    row[x] = running
