"""Fit a training image to the hard data."""

from __future__ import annotations

from dataclasses import replace

from .. import shared
from ..parameter import Kind, Parameter, Result, Tool

OBJECTS = Parameter(
    "objects",
    Kind.CHOICE,
    "Style",
    "The shape of the bodies, which holes can seldom tell. With auto they are lenses, unless pairs of holes show "
    "channels or beds. Lenses and beds keep which classes touch. The others are the objects and presets of Make a "
    "training image, at the fitted sizes.",
    default="auto",
    choices=(
        "auto",
        "lenses",
        "channels",
        "beds",
        "ellipses",
        "lobes",
        "meanders",
        "braided-river",
        "meandering-river",
        "alluvial-fan",
        "buried-valleys",
    ),
    optional=True,
)
WIDTH = Parameter(
    "width",
    Kind.NUMBER,
    "Width of the bodies, if known",
    "The mean width of a body, in the unit of the CRS; of continuous values, the range of the variogram. It overrides "
    "the fit.",
    minimum=0,
)
DIRECTION = Parameter(
    "direction",
    Kind.NUMBER,
    "Direction of the bodies, if known",
    "The direction of the long axis, in degrees clockwise from north. It overrides the fit.",
    minimum=-360,
    maximum=360,
)

TOOL = Tool(
    name="fitimage",
    label="Fit a training image to the data",
    group="trainingimages",
    summary="Make a training image from borehole logs or points, and report what they can and cannot tell.",
    help=(
        "Use it when you have data but no training image. It takes the shares of the classes, the thickness of the "
        "beds and which classes touch from the logs, and the sizes in plan and the direction from pairs of holes. The "
        "image has your codes and names. Continuous values keep their histogram and variogram.\n\n"
        "Give it the grid, the surfaces and the layering of the simulation that you plan. Then simulate with the image "
        "and the proportions local. Read the report: holes far apart do not show how wide a body is, and a size that "
        "you know overrides the fit."
    ),
    parameters=(
        replace(shared.HARD_DATA, required=True),
        *shared.DATA[1:],
        shared.VARIABLE_TYPE,
        OBJECTS,
        WIDTH,
        DIRECTION,
        Parameter(
            "length",
            Kind.NUMBER,
            "Length of the bodies, if known",
            "The mean length of a body, or the wavelength of a channel's bends. It overrides the fit.",
            advanced=True,
            minimum=0,
        ),
        Parameter(
            "thickness",
            Kind.NUMBER,
            "Thickness of the bodies, if known",
            "The mean thickness of a body, in the unit of the elevations. It overrides the fit.",
            advanced=True,
            minimum=0,
        ),
        Parameter(
            "background",
            Kind.TEXT,
            "Background class",
            "The code or name of the class in which the bodies lie. Without it, the commonest.",
            advanced=True,
        ),
        replace(shared.MASK, help="Polygons of the study area. With no extent they give the grid.", advanced=True),
        replace(
            shared.LIKE,
            help="A raster whose grid the data are put on. Without it, the extent or the study area gives the grid, or "
            "else the data.",
        ),
        replace(shared.EXTENT, help="The area whose data are used. Without it, all are."),
        replace(
            shared.CELL_SIZE,
            help="The side of a cell, in the unit of the CRS. Without it, about a hundredth of the site's longer side.",
        ),
        shared.CRS,
        replace(shared.LAYERS, help="For a 3-D grid: the number of cells from bottom to top. 1 makes the grid 2-D."),
        shared.Z_ORIGIN,
        shared.Z_SIZE,
        *shared.SURFACES,
        shared.SEED,
        replace(
            shared.OUTPUT,
            label="Training image",
            help="A GeoTIFF with the grid's cells, and one band a layer. A simulation that is given no grid takes the "
            "one that the image was fitted on.",
        ),
        Parameter(
            "report",
            Kind.HTML_OUTPUT,
            "Report on the fit",
            "One HTML page that shows the image beside the statistics of the data, and says what they cannot tell.",
            extensions=("html", "htm"),
            usual=True,
        ),
    ),
    results=(
        Result("style", Kind.TEXT, "Style of the image"),
        Result("body_width", Kind.NUMBER, "Width of the bodies"),
    ),
    tags=("training image", "fit", "boreholes", "logs", "plurigaussian", "variogram", "transition", "geostatistics"),
    paper="Armstrong et al. (2011), Plurigaussian Simulations in Geosciences, second edition, Springer.",
    guide="fitting",
    examples=("--hard-data classes.gpkg --cell-size 1 --seed 1 --output fitted.tif --report fitted.html",),
)
