"""What is predicted for hidden data, and its proper scores (Gneiting and Raftery 2007). Lower is better."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...analysis.ensemble import PERCENTILES

QUANTILES = (np.arange(100) + 0.5) / 100  # that stand for a distribution: more change a score by under 0.1%
SURE = 0.9  # the least chance of a prediction that a reader takes for nearly certain


class Forecast(NamedTuple):
    """Arrays with one row a datum. Those of the other kind of variable have no columns."""

    scores: np.ndarray
    fair_scores: np.ndarray  # corrected for the number of realizations (Ferro 2014)
    probabilities: np.ndarray  # (datum, class)
    likeliest: np.ndarray  # (datum, 2): the chance of the likeliest class, and whether the datum has it
    sure: np.ndarray  # (datum, 3): whether that chance is `SURE` or more, and the same two figures if it is
    statistics: np.ndarray  # (datum, 4): the mean, P10, P50 and P90
    ranks: np.ndarray  # (datum, 2): from 0 to 1, the span of the predicted distribution in which the datum lies

    @classmethod
    def of_probabilities(cls, probabilities: np.ndarray, observed: np.ndarray, draws: int | None = None) -> "Forecast":
        """Score by Brier, Σ (pₖ − [k is `observed`])² over the classes. Frequencies come from so many `draws`."""
        squares = (probabilities**2).sum(axis=1)
        scores = squares - 2 * probabilities[np.arange(len(observed)), observed] + 1
        fair_scores = scores if draws is None else scores - (1 - squares) / (draws - 1)
        if draws is None:
            likeliest = np.column_stack([probabilities.max(axis=1), probabilities.argmax(axis=1) == observed])
            sure = np.column_stack([np.ones(len(observed)), likeliest]) * (likeliest[:, :1] >= SURE)
        else:
            likeliest, sure = _likeliest_of_the_others(probabilities, observed, draws)
        nothing = np.empty((len(observed), 0))
        return cls(scores, fair_scores, probabilities, likeliest, sure, statistics=nothing, ranks=nothing)

    @classmethod
    def of_members(cls, members: np.ndarray, observed: np.ndarray, drawn: bool) -> "Forecast":
        """Score by the ranked probability score, E|X − y| − ½ E|X − X′|, in the unit of the values.

        `members` (datum, member) are `drawn` at random, or else are evenly spaced quantiles.
        """
        members = np.sort(members, axis=1)
        count = members.shape[1]
        errors = members - observed[:, None]
        misfit = abs(errors).mean(axis=1)
        half_spread = errors @ (2 * np.arange(count) - count + 1) / count**2
        scores = misfit - half_spread
        fair_scores = misfit - half_spread * count / (count - 1) if drawn else scores
        statistics = np.column_stack([members.mean(axis=1), *np.percentile(members, PERCENTILES, axis=1)])
        # By rank among the members, so that few of them do not bias the coverage.
        ranks = np.column_stack([(errors < 0).sum(axis=1), (errors <= 0).sum(axis=1) + 1]) / (count + 1)
        nothing = np.empty((len(observed), 0))
        return cls(scores, fair_scores, nothing, nothing, nothing, statistics=statistics, ranks=ranks)

    @classmethod
    def joined(cls, parts: Sequence[tuple[np.ndarray, "Forecast"]], count: int) -> "Forecast":
        """Return the forecast of `count` data, from those of some of them by index. The others have NaN."""
        whole = cls(*(np.full((count, *array.shape[1:]), np.nan) for array in parts[0][1]))
        for indices, part in parts:
            for target, array in zip(whole, part, strict=True):
                target[indices] = array
        return whole

    def of(self, indices: np.ndarray) -> "Forecast":
        """Return the forecast of some of the data."""
        return Forecast(*(array[indices] for array in self))

    def within(self, share: float) -> np.ndarray:
        """Return whether each value lies in the central interval that should hold `share`. A tie counts in part."""
        low, high = self.ranks.T
        return np.maximum(np.minimum(high, 0.5 + share / 2) - np.maximum(low, 0.5 - share / 2), 0) / (high - low)


def _likeliest_of_the_others(frequencies: np.ndarray, observed: np.ndarray, draws: int) -> tuple[np.ndarray, ...]:
    """Return how often a draw, and how often the datum, has the commonest class of the other draws.

    The largest of a few frequencies overstates its chance, so a sound method would seem too sure. Here a datum that is
    like one more draw gives both figures the same expectation. The second array is `Forecast.sure`.
    """
    counts = np.rint(frequencies * draws)
    likeliest, sure = np.zeros((len(observed), 2)), np.zeros((len(observed), 3))
    for rank in np.flatnonzero(counts.any(axis=0)):
        others = counts - (np.arange(counts.shape[1]) == rank)
        commonest = others.argmax(axis=1)
        outcomes = np.column_stack([np.ones(len(observed)), commonest == rank, commonest == observed])
        likeliest += frequencies[:, rank, None] * outcomes[:, 1:]
        sure += (frequencies[:, rank] * (others.max(axis=1) >= SURE * (draws - 1)))[:, None] * outcomes
    return likeliest, sure
