"""The grid of a tool that starts from no image."""

from ...geostats.rotation import Spacing
from ...grid import Grid
from ...options import GaussianfieldOptions, MakeimageOptions
from ..reading.grid import asked_grid


def blank_grid(options: GaussianfieldOptions | MakeimageOptions) -> Grid:
    """Return the grid that the options ask for, not yet checked or logged."""
    return asked_grid(options, default=Grid.plain((1, options.rows, options.columns)))


def spacing_of(grid: Grid) -> Spacing:
    """Return the size of a cell in (z, y, x)."""
    return grid.z_size, grid.cell_height, grid.cell_width
