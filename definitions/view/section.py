"""A vertical section through a 3-D result."""

from __future__ import annotations

from ..parameter import Kind, Parameter, Tool

INPUT = Parameter(
    "input",
    Kind.RASTER,
    "3-D result",
    "Realizations, a summary or a training image in 3-D, as Terraquilt wrote it.",
    required=True,
)
SHOWN = (
    Parameter(
        "realization",
        Kind.INTEGER,
        "Realization to show",
        "The realization in the picture, counted from 1. The first if left out. The raster holds them all.",
        advanced=True,
        minimum=1,
    ),
    Parameter(
        "map",
        Kind.TEXT,
        "Map to show",
        "For a summary: the one map to show in the picture, by its number or part of its name, such as sand or "
        "entropy. Without it, the most likely class and the probabilities, or the mean and the standard deviation.",
        advanced=True,
    ),
)
BOREHOLES = Parameter(
    "boreholes",
    Kind.POINTS_OR_LINES,
    "Boreholes",
    "Boreholes to draw on the picture: the lines that importboreholes writes, or any lines or points with Z "
    "and a field called value.",
)
TITLE = Parameter(
    "title",
    Kind.TEXT,
    "Title",
    "A heading for the picture. Each panel is named after what it shows in any case.",
    advanced=True,
)
PICTURE = Parameter("picture", Kind.PICTURE_OUTPUT, "Picture", "A PNG, SVG or PDF file with a legend.", usual=True)

TOOL = Tool(
    name="section",
    label="Cut a section",
    group="view",
    summary="Cut realizations or their summary along lines, as a picture and a raster.",
    help=(
        "Use it to see a 3-D result as a geologist draws it: with true elevations, the aquifer's top and bottom, and "
        "the boreholes nearby. Draw the line in a scratch layer; it may bend, and the section runs from its start.\n\n"
        "The raster has a band for each realization or map. Its x is the distance along the line and its y the "
        "elevation, so it has no CRS. Only the cells under the line are read, so the input may be larger than memory. "
        "Several lines follow each other along x, with an empty column between them."
    ),
    parameters=(
        INPUT,
        Parameter("line", Kind.LINES, "Line", "One line, or several. A field called name names them.", required=True),
        BOREHOLES,
        Parameter(
            "water_levels",
            Kind.LAYER,
            "Water levels",
            "A raster of the elevation of the water table, drawn as a line, or wells with that elevation, drawn as "
            "triangles where they are near the line.",
        ),
        Parameter(
            "water_field",
            Kind.FIELD,
            "Field of the water levels",
            "The wells' field that holds the elevation of the water. Without it, one called head or water level.",
            parent="water_levels",
        ),
        Parameter(
            "exaggeration",
            Kind.NUMBER,
            "Vertical exaggeration",
            "How many times heights are stretched in the picture. Without it, a round number that fills the page.",
            minimum=0,
        ),
        Parameter(
            "borehole_distance",
            Kind.NUMBER,
            "Borehole distance",
            "How far from the line a borehole may be, in the grid's unit; in metres if that is degrees. "
            "By default a fiftieth of the section's length, and at least two cells.",
            advanced=True,
            minimum=0,
        ),
        Parameter(
            "top_surface",
            Kind.RASTER,
            "Top surface",
            "A raster of elevations to draw as a line, such as the ground. Without it, the top of the cells that "
            "have values is drawn.",
            advanced=True,
        ),
        Parameter(
            "bottom_surface",
            Kind.RASTER,
            "Bottom surface",
            "A raster of elevations to draw as a line, such as the bedrock. Without it, the bottom of the cells that "
            "have values is drawn.",
            advanced=True,
        ),
        *SHOWN,
        TITLE,
        Parameter(
            "output",
            Kind.RASTER_OUTPUT,
            "Section",
            "A GeoTIFF of distance and elevation, with one band a realization or map.",
            required=True,
            extensions=("tif", "tiff"),
        ),
        PICTURE,
    ),
    tags=("cross-section", "profile", "fence", "3-D", "borehole", "aquifer", "elevation"),
    guide="views",
    examples=("--input aquifer.tif --line line.gpkg --output section.tif --picture section.png",),
)
