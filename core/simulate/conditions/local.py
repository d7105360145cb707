"""`proportions="local"`: target shares, or a target mean, that follow the hard data in plan and with depth.

The target starts from the image's shares, or from the soft data, and a moving average of what the hard data differ from
that by is added. The engine follows the data nearby already. So holes within the image's own range are left out
together when the reach is chosen, and only a trend that the image can't explain is found.

Noisy logs are taken from the engine, which would grow a body around each. The target then holds all that they say, as
far as they prove to predict each other, and they are set in their own cells at the end.
"""

import logging
import math
from dataclasses import replace
from typing import Any

import numpy as np

from ...errors import TerraquiltError
from ...geostats.correlation_length import code_shares, correlation_lengths
from ...geostats.covariance import correlation_table, middle_part
from ...geostats.indicators import centred_indicators, commonest_classes, indicators
from ...geostats.surveys.holes import Holes
from ...geostats.surveys.log_noise import log_noise
from ...geostats.surveys.moving_average import AverageLevel, Kernel, chosen_levels, moving_average, round_kernels
from ...grid import NO_DATA
from ...limits import SMALLER_GRID, require_memory
from ..problem import Problem
from .arrays import at_cells
from .shares import image_shares

log = logging.getLogger(__name__)

LOCAL = "local"
_UNRELATED = 0.1  # the image's correlation below which two holes tell of a trend, and not of one body
_WIDER = 1.5  # than the image's correlation length, for a trend. A narrower one would count each hole twice
_TREND_PRIOR = 2.0  # holes that the image counts as, at least. With fewer, 20 points of one class rule out the others
_MAX_CLASSES = 4  # whose indicators give the image's correlation
_MAX_CORRELATION = 0.8  # between a noisy log and the cell beside it
_BYTES_PER_CELL = 20  # for each class


def is_local(proportions: Any) -> bool:
    """Whether `proportions` ask for local shares."""
    return isinstance(proportions, str) and proportions.strip().lower() == LOCAL


def with_local_target(problem: Problem, exact: bool = False) -> Problem:
    """Return the problem with a target that follows its hard data. Unless they are `exact`, logs may prove noisy."""
    primary, shape = problem.primary, problem.shape
    cells, values = primary.hard_data
    if not len(cells):
        raise TerraquiltError("Local proportions are estimated from the hard data, but there are none. Give some.")
    if primary.categorical:
        observed, base = indicators(values, primary.coding.levels), _prior_shares(problem)
    else:
        observed, base = values[None], np.full((1, 1, 1, 1), np.nanmean(primary.image, dtype=float))
    require_memory(_BYTES_PER_CELL * (len(base) + 1) * math.prod(shape), "the local proportions", SMALLER_GRID)
    holes = Holes.of(shape, cells, observed - at_cells(base, cells, shape))
    image = _ImageCorrelation(problem)
    wide = [kernel for kernel in round_kernels(shape) if kernel.reach >= _WIDER * image.reach]
    levels, variance = chosen_levels(holes, wide, image.unrelated, block=2 * image.reach, least_prior=_TREND_PRIOR)
    if primary.categorical and not exact:
        noise = log_noise(holes, variance, image.at)
        if noise.matters:
            log.info(
                "The logs are noisy: %d pairs of close holes show that %.0f%% of their variance is not shared by the "
                "ground around them. Each cell keeps its datum, and a log sways its neighbours only as far as logs "
                "prove to predict each other. A measurement error of 0 takes them as exact.",
                noise.pairs,
                100 * noise.share,
            )
            levels = chosen_levels(holes, [*round_kernels(shape), image.kernel()], None, block=image.reach).levels
            problem = replace(problem.with_primary(replace(primary, hard_data=NO_DATA)), noisy_data=primary.hard_data)
    log.info("%s", _description(levels, primary.categorical))
    if not levels:
        return problem
    trend = moving_average(holes, levels, shape)
    if primary.categorical:
        return replace(problem, target_shares=_as_shares(base + trend, allowed=base > 0))
    # An image that was fitted to the data holds the trend's variance too, which must not count twice.
    spread = min(math.sqrt(variance / (np.nanvar(primary.image, dtype=float) or 1)), 1)
    return replace(problem, target_mean=(base + trend)[0], target_spread=spread)


