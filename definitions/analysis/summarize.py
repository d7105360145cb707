"""Maps of probability, or of mean and spread, from a stack of realizations."""

from __future__ import annotations

from dataclasses import replace

from ..parameter import Kind, Parameter, Tool
from ..shared import LAYERS, VARIABLE_TYPE, Z_SIZE

TOOL = Tool(
    name="summarize",
    label="Summarize realizations",
    group="analyse",
    summary="Turn a stack of realizations into maps of probability, or of mean and spread.",
    help=(
        "Use it after a simulation, to see what the realizations agree on and where they are uncertain.\n\n"
        "For classes, the bands are the probability of each class in ascending order of code, the most likely class "
        "and the entropy in bits. For continuous values they are the mean, the standard deviation, P10, P50 and P90, "
        "and the probability of exceeding the threshold if one is given. A 3-D stack is summarized layer by layer. "
        "The stack is read in windows, so it may be larger than memory."
    ),
    parameters=(
        Parameter(
            "input",
            Kind.RASTER,
            "Realizations",
            "A stack with one band a realization, from Terraquilt or from other software.",
            required=True,
        ),
        Parameter(
            "threshold",
            Kind.NUMBER,
            "Threshold",
            "For continuous values: adds a map of the probability that the value is above this one.",
        ),
        replace(VARIABLE_TYPE, advanced=True),
        replace(
            LAYERS,
            help="For a 3-D stack from other software: the number of bands of each realization, from the bottom up.",
        ),
        replace(Z_SIZE, help="For a 3-D stack from other software: the thickness of each layer."),
        Parameter(
            "output",
            Kind.RASTER_OUTPUT,
            "Summary",
            "A GeoTIFF with one named band a map. In 3-D, each map has one band a layer, from the bottom up.",
            required=True,
            extensions=("tif", "tiff"),
        ),
        Parameter(
            "thickness",
            Kind.RASTER_OUTPUT,
            "Thickness of each class",
            "For a 3-D stack of classes: a GeoTIFF with the mean total thickness of each class, in plan view.",
            extensions=("tif", "tiff"),
        ),
    ),
    tags=("probability", "uncertainty", "ensemble", "mean", "e-type", "percentile", "entropy", "thickness", "isopach"),
)
