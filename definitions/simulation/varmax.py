"""Simulation by variance maximization."""

from __future__ import annotations

from dataclasses import replace

from ..conditions import COLLECTIVE, TRENDS
from ..parameter import Kind, Parameter, Tool
from ..shared import SCHEDULER, simulation_parameters
from .gosim import OPTIMIZATION

DIVERSITY = Parameter(
    "diversity",
    Kind.NUMBER,
    "Diversity (λ)",
    "How hard the realizations are pushed apart: from 0, not at all, up to but excluding 1. "
    "Values from 0.1 to 0.3 are usual, and higher ones distort the patterns. The tuning tool finds one for your case.",
    default=0.2,
    minimum=0,
    maximum=1,
)

_UNUSED_SCHEDULER = replace(
    SCHEDULER,
    label="Dask scheduler (not used)",
    help="Has no effect: the realizations depend on each other, so all are made on this machine. "
    "It is accepted so that saved models and scripts still run.",
)

TOOL = Tool(
    name="varmax",
    label="Simulate by variance maximization",
    group="simulate",
    summary="Refine all realizations together, and push them apart so that they span more of the uncertainty.",
    help=(
        "Use it to explore extreme scenarios, or where a small training image makes the realizations too much alike. "
        "Ask for 20 realizations or more: a single one has no others to differ from. A diversity above 0 widens the "
        "ensemble beyond what the data leave open, so make probability maps with a diversity of 0.\n\n"
        "The realizations depend on each other, so all of them change with their number. All are held in memory, "
        "and they are made on this machine, never on a cluster."
    ),
    parameters=tuple(
        _UNUSED_SCHEDULER if parameter is SCHEDULER else parameter
        for parameter in simulation_parameters(DIVERSITY, *OPTIMIZATION, conditions=(*TRENDS, *COLLECTIVE))
    ),
    tags=("variance", "uncertainty", "extreme scenarios", "multiple-point statistics", "MPS", "geostatistics"),
    paper=(
        "Abdollahifard, Mariéthoz and Mohammadi (2019), Investigating extreme scenarios with multiple-point "
        "geostatistics and variance maximization, Stochastic Environmental Research and Risk Assessment."
    ),
    guide="optimization",
    examples=(
        "--training-image classes.tif --hard-data classes.gpkg --realizations 2 --seed 1 --output varmax_classes.tif",
        "--training-image values.tif --hard-data values.gpkg --realizations 2 --seed 1 --output varmax_values.tif",
    ),
)
