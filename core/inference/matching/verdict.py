"""Which realizations agree with the observations, and which observations none could meet."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import chdtri, ndtri, stdtrit

FAR = 3.0  # errors. An observation that is missed by more is not met
_GREATEST_LIMIT = 1.2
_MAX_NAMED = 12


def misfit_limit(count: int) -> float:
    """Return the misfit at which so many observations are matched.

    It is what the true field would stay within 19 times in 20, by the chi-squared law, but at most 1.2.
    """
    return min(math.sqrt(chdtri(count, 0.05) / count), _GREATEST_LIMIT)


@dataclass(frozen=True)
class Verdict:
    """An ensemble's `simulated` values (realization, observation), which are NaN where the forward model failed."""

    simulated: np.ndarray
    observed: np.ndarray
    errors: np.ndarray

    @property
    def residuals(self) -> np.ndarray:
        """The simulated values less the observed ones, in errors."""
        return np.asarray((self.simulated - self.observed) / self.errors)

    @property
    def misfits(self) -> np.ndarray:
        """The root mean square of each realization's residuals."""
        return np.asarray(np.sqrt(np.mean(self.residuals**2, axis=1)))

    @property
    def matched(self) -> np.ndarray:
        """Whether each realization agrees with the observations. A solver's last digits do not decide that."""
        return np.asarray(self.misfits <= 1.01 * misfit_limit(len(self.observed)))

    @property
    def unmet(self) -> np.ndarray:
        """The places of the observations that every realization misses by far, the worst first."""
        nearest = np.fmin.reduce(abs(self.residuals), axis=0)
        return np.array([place for place in np.argsort(-nearest) if nearest[place] > FAR], np.int64)

    def prediction(self, unseen: np.ndarray) -> tuple[float, float]:
        """Return the error of the ensemble's mean at the `unseen` observations, and the share in its range of 80%.

        That range is Student's, of the realizations' spread and the observations' error together.
        """
        simulated = self.simulated[~np.isnan(self.misfits)][:, unseen]
        if not (count := len(simulated)):
            return math.nan, math.nan
        gaps = simulated.mean(axis=0) - self.observed[unseen]
        error = float(np.sqrt(np.mean(gaps**2)))
        if count < 3:
            return error, math.nan
        spread = stdtrit(count - 1, 0.9) ** 2 * simulated.var(axis=0, ddof=1) * (1 + 1 / count)
        return error, float(np.mean(gaps**2 <= spread + (ndtri(0.9) * self.errors[unseen]) ** 2))

    def warning(self, names: Sequence[str], numbers: Sequence[int]) -> str:
        """Return what the user must be told of the realizations that have these `numbers`, or nothing."""
        sentences = []
        if len(failed := np.flatnonzero(~self.matched)):
            listed = _first_of([f"{numbers[place]} ({self.misfits[place]:.3g})" for place in failed.tolist()])
            sentences.append(
                f"{len(failed)} of {len(numbers)} realization(s) are not matched: their misfit is over "
                f"{misfit_limit(len(self.observed)):.2f} times the error. They are: {listed}."
            )
        if len(self.unmet):
            nearest = self.simulated[np.nan_to_num(abs(self.residuals), nan=np.inf).argmin(axis=0), range(len(names))]
            listed = _first_of(
                [f"{names[own]} ({self.observed[own]:g}; the nearest is {nearest[own]:.6g})" for own in self.unmet]
            )
            sentences.append(
                f"No realization comes within {FAR:g} errors of {listed}. Check those observations, and whether the "
                "model can give such values at all."
            )
        elif len(failed):
            sentences.append("Allow more runs, or check that the error allows for the model's own.")
        return " ".join(sentences)


def _first_of(items: Sequence[str]) -> str:
    more = f" and {len(items) - _MAX_NAMED} more" if len(items) > _MAX_NAMED else ""
    return ", ".join(items[:_MAX_NAMED]) + more
