"""The settings of an optimization: the user's where given, and otherwise drawn from the image."""

import logging
import math
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from ....definitions.simulation.gosim import TOOL
from ...checks import real_number, whole_number
from ...errors import TerraquiltError
from ...geostats.correlation_length import correlation_lengths
from ...grid import Triple, triple
from ..problem import Problem
from ..sizes import given_sides, sides_text
from .pyramid import Scale

log = logging.getLogger(__name__)

_PARAMETERS = {parameter.name: parameter for parameter in TOOL.parameters}
_MAX_OF_A_SIDE = 0.75  # of the image, that a patch spans at any scale
_MAX_ODDS = 100.0
_MIN_LENGTH = 10  # in cells: fine texture hides longer structures from the correlation
_LENGTHS_SPANNED, _SHARE_SPANNED = 4.5, 0.2  # by a patch at the coarsest scale; more of the image would copy it
_LONGEST_SPAN, _MIN_HALVED = 176, 32
_DENSE_SHARE = 0.75

# At the coarsest scale, at those between, and at the finest.
_FEWER_ITERATIONS = (1, 9, 18)
_WIDER_STRIDES = (1, 1.5, 2)
_MAX_DRAWS = (math.inf, 4, 2)  # more would find the plain patterns that are near to a blurred field
_REACHES = (64, 16, 4)
_USAGE_PENALTY_RATES = (0.3, 0.3, 0.0)


class Defaults(NamedTuple):
    """What a method takes where the user does not say."""

    iterations: int
    candidates: int
    data_weight: float
    data_growth: float  # of the data's odds, from the coarsest scale to the finest
    deep: bool  # whether a finely textured image gets a pyramid that reaches a third of its side


@dataclass(frozen=True)
class Plan:
    """`settings` are the method's parameters by name. The rest follows from them and the image."""

    settings: dict[str, Any]
    size: Triple  # of a patch
    stride: Triple  # between patches
    factors: list[Triple]  # by scale, from fine to coarse: how many of the finest cells a cell spans
    lengths: np.ndarray  # the image's correlation lengths
    data_growth: float
    ordinal: bool = False  # whether classes are averaged as ranks
    max_gain: float = 1.0  # the multiplier of a pattern lies between this and its inverse


class Stage(NamedTuple):
    """What is done at one scale."""

    iterations: int
    stride: Triple
    draws: int  # patterns from anywhere in the image, for each patch
    reach: int  # of the random search around a match
    data_odds: float  # the weight of a patch's data over that of its cells
    usage_penalty_rate: float
    histogram: str


def choice(value: Any, name: str) -> str:
    """Return `value` if it is one of the choices of the parameter `name`, or say which there are."""
    choices = _PARAMETERS[name].choices
    if not isinstance(value, str) or value not in choices:
        raise TerraquiltError(f"The {name.replace('_', ' ')} must be one of {', '.join(choices)}, not {value!r}.")
    return value


def make_plan(problem: Problem, defaults: Defaults, given: dict[str, Any]) -> Plan:
    """Check the parameters that both methods have, and choose those that are None."""
    lengths = correlation_lengths(problem.primary.coding.encode(problem.primary.image), problem.primary.categorical)
    layered, span = problem.shape[0] > 1, _span(problem, lengths, defaults.deep)

    def chosen(name: str, automatic: Any) -> Any:
        return automatic if given.get(name) is None else given[name]

    minimum, usual, maximum = (7, 8, 10) if layered else (10, 11, 14)
    side = round(min(max(span / 2 ** max(round(math.log2(span / usual)), 0), minimum), maximum, max(span, 5)))
    size = np.array(given_sides(chosen("patch_size", (round(0.65 * side), side, side)), "patch size", 2))
    size[0] = size[0] if layered else 1
    overlap = chosen("overlap", size - np.maximum(np.round(size / (3 if layered else 6)), 1))
    shared = np.minimum(given_sides(overlap, "overlap", 0), (size[0] - 1, np.inf, np.inf))
    patch = sides_text(triple(size), problem.shape)
    if (shared >= size).any():
        raise TerraquiltError(f"The overlap, {overlap}, must be smaller than the patch size, {patch}.")
    scales = max(round(math.log2(span / math.sqrt(size[1] * size[2]))), 0) + 1
    settings: dict[str, Any] = {
        "patch_size": patch,
        "overlap": sides_text(triple(shared), problem.shape),
        "candidates": whole_number(chosen("candidates", defaults.candidates), "number of candidates", 1),
        "scales": whole_number(chosen("scales", scales), "number of scales", 1),
        "iterations": whole_number(chosen("iterations", defaults.iterations), "number of iterations", 1),
        "data_weight": real_number(chosen("data_weight", defaults.data_weight), "data weight", 0, 1),
        "histogram_matching": choice(given.get("histogram_matching", "global"), "histogram_matching"),
        "start": choice(given.get("start", "gaussian"), "start"),
    }
    factors = _factors(problem, size, settings["scales"], lengths)
    return Plan(settings, triple(size), triple(size - shared), factors, lengths, defaults.data_growth)


