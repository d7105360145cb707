"""What a shipped model is made of: steps, and the wiring between them."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from ... import definitions
from ...definitions.parameter import Parameter, Tool
from .chosen_method_definition import TOOL as CHOSEN_METHOD
from .image_or_fit_definition import TOOL as IMAGE_OR_FIT

STEP_TOOLS = (CHOSEN_METHOD, IMAGE_OR_FIT)  # which serve models alone, and run in QGIS


@dataclass(frozen=True)
class Step:
    """A tool in a model."""

    id: str
    tool: str
    wiring: Mapping[str, str]  # what feeds each parameter: the model's own by name, or steps' outputs as STEP:NAME
    outputs: tuple[str, ...] = ("OUTPUT",)  # those that are outputs of the model too, as STEP:NAME
    # Of a step that the model can do without: for each output that later steps take, an input's key or a text.
    fallback: Mapping[str, str] = field(default_factory=dict)
    fixed: Mapping[str, int] = field(default_factory=dict)  # in place of the defaults of parameters that are not wired
    after: str = ""  # a step that must come first, although none of its outputs is taken


class Workflow(NamedTuple):
    """A model: its form, and its steps."""

    tool: Tool
    steps: tuple[Step, ...]


def definition(tool: str) -> Tool:
    """Return the definition of a step's tool."""
    return next((own for own in STEP_TOOLS if own.name == tool), None) or definitions.tool(tool)


def parameter_of(tool: str, name: str) -> Parameter:
    """Return a parameter of a step's tool."""
    return next(parameter for parameter in definition(tool).parameters if parameter.name == name)


def same_names(*parameters: Parameter) -> dict[str, str]:
    """Return the wiring that feeds parameters from the model's own of the same names."""
    return {parameter.key: parameter.key for parameter in parameters}


def _output(step: Step, key: str) -> Parameter:
    own = parameter_of(step.tool, key.lower())
    may_be_skipped = step.fallback or step.tool == IMAGE_OR_FIT.name
    return replace(own, name=f"{step.id}:{key}".lower(), required=own.required and not may_be_skipped, usual=True)


def workflow_of(
    name: str, *, label: str, summary: str, help: str, inputs: tuple[Parameter, ...], steps: tuple[Step, ...]
) -> Workflow:
    """Return the model with these `inputs`, and with the outputs that its steps name."""
    outputs = (_output(step, key) for step in steps for key in step.outputs)
    return Workflow(Tool(name, label, "models", summary, help, (*inputs, *outputs), tags=("model", "workflow")), steps)
