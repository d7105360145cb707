"""The grid of a tool that starts from no image."""

import argparse

from ...geostats.rotation import Spacing
from ...grid import Grid
from ..grid import output_grid


def blank_grid(options: argparse.Namespace) -> tuple[Grid, Spacing]:
    """Return the grid that the options ask for, and the size of its cells."""
    grid = output_grid(options, default=Grid.plain((1, options.rows, options.columns)))
    return grid, (grid.z_size, grid.cell_height, grid.cell_width)
