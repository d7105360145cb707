"""How sure a ranking is: the share of resamplings of the samples that each image wins."""

import numpy as np

from ..jit import kernel
from ..search.chance import below

RESAMPLINGS = 500
_FEWEST_BLOCKS = 4  # along the longest side of the sampled area
_SCATTER = np.array([73856093, 19349663, 83492791])


def block_sums(shares: np.ndarray, positions: np.ndarray, centres: np.ndarray, side: float) -> np.ndarray:
    """Add up the events' shares by square blocks: events that overlap must be resampled together."""
    positions = positions - positions.min(axis=0)
    blocks = (positions[centres] // min(side, positions.max() / _FEWEST_BLOCKS + 0.01)).astype(np.int64)
    sums = np.zeros((8 * min(len(centres), len(positions)) + 1, shares.shape[1]))
    np.add.at(sums, blocks @ _SCATTER % len(sums), shares)  # a hash: it may join two blocks, which does no harm
    return sums[sums.any(axis=1)]


def shares_of_wins(support: np.ndarray) -> np.ndarray:
    """Resample the rows of `support` (sample, image) with replacement. Images that tie share the win."""
    wins = np.zeros(support.shape[1])
    by_image = np.ascontiguousarray(support.T)
    _resample(by_image, np.zeros(1, np.uint64), np.empty(len(support), np.uint32), np.empty(len(wins)), wins)
    return wins / RESAMPLINGS


@kernel
def _resample(support: np.ndarray, state: np.ndarray, drawn: np.ndarray, totals: np.ndarray, wins: np.ndarray) -> None:
    for _ in range(RESAMPLINGS):
        for draw in range(len(drawn)):
            drawn[draw] = below(state, len(drawn))
        best, tied = -np.inf, 0
        for image in range(len(totals)):
            total = 0.0
            for sample in drawn:
                total += support[image, sample]
            totals[image], best = total, max(best, total)
        for total in totals:
            tied += total >= best - 1e-9
        for image in range(len(totals)):
            wins[image] += (totals[image] >= best - 1e-9) / tied
