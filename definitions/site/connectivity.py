"""The probability that each cell is joined to a well, a river or an area."""

from __future__ import annotations

from dataclasses import replace

from ..hydrology import OWN_LAYERS
from ..parameter import Kind, Parameter, Result, Tool
from ..shared import LAYERS, VARIABLE_TYPE

VARIABLE = Parameter(
    "variable",
    Kind.TEXT,
    "Variable",
    "For variables that were simulated together: the one to use, by its name or its number. The first if left out.",
    advanced=True,
)

TOOL = Tool(
    name="connectivity",
    label="Probability of connection",
    group="flow",
    summary="Map the probability that each cell is joined to a well, a river or an area through chosen classes.",
    help=(
        "Use it to ask where a spill could spread, or what a well could draw from, through sand and gravel. In each "
        "realization, a cell is joined if a path leads to it from the source through cells of the chosen classes "
        "that share a face, in the layers that the stack was simulated in. The map is the share of the realizations in "
        "which it is.\n\n"
        "In 3-D, a source without Z reaches through all layers, like a fully screened well. A source with Z takes "
        "only the cells that it passes through: give a well's screen as a line from its top to its bottom."
    ),
    parameters=(
        Parameter("input", Kind.RASTER, "Realizations", "A stack of realizations, in 2-D or 3-D.", required=True),
        Parameter(
            "source",
            Kind.GEOMETRIES,
            "Source",
            "Points, lines or polygons, such as wells, a river or a landfill. All of them together are the source.",
            required=True,
        ),
        Parameter(
            "classes",
            Kind.TEXT,
            "Permeable classes",
            "The classes that conduct, by code or name and parted by commas, such as 1,2 or sand, gravel.",
        ),
        Parameter(
            "threshold",
            Kind.NUMBER,
            "Threshold",
            "For continuous values, instead of classes: cells above this value conduct.",
        ),
        Parameter(
            "reach",
            Kind.CHOICE,
            "Layers that the source reaches",
            "In 3-D: all layers, only the top cell, as a river or a spill does, or the cells at its Z. With auto, a "
            "source with Z takes the cells at its Z, and any other all layers.",
            default="auto",
            choices=("auto", "all", "top", "z"),
            advanced=True,
        ),
        *OWN_LAYERS,
        VARIABLE,
        replace(VARIABLE_TYPE, advanced=True),
        replace(
            LAYERS,
            help="For a 3-D stack from other software: the number of bands of each realization, from the bottom up.",
        ),
        Parameter(
            "output",
            Kind.RASTER_OUTPUT,
            "Probability of connection",
            "A GeoTIFF of probabilities. In 3-D it has one band a layer, from the bottom up, and section and slice "
            "cut it.",
            required=True,
            extensions=("tif", "tiff"),
        ),
    ),
    results=(Result("connected_share", Kind.NUMBER, "Mean share of the cells that are joined"),),
    tags=("connectivity", "geobody", "contamination", "pathway", "well", "probability", "aquifer", "vulnerability"),
    guide="sites",
    examples=("--input aquifer.tif --source line.gpkg --classes 1 --output joined.tif",),
)
