"""Read a simulation's inputs as the command does, without running a method."""

import shlex
from argparse import Namespace

from rasterio import Affine

from terraquilt import definitions
from terraquilt.core.cli.options import option_of
from terraquilt.core.cli.simulation.inputs import read_inputs

WEST, NORTH = 500_000, 4_001_000  # of `rasters.UTM`


def placed(cell=10, west=WEST, north=NORTH, crs="EPSG:32633"):
    """Return the georeferencing of a raster, for `rasters.save`."""
    return {"crs": crs, "transform": Affine(cell, 0, west, 0, -cell, north)}


def inputs_of(line):
    """Return the inputs that a line of direct sampling's options gives."""
    import click

    options = [option_of(parameter) for parameter in definitions.tool("directsampling").parameters]
    values = (
        click.Command("inputs", params=options).make_context("inputs", shlex.split(f"{line} --output o.tif")).params
    )
    return read_inputs(Namespace(**{name: None if value == () else value for name, value in values.items()}))


def problem_of(line):
    return inputs_of(line).problem()
