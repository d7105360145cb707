"""The definition of the step that simulates by a method which an earlier step of a model chose."""

from __future__ import annotations

from ...definitions import conditions, shared
from ...definitions.parameter import Kind, Parameter, Tool
from ...definitions.simulation import METHODS

METHOD = Parameter(
    "method",
    Kind.CHOICE,
    "Method",
    "The simulation tool to run, at its default settings. A model may pass its name.",
    default="quilt",
    choices=METHODS,
)
TOOL = Tool(
    name="simulatebymethod",
    label="Simulate by a chosen method",
    group="models",
    summary="Run the simulation tool that an earlier step of a model has chosen.",
    help=(
        "Use it in the model designer, after a cross-validation of several methods: feed it the best method and the "
        "best training image. It is not listed in the toolbox."
    ),
    parameters=(METHOD, *shared.simulation_parameters(conditions=(conditions.PROPORTIONS,))),
    tags=("model", "workflow"),
)
