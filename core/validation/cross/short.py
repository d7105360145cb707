"""The short cross-validation by which `validate` notices an image that does not fit the data."""

import importlib
import inspect
import logging
import math
from dataclasses import replace
from typing import Any

import numpy as np

from ....definitions.simulation import METHODS
from ...errors import TerraquiltError
from ...grid import HardData, Triple, triple
from ...simulate import runner
from ...simulate.conditions.arrays import with_holes_filled
from ...simulate.function import make_method
from ...site.proportion_curve import proportion_curve
from ...variable import Coding
from ..finding import Finding
from ..run import BOREHOLES, Run
from ..verdicts import PREDICTION, input_names
from .comparison import Choice, Comparison
from .folds import Survey, drawn_folds
from .simulation import simulated_forecast
from .verdict import against_constant, calibration

log = logging.getLogger(__name__)

_FOLDS = 5
# Realizations for each fold. With fewer, their sampling error hides what the data say.
_MIN_REALIZATIONS = 8
_MAX_REALIZATIONS = 20
_CELLS_SIMULATED = 6_000_000  # in all, or half as many as the stack has if that is more
_NEVER_CROPPED = 2**21  # cells. Cropping a smaller grid would lose more data than the time is worth
_OF_SHARES_ALONE = {"soft_data", "proportions"}  # inputs that leave the image's shapes as they are
_USE_CROSSVALIDATE = "Use crossvalidate with the run's inputs."


def method_type_of(tool: str) -> Any:
    """Return the class of one of the `METHODS`."""
    name = "direct_sampling" if tool == "directsampling" else tool  # of its module, and of the function in it
    return getattr(importlib.import_module(f"...simulate.{name}", __package__), name).method_type


