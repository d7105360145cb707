"""Fences, bodies and boreholes for a 3-D view."""

from __future__ import annotations

from dataclasses import replace

from ..parameter import Kind, Parameter, Tool
from .section import BOREHOLES, INPUT, SHOWN

REALIZATION, MAP = SHOWN

TOOL = Tool(
    name="scene",
    label="Make a 3-D scene",
    group="view",
    summary="Turn a 3-D result into fences, bodies and borehole columns for QGIS's 3-D view.",
    help=(
        "Use it to turn a model in your hands. Give lines for fences, classes or a threshold for bodies, or both. "
        "With neither, it draws three fences each way.\n\n"
        "The layers have true elevations, and carry their colours with them. In QGIS, Plugins → Terraquilt → Show "
        "in 3-D opens the view, with a fitting exaggeration."
    ),
    parameters=(
        INPUT,
        Parameter("lines", Kind.LINES, "Lines of the fences", "A fence stands along each line. Lines may bend."),
        replace(BOREHOLES, help="The lines that importboreholes writes, or any lines with Z and a field called value."),
        Parameter(
            "classes",
            Kind.TEXT,
            "Classes of the bodies",
            "The classes whose outer faces are drawn, by code or name, parted by commas.",
        ),
        Parameter(
            "threshold",
            Kind.NUMBER,
            "Threshold of the bodies",
            "With classes, a body holds the cells where its class is more probable than this, from 0 to 1. Without "
            "them, it holds the cells whose value in the shown map is above this.",
        ),
        replace(REALIZATION, help="The realization to draw, counted from 1. The first if left out."),
        replace(
            MAP,
            help="For a summary: the map to draw, by its number or part of its name. Without it, the most likely "
            "class, or else a probability or the mean.",
        ),
        Parameter(
            "exaggeration",
            Kind.NUMBER,
            "Vertical exaggeration",
            "How many times the view stretches heights. Without it, a round number that fits. Coordinates stay true.",
            advanced=True,
            minimum=0,
        ),
        Parameter(
            "output",
            Kind.VECTOR_OUTPUT,
            "Scene",
            "A GeoPackage with the layers fences, bodies and boreholes.",
            required=True,
            extensions=("gpkg",),
            layers=("fences", "bodies", "boreholes"),
        ),
    ),
    tags=("3-D", "fence", "voxel", "isosurface", "solid", "view", "borehole", "aquifer"),
    guide="views",
    examples=("--input aquifer.tif --lines line.gpkg --boreholes holes.gpkg --classes 1 --output scene.gpkg",),
)
