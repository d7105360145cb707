"""The study area, the zones, and the rotation and scaling."""

from typing import Any

import numpy as np

from ....errors import TerraquiltError
from ....grid import Grid
from ....io.raster.warp import is_raster, read_on_grid
from ....options import SiteOptions


def read_mask(options: SiteOptions, grid: Grid) -> np.ndarray | None:
    """Return which cells (z, y, x) lie in the study area, where z may be 1, or None if all do."""
    masks = [_mask(source, grid) for source in (options.mask, options.mask_raster) if source]
    if not masks:
        return None
    inside = masks[0] & masks[-1]
    if not inside.any():
        raise TerraquiltError(
            "The study area holds no cell of the grid. As a raster, it must be neither 0 nor nodata inside the area; "
            "given as polygons too, the two must overlap."
        )
    return inside


def _mask(source: str, grid: Grid) -> np.ndarray:
    if is_raster(source):
        return np.asarray(np.nan_to_num(read_on_grid(source, "mask", grid, "either")) != 0)
    from ....io.vector.polygons import read_polygons

    return read_polygons(source, grid).cover()[None]


def read_geometry(options: SiteOptions, grid: Grid) -> dict[str, Any]:
    """Return the arguments of `make_problem` for the rotation, the scaling and the zones."""
    arguments = {"rotation": options.rotation, "scaling": options.scaling, "zones": _zones(options, grid)}
    if isinstance(options.rotation, str):
        arguments["rotation"] = read_on_grid(options.rotation, "rotation raster", grid, "angles")
    if isinstance(options.scaling, str):
        arguments["scaling"] = read_on_grid(options.scaling, "scaling raster", grid)
    return arguments


def _zones(options: SiteOptions, grid: Grid) -> np.ndarray | None:
    if not options.zones:
        return None
    if is_raster(options.zones):
        return read_on_grid(options.zones, "raster of zones", grid, "classes")
    from ....io.vector.polygons import read_zones

    return read_zones(options.zones, grid, options.zone_field, len(options.other_images or ()))[None]
