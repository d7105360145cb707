"""Auxiliary variables as further channels, and the mean of the simulated ones that they imply."""

import logging
import math

import numpy as np

from ..problem import Problem, Variable
from .channels import Channels

log = logging.getLogger(__name__)

_MAX_COPIES = 8
_BINS = 16  # of an auxiliary channel, in the regression on it
_BACKFITS = 4


def auxiliary_channels(problem: Problem, simulated: np.ndarray, contrast: float) -> tuple[np.ndarray, np.ndarray]:
    """Return the auxiliary variables' channels (z, y, x, channel) on the image and on the grid, NaN where unknown.

    At a weight of 1, a variable has `contrast` times the variance of the image's `simulated` channels. A byte holds
    only so much, so a heavier variable is repeated.
    """
    on_image = [np.zeros((*problem.primary.image.shape, 0), np.float32)]
    on_grid = [np.zeros((*problem.shape, 0), np.float32)]
    for variable in problem.auxiliary:
        image, grid = _channels_of(variable)
        wanted = contrast * variable.weight * _variance(simulated[~np.isnan(problem.primary.image)])
        power = wanted / max(_variance(image[~np.isnan(variable.image)]), 1.0)
        if power > _MAX_COPIES:
            log.warning(
                "The auxiliary weight is cut to %.3g, this method's most.", variable.weight * _MAX_COPIES / power
            )
        copies = min(max(round(power), 1), _MAX_COPIES) if power else 0
        amplitude = np.float32(min(math.sqrt(power / max(copies, 1)), 1))
        on_image += [amplitude * image] * copies
        on_grid += [np.broadcast_to(amplitude * grid, (*problem.shape, grid.shape[3]))] * copies
    return np.concatenate(on_image, 3), np.concatenate(on_grid, 3)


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


def _channels_of(variable: Variable) -> tuple[np.ndarray, np.ndarray]:
    channels = Channels(variable.coding, variable.image)
    image, grid = (
        np.where(np.isnan(values)[..., None], np.float32("nan"), channels.of(values))
        for values in (variable.image, np.asarray(variable.values))
    )
    return image, grid


def _variance(cells: np.ndarray) -> float:
    return float(cells.var(0, dtype=float).sum())
