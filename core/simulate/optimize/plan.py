"""The settings of an optimization: the user's where given, and otherwise the paper's or drawn from the image."""

import logging
import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from ....definitions.simulation.gosim import TOOL
from ...checks import real_number, whole_number
from ...errors import TerraquiltError
from ...geostats.correlation_length import correlation_lengths
from ...grid import Triple, triple
from ..problem import Problem
from ..structure.sizes import elongation, given_sides, sides_text
from .automatic import automatic_settings
from .tuning import OptimizationTuning

log = logging.getLogger(__name__)

_PARAMETERS = {parameter.name: parameter for parameter in TOOL.parameters}
_MAX_OF_A_SIDE = 0.75  # of the image, that a patch spans at any scale
_MAX_ODDS = 1e4  # of the data at a weight of 1: the rest of a patch then only breaks ties


@dataclass(frozen=True)
class Request:
    """The parameters that both methods have, unchecked. None leaves the choice to the plan."""

    patch_size: Any = None
    overlap: Any = None
    candidates: Any = None
    scales: Any = None
    iterations: Any = None
    data_weight: Any = None
    histogram_matching: Any = "global"
    start: Any = "gaussian"

    def completed(self, defaults: "Request") -> "Request":
        """Return the request, with the `defaults` for what it leaves at None or at a choice's default."""
        return replace(defaults, **{name: value for name, value in vars(self).items() if self.gives(name)})

    def gives(self, name: str) -> bool:
        """Tell whether a parameter departs from its default."""
        value, default = getattr(self, name), getattr(Request, name)
        return value is not default and not (isinstance(value, str) and value == default)


class Stage(NamedTuple):
    """What is done at one scale."""

    iterations: int
    stride: Triple
    draws: int  # patterns from anywhere in the image, for each patch
    reach: int  # of the random search around a match
    data_odds: float  # the weight of a datum over that of a patch's cells
    usage_penalty_rate: float
    target_weight: float
    histogram: str


