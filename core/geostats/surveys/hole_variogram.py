"""The variogram of hard data, in plan and down the holes, and the model that fits it.

In plan, `γ(h) = nugget + sill · shape(h / length) + slope · h`. The nugget is what holes in one place disagree by, the
sill is that of the bodies, and the slope stands for a regional trend. The fit is by weighted least squares. A nugget, a
slope and a direction are each taken only where they lower χ² by more than chance would.
"""

import itertools
import math
from collections.abc import Callable, Mapping
from typing import NamedTuple

import numpy as np

from ..rotation import turned
from .holes import Holes

Shape = Callable[[np.ndarray], np.ndarray]  # rises from 0 to 1 with the distance, in lengths

SHAPES: dict[str, Shape] = {
    "exponential": lambda h: 1 - np.exp(-h),
    "Matérn": lambda h: 1 - (1 + math.sqrt(3) * h) * np.exp(-math.sqrt(3) * h),
    "Gaussian": lambda h: 1 - np.exp(-(h**2)),
}
PRACTICAL_RANGES = {"exponential": 3.0, "Matérn": 2.74, "Gaussian": 1.73}  # in lengths: the correlation is then 0.05

_BIN_RATIO, _SECTORS = 1.4, 6
_LONGEST_LAG = 0.4  # of the survey's diagonal. Beyond it, pairs come from its rim alone
_FLUCTUATION = 0.03  # by which a site's own variogram strays from its model's, however many pairs there are
_PRIOR_PAIRS = 3  # with the variance of all pairs, so that a few that agree by chance do not pin the fit
_SHORTEST = 1.4  # cells. On a grid, shorter structures can't be told from a nugget
_LENGTH_RATIO = 1.1
_ELONGATIONS = (1.4, 2.0, 2.8, 4.0, 6.0, 9.0)
_DIRECTIONS = [float(degrees) for degrees in range(0, 180, 10)]
# What each must take off χ². A direction is the best of many, and so needs most.
_NUGGET_COST, _SLOPE_COST, _DIRECTION_COST, _STRUCTURE_COST = 5.0, 5.0, 10.0, 4.0
_TINY, _TINY_COST = 2.2, 25.0  # cells. Noisy logs pass for such small bodies if a few close pairs agree by chance
_MIN_SILL_SHARE = 0.4  # beside the nugget. A weaker structure is more likely regional than that of the bodies
_PLAUSIBLE = 6.0  # of χ² above the best
_LAYERED, _OUTER_RINGS = 0.3, 3  # of the variance: if the last rings stay below it, the ground is a layer cake
_MIN_WEIGHT = 15.0  # of all pairs. A few points may agree by chance
_WIDEST_BEDS = 1000.0  # longest lags
_MAX_DOWNHOLE_LAG = 12
MIN_DOWNHOLE_PAIRS = 10


class Bins(NamedTuple):
    """An experimental variogram, by distance and direction. Arrays have one entry a bin."""

    east: np.ndarray
    north: np.ndarray
    semivariance: np.ndarray
    error: np.ndarray  # a standard deviation
    weight: np.ndarray  # of its pairs
    ring: np.ndarray  # bins of one ring differ in their direction alone
    cell: float
    longest: float  # lag
    spacing: float  # the median distance from a hole to the nearest other
    variance: float  # of all the data, whatever their layer

    @property
    def distance(self) -> np.ndarray:
        """The mean distance of each bin's pairs."""
        return np.hypot(self.east, self.north)

    def by_ring(self) -> tuple[np.ndarray, np.ndarray]:
        """Return the distance and the semivariance of each ring, over all directions."""
        rings = np.unique(self.ring, return_inverse=True)[1]
        return _means(rings, self.distance, self.weight), _means(rings, self.semivariance, self.weight)