def _span(problem: Problem, lengths: np.ndarray, deep: bool) -> float:
    """Return how many of the finest cells a patch should span at the coarsest scale."""
    breadth = math.sqrt(np.count_nonzero(~np.isnan(problem.primary.image)) / len(problem.primary.image))
    span = min(_LENGTHS_SPANNED * max(*lengths[1:], _MIN_LENGTH), _SHARE_SPANNED * breadth)
    if deep:  # the more structures the image holds side by side, the larger a share of it
        share = min(0.1 * (breadth / lengths[1:].max()) ** 0.3, 0.35)
        span = max(span, share * min(breadth, math.sqrt(problem.shape[1] * problem.shape[2])))
    span = min(span, _LONGEST_SPAN)
    return span / 2 if span >= _MIN_HALVED and _dense(problem, round(span / 6)) else span


def _dense(problem: Problem, side: int) -> bool:
    """Tell whether most blocks of `side` cells in plan hold a datum: the data then give the large structures."""
    _, rows, columns = problem.shape
    y, x = np.divmod(problem.primary.hard_data.cells % (rows * columns), columns)
    informed = len(np.unique(y // side * columns + x // side))
    return informed >= _DENSE_SHARE * math.ceil(rows / side) * math.ceil(columns / side)


def _factors(problem: Problem, size: np.ndarray, scales: int, lengths: np.ndarray) -> list[Triple]:
    """Double the cells from scale to scale, along each axis that has room for it. Thin beds stay apart."""
    room = np.minimum(_MAX_OF_A_SIDE * np.array(problem.primary.image.shape) / size, np.array(problem.shape) / 2)
    room[0] = min(room[0], lengths[0] * 2 ** min(max(scales - 3, 0), 30))
    maximum = np.log2(np.maximum(room, 1)).astype(int)
    return [triple(2 ** np.minimum(level, maximum)) for level in range(min(scales, maximum.max() + 1))]


def stages(plan: Plan, scales: list[Scale], data_reliability: float) -> list[Stage]:
    """Spend most at the coarsest scale, where the structures form and an iteration is cheap.

    The data count least there, since they have been moved furthest. `data_reliability`, up to 1, lowers their weight.
    """
    settings, last = plan.settings, len(scales) - 1
    odds = data_reliability * settings["data_weight"] / max(1 - settings["data_weight"], 1 / _MAX_ODDS)
    matching, found = settings["histogram_matching"], []
    for level, scale in enumerate(scales):
        finest = 0 < level == last
        rank, size = (level > 0) + finest, np.array(scale.patterns.size)
        stride = np.round(size * np.divide(plan.stride, plan.size)).clip(1)
        found.append(
            Stage(
                math.ceil(settings["iterations"] / _FEWER_ITERATIONS[rank]),
                triple(np.minimum(stride * _WIDER_STRIDES[rank], np.maximum(stride, (size + 1) // 2))),
                int(min(settings["candidates"], _MAX_DRAWS[rank])),
                _REACHES[rank],
                odds / plan.data_growth ** ((last - level) / max(last, 1)),
                0.0 if matching == "off" else _USAGE_PENALTY_RATES[rank],
                "off" if finest else matching,  # values are matched once more when they are finished
            )
        )
    return found


def settled(plan: Plan, scales: list[Scale]) -> dict[str, Any]:
    """Return the settings as the pyramid has them, and log where it had to depart from the plan."""
    settings, size = plan.settings | {"scales": len(scales)}, scales[-1].patterns.size
    if len(scales) < plan.settings["scales"]:
        log.info(
            "The training image or the grid is too small for %d scales with patches of %s cells: using %d.",
            *(plan.settings["scales"], settings["patch_size"], len(scales)),
        )
    if size != plan.size:
        log.info(
            "Patches are cut to %s cells, to fit the training image and the grid.", sides_text(size, scales[-1].shape)
        )
    return settings


def log_settings(settings: dict[str, Any]) -> None:
    """Say what a method runs with."""
    log.info("Settings: %s.", ", ".join(f"{name.replace('_', ' ')} {value}" for name, value in settings.items()))
