"""The output's grid: a raster's, one spelled out, a study area's, or the training image's."""

import logging
from dataclasses import replace

from ...errors import TerraquiltError
from ...grid import Extent, Grid
from ...io.crs import cell_in_metres, crs_name, is_projected, parse_crs, same_crs
from ...io.raster.image import Raster, read_grid
from ...io.raster.warp import is_raster
from ...limits import require_cells, shape_text
from ...options import SiteOptions

log = logging.getLogger(__name__)


def asked_grid(options: SiteOptions, image: Raster | None = None, default: Grid | None = None) -> Grid:
    """Return the grid that the options ask for. What they leave open comes from `image`, or else from `default`.

    A tool may still change its layers, and then has it `announced`.
    """
    base = image.grid if image else default or Grid.plain((1, 1, 1))
    require_sizes(options.cell_size, options.z_size)
    crs = parse_crs(options.crs) if options.crs else None
    if options.like:
        grid = _like(options, options.like, crs)
    elif options.extent:
        grid = spelled_out(options.extent, options.cell_size, crs or base.crs, base)
    elif image and (area := _study_area(options, base, crs)):
        grid = spelled_out(area[0], options.cell_size, area[1], base)
    else:
        grid = _on(base, options.cell_size, crs)
    return _with_layers(grid, options, grid if grid.shape[0] > 1 else base)


def announced(grid: Grid) -> Grid:
    """Refuse too large a grid, and log any other."""
    require_cells(grid.shape, f"output grid, with cells of {grid.cell_width:g},")
    system = crs_name(grid.crs) if grid.crs else "no CRS"
    log.info("Grid: %s cells of %g x %g, %s.", shape_text(grid.shape), grid.cell_width, grid.cell_height, system)
    if grid.shape[0] > 1:
        log.info("Its layers are %g thick, from elevation %g up.", grid.z_size, grid.z_origin)
    return grid


def require_sizes(cell_size: float | None, z_size: float | None = None) -> None:
    """Refuse cells that are asked to have no size."""
    for name, size in (("cell size", cell_size), ("z size", z_size)):
        if size == 0:
            raise TerraquiltError(f"The {name} is 0. Give a size above 0, or leave it out.")


def require_thickness(z_size: float | None) -> None:
    """Refuse a thickness of 0 for the layers of a stack or an image."""
    if z_size == 0:
        raise TerraquiltError("The layer thickness is 0. Give more, or leave it out.")


def takes_layers_from_a_raster(options: SiteOptions) -> bool:
    """Whether the raster that gives the grid is 3-D."""
    return read_grid(options.like, "grid raster (LIKE)").shape[0] > 1 if options.like else False


def _study_area(options: SiteOptions, image: Grid, crs: str | None) -> tuple[Extent, str | None] | None:
    if not options.mask or is_raster(options.mask):
        return None
    from .study_area import extent_of_area

    is_in_another_crs = crs and image.crs and not same_crs(crs, image.crs)
    return extent_of_area(options.mask, _on(image, options.cell_size, None if is_in_another_crs else crs), crs)


def _like(options: SiteOptions, path: str, crs: str | None) -> Grid:
    if options.extent or options.cell_size:
        raise TerraquiltError(
            "The grid is given twice: by a raster (LIKE), and by an extent or a cell size. Leave one of them out."
        )
    return _assigned(read_grid(path, "grid raster (LIKE)"), crs, f"grid raster '{path}'")


def _on(base: Grid, cell_size: float | None, crs: str | None) -> Grid:
    """Without an extent: a georeferenced image keeps its area, and another its number of cells."""
    grid = _assigned(base, crs, "training image")
    if cell_size is None:
        return grid
    if base.georeferenced:
        return Grid.covering(grid.bounds, cell_size, cell_size, grid.crs)
    return Grid(base.shape, 0.0, base.shape[1] * cell_size, cell_size, cell_size, crs)


def _assigned(grid: Grid, crs: str | None, label: str) -> Grid:
    if crs and grid.crs and not same_crs(crs, grid.crs):
        raise TerraquiltError(
            f"The {label} gives the grid and is in {crs_name(grid.crs)}, but the CRS asked for is {crs_name(crs)}. "
            "Leave the CRS out, or give an extent in it."
        )
    return replace(grid, crs=crs, georeferenced=True) if crs and not grid.crs else grid


def spelled_out(extent: Extent, cell_size: float | None, crs: str | None, base: Grid) -> Grid:
    """Return the grid that covers `extent`. Without a cell size it takes that of `base`."""
    west, south, east, north = extent
    spelled = " ".join(f"{side:.10g}" for side in extent)
    if west >= east or south >= north:
        raise TerraquiltError(f"The extent {spelled} is empty. Give it in the order XMIN YMIN XMAX YMAX.")
    if crs and not is_projected(crs) and (max(-south, north) > 90.001 or max(-west, east) > 360.001):
        raise TerraquiltError(
            f"The extent {spelled} is not in degrees, but the CRS, {crs_name(crs)}, is. Give the extent's own CRS."
        )
    width, height = (cell_size, cell_size) if cell_size else _cell_of(base, Grid.covering(extent, 1, 1, crs), extent)
    if width >= 2 * (east - west) and height >= 2 * (north - south):
        raise TerraquiltError(
            f"The cell size, {width:g}, is larger than the extent {spelled}. Give both in the unit of the CRS: "
            "a cell size in metres with an extent in degrees is the usual cause."
        )
    return Grid.covering(extent, width, height, crs)


def _cell_of(image: Grid, target: Grid, extent: Extent) -> tuple[float, float]:
    """Return the image's cell size in the unit of the target's CRS."""
    if not image.georeferenced and target.crs:
        raise TerraquiltError("The extent needs a cell size (CELL_SIZE), since no georeferenced image gives one.")
    if not image.crs or not target.crs or same_crs(image.crs, target.crs):
        return image.cell_width, image.cell_height
    centred = replace(target, shape=(1, 1, 1), west=sum(extent[::2]) / 2 - 0.5, north=sum(extent[1::2]) / 2 + 0.5)
    (width, height), (unit_width, unit_height) = cell_in_metres(image), cell_in_metres(centred)
    return width / unit_width, height / unit_height


def _with_layers(grid: Grid, options: SiteOptions, model: Grid) -> Grid:
    return replace(
        grid,
        shape=(options.layers or model.shape[0], *grid.shape[1:]),
        z_origin=model.z_origin if options.z_origin is None else options.z_origin,
        z_size=options.z_size or model.z_size,
        z_unit=model.z_unit,
    )
