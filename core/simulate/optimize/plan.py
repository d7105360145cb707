"""The settings of an optimization: the user's where given, and otherwise drawn from the image."""

import logging
import math
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from ....definitions.gosim import TOOL
from ...checks import real_number, whole_number
from ...errors import TerraquiltError
from ...grid import Triple
from ..problem import Problem
from ..structure import correlation_lengths
from .pyramid import Scale, triple

log = logging.getLogger(__name__)

PARAMETERS = {parameter.name: parameter for parameter in TOOL.parameters}
_MOST_OF_A_SIDE = 0.75  # of the image, that a patch spans at any scale
_MOST_ODDS = 100.0
_LEAST_LENGTH = 10  # in cells: fine texture hides longer structures from the correlation
_FEWER_ITERATIONS = (1, 6, 12)  # at the coarsest scale, those between, and the finest
_FEWER_DRAWS = (1, 4, 8)
_TOLLS = (0.1, 0.1, 0.0)  # in mean misfits, for each doubling of a kind's fair use
_DATA_GROWTH = 10  # of their odds, from the coarsest scale to the finest


class Defaults(NamedTuple):
    """What a method takes where the user does not say."""

    lengths_spanned: float  # by a patch at the coarsest scale, in correlation lengths
    share_spanned: float  # and at most, of the image's side
    iterations: int
    candidates: int
    data_weight: float


@dataclass(frozen=True)
class Plan:
    """`settings` are the method's parameters by name. The rest follows from them and the image."""

    settings: dict[str, Any]
    size: Triple  # of a patch
    factors: list[Triple]  # by scale, from fine to coarse: how many of the finest cells a cell spans
    lengths: np.ndarray  # the image's correlation lengths
    ordinal: bool = False  # whether classes are averaged as ranks
    most_gain: float = 1.0  # the multiplier of a pattern lies between this and its inverse


class Stage(NamedTuple):
    """What is done at one scale."""

    iterations: int
    stride: Triple
    draws: int  # patterns from anywhere in the image, for each patch
    data_odds: float  # the weight of a patch's data over that of its cells
    toll: float
    histogram: str


def choice(value: Any, name: str) -> str:
    """Return `value` if it is one of the choices of the parameter `name`, or say which there are."""
    choices = PARAMETERS[name].choices
    if not isinstance(value, str) or value not in choices:
        raise TerraquiltError(f"The {name.replace('_', ' ')} must be one of {', '.join(choices)}, not {value!r}.")
    return value


def make_plan(
    problem: Problem,
    defaults: Defaults,
    patch_size: int | None,
    overlap: int | None,
    candidates: int | None,
    scales: int | None,
    iterations: int | None,
    data_weight: float | None,
    histogram_matching: str,
    start: str,
) -> Plan:
    """Check the parameters that both methods have, and choose those that are None."""
    lengths = correlation_lengths(problem.variable.encode(problem.image), problem.variable.categorical)
    sides = np.array(problem.image.shape)
    layered = problem.shape[0] > 1
    usual = 8 if layered else 11
    breadth = math.sqrt(np.count_nonzero(~np.isnan(problem.image)) / sides[0])
    span = min(defaults.lengths_spanned * max(*lengths[1:], _LEAST_LENGTH), defaults.share_spanned * breadth)
    if patch_size is None:
        patch_size = max(round(span / 2 ** max(round(math.log2(span / usual)), 0)), 5)
    patch_size = whole_number(patch_size, "patch size", 2, PARAMETERS["patch_size"].maximum)
    if scales is None:
        scales = max(round(math.log2(span / patch_size)), 0) + 1
    scales = whole_number(scales, "number of scales", 1)
    if overlap is None:
        overlap = patch_size - max(round(patch_size / (3 if layered else 4)), 1)
    settings = {
        "patch_size": patch_size,
        "overlap": whole_number(overlap, f"overlap of patches of {patch_size} cells", 0, patch_size - 1),
        "candidates": defaults.candidates
        if candidates is None
        else whole_number(candidates, "number of candidates", 1),
        "scales": scales,
        "iterations": defaults.iterations
        if iterations is None
        else whole_number(iterations, "number of iterations", 1),
        "data_weight": defaults.data_weight if data_weight is None else real_number(data_weight, "data weight", 0, 1),
        "histogram_matching": choice(histogram_matching, "histogram_matching"),
        "start": choice(start, "start"),
    }
    size = np.array([max(round(0.65 * patch_size), 2) if layered else 1, patch_size, patch_size])
    return Plan(settings, triple(size), _factors(problem, size, scales, lengths), lengths)


def _factors(problem: Problem, size: np.ndarray, scales: int, lengths: np.ndarray) -> list[Triple]:
    """Double the cells from scale to scale, along each axis that has room for it. Thin beds stay apart."""
    room = np.minimum(_MOST_OF_A_SIDE * np.array(problem.image.shape) / size, np.array(problem.shape) / 2)
    room[0] = min(room[0], lengths[0] * 2 ** max(scales - 3, 0))
    most = np.log2(np.maximum(room, 1)).astype(int)
    return [triple(2 ** np.minimum(level, most)) for level in range(min(scales, most.max() + 1))]


def stages(plan: Plan, scales: list[Scale], data_trust: float) -> list[Stage]:
    """Spend most at the coarsest scale, where the structures form and an iteration is cheap.

    The data count least there, since they have been moved furthest. `data_trust`, up to 1, lowers their weight.
    """
    settings, last = plan.settings, len(scales) - 1
    odds = data_trust * settings["data_weight"] / max(1 - settings["data_weight"], 1 / _MOST_ODDS)
    step = 1 - settings["overlap"] / settings["patch_size"]
    found = []
    for level, scale in enumerate(scales):
        finest = 0 < level == last
        rank = (level > 0) + finest
        size = np.array(scale.patterns.size)
        found.append(
            Stage(
                math.ceil(settings["iterations"] / _FEWER_ITERATIONS[rank]),
                triple(np.clip(np.round(size * step * (4 / 3 if finest else 1)), 1, size)),
                math.ceil(settings["candidates"] / _FEWER_DRAWS[rank]),
                odds / _DATA_GROWTH ** ((last - level) / max(last, 1)),
                0.0 if settings["histogram_matching"] == "off" else _TOLLS[rank],
                "off" if finest else settings["histogram_matching"],
            )
        )
    return found


def settled(plan: Plan, scales: list[Scale]) -> dict[str, Any]:
    """Return the settings as the pyramid has them, and log where it had to depart from the plan."""
    settings, size = plan.settings | {"scales": len(scales)}, scales[-1].patterns.size
    if len(scales) < plan.settings["scales"]:
        log.info(
            "The training image or the grid is too small for %d scales with patches of %d cells: using %d.",
            *(plan.settings["scales"], settings["patch_size"], len(scales)),
        )
    if size != plan.size:
        log.info(
            "Patches are cut down to %s cells, to fit the training image and the grid.",
            " x ".join(map(str, size[::-1])),
        )
    return settings


def log_settings(settings: dict[str, Any]) -> None:
    """Say what a method runs with."""
    log.info("Settings: %s.", ", ".join(f"{name.replace('_', ' ')} {value}" for name, value in settings.items()))
