"""Simulation by global optimization."""

from __future__ import annotations

from ..conditions import COLLECTIVE, TRENDS
from ..parameter import Kind, Parameter, Tool
from ..shared import AS_PUBLISHED, simulation_parameters

# Variance maximization has these too.
OPTIMIZATION = (
    Parameter(
        "patch_size",
        Kind.TEXT,
        "Patch size",
        "The side of a pattern in the cells of each scale, such as 11, or 7x7x5 for x, y and z. "
        "Larger patterns keep more of the image, and copy more.",
        advanced=True,
    ),
    Parameter(
        "overlap",
        Kind.TEXT,
        "Overlap",
        "The cells that neighbouring patches share at the coarsest scale, such as 9, or 5x5x3 for x, y and z. "
        "It must be less than the patch size. More is slower and smoother.",
        advanced=True,
    ),
    Parameter(
        "candidates",
        Kind.INTEGER,
        "Candidates",
        "How many patterns from anywhere in the image a patch tries in each iteration at the coarsest scale. "
        "Finer scales try fewer.",
        advanced=True,
        minimum=1,
    ),
    Parameter(
        "scales",
        Kind.INTEGER,
        "Number of scales",
        "Each scale has cells twice as wide as the next. More scales keep longer structures, and copy more.",
        advanced=True,
        minimum=1,
    ),
    Parameter(
        "iterations",
        Kind.TEXT,
        "Iterations",
        "How often the field is refined at the coarsest scale; finer scales take fewer. Or one number for each scale, "
        "from coarse to fine, such as 20,15,5,4,3. More leave fewer broken shapes.",
        advanced=True,
    ),
    Parameter(
        "data_weight",
        Kind.TEXT,
        "Weight of the hard data",
        "The share of the hard data in the distance to a pattern at the finest scale, from 0 to 1; coarser scales "
        "give them less. Or one share for each scale, from coarse to fine, such as 0.1,0.2,0.3, with points as "
        "decimal marks. The data are honoured at any weight; a higher one fits their surroundings to them better, "
        "and leaves less variety. Left out, it is 0.7, and down to 0 for values that kriging alone fits to the data.",
        advanced=True,
    ),
    Parameter(
        "histogram_matching",
        Kind.CHOICE,
        "Histogram matching",
        "How a realization is kept to the histogram of its first guess: over the whole field (global), in each part "
        "of it at every scale (local, for ground without a trend), or not at all (off). As published, global stands "
        "for the paper's choice.",
        default="global",
        advanced=True,
        choices=("global", "local", "off"),
    ),
    Parameter(
        "start",
        Kind.CHOICE,
        "First guess",
        "The field that is refined: a Gaussian field that has the image's correlations and follows the data, "
        "or noise, as in the paper. As published, it is always noise.",
        default="gaussian",
        advanced=True,
        choices=("gaussian", "noise"),
    ),
    AS_PUBLISHED,
)

TOOL = Tool(
    name="gosim",
    label="Simulate by global optimization (GOSIM)",
    group="simulate",
    summary="Refine a whole field, from coarse to fine, until each of its patterns is like one in the training image.",
    help=(
        "Use it where smooth, unbroken shapes matter more than speed, or where the data are dense. No part of the "
        "field is final before the end, so there are no seams, and all data act at once.\n\n"
        "It works in 2-D and 3-D, for classes and continuous values, and follows auxiliary rasters, soft data and "
        "proportions. The log lists the settings that were chosen."
    ),
    parameters=simulation_parameters(
        *OPTIMIZATION,
        Parameter(
            "reclassification",
            Kind.CHOICE,
            "Reclassification",
            "How classes come out of the averaged patterns: by a vote, or by k-means++ clustering of their averaged "
            "ranks, as in the paper. The latter puts a class between its neighbours in rank, so it suits ordered "
            "classes only. As published, it is always kmeans. Continuous values need neither.",
            default="vote",
            advanced=True,
            choices=("vote", "kmeans"),
        ),
        Parameter(
            "extra_images",
            Kind.INTEGER,
            "Extra training images",
            "How many unconditional realizations to add to the training image as a source of patterns. "
            "They make the realizations from a small image more varied, and slightly less faithful.",
            default=0,
            advanced=True,
            minimum=0,
            maximum=100,
        ),
        conditions=(*TRENDS, *COLLECTIVE),
    ),
    tags=("GOSIM", "optimization", "PatchMatch", "multiple-point statistics", "MPS", "simulation", "geostatistics"),
    paper=(
        "Yang, Hou, Cui and Cui (2016), GOSIM: a multi-scale iterative multiple-point statistics algorithm with "
        "global optimization, Computers & Geosciences 89, 57–70."
    ),
    guide="optimization",
    examples=(
        "--training-image classes.tif --hard-data classes.gpkg --realizations 2 --seed 1 --output gosim_classes.tif",
        "--training-image values.tif --hard-data values.gpkg --realizations 2 --seed 1 --output gosim_values.tif",
    ),
)
