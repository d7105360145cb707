"""Normal laws cut to an interval, in one dimension and in many."""

import math
from typing import NamedTuple

import numpy as np
from scipy import linalg, special

from ... import progress
from ...kernels.jit import kernel

_FAR = 1e3  # standard deviations, which stand in for no bound
_LEAST_SHRINKAGE = 1e-6  # of a variance by a bound. Its stand-in's error must be neither infinite nor 0
_DAMPING = 0.5  # all stand-ins are updated at once, and those of close bounds overshoot together without it
_STEPS_TO_START = 12  # of expectation propagation
_TRAJECTORIES = 12  # a draw. Each forgets about half of the start, which all draws share
_SHORTEST_SWING = 0.4  # as τ. Swings of one length keep step with the bounces, and so remember their start
_BOUNCES_PER_BOUND = 100  # in one trajectory. Only bounds that the covariance all but forbids need as many


def log_chance(lower: np.ndarray, upper: np.ndarray) -> np.ndarray:
    """Return the log of the chance that a standard normal value lies between the bounds, even far out in a tail."""
    mirrored = lower > -upper
    low, high = np.where(mirrored, -upper, lower), np.where(mirrored, -lower, upper)
    below_high = special.log_ndtr(high)
    return below_high + np.log(-np.expm1(np.minimum(special.log_ndtr(low) - below_high, -1e-300)))