class PlanVariogram(NamedTuple):
    """A fitted model in plan. Lengths are in the unit of the cells' size."""

    shape: str
    length: float  # across the direction
    elongation: float
    direction: float  # of the long axis, in degrees clockwise from north
    nugget: float
    sill: float
    slope: float
    plausible: tuple[float, float]  # the least and the greatest length that fit nearly as well
    resolved: bool  # whether the pairs show the bodies at all

    def stretched(self, east: np.ndarray, north: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Return coordinates in which the model has no direction."""
        along, across = turned(east, north, self.direction)
        return along / self.elongation, across

    def scaled(self, east: np.ndarray, north: np.ndarray) -> np.ndarray:
        """Return the distance of each lag, in lengths."""
        return np.hypot(*self.stretched(east, north)) / self.length


def binned(holes: Holes, cell_size: tuple[float, float] = (1.0, 1.0)) -> Bins:
    """Return the variogram between holes, within layers. `cell_size` is in (y, x)."""
    pairs = holes.pairs()
    cell = max(cell_size)
    longest = max(_LONGEST_LAG * math.hypot(*(np.ptp(holes.places, axis=0) * cell_size)), 2 * _SHORTEST * cell)
    north, east = -pairs.lags[:, 0] * cell_size[0], pairs.lags[:, 1] * cell_size[1]
    distance = np.hypot(east, north)
    near = distance <= longest
    distance, semivariance, weights = distance[near], pairs.semivariance[near], pairs.weights[near]
    angle = np.arctan2(east[near], north[near])
    ring = np.rint(np.log(distance / min(cell_size)) / math.log(_BIN_RATIO)).astype(int)
    sector = np.rint(angle * _SECTORS / np.pi).astype(int) % _SECTORS
    keys, bins = np.unique(ring * _SECTORS + sector, return_inverse=True)
    means = _means(bins, semivariance, weights)

    rings = np.unique(ring, return_inverse=True)[1]
    squares = weights * (semivariance - _means(rings, semivariance, weights)[rings]) ** 2
    overall = max(squares.sum() / max(len(squares), 1), (_FLUCTUATION * holes.variance()) ** 2, 1e-30)
    scatter = (np.bincount(rings, squares) + _PRIOR_PAIRS * overall) / (np.bincount(rings) + _PRIOR_PAIRS)
    weight = np.bincount(bins, weights)
    # Pairs share their holes, so a bin is never surer than the holes are many.
    of_holes = len(holes.places) * weights.sum() / max(len(weights), 1)
    variance = scatter[np.unique(keys // _SECTORS, return_inverse=True)[1]] * (1 / weight + 1 / max(of_holes, 1))
    axis = np.arctan2(_means(bins, np.sin(2 * angle), weights), _means(bins, np.cos(2 * angle), weights)) / 2
    lag = _means(bins, distance, weights)
    error = np.sqrt(variance + (_FLUCTUATION * means) ** 2)
    return Bins(
        lag * np.sin(axis),
        lag * np.cos(axis),
        means,
        error,
        weight,
        keys // _SECTORS,
        cell,
        longest,
        holes.spacing(cell_size),
        holes.variance(),
    )


def fitted(
    bins: Bins,
    shapes: Mapping[str, Shape] = SHAPES,
    *,
    direction: float | None = None,
    like: PlanVariogram | None = None,
) -> PlanVariogram:
    """Return the model that fits best, of one of the `shapes`, with its long axis in `direction` if that is given.

    A model that is `like` another keeps its anisotropy, and its length unless the bins say otherwise.
    """
    shortest = _SHORTEST * bins.cell
    lengths = shortest * _LENGTH_RATIO ** np.arange(math.log(bins.longest / shortest, _LENGTH_RATIO) + 1)
    if not len(bins.ring):
        return PlanVariogram(next(iter(shapes)), shortest, 1.0, 90.0, 0.0, 0.0, 0.0, (shortest, lengths[-1]), False)
    if bins.weight.sum() >= _MIN_WEIGHT and bins.by_ring()[1][-_OUTER_RINGS:].max() < _LAYERED * bins.variance:
        return _of_endless_beds(bins, *next(iter(shapes.items())))
    if like:
        anisotropies = [(like.elongation, like.direction)]
        costs = (np.log2(lengths / like.length) ** 2)[None] * _STRUCTURE_COST
    else:
        anisotropies = [
            (1.0, 90.0),
            *itertools.product(_ELONGATIONS, _DIRECTIONS if direction is None else [direction]),
        ]
        costs = np.array([[_DIRECTION_COST * (ratio > 1) + math.log2(ratio)] for ratio, _ in anisotropies])
    distances = np.array([_across_equivalent(bins.east, bins.north, *own) for own in anisotropies])
    curves = np.array([shape(distances[:, None] / lengths[:, None]) for shape in shapes.values()])
    misfits, terms = _least_squares(bins, curves)
    misfits += costs
    best = np.unravel_index(misfits.argmin(), misfits.shape)
    nugget, sill, slope = map(float, terms[best])
    plausible = lengths[(misfits <= misfits[best] + _PLAUSIBLE).any(axis=(0, 1))]
    without_bodies = _least_squares(bins, np.ones((1, len(bins.ring))))[0][0]
    needed = _TINY_COST if lengths[best[2]] < _TINY * bins.cell else _STRUCTURE_COST
    return PlanVariogram(
        list(shapes)[best[0]],
        float(lengths[best[2]]),
        elongation=float(anisotropies[best[1]][0]),
        direction=float(anisotropies[best[1]][1]),
        nugget=nugget,
        sill=sill,
        slope=slope,
        plausible=(float(plausible[0]), float(plausible[-1])),
        resolved=bool(misfits[best] + needed < without_bodies and sill >= _MIN_SILL_SHARE * (sill + nugget)),
    )


def _of_endless_beds(bins: Bins, name: str, shape: Shape) -> PlanVariogram:
    """Return the model of beds that reach beyond the survey: even its furthest holes are much alike in a layer."""
    lengths = bins.longest * np.geomspace(0.5, _WIDEST_BEDS, 80)
    misfits = (bins.variance * shape(bins.distance / lengths[:, None]) - bins.semivariance) @ bins.weight
    length = float(lengths[abs(misfits).argmin()])
    return PlanVariogram(name, length, 1.0, 90.0, 0.0, bins.variance, 0.0, (length, length), True)


def downhole_variogram(holes: Holes) -> tuple[np.ndarray, np.ndarray]:
    """Return the lags, in layers, that have enough pairs down the holes, and the semivariance at each."""
    lags, semivariances = [], []
    for lag in range(1, min(holes.known.shape[1], _MAX_DOWNHOLE_LAG + 1)):
        lower, upper = holes.downhole(lag)
        if len(lower) >= MIN_DOWNHOLE_PAIRS:
            lags.append(lag)
            semivariances.append(((upper - lower) ** 2).sum(dtype=float) / (2 * len(lower)))
    return np.array(lags), np.array(semivariances)


def downhole_model(holes: Holes, shapes: Mapping[str, Shape] = SHAPES) -> tuple[str, float] | None:
    """Return the shape and the length, in layers, that fit down the holes, or None if the data are no logs."""
    lags, semivariances = downhole_variogram(holes)
    if not len(lags):
        return None
    lengths = np.geomspace(0.3, 4 * holes.known.shape[1], 120)
    found = np.log(np.maximum(semivariances / max(holes.variance(), 1e-30), 1e-6))
    curves = np.array([shape(lags / lengths[:, None]) for shape in shapes.values()])
    misfits = (((np.log(curves) - found) / lags) ** 2).sum(axis=2)  # short lags count most: they set the texture
    shape, length = np.unravel_index(misfits.argmin(), misfits.shape)
    return list(shapes)[shape], float(lengths[length])


def _least_squares(bins: Bins, curves: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return for each of the `curves` (..., bin) χ² with its costs, and the nugget, sill and slope (..., 3)."""
    design = np.stack(np.broadcast_arrays(1.0, curves, bins.distance / bins.longest), axis=-2) / bins.error
    found = bins.semivariance / bins.error
    normal, right = design @ design.swapaxes(-1, -2), design @ found
    least, terms = np.full(curves.shape[:-1], np.inf), np.zeros((*curves.shape[:-1], 3))
    for has_nugget, has_slope in itertools.product((False, True), repeat=2):
        used = np.flatnonzero([has_nugget, True, has_slope])
        system = normal[..., used[:, None], used] * (1 + 1e-9 * np.eye(len(used)))
        own = np.zeros_like(terms)
        own[..., used] = np.linalg.solve(system, right[..., used, None])[..., 0]
        misfit = found @ found - (own * right).sum(axis=-1) + _NUGGET_COST * has_nugget + _SLOPE_COST * has_slope
        better = (own >= 0).all(axis=-1) & (misfit < least)
        least[better], terms[better] = misfit[better], own[better]
    return least, terms / (1, 1, bins.longest)


def _across_equivalent(east: np.ndarray, north: np.ndarray, elongation: float, direction: float) -> np.ndarray:
    """Return the distance across the direction at which values are as alike as at each lag."""
    along, across = turned(east, north, direction)
    return np.hypot(along / elongation, across)


def _means(groups: np.ndarray, values: np.ndarray, weights: np.ndarray) -> np.ndarray:
    return np.bincount(groups, weights * values) / np.bincount(groups, weights)
