"""Make up the site of docs/valley.md in this folder, then run the page's commands for its pictures.

From the checkout, with the engine's Python: `python docs/valley/make.py`.
"""

import runpy
import sys
from pathlib import Path

import numpy as np
import rasterio

HERE = Path(__file__).resolve().parent
sys.path.insert(0, str(HERE.parents[1] / "scripts" / "pictures"))
runpy.run_path(str(HERE.parents[1] / "benchmarks" / "__init__.py"))  # loads the checkout as `terraquilt`

from made_up_site import MadeUpSite  # noqa: E402

from terraquilt.core import gaussian_field, make_image  # noqa: E402

SITE = MadeUpSite(HERE, "EPSG:32633", west=520_000, north=5_001_250)
CELL, ROWS, COLUMNS = 25, 50, 80
HOLES, ON_THE_LINE = 70, 7
LINE_EAST = 1012  # metres from the western edge
LITHOLOGIES = ("silt", "gravel", "clay", "sand", "shale")  # by their codes
UNITS = [(1, "valley fill", "erodes", "silt, gravel"), (2, "till", "erodes", "clay, sand"), (3, "bedrock", "", "shale")]
# The geometric mean of k in metres a day, the standard deviation of its log, its two lengths, and the porosity.
PROPERTIES = [
    ("silt", 0.05, 0.5, 300, 2, 0.1),
    ("gravel", 80, 0.4, 200, 3, 0.25),
    ("clay", 0.001, 0.5, 300, 2, 0.05),
    ("sand", 8, 0.3, 150, 2, 0.2),
    ("shale", 0.0001, "", "", "", 0.01),
]
_STEP = 0.1  # metres down a hole
_LOWEST = 40  # the elevation of the true facies' bottom layer


def surfaces() -> np.ndarray:
    """Return the ground, the base of a valley's fill, and that of a till, which the valley has cut through."""
    south, east = CELL * (np.indices((ROWS, COLUMNS)) + 0.5)
    rolls = gaussian_field((ROWS, COLUMNS), "matern", correlation_length=35, realizations=3, seed=2)
    valley = np.exp(-(((south - 620 - 130 * np.sin(east / 380)) / 300) ** 2))
    ground = 100 - 0.003 * east - 3 * valley + 0.8 * rolls[0]
    fill = np.minimum(ground - 4 - 23 * valley + 2 * rolls[1], ground)
    return np.array([ground, fill, np.minimum(74 - 0.002 * east + 4 * rolls[2], fill)]).round(1)


def lithologies() -> np.ndarray:
    """Return the facies that each unit would have anywhere: channels of gravel in silt, and lenses of sand in clay."""
    shape, spacing = (70, ROWS, COLUMNS), (1, CELL, CELL)
    channels = make_image(shape, proportion=0.4, width=150, thickness=5, seed=1, spacing=spacing)
    lenses = make_image(shape, "ellipses", proportion=0.2, width=200, thickness=3, seed=2, spacing=spacing)
    return np.array([channels, 2 + lenses, np.full(shape, 4)])


def drill(faces: np.ndarray, facies: np.ndarray) -> list[tuple]:
    """Return the logs of holes that were drilled for water. They stop at a set depth, or just inside the rock."""
    generator = np.random.default_rng(3)
    places = generator.uniform(30, (CELL * COLUMNS - 30, CELL * ROWS - 30), (HOLES, 2)).round()
    places[:ON_THE_LINE] = np.column_stack(
        [np.full(ON_THE_LINE, LINE_EAST), np.linspace(90, 1160, ON_THE_LINE).round()]
    )
    rows = []
    for number, (east, south) in enumerate(places, 1):
        row, column = int(south // CELL), int(east // CELL)
        collar, *bases = faces[:, row, column]
        elevations = collar - np.arange(_STEP / 2, min(generator.integers(10, 38), collar - bases[1] + 2), _STEP)
        units = (np.array(bases)[:, None] > elevations).sum(axis=0)
        codes = facies[units, (elevations - _LOWEST).astype(int), row, column]
        edges = np.r_[0, np.flatnonzero(np.diff(codes)) + 1, len(codes)]
        place = f"BH{number:02}", int(SITE.west + east), int(SITE.north - south), collar
        for top, base in zip(edges, edges[1:]):  # noqa: RUF007
            rows.append((*place, round(top * _STEP, 1), round(base * _STEP, 1), LITHOLOGIES[codes[top]]))
    return rows


def make_site() -> None:
    faces = surfaces()
    on_the_map = rasterio.Affine(CELL, 0, SITE.west, 0, -CELL, SITE.north)
    SITE.save_raster("ground.tif", faces[0].astype(np.float32), on_the_map, SITE.crs)
    SITE.save_table("logs.csv", ("hole", "x", "y", "elevation", "from", "to", "lithology"), drill(faces, lithologies()))
    SITE.save_table("classes.csv", ("name", "code"), [(name, code) for code, name in enumerate(LITHOLOGIES)])
    SITE.save_table("pile.csv", ("code", "name", "base", "classes"), UNITS)
    SITE.save_table(
        "properties.csv", ("name", "k (m/d)", "log10_k_sd", "length", "vertical_length", "porosity"), PROPERTIES
    )
    SITE.save_shape("line.geojson", "LineString", [(LINE_EAST, CELL * ROWS), (LINE_EAST, 0)])


if __name__ == "__main__":
    make_site()
    SITE.make_pictures()
