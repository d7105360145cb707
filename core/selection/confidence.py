"""How sure a ranking is: the share of resamplings of the samples that each image wins."""

import numpy as np

from ..kernels.jit import kernel
from ..kernels.random import integer_below

RESAMPLINGS = 500
_MIN_BLOCKS = 4  # along the longest side of the sampled area


def block_sums(shares: np.ndarray, positions: np.ndarray, centres: np.ndarray, side: float) -> np.ndarray:
    """Add up the events' shares by square blocks: events that overlap must be resampled together."""
    sums = np.zeros((8 * min(len(centres), len(positions)) + 1, shares.shape[1]))
    return sums[: _add_by_block(shares, positions, centres, float(side), np.empty(3), np.full(len(sums), -1), sums)]


@kernel
def _add_by_block(
    shares: np.ndarray,
    positions: np.ndarray,
    centres: np.ndarray,
    side: float,
    corner: np.ndarray,
    row_of: np.ndarray,
    sums: np.ndarray,
) -> int:
    """Fill the first rows of `sums`, one for each block in which an event matches, and return their number."""
    longest = 0.0
    for axis in range(3):
        least = np.inf
        most = -np.inf
        for sample in range(len(positions)):
            least = min(least, positions[sample, axis])
            most = max(most, positions[sample, axis])
        corner[axis] = least
        longest = max(longest, most - least)
    side = min(side, longest / _MIN_BLOCKS + 0.01)
    rows = 0
    for event in range(len(centres)):
        block = 0
        for axis in range(3):
            block = block * 73_856_093 + int((positions[centres[event], axis] - corner[axis]) / side)
        block = block % 2_147_483_647 % len(row_of)  # a hash: it may join two blocks, which does no harm
        for image in range(shares.shape[1]):
            if shares[event, image] > 0:
                if row_of[block] < 0:
                    row_of[block] = rows
                    rows = rows + 1
                sums[row_of[block], image] += shares[event, image]
    return rows


def shares_of_wins(support: np.ndarray) -> np.ndarray:
    """Resample the rows of `support` (sample, image) with replacement. Images that tie share the win."""
    wins = np.zeros(support.shape[1])
    by_image = np.ascontiguousarray(support.T)
    _resample(by_image, np.zeros(1, np.uint64), np.empty(len(support), np.uint32), np.empty(len(wins)), wins)
    return wins / RESAMPLINGS


@kernel
def _resample(
    support: np.ndarray, random_state: np.ndarray, drawn: np.ndarray, totals: np.ndarray, wins: np.ndarray
) -> None:
    for _ in range(RESAMPLINGS):
        for draw in range(len(drawn)):
            drawn[draw] = integer_below(random_state, len(drawn))
        best = -np.inf
        tied = 0
        for image in range(len(totals)):
            total = 0.0
            for sample in drawn:
                total += support[image, sample]
            totals[image] = total
            best = max(best, total)
        for total in totals:
            tied += total >= best - 1e-9
        for image in range(len(totals)):
            wins[image] += (totals[image] >= best - 1e-9) / tied
