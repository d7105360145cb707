"""The shipped model that leads from a stack and a well to a capture zone."""

from __future__ import annotations

from dataclasses import replace

from ...definitions import hydrology
from .steps import Step, Workflow, parameter_of, same_names, workflow_of


def stack_to_capture_zone() -> Workflow:
    """Return the model. Its flow step solves for the heads, so its particles need not solve again."""
    stack = [parameter_of("exportmodflow", name) for name in ("input", "properties")]
    boundaries = [replace(own, required=own.name == "wells") for own in hydrology.BOUNDARIES]
    boundaries.sort(key=lambda own: not own.required)
    porosity = parameter_of("exportmodflow", "porosity")
    times = [parameter_of("capturezone", name) for name in ("time", "time_unit")]
    rare = [replace(parameter_of("exportmodflow", name), advanced=True) for name in ("values", "z_origin", "z_size")]
    rare += hydrology.OWN_LAYERS[:2]
    flow = (*stack, *boundaries, porosity, *rare, hydrology.MF6)
    return workflow_of(
        "stacktocapturezone",
        label="From realizations to a capture zone",
        summary="Map the probability that each place drains to a well, from a stack and the aquifer's boundaries.",
        help=(
            "It makes a MODFLOW 6 model of each realization, solves it, and follows particles to the wells that pump. "
            "Beside the wells, give fixed heads, rivers, or recharge and seepage. Numbers that state no unit are in "
            "the conductivity's unit of time, or else in days.\n\n"
            "It needs MODFLOW 6, which “Set up the engine” can install. To compare the heads with observed ones, or "
            "to use your own model, run exportmodflow and capturezone."
        ),
        inputs=(*stack, *boundaries, porosity, *times, *rare, hydrology.MF6),
        steps=(
            Step("FLOW", "exportmodflow", same_names(*flow), outputs=("OUTPUT", "HEADS")),
            Step(
                "CAPTURE",
                "capturezone",
                {"INPUT": "FLOW:OUTPUT", **same_names(*times, hydrology.MF6)},
                outputs=("OUTPUT", "OUTLINES"),
            ),
        ),
    )
