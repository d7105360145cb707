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
_OBJECTS = ("channels", "ellipses", "lobes", "beds", "meanders")

TOOL = Tool(
    name="makeimage",
    label="Make a training image",
    group="trainingimages",
    summary="Draw a training image of channels, lenses, lobes or beds, or of a whole setting, in 2-D or 3-D.",
    help=(
        "Use it when you have a geological concept but no training image. Choose a preset, or the objects. Class 0 "
        "is the background, class 1 the objects, class 2 their levees, and other objects follow from 3.\n\n"
        "Lengths are in the grid's unit, or in cells if it has no georeferencing. Make the image several times "
        "larger than its objects, so that it shows each pattern many times."
    ),
    parameters=(
        Parameter(
            "preset",
            Kind.CHOICE,
            "Preset",
            "A geological setting, which gives the objects, their shapes and their proportions. What you change below "
            "still holds. The fan fines along its direction: use it with a trend and a rotation.",
            default="none",
            choices=("none", "braided-river", "meandering-river", "alluvial-fan", "buried-valleys"),
            optional=True,
        ),
        Parameter(
            "objects",
            Kind.CHOICE,
            "Objects",
            "Channels cross the whole image, and meanders do so in loops. Ellipses are lenses, and lobes are tongues "
            "that widen downstream. Beds are layers that swell and pinch out; in 2-D, bands.",
            default="channels",
            choices=_OBJECTS,
        ),
        Parameter(
            "proportion",
            Kind.NUMBER,
            "Proportion",
            "The share of the cells that the objects fill, without the levees.",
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
            "The width of the levee on each side of a channel, or of the rim of another object. 0 draws none.",
            default=0,
            minimum=0,
        ),
        Parameter(
            "length",
            Kind.NUMBER,
            "Length",
            "The wavelength of the bends of a channel or a bed, by default about ten widths, or the length of an "
            "ellipse or a lobe, by default three or two.",
            advanced=True,
            minimum=0,
        ),
        Parameter(
            "amplitude",
            Kind.NUMBER,
            "Amplitude of the bends",
            "How far a channel or a bed typically swings to each side. For a channel, by default a seventh of the "
            "wavelength; 0 is straight.",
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
        Parameter(
            "other_objects",
            Kind.CHOICES,
            "Other objects",
            "Further classes, which are drawn in the background, at sizes that go with the width.",
            advanced=True,
            choices=_OBJECTS,
        ),
        Parameter(
            "other_proportions",
            Kind.TEXT,
            "Proportions of the other objects",
            "The share of all the cells that each fills, in their order, such as 0.1,0.2. Without it, 0.1 each.",
            advanced=True,
        ),
        *BLANK_GRID,
        shared.SEED,
        replace(shared.OUTPUT, label="Training image", help="A GeoTIFF of classes, with one band a layer."),
    ),
    tags=(
        "training image",
        "object-based",
        "boolean",
        "channels",
        "ellipses",
        "lobes",
        "beds",
        "facies",
        "geostatistics",
    ),
    guide="synthetic",
    examples=(
        "--columns 48 --rows 40 --seed 1 --output classes.tif",
        "--columns 48 --rows 40 --seed 1 --objects ellipses --output other_classes.tif",
    ),
)
