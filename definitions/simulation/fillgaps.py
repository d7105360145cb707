"""Gap filling."""

from __future__ import annotations

from dataclasses import replace

from .. import shared
from ..parameter import Kind, Parameter, Tool
from .fpsim import PAPER
from .quilt import CANDIDATES, PATCH_SIZE

TOOL = Tool(
    "fillgaps",
    "Fill gaps",
    "simulate",
    "Fill clouds, stripes and voids in a raster with realistic texture.",
    "Use it where interpolation would leave a smooth smear. The gaps are filled with patterns from the raster's own "
    "known cells near them, or from a training image. Known cells come back unchanged, with the same grid, type and "
    "colour table.\n\n"
    "The fill is plausible, not observed: ask for several realizations, and summarize them to see the uncertainty.",
    (
        Parameter("input", Kind.RASTER, "Raster with gaps", "Its nodata cells are the gaps.", required=True),
        Parameter(
            "gaps",
            Kind.POLYGONS,
            "Gap polygons",
            "Fill the cells inside these polygons, such as clouds, whatever they hold, "
            "and leave all others as they are.",
        ),
        replace(shared.MASK, help="Polygons of the scene. Nodata outside them is no gap, and stays nodata."),
        replace(
            shared.TRAINING_IMAGE,
            required=False,
            help="Where the patterns come from, if the raster has too few known cells. It has the same bands.",
        ),
        shared.VARIABLE_TYPE,
        replace(
            shared.BANDS,
            help="Without it, all bands are filled jointly, from the same source cell. Give a number to fill that band "
            "alone, or 'layers' if the bands are the layers of a 3-D raster, from the bottom up.",
        ),
        *shared.RUN,
        Parameter(
            "blend",
            Kind.CHOICE,
            "Blend into the edges",
            "Whether to bend the fill so that it follows a trend and meets the gap's edge without a step. With auto, a "
            "single continuous band is blended, and several bands are not, so that colours stay real.",
            default="auto",
            advanced=True,
            choices=("auto", "yes", "no"),
        ),
        PATCH_SIZE,
        CANDIDATES,
        replace(
            shared.OUTPUT,
            label="Filled raster",
            help="A GeoTIFF with the raster's bands, once for each realization.",
        ),
    ),
    tags=("gap filling", "inpainting", "nodata", "void", "cloud", "stripes", "texture"),
    paper=PAPER,
)
