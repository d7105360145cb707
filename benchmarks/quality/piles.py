"""True piles of units, drilled, and the figures of `simulateunits` on them."""

import numpy as np
from scipy.interpolate import RBFInterpolator

from terraquilt.core import fit_image, make_image, quilt
from terraquilt.core.grid import Grid, HardData, triple
from terraquilt.core.simulate.runner import seeds_of
from terraquilt.core.strata.conductivity import Conductivity, Law
from terraquilt.core.strata.logs import ColumnLogs, as_cover_and_rock
from terraquilt.core.strata.pile import Pile, PileUnit, ranks_in_cells
from terraquilt.core.strata.units import PileEvidence, UnitModel
from terraquilt.core.synthetic.gaussian import gaussian_field

COVER_AND_ROCK = Pile((PileUnit(1, "cover"), PileUnit(2, "bedrock")))
THREE_UNITS = Pile((PileUnit(1, "valley fill"), PileUnit(2, "till"), PileUnit(3, "bedrock")))


def relief(side: int, model: str, length: float, deviation: float, seed: int) -> np.ndarray:
    """Return a Gaussian surface about 0."""
    law = {"correlation_length": length, "standard_deviation": deviation}
    return gaussian_field((side, side), model, seed=seed, **law)[0].astype(float)


def drilled(pile: Pile, ground: np.ndarray, bases: np.ndarray, depths: np.ndarray, seed: int) -> PileEvidence:
    """Return the logs of upright holes of these `depths`, at random places, on cells of 1 and layers of 1."""
    columns = np.random.default_rng(seed).choice(ground.size, len(depths), replace=False)
    tops = np.vstack([ground.ravel()[columns], bases.reshape(len(bases), -1)[:, columns]])
    bottoms = np.maximum(np.vstack([tops[1:], np.full(len(depths), -np.inf)]), tops[0] - depths)
    rank, hole = np.nonzero(tops > bottoms)
    logs = ColumnLogs(
        hole, columns[hole], rank.astype(np.uint8), tops[rank, hole], bottoms[rank, hole], np.zeros(len(hole))
    )
    low = np.floor(min(bases.min(), bottoms.min())) - 1
    grid = Grid((int(np.ceil(ground.max() - low)), *ground.shape), 0, len(ground), z_origin=low)
    return PileEvidence(pile, grid, ground, logs, [f"H{number}" for number in range(len(depths))])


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


def cover_over_rock(known: np.ndarray, count: int, rock: int = 2) -> np.ndarray:
    """Return realizations of gridded logs as a cover, with a fitted image and local shares, over a uniform `rock`."""
    grid = Grid(triple(known.shape), 0, known.shape[1])
    cells, values = HardData.of(known)
    layer, column = np.divmod(cells, known[0].size)
    logs, _ = as_cover_and_rock(
        ColumnLogs(column, column, values, layer + 1.0, 1.0 * layer, 0.0 * layer), values == rock
    )
    ground = np.full(known.shape[1:], float(len(known)))
    model = UnitModel(PileEvidence(COVER_AND_ROCK, grid, ground, logs))
    in_cover = known.copy()
    in_cover.flat[cells[logs.value == 1]] = np.nan
    fields = quilt(fit_image(in_cover, seed=1), known.shape, True, in_cover, count, 1, proportions="local")
    for field, bases in zip(fields, model.realizations(count, 1, None), strict=True):
        field[ranks_in_cells(bases, ground, grid) == 1] = rock
        field.flat[cells] = values
    return fields


def property_figures(laws: dict[float, Law], count: int = 10) -> list[dict[str, float]]:
    """Return the errors of each facies' log k, in channels on 100 × 100 × 30 cells of 10 × 10 × 0.5."""
    shape, spacing = (30, 100, 100), (0.5, 10, 10)
    facies = make_image(shape, proportion=0.3, width=100, thickness=3, seed=1, spacing=spacing).astype(np.float32)
    model = Conductivity(laws, shape, spacing)
    logs = np.log10([model.realize(facies, seed) for seed in seeds_of(1, count)])
    figures = []
    for code, (median, variogram) in laws.items():
        scores = np.where(facies == code, (logs - np.log10(median)) / variogram.deviation, np.nan)
        own = {"mean": np.nanmean(scores), "spread": np.nanstd(scores) - 1}
        for name, axis, length in (("length", 3, variogram.major), ("vertical length", 1, variogram.vertical)):
            lag, along = max(round(length / 3 / spacing[axis - 1]), 1), np.moveaxis(scores, axis, 0)
            correlation = 1 - np.nanmean((along[lag:] - along[:-lag]) ** 2) / 2 / np.nanvar(scores)
            own[name] = -3 * lag * spacing[axis - 1] / np.log(correlation) / length - 1
        figures.append(own)
    return figures
