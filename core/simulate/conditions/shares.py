"""The one target of a simulation: each class's share by location, from proportions and soft data."""

import logging
from dataclasses import replace
from typing import Any

import numpy as np

from ...geostats.correlation_length import code_shares
from ..problem import Problem
from .arrays import as_list, at_cells, sample_cells
from .probabilities import TINY, class_probabilities
from .soft_data import is_scattered, reach_of, spread, warn_of_contradiction

log = logging.getLogger(__name__)

_NOTICED = 0.01  # a share that is lost to a zone
_FITTING_STEPS = 30
_MAX_FACTOR = 100.0  # on a class's odds: proportions that need more are at odds with the soft data, and give way


def target_shares(problem: Problem, soft_data: Any, proportions: Any) -> np.ndarray | None:
    """Return `Problem.target_shares`. `soft_data` is one {code: array}, or a list of them from independent sources.

    Each source multiplies the odds of the prior, which is the proportions or else the image's shares, by the ratio of
    its own odds to the prior's mean (Bordley 1982). So a lone source holds as it is given, and one that says what the
    prior says changes nothing. With proportions, all odds are then scaled until the grid as a whole meets them.
    """
    sources = [source for source in as_list(soft_data) if not _is_empty(source)]
    wanted = proportions is not None and not _is_empty(proportions)
    if not sources and not wanted:
        return None
    prior = image_shares(problem)
    informed = np.zeros((1, 1, 1), bool)
    if wanted:
        stated = _completed(proportions, "proportions", problem, prior)
        informed = ~np.isnan(stated[0])
        prior = np.where(informed, stated, prior)
    if not sources:
        return np.where(informed, prior, np.float32(np.nan))

    cells = sample_cells(problem.shape, problem.mask)
    overall = at_cells(prior, cells, problem.shape).mean(axis=1, dtype=float).astype(np.float32)
    reference = overall.reshape(-1, 1, 1, 1) if wanted else prior
    shares = prior + TINY
    for source in sources:
        stated = _completed(source, "soft data", problem, reference)
        warn_of_contradiction(stated, prior, problem.primary, problem.shape)
        if is_scattered(~np.isnan(stated[0])):
            stated = spread(stated, reference, reach_of(problem.primary, turned=problem.rotation is not None))
        informed = informed | ~np.isnan(stated[0])
        shares = shares * np.nan_to_num((stated + TINY) / (reference + TINY), nan=1.0)
        shares /= shares.sum(axis=0)
    if wanted:
        shares *= _fitting_factors(at_cells(shares, cells, problem.shape), overall).reshape(-1, 1, 1, 1)
    shares[shares < 10 * TINY] = 0
    shares /= shares.sum(axis=0)
    return np.where(informed, shares, np.float32(np.nan))


def _is_empty(given: Any) -> bool:
    return isinstance(given, dict) and not given


def _completed(given: Any, name: str, problem: Problem, prior: np.ndarray) -> np.ndarray:
    coding = problem.primary.coding
    return class_probabilities(given, name, coding=coding, prior=prior, shape=problem.shape, mask=problem.mask)


def image_shares(problem: Problem) -> np.ndarray:
    """Return (class, z, y, x) on the grid: the shares in the image of each cell's zone."""
    coding = problem.primary.coding
    shares = [code_shares(coding.encode(image))[: len(coding.levels)] for image in problem.primary.images]
    zones = np.zeros((1, 1, 1), int) if problem.zones is None else problem.zones
    return np.array(shares, np.float32).T[:, zones]


def classes_by_zone(problem: Problem) -> np.ndarray:
    """Return (zone, class): whether the zone's image has the class."""
    return np.array([np.isin(problem.primary.coding.levels, image) for image in problem.primary.images])


def within_zones(problem: Problem) -> Problem:
    """Return the problem with no target share for a class in a zone whose image lacks it."""
    if problem.target_shares is None or problem.zones is None:
        return problem
    kept = problem.target_shares * classes_by_zone(problem).T[:, problem.zones]
    total = kept.sum(axis=0)
    if (total < 1 - _NOTICED).any():
        log.warning("The proportions or soft data ask for classes in a zone whose image lacks them. It gets none.")
    return replace(problem, target_shares=kept / np.where(total > 0, total, np.float32(np.nan)))


def expected_shares(problem: Problem) -> np.ndarray:
    """Return (class, z, y, x) on the grid: the target shares, and the images' where there are none."""
    own = image_shares(problem)
    return (
        own if problem.target_shares is None else np.where(np.isnan(problem.target_shares), own, problem.target_shares)
    )


def _fitting_factors(shares: np.ndarray, overall: np.ndarray) -> np.ndarray:
    """Return the factor on each class that gives `shares` (class, cell) the mean `overall`, by proportional fitting."""
    factors = np.ones(len(shares))
    for _ in range(_FITTING_STEPS):
        scaled = shares * factors[:, None]
        factors *= (overall + TINY) / ((scaled / scaled.sum(axis=0)).mean(axis=1) + TINY)
        factors = np.maximum(factors / factors.max(), 1 / _MAX_FACTOR)
    return factors.astype(np.float32)
