"""Auxiliary variables as further channels, and the mean of the simulated ones that they imply."""

import logging
import math
from typing import NamedTuple

import numpy as np

from ..problem import Problem
from .channels import Channels

log = logging.getLogger(__name__)

_MAX_COPIES = 8
_BINS = 16  # of an auxiliary channel, in the regression on it
_BACKFITS = 4


class AuxiliaryScaling(NamedTuple):
    """How an auxiliary variable becomes channels. A byte holds only so much, so a heavy variable is repeated."""

    channels: Channels
    amplitude: np.float32
    copies: int

    def of(self, values: np.ndarray) -> list[np.ndarray]:
        """Return the copies of the channels (z, y, x, channel) of `values`, which are NaN where those are unknown."""
        scaled = self.amplitude * self.channels.of(values)
        return [np.where(np.isnan(values)[..., None], np.float32("nan"), scaled)] * self.copies


def auxiliary_scalings(problem: Problem, simulated: np.ndarray, contrast: float) -> list[AuxiliaryScaling]:
    """Scale each auxiliary variable so that, at a weight of 1, it has `contrast` times the variance of `simulated`."""
    scalings = []
    for variable in problem.auxiliary:
        channels = Channels(variable.coding, variable.image)
        wanted = contrast * variable.weight * _variance(simulated[~np.isnan(problem.primary.image)])
        power = wanted / max(_variance(channels.of(variable.image)[~np.isnan(variable.image)]), 1.0)
        if power > _MAX_COPIES:
            log.warning(
                "The auxiliary weight is cut to %.3g, this method's most.", variable.weight * _MAX_COPIES / power
            )
        copies = min(max(round(power), 1), _MAX_COPIES) if power else 0
        scalings.append(AuxiliaryScaling(channels, np.float32(min(math.sqrt(power / max(copies, 1)), 1)), copies))
    return scalings


def image_auxiliary(problem: Problem, scalings: list[AuxiliaryScaling]) -> np.ndarray:
    """Return the auxiliary variables' channels (z, y, x, channel) on the image."""
    return _joined(problem.primary.image.shape, scalings, [variable.image for variable in problem.auxiliary])


def grid_auxiliary(problem: Problem, scalings: list[AuxiliaryScaling]) -> np.ndarray:
    """Return the auxiliary variables' channels (z, y, x, channel) on the grid."""
    return _joined(problem.shape, scalings, [np.asarray(variable.values) for variable in problem.auxiliary])


def regression(
    values: np.ndarray, image_auxiliary: np.ndarray, grid_auxiliary: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Return the mean of `values` (n,) given the auxiliary bytes (..., channel), on the image's n cells and the grid.

    It is an additive model, fitted by backfitting. A negative byte on the grid is unknown, and adds nothing.
    """
    terms = np.zeros(image_auxiliary.T.shape)
    on_grid = np.zeros((len(terms), *grid_auxiliary.shape[:-1]), np.float32)
    for _ in range(_BACKFITS if len(terms) > 1 else 1):
        for channel, predictor in enumerate(image_auxiliary.T.astype(int)):
            residuals = values - values.mean() - terms.sum(0) + terms[channel]
            bins = predictor * _BINS // (predictor.max() + 1)
            counts = np.bincount(bins)
            knots = np.bincount(bins, predictor)[counts > 0] / counts[counts > 0]
            means = np.bincount(bins, residuals)[counts > 0] / counts[counts > 0]
            terms[channel] = np.interp(predictor, knots, means)
            known = grid_auxiliary[..., channel] >= 0
            on_grid[channel] = np.interp(grid_auxiliary[..., channel], knots, means) * known
    return values.mean() + terms.sum(0), values.mean() + on_grid.sum(0)


def _joined(shape: tuple[int, ...], scalings: list[AuxiliaryScaling], arrays: list[np.ndarray]) -> np.ndarray:
    parts = [part for scaling, values in zip(scalings, arrays, strict=True) for part in scaling.of(values)]
    whole = [np.broadcast_to(part, (*shape, part.shape[3])) for part in parts]
    return np.concatenate([np.zeros((*shape, 0), np.float32), *whole], 3)


def _variance(cells: np.ndarray) -> float:
    return float(cells.var(0, dtype=float).sum())
