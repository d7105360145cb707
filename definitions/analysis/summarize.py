"""Maps of probability, or of mean and spread, from a stack of realizations."""

from __future__ import annotations

from dataclasses import replace

from ..parameter import Kind, Parameter, Result, Tool
from ..shared import LAYERS, VARIABLE_TYPE, Z_SIZE

TOOL = Tool(
    name="summarize",
    label="Summarize realizations",
    group="view",
    summary="Turn a stack of realizations into maps of probability, or of mean and spread, and into totals.",
    help=(
        "Use it after a simulation, to see what the realizations agree on and where they are uncertain.\n\n"
        "For classes, the bands are the probability of each class in ascending order of code, the most likely class "
        "and the entropy in bits. For continuous values they are the mean, the standard deviation, P10, P50 and P90, "
        "and the probability of exceeding the threshold if one is given. A 3-D stack is summarized layer by layer. "
        "The stack is read in windows, so it may be larger than memory.\n\n"
        "The totals say how much there is of each class, as an area or a volume, with its uncertainty. "
        "The log says whether there are enough realizations."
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
            "more_inputs",
            Kind.RASTERS,
            "More stacks of the same run",
            "Stacks with further realizations, such as those of a run that was extended. They are summarized together "
            "with the first. In a shell and in Python they may also follow it in the input.",
            advanced=True,
            continues="input",
        ),
        Parameter(
            "threshold",
            Kind.NUMBER,
            "Threshold",
            "For continuous values: adds a map of the probability that the value is above this one.",
        ),
        Parameter(
            "below",
            Kind.BOOLEAN,
            "Below the threshold",
            "Give the probability and the totals of values below the threshold, such as too thin a cover.",
            default=False,
            optional=True,
        ),
        Parameter(
            "polygons",
            Kind.POLYGONS,
            "Polygons for the totals",
            "Areas such as catchments or licences, each of which gets its own totals. A cell counts where its centre "
            "lies. Without them, the totals are those of the whole grid.",
        ),
        Parameter(
            "name_field",
            Kind.FIELD,
            "Name field",
            "The field that names each polygon in the totals. Without it, a field called name, label or id is used.",
            advanced=True,
            parent="polygons",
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
        Parameter(
            "totals",
            Kind.TABLE_OUTPUT,
            "Totals",
            "A table with the area of each class, or above the threshold, as P10, P50 and P90 over the realizations. "
            "In 3-D it is the volume. P10 is the low figure.",
        ),
    ),
    results=(
        Result("sampling_error", Kind.NUMBER, "Sampling error of a probability, or of the mean"),
        Result("realizations_needed", Kind.INTEGER, "Realizations needed"),
    ),
    tags=(
        "volume",
        "totals",
        "probability",
        "uncertainty",
        "ensemble",
        "mean",
        "e-type",
        "percentile",
        "entropy",
        "thickness",
        "isopach",
    ),
    guide="summary",
    examples=("--input quilt_classes.tif --output summary.tif",),
)
