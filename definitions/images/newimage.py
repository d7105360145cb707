"""Make a training image from drawn polygons."""

from __future__ import annotations

from dataclasses import replace

from .. import shared
from ..parameter import Kind, Parameter, Tool

TOOL = Tool(
    name="newimage",
    label="Make a training image from polygons",
    group="trainingimages",
    summary="Turn polygons that you have drawn or mapped into a training image, with names and colours.",
    help=(
        "Use it for a sketch of your geological concept, or for the map of an analogue. Draw the bodies as polygons, "
        "with their class in a field. What no polygon covers becomes the background class, and where polygons overlap "
        "the later one lies on top.\n\n"
        "Draw each kind of body many times, over an area several times its size: a simulation can only repeat what "
        "the image shows."
    ),
    parameters=(
        Parameter("polygons", Kind.POLYGONS, "Polygons", "The bodies, such as channels or lenses.", required=True),
        Parameter(
            "value_field",
            Kind.FIELD,
            "Class field",
            "The field with each polygon's class, as a name or a whole number. It may be left out where it has a usual "
            "name, such as facies, or where the layer has no fields.",
            parent="polygons",
        ),
        replace(
            shared.CELL_SIZE,
            help="The side of a cell, in the unit of the layer's CRS. Make the thinnest body at least three cells "
            "wide. Without it, the image is about 250 cells across.",
        ),
        Parameter(
            "background",
            Kind.TEXT,
            "Background class",
            "The name or the code of the class between the polygons. Without it, that is a class of its own, with the "
            "lowest free code from 0.",
        ),
        replace(
            shared.EXTENT, help="The image's area, in the layer's CRS. Without it, that of the polygons.", advanced=True
        ),
        replace(shared.CRS, help="The coordinate system of the extent and the image. Without it, the layer's."),
        replace(
            shared.CLASS_TABLE,
            help="A table with a name and a code in each row. Without it, names get the codes from 1 in the order of "
            "the alphabet.",
        ),
        replace(shared.OUTPUT, label="Training image", help="A GeoTIFF of classes."),
    ),
    tags=("training image", "rasterize", "polygons", "sketch", "draw", "facies", "geostatistics"),
    guide="synthetic",
    examples=("--polygons lens.gpkg --output drawn.tif",),
)
