"""From the probabilities that a user gives for some classes to those of all."""

import logging
import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from ...errors import TerraquiltError
from ...grid import Triple
from ...limits import SMALLER_GRID, require_memory
from ...variable import Coding, listing
from .arrays import on_grid, require_known

log = logging.getLogger(__name__)

TINY = np.float32(1e-6)  # stands for a share of 0 in a ratio
_ROUNDING = 0.005  # of each probability, as in a table with two decimals
_SUM_SLACK = 0.02
_MIN_PERCENT = 10.0  # a largest value from 1 to this is as likely a class code, or a faulty probability
_MIN_ABOVE_ONE = 0.05  # the share of the positive values that exceed 1, in percentages: fewer are faulty cells


def class_probabilities(
    given: Any, name: str, *, coding: Coding, prior: np.ndarray, shape: Triple, mask: np.ndarray | None
) -> np.ndarray:
    """Return (class, z, y, x) on the grid from {code: number or array}, NaN where no class is given.

    The classes that are left out of a cell share the rest as in `prior`, which is (class, z, y, x) too.
    """
    ranks = _ranks(given, name, coding)
    maps = [on_grid(values, shape, f"{name} of class {code}") for code, values in given.items()]
    sides = np.broadcast_shapes(prior.shape[1:], *(values.shape for values in maps))
    require_memory(16 * len(prior) * math.prod(sides), f"the {name} of {len(prior)} classes", SMALLER_GRID)
    stated = np.full((len(prior), *sides), np.nan, np.float32)
    for rank, values in zip(ranks, maps, strict=True):
        stated[rank] = values
    require_known(np.fmax.reduce(stated), mask, f"input of {name}")
    stated /= unit_of(stated, name)
    np.clip(stated, 0, 1, out=stated)
    left_out = np.isnan(stated)
    total = np.nansum(stated, axis=0)
    _check_sums(total, np.asarray(~left_out.any(axis=0)), len(maps), name)
    weights = np.where(left_out, prior + TINY, np.float32(0))
    weights *= np.maximum(1 - total, 0) / np.maximum(weights.sum(axis=0), TINY)
    np.copyto(stated, weights, where=left_out)
    stated /= stated.sum(axis=0)
    np.copyto(stated, np.float32(np.nan), where=left_out.all(axis=0))
    return stated


def _ranks(given: Any, name: str, coding: Coding) -> np.ndarray:
    """Return the place of each given class among the image's."""
    if not coding.categorical:
        raise TerraquiltError(
            f"The {name} are for classes, but the image's (first) variable is continuous. Give what you know as an "
            "auxiliary variable, or set the variable type to categorical."
        )
    is_mapping = isinstance(given, Mapping) and len(given) > 0
    if not is_mapping or not all(isinstance(code, int | float | np.number) and np.isfinite(code) for code in given):
        raise TerraquiltError(
            f"The {name} must be a dictionary from class code to probability, such as {{{coding.levels[-1]:g}: 0.3}}. "
            f"The image has the classes {listing(coding.levels)}."
        )
    return np.searchsorted(coding.levels, coding.match_classes(np.array(list(given), float), name))


def unit_of(stated: np.ndarray, name: str) -> float:
    """Return what stands for certainty: 1, or 100 for percentages."""
    low, high = float(np.nanmin(stated)), float(np.nanmax(stated))
    in_percent = high >= _MIN_PERCENT and np.count_nonzero(stated > 1) > _MIN_ABOVE_ONE * np.count_nonzero(stated > 0)
    unit = 100.0 if in_percent else 1.0
    if low < -_ROUNDING * unit or high > (1 + _ROUNDING) * unit:
        span = f"span {low:g} to {high:g}" if low < high else f"are {high:g}"
        remedy = "A measured quantity, such as resistivity, goes in as an auxiliary variable."
        if low >= 0 and high <= 100:
            remedy = "These may be percentages or faulty probabilities: divide them by 100, or mend those above 1."
        raise TerraquiltError(
            f"The {name} {span}. Give probabilities from 0 to 1, or percentages from 0 to 100, and nodata where they "
            f"are unknown. {remedy}"
        )
    if unit > 1:
        log.info("The %s reach %g, so they are read as percentages.", name, high)
    return unit


def _check_sums(total: np.ndarray, complete: np.ndarray, classes: int, name: str) -> None:
    slack = max(_SUM_SLACK, _ROUNDING * classes)
    wrong = (total > 1 + slack) | (complete & (total < 1 - slack))
    if wrong.any():
        worst = total[wrong][abs(total[wrong] - 1).argmax()]
        place = f" in the worst of {np.count_nonzero(wrong):,} cell(s)" if total.size > 1 else ""
        raise TerraquiltError(
            f"The {name} add up to {worst:.3g}{place}, not to 1 (100%). Mend them, or leave one class out: "
            "it then takes the rest."
        )
