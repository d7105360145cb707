"""Realizations as MODFLOW 6 simulations."""

from __future__ import annotations

from dataclasses import replace

from ..hydrology import BOUNDARIES, MF6, OBSERVATIONS, OWN_LAYERS, RUNS, TIME_UNIT
from ..parameter import Kind, Parameter, Result, Tool
from ..shared import LAYERS, VARIABLE_TYPE, Z_ORIGIN, Z_SIZE
from ..site.connectivity import VARIABLE

TOOL = Tool(
    name="exportmodflow",
    label="Export to MODFLOW 6",
    group="flow",
    summary="Write a MODFLOW 6 simulation for each realization, on its own grid or on your model's.",
    help=(
        "Use it to carry the uncertainty of the geology into heads and flows. Classes take their properties from a "
        "table; continuous values are the conductivity, or its logarithm.\n\n"
        "Without a model, each simulation is steady, in the layers that the stack was simulated in. Give its "
        "boundaries as layers: fixed heads, rivers, wells, recharge, and seepage at the ground. With none, heads fall "
        "by a made-up gradient, which only serves to compare realizations.\n\n"
        "With your model (DIS or DISV, rotated or not), each is a copy of it whose conductivity and storage are "
        "averaged from the realization: arithmetically along the layers and harmonically across them. Cells that lie "
        "mostly outside the realizations keep their values. The original is never changed.\n\n"
        "Ask for the heads, or give observed ones, and the simulations are run too. One that fails is named and left "
        "out. For a well's capture zone or a spill's travel times, give the folder to capturezone."
    ),
    parameters=(
        Parameter("input", Kind.RASTER, "Realizations", "A stack of realizations, in 2-D or 3-D.", required=True),
        Parameter(
            "properties",
            Kind.TABLE,
            "Properties of the classes",
            "A table with a row for each class and the columns code and k, and optionally k33 (vertical "
            "conductivity), ss (specific storage), sy (specific yield) and porosity. A unit in a header, as in "
            "k (m/s), is converted to the model's.",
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
        *BOUNDARIES,
        Parameter(
            "porosity",
            Kind.NUMBER_OR_RASTER,
            "Porosity",
            "For travel times: the effective porosity, as a number or as the stack from assignproperties. If left "
            "out, that of the table or of the stack's tags.",
            minimum=1e-6,
            maximum=1,
        ),
        *OBSERVATIONS,
        TIME_UNIT,
        Parameter(
            "vertical",
            Kind.RASTER,
            "Vertical conductivity",
            "The stack of it from assignproperties, instead of one anisotropy for all cells.",
            advanced=True,
        ),
        *OWN_LAYERS,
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
            "For continuous values: how many times the horizontal conductivity is the vertical. If left out, "
            "what the stack says, or else 1.",
            advanced=True,
            minimum=1e-6,
        ),
        Parameter(
            "gradient",
            Kind.NUMBER,
            "Hydraulic gradient",
            "Without a model or boundaries: the fall in head for each unit of length, from west to east.",
            default=0.001,
            advanced=True,
            minimum=1e-6,
            maximum=1000,
        ),
        MF6,
        VARIABLE,
        replace(VARIABLE_TYPE, advanced=True),
        replace(
            LAYERS,
            help="For a 3-D stack from other software: the number of bands of each realization, from the bottom up.",
        ),
        replace(Z_ORIGIN, help="For a 2-D stack, or one from other software: the elevation of its bottom."),
        replace(Z_SIZE, help="For a 2-D stack, or one from other software: the thickness of each layer."),
        *RUNS,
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
            "Run each simulation, and write their heads as a stack that summarize, section and slice take. "
            "It needs MODFLOW 6.",
            extensions=("tif", "tiff"),
        ),
        Parameter(
            "residuals",
            Kind.VECTOR_OUTPUT,
            "Residuals",
            "A point for each observation in each realization, with the simulated head less the observed one.",
        ),
        Parameter(
            "residual_plot",
            Kind.PICTURE_OUTPUT,
            "Plot of the residuals",
            "The range of the residuals at each observation, and a map of their means.",
        ),
    ),
    results=(
        Result("solved", Kind.INTEGER, "Realizations that were solved"),
        Result("misfit", Kind.NUMBER, "Root mean square of the residuals"),
        Result("spanned_share", Kind.NUMBER, "Share of the observations within the realizations' range"),
    ),
    tags=("modflow", "flopy", "groundwater", "flow", "conductivity", "upscaling", "heads", "aquifer", "export"),
    guide="flow",
    examples=(
        "--input aquifer.tif --properties properties.csv --output flow",
        "--input aquifer.tif --properties properties.csv --recharge 0.001 --seepage --porosity 0.25 --output drained",
    ),
)
