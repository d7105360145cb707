"""The Jensen–Shannon divergence between histograms, in bits: 0 for equal ones, 1 for disjoint ones."""

import math
from typing import NamedTuple

import numpy as np

from ...kernels.jit import kernel


class Shares(NamedTuple):
    """The bins of a histogram that are not empty."""

    bins: np.ndarray  # int32, ascending
    shares: np.ndarray

    @classmethod
    def of(cls, counts: np.ndarray) -> "Shares":
        """List the bins of `counts`."""
        bins = np.flatnonzero(counts > 0)
        return cls(bins.astype(np.int32), counts[bins] / max(counts.sum(), 1))


def jensen_shannon(first: Shares, second: Shares) -> float:
    """Return the divergence, or NaN if a histogram is empty."""
    return _divergence(*first, *second) if len(first.bins) and len(second.bins) else math.nan


def known_mean(
    values: np.ndarray, axis: int | tuple[int, ...] | None = None, weights: np.ndarray | float = 1.0
) -> np.ndarray:
    """Return the weighted mean of the values that are not NaN, and NaN where there are none."""
    known = ~np.isnan(values)
    with np.errstate(invalid="ignore"):
        return np.sum(np.where(known, values, 0) * weights, axis) / np.sum(known * weights, axis)


@kernel
def _divergence(bins: np.ndarray, shares: np.ndarray, other_bins: np.ndarray, other_shares: np.ndarray) -> float:
    total, here, there = 0.0, 0, 0
    while here < len(bins) or there < len(other_bins):
        if there == len(other_bins) or (here < len(bins) and bins[here] < other_bins[there]):
            total += shares[here]
            here += 1
        elif here == len(bins) or other_bins[there] < bins[here]:
            total += other_shares[there]
            there += 1
        else:
            p, q = shares[here], other_shares[there]
            total += p * math.log2(2 * p / (p + q)) + q * math.log2(2 * q / (p + q))
            here += 1
            there += 1
    return min(max(total / 2, 0.0), 1.0)
