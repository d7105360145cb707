"""The statistics by which a fitted image is set beside its data. The image is measured in holes, as they are."""

from typing import NamedTuple

import numpy as np

from ..geostats.indicators import indicators
from ..geostats.surveys.hole_variogram import binned, downhole_variogram
from ..geostats.surveys.holes import Holes
from ..grid import HardData, Triple, triple
from .contacts import downhole_contacts, run_lengths
from .request import FittedImage

_IMAGE_HOLES = 1500
_PERCENTILES = (0, 10, 25, 50, 75, 90, 100)


class Statistics(NamedTuple):
    """Of the data, or of the image. Lengths are in the unit of the grid."""

    in_plan: tuple[np.ndarray, np.ndarray]  # distances, and the semivariance at each
    downhole: tuple[np.ndarray, np.ndarray]
    shares: np.ndarray  # by class; of continuous values, their percentiles
    thicknesses: np.ndarray  # by class
    contacts: np.ndarray  # (class, class): the share of all contacts down the holes


def compared(fit: FittedImage, data: HardData) -> tuple[Statistics, Statistics]:
    """Return the statistics of the data and of the image."""
    layers, rows, columns = fit.image.shape
    holes = np.random.default_rng(0).permutation(rows * columns)[:_IMAGE_HOLES]
    cells = np.add.outer(np.arange(layers) * rows * columns, holes).ravel()
    drilled = HardData(cells, np.take(fit.image, cells).astype(float))
    return _measured(fit, fit.request.grid, data, data.values), _measured(fit, fit.image.shape, drilled, fit.image)


def percentile_names() -> list[str]:
    """Return what `Statistics.shares` holds for continuous values."""
    return ["Least", *(f"P{percent}" for percent in _PERCENTILES[1:-1]), "Greatest"]


def _measured(fit: FittedImage, shape: Triple, data: HardData, values: np.ndarray) -> Statistics:
    rise, *plan = fit.request.spacing
    channels = data.values[None] - data.values.mean() if fit.classes is None else indicators(data.values, fit.classes)
    holes = Holes.of(triple(shape), data.cells, channels)
    lags, semivariances = downhole_variogram(holes)
    variograms = binned(holes, (plan[0], plan[1])).by_ring(), (lags * rise, semivariances)
    if fit.classes is None:
        return Statistics(*variograms, np.percentile(values, _PERCENTILES), np.zeros(0), np.zeros((0, 0)))
    contacts = downhole_contacts(holes)
    between = np.triu(contacts, 1)
    shares = np.array([np.mean(values == code) for code in fit.classes])
    return Statistics(*variograms, shares, run_lengths(contacts) * rise, between / max(between.sum(), 1))
