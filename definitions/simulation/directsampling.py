"""Direct sampling."""

from __future__ import annotations

from ..conditions import COLLECTIVE, EVERY_CONDITION
from ..parameter import Kind, Parameter, Tool
from ..shared import simulation_parameters

PAPER = (
    "Mariethoz, Renard and Straubhaar (2010), The Direct Sampling method to perform multiple-point geostatistical "
    "simulations, Water Resources Research."
)
NEIGHBOURS = Parameter(
    "neighbours",
    Kind.INTEGER,
    "Number of neighbours",
    "How many of the nearest known cells are matched against the image. More keep larger structures, and take "
    "longer. Without it, the log says how many were used.",
    advanced=True,
    minimum=1,
    maximum=200,
)
SCAN_FRACTION = Parameter(
    "scan_fraction",
    Kind.NUMBER,
    "Share of the image to scan",
    "The largest share of the training image that is searched for one cell, from 0.001 to 1. A small share is "
    "faster, and gives rougher patterns. Without it, the search is long for the first cells and short for the last.",
    advanced=True,
    minimum=0.001,
    maximum=1,
)

TOOL = Tool(
    "directsampling",
    "Simulate by direct sampling",
    "simulate",
    "Make equally likely maps cell by cell, each copied from a place in the training image with like surroundings.",
    "Direct sampling visits the cells in a random order. For each, it looks in the training image for a place where "
    "the nearest known cells recur, and copies the value there. It suits sites where trends, "
    "directions or zones change over short distances. It is slower than quilting.\n\n"
    "Only the training image is required. Hard data are honoured exactly.",
    simulation_parameters(NEIGHBOURS, SCAN_FRACTION, conditions=(*EVERY_CONDITION, *COLLECTIVE)),
    tags=("multiple-point", "geostatistics", "simulation", "training image", "realizations", "trend", "soft data"),
    paper=PAPER,
    guide="sampling",
    examples=(
        "--training-image classes.tif --hard-data classes.gpkg --realizations 2 --seed 1 --output "
        "directsampling_classes.tif",
        "--training-image values.tif --hard-data values.gpkg --realizations 2 --seed 1 --output "
        "directsampling_values.tif",
    ),
)
