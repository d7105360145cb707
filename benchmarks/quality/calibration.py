"""Whether an ensemble's probabilities can be believed, judged on a world's true fields and beside simple kriging.

A `method` takes what `terraquilt.core.quilt` takes.
"""

import functools
from collections.abc import Callable

import numpy as np
from scipy import fft, linalg, stats

from terraquilt.core.synthetic.gaussian import gaussian_field

from .flow import flow, islands
from .score import indicators, quantile_score, ranked_probability_score, sample
from .worlds import World

SIDE = 128
_TAPER = 80  # cells: the image's covariance is faded out over it, since its far lags are noise
_NUGGET = 1e-6
_LEVELS = (np.arange(64) + 0.5) / 64
_TRUE_TOTALS = 400
_FLOWS_PER_TRUTH = 5


def calibrate(
    method: Callable,
    world: World,
    data: int,
    *,
    truths: int = 12,
    realizations: int = 40,
    side: int = SIDE,
    seed: int = 0,
    **settings: object,
) -> dict[str, float]:
    """Return sureness, the score, kriging's, their ratio `error`, and coverage or blunders.

    For channels there are also flow and islands.
    """
    image, ensembles, true_fields, kriged, flows, bodies = world.image(seed), [], [], [], [], []
    for number in range(truths):
        truth, hard_data, kriging = _site(world, data, side, number, seed)
        fields = method(image, truth.shape, world.categorical, hard_data.copy(), realizations, number, **settings)
        ensembles.append(np.asarray(fields, float)[:, np.isnan(hard_data)])
        true_fields.append(truth[np.isnan(hard_data)])
        kriged.append(kriging)
        if world.name == "channels":
            flows.append(np.median([flow(field) for field in fields[:_FLOWS_PER_TRUTH]]) / flow(truth))
            bodies += map(islands, fields)
    draws, truth = np.concatenate(ensembles, axis=1), np.concatenate(true_fields)
    figures = {
        "sureness": sureness(draws, truth, world.categorical),
        "score": ranked_probability_score(draws, truth, world.categorical),
        "kriging": float(np.mean(kriged)),
    }
    figures["error"] = figures["score"] / figures["kriging"]
    figures |= {"blunders": blunders(draws, truth)} if world.categorical else {"coverage": coverage(draws, truth)}
    return figures | ({"flow": float(np.median(flows)), "islands": float(np.mean(bodies))} if flows else {})


@functools.lru_cache(maxsize=64)
def _site(world: World, data: int, side: int, number: int, seed: int) -> tuple[np.ndarray, np.ndarray, float]:
    """Return a true field, its hard data and kriging's score, which are the same for every method."""
    truth = world.truth(side, number, seed)
    hard_data = sample(truth, data, seed=1000 * seed + number)
    return truth, hard_data, kriging_score(world, world.image(seed), truth, hard_data)


@functools.lru_cache(maxsize=8)
def _spread_of_true_means(world: World, side: int, seed: int) -> float:
    return float(np.std([world.truth(side, number, seed).mean() for number in range(_TRUE_TOTALS)], ddof=1))


def totals(
    method: Callable, world: World, *, realizations: int = 200, side: int = SIDE, seed: int = 0, **settings: object
) -> float:
    """Return the standard deviation of a realization's mean, without data, over that of the world's true fields."""
    fields = method(world.image(seed), (side, side), world.categorical, None, realizations, seed, **settings)
    return float(np.std(np.mean(fields, axis=(1, 2), dtype=float), ddof=1)) / _spread_of_true_means(world, side, seed)


def sureness(draws: np.ndarray, truth: np.ndarray, categorical: bool = False) -> float:
    """Return the squared error of the mean of (realization, cell) `draws` over what their spread predicts."""
    codes = np.union1d(draws, truth) if categorical else truth
    planes, true_planes = indicators(codes, draws, categorical), indicators(codes, truth, categorical)
    predicted = planes.var(axis=1, ddof=1).sum() * (len(draws) + 1) / len(draws)
    return float(np.square(planes.mean(axis=1) - true_planes).sum() / predicted)


def coverage(draws: np.ndarray, truth: np.ndarray) -> float:
    """Return the share of true values between P10 and P90.

    The truth's rank among the draws stands for a range of probabilities, of which the part inside counts. So neither
    ties nor few draws bias it.
    """
    low = (draws < truth).sum(0) / (len(draws) + 1)
    high = ((draws <= truth).sum(0) + 1) / (len(draws) + 1)
    return float(np.mean((high.clip(0.1, 0.9) - low.clip(0.1, 0.9)) / (high - low)))


def blunders(draws: np.ndarray, truth: np.ndarray) -> float:
    """Return the share that is wrong of the cells where all draws agree."""
    unanimous = np.ptp(draws, axis=0) == 0
    return float(np.mean(draws[0, unanimous] != truth[unanimous])) if unanimous.any() else 0.0


def kriging_score(world: World, image: np.ndarray, truth: np.ndarray, hard_data: np.ndarray) -> float:
    """Return simple kriging's ranked probability score: with the model's covariance, or for classes the image's."""
    hidden = np.isnan(hard_data)
    if world.gaussian:
        mean, variance = _krige(world.covariance(len(truth)), world.inverse(truth), hidden)
        quantiles = world.transform(mean + stats.norm.ppf(_LEVELS)[:, None] * np.sqrt(variance))
        return quantile_score(quantiles, _LEVELS, truth[hidden])
    brier = 0.0
    for plane, true_plane in zip(indicators(image, image, True), indicators(image, truth, True)):
        anomaly, _ = _krige(_tapered_covariance(plane), true_plane - plane.mean(), hidden)
        brier += np.mean(np.square(np.clip(plane.mean() + anomaly, 0, 1) - true_plane[hidden]))
    return brier / 2


def exact(world: World) -> Callable:
    """Return the control for a Gaussian world: a method that samples its true conditional law."""

    def method(image, shape, categorical, hard_data, realizations, seed, threads=None):
        scores = None if hard_data is None else world.inverse(hard_data)
        fields = gaussian_field(
            shape,
            mean=0,
            standard_deviation=1,
            hard_data=scores,
            realizations=realizations,
            seed=seed,
            threads=threads,
            **world.gaussian,
        )
        return world.transform(fields)

    return method


def _krige(covariance: np.ndarray, anomaly: np.ndarray, hidden: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return the estimate and its variance at the `hidden` cells, from `anomaly` at the others."""
    data, targets = np.argwhere(~hidden), np.argwhere(hidden)

    def between(first: np.ndarray, second: np.ndarray) -> np.ndarray:
        return covariance[np.subtract.outer(first[:, 0], second[:, 0]), np.subtract.outer(first[:, 1], second[:, 1])]

    root = linalg.cholesky(between(data, data) + _NUGGET * np.eye(len(data)), lower=True)
    basis = linalg.solve_triangular(root, between(data, targets), lower=True)
    estimate = linalg.solve_triangular(root, anomaly[~hidden], lower=True) @ basis
    return estimate, np.maximum(covariance[0, 0] - np.square(basis).sum(0), 0)


def _tapered_covariance(plane: np.ndarray) -> np.ndarray:
    padded = [2 * side for side in plane.shape]
    sums = fft.irfft2(np.square(abs(fft.rfft2(plane - plane.mean(), padded))), padded)
    fades = [np.exp(-np.square(fft.fftfreq(side) * side / _TAPER)) for side in padded]
    return sums / plane.size * np.outer(*fades)
