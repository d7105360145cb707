"""The odds that bring the classes to their target shares.

The plain ratio of target to image would count the target again and again, since a cell's neighbours have already felt
it, and by how much depends on the image and on how fast the target varies. So the odds are a curve of the target,
fitted by pilot runs without data (stochastic approximation: Robbins and Monro 1951). They are the same for all
realizations, whose own shares stay free to vary.
"""

import math

import numpy as np

from ... import progress
from ...geostats.correlation_length import code_shares
from .engine import NO_ODDS, Engine
from .tuning import Tuning

_KNOTS = np.array([0.0, 0.03, 0.12, 0.3, 0.5, 0.7, 0.88, 0.97, 1.0])  # target shares at which the curve is fitted
_MIN_SHARE = 1e-3
_MAX_LOG_ODDS = 40.0
_MIN_PILOTS, _MAX_PILOTS = 6, 48


def fit_log_odds(engine: Engine, tuning: Tuning) -> np.ndarray:
    """Return the log odds (class, z, y, x) on the grid, which are 0 where there is no target."""
    problem = engine.problem
    if problem.target_shares is None:
        return NO_ODDS
    targets = problem.target_shares
    shares = code_shares(problem.primary.coding.encode(problem.primary.image))[: len(targets)]
    curves = tuning.first_gain * (_logit(_KNOTS) - _logit(shares)[:, None]) / 2
    levels = [level for level in engine.levels if not level.fine] or engine.levels[:1]
    cells = math.prod(problem.shape) if engine.inside is None else np.count_nonzero(engine.inside)
    pilots = min(max(tuning.pilot_cells // max(cells, 1), _MIN_PILOTS), _MAX_PILOTS)
    history = []
    for pilot in range(pilots):
        with progress.part(0, 0):
            state = engine.run(np.random.default_rng(pilot), (), _on_grid(curves, targets), levels)
        nodes = np.flatnonzero(state.informed)
        wanted = np.broadcast_to(targets, (len(targets), *problem.shape))[
            (slice(None), *np.unravel_index(nodes, problem.shape))
        ]
        stated = ~np.isnan(wanted[0])
        for code, curve in enumerate(curves):
            curve += (
                tuning.pilot_step
                * _shortfall(wanted[code, stated], state.codes[0, nodes[stated]] == code)
                * np.maximum(1, abs(curve))
            )
        np.clip(curves, -_MAX_LOG_ODDS, _MAX_LOG_ODDS, out=curves)
        history.append(curves.copy())
    return _on_grid(np.mean(history[pilots // 2 :], axis=0), targets)


def _logit(shares: np.ndarray) -> np.ndarray:
    shares = np.clip(shares, _MIN_SHARE, 1 - _MIN_SHARE)
    return np.log(shares / (1 - shares))


def _on_grid(curves: np.ndarray, targets: np.ndarray) -> np.ndarray:
    log_odds = np.empty(targets.shape, np.float32)
    for code, curve in enumerate(curves):
        log_odds[code] = np.nan_to_num(np.interp(targets[code], _KNOTS, curve))
    return log_odds


def _shortfall(wanted: np.ndarray, found: np.ndarray) -> np.ndarray:
    """Return by how much a class fell short around each knot, about as log odds."""
    nearness = np.array([np.interp(wanted, _KNOTS, knot) for knot in np.eye(len(_KNOTS))])
    variance = np.maximum(wanted * (1 - wanted), 0.05)
    prior = 0.01 * variance.sum() + 1e-9
    return np.clip((nearness * (wanted - found)).sum(1) / ((nearness * variance).sum(1) + prior), -1, 1)
