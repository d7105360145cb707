"""What a proposal would do to the residuals, learnt from the runs so far. It needs nothing of the forward model.

The effect is taken to be linear in the change, with sensitivities that vary smoothly over the grid, and is kriged from
the effects of past changes. What that leaves open is scaled by how strongly past changes acted in the same place.
"""

import collections
from collections.abc import Sequence

import numpy as np
from scipy.linalg import cho_factor, cho_solve
from scipy.special import ndtr

from .proposals import Proposal
from .tuning import MatchTuning

_LEAST_RUNS = 10  # before which there is no forecast
_TINY = 1e-12


class ProposalForecast:
    """The proposals of one search that have been run."""

    def __init__(self, tuning: MatchTuning) -> None:
        self._tuning = tuning
        self._past: collections.deque[Proposal] = collections.deque(maxlen=tuning.memory)

    def learn(self, proposal: Proposal) -> None:
        """Take in a proposal that has its effect."""
        self._past = collections.deque((own for own in self._past if own is not proposal), self._past.maxlen)
        self._past.append(proposal)

    def gains(
        self, proposals: Sequence[Proposal], residuals: np.ndarray, sought: np.ndarray, costs: np.ndarray, changes: int
    ) -> np.ndarray:
        """Return by how much each proposal is expected to lower the squares of the `sought` residuals, beyond its cost.

        A loss counts as 0, since the proposal would be refused. The field has taken so many `changes`.
        """
        past, tuning = self._past, self._tuning
        if len(past) < _LEAST_RUNS:
            return -costs
        known, asked = (np.array([own.summary for own in group]) for group in (past, proposals))
        effects, residuals = np.array([own.effect for own in past])[:, sought], residuals[sought]
        among, between = (known @ known.T).astype(float), (known @ asked.T).astype(float)
        known_sizes, asked_sizes = among.diagonal() + _TINY, (asked**2).sum(axis=1) + _TINY

        strengths = ((effects**2).sum(axis=1) + _TINY) / known_sizes
        ages = changes - np.array([own.run_at for own in past])
        # A change that cuts or joins bodies acts out of all proportion, and says little of others.
        noise = (
            known_sizes * (tuning.unexplained + tuning.drift * ages) * np.maximum(strengths / np.median(strengths), 1)
        )
        weights = cho_solve(cho_factor(among + np.diag(noise + 1e-5 * known_sizes.max())), between, check_finite=False)
        expected = weights.T @ effects
        unknown = np.maximum(asked_sizes - (weights * between).sum(axis=0), 0) + tuning.unexplained * asked_sizes

        nearness = np.array([own.footprint for own in proposals]) @ np.array([own.footprint for own in past]).T
        nearness = nearness**2 + 1e-3 * np.mean(nearness**2) + _TINY
        nearness /= nearness.sum(axis=1, keepdims=True)
        scatter = unknown * np.exp(nearness @ np.log(strengths))
        alignment = nearness @ ((effects @ residuals) ** 2 / (strengths * known_sizes))
        for place, own in enumerate(proposals):
            if own.effect is not None:
                expected[place] = effect = own.effect[sought]
                scatter[place] = min(tuning.drift * (changes - own.run_at), 1) * (effect @ effect)

        mean = -2 * expected @ residuals - (expected**2).sum(axis=1) - scatter - costs
        deviation = 2 * np.sqrt(scatter * alignment) + _TINY
        score = np.clip(mean / deviation, -30, 30)
        gains = mean * ndtr(score) + deviation * np.exp(-(score**2) / 2) / np.sqrt(2 * np.pi)
        return np.asarray(gains * self._chances(proposals))

    def _chances(self, proposals: Sequence[Proposal]) -> np.ndarray:
        """Return the share of past changes of each one's size that were taken: the forecast flatters large ones."""
        known, asked = (np.log([own.cells for own in group]) for group in (self._past, proposals))
        likeness = np.exp(-2 * (asked[:, None] - known) ** 2)
        return np.asarray((likeness @ [own.is_taken for own in self._past] + 0.5) / (likeness.sum(axis=1) + 1))