def moments(lower: np.ndarray, upper: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return the mean and the variance of a standard normal value between the bounds."""
    lower, upper = np.clip(lower, -2 * _FAR, _FAR), np.clip(upper, -_FAR, 2 * _FAR)
    chance = log_chance(lower, upper) + math.log(2 * math.pi) / 2
    at_lower, at_upper = np.exp(-(lower**2) / 2 - chance), np.exp(-(upper**2) / 2 - chance)
    mean = np.clip(at_lower - at_upper, lower, upper)
    return mean, np.clip(1 + lower * at_lower - upper * at_upper - mean**2, 0, 1)


def folded(values: np.ndarray, lower: np.ndarray, upper: np.ndarray) -> np.ndarray:
    """Return standard normal `values` with those beyond a bound mirrored at it, so that none piles up there.

    Where the bound is more often broken than kept, the mirror shrinks: the value goes to the same rank in the
    truncated law as it had among those that break the bound. That law has the mean of the values under such bounds,
    which kriging may have moved most of the way.
    """
    result = np.clip(values, lower, upper)
    broken = np.flatnonzero((result != values) & (lower < upper))
    sign = np.where(values[broken] < lower[broken], 1, -1)  # an upper bound is a lower one of the negated value
    value, near = sign * values[broken], sign * result[broken]
    far = sign * np.where(sign > 0, upper[broken], lower[broken])
    raised, lowered = (max(own.sum() / max(len(own), 1), 0) for own in (values[lower > 0], -values[upper < 0]))
    mean = np.where(near > 0, np.where(sign > 0, raised, lowered), 0)
    rank = -np.expm1(special.log_ndtr(value - mean) - special.log_ndtr(near - mean))
    beyond = special.log_ndtr(mean - near)
    with np.errstate(divide="ignore"):
        ranked = mean - special.ndtri_exp(beyond + np.log1p(rank * np.expm1(special.log_ndtr(mean - far) - beyond)))
    result[broken] = sign * np.clip(np.minimum(2 * near - value, ranked), near, far)
    return result


class StandIns(NamedTuple):
    """Data with normal errors, which tell about as much as the bounds do. An exact datum has no error."""

    values: np.ndarray
    errors: np.ndarray  # variances

    @classmethod
    def vague(cls, lower: np.ndarray, upper: np.ndarray) -> "StandIns":
        """Return those to start from, for values whose variance is about 1. Equal bounds are an exact datum."""
        return cls(np.clip(0, lower, upper), np.where(lower == upper, 0.0, 1.0))


class Propagation(NamedTuple):
    """The normal law that is nearest to a truncated one."""

    stand_ins: StandIns
    means: np.ndarray  # of each value, given all the bounds
    log_chance: float  # of the bounds, times the density of the exact data


def propagate(covariance: np.ndarray, lower: np.ndarray, upper: np.ndarray, start: StandIns, steps: int) -> Propagation:
    """Improve the stand-ins of bounds on values of mean 0, by expectation propagation (Minka 2001).

    Each is set so that, with all the others, it gives its value the mean and the variance that the bound would.
    """
    values, errors = start.values.copy(), start.errors.copy()
    bounded = np.flatnonzero(lower < upper)
    for step in range(steps if len(bounded) else 0, -1, -1):
        inverse, log_determinant = inverse_of(covariance + np.diag(errors))
        weights = inverse @ values
        # What the others say of each bounded value, by Dubrule's (1983) formula.
        total = 1 / np.diag(inverse)[bounded]
        centre = values[bounded] - weights[bounded] * total
        variance = np.maximum(total - errors[bounded], 1e-12)
        spread = np.sqrt(variance)
        low, high = (lower[bounded] - centre) / spread, (upper[bounded] - centre) / spread
        shift, left = moments(low, high)
        if step:
            shrinkage = np.clip(1 - left, _LEAST_SHRINKAGE, 1 - _LEAST_SHRINKAGE)
            new, old = _DAMPING * shrinkage / (variance * (1 - shrinkage)), (1 - _DAMPING) / errors[bounded]
            values[bounded] = (new * (centre + spread * shift / shrinkage) + old * values[bounded]) / (new + old)
            errors[bounded] = 1 / (new + old)
    means = values.copy()
    means[bounded] = centre + spread * shift
    of_stand_ins = -(values @ weights + log_determinant) / 2
    corrections = log_chance(low, high) + (np.log(total) + weights[bounded] ** 2 * total) / 2
    return Propagation(StandIns(values, errors), means, float(of_stand_ins + corrections.sum()))


def inverse_of(covariance: np.ndarray) -> tuple[np.ndarray, float]:
    """Return the inverse of a positive definite matrix, and the log of its determinant."""
    factor = linalg.cholesky(covariance, lower=True, check_finite=False)
    half = linalg.lapack.dpotri(factor, lower=True)[0]
    return half + np.tril(half, -1).T, 2 * float(np.log(np.diag(factor)).sum())


class TruncatedNormal:
    """The normal law of this `mean` and Cholesky `factor`, between `lower` and `upper`. Threads may share it.

    It is sampled by exact Hamiltonian Monte Carlo (Pakman and Paninski 2014): a point swings about the mean and
    bounces off the bounds. Unlike a Gibbs sampler, that is not slowed by close bounds on a smooth field.
    """

    def __init__(self, mean: np.ndarray, factor: np.ndarray, lower: np.ndarray, upper: np.ndarray) -> None:
        self._mean, self._factor = mean, factor
        self._covariance = np.ascontiguousarray(factor @ factor.T)
        self._lower, self._upper = lower - mean, upper - mean
        start = StandIns.vague(self._lower, self._upper)
        means = propagate(self._covariance, self._lower, self._upper, start, _STEPS_TO_START).means
        self._start = self._travelled(means, np.random.default_rng(0), _TRAJECTORIES)

    def draw(self, generator: np.random.Generator) -> np.ndarray:
        """Return one vector."""
        return self._mean + self._travelled(self._start, generator, _TRAJECTORIES)

    def _travelled(self, start: np.ndarray, generator: np.random.Generator, trajectories: int) -> np.ndarray:
        position = np.clip(start, self._lower, self._upper)
        for _ in range(trajectories):
            velocity = self._factor @ generator.standard_normal(len(position))
            swing(position, velocity, self._covariance, self._lower, self._upper, generator.uniform(_SHORTEST_SWING, 1))
            np.clip(position, self._lower, self._upper, out=position)
            progress.report(0)  # which lets the job be cancelled
        return position


@kernel
def swing(
    position: np.ndarray,
    velocity: np.ndarray,
    covariance: np.ndarray,
    lower: np.ndarray,
    upper: np.ndarray,
    span: float,
) -> None:
    """Move along `position cos t + velocity sin t` for the time `span`, and bounce off the bounds.

    Times are kept as τ = tan(t / 2), in which the meeting with a bound is the root of a quadratic. 1 is a quarter
    turn, after which a point that meets no bound has forgotten its start.
    """
    left = span
    for _ in range(_BOUNCES_PER_BOUND * len(position)):
        soonest, struck = left, -1
        for each in range(len(position)):
            for sign, bound in ((1.0, lower[each]), (-1.0, upper[each])):
                gap = max(sign * (position[each] - bound), 0.0)
                speed = sign * velocity[each]
                pull = sign * (position[each] + bound)
                if gap + (2 * min(speed, 0.0) - max(pull, 0.0) * soonest) * soonest >= 0:
                    continue
                discriminant = speed * speed + gap * pull
                if discriminant > 0:
                    root = math.sqrt(discriminant)
                    time = (root + speed) / pull if speed > 0 else gap / (root - speed)
                    if time < soonest:
                        soonest, struck = time, each
        cosine, sine = (1 - soonest**2) / (1 + soonest**2), 2 * soonest / (1 + soonest**2)
        for each in range(len(position)):
            before = position[each]
            position[each] = before * cosine + velocity[each] * sine
            velocity[each] = velocity[each] * cosine - before * sine
        if struck < 0:
            return
        left = (left - soonest) / (1 + left * soonest)
        push = 2 * velocity[struck] / covariance[struck, struck]
        for each in range(len(position)):
            velocity[each] -= push * covariance[struck, each]
