"""Tell which CRS a simulation's grid takes from its training image and its study area."""

from ..cli.console import Console
from ..io.raster.image import read_grid
from ..tools.reading.study_area import extent_of_area


def run(console: Console, image: str, area: str) -> dict[str, str | None]:
    """Return the CRS as WKT, for a job with no extent and no CRS of its own."""
    grid = read_grid(image, "training image")
    found = extent_of_area(area, grid, None)
    return {"crs": found[1] if found else grid.crs}
