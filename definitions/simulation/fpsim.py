"""FPSIM."""

from __future__ import annotations

from ..conditions import COLLECTIVE, TRENDS
from ..parameter import Kind, Parameter, Tool
from ..shared import AS_PUBLISHED, simulation_parameters
from .quilt import CANDIDATES, DATA_WEIGHT, PATCH_SIZE

PAPER = (
    "Abdollahifard (2016), Fast multiple-point simulation using a data-driven path and an efficient gradient-based "
    "search, Computers & Geosciences."
)
GRADIENT_BINS = Parameter(
    "gradient_bins",
    Kind.INTEGER,
    "Number of gradient bins",
    "The paper's k. A patch is sought among the image's cells whose gradient is within 1 / k of the wanted one, so "
    "more bins give a shorter search and fewer patches to choose from. Without it, 15 in 2-D and 10 in 3-D.",
    advanced=True,
    minimum=1,
    maximum=50,
)

TOOL = Tool(
    "fpsim",
    "Simulate by FPSIM",
    "simulate",
    "Make equally likely maps that grow outward along the edges of a training image's structures.",
    "FPSIM starts at the densest data, and always adds the patch that continues the strongest edge. It compares only "
    "patches with a like gradient, so its search is short on any image. It suits textures rich in edges, such as "
    "satellite images, and gives a second opinion beside quilting, whose joins are smoother.\n\n"
    "Only the training image is required. Hard data are honoured exactly.",
    simulation_parameters(
        PATCH_SIZE, CANDIDATES, DATA_WEIGHT, GRADIENT_BINS, AS_PUBLISHED, conditions=(*TRENDS, *COLLECTIVE)
    ),
    tags=("multiple-point", "geostatistics", "simulation", "texture", "training image", "realizations"),
    paper=PAPER,
    guide="patches",
    examples=(
        "--training-image classes.tif --hard-data classes.gpkg --realizations 2 --seed 1 --output fpsim_classes.tif",
        "--training-image values.tif --hard-data values.gpkg --realizations 2 --seed 1 --output fpsim_values.tif",
    ),
)
