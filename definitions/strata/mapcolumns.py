"""Maps of the columns of each 3-D realization."""

from __future__ import annotations

from dataclasses import replace

from .. import shared
from ..parameter import Kind, Parameter, Tool
from .assignproperties import STACK_LAYERS, STACK_Z_SIZE
from .assignproperties import TOOL as _PROPERTIES

TOOL = Tool(
    name="mapcolumns",
    label="Map thickness, depth, cover or transmissivity",
    group="view",
    summary="Turn each 3-D realization into a map of thickness, depth, protective cover or transmissivity.",
    help=(
        "Use it for the maps that a client asks for. It writes one map a realization, and Summarize then gives their "
        "mean, their percentiles and probabilities, such as that of less than 5 m of clay above the aquifer.\n\n"
        "thickness sums the chosen classes. depth runs from the ground to the first of them, and is nodata where "
        "there is none. cover sums the chosen classes, such as clay, above the first aquifer. transmissivity sums the "
        "conductivity times the thickness, as if the whole column were saturated."
    ),
    parameters=(
        Parameter(
            "input",
            Kind.RASTER,
            "Realizations",
            "A 3-D stack of facies or units. For transmissivity it may be a stack of conductivity.",
            required=True,
        ),
        Parameter(
            "quantity",
            Kind.CHOICE,
            "Quantity",
            "What to map in each column.",
            default="thickness",
            choices=("thickness", "depth", "cover", "transmissivity"),
        ),
        Parameter(
            "classes",
            Kind.TEXT,
            "Classes",
            "The classes to measure, by code or name and parted by commas. For cover, those that protect, such as "
            "clay. For transmissivity, all if left out.",
        ),
        Parameter(
            "aquifer",
            Kind.TEXT,
            "Aquifer classes",
            "For cover: the classes that end it. By default any class that is no cover.",
        ),
        Parameter(
            "min_thickness",
            Kind.NUMBER,
            "Thinnest bed that counts",
            "For depth and cover: a thinner bed is passed over, so that a stringer of sand is not the first aquifer.",
            minimum=0,
        ),
        Parameter(
            "properties",
            Kind.TABLE,
            "Properties of the classes",
            "For the transmissivity of classes: a table with a row for each, and the columns code and k.",
        ),
        next(parameter for parameter in _PROPERTIES.parameters if parameter.name == "variable"),
        STACK_LAYERS,
        STACK_Z_SIZE,
        replace(shared.OUTPUT, label="Maps", help="A 2-D stack with one map a realization."),
    ),
    tags=("thickness", "isopach", "depth", "cover", "vulnerability", "transmissivity", "aquifer", "clay"),
    guide="strata",
    examples=("--input aquifer.tif --classes 1 --output sand_thickness.tif",),
)
