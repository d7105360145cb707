"""The directionfield command: from lines or a DEM to the rotation that makes an image's patterns follow them."""

import logging
from dataclasses import replace

import numpy as np

from ....definitions.site.directionfield import TOOL
from ...classes import looks_categorical
from ...errors import TerraquiltError
from ...grid import Grid
from ...io.crs import cell_in_metres
from ...io.raster.image import read_raster
from ...io.raster.warp import only_field, open_maps
from ...io.raster.writer import write_image
from ...limits import SMALLER_GRID, require_memory, shape_text
from ...options import DirectionfieldOptions
from ...site.directions import MARGIN, azimuths_along, azimuths_downhill, main_azimuth
from ..reading.grid import announced, asked_grid
from ..settings import recorded

log = logging.getLogger(__name__)

_DEFAULT_CELLS = 250  # along the longer side of the lines' extent, where nothing gives a cell size
_DEFAULT_SMOOTHING = 1 / 50  # of the grid's longer side: it passes over gullies, and keeps the flanks of a fan
_MIN_COHERENCE = 0.15  # images without a direction stay below it, and meandering channels above
_BYTES_PER_CELL = 40


def run(options: DirectionfieldOptions) -> dict[str, object]:
    """Write the rotation, and return the image's direction."""
    source = options.lines or options.dem
    if not source or (options.lines and options.dem):
        raise TerraquiltError("The directions come from lines (LINES) or from a DEM (DEM). Give one of the two.")
    own = _image_direction(options)
    grid, azimuths = _from_lines(options, source) if options.lines else _from_dem(options, source)
    rotation = ((azimuths - own + 180) % 360 - 180).astype(np.float32)
    settings = recorded(options, TOOL) | {"image_direction": own}
    names = ["rotation, in degrees clockwise"]
    write_image(options.output, rotation[None], grid, False, tool=TOOL.name, parameters=settings, descriptions=names)
    return {"image_direction": own}


def _image_direction(options: DirectionfieldOptions) -> float:
    if options.image_direction is not None:
        return float(options.image_direction)
    if not options.training_image:
        log.warning(
            "The training image's patterns are taken to run towards the north. If they do not, give the image, or "
            "its direction (IMAGE_DIRECTION)."
        )
        return 0.0
    image = read_raster(options.training_image, "training image", options.bands)
    categorical = looks_categorical(image.values) if image.categorical is None else image.categorical
    azimuth, coherence = main_azimuth(image.values, categorical)
    if coherence < _MIN_COHERENCE:
        raise TerraquiltError(
            f"The patterns of the training image '{options.training_image}' run in no clear direction. "
            "Give the direction that should follow the field (IMAGE_DIRECTION)."
        )
    # From -45 to 135, so that an image that runs north is not taken to run south for a degree's error.
    azimuth = (round(azimuth) + 45) % 180 - 45
    log.info(
        "The training image's patterns run towards %d degrees. If its downstream is the other way, give %d as its "
        "direction.",
        azimuth,
        azimuth + 180,
    )
    return float(azimuth)


def _grid(options: DirectionfieldOptions, default: Grid) -> Grid:
    grid = asked_grid(options, default=default)
    grid = announced(replace(grid, shape=(1, *grid.shape[1:])))
    require_memory(_BYTES_PER_CELL * grid.cells, f"a field of {shape_text(grid.shape)} cells", SMALLER_GRID)
    return grid


def _from_lines(options: DirectionfieldOptions, path: str) -> tuple[Grid, np.ndarray]:
    import shapely

    from ...io.vector.lines import lines_on_grid, read_lines

    lines, table = read_lines(path, "layer of lines")
    west, south, east, north = shapely.total_bounds(lines).tolist()
    size = max(east - west, north - south) / _DEFAULT_CELLS
    grid = _grid(options, Grid.covering((west, south, east, north), size, size, table.crs))
    margin = MARGIN * max(grid.shape)
    return grid, azimuths_along(lines_on_grid(lines, table, grid, margin), grid.shape[1:])


def _from_dem(options: DirectionfieldOptions, path: str) -> tuple[Grid, np.ndarray]:
    with open_maps(path, "DEM") as maps:
        grid = _grid(options, maps.grid)
        dem = only_field(maps, grid)[0]
    if min(dem.shape) < 2:
        raise TerraquiltError("A slope needs a grid of at least 2 x 2 cells. Use smaller cells, or a larger extent.")
    longest = max(dem.shape)
    smoothing = _DEFAULT_SMOOTHING * longest if options.smoothing is None else options.smoothing / grid.cell_width
    log.info("Slopes are averaged over a distance of %.4g.", smoothing * grid.cell_width)
    width, height = cell_in_metres(grid) if grid.crs else (grid.cell_width, grid.cell_height)
    azimuths = azimuths_downhill(dem, min(smoothing, longest), width / height)
    if np.isnan(azimuths).all():
        raise TerraquiltError(f"The {maps.label} is flat over the grid, so it has no downhill. Draw lines instead.")
    return grid, azimuths
