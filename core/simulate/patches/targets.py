"""The histogram that a realization aims at: by location, and from one realization to the next.

Real sites differ in their share of sand, so realizations must too. Each draws its own target (`totals.py`).
Class data move the target to their kriged shares, and narrow that variation.
"""

import math

import numpy as np

from ...geostats.blocks import block_means
from ...geostats.covariance import correlation_table
from ...geostats.kriging import SimpleKriging, validated_nugget
from ...grid import Box, Triple, triple
from ...kernels.simd import FLOAT_LANES
from ...variable import UNKNOWN
from ..problem import Problem
from ..structure.totals import departures, mean_correlation, site_sides
from .bank import ImageBank
from .servosystem import GROUPS, NO_TARGET, BlockFeatures, Servosystem, feature_table, window_means
from .tuning import PatchTuning

_AUXILIARY_STRATA = 8
_MAX_NODES = 2**18  # of the lattice of targets
_MAX_KRIGED = 1000  # blocks with data that are solved for directly
_MIN_NUGGET = 0.1  # a datum stands for its whole block


class HistogramTargets:
    """The `servosystem` for the images of `problem` and patches of about `patch`, and each realization's own target."""

    def __init__(self, problem: Problem, patch: Triple, tuning: PatchTuning) -> None:
        self._problem = problem
        bank = problem.from_images(ImageBank)
        features, deviations, unit = problem.from_images(_features, patch, problem.target_shares is None)
        first = _in_blocks(bank.boxes()[0], features.block)
        lengths = bank.lengths / features.block
        correlation = mean_correlation(problem, bank.lengths, site_sides(problem, problem.mask))
        step = np.array(features.block)
        while np.prod(-(-np.array(problem.shape) // step)) > _MAX_NODES:
            step[1:] += 1
        self._step = triple(step)
        self._group_shares = np.bincount(features.groups, bank.shares, GROUPS)
        anomalies = self._asked_anomalies(features.groups, unit)
        left = correlation
        # A trend or several zones have shares of their own, which the data's anomalies would count twice.
        stationary = not problem.auxiliary and problem.zones is None
        if tuning.kriged_target and problem.primary.categorical and len(problem.primary.hard_data.cells) and stationary:
            channels = np.moveaxis(deviations[first][..., :GROUPS] * np.nan_to_num(unit[:GROUPS], posinf=0), 3, 0)
            anomalies, information = self._kriged(channels, lengths, features, anomalies)
            left *= max(1 - information * correlation, 0)
        # The features of a site vary as those of a patch do, but less. With target shares, the last step varies them.
        patches = window_means(deviations[first], features.patch_blocks, np.maximum(features.patch_blocks // 2, 1))
        eigenvalues, vectors = np.linalg.eigh(
            patches.T @ patches / (len(patches) * max(features.known[first].mean(), 1e-9))
        )
        spread = tuning.share_variation * math.sqrt(left / mean_correlation(problem, bank.lengths, np.array(patch)))
        self._root = (
            spread * (problem.target_shares is None) * vectors * np.sqrt(np.maximum(eigenvalues, 0)) @ vectors.T
        )
        target = NO_TARGET
        if anomalies is not None:
            shares = np.moveaxis(anomalies, 0, 3) / unit[:GROUPS]
            step = np.where(np.array(shares.shape[:3]) > 1, step, 2**31)
            target = feature_table(shares @ _features_by_shares(deviations), triple(step))
        self._patch, self._unit, self._means = patch, unit, features.means()
        self._anomalies = anomalies
        self.servosystem = Servosystem(feature_table(deviations, features.block), target, math.prod(patch))

    def draw(self, generator: np.random.Generator) -> np.ndarray:
        """Return how far one realization's target lies from the ensemble's, by feature."""
        return self._root @ departures(generator, FLOAT_LANES)

    def shortfall(self, field: np.ndarray, box: Box) -> np.ndarray:
        """Return by feature how far the `field` in a `box` of the grid falls short of the ensemble's target.

        It is 0 where the target is not the first image's, or where the last step meets it.
        """
        problem, bank = self._problem, self._problem.from_images(ImageBank)
        codes = problem.primary.coding.encode(field)
        if problem.auxiliary or problem.target_shares is not None or not bank.is_plain or (codes == UNKNOWN).all():
            return np.zeros(FLOAT_LANES)
        lacking = self._means - BlockFeatures(codes, bank.shares, problem.primary.categorical, self._patch).means()
        if self._anomalies is not None:
            lacking[:GROUPS] += self._anomalies[(slice(None), *_in_blocks(box, self._step))].mean((1, 2, 3))
        return np.asarray(lacking / self._unit)

    def _asked_anomalies(self, groups: np.ndarray, unit: np.ndarray) -> np.ndarray | None:
        """Return the problem's target shares less the image's, as (group, node), or None if it has none."""
        if self._problem.target_shares is None:
            return None
        anomalies = block_means(self._problem.target_shares, self._step)
        by_group = np.stack([anomalies[groups[: len(anomalies)] == group].sum(0) for group in range(GROUPS)])
        return np.nan_to_num(by_group - self._group_shares[:, None, None, None])

    def _kriged(
        self, channels: np.ndarray, lengths: np.ndarray, features: BlockFeatures, prior: np.ndarray | None
    ) -> tuple[np.ndarray, float]:
        """Return the anomalies (group, node) given the data, and as how many independent data those count."""
        problem = self._problem
        cells, values = problem.primary.hard_data
        nodes = triple(-(-np.array(problem.shape) // self._step))
        places = np.array(np.unravel_index(cells, problem.shape)) // np.array(self._step)[:, None]
        informed, owner = np.unique(np.ravel_multi_index(tuple(places), nodes), return_inverse=True)
        places = np.array(np.unravel_index(informed, nodes))
        groups = features.groups[problem.primary.coding.encode(values)]
        present = np.flatnonzero(self._group_shares)
        found = np.array([np.bincount(owner, groups == group) for group in present]) / np.bincount(owner)
        anomalies = np.zeros((GROUPS, *nodes)) + (0 if prior is None else prior)
        residuals = found - self._group_shares[present, None] - anomalies[present][(slice(None), *places)]
        ratio = np.round(np.divide(self._step, features.block)).astype(int)
        sample = channels[present][:, :: ratio[0], :: ratio[1], :: ratio[2]]
        table = correlation_table(sample, lengths / ratio, nodes)
        nugget = validated_nugget(table, places, residuals, _MIN_NUGGET)
        kriging = SimpleKriging(table, nodes, places, nugget, _MAX_KRIGED)
        anomalies[present] += kriging.estimate(residuals)
        return anomalies, float(kriging.weights(np.ones(len(informed))).sum())


def _features(problem: Problem, patch: Triple, by_auxiliary: bool) -> tuple[BlockFeatures, np.ndarray, np.ndarray]:
    """Return the images' features, with their deviations and the unit of those."""
    bank = problem.from_images(ImageBank)
    features = BlockFeatures(bank.known_codes(), bank.shares, problem.primary.categorical, patch)
    return features, *features.deviations(_strata(bank, features, by_auxiliary))


def _in_blocks(box: Box, block: Triple) -> tuple[slice, ...]:
    """Return the blocks that a `box` of cells reaches into."""
    return tuple(slice(part.start // side, -(-part.stop // side)) for part, side in zip(box, block, strict=True))


def _strata(bank: ImageBank, features: BlockFeatures, by_auxiliary: bool) -> np.ndarray:
    """Return each block's stratum: its view and, if `by_auxiliary`, the level of the first auxiliary variable."""
    strata = np.zeros(features.known.shape, np.int64)
    for view, box in enumerate(bank.boxes()):
        strata[_in_blocks(box, features.block)] = view
    if bank.problem.auxiliary and by_auxiliary:
        centres = (
            np.minimum(np.arange(blocks) * side + side // 2, cells - 1)
            for blocks, side, cells in zip(features.known.shape, features.block, bank.shape, strict=True)
        )
        codes = bank.codes[len(bank.problem.simulated)][np.ix_(*centres)].astype(int)
        levels = codes if bank.problem.auxiliary[0].categorical else codes * _AUXILIARY_STRATA // (UNKNOWN + 1)
        strata = strata * (UNKNOWN + 1) + levels
    return strata


def _features_by_shares(deviations: np.ndarray) -> np.ndarray:
    """Return the regression (group, feature) of the image's features on its shares: more channels have more edges."""
    blocks = window_means(deviations, np.full(3, 4), np.full(3, 2))
    roughness = np.linalg.lstsq(blocks[:, :GROUPS], blocks[:, GROUPS:], rcond=1e-3)[0]
    return np.hstack([np.eye(GROUPS), roughness])
