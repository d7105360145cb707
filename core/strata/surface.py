"""One free base: a Gaussian field of elevations, whose trend may follow the ground."""

import math
from typing import NamedTuple

import numpy as np
from scipy import ndimage, spatial

from ..geostats.gaussian.bounds import Bounds
from ..geostats.gaussian.conditional import ConditionalField
from ..geostats.gaussian.fit import VAGUE, Observations, fit_variograms
from ..geostats.gaussian.moving_average import MovingAverage
from ..geostats.gaussian.variogram import MODELS
from ..geostats.rotation import Spacing
from ..grid import NO_DATA

_FITTED_OF_AREAS = 100  # cells. More would drown the holes, which alone see below the ground
_ON_RIMS, _WITHIN_AREAS = 700, 300  # anchors
_ROUGH_MODELS = ("exponential", "spherical", "matern")  # a Gaussian one swings wildly to follow a mapped outline
_LEAST_ODDS = 0.1  # of a variogram against the best, for it to be worth preparing
# Kriging as if a fitted variogram were known understates its error. The sill gains this over the number of contacts:
# twice the three fitted parameters. Without it, the range from P10 to P90 held 69% of the volumes from 30 holes.
_FITTING_COST, _FEWEST_CONTACTS = 6, 4
_MOST_HOLES = 4000  # that are kriged through. The others hold in their own columns
_LOWEST = 2.5  # standard deviations below the trend, which a surface seldom passes


class Surface:
    """A surface within the bounds of the `holes` and of mapped `areas`, with the law that fits them.

    `ground` (y, x) is known everywhere. A surface may lie level, or follow it at a depth, or anything between.
    Each realization takes one of the fitted variograms, by its likelihood: few holes can't tell smooth from rough.
    """

    def __init__(self, holes: Bounds, areas: Bounds, ground: np.ndarray, spacing: Spacing) -> None:
        shape = (1, ground.shape[0], ground.shape[1])
        self.bounds = holes.joined(areas)
        sampled = np.random.default_rng(0).permutation(len(areas.cells))[:_FITTED_OF_AREAS]
        cells, lower, upper = holes.joined(areas.subset(np.sort(sampled)))
        self.observed = cells
        self.observations = Observations.in_cells(cells, shape, spacing, lower, upper)._replace(
            covariates=ground.ravel()[None, cells]
        )
        side = max(ground.shape[0] * spacing[1], ground.shape[1] * spacing[2])
        models = _ROUGH_MODELS if len(areas.cells) else tuple(MODELS)
        fits = fit_variograms(self.observations, (min(spacing[1:]), 1), (side, 1), models)
        self.fit = fits[0]
        odds = np.exp([fit.log_likelihood - self.fit.log_likelihood for fit in fits])
        self._chances = odds[odds > _LEAST_ODDS] / odds[odds > _LEAST_ODDS].sum()
        anchors = holes.thinned(shape, most=_MOST_HOLES).joined(_anchors(areas, shape))
        relief, unseen = ground - ground.ravel()[cells].mean(), _unseen(self.observations.places)
        widening = math.sqrt(1 + _FITTING_COST / max(int((lower == upper).sum()), _FEWEST_CONTACTS))
        self._laws = []
        for variogram, mean, (slope,), _ in fits[: len(self._chances)]:
            trend, deviation = mean + slope * ground, widening * variogram.deviation
            drift = np.stack([np.full(ground.shape, VAGUE), relief / max(deviation, relief.std() / 100)])[:, None]
            bounds, drawn = (_in_scores(own, trend, deviation) for own in (self.bounds, anchors))
            average = MovingAverage(variogram, shape, spacing, nugget_range=unseen)
            self._laws.append(_Law(trend, deviation, ConditionalField(average, NO_DATA, bounds, drift, drawn)))
        self.trend = self._laws[0].trend

    @property
    def lowest(self) -> np.ndarray:
        """An elevation (y, x) that the surface seldom lies below."""
        return self.trend - _LOWEST * self._laws[0].deviation

    def draw(self, generator: np.random.Generator) -> np.ndarray:
        """Return the elevations (y, x) of one realization."""
        trend, deviation, field = self._laws[generator.choice(len(self._laws), p=self._chances)]
        elevations = trend + deviation * field.draw(generator)[0]
        self.bounds.keep(elevations)
        return elevations


class _Law(NamedTuple):
    trend: np.ndarray
    deviation: float
    field: ConditionalField  # of the scores about the trend


def _in_scores(bounds: Bounds, trend: np.ndarray, deviation: float) -> Bounds:
    return bounds.mapped(lambda elevations: (elevations - trend.ravel()[bounds.cells]) / deviation)


def _unseen(places: np.ndarray) -> float:
    """Return a distance that few pairs are closer than. They can't tell a nugget from a structure of that range."""
    return float(np.quantile(spatial.KDTree(places).query(places, 2)[0][:, 1], 0.25)) if len(places) > 1 else 0.0


def _anchors(areas: Bounds, shape: tuple[int, int, int]) -> Bounds:
    """Return the cells of the areas to krige through: most on their rims, where an outcrop ends."""
    sides = np.zeros(shape[1:], np.uint8)
    sides.flat[areas.cells] = np.isfinite(areas.lower) + 2 * np.isfinite(areas.upper)
    on_rim = (ndimage.maximum_filter(sides, 3) != ndimage.minimum_filter(sides, 3)).ravel()[areas.cells]
    return areas.subset(on_rim).thinned(shape, _ON_RIMS).joined(areas.subset(~on_rim).thinned(shape, _WITHIN_AREAS))
