"""Draw an object-based training image."""

from __future__ import annotations

from dataclasses import replace

from .. import shared
from ..parameter import Kind, Parameter, Tool

# The grid of a tool that starts from no image.
BLANK_GRID = (
    Parameter("columns", Kind.INTEGER, "Columns", "The width in cells, if no extent is given.", default=250, minimum=1),
    Parameter("rows", Kind.INTEGER, "Rows", "The height in cells, if no extent is given.", default=250, minimum=1),
    replace(shared.LAYERS, help="The number of cells from bottom to top. More than one makes a 3-D grid."),
    replace(
        shared.LIKE,
        help="A raster whose grid the output takes. With no such raster, extent or cell size, the output has no "
        "georeferencing, and lengths are in cells.",
    ),
    shared.EXTENT,
    replace(shared.CELL_SIZE, help="The side of a cell, in the unit of the output's CRS."),
    shared.CRS,
    shared.Z_ORIGIN,
    shared.Z_SIZE,
)
DIRECTION = Parameter(
    "direction",
    Kind.NUMBER,
    "Direction",
    "The direction of the long axis, in degrees clockwise from north: 90 is from west to east.",
    default=90,
    minimum=-360,
    maximum=360,
)

TOOL = Tool(
    name="makeimage",
    label="Make a training image",
    group="trainingimages",
    summary="Draw a training image of sinuous channels or ellipses, in 2-D or 3-D.",
    help=(
        "Use it when you have a geological concept but no training image. Class 0 is the background, class 1 the "
        "channels or ellipses, and class 2 the levees.\n\n"
        "Lengths are in the grid's unit, or in cells if it has no georeferencing. Make the image several times "
        "larger than its objects, so that it shows each pattern many times."
    ),
    parameters=(
        Parameter(
            "objects",
            Kind.CHOICE,
            "Objects",
            "Channels cross the whole image. Ellipses are lenses; in 3-D, ellipsoids.",
            default="channels",
            choices=("channels", "ellipses"),
        ),
        Parameter(
            "proportion",
            Kind.NUMBER,
            "Proportion",
            "The share of the cells that the channels or ellipses fill, without the levees.",
            default=0.3,
            minimum=0.01,
            maximum=0.95,
        ),
        Parameter(
            "width",
            Kind.NUMBER,
            "Width",
            "The mean width of an object. By default a thirtieth of the shorter side (in 3-D a twelfth), "
            "from 4 to 12 cells.",
            minimum=0,
        ),
        DIRECTION,
        Parameter(
            "levee_width",
            Kind.NUMBER,
            "Levee width",
            "The width of the levee on each side of a channel, or of the rim of an ellipse. 0 draws none.",
            default=0,
            minimum=0,
        ),
        Parameter(
            "length",
            Kind.NUMBER,
            "Length",
            "The wavelength of a channel's bends, by default ten widths, or the length of an ellipse, "
            "by default three.",
            advanced=True,
            minimum=0,
        ),
        Parameter(
            "amplitude",
            Kind.NUMBER,
            "Amplitude of the bends",
            "How far a channel typically swings to each side. By default a seventh of the wavelength; 0 is straight.",
            advanced=True,
            minimum=0,
        ),
        Parameter(
            "thickness",
            Kind.NUMBER,
            "Thickness",
            "In 3-D, the greatest thickness of an object, in the unit of the elevations. "
            "By default a sixth of the grid's height, from 2 to 8 layers.",
            advanced=True,
            minimum=0,
        ),
        *BLANK_GRID,
        shared.SEED,
        replace(shared.OUTPUT, label="Training image", help="A GeoTIFF of classes, with one band a layer."),
    ),
    tags=("training image", "object-based", "boolean", "channels", "ellipses", "facies", "geostatistics"),
)
