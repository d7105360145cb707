"""Conditional image quilting."""

from __future__ import annotations

from ..conditions import COLLECTIVE, EVERY_CONDITION
from ..parameter import Kind, Parameter, Tool
from ..shared import AS_PUBLISHED, simulation_parameters

PATCH_SIZE = Parameter(
    "patch_size",
    Kind.TEXT,
    "Patch size",
    "The side of a patch in cells, such as 30, or 30x20x8 for x, y and z. Larger patches keep larger structures, but "
    "copy more of the image and fit dense data less well. Without it, it follows the image's correlation lengths.",
    advanced=True,
)
CANDIDATES = Parameter(
    "candidates",
    Kind.INTEGER,
    "Number of candidates",
    "Each patch is drawn among this many best matches. More give more variety and rougher joins. "
    "Without it, the log says how many were used.",
    advanced=True,
    minimum=1,
    maximum=1000,
)
DATA_WEIGHT = Parameter(
    "data_weight",
    Kind.NUMBER,
    "Weight of the data",
    "How much the hard data count in the choice of a patch, against the cells already simulated: from 0 to 0.99. "
    "A higher weight makes the maps more alike around the data. The data are honoured at any weight. "
    "Without it, the log says which was used.",
    advanced=True,
    minimum=0,
    maximum=0.99,
)

TOOL = Tool(
    "quilt",
    "Simulate by image quilting",
    "simulate",
    "Make equally likely maps that look like a training image and honour hard data.",
    "Start with this method: it suits classes and continuous values, in 2-D and 3-D. It joins patches of the training "
    "image along the cuts where they fit best, and quilts again wherever it missed a datum or broke a body.\n\n"
    "Only the training image is required. Add points as hard data, and a raster or an extent for the grid. "
    "Then summarize the realizations to get probability maps, and validate them.",
    simulation_parameters(
        PATCH_SIZE,
        Parameter(
            "overlap",
            Kind.TEXT,
            "Overlap",
            "The cells that neighbouring patches share, such as 8, or 8x6x2 for x, y and z. "
            "Without it, about a sixth of the patch.",
            advanced=True,
        ),
        CANDIDATES,
        DATA_WEIGHT,
        AS_PUBLISHED,
        conditions=(*EVERY_CONDITION, *COLLECTIVE),
    ),
    tags=("multiple-point", "geostatistics", "simulation", "quilting", "facies", "training image", "realizations"),
    paper="Mahmud et al. (2014), Simulation of Earth textures by conditional image quilting, Water Resources Research.",
    guide="patches",
    examples=(
        "--training-image classes.tif --hard-data classes.gpkg --realizations 2 --seed 1 --output quilt_classes.tif",
        "--training-image values.tif --hard-data values.gpkg --realizations 2 --seed 1 --output quilt_values.tif",
        "--training-image solid.tif --hard-data holes.gpkg --realizations 2 --seed 1 --output aquifer.tif",
    ),
)
