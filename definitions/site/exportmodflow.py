"""Realizations as MODFLOW 6 simulations."""

from __future__ import annotations

from dataclasses import replace

from ..parameter import Kind, Parameter, Tool
from ..shared import LAYERS, VARIABLE_TYPE, Z_ORIGIN, Z_SIZE
from .connectivity import VARIABLE

TOOL = Tool(
    name="exportmodflow",
    label="Export to MODFLOW 6",
    group="flow",
    summary="Write a MODFLOW 6 simulation for each realization, on its own grid or on your model's.",
    help=(
        "Use it to carry the uncertainty of the geology into heads and flows. Classes take their properties from a "
        "table; continuous values are the conductivity, or its logarithm.\n\n"
        "Without a model, each simulation is steady and confined, on the realizations' grid, with nodata inactive and "
        "fixed heads that fall from west to east. Ask for the heads, and they are run too.\n\n"
        "With your model (DIS or DISV, rotated or not), each is a copy of it whose conductivity and storage are "
        "averaged from the realization: arithmetically along the layers and harmonically across them. Cells that lie "
        "mostly outside the realizations keep their values. The original is never changed."
    ),
    parameters=(
        Parameter("input", Kind.RASTER, "Realizations", "A stack of realizations, in 2-D or 3-D.", required=True),
        Parameter(
            "properties",
            Kind.TABLE,
            "Properties of the classes",
            "A table with a row for each class and the columns code and k, and optionally k33 (vertical "
            "conductivity), ss (specific storage) and sy (specific yield), in the model's units.",
        ),
        Parameter(
            "values",
            Kind.CHOICE,
            "Continuous values are",
            "For realizations that are no classes: the conductivity itself, its logarithm to base 10, or its natural "
            "logarithm.",
            default="conductivity",
            choices=("conductivity", "log10", "ln"),
        ),
        Parameter(
            "model",
            Kind.FOLDER,
            "Your model",
            "The folder of a MODFLOW 6 simulation, which holds mfsim.nam. Its origin and rotation must be in the "
            "realizations' CRS.",
        ),
        Parameter(
            "model_layers",
            Kind.TEXT,
            "Layers of your model to change",
            "Layer numbers, from 1 at the top, such as 1,3-5. All if left out.",
            advanced=True,
        ),
        Parameter(
            "anisotropy",
            Kind.NUMBER,
            "Vertical anisotropy",
            "For continuous values: how many times the horizontal conductivity is the vertical. 1 if left out.",
            advanced=True,
            minimum=1e-6,
        ),
        Parameter(
            "gradient",
            Kind.NUMBER,
            "Hydraulic gradient",
            "Without a model: the fall in head for each unit of length, from west to east.",
            default=0.001,
            advanced=True,
            minimum=1e-6,
            maximum=1000,
        ),
        Parameter(
            "mf6",
            Kind.FILE,
            "MODFLOW 6 program",
            "For the heads: the program mf6, if it is not on the path.",
            advanced=True,
        ),
        VARIABLE,
        replace(VARIABLE_TYPE, advanced=True),
        replace(
            LAYERS,
            help="For a 3-D stack from other software: the number of bands of each realization, from the bottom up.",
        ),
        replace(Z_ORIGIN, help="For a 2-D stack, or one from other software: the elevation of its bottom."),
        replace(Z_SIZE, help="For a 2-D stack, or one from other software: the thickness of each layer."),
        Parameter(
            "output",
            Kind.FOLDER_OUTPUT,
            "Simulations",
            "A folder that gets one simulation's folder a realization. It must not hold an earlier export.",
            required=True,
        ),
        Parameter(
            "heads",
            Kind.RASTER_OUTPUT,
            "Heads",
            "Without a model: run each simulation, and write their heads as a stack that summarize, section and "
            "slice take. It needs MODFLOW 6.",
            extensions=("tif", "tiff"),
        ),
    ),
    tags=("modflow", "flopy", "groundwater", "flow", "conductivity", "upscaling", "heads", "aquifer", "export"),
    guide="sites",
    examples=("--input aquifer.tif --properties properties.csv --output flow",),
)
