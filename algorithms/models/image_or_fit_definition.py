"""The definition of the step that fits a training image, unless the user of a model has given one."""

from __future__ import annotations

from dataclasses import replace

from ...definitions import shared
from ...definitions.images import fitimage
from ...definitions.parameter import Kind, Parameter, Result, Tool

TRAINING_IMAGE = replace(
    shared.TRAINING_IMAGE,
    required=False,
    label="Training image, if you have one",
    help="A raster that shows the patterns to reproduce. Without one, an image is fitted to the data.",
)
LOCAL = Parameter(
    "local",
    Kind.BOOLEAN,
    "Use local proportions",
    "Let the shares of the classes, or the mean, follow the hard data in plan and with depth, and allow for noisy "
    "logs. Otherwise the training image's hold everywhere.",
    default=True,
    advanced=True,
)
TOOL = Tool(
    name="imageorfit",
    label="Take or fit a training image",
    group="models",
    summary="Pass on the training image that is given, or else fit one to the hard data.",
    help=(
        "Use it in the model designer, to make a training image optional. It also gives the proportions for the "
        "simulation: local if there are hard data. It is not listed in the toolbox."
    ),
    parameters=(
        TRAINING_IMAGE,
        LOCAL,
        *(shared.HARD_DATA if own.name == "hard_data" else own for own in fitimage.TOOL.parameters),
    ),
    results=(Result("proportions", Kind.TEXT, "Target proportions"),),
    tags=("model", "workflow"),
)