@dataclass(frozen=True)
class Plan:
    """The checked parameters, and what follows from them and the image. Lists by scale run from coarse to fine."""

    tuning: OptimizationTuning
    size: Triple  # of a patch
    stride: Triple  # between patches
    candidates: int
    scales: int  # as asked for: the image or the grid may hold fewer
    iterations: int | list[int]
    data_weight: float | list[float]
    histogram_matching: str
    start: str
    factors: list[Triple]  # from fine to coarse: how many of the finest cells a cell spans
    lengths: np.ndarray  # the image's correlation lengths
    ordinal: bool = False  # whether classes are averaged as ranks

    def stage(self, level: int, levels: int, size: Triple) -> Stage:
        """Return the work at `level` of so many `levels`, 0 being the coarsest, where patches have `size`.

        Where the pyramid is shorter than a list, the list loses its coarsest entries but the first.
        """
        tuning, last = self.tuning, levels - 1
        finest = 0 < level == last
        rank = 0 if level == 0 else 2 if finest else 1
        if isinstance(self.iterations, list):
            iterations = self.iterations[level and level - levels]
        else:
            iterations = math.ceil(self.iterations / tuning.iteration_divisors[rank])
        if isinstance(self.data_weight, list):
            odds = _odds(self.data_weight[level - levels if level or not last else 0])
        else:
            odds = _odds(self.data_weight) / tuning.data_growth ** ((last - level) / max(last, 1))
        stride = np.round(np.multiply(size, self.stride) / self.size).clip(1)
        widest = np.maximum(stride, (np.array(size) + 1) // 2)
        unmatched = finest and self.histogram_matching == "global" and not tuning.finest_matched
        return Stage(
            iterations=iterations,
            stride=triple(np.minimum(stride * tuning.stride_factors[rank], widest)),
            draws=int(min(self.candidates, tuning.max_draws[rank])),
            reach=int(tuning.reaches[rank]),
            data_odds=odds,
            usage_penalty_rate=0.0 if self.histogram_matching == "off" else tuning.usage_penalty_rates[rank],
            target_weight=tuning.target_weights[rank],
            histogram="off" if unmatched else self.histogram_matching,  # values are matched when they are finished
        )

    def settings(self, levels: int, size: Triple, grid: Triple) -> dict[str, Any]:
        """Return the parameters by name for a pyramid of `levels` and patches of `size`, and log any departure."""
        patch = sides_text(self.size, grid)
        if levels < self.scales:
            message = "The training image or the grid is too small for %d scales with patches of %s cells: using %d."
            log.info(message, self.scales, patch, levels)
        if size != self.size:
            log.info("Patches are cut to %s cells, to fit the training image and the grid.", sides_text(size, grid))
        return {
            "patch_size": patch,
            "overlap": sides_text(triple(np.subtract(self.size, self.stride)), grid),
            "candidates": self.candidates,
            "scales": levels,
            "iterations": _text(self.iterations, levels),
            "data_weight": _text(self.data_weight, levels),
            "histogram_matching": self.histogram_matching,
            "start": self.start,
        }


def choice(value: Any, name: str) -> str:
    """Return `value` if it is one of the choices of the parameter `name`, or say which there are."""
    choices = _PARAMETERS[name].choices
    if not isinstance(value, str) or value not in choices:
        raise TerraquiltError(f"The {name.replace('_', ' ')} must be one of {', '.join(choices)}, not {value!r}.")
    return value


def make_plan(problem: Problem, tuning: OptimizationTuning, given: Request, published: Request | None = None) -> Plan:
    """Check what is `given`. Take the rest from what is `published`, or else choose it."""
    variable = problem.primary
    if published and (problem.auxiliary or problem.target_shares is not None):
        raise TerraquiltError(
            "The algorithm as published takes no auxiliary rasters, soft data or proportions. "
            "Leave them out, or do not run it as published."
        )
    if problem.target_shares is not None:
        tuning = tuning.for_target_shares()
    lengths = correlation_lengths(variable.coding.encode(variable.image), variable.categorical)
    chosen = automatic_settings(problem, lengths, tuning)
    if chosen.dense and variable.categorical and problem.shape[0] == 1:
        tuning = tuning.for_dense_classes()
    automatic = Request(
        patch_size=chosen.patch_size,
        candidates=tuning.candidates,
        iterations=chosen.iterations,
        data_weight=chosen.data_weight,
    )
    request = given.completed(published.completed(automatic) if published else automatic)
    size, stride = _size_and_stride(problem, request, tuning, every_cell=published is not None)
    iterations = _by_scale(request.iterations, lambda value: whole_number(value, "number of iterations", 1))
    data_weight = _by_scale(request.data_weight, lambda value: real_number(value, "data weight", 0, 1))
    counts = {
        name: len(values)
        for name, values in (("iterations", iterations), ("data_weight", data_weight))
        if isinstance(values, list) and given.gives(name)
    }
    if given.gives("scales"):
        counts["scales"] = whole_number(given.scales, "number of scales", 1)
    if len(set(counts.values())) > 1:
        found = " and ".join(f"{count} by the {name.replace('_', ' ')}" for name, count in counts.items())
        raise TerraquiltError(f"The number of scales is {found}. Give one value a scale in each list.")
    delays = _delays(lengths, tuning) * (published is None)
    spanning = max(round(math.log2(chosen.span / math.sqrt(size[1] * size[2]))), 0) + 1 + math.ceil(delays.max() / 2)
    scales = next(iter(counts.values()), request.scales or spanning)
    return Plan(
        tuning=tuning,
        size=size,
        stride=stride,
        candidates=whole_number(request.candidates, "number of candidates", 1),
        scales=scales,
        iterations=_stretched(iterations, scales),
        data_weight=_stretched(data_weight, scales),
        histogram_matching=_histogram_matching(problem, request),
        start=choice(request.start, "start"),
        factors=_factors(problem, size, scales, lengths, delays),
        lengths=lengths,
    )


def log_settings(settings: dict[str, Any]) -> None:
    """Say what a method runs with."""
    log.info("Settings: %s.", ", ".join(f"{name.replace('_', ' ')} {value}" for name, value in settings.items()))


def _histogram_matching(problem: Problem, request: Request) -> str:
    matching = choice(request.histogram_matching, "histogram_matching")
    if matching == "local" and (problem.auxiliary or problem.target_shares is not None):
        raise TerraquiltError(
            "Local histogram matching would level the trend that the auxiliary rasters, soft data or proportions "
            "ask for. Set the histogram matching to global."
        )
    return matching


def _by_scale(value: Any, checked: Callable[[Any], Any]) -> Any:
    """Return one number or a list, from a number, a sequence, or a text such as '20, 15, 5'."""
    if isinstance(value, str):
        words = value.strip("[]() ").replace(",", " ").replace(";", " ").split()
        try:
            value = [float(word) for word in words] or value
        except ValueError:
            return checked(value)
    if not isinstance(value, tuple | list | np.ndarray) or np.size(value) == 0 or np.ndim(value) == 0:
        return checked(value)
    return [checked(each) for each in value] if len(value) > 1 else checked(value[0])


def _stretched(values: Any, scales: int) -> Any:
    """Give a paper's list at least one entry a scale, by repeating its first."""
    return values[:1] * (scales - len(values)) + values if isinstance(values, list) else values


def _text(values: Any, levels: int) -> Any:
    if not isinstance(values, list):
        return values
    kept = values[:1] + values[len(values) - levels + 1 :]
    return ",".join(f"{value:g}" for value in kept)


def _odds(weight: float) -> float:
    return weight / max(1 - weight, 1 / _MAX_ODDS)


def _size_and_stride(
    problem: Problem, request: Request, tuning: OptimizationTuning, every_cell: bool
) -> tuple[Triple, Triple]:
    layered = problem.shape[0] > 1
    size = np.array(given_sides(request.patch_size, "patch size", 2))
    size[0] = size[0] if layered else 1
    if request.overlap is None:
        strides = tuning.strides_per_side_3d if layered else tuning.strides_per_side_2d
        return triple(size), (1, 1, 1) if every_cell else triple(np.ceil(size / strides))
    overlap = np.minimum(given_sides(request.overlap, "overlap", 0), (size[0] - 1, np.inf, np.inf))
    if (overlap >= size).any():
        patch = sides_text(triple(size), problem.shape)
        raise TerraquiltError(f"The overlap, {request.overlap}, must be smaller than the patch size, {patch}.")
    return triple(size), triple(size - overlap)


def _factors(problem: Problem, size: Triple, scales: int, lengths: np.ndarray, delays: np.ndarray) -> list[Triple]:
    """Double the cells from scale to scale, along each axis that has room for it. Thin beds stay apart."""
    room = np.minimum(_MAX_OF_A_SIDE * np.array(problem.primary.image.shape) / size, np.array(problem.shape) / 2)
    room[0] = min(room[0], lengths[0] * 2 ** min(max(scales - 3, 0), 30))
    doublings = np.log2(np.maximum(room, 1)).astype(int)
    count = min(scales, doublings.max() + 1)
    return [triple(2 ** np.clip(level - delays, 0, doublings)) for level in range(count)]


def _delays(lengths: np.ndarray, tuning: OptimizationTuning) -> np.ndarray:
    """Return for each axis how many scales pass before its cells double: across elongated beds, some."""
    return np.round(tuning.bed_delay * np.log2(1 / elongation(lengths))).clip(0).astype(int)
