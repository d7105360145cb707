"""Convert a GSLIB or SGeMS file to a raster or a point layer."""

from __future__ import annotations

from dataclasses import replace

from .. import shared
from ..parameter import Kind, Parameter, Tool

TOOL = Tool(
    name="importgslib",
    label="Import GSLIB or SGeMS",
    group="data",
    summary="Convert a GSLIB or SGeMS grid to a GeoTIFF, or a point set to a point layer.",
    help=(
        "Use it to bring a training image, realizations or samples from GSLIB, SGeMS and similar programs into QGIS. "
        "In a grid x runs fastest, then y northward, then z upward. Each variable gets one band a layer, from the "
        "bottom up.\n\n"
        "The header may give 'nx ny nz', and go on with the cell sizes and the origin as 'sx sy sz ox oy oz'. "
        "What you enter here replaces what it says. A file with too few or too many values is refused.\n\n"
        "The text grids of geone and DeeSse are read too, and so is a plain matrix of numbers, with its first row to "
        "the north."
    ),
    parameters=(
        Parameter(
            "input",
            Kind.FILE,
            "GSLIB or SGeMS file",
            "A grid or a point set in text, or a zip that holds one.",
            required=True,
            extensions=("gslib", "sgems", "SGEMS", "dat", "out", "txt", "csv", "zip"),
        ),
        Parameter(
            "variable", Kind.TEXT, "Variable", "The name or number of the one variable of a grid to import; else all."
        ),
        shared.VARIABLE_TYPE,
        Parameter("columns", Kind.INTEGER, "Columns (nx)", "Needed where the header does not say.", minimum=1),
        Parameter("rows", Kind.INTEGER, "Rows (ny)", "Needed where the header does not say.", minimum=1),
        Parameter("layers", Kind.INTEGER, "Layers (nz)", "Needed in 3-D where the header does not say.", minimum=1),
        Parameter(
            "missing_value",
            Kind.NUMBER,
            "Missing-value code",
            "The number that stands for no value. By default -999, -9999, -9966699, -1e21 and the like, "
            "unless other values lie near them.",
            advanced=True,
        ),
        Parameter("x_field", Kind.TEXT, "X variable", "Of a point set, where it has no usual name.", advanced=True),
        Parameter("y_field", Kind.TEXT, "Y variable", "Of a point set, where it has no usual name.", advanced=True),
        replace(
            shared.CRS, help="The coordinate system of the grid or the points. GSLIB files state none.", advanced=False
        ),
        replace(shared.CELL_SIZE, help="The side of a cell, in the unit of the output's CRS.", advanced=True),
        Parameter("x_origin", Kind.NUMBER, "West edge", "The x of the grid's south-west corner.", advanced=True),
        Parameter("y_origin", Kind.NUMBER, "South edge", "The y of the grid's south-west corner.", advanced=True),
        shared.Z_ORIGIN,
        shared.Z_SIZE,
        replace(
            shared.OUTPUT,
            label="Imported grid",
            help="For a grid: the GeoTIFF to write. For a point set the command takes a vector file here too.",
            required=False,
            extensions=(),
        ),
        Parameter("points", Kind.VECTOR_OUTPUT, "Imported points", "For a point set: the point layer to write."),
    ),
    tags=("gslib", "sgems", "geo-eas", "import", "convert", "training image", "geostatistics"),
    guide="data",
    examples=("--input classes.gslib --output imported.tif",),
)
