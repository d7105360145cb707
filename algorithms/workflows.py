"""The definitions of the shipped models."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

from .. import definitions
from ..definitions import shared
from ..definitions.parameter import Parameter, Tool


class Step(NamedTuple):
    """A tool in a model. `wiring` feeds its parameters: from the model's own by name, or from a step as `STEP:NAME`."""

    id: str
    tool: str
    wiring: dict[str, str]


class Workflow(NamedTuple):
    """A model: its form, and its steps. Each step's OUTPUT is an output of the model."""

    tool: Tool
    steps: tuple[Step, ...]


def _parameter(tool: str, name: str) -> Parameter:
    return next(parameter for parameter in definitions.tool(tool).parameters if parameter.name == name)


def _same(*parameters: Parameter) -> dict[str, str]:
    return {parameter.key: parameter.key for parameter in parameters}


def _workflow(name: str, label: str, summary: str, help: str, inputs: tuple[Parameter, ...], *steps: Step) -> Workflow:
    outputs = (replace(_parameter(step.tool, "output"), name=f"{step.id.lower()}:output") for step in steps)
    return Workflow(Tool(name, label, "models", summary, help, (*inputs, *outputs), tags=("model", "workflow")), steps)


_TYPE = replace(shared.VARIABLE_TYPE, advanced=True)
_DATA = (shared.HARD_DATA, shared.VALUE_FIELD)
_GRID = (shared.LIKE, shared.EXTENT, shared.CELL_SIZE)
_FILLED = tuple(_parameter("fillgaps", name) for name in ("input", "gaps", "training_image", "bands"))
_TUNED = (
    shared.TRAINING_IMAGE,
    *_DATA,
    *_GRID,
    replace(shared.REALIZATIONS, default=20, minimum=2),
    shared.SEED,
    _TYPE,
)
_CANDIDATES = _parameter("selectimage", "candidates")
_RUN = (replace(shared.REALIZATIONS, default=50), shared.SEED, _TYPE)

WORKFLOWS: tuple[Workflow, ...] = (
    _workflow(
        "selectandsimulate",
        "Select an image, simulate and validate",
        "From candidate training images and samples to a probability map and a validation report.",
        "Use it when you have samples and several geological concepts. It selects the training image that fits the "
        "samples best, simulates with it by image quilting, summarizes the realizations and validates them. "
        "Read the ranking before the maps: they rest on the winner alone.",
        (_CANDIDATES, replace(shared.HARD_DATA, required=True), shared.VALUE_FIELD, *_GRID, shared.MASK, *_RUN),
        Step("SELECT", "selectimage", _same(_CANDIDATES, *_DATA, shared.LIKE, shared.CELL_SIZE, _TYPE)),
        Step("SIMULATE", "quilt", {"TRAINING_IMAGE": "SELECT:BEST", **_same(*_DATA, *_GRID, shared.MASK, *_RUN)}),
        Step("SUMMARIZE", "summarize", {"INPUT": "SIMULATE:OUTPUT"}),
        Step("VALIDATE", "validate", {"INPUT": "SIMULATE:OUTPUT", "TRAINING_IMAGE": "SELECT:BEST", **_same(*_DATA)}),
    ),
    _workflow(
        "fillandsummarize",
        "Fill gaps and summarize",
        "Fill the gaps of a raster many times, and map how uncertain the fill is.",
        "Use it for a raster with clouds, stripes or other nodata, when you need to know how far the fill can be "
        "trusted. It fills the gaps many times, and summarizes the fills as probabilities, or as a mean and a spread.",
        (*_FILLED, *_RUN),
        Step("FILL", "fillgaps", _same(*_FILLED, *_RUN)),
        Step("SUMMARIZE", "summarize", {"INPUT": "FILL:OUTPUT"}),
    ),
    _workflow(
        "tuneandexplore",
        "Tune λ and explore extreme scenarios",
        "Make realizations that differ as much as the image allows, and see how much an outcome varies.",
        "Use it to see the range of an outcome that depends on the whole field. It finds the largest diversity (λ) "
        "that stays consistent with the training image, simulates by variance maximization at that λ, and finds the "
        "least climb across each realization.",
        _TUNED,
        Step("TUNE", "tunevarmax", _same(*_TUNED)),
        Step("SIMULATE", "varmax", {"DIVERSITY": "TUNE:DIVERSITY", **_same(*_TUNED)}),
        Step("EFFORT", "uphilleffort", {"INPUT": "SIMULATE:OUTPUT"}),
    ),
)
