"""A regional servosystem (after Strebelle 2002), which keeps long, thin bodies from filling more than their share.

A body that is drawn from its end branches as often as those of the image do, and it also meets the bodies that are
there already, which it sees too late. So the network grows too dense. The odds against its classes therefore rise as a
region fills up, which stops the branching long before it ends a body.
"""

import math
from typing import NamedTuple

import numpy as np

from ...geostats.blocks import block_means
from ...grid import Triple, triple
from ...kernels.jit import inlined
from ...kernels.references import by_reference
from ..conditions.shares import expected_shares
from ..problem import Problem
from ..structure.sizes import round_in_plan
from ..structure.totals import declustering_weights, departed, departures, given_data, mean_correlation, site_sides
from .tuning import CellTuning

_REACH = 3  # blocks on each side of a cell's that make up its region
_MIN_SHARE = 0.01


@by_reference
class Regions(NamedTuple):
    """The grid's blocks, each with the region around it. The arrays are empty where no bodies are followed."""

    block: Triple  # cells
    node_weights: np.ndarray  # by block: the part of its region's share that one node of the main lattice makes up
    fullness: np.ndarray  # by block: the part of its region's share that is drawn, less that which draws no penalty
    gain: float  # the log odds against the bodies, for a fullness of 1


NO_REGIONS = Regions((1, 1, 1), np.zeros((0, 0, 0), np.float32), np.zeros((0, 0, 0), np.float32), 0.0)


class BodyShares:
    """The share of the `followed` classes (by code) in each region, on a main lattice of `strides`."""

    def __init__(
        self, problem: Problem, followed: np.ndarray, lengths: np.ndarray, strides: Triple, tuning: CellTuning
    ) -> None:
        shape, shares = problem.shape, expected_shares(problem)
        wanted = np.broadcast_to(shares[followed[: len(shares)]].sum(axis=0), shape)
        inside = np.broadcast_to(np.float32(1) if problem.mask is None else problem.mask, shape)
        sides = np.minimum(tuning.region * round_in_plan(lengths), shape)
        self._block = block = triple(np.ceil(sides / (2 * _REACH + 1)))
        by_block = math.prod(np.ix_(*(np.diff([*range(0, side, step), side]) for side, step in zip(shape, block))))
        area = np.maximum(_by_region(block_means(inside, block) * by_block), 1)
        self._nodes = area / math.prod(strides)
        self._shares = _by_region(block_means(wanted * inside, block) * by_block) / area

        cells, values = problem.primary.hard_data
        places, weights = np.array(np.unravel_index(cells, shape)), declustering_weights(problem, lengths)
        excess, informed = np.zeros((2, *area.shape))
        blocks = tuple(places // np.array(block)[:, None])
        np.add.at(excess, blocks, weights * (followed[problem.primary.coding.encode(values)] - wanted[tuple(places)]))
        np.add.at(informed, blocks, weights)
        counts = _by_region(informed)
        total = counts + 1 / mean_correlation(problem, lengths, sides)
        self._shares += _by_region(excess) / total
        self._empty = (-tuning.free_fullness - tuning.freed_by_data * counts / total).astype(np.float32)
        self._correlation = given_data(
            mean_correlation(problem, lengths, site_sides(problem, problem.mask)), weights.sum()
        )
        self._tuning = tuning

    def draw(self, generator: np.random.Generator) -> Regions:
        """Return the empty regions of one realization, whose shares depart from the ensemble's as a site's do."""
        shares = departed(self._shares.clip(0, 1), self._correlation, departures(generator, 1)[0])
        weights = (1 / (np.maximum(shares, _MIN_SHARE) * self._nodes)).astype(np.float32)
        return Regions(self._block, weights, self._empty.copy(), float(self._tuning.servosystem_gain))


def _by_region(by_block: np.ndarray) -> np.ndarray:
    """Return the sum over each block's region."""
    from scipy import ndimage

    side = 2 * _REACH + 1
    return np.asarray(ndimage.uniform_filter(by_block.astype(float), side, mode="constant") * side**3)


@inlined
def odds_against_bodies(regions: Regions, place: Triple) -> float:
    """Return the log odds against the followed classes at a cell."""
    if not len(regions.fullness):
        return 0.0
    block = place[0] // regions.block[0], place[1] // regions.block[1], place[2] // regions.block[2]
    return regions.gain * max(regions.fullness[block], 0)


@inlined
def record_body(regions: Regions, place: Triple) -> None:
    """Count a node of a followed class, in each region that holds it."""
    z, y, x = place[0] // regions.block[0], place[1] // regions.block[1], place[2] // regions.block[2]
    layers, rows, columns = regions.fullness.shape
    for k in range(max(z - _REACH, 0), min(z + _REACH + 1, layers)):
        for j in range(max(y - _REACH, 0), min(y + _REACH + 1, rows)):
            for i in range(max(x - _REACH, 0), min(x + _REACH + 1, columns)):
                regions.fullness[k, j, i] += regions.node_weights[k, j, i]
