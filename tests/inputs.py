"""Read a simulation's inputs as the command does, without running a method."""

import shlex

from rasterio import Affine

from terraquilt import definitions
from terraquilt.core.cli.options import given_values, option_of
from terraquilt.core.options import DirectsamplingOptions
from terraquilt.core.tools.reading.site import read_site

WEST, NORTH = 500_000, 4_001_000  # of `rasters.UTM`


def placed(cell=10, west=WEST, north=NORTH, crs="EPSG:32633"):
    """Return the georeferencing of a raster, for `rasters.save`."""
    return {"crs": crs, "transform": Affine(cell, 0, west, 0, -cell, north)}


def inputs_of(line):
    """Return the inputs that a line of direct sampling's options gives."""
    import click

    tool = definitions.tool("directsampling")
    command = click.Command("inputs", params=[option_of(parameter) for parameter in tool.parameters])
    parsed = command.make_context("inputs", shlex.split(f"{line} --output o.tif")).params
    return read_site(DirectsamplingOptions(**given_values(tool, parsed)))


def problem_of(line):
    return inputs_of(line).problem()
