"""The last step to the hard data: what patterns leave of the misfit is closed here."""

import math

import numpy as np

from ..grid import Triple
from ..kernels.jit import kernel
from .problem import Problem

_CLOSE_ENOUGH = 0.05  # of the data error


def data_spacing(problem: Problem) -> float:
    """Return the mean distance in plan, in cells, between the data; a borehole counts once."""
    plan = problem.shape[1] * problem.shape[2]
    return math.sqrt(plan / max(len(np.unique(problem.primary.hard_data.cells % plan)), 1))


class ExactConditioning:
    """Makes a field meet the data: exactly or, given a data error, with a misfit of that size.

    Classes are set at their cells. Continuous residuals are spread over their surroundings, so that no
    datum is a spike. `lengths` are the image's correlation lengths.
    """

    def __init__(self, problem: Problem, lengths: np.ndarray) -> None:
        self.problem = problem
        values = problem.primary.hard_data.values
        if len(values) and not problem.primary.categorical:
            reach = np.clip(1.5 * lengths, 3, 16)
            reach *= min(1, 3 * data_spacing(problem) / reach[1:].max())
            self.weights = _shepard_weights(np.where(np.array(problem.shape) > 1, np.maximum(reach, 2.5), 0.5))
            image = problem.primary.image
            self.limits = min(np.nanmin(image), values.min()), max(np.nanmax(image), values.max())
            self.error = problem.primary.data_error
            if self.error:  # no misfit is larger than that of a field that ignores the data
                self.error = min(self.error, math.sqrt(np.nanvar(image) + np.mean((values - np.nanmean(image)) ** 2)))

    def __call__(self, field: np.ndarray, generator: np.random.Generator) -> np.ndarray:
        """Return `field`, a (z, y, x) array that may be overwritten, closed and of the problem's type."""
        cells, targets = self.problem.primary.hard_data
        field = np.ascontiguousarray(field, self.problem.dtype)
        if len(cells) and not self.problem.primary.categorical:
            found = field.ravel()[cells].astype(float)
            if self.error:
                misfit = math.sqrt(np.mean((found - targets) ** 2))
                if abs(misfit / self.error - 1) <= _CLOSE_ENOUGH:
                    return field
                if misfit > self.error:
                    targets = targets + (found - targets) * self.error / misfit
                else:
                    targets = found + generator.normal(0, math.sqrt(self.error**2 - misfit**2), len(cells))
                targets = np.clip(targets, *self.limits)
            sums, totals = np.zeros((2, field.size), np.float32)
            scale = abs(targets - found).max() or 1.0
            _spread(cells, (targets - found) / scale, self.weights, self.problem.shape, sums, totals)
            totals += 1
            sums /= totals
            field += sums.reshape(field.shape) * field.dtype.type(scale)
            np.clip(field, *self.limits, out=field)
        field.ravel()[cells] = targets
        return field


def _shepard_weights(reach: np.ndarray) -> np.ndarray:
    """Return weights w by offset. A lone residual decays as w / (1 + w): flat at its datum, and 0 at `reach`."""
    offsets = np.ix_(*(np.arange(-int(r), int(r) + 1) / r for r in reach))
    distance = np.clip(np.sqrt(sum(offset**2 for offset in offsets)), 1e-3, 1)
    return (((1 - distance) / distance) ** 2).astype(np.float32)


@kernel
def _spread(
    cells: np.ndarray, residuals: np.ndarray, weights: np.ndarray, shape: Triple, sums: np.ndarray, totals: np.ndarray
) -> None:
    half = (weights.shape[0] // 2, weights.shape[1] // 2, weights.shape[2] // 2)
    for datum in range(len(cells)):
        row, x = divmod(cells[datum], shape[2])
        z, y = divmod(row, shape[1])
        west, east, residual = max(x - half[2], 0), min(x + half[2] + 1, shape[2]), np.float32(residuals[datum])
        for k in range(max(z - half[0], 0), min(z + half[0] + 1, shape[0])):
            for j in range(max(y - half[1], 0), min(y + half[1] + 1, shape[1])):
                line = weights[k - z + half[0], j - y + half[1], west - x + half[2] :]
                start = (k * shape[1] + j) * shape[2] + west
                for i in range(east - west):
                    sums[np.uint64(start + i)] += line[np.uint64(i)] * residual
                    totals[np.uint64(start + i)] += line[np.uint64(i)]