def _as_shares(estimates: np.ndarray, allowed: np.ndarray) -> np.ndarray:
    """Return `estimates` (class, ...) as shares that sum to 1. No class that is `allowed` is ruled out for certain."""
    shares = np.maximum(estimates, 1e-4, dtype=np.float32) * allowed
    return np.asarray(shares / shares.sum(axis=0))


def _prior_shares(problem: Problem) -> np.ndarray:
    own = image_shares(problem)
    if problem.target_shares is None:
        return np.maximum(own, np.float32(1e-6)) if problem.zones is None else own  # a sample may miss a rare class
    return np.where(np.isnan(problem.target_shares), own, problem.target_shares)


def _description(levels: list[AverageLevel], categorical: bool) -> str:
    subject = "shares hold" if categorical else "mean holds"
    if not levels:
        return f"The hard data show no trend, so the image's {subject}."
    parts = []
    for kernel, vertical_reach, _ in levels:
        plan = "the whole site" if math.isinf(kernel.reach) else f"about {kernel.reach:.3g} cell(s)"
        parts.append(f"{plan} and {vertical_reach:g} layer(s)" if 0 < vertical_reach < math.inf else plan)
    return f"The local {'shares follow' if categorical else 'mean follows'} the data over {', then '.join(parts)}."


class _ImageCorrelation:
    """The correlation in plan of the first variable's image, as the grid sees it."""

    def __init__(self, problem: Problem) -> None:
        primary = problem.primary
        part = primary.image[middle_part(primary.image.shape)]
        codes = primary.coding.encode(part)
        if primary.categorical:
            shares = code_shares(codes)
            channels = centred_indicators(codes, commonest_classes(shares, _MAX_CLASSES), shares)
        else:
            channels = np.nan_to_num(part - np.nanmean(primary.image, dtype=float))[None]
        lengths = correlation_lengths(codes, primary.categorical)
        side = max(problem.shape[1:])
        self._table = np.pad(correlation_table(channels, lengths, (1, side, side))[0], 1)
        self._scaling = 1.0 if problem.scaling is None else float(np.nanmedian(problem.scaling))
        self.reach = math.sqrt(lengths[1] * lengths[2] if min(problem.shape[1:]) > 1 else max(lengths[1:]) ** 2)
        self.reach *= self._scaling
        # Where the direction varies, so may that of any pair.
        is_one_view = problem.zones is None and (problem.rotation is None or problem.rotation.size == 1)
        turn = 0.0 if problem.rotation is None else float(problem.rotation.flat[0])
        self._angles = np.radians([turn] if is_one_view else np.arange(0, 180, 30))

    def at(self, south: np.ndarray, east: np.ndarray) -> np.ndarray:
        """Return the correlation at each lag."""
        rows, columns = np.array(self._table.shape) // 2
        total = np.zeros(np.broadcast_shapes(south.shape, east.shape))
        for sine, cosine in zip(np.sin(self._angles) / self._scaling, np.cos(self._angles) / self._scaling):
            row = np.rint(south * cosine - east * sine).clip(-rows, rows).astype(int)
            column = np.rint(east * cosine + south * sine).clip(-columns, columns).astype(int)
            total += self._table[row + rows, column + columns]
        return total / len(self._angles)

    def unrelated(self, south: np.ndarray, east: np.ndarray) -> np.ndarray:
        """Return whether two cells at each lag are too far apart to lie in one body."""
        return self.at(south, east) < _UNRELATED

    def kernel(self) -> Kernel:
        """Return weights that have the shape of the image's bodies. Around a lone hole, c / (1 − c) is kriging."""

        def weights(south: np.ndarray, east: np.ndarray) -> np.ndarray:
            correlation = _MAX_CORRELATION * np.maximum(self.at(south, east) - _UNRELATED, 0)
            return np.asarray(correlation / (1 - correlation))

        return Kernel(self.reach / 2, math.hypot(*self._table.shape) / 2 * self._scaling, weights)
