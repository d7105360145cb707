"""The variogram and the trend that make data and bounds most likely.

A hole that stops short of a surface tells as much about its mean and its sill as one that meets it, so a fit to the
picks alone is biased. The likelihood of the bounds comes from expectation propagation, which replaces each by a
datum with an error. The variogram is fitted to those, and they to the variogram, in turn. The trend's coefficients
are integrated out, as in restricted maximum likelihood.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from scipy import linalg, optimize

from ... import progress
from ...grid import Triple
from ..rotation import Spacing
from .truncated import StandIns, inverse_of, propagate
from .variogram import MODELS, Variogram

VAGUE = 3.0  # standard deviations of the data: how far a trend's coefficient may lie from its first guess
_FEW = 6
_ALL_AT_ONCE = 300  # data. Of more, the likelihood is the product of those of a few groups
_SPREAD_GROUP, _CLOSE_GROUP, _CLOSE_GROUPS = 200, 100, 3
_ROUNDS, _STEPS_A_ROUND, _SEARCH_STEPS = 4, 3, 10
_LEAST_NUGGET = 1e-5  # of the sill. Without any, two close data would rule out the Gaussian model by rounding
_PRIOR_SPREAD = {"deviation": 1.0, "length": 1.5, "vertical": 1.5, "stretch": 0.7, "skew": 0.7}  # of their logs
_NUGGET_COST = 3.0  # log-likelihood that a pure nugget must gain. Few data can't tell one from a short range
_ANISOTROPY_COST = 3.0  # log-likelihood that anisotropy must gain: the 5% level of its two parameters
_STEP = 1e-5  # of a parameter, for the derivatives of the covariance


class Observations(NamedTuple):
    """Values at places, each known exactly, where its bounds are equal, or only to lie between them."""

    places: np.ndarray  # (datum, 3): east, north and up
    lower: np.ndarray
    upper: np.ndarray
    covariates: np.ndarray | None = None  # (term, datum), in the values' unit: the trend is linear in them

    @classmethod
    def in_cells(
        cls, cells: np.ndarray, shape: Triple, spacing: Spacing, lower: np.ndarray, upper: np.ndarray
    ) -> "Observations":
        """Return the observations in the flat `cells` of a grid."""
        up, south, east = np.array(np.unravel_index(cells, shape)) * np.array(spacing, float)[:, None]
        return cls(np.column_stack([east, -south, up]), lower, upper)


class Fit(NamedTuple):
    """A fitted law."""

    variogram: Variogram
    mean: float  # where the covariates are 0
    slopes: np.ndarray  # of the covariates
    log_likelihood: float  # up to a constant, with the priors


@dataclass(frozen=True)
class Known:
    """What a fit leaves as it is. `lengths` holds those of a variogram, with its model and its nugget."""

    mean: float | None = None
    deviation: float | None = None
    direction: float | None = None
    vertical: float | None = None
    nugget: float | None = None
    lengths: Variogram | None = None


NOTHING_KNOWN = Known()


def fit_variogram(
    observations: Observations,
    shortest: Sequence[float],
    longest: Sequence[float],
    models: Sequence[str] = tuple(MODELS),
    known: Known = NOTHING_KNOWN,
) -> Fit:
    """Return the most likely of the `fit_variograms`."""
    return fit_variograms(observations, shortest, longest, models, known)[0]


def fit_variograms(
    observations: Observations,
    shortest: Sequence[float],
    longest: Sequence[float],
    models: Sequence[str] = tuple(MODELS),
    known: Known = NOTHING_KNOWN,
) -> list[Fit]:
    """Return a fit of each of the `models`, and an anisotropic one of the best, from the most likely down.

    Their lengths in plan and upward lie between the `shortest` and the `longest`.
    """
    likelihood = _Likelihood(observations, shortest, longest, known)
    trials = []
    for done, model in enumerate(models):
        trials.append(likelihood.maximized(model, likelihood.first_guess(model), likelihood.vague()))
        progress.report((done + 1) / (len(models) + 1))
    best = max(trials, key=lambda trial: trial.score)
    if not known.lengths:
        stretches = ("stretch",) if known.direction is not None else ("stretch", "skew")
        stretched = likelihood.maximized(best.model, best.parameters | dict.fromkeys(stretches, 0.01), best.stand_ins)
        trials.append(stretched._replace(score=stretched.score - _ANISOTROPY_COST))
    return [likelihood.fit_of(trial) for trial in sorted(trials, key=lambda trial: -trial.score)]


class _Trial(NamedTuple):
    model: str
    parameters: dict[str, float]  # the free ones: logs, but for the nugget
    stand_ins: list[StandIns]  # of each group
    score: float


class _Group(NamedTuple):
    """Observations whose likelihood is taken together, in units of their first-guess deviation."""

    pairs: np.ndarray  # flat indices of the upper triangle of their matrix
    lags: np.ndarray  # (3, pair)
    lower: np.ndarray
    upper: np.ndarray
    terms: np.ndarray  # (term, datum) of the trend, each times the spread of its coefficient


class _Likelihood:
    def __init__(
        self, observations: Observations, shortest: Sequence[float], longest: Sequence[float], known: Known
    ) -> None:
        places, lower, upper, covariates = observations
        self.known = known
        covariates = np.zeros((0, len(lower))) if covariates is None else covariates
        typical = np.where(np.isinf(lower), upper, np.where(np.isinf(upper), lower, np.fmax(lower, upper)))
        self.offsets = covariates.mean(axis=1)
        covariates = covariates - self.offsets[:, None]
        self.centre = float(typical.mean()) if known.mean is None else known.mean
        self.slopes = np.clip(np.linalg.lstsq(covariates.T, typical - self.centre, rcond=None)[0], 0, 1)
        if len(lower) < _FEW:  # a slope through so few would leave no scatter to take the scale from
            self.slopes[:] = 1
        trend = self.centre + self.slopes @ covariates
        self.scale = known.deviation or math.sqrt(np.mean((typical - trend) ** 2)) or 1.0
        self.scale = max(self.scale, 1e-9 * abs(self.centre))
        # A slope is within about 1 of its first guess, but its term must not drown the rest in rounding.
        self.slope_spreads = np.minimum(1, 100 * self.scale / np.maximum(covariates.std(axis=1), 1e-300))
        constant = np.full(len(lower), VAGUE if known.mean is None else 0.0)
        terms = np.vstack([constant, covariates * self.slope_spreads[:, None] / self.scale])
        self.groups = []
        for members in _groups(places, lower == upper):
            first, second = np.triu_indices(len(members), 1)
            lags = (places[members[first]] - places[members[second]]).T.copy()
            low, high = ((side - trend)[members] / self.scale for side in (lower, upper))
            self.groups.append(_Group(first * len(members) + second, lags, low, high, terms[:, members]))
        self.limits = {
            "deviation": (-4.0, 3.0),
            "length": (math.log(shortest[0]), math.log(longest[0])),
            "vertical": (math.log(shortest[1]), math.log(longest[1])),
            "stretch": (-2.0, 2.0),
            "skew": (-2.0, 2.0),
            "nugget": (math.sqrt(_LEAST_NUGGET), 0.99),  # its square root, which the likelihood follows more evenly
        }
        self.has_layers = bool(np.ptp(places[:, 2]))
        self.usual = {name: max(math.log(0.3) + self.limits[name][1], self.limits[name][0]) for name in self.limits}
        self.usual |= dict.fromkeys(("deviation", "stretch", "skew"), 0.0)

    def vague(self) -> list[StandIns]:
        return [StandIns.vague(group.lower, group.upper) for group in self.groups]

    def first_guess(self, model: str) -> dict[str, float]:
        """Return the free parameters, with the best of a few lengths: the likelihood may have several peaks."""
        known = self.known
        guess = {} if known.deviation else {"deviation": 0.0}
        if known.lengths:
            return guess
        guess |= {"nugget": 0.2} if known.nugget is None else {}
        guess |= {"vertical": self.usual["vertical"]} if self.has_layers and known.vertical is None else {}
        guesses = [guess | {"length": float(length)} for length in np.linspace(*self.limits["length"], 7)[1:-1]]
        return max(guesses, key=lambda each: self._propagated(model, each, self.vague(), 1).score)

    def maximized(self, model: str, parameters: dict[str, float], stand_ins: list[StandIns]) -> _Trial:
        trial = self._propagated(model, parameters, stand_ins, _STEPS_A_ROUND)
        is_censored = any((group.lower < group.upper).any() for group in self.groups)
        for _ in range((_ROUNDS if is_censored else 2) if parameters else 0):
            found = optimize.minimize(
                self._misfit,
                list(trial.parameters.values()),
                args=(trial,),
                jac=True,
                method="L-BFGS-B",
                bounds=[self.limits[name] for name in parameters],
                options={"maxiter": _SEARCH_STEPS, "ftol": 1e-4},
            )
            trial = self._propagated(model, dict(zip(parameters, found.x.tolist())), trial.stand_ins, _STEPS_A_ROUND)
        return trial

    def fit_of(self, trial: _Trial) -> Fit:
        variogram = self._variogram(trial.model, trial.parameters)
        group, (values, errors) = self.groups[0], trial.stand_ins[0]
        weights = linalg.solve(self._covariance(group, variogram) + np.diag(errors), values, assume_a="pos")
        constant, *others = group.terms @ weights
        slopes = self.slopes + self.slope_spreads * others
        mean = self.centre + VAGUE * self.scale * constant - slopes @ self.offsets
        nugget = variogram.nugget if self.known.nugget is None else self.known.nugget
        fitted = replace(variogram, deviation=variogram.deviation * self.scale, nugget=nugget)
        return Fit(fitted, float(mean), slopes, trial.score)

    def _variogram(self, model: str, parameters: dict[str, float]) -> Variogram:
        known = self.known
        deviation = math.exp(parameters.get("deviation", 0.0))
        if known.lengths:
            return replace(known.lengths, deviation=deviation, nugget=max(known.lengths.nugget, _LEAST_NUGGET))
        # The log of the ratio of the lengths is a vector at twice the direction, so that isotropy is no special case.
        stretch, skew = parameters.get("stretch", 0.0), parameters.get("skew", 0.0)
        half = math.hypot(stretch, skew) / 2
        turn = math.degrees(math.atan2(skew, stretch)) / 2
        longest = self.limits["length"][1]
        return Variogram(
            model,
            major=math.exp(min(parameters["length"] + half, longest)),
            minor=math.exp(parameters["length"] - half),
            vertical=known.vertical or math.exp(parameters.get("vertical", self.usual["vertical"])),
            direction=((90 if known.direction is None else known.direction) + turn) % 180,
            deviation=deviation,
            nugget=max(known.nugget or parameters.get("nugget", 0.0) ** 2, _LEAST_NUGGET),
        )

    def _between(self, group: _Group, variogram: Variogram) -> np.ndarray:
        return variogram.deviation**2 * variogram.correlation(variogram.distance(*group.lags))

    def _covariance(self, group: _Group, variogram: Variogram) -> np.ndarray:
        upper = np.zeros((len(group.lower),) * 2)
        upper.flat[group.pairs] = self._between(group, variogram)
        return upper + upper.T + variogram.deviation**2 * np.eye(len(upper)) + group.terms.T @ group.terms

    def _penalty(self, parameters: dict[str, float]) -> float:
        """Return minus the log of the prior. It matters only where the data are few."""
        names = parameters.keys() & _PRIOR_SPREAD
        squares = sum(((parameters[name] - self.usual[name]) / _PRIOR_SPREAD[name]) ** 2 for name in sorted(names))
        return squares / 2 + _NUGGET_COST * parameters.get("nugget", 0.0)

    def _propagated(self, model: str, parameters: dict[str, float], stand_ins: list[StandIns], steps: int) -> _Trial:
        variogram = self._variogram(model, parameters)
        found = [
            propagate(self._covariance(group, variogram), group.lower, group.upper, start, steps)
            for group, start in zip(self.groups, stand_ins, strict=True)
        ]
        score = sum(each.log_chance for each in found) - self._penalty(parameters)
        return _Trial(model, parameters, [each.stand_ins for each in found], score)

    def _misfit(self, vector: np.ndarray, trial: _Trial) -> tuple[float, np.ndarray]:
        """Return minus the log-likelihood of the stand-ins, and its gradient (Rasmussen and Williams 2006, eq. 5.9)."""
        parameters = dict(zip(trial.parameters, vector.tolist()))
        nudged = [parameters | {name: value + _STEP} for name, value in parameters.items()]
        variogram, *others = (self._variogram(trial.model, each) for each in (parameters, *nudged))
        misfit = self._penalty(parameters)
        changes = np.array([self._penalty(each) - misfit for each in nudged])
        for group, (values, errors) in zip(self.groups, trial.stand_ins, strict=True):
            covariance = self._covariance(group, variogram)
            inverse, log_determinant = inverse_of(covariance + np.diag(errors))
            weights = inverse @ values
            misfit += (values @ weights + log_determinant) / 2
            slope = inverse - np.outer(weights, weights)
            of_pairs, of_sill = slope.ravel()[group.pairs], np.trace(slope) / 2
            base, *moved = (
                of_pairs @ self._between(group, each) + of_sill * each.deviation**2 for each in (variogram, *others)
            )
            changes += np.array(moved) - base
        return misfit, changes / _STEP


def _groups(places: np.ndarray, exact: np.ndarray) -> list[np.ndarray]:
    """Return all the data, or else a sample of them, which shows the sill, and clusters, which show the short lags."""
    if len(places) <= _ALL_AT_ONCE:
        return [np.arange(len(places))]
    order = np.random.default_rng(0).permutation(len(places))
    groups, rest = [order[:_SPREAD_GROUP]], order[_SPREAD_GROUP:]
    while len(groups) <= _CLOSE_GROUPS and len(rest):
        centre = places[rest[exact[rest].argmax()]]
        nearest = np.argsort(((places[rest] - centre) ** 2).sum(axis=1), kind="stable")[:_CLOSE_GROUP]
        groups.append(rest[nearest])
        rest = np.delete(rest, nearest)
    return groups
