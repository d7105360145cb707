"""The parameters that fill a pile of units with facies."""

from __future__ import annotations

from .parameter import Kind, Parameter

UNITS = (
    Parameter(
        "units",
        Kind.RASTER,
        "Units",
        "A stack from Simulate units and bedrock. It gives the grid, and each of its realizations is filled unit by "
        "unit. By default the last unit is uniform, and the others take the training image, or without that an image "
        "fitted to their own data.",
        advanced=True,
    ),
    Parameter(
        "unit_images",
        Kind.RASTERS,
        "Images of the units",
        "The training image of each unit that has its own, the youngest first.",
        advanced=True,
    ),
    Parameter(
        "unit_fills",
        Kind.TEXT,
        "Fill of each unit",
        "A word for each unit, the youngest first and parted by commas: image (the next of the units' images), main "
        "(the training image), fit, uniform, empty (nodata), auto, or the class to fill it with.",
        advanced=True,
    ),
    Parameter(
        "unit_layering",
        Kind.TEXT,
        "Layering of each unit",
        "A word for each unit, the youngest first and parted by commas: flat, top, bottom or proportional. Without "
        "it, the layering holds for all.",
        advanced=True,
    ),
)
