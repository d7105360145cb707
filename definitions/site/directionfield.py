"""A rotation raster from drawn lines or a DEM."""

from __future__ import annotations

from dataclasses import replace

from ..parameter import Kind, Parameter, Result, Tool
from ..shared import BANDS, CELL_SIZE, CRS, EXTENT, LIKE, OUTPUT, TRAINING_IMAGE

TOOL = Tool(
    name="directionfield",
    label="Make a direction field",
    group="data",
    summary="Turn drawn flow lines, or a DEM's downhill direction, into the rotation raster of a simulation.",
    help=(
        "Use it where channels or other structures bend across the site, as on a fan or along a valley. Draw a few "
        "lines downstream, or give a DEM, and pass the result to a simulation as its rotation.\n\n"
        "The result is the angle from the training image's own direction to that of the field. So give the image, or "
        "its direction; otherwise its patterns are taken to run towards the north."
    ),
    parameters=(
        Parameter(
            "lines",
            Kind.LINES,
            "Flow lines",
            "Lines along which the patterns should run, drawn downstream. Between them, the direction changes evenly.",
        ),
        Parameter("dem", Kind.RASTER, "DEM", "Instead of lines: elevations, whose downhill direction is taken."),
        replace(
            TRAINING_IMAGE,
            required=False,
            help="The image that will be turned. The direction of its patterns is measured, and logged.",
        ),
        replace(
            BANDS,
            label="Band number, or 'layers'",
            help="For a training image with several bands: the number of one, or 'layers' for a 3-D image.",
            advanced=True,
        ),
        Parameter(
            "image_direction",
            Kind.NUMBER,
            "Direction of the training image",
            "Where downstream is in the training image, in degrees clockwise from its north: 90 for channels that flow "
            "from left to right. It overrules the measured direction.",
            minimum=-360,
            maximum=360,
        ),
        Parameter(
            "smoothing",
            Kind.NUMBER,
            "Smoothing distance",
            "For a DEM: slopes are averaged over about this distance, in the unit of the output's CRS, so that small "
            "hollows do not turn the patterns. Without it, a fiftieth of the grid's longer side.",
            advanced=True,
            minimum=0,
        ),
        replace(
            LIKE,
            help="A raster whose extent, cells and CRS the output takes. With neither this nor an extent, the output "
            "covers the lines, or has the DEM's grid.",
        ),
        replace(EXTENT, help="The area to cover. It should hold the grid of the simulation."),
        replace(
            CELL_SIZE,
            help="The side of a cell, in the unit of the output's CRS. It need not be that of the simulation. "
            "Without it, the DEM's, or a 250th of the lines' extent.",
        ),
        CRS,
        replace(OUTPUT, label="Rotation", help="A GeoTIFF of angles in degrees clockwise, from -180 to 180."),
    ),
    results=(Result("image_direction", Kind.NUMBER, "Direction of the training image"),),
    tags=("rotation", "azimuth", "orientation", "flow lines", "anisotropy", "fan", "aspect", "non-stationary"),
    guide="trends",
    examples=("--lines line.gpkg --like classes.tif --output rotation.tif",),
)
