"""Realizations of a pile of units, from borehole logs."""

from __future__ import annotations

from dataclasses import replace

from .. import shared
from ..parameter import Kind, Parameter, Tool

TOOL = Tool(
    name="simulateunits",
    label="Simulate units and bedrock",
    group="simulate",
    summary="Simulate the surfaces of a pile of units, or the bedrock under a cover, from borehole logs.",
    help=(
        "Use it before simulating facies, wherever the base of the aquifer is uncertain. For a cover over bedrock, "
        "name the classes that are rock. For more units, give a table of them, the youngest first.\n\n"
        "Each contact in a log is honoured. A hole that stops short bounds the surfaces below it, and a unit that is "
        "missing from a log was eroded or never laid. Each surface is a Gaussian field whose variogram is fitted to "
        "the contacts and the bounds together. Surfaces never cross, and stay under the ground.\n\n"
        "Give the result to a simulation as its units, to fill each with facies."
    ),
    parameters=(
        replace(
            shared.HARD_DATA,
            label="Boreholes",
            help="The lines that Import boreholes writes, or a table of intervals. Their values are units or "
            "lithologies, as codes or names.",
            required=True,
        ),
        Parameter(
            "rock",
            Kind.TEXT,
            "Classes that are bedrock",
            "For one cover over bedrock: the lithologies that are rock, by code or name and parted by commas, such as "
            "granite, shale. A boulder counts as cover, and a seam of clay as bedrock.",
        ),
        Parameter(
            "units",
            Kind.TABLE,
            "Table of units",
            "For a pile: a row for each unit, the youngest first, with the columns code, name and base. A base erodes "
            "the older units, or onlaps them. If the logs hold lithologies, list each unit's in a column called "
            "classes.",
        ),
        replace(
            shared.TOP_SURFACE,
            label="Ground",
            help="A raster of elevations, such as a DEM. Without it, the ground is interpolated between the tops of "
            "the logs.",
            advanced=False,
        ),
        Parameter(
            "geological_map",
            Kind.POLYGONS,
            "Geological map",
            "Polygons that say which unit is at the ground. They need not cover the grid. With bedrock classes, they "
            "may be just the outcrops of the rock.",
        ),
        Parameter(
            "map_field",
            Kind.FIELD,
            "Unit field of the map",
            "The field with each polygon's unit, by code or name. A field called unit, code or name is found without "
            "it.",
            parent="geological_map",
        ),
        Parameter(
            "known_surfaces",
            Kind.RASTERS,
            "Your own surfaces",
            "Rasters of the elevation of a unit's base, which stand in for the simulated one. Where one is nodata, "
            "the base is simulated.",
            advanced=True,
        ),
        Parameter(
            "known_units",
            Kind.TEXT,
            "Units of your own surfaces",
            "The unit whose base each of your surfaces is, by code or name and parted by commas. Without it, they are "
            "the deepest bases, in the pile's order.",
            advanced=True,
        ),
        *shared.DATA[1:],
        shared.MASK,
        shared.LIKE,
        shared.EXTENT,
        replace(
            shared.CELL_SIZE,
            help="The side of a cell, in the unit of the output's CRS. By default about a hundredth of the extent.",
        ),
        shared.CRS,
        shared.LAYERS,
        shared.Z_ORIGIN,
        replace(
            shared.Z_SIZE,
            help="The thickness of each layer, in the unit of the elevations. By default about a twentieth of a usual "
            "hole, unless that gives over 200 layers.",
            advanced=False,
        ),
        *shared.RUN,
        replace(
            shared.OUTPUT, label="Units", help="A 3-D stack of the units' codes, which is nodata above the ground."
        ),
        Parameter(
            "surfaces",
            Kind.RASTER_OUTPUT,
            "Bases of the units",
            "A 2-D stack of the elevation of the base of each unit but the last, realization by realization.",
            extensions=("tif", "tiff"),
            usual=True,
        ),
        Parameter(
            "report",
            Kind.HTML_OUTPUT,
            "Report",
            "A page with the units' volumes, and each surface's variogram, mean and spread.",
            extensions=("html",),
            usual=True,
        ),
    ),
    tags=("bedrock", "stratigraphy", "unit", "surface", "rockhead", "erosion", "borehole", "geological model"),
    guide="strata",
    examples=("--hard-data holes.gpkg --rock 0 --extent 0 0 20 16 --cell-size 1 --realizations 2 --output units.tif",),
)
