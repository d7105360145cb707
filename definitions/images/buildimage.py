"""A 3-D training image from a plan view and sections."""

from __future__ import annotations

from dataclasses import replace

from .. import shared
from ..parameter import Kind, Parameter, Tool
from ..simulation import gosim

TOOL = Tool(
    name="buildimage",
    label="Build a 3-D training image",
    group="trainingimages",
    summary="Build a 3-D training image whose slices look like a plan view and one or two vertical sections.",
    help=(
        "Use it when you have a map and a drawn cross-section or a photographed quarry wall, but no 3-D image. The "
        "images show the kind of geology; they need not cross, and they are not copied into the result.\n\n"
        "Give a class the same code, or the same colour, in all of them, and about the same share. The cells of a "
        "section are taken to be as wide as the plan's, unless both are georeferenced. Each row of a section is one "
        "layer. A photograph is read by its brightness, and takes the classes or values of the other images."
    ),
    parameters=(
        Parameter("plan", Kind.RASTER, "Plan view", "A map of the geology, with north at the top.", required=True),
        Parameter(
            "west_east",
            Kind.RASTER,
            "West-east section",
            "A vertical section as it is drawn: the top row is up, and the first column is west.",
        ),
        Parameter(
            "north_south",
            Kind.RASTER,
            "North-south section",
            "A vertical section as it is drawn: the top row is up, and the first column is north.",
        ),
        Parameter("columns", Kind.INTEGER, "Columns", "By default as many as the images have, up to 250.", minimum=4),
        Parameter("rows", Kind.INTEGER, "Rows", "By default as many as the images have, up to 250.", minimum=4),
        Parameter(
            "layers", Kind.INTEGER, "Layers", "By default as many as the sections have rows, up to 100.", minimum=4
        ),
        replace(
            shared.Z_SIZE,
            help="The height of a row of the sections, if they are not georeferenced. With it and a georeferenced "
            "plan, the result keeps its size on the ground in a simulation; without, it maps cell to cell.",
        ),
        shared.VARIABLE_TYPE,
        shared.SEED,
        shared.THREADS,
        replace(shared.OUTPUT, label="Training image", help="A GeoTIFF with one band a layer, from the bottom up."),
    ),
    tags=("training image", "3-D", "cross-section", "outcrop", "analogue", "reconstruction", "geostatistics"),
    paper=gosim.TOOL.paper,
    guide="sites",
    examples=(
        "--plan classes.tif --west-east classes.tif --columns 20 --rows 20 --layers 10 --seed 1 --output solid.tif",
    ),
)
