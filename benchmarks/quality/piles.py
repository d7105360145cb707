"""True piles of units, drilled, and the figures of `simulateunits` on them."""

import numpy as np
from scipy.interpolate import RBFInterpolator

from terraquilt.core.grid import Grid
from terraquilt.core.strata.logs import Logs
from terraquilt.core.strata.pile import Pile, Unit
from terraquilt.core.strata.units import Evidence, UnitModel
from terraquilt.core.synthetic.gaussian import gaussian_field

COVER_AND_ROCK = Pile((Unit(1, "cover"), Unit(2, "bedrock")))
THREE_UNITS = Pile((Unit(1, "valley fill"), Unit(2, "till"), Unit(3, "bedrock")))


def relief(side: int, model: str, length: float, deviation: float, seed: int) -> np.ndarray:
    """Return a Gaussian surface about 0."""
    law = {"correlation_length": length, "standard_deviation": deviation}
    return gaussian_field((side, side), model, seed=seed, **law)[0].astype(float)


def drilled(pile: Pile, ground: np.ndarray, bases: np.ndarray, depths: np.ndarray, seed: int) -> Evidence:
    """Return the logs of upright holes of these `depths`, at random places, on cells of 1 and layers of 1."""
    columns = np.random.default_rng(seed).choice(ground.size, len(depths), replace=False)
    tops = np.vstack([ground.ravel()[columns], bases.reshape(len(bases), -1)[:, columns]])
    bottoms = np.maximum(np.vstack([tops[1:], np.full(len(depths), -np.inf)]), tops[0] - depths)
    rank, hole = np.nonzero(tops > bottoms)
    logs = Logs(hole, columns[hole], rank.astype(np.uint8), tops[rank, hole], bottoms[rank, hole], np.zeros(len(hole)))
    low = np.floor(min(bases.min(), bottoms.min())) - 1
    grid = Grid((int(np.ceil(ground.max() - low)), *ground.shape), 0, len(ground), z_origin=low)
    return Evidence(pile, grid, ground, logs, [f"H{number}" for number in range(len(depths))])


def is_covered(members: np.ndarray, truth: np.ndarray) -> np.ndarray:
    """Return where the truth lies between the P10 and the P90, which hold 80% of a calibrated ensemble's truths."""
    low, high = np.quantile(members, [0.1, 0.9], axis=0, method="weibull")
    return (low <= truth) & (truth <= high)


def broken(model: UnitModel, bases: np.ndarray) -> float:
    """Return the greatest height by which a logged interval leaves its unit in the realizations `bases`."""
    logs = model.evidence.logs
    at = bases.reshape(*bases.shape[:2], -1)[:, :, logs.column]
    under = logs.value > np.arange(model.pile.bases)[:, None]
    return float(max(np.where(under, logs.top - at, at - logs.bottom).max(), 0))


def bedrock_figures(model: str, length: float, site: int, side: int = 100, count: int = 40) -> dict[str, float]:
    """Judge a bedrock 40 m down, which varies by 12 m, from 150 holes of 10 to 55 m."""
    ground = np.zeros((side, side))
    truth = np.minimum(relief(side, model, length, 12, site) - 40, 0)
    evidence = drilled(COVER_AND_ROCK, ground, truth[None], np.random.default_rng(site).uniform(10, 55, 150), site)
    units = UnitModel(evidence)
    bases = np.array(list(units.realizations(count, site, 1)))
    picks = evidence.logs.subset(evidence.logs.value == 1)
    places = np.argwhere(np.isfinite(ground))
    rival = RBFInterpolator(places[picks.column], picks.top, kernel="linear")(places).reshape(side, side)
    error = bases[:, 0].mean(axis=0) - truth
    return {
        "short": 1 - len(picks.hole) / 150,
        "broken": broken(units, bases),
        "bias": error.mean(),
        "bias of the picks": (rival - truth).mean(),
        "coverage": is_covered(bases[:, 0], truth).mean(),
        "error": np.sqrt((error**2).mean() / ((rival - truth) ** 2).mean()),
    }


def three_units(site: int, side: int = 60) -> tuple[np.ndarray, np.ndarray]:
    """Return the ground and the bases of a valley fill that has cut through a till in places."""
    ground = 100 + relief(side, "gaussian", side, 4, 3 * site)
    fill = ground - 14 + relief(side, "matern", side / 2.5, 7, 3 * site + 1)
    till = 76 + relief(side, "spherical", side / 2, 6, 3 * site + 2)
    return ground, THREE_UNITS.stacked(np.stack([fill, till]), ground)


def pile_figures(site: int, holes: int, count: int = 40) -> dict[str, float]:
    """Judge `three_units` from holes of 10 to 45 m."""
    ground, truth = three_units(site)
    units = UnitModel(drilled(THREE_UNITS, ground, truth, np.random.default_rng(site).uniform(10, 45, holes), site))
    bases = np.array(list(units.realizations(count, site, 1)))

    def volumes(bases: np.ndarray) -> np.ndarray:
        return np.diff(-np.array([ground, *bases, np.zeros_like(ground)]), axis=0).sum(axis=(1, 2))

    covered = is_covered(np.array([volumes(each) for each in bases]), volumes(truth))
    return {
        "eroded": (truth[0] == truth[1]).mean(),
        "broken": broken(units, bases),
        "crossed": np.count_nonzero((bases[:, 1] > bases[:, 0]) | (bases[:, 0] > ground)),
        **{unit.name: float(hit) for unit, hit in zip(THREE_UNITS.units, covered, strict=True)},
    }
