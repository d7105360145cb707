"""Choose the training image that fits the data."""

from __future__ import annotations

from dataclasses import replace

from .. import shared
from ..parameter import Kind, Parameter, Result, Tool

TOOL = Tool(
    name="selectimage",
    label="Select a training image",
    group="trainingimages",
    summary="Rank candidate training images by how well they fit the samples.",
    help=(
        "Use it when you have several geological concepts and one set of samples. It says which image fits, "
        "and how sure that is. The winner is written as a raster that a simulation can take.\n\n"
        "Compatibility is an image's share of the support, and sums to 1. Confidence is the share of resamplings "
        "of the data in which the image wins. Both compare the candidates with each other: the log warns of a "
        "near tie, of too few data, and when no candidate fits at all."
    ),
    parameters=(
        Parameter(
            "candidates",
            Kind.RASTERS,
            "Candidate training images",
            "Two or more rasters of the same variable, of any sizes and cell sizes, 2-D or 3-D.",
            required=True,
        ),
        shared.VARIABLE_TYPE,
        shared.BANDS,
        replace(shared.HARD_DATA, required=True),
        *shared.DATA[1:],
        replace(
            shared.LIKE,
            label="Take the cell size from",
            help="A raster with the cells that you will simulate on. The images are compared at its cell size.",
            advanced=True,
        ),
        replace(
            shared.CELL_SIZE,
            help="The side of the cells at which the images are compared, in the unit of the coordinates. Without it, "
            "the coarsest candidate's is used. Give it for images without georeferencing.",
        ),
        shared.Z_SIZE,
        Parameter(
            "method",
            Kind.CHOICE,
            "Method",
            "auto scores how well each image predicts each sample from its neighbours, and is the most accurate. "
            "contours, the paper's method, counts matches of data events along class transitions, and is the fastest. "
            "exhaustive takes an event at every cell, partial at 1% of the cells, and direct stops at the first match.",
            default="auto",
            choices=("auto", "contours", "exhaustive", "partial", "direct"),
        ),
        Parameter(
            "radius",
            Kind.NUMBER,
            "Radius of a data event, in cells",
            "How far from its centre a data event reaches. By default it follows from the spacing of the samples.",
            advanced=True,
            minimum=1,
        ),
        Parameter(
            "triangles",
            Kind.INTEGER,
            "Triangles in a data event",
            "For the method contours: the paper's N, an odd number. An event follows a contour through at most so many "
            "triangles. Without it, only the radius ends an event.",
            advanced=True,
            minimum=1,
        ),
        Parameter(
            "tolerance",
            Kind.NUMBER,
            "Tolerance of a match",
            "For continuous values and any method but auto: the paper's ε. An event matches where its root mean square "
            "difference is within this share of the range of the values. Without it, 0.05.",
            advanced=True,
            minimum=0,
            maximum=0.18,
        ),
        Parameter(
            "output",
            Kind.TABLE_OUTPUT,
            "Ranking",
            "A table with the image, its compatibility, its rank and the confidence that it is the best.",
            required=True,
        ),
        Parameter(
            "best", Kind.RASTER_OUTPUT, "Best training image", "The winner, ready to feed to a simulation.", usual=True
        ),
        Parameter(
            "second",
            Kind.RASTER_OUTPUT,
            "Second best training image",
            "With the best and the third, a shortlist for cross-validation.",
            advanced=True,
        ),
        Parameter(
            "third",
            Kind.RASTER_OUTPUT,
            "Third best training image",
            "The last of the shortlist. With two candidates it is the second again.",
            advanced=True,
        ),
        Parameter(
            "contours",
            Kind.VECTOR_OUTPUT,
            "Contours",
            "Lines along the transitions between the samples' classes, or across thresholds of their values.",
        ),
        Parameter(
            "events",
            Kind.VECTOR_OUTPUT,
            "Data events",
            "The groups of samples that were sought in the images, each with the image that it favours.",
        ),
        Parameter(
            "report",
            Kind.HTML_OUTPUT,
            "Report",
            "A page with thumbnails of the candidates and a bar chart.",
            usual=True,
        ),
    ),
    results=(
        Result("best_image", Kind.TEXT, "Name of the best image"),
        Result("confidence", Kind.NUMBER, "Confidence in the best image"),
    ),
    tags=("training image", "selection", "ranking", "compatibility", "scenario", "geostatistics", "mps"),
    paper=(
        "Abdollahifard, Baharvand and Mariéthoz (2019), Efficient training image selection for multiple-point "
        "geostatistics via analysis of contours, Computers & Geosciences, doi:10.1016/j.cageo.2019.04.004"
    ),
    guide="selection",
    examples=("--candidates classes.tif other_classes.tif --hard-data classes.gpkg --output ranking.csv",),
)
