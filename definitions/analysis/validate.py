"""Validation of a stack of realizations."""

from __future__ import annotations

from dataclasses import replace

from ..parameter import Kind, Parameter, Result, Tool
from ..shared import BANDS, DATA, THREADS, TRAINING_IMAGE, VARIABLE_TYPE

TOOL = Tool(
    name="validate",
    label="Validate realizations",
    group="check",
    summary="Report how well realizations reproduce their training image and honour the data.",
    help=(
        "Use it after a simulation, before you rely on the maps or hand them to a reviewer. The report opens with "
        "what is well reproduced, what is not, and which setting to try. It then shows histograms, variograms, "
        "connectivity, patterns, the fit to the hard data, and the pieces that were copied from the image.\n\n"
        "Give the run's hard data too: a short cross-validation then tells whether the image fits the site. The "
        "fields, the class table and the targets of the run are read from the stack.\n\n"
        "Give a second stack to compare two methods or two settings. Stacks from other software work too."
    ),
    parameters=(
        Parameter(
            "input",
            Kind.RASTER,
            "Realizations",
            "The stack to validate: a raster with one band a realization, or in 3-D one band a layer of each.",
            required=True,
        ),
        replace(
            TRAINING_IMAGE,
            help="The image that the realizations were made from. It is resampled to their cell size, as in the "
            "simulation.",
        ),
        VARIABLE_TYPE,
        replace(BANDS, help=f"{BANDS.help} Of joint variables, a number chooses the one to report on."),
        *DATA,
        Parameter(
            "compare",
            Kind.RASTER,
            "Realizations to compare with",
            "A second stack with the same cell size, from another method or other settings. "
            "The report shows both, and the ratios of their figures.",
        ),
        Parameter(
            "layers",
            Kind.INTEGER,
            "Layers of each realization",
            "For a 3-D stack from other software: how many consecutive bands make one realization, from the bottom "
            "up. Stacks that Terraquilt wrote need none.",
            advanced=True,
            minimum=1,
        ),
        Parameter(
            "cross_validation",
            Kind.BOOLEAN,
            "Cross-validate the image",
            "With hard data: hide some in turn, and simulate briefly as the run did, to test whether the training "
            "image fits the site. Turn it off for a quicker report.",
            default=True,
            advanced=True,
        ),
        THREADS,
        Parameter(
            "output",
            Kind.HTML_OUTPUT,
            "Validation report",
            "One HTML page that holds all its pictures, and needs no network.",
            required=True,
            extensions=("html", "htm"),
        ),
        Parameter(
            "figures",
            Kind.FILE_OUTPUT,
            "Validation figures",
            "The report's numbers as JSON, for models and scripts.",
            extensions=("json",),
            usual=True,
        ),
    ),
    results=(
        Result("histogram", Kind.NUMBER, "Histogram error"),
        Result("variogram", Kind.NUMBER, "Variogram error"),
        Result("connectivity", Kind.NUMBER, "Connectivity error"),
    ),
    tags=("validation", "quality", "report", "variogram", "connectivity", "histogram", "ANODI", "verbatim", "compare"),
    paper=(
        "Tan, Tahmasebi and Caers (2014), Comparing training-image based algorithms using an analysis of distance, "
        "Mathematical Geosciences 46, 149–169."
    ),
    guide="validation",
    examples=("--input quilt_classes.tif --training-image classes.tif --output report.html",),
)
