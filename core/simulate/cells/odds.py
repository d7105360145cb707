"""The odds that bring the classes to their target shares: the user's, or else the image's.

The plain ratio of target to image would count the target again and again, since a cell's neighbours have already felt
it, and by how much depends on the image and on how fast the target varies. So the odds are a curve of the target,
fitted by pilot runs without data (stochastic approximation: Robbins and Monro 1951). They are the same for all
realizations, whose own shares stay free to vary.
"""

import numpy as np

from ... import progress
from ..conditions.arrays import at_cells, sample_cells
from ..conditions.shares import image_shares
from .engine import NO_PENALTIES, Engine
from .path import Box

_KNOTS = np.array([0.0, 0.03, 0.12, 0.3, 0.5, 0.7, 0.88, 0.97, 1.0])  # target shares at which the curve is fitted
_MIN_SHARE = 1e-3
_MAX_SHORTFALL = 3.0  # of one pilot. At 1, a pilot that a class has flooded counts too little, and the odds stay high
_MAX_LOG_ODDS = 40.0
_FIRST_SLOPE = 0.25  # of the log odds, over the target's
_WINDOW_NODES = 4096  # of one pilot. In a smaller window fewer bodies meet, so the shares are not the grid's
_PILOTS, _MAX_PILOTS = 24, 32  # in full windows, and in all
_PILOTS_FOR_THE_IMAGE = 12  # its own shares need a small correction. With 8, they are missed by twice as much
# A knot's step grows while it errs to one side, and shrinks when the side changes (Delyon and Juditsky 1993).
_FIRST_GAIN, _MAX_GAIN, _GROWTH, _SHRINKAGE = 1.5, 12.0, 1.4, 0.55


def fit_penalties(engine: Engine) -> np.ndarray:
    """Return the log odds against each class (class, z, y, x) on the grid: 0 for the most favoured."""
    problem, asked = engine.problem, engine.problem.target_shares
    # Auxiliary variables set the shares themselves. Only a path along channels strays from the image's.
    holds_the_image = engine.follows_bodies and problem.primary.categorical and not problem.auxiliary
    if asked is None and not holds_the_image:
        return NO_PENALTIES
    own = image_shares(problem)
    targets = own if asked is None else asked
    if holds_the_image:
        targets = np.where(np.isnan(targets), own, targets)
    zones = np.zeros((1, 1, 1), np.uint8) if problem.zones is None else problem.zones
    curves = np.zeros((len(problem.primary.images), len(targets), len(_KNOTS)))
    for zone, first in zip(*np.unique(zones, return_index=True), strict=True):
        curves[zone] = _FIRST_SLOPE * (_logit(_KNOTS) - _logit(own.reshape(len(own), -1)[:, first, None]))
    windows = _PILOTS_FOR_THE_IMAGE if asked is None else _PILOTS
    pilots = min(round(windows * max(_WINDOW_NODES / engine.plan.main.nodes(engine.cells), 1)), _MAX_PILOTS)
    centres = _centres(engine, targets)
    gains, last, history = np.full(curves.shape, _FIRST_GAIN), np.zeros(curves.shape), []
    for pilot in range(pilots):
        progress.report(0)  # lets the user cancel
        generator = np.random.default_rng(pilot)
        window = _window(engine, generator.choice(centres))
        cells, codes = engine.pilot(generator, _penalties(curves, targets, zones), window)
        wanted, zone_of = at_cells(targets, cells, problem.shape), at_cells(zones, cells, problem.shape)
        shortfalls = np.zeros(curves.shape)
        for zone, code in np.ndindex(curves.shape[:2]):
            chosen = (zone_of == zone) & ~np.isnan(wanted[0])
            shortfalls[zone, code] = _shortfall(wanted[code, chosen], codes[chosen] == code)
        gains *= np.select([shortfalls * last > 0, shortfalls * last < 0], [_GROWTH, _SHRINKAGE], 1)
        gains = np.minimum(gains, _MAX_GAIN)
        curves = np.clip(curves + gains * shortfalls, -_MAX_LOG_ODDS, _MAX_LOG_ODDS)
        last = np.where(shortfalls == 0, last, shortfalls)
        history.append(curves)
    return _penalties(np.mean(history[pilots // 2 :], axis=0), targets, zones)


def _centres(engine: Engine, targets: np.ndarray) -> np.ndarray:
    """Return a sample of the cells inside the mask: of those with a target, if it has any."""
    cells = sample_cells(engine.problem.shape, engine.problem.mask)
    stated = cells[~np.isnan(at_cells(targets[0], cells, engine.problem.shape))]
    return stated if len(stated) else cells


def _window(engine: Engine, centre: int) -> Box:
    """Return the box of a pilot around a cell: the whole grid, if its mask holds few enough nodes."""
    shape, main = np.array(engine.problem.shape), engine.plan.main
    sides = shape.astype(float)
    while min(main.nodes(engine.cells), main.nodes(sides.prod())) > _WINDOW_NODES:
        sides[(sides / main.strides).argmax()] *= 0.95
    sides = np.ceil(sides).astype(int)
    starts = np.clip(np.unravel_index(centre, engine.problem.shape) - sides // 2, 0, shape - sides)
    z, y, x = map(slice, starts, starts + sides)
    return z, y, x


def _logit(shares: np.ndarray) -> np.ndarray:
    shares = np.clip(shares, _MIN_SHARE, 1 - _MIN_SHARE)
    return np.log(shares / (1 - shares))


def _penalties(curves: np.ndarray, targets: np.ndarray, zones: np.ndarray) -> np.ndarray:
    """Read the `curves` (zone, class, knot) at the `targets`. A class without a chance gets an infinite penalty."""
    log_odds = np.zeros(np.broadcast_shapes(targets.shape, zones.shape), np.float32)
    for zone, code in np.ndindex(curves.shape[:2]):
        read = np.nan_to_num(np.interp(targets[code], _KNOTS, curves[zone, code]))
        np.copyto(log_odds[code], read, where=zones == zone)
    np.copyto(log_odds, -np.inf, where=targets == 0)
    return log_odds.max(axis=0) - log_odds


def _shortfall(wanted: np.ndarray, found: np.ndarray) -> np.ndarray:
    """Return by how much a class fell short around each knot, about as log odds."""
    nearness = np.array([np.interp(wanted, _KNOTS, knot) for knot in np.eye(len(_KNOTS))])
    variance = np.maximum(wanted * (1 - wanted), 0.05)
    prior = 0.01 * variance.sum() + 1e-9
    shortfalls = (nearness * (wanted - found)).sum(1) / ((nearness * variance).sum(1) + prior)
    return np.clip(shortfalls, -_MAX_SHORTFALL, _MAX_SHORTFALL)
