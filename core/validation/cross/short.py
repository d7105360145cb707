"""The short cross-validation by which `validate` notices an image that does not fit the data."""

import importlib
import inspect
import logging
import math
from typing import Any

import numpy as np

from ....definitions.simulation import METHODS
from ...errors import TerraquiltError
from ...grid import HardData, triple
from ...simulate import runner
from ...simulate.function import make_method
from ...variable import Coding
from ..finding import Finding
from ..run import Run
from ..verdicts import PREDICTION, input_names
from .comparison import Choice, Comparison
from .folds import Survey, drawn_folds
from .simulation import simulated_forecast
from .verdict import against_constant, calibration

log = logging.getLogger(__name__)

_FOLDS = 5
_MIN_REALIZATIONS = 8  # of a fold. With fewer, their own chance hides what the data say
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
    if not coding.categorical:
        settings["data_error"] = run.parameters.get("data_error")
    settings |= run.conditions
    budget = max(_CELLS_SIMULATED, stack_size // 2)
    if not any(map(_has_array, run.conditions.values())):  # which would have to be cropped too
        survey = _cropped(survey, coding, cells=max(_NEVER_CROPPED, budget // (_FOLDS * _MIN_REALIZATIONS)))
    count = min(max(budget // (_FOLDS * math.prod(survey.shape)), _MIN_REALIZATIONS), _MAX_REALIZATIONS)
    folds = drawn_folds(survey, min(_FOLDS, survey.hole_count), "random", seed=0)
    log.info("A short cross-validation by %s: %d folds of %d realizations.", tool, folds.max() + 1, count)

    def simulate(hidden: np.ndarray, seed: int) -> Any:
        kept = ~np.isin(survey.data.cells, hidden)
        data = HardData(survey.data.cells[kept], survey.data.values[kept])
        method = make_method(method_type, image, survey.shape, coding.categorical, data, **settings)
        return (np.take(field, hidden) for field in runner.run(method, count, seed, threads))

    forecast = simulated_forecast(survey, folds, simulate, seed=0, data_error=settings.get("data_error"))
    return Comparison(survey, folds, [Choice("", tool, forecast)], images={"": run.seen_image(image)})


def short_findings(comparison: Comparison, run: Run) -> list[Finding]:
    """Judge the image by its short cross-validation. It is not blamed for what an input that was left out may cause."""
    found = against_constant(comparison, topic=PREDICTION)
    if not run.lost:
        return [found, calibration(comparison)]
    text = f"{found.text} The test lacks what the stack does not keep: {input_names(run.lost)}."
    if found.verdict == "good" or set(run.lost) <= _OF_SHARES_ALONE:
        return [found._replace(text=text)]
    return [Finding(PREDICTION, "note", text, f"That, and not the image, may be the cause. {_USE_CROSSVALIDATE}")]


def _has_array(value: Any) -> bool:
    return any(map(_has_array, value.values())) if isinstance(value, dict) else not np.isscalar(value)


def _cropped(survey: Survey, coding: Coding, cells: int) -> Survey:
    """Return the survey in a window of about so many `cells`, around the middle of the data."""
    shrink = math.sqrt(cells / math.prod(survey.shape))
    if shrink >= 1:
        return survey
    shape = np.maximum(np.array(survey.shape) * (1, shrink, shrink), 1).astype(int)
    corner = np.clip(np.median(survey.places, axis=1).astype(int) - shape // 2, 0, survey.shape - shape)
    places = survey.places - corner[:, None]
    inside = ((places >= 0) & (places < shape[:, None])).all(axis=0)
    log.info("For speed, the cross-validation takes the %d of the %d data in the middle.", inside.sum(), len(inside))
    data = HardData(np.ravel_multi_index(tuple(places[:, inside]), triple(shape)), survey.data.values[inside])
    return Survey.of(triple(shape), data, coding, holes=survey.holes[inside])
