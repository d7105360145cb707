"""One free base: a Gaussian field of elevations, whose trend may follow the ground."""

import numpy as np
from scipy import ndimage, spatial

from ..geostats.gaussian.bounds import Bounds
from ..geostats.gaussian.conditional import ConditionalField
from ..geostats.gaussian.fit import VAGUE, Observations, fit_variogram
from ..geostats.gaussian.moving_average import MovingAverage
from ..geostats.gaussian.variogram import MODELS
from ..geostats.rotation import Spacing
from ..grid import NO_DATA

_FITTED_OF_AREAS = 100  # cells. More would drown the holes, which alone see below the ground
_ON_RIMS, _WITHIN_AREAS = 700, 300  # anchors
_ROUGH_MODELS = ("exponential", "spherical", "matern")  # a Gaussian one swings wildly to follow a mapped outline
_LOWEST = 2.5  # standard deviations below the trend, which a surface seldom passes


class Surface:
    """A surface within the bounds of the `holes` and of mapped `areas`, with the law that fits them.

    `ground` (y, x) is known everywhere. A surface may lie level, or follow it at a depth, or anything between.
    """

    def __init__(self, holes: Bounds, areas: Bounds, ground: np.ndarray, spacing: Spacing) -> None:
        shape = (1, *ground.shape)
        self.bounds = holes.joined(areas)
        sampled = np.random.default_rng(0).permutation(len(areas.cells))[:_FITTED_OF_AREAS]
        cells, lower, upper = holes.joined(areas.subset(np.sort(sampled)))
        self.observed = cells
        self.observations = Observations.in_cells(cells, shape, spacing, lower, upper)._replace(
            covariates=ground.ravel()[None, cells]
        )
        side = max(ground.shape[0] * spacing[1], ground.shape[1] * spacing[2])
        models = _ROUGH_MODELS if len(areas.cells) else tuple(MODELS)
        self.fit = fit_variogram(self.observations, (min(spacing[1:]), 1), (side, 1), models)
        self.trend = self.fit.mean + self.fit.slopes[0] * ground
        self._deviation = self.fit.variogram.deviation

        relief = ground - ground.ravel()[cells].mean()
        drift = np.stack([np.full(ground.shape, VAGUE), relief / max(self._deviation, relief.std() / 100)])
        anchors = holes.thinned(shape, most=4000).joined(_anchors(areas, shape))
        average = MovingAverage(self.fit.variogram, shape, spacing, nugget_range=_unseen(self.observations.places))
        self._field = ConditionalField(
            average, NO_DATA, self._scores(self.bounds), drift[:, None], self._scores(anchors)
        )

    @property
    def lowest(self) -> np.ndarray:
        """An elevation (y, x) that the surface seldom lies below."""
        return self.trend - _LOWEST * self._deviation

    def draw(self, generator: np.random.Generator) -> np.ndarray:
        """Return the elevations (y, x) of one realization."""
        elevations = self.trend + self._deviation * self._field.draw(generator)[0]
        self.bounds.keep(elevations)
        return elevations

    def _scores(self, bounds: Bounds) -> Bounds:
        return bounds.mapped(lambda elevations: (elevations - self.trend.ravel()[bounds.cells]) / self._deviation)


def _unseen(places: np.ndarray) -> float:
    """Return a distance that few pairs are closer than. They can't tell a nugget from a structure of that range."""
    return float(np.quantile(spatial.KDTree(places).query(places, 2)[0][:, 1], 0.25)) if len(places) > 1 else 0.0


def _anchors(areas: Bounds, shape: tuple[int, int, int]) -> Bounds:
    """Return the cells of the areas to krige through: most on their rims, where an outcrop ends."""
    sides = np.zeros(shape[1:], np.uint8)
    sides.flat[areas.cells] = np.isfinite(areas.lower) + 2 * np.isfinite(areas.upper)
    on_rim = (ndimage.maximum_filter(sides, 3) != ndimage.minimum_filter(sides, 3)).ravel()[areas.cells]
    return areas.subset(on_rim).thinned(shape, _ON_RIMS).joined(areas.subset(~on_rim).thinned(shape, _WITHIN_AREAS))
