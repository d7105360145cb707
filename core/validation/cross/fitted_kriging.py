"""Kriging as a careful user would do it: with a variogram and a nugget that are fitted to the data, in each fold.

It is simple kriging of the class indicators or the normal scores, about their mean by layer. The covariance is that in
plan, of bodies, a regional trend and a nugget between holes, times that down the holes. So each hole nearby lends its
nearest datum alone, which screens its others.
"""

import itertools
import math
from typing import NamedTuple

import numpy as np

from ...geostats.gaussian.fit import Observations, fit_variogram
from ...geostats.surveys.hole_variogram import PRACTICAL_RANGES, SHAPES, PlanVariogram, binned, downhole_model, fitted
from ...geostats.surveys.holes import Holes
from ...geostats.surveys.moving_average import Kernel, average_at, chosen_levels

_NEIGHBOURS, _CANDIDATES = 32, 96  # holes: those that are used, and the nearest in plan that they are chosen from
_AT_ONCE = 1000  # systems
_LEAST_NUGGET = 1e-4  # of the variance. It keeps a smooth model's systems solvable
_DEFAULT_LAYERS = 2.0  # the vertical length, where the data are no logs
_MANY_LOGS, _MANY_POINTS = 30, 400  # with fewer, a variogram is largely chance, and the likelihood is maximized instead
_MODELS = {"exponential": "exponential", "matern": "Matérn", "gaussian": "Gaussian"}


class _Model(NamedTuple):
    plan: PlanVariogram
    regional_length: float  # over which the variogram's slope levels off
    vertical: np.ndarray  # the correlation by the lag in layers

    @property
    def variance(self) -> float:
        return self.plan.nugget + self.plan.sill + self.plan.slope * self.regional_length

    def covariance(self, south: np.ndarray, east: np.ndarray, up: np.ndarray) -> np.ndarray:
        """Return the covariance between data of different holes."""
        plan = self.plan
        in_plan = plan.sill * (1 - SHAPES[plan.shape](plan.scaled(east, -south)))
        if plan.slope:
            in_plan += plan.slope * self.regional_length * np.exp(-np.hypot(south, east) / self.regional_length)
        return np.asarray(in_plan * self.vertical.take(abs(up).astype(np.intp)))


def kriged(holes: Holes, places: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return the estimates (place, channel) at `places` (3, n) from `holes`, whose mean is 0, and their variances."""
    by_layer = chosen_levels(holes, [Kernel.gaussian(math.inf)], None, block=1).levels
    layers = holes.known.shape[1]
    means = average_at(holes, by_layer, np.array([np.arange(layers), *np.zeros((2, layers), int)]))
    residuals = holes._replace(channels=(holes.channels - means) * holes.known[..., None])
    if not residuals.variance():
        return means[places[0]], np.zeros(places.shape[1])
    model = _fitted_model(residuals)
    estimates, variances = _Neighbourhoods(residuals, model, places).kriged(model)
    return estimates + means[places[0]], variances


def _fitted_model(holes: Holes) -> _Model:
    bins = binned(holes)
    downhole = downhole_model(holes)
    plan = fitted(bins) if len(holes.places) >= (_MANY_LOGS if downhole else _MANY_POINTS) else None
    if not plan or plan.nugget + plan.sill < 1e-6 * holes.variance():
        plan = _likeliest(holes, 4 * bins.longest)
    shape, length = downhole or ("exponential", _DEFAULT_LAYERS)
    return _Model(plan, bins.longest, 1 - SHAPES[shape](np.arange(holes.known.shape[1]) / length))


def _likeliest(holes: Holes, longest: float) -> PlanVariogram:
    """Return the model of greatest likelihood, for the channels' first principal component."""
    hole, layer = np.nonzero(holes.known)
    channels = holes.channels[hole, layer].astype(float)
    values = channels @ np.linalg.eigh(channels.T @ channels)[1][:, -1]
    places = np.column_stack([holes.places[hole, 1], -holes.places[hole, 0], layer]).astype(float)
    found = fit_variogram(Observations(places, values, values), (1, 1), (longest, 4 * len(holes.known.T)), [*_MODELS])
    own, shape = found.variogram, _MODELS[found.variogram.model]
    return PlanVariogram(
        shape=shape,
        length=own.minor / PRACTICAL_RANGES[shape],
        elongation=own.major / own.minor,
        direction=own.direction,
        nugget=own.nugget * own.deviation**2,
        sill=(1 - own.nugget) * own.deviation**2,
        slope=0.0,
        plausible=(0.0, longest),
        resolved=True,
    )


class _Neighbourhoods:
    """For each of `places`, the data that `model` says tell most, one a hole."""

    def __init__(self, holes: Holes, model: _Model, places: np.ndarray) -> None:
        from scipy import ndimage
        from scipy.spatial import KDTree

        plan, (layers, *in_plan) = model.plan, places
        stretched = [np.column_stack(plan.stretched(own[1], -own[0])) for own in (holes.places.T, in_plan)]
        ranks = np.arange(1, min(_CANDIDATES, len(holes.places)) + 1)
        near = KDTree(stretched[0]).query(stretched[1], ranks)[1]
        within_holes = (len(holes.known.T) + 1, 1)  # steps: so the nearest datum is never another hole's
        nearest = ndimage.distance_transform_edt(~holes.known, within_holes, False, True)[1][near, layers[:, None]]
        lags = np.array([holes.places[near, 0], holes.places[near, 1], nearest]) - np.roll(places, -1, 0)[..., None]
        telling = model.covariance(*lags) + 1e-9 * model.vertical[abs(lags[2])] / (1 + np.arange(len(ranks)))
        best = np.argsort(-telling, axis=1, kind="stable")[:, :_NEIGHBOURS]
        self._lags = np.take_along_axis(lags, best[None], axis=2).astype(np.int32)
        self._values = holes.channels[np.take_along_axis(near, best, 1), np.take_along_axis(nearest, best, 1)]

    def kriged(self, model: _Model) -> tuple[np.ndarray, np.ndarray]:
        """Return the estimates (place, channel) and the kriging variances."""
        count, neighbours, channels = self._values.shape
        estimates, variances = np.empty((count, channels)), np.empty(count)
        for start, stop in itertools.pairwise([*range(0, count, _AT_ONCE), count]):
            lags = self._lags[:, start:stop]
            system = model.covariance(*(lags[..., None] - lags[..., None, :]))
            system += (model.plan.nugget + _LEAST_NUGGET * model.variance) * np.eye(neighbours)
            to_place = model.covariance(*lags)
            weights = np.linalg.solve(system, to_place[..., None])[..., 0]
            estimates[start:stop] = np.einsum("pn,pnc->pc", weights, self._values[start:stop])
            variances[start:stop] = (1 + _LEAST_NUGGET) * model.variance - (weights * to_place).sum(axis=1)
        return estimates, np.maximum(variances, 0)