def short_cross_validation(
    image: np.ndarray, coding: Coding, survey: Survey, run: Run, stack_size: int, threads: int | None
) -> Comparison:
    """Cross-validate the run's method and settings, or else `quilt`, on a budget. The same input gives the same result.

    The run's `lost` inputs are left out. `stack_size` is the number of cells in all the realizations of the stack.
    """
    if "zones" in run.lost:
        raise TerraquiltError(f"The run also took zones, whose images a stack does not keep. {_USE_CROSSVALIDATE}")
    # varmax spreads its realizations on purpose. Without that it is gosim.
    tool = "gosim" if run.tool == "varmax" else run.tool if run.tool in METHODS else "quilt"
    method_type = method_type_of(tool)
    accepted = [*inspect.signature(method_type).parameters][1:] if tool == run.tool else []
    settings = {name: run.parameters[name] for name in accepted if name in run.parameters}
    if not coding.categorical or run.parameters.get("data_error") == 0:
        settings["data_error"] = run.parameters.get("data_error")
    settings |= run.conditions
    budget = max(_CELLS_SIMULATED, stack_size // 2)
    whole, window = survey.shape, (slice(None), slice(None))
    survey = survey._replace(strata=run.strata)
    if not any(map(_has_array, run.conditions.values())):  # arrays of conditions would have to be cropped too
        survey, window = _cropped(survey, coding, cells=max(_NEVER_CROPPED, budget // (_FOLDS * _MIN_REALIZATIONS)))
    strata, (shape, _) = survey.strata, survey.along_beds
    if _has_block_targets(run) and coding.categorical:
        settings["proportions"] = _block_targets(np.asarray(run.blocks), coding, survey, whole, window)
    count = min(max(budget // (_FOLDS * math.prod(shape)), _MIN_REALIZATIONS), _MAX_REALIZATIONS)
    folds = drawn_folds(survey, min(_FOLDS, survey.hole_count), "random", seed=0)
    log.info("A short cross-validation by %s: %d folds of %d realizations.", tool, folds.max() + 1, count)

    def simulate(hidden: np.ndarray, seed: int) -> Any:
        kept = ~np.isin(survey.data.cells, hidden)
        data = HardData(survey.data.cells[kept], survey.data.values[kept])
        if strata:
            data, hidden = strata.data_from_box(data), strata.cells_of(hidden)
        own_image, own = run.refit(data, shape) if run.refit else image, dict(settings)
        if own.get("proportions") == BOREHOLES:
            classes = np.unique(data.values)
            curve = proportion_curve(data, classes, shape)
            own["proportions"] = dict(zip(classes.tolist(), curve[..., None, None], strict=True))
        method = make_method(method_type, own_image, shape, coding.categorical, data, **own)
        return (np.take(field, hidden) for field in runner.run(method, count, seed, threads))

    forecast = simulated_forecast(survey, folds, simulate, seed=0, data_error=settings.get("data_error"))
    return Comparison(survey, folds, [Choice("", tool, forecast)], images={"": run.seen_image(image)})


def short_findings(comparison: Comparison, run: Run) -> list[Finding]:
    """Judge the image by its short cross-validation. It is not blamed for what an input that was left out may cause."""
    found, probabilities = against_constant(comparison, topic=PREDICTION), calibration(comparison)
    lost, text = run.lost, found.text
    if _has_block_targets(run):
        lost = [name for name in lost if name != "proportions"]
        text += " The test takes the run's proportions as the stack keeps them, on a few blocks."
    if lost:
        text += f" The test lacks what the stack does not keep: {input_names(lost)}."
    both = [found._replace(text=text), probabilities]
    if set(lost) <= _OF_SHARES_ALONE:
        return both
    advice = f"That, and not the image, may be the cause. {_USE_CROSSVALIDATE}"
    return [own if own.verdict == "good" else own._replace(verdict="note", advice=advice) for own in both]


def _has_array(value: Any) -> bool:
    return any(map(_has_array, value.values())) if isinstance(value, dict) else not np.isscalar(value)


def _has_block_targets(run: Run) -> bool:
    """Whether the run's proportions are known only by their means on blocks, which soft data had no part in."""
    return "proportions" in run.lost and "soft_data" not in run.steered and run.blocks is not None


def _block_targets(
    blocks: np.ndarray, coding: Coding, survey: Survey, whole: Triple, window: tuple[slice, slice]
) -> dict[float, np.ndarray]:
    """Return the shares on `blocks` (class, z, y, x) of the `whole` grid, as proportions along the survey's beds."""
    places = [np.arange(side) * count // side for side, count in zip(whole, blocks.shape[1:], strict=True)]
    cells = np.ix_(places[0], places[1][window[0]], places[2][window[1]])
    maps = (with_holes_filled(shares.astype(np.float32))[cells] for shares in blocks)
    return {
        code: survey.strata.from_box(shares) if survey.strata else shares
        for code, shares in zip(coding.levels.tolist(), maps, strict=True)
    }


def _cropped(survey: Survey, coding: Coding, cells: int) -> tuple[Survey, tuple[slice, slice]]:
    """Return the survey in a window of about so many `cells` around the middle of the data, and that window in plan."""
    shrink = math.sqrt(cells / math.prod(survey.shape))
    if shrink >= 1:
        return survey, (slice(None), slice(None))
    shape = np.maximum(np.array(survey.shape) * (1, shrink, shrink), 1).astype(int)
    corner = np.clip(np.median(survey.places, axis=1).astype(int) - shape // 2, 0, survey.shape - shape)
    places = survey.places - corner[:, None]
    inside = ((places >= 0) & (places < shape[:, None])).all(axis=0)
    log.info("For speed, the cross-validation takes the %d of the %d data in the middle.", inside.sum(), len(inside))
    data = HardData(np.ravel_multi_index(tuple(places[:, inside]), triple(shape)), survey.data.values[inside])
    window = slice(corner[1], corner[1] + shape[1]), slice(corner[2], corner[2] + shape[2])
    if strata := survey.strata:
        box = replace(strata.box, shape=triple(shape))
        strata = replace(strata, box=box, base=strata.base[window], thickness=strata.thickness[window])
    return Survey.of(triple(shape), data, coding, holes=survey.holes[inside])._replace(strata=strata), window
