"""A lognormal conductivity within each facies."""

from __future__ import annotations

from dataclasses import replace

from .. import shared
from ..parameter import Kind, Parameter, Tool

STACK_LAYERS = replace(
    shared.LAYERS,
    help="For a 3-D stack from other software: the number of bands of each realization, from the bottom up.",
)
STACK_Z_SIZE = replace(shared.Z_SIZE, help="For a 2-D stack, or one from other software: the thickness of each layer.")

TOOL = Tool(
    name="assignproperties",
    label="Assign conductivity to facies",
    group="flow",
    summary="Give each facies a lognormal conductivity with its own correlation lengths, through measured values.",
    help=(
        "Use it where one conductivity a class is too coarse for flow or transport. Each realization of the facies "
        "gets its own field of conductivity, for a flow model or a map of transmissivity.\n\n"
        "In the table, k is a facies' geometric mean, and log10_k_sd the standard deviation of its logarithm to base "
        "10: 0.3 is a factor of 2, and 1 a factor of 10. A length is the variogram's practical range, where the "
        "correlation is 0.05. A facies with no standard deviation is uniform."
    ),
    parameters=(
        Parameter("input", Kind.RASTER, "Facies", "A stack of realizations of classes, in 2-D or 3-D.", required=True),
        Parameter(
            "properties",
            Kind.TABLE,
            "Properties of the classes",
            "A table with a row for each class and the columns code, k, log10_k_sd, length and, in 3-D, "
            "vertical_length. It may have k33 (vertical conductivity) and porosity too.",
            required=True,
        ),
        replace(
            shared.HARD_DATA,
            label="Measured conductivities",
            help="Points or screened intervals with the conductivity itself, not its logarithm. Each is honoured, and "
            "informs the facies that holds it.",
        ),
        *(parameter for parameter in shared.DATA[1:] if parameter is not shared.CLASS_TABLE),
        Parameter(
            "model",
            Kind.CHOICE,
            "Covariance model",
            "The shape of the variogram within each facies. Measured conductivities are mostly as rough as the "
            "exponential model.",
            default="exponential",
            choices=("exponential", "spherical", "matern", "gaussian"),
            advanced=True,
        ),
        Parameter(
            "variable",
            Kind.TEXT,
            "Variable",
            "For variables that were simulated together: the one to use, by its name or its number. The first if left "
            "out.",
            advanced=True,
        ),
        STACK_LAYERS,
        STACK_Z_SIZE,
        shared.SEED,
        shared.THREADS,
        replace(
            shared.OUTPUT,
            label="Conductivity",
            help="A stack of the conductivity. Where the table's k states a unit, its length becomes the grid's.",
        ),
        Parameter(
            "vertical",
            Kind.RASTER_OUTPUT,
            "Vertical conductivity",
            "A stack of the conductivity times each facies' ratio of k33 to k.",
            extensions=("tif", "tiff"),
        ),
        Parameter(
            "porosity",
            Kind.RASTER_OUTPUT,
            "Porosity",
            "A stack of each facies' porosity.",
            extensions=("tif", "tiff"),
        ),
    ),
    tags=("conductivity", "permeability", "lognormal", "porosity", "facies", "heterogeneity", "modflow"),
    guide="strata",
    examples=("--input aquifer.tif --properties properties.csv --output conductivity.tif",),
)
