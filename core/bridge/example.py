"""Make up a site: a training image of channels, a study area beside it, and boreholes in another field of its kind."""

from pathlib import Path

import numpy as np
import shapely

from ..cli.console import Console
from ..errors import TerraquiltError
from ..grid import Grid
from ..io.crs import parse_crs
from ..io.raster.header import Legend
from ..io.raster.writer import write_image
from ..io.vector.features import write_features
from ..synthetic.objects import make_image
from .example_valley import write_valley

_CRS = "EPSG:32633"
_CELL = 10.0
_SIDE = 300  # of the image, in cells
_WEST, _NORTH = 500_000.0, 5_003_000.0
_AREA_WEST = _WEST + 3300
_OUTLINE = ((0, 70), (90, 20), (220, 35), (290, 110), (270, 230), (150, 285), (30, 240))  # in columns and rows
_BOREHOLES = 120
_LEGEND = Legend({0: "clay", 1: "sand"}, {0: (84, 110, 122, 255), 1: (245, 206, 96, 255)})


def run(console: Console, folder: str, kind: str = "2-D") -> None:
    """Write the example into `folder`. The 2-D one is training_image.tif, study_area.gpkg and boreholes.gpkg."""
    try:
        Path(folder).mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise TerraquiltError(f"The example's folder '{folder}' cannot be made: {error.strerror}.") from error
    crs = parse_crs(_CRS)
    if kind == "3-D":
        write_valley(Path(folder), crs, _LEGEND)
        return
    image, ground = (make_image((_SIDE, _SIDE), width=9, seed=seed) for seed in (1, 2))
    grid = Grid((1, _SIDE, _SIDE), _WEST, _NORTH, _CELL, _CELL, crs)
    write_image(Path(folder, "training_image.tif"), image[None], grid, True, _LEGEND, "makeimage")

    outline = shapely.Polygon(_OUTLINE)
    write_features(str(Path(folder, "study_area.gpkg")), [_on_ground(outline)], {"name": ["site"]}, crs, "Polygon")

    rows, columns = np.divmod(np.random.default_rng(1).permutation(ground.size), _SIDE)
    chosen = np.flatnonzero(shapely.contains_xy(outline, columns + 0.5, rows + 0.5))[:_BOREHOLES]
    rows, columns = rows[chosen], columns[chosen]
    fields = {
        "hole": [f"BH{number}" for number in range(1, _BOREHOLES + 1)],
        "facies": [_LEGEND.names[code] for code in ground[rows, columns]],
    }
    points = _on_ground(shapely.points(columns + 0.5, rows + 0.5))
    write_features(str(Path(folder, "boreholes.gpkg")), list(points), fields, crs, "Point")


def _on_ground(shapes: np.ndarray) -> np.ndarray:
    return np.asarray(shapely.transform(shapes, lambda cells: cells * (_CELL, -_CELL) + (_AREA_WEST, _NORTH)))[()]
