"""The one way in which every method meets the target shares, as far as its patterns have not met them already.

The classes take their cells in turn, the rarest first, each from those that earlier classes have left. So a class's
target is its share of what they leave. A share of 0 or 1 is exact.
"""

import numpy as np

from ...variable import UNKNOWN
from ..conditions.arrays import at_cells, sample_cells
from ..problem import Problem
from ..structure.totals import declustering_weights, departed, departures, given_data, mean_correlation, site_sides
from .distances import FAR, LENGTH, cell_steps, distances_to
from .swelling import (
    ALWAYS,
    GROUPS,
    LEVELS_PER_GROUP,
    NEVER,
    SHARES,
    STEPS_PER_OCTAVE,
    UNSTATED,
    Swelling,
    levels_of,
    swell,
)
from .tuning import FinishTuning

_TILE = (16, 128, 128)  # of the roughness. Its rows must be a power of two long


class ShareMatching:
    """Brings fields of the problem's first variable to its target shares. `lengths` are the correlation lengths."""

    def __init__(self, problem: Problem, lengths: np.ndarray, tuning: FinishTuning) -> None:
        target = np.asarray(problem.target_shares)
        self._shape = shape = problem.shape
        self._tuning = tuning
        self._steps = cell_steps(lengths)
        sample = sample_cells(shape, problem.mask)
        overall = np.nansum(at_cells(target, sample, shape), axis=1)
        self._order = np.argsort(overall, kind="stable")
        shares = _without_detail(target, tuning.smoothing * lengths)
        self._levels = [_whole_rows(levels, shape) for levels in _levels_in_turn(shares, self._order)]
        self._zones = _whole_rows(np.zeros((1, 1, 1)) if problem.zones is None else problem.zones, shape)
        self._stated = self._levels[0] != UNSTATED
        if problem.mask is not None:
            self._stated = self._stated & problem.mask
        self._freedom = _freedom(problem, self._steps, tuning.datum_reach)
        self._roughness = problem.from_images(_roughness, tuple(lengths), shape[0] > 1, tuning.roughness)
        self._peers = _peers(tuning.peer_levels)
        correlation = mean_correlation(problem, lengths, site_sides(problem, self._stated))
        self._shares, self._correlations = self._given_data(problem, sample, lengths, correlation)
        self._correlations *= tuning.share_variation

    def __call__(self, codes: np.ndarray, generator: np.random.Generator) -> np.ndarray:
        """Return the class `codes` (z, y, x) of one realization, with their bodies swollen or shrunk."""
        matched = codes.copy()
        free = np.broadcast_to(self._stated, self._shape).copy()
        own_departures = departures(generator, len(self._order))
        later = codes != UNKNOWN
        for turn, code in enumerate(self._order[:-1]):
            own = codes == code
            later &= ~own
            swelling = Swelling(
                distances=distances_to(later, self._steps) - distances_to(own, self._steps),
                freedom=self._freedom,
                roughness=np.roll(self._roughness, generator.integers(self._roughness.shape), (0, 1, 2)),
                levels=self._levels[turn],
                zones=self._zones,
                shares=departed(self._shares[turn], self._correlations[turn], own_departures[turn]),
                peers=self._peers,
                free=free,
            )
            swell(swelling, int(code), matched)
        matched[free] = self._order[-1]
        return matched

    def _given_data(
        self, problem: Problem, sample: np.ndarray, lengths: np.ndarray, correlation: float
    ) -> tuple[np.ndarray, np.ndarray]:
        """Return the site's expected shares (turn, level) once the hard data are seen, and each turn's correlation.

        Beside the data, the target counts as 1 / `correlation` independent ones, spread evenly over the grid.
        """
        cells, values = problem.primary.hard_data
        turns = np.argsort(self._order)[problem.primary.coding.encode(values)]
        declustered = declustering_weights(problem, lengths)
        shares, correlations, peers = [], [], _peers(self._tuning.informed_levels)
        for turn, levels in enumerate(self._levels[:-1]):
            own, everywhere = at_cells(levels, cells, self._shape), at_cells(levels, sample, self._shape)
            weights = (turns >= turn) * (own > NEVER) * (own < ALWAYS) * declustered
            residuals = (turns == turn) - SHARES[np.minimum(own, ALWAYS)]
            area = np.bincount(everywhere[everywhere != UNSTATED] // LEVELS_PER_GROUP, minlength=GROUPS)
            prior = area / max(area.sum() * correlation, 1e-9)
            informed, excess = (np.bincount(own // LEVELS_PER_GROUP, w, GROUPS) for w in (weights, weights * residuals))
            shares.append(SHARES + peers @ excess / np.maximum(peers @ (prior + informed), 1))
            correlations.append(given_data(correlation, weights.sum()))
        return np.clip(shares, 0, 1), np.array(correlations)


def nearest_of_class(codes: np.ndarray, wanted: np.ndarray) -> np.ndarray:
    """Return for each cell the nearest flat cell of `codes` that has its `wanted` class, or itself if none has."""
    from scipy import ndimage

    nearest = np.arange(codes.size).reshape(codes.shape)
    for code in np.intersect1d(wanted[wanted != codes], codes[codes != UNKNOWN]):
        changed = (wanted == code) & (codes != code)
        places = ndimage.distance_transform_edt(codes != code, return_distances=False, return_indices=True)
        nearest[changed] = np.ravel_multi_index(tuple(places[:, changed]), codes.shape)
    return nearest


def _without_detail(shares: np.ndarray, widths: np.ndarray) -> np.ndarray:
    """Return the `shares` without their detail in plan below the `widths`. Where one is 0, 1 or unknown it stays so.

    A Gaussian filter would flatten the wider peaks too. So what it takes away is filtered again, and added back.
    """
    from scipy import ndimage

    sigmas = 0, 0, *(width * (side > 1) for width, side in zip(widths[1:], shares.shape[2:], strict=True))
    known = np.where(np.isnan(shares[:1]), np.float32(np.nan), np.float32(1))

    def blurred(values: np.ndarray) -> np.ndarray:
        return np.asarray(ndimage.gaussian_filter(np.nan_to_num(values), sigmas, mode="nearest", truncate=2.5))

    weights = blurred(known) * known
    smooth = blurred(shares) / weights
    smooth = np.maximum(smooth + blurred(shares - smooth) / weights, smooth / 2) * (shares > 0)
    return np.asarray(smooth / smooth.sum(axis=0))


def _levels_in_turn(shares: np.ndarray, order: np.ndarray) -> list[np.ndarray]:
    """Return the level of each class in `order`: of its share among itself and the classes after it."""
    levels, left = [], np.zeros(shares.shape[1:], np.float32)
    for code in order[::-1]:
        left = left + shares[code]
        levels.append(levels_of(shares[code] / np.maximum(left, np.float32(1e-30))))
    return levels[::-1]


def _whole_rows(values: np.ndarray, shape: tuple[int, ...]) -> np.ndarray:
    return np.array(np.broadcast_to(values, (*values.shape[:2], shape[2])), np.uint8, order="C")


def _freedom(problem: Problem, steps: np.ndarray, reach: float) -> np.ndarray:
    """Return how far an outline may move at each cell: hardly beside a datum, and with the square of its distance."""
    cells = problem.primary.hard_data.cells
    if not len(cells):
        return np.zeros((0, 0, 0), np.int16)
    by_distance = np.minimum(np.arange(FAR + 1) ** 2 / max(reach * LENGTH, 1e-9), FAR).astype(np.int16)
    informed = np.zeros(problem.shape, bool)
    informed.ravel()[cells] = True
    return by_distance[distances_to(informed, steps)]


def _roughness(_: Problem, lengths: tuple[float, ...], layered: bool, octaves: float) -> np.ndarray:
    """Return a periodic tile of smooth noise, in steps of depth."""
    from scipy import ndimage

    sides = (_TILE[0] if layered else 1, *_TILE[1:])
    white = np.random.default_rng(0).standard_normal(sides, np.float32)
    noise = ndimage.gaussian_filter(white, np.minimum(np.divide(lengths, 2), np.divide(sides, 12)), mode="wrap")
    return np.rint((noise - noise.mean()) * (octaves * STEPS_PER_OCTAVE / noise.std())).astype(np.int16)


def _peers(levels: float) -> np.ndarray:
    """Return the weights (level, group of levels), which fall evenly to 0 at so many `levels` from the level."""
    middles = (np.arange(GROUPS) + 0.5) * LEVELS_PER_GROUP
    return np.maximum(1 - abs(np.arange(ALWAYS + 1)[:, None] - middles) / levels, 0)
