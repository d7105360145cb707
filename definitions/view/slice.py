"""A map of a 3-D result at an elevation or a depth."""

from __future__ import annotations

from dataclasses import replace

from ..parameter import Kind, Parameter, Tool
from .section import BOREHOLES, INPUT, PICTURE, SHOWN, TITLE

TOOL = Tool(
    name="slice",
    label="Slice at an elevation or depth",
    group="view",
    summary="Map realizations or their summary at one elevation, or at one depth below the top.",
    help=(
        "Use it to get an ordinary map from a 3-D result, such as the probability of clay 5 m below the ground. "
        "Give either an elevation or a depth. A 2-D result needs neither, and gets a picture for a report.\n\n"
        "The output has a band for each realization or map, so a slice of realizations can go on to summarize."
    ),
    parameters=(
        INPUT,
        Parameter("elevation", Kind.NUMBER, "Elevation", "The elevation of a flat slice, in the unit of the layers."),
        Parameter(
            "depth",
            Kind.NUMBER,
            "Depth below the top",
            "The depth of a slice that follows the top, in the unit of the layers.",
            minimum=0,
        ),
        replace(BOREHOLES, help="Boreholes or wells to mark on the picture, with their names where there is room."),
        Parameter(
            "top_surface",
            Kind.RASTER,
            "Top surface",
            "A raster of the elevations that the depth is measured from, such as the ground. Without it, the depth "
            "is measured from the top of the highest cell that has a value.",
            advanced=True,
        ),
        Parameter(
            "every_depth",
            Kind.BOOLEAN,
            "Slice at every depth",
            "Write a 3-D raster that hangs from the top, in place of one slice: its elevations are minus the depths.",
            default=False,
            advanced=True,
        ),
        *SHOWN,
        TITLE,
        Parameter(
            "output",
            Kind.RASTER_OUTPUT,
            "Slice",
            "A GeoTIFF with one band a realization or map.",
            required=True,
            extensions=("tif", "tiff"),
        ),
        PICTURE,
    ),
    tags=("horizontal", "depth", "elevation", "level", "layer", "3-D", "aquifer"),
    guide="views",
    examples=("--input aquifer.tif --depth 1 --output slice.tif",),
)
