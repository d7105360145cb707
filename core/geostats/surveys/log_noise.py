"""How noisy logs are: how much more close holes disagree than the ground itself would.

If a share ν of the logs' variance is noise, and the ground has the correlation ρ at their lag, two holes have the
semivariance `σ² (1 − (1 − ν) ρ)`. ν is fitted to the close pairs by least squares.
"""

import math
from typing import NamedTuple

import numpy as np

from .holes import Holes
from .moving_average import Weights

_CLOSE = 0.25  # the least correlation of a close pair. Further out, an image of slightly wrong size looks like noise
_MIN_PAIRS = 10
_SIGNIFICANT = 2.5  # standard errors
_NEGLIGIBLE = 0.2  # a smaller share is within what a right image is off by, and harms no probability much


class LogNoise(NamedTuple):
    """The share of the variance that is noise, its standard error, and the number of close pairs that tell it."""

    share: float
    error: float
    pairs: int

    @property
    def matters(self) -> bool:
        """Whether the noise is both certain and large."""
        return self.pairs >= _MIN_PAIRS and self.share > max(_SIGNIFICANT * self.error, _NEGLIGIBLE)


def log_noise(logs: Holes, variance: float, correlation: Weights) -> LogNoise:
    """Estimate the noise in class indicators, from their `variance` about any trend and the ground's `correlation`."""
    pairs = logs.pairs()
    expected = correlation(*pairs.lags.T)
    close = expected > _CLOSE
    if not close.any() or variance < 1e-6:
        return LogNoise(0.0, math.inf, 0)
    expected, layers = expected[close], pairs.weights[close]
    weights = layers * expected**2
    excess = (pairs.semivariance[close] / variance - (1 - expected)) / expected
    share = float(np.average(excess, weights=weights))
    differing = np.clip(variance * (1 - expected), 0.02, 0.5)
    by_chance = weights**2 * differing * (1 - differing) / (layers * (variance * expected) ** 2)
    # One bad log spoils all its pairs.
    by_hole = np.bincount(pairs.holes[close].ravel(), np.repeat(weights * (excess - share), 2))
    error = math.sqrt(max(by_chance.sum(), (by_hole**2).sum() / 2)) / float(weights.sum())
    return LogNoise(min(max(share, 0.0), 1.0), error, int(close.sum()))
