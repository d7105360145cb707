"""Convert a raster or a point layer to GSLIB, or a raster to VTK."""

from __future__ import annotations

from ..parameter import Kind, Parameter, Tool

TOOL = Tool(
    name="exportgslib",
    label="Export GSLIB or VTK",
    group="flow",
    summary="Write a raster or points as a GSLIB file, or a raster as VTK image data for ParaView.",
    help=(
        "Use it to take realizations, a training image or samples to GSLIB, SGeMS or a flow model, or to see a 3-D "
        "stack in ParaView. Give either a raster or points.\n\n"
        "Each realization becomes one variable, with x running fastest, then y northward, then z upward. "
        "The first line is 'nx ny nz', followed for a georeferenced raster by the cell sizes and the south-west "
        "bottom corner. Points keep their numeric fields."
    ),
    parameters=(
        Parameter("input", Kind.RASTER, "Raster", "A training image, a stack of realizations or any other raster."),
        Parameter("points", Kind.POINTS, "Points", "A point layer to export instead of a raster."),
        Parameter(
            "layers",
            Kind.INTEGER,
            "Number of layers",
            "For a 3-D raster from other software: how many bands make one variable, from the bottom up. "
            "Rasters that Terraquilt wrote do not need it.",
            advanced=True,
            minimum=1,
        ),
        Parameter(
            "missing_value",
            Kind.NUMBER,
            "Missing-value code",
            "The number written for nodata in a GSLIB file. The default is that of SGeMS. VTK gets NaN.",
            default=-9966699,
            advanced=True,
        ),
        Parameter(
            "output",
            Kind.FILE_OUTPUT,
            "Exported file",
            "A name that ends in .vti gives VTK image data, .zip a zipped GSLIB file, and any other a GSLIB file.",
            required=True,
            extensions=("gslib", "sgems", "dat", "out", "txt", "zip", "vti"),
        ),
    ),
    tags=("gslib", "sgems", "vtk", "paraview", "export", "convert", "3d", "geostatistics"),
    guide="data",
    examples=("--input classes.tif --output classes.gslib",),
)
