"""Capture zones and travel times, over all realizations."""

from __future__ import annotations

from dataclasses import replace

from ..hydrology import MF6, RUNS, TIME_UNIT
from ..parameter import Kind, Parameter, Result, Tool

TOOL = Tool(
    name="capturezone",
    label="Capture zone and travel times",
    group="flow",
    summary="Map where a well's water comes from, and tell where and how soon a spill arrives.",
    help=(
        "Use it on the folder that exportmodflow wrote, from boundaries or from your own model. It follows particles "
        "through each realization's steady flow, with the particle model of MODFLOW 6.\n\n"
        "For wells, it maps the probability that the water under each cell drains to them, within a time or ever. "
        "For a spill, it gives the chance of reaching each well or river, the travel times, and the paths.\n\n"
        "Particles move with the water: nothing spreads, slows or decays on the way."
    ),
    parameters=(
        Parameter("input", Kind.FOLDER, "Simulations", "The folder that exportmodflow wrote.", required=True),
        Parameter(
            "target",
            Kind.GEOMETRIES,
            "Wells",
            "The wells of the model whose zone is wanted; all that pump if left out. A line or a polygon stands for "
            "every outlet in it, such as a reach of a river.",
        ),
        Parameter(
            "time",
            Kind.NUMBER,
            "Time",
            "How long particles travel, such as 50 days or 10 years. Without it there is no limit.",
            minimum=0,
        ),
        replace(
            TIME_UNIT,
            help="The unit of the time, and of the travel times. With auto, the model's.",
            advanced=False,
            optional=True,
        ),
        Parameter(
            "source",
            Kind.GEOMETRIES,
            "Spills",
            "Points, lines or polygons. Each feature is one spill, which starts at its Z, or else at the water table.",
        ),
        Parameter(
            "porosity",
            Kind.NUMBER,
            "Porosity",
            "The effective porosity of all cells, instead of the one that was exported.",
            minimum=1e-6,
            maximum=1,
        ),
        Parameter(
            "start",
            Kind.CHOICE,
            "Depths at which particles start",
            "At all depths, or only at the top of the water, which gives the ground whose recharge reaches a well. "
            "With auto, a zone takes all depths, and a spill its Z or else the top.",
            default="auto",
            choices=("auto", "all", "top"),
            advanced=True,
        ),
        Parameter(
            "probabilities",
            Kind.TEXT,
            "Probabilities of the outlines",
            "Numbers from 0 to 1, parted by commas.",
            default="0.1, 0.5, 0.9",
            advanced=True,
        ),
        Parameter(
            "period",
            Kind.INTEGER,
            "Stress period",
            "For your model: the period whose last flow the particles follow, from 1. The last if left out.",
            advanced=True,
            minimum=1,
        ),
        MF6,
        *RUNS,
        Parameter(
            "output",
            Kind.RASTER_OUTPUT,
            "Probability of capture",
            "A map of the probability that water under each cell, at some depth, drains to the wells. With spills and "
            "no wells, of the probability that a spill passes under it.",
            extensions=("tif", "tiff"),
            usual=True,
        ),
        Parameter(
            "outlines",
            Kind.VECTOR_OUTPUT,
            "Outlines of the zone",
            "A polygon for each of the probabilities, around the cells that have it or more.",
            usual=True,
        ),
        Parameter(
            "volume",
            Kind.RASTER_OUTPUT,
            "Probability of capture in 3-D",
            "That probability for each cell of the realizations, which section and slice cut.",
            extensions=("tif", "tiff"),
        ),
        Parameter(
            "travel_times",
            Kind.TABLE_OUTPUT,
            "Travel times",
            "For each spill and each well, river or other outlet: the probability of reaching it, and the P10, P50 "
            "and P90 of the time to the first arrival.",
        ),
        Parameter(
            "paths",
            Kind.VECTOR_OUTPUT,
            "Paths",
            "A line with Z for each particle of the spills in each realization, with where it ends, and when.",
        ),
    ),
    results=(
        Result("solved", Kind.INTEGER, "Realizations that were solved"),
        Result("area", Kind.NUMBER, "Median area of the zone"),
    ),
    tags=("modflow", "particle", "tracking", "pathline", "wellhead", "protection", "spill", "contamination", "well"),
    guide="capture",
    examples=("--input drained --source line.gpkg --travel-times times.csv --paths paths.gpkg",),
)
