"""Make up the site of docs/aquifer.md in this folder, then run the page's commands for its pictures.

From the checkout, with the engine's Python and with mf6 on the path: `python docs/aquifer/make.py`.
"""

import runpy
import sys
from pathlib import Path

import numpy as np
import rasterio

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
sys.path.insert(0, str(ROOT / "scripts" / "pictures"))
runpy.run_path(str(ROOT / "benchmarks" / "__init__.py"))  # loads the checkout as `terraquilt`

from made_up_site import MadeUpSite  # noqa: E402

from terraquilt.core import gaussian_field, make_image  # noqa: E402

CRS, WEST, NORTH = "EPSG:32633", 510_000, 5_001_000
SITE = MadeUpSite(HERE, CRS, WEST, NORTH)
CELL, ROWS, COLUMNS = 25, 40, 64
LAYERS = 24  # of the true beds, which stretch between the surfaces
HOLES, INCLINED = 45, 5
LOGGED_AS = {0: ("clay", "silty clay"), 1: ("sand", "gravelly sand"), 2: ("silt",)}
PROPERTIES = [(0, "clay", 0.01, 0.001, 0.1), (1, "sand", 25, 5, 0.25), (2, "silt", 0.5, 0.05, 0.15)]
SECTION_LINE = [(1280, 1000), (1315, 500), (1300, 0)]  # metres east and south of the north-west corner
WELL = (541, 765)
RIVER = [(1540, 0), (1500, 300), (1560, 650), (1520, 1000)]
SPILL = (310, 640)
_STEP = 0.1  # metres down a hole


def geology(shape: tuple[int, int, int], seed: int) -> np.ndarray:
    """Return sand channels with levees of silt in clay."""
    channels = {"width": 150, "thickness": 5, "levee_width": 40, "length": 1200}
    return make_image(shape, proportion=0.3, **channels, seed=seed, spacing=(1, CELL, CELL))


def surfaces() -> tuple[np.ndarray, np.ndarray]:
    """Return the ground, which falls to the east, and the bedrock, in which a valley is cut."""
    south, east = CELL * (np.indices((ROWS, COLUMNS)) + 0.5)
    rolls = gaussian_field((ROWS, COLUMNS), correlation_length=25, realizations=2, seed=1)
    ground = 62 - 0.004 * east + 0.8 * rolls[0]
    valley = np.exp(-(((south - 500 - 90 * np.sin(east / 300)) / 330) ** 2))
    return ground.round(1), (ground - 9 - 19 * valley + 0.6 * rolls[1]).round(1)


def drill(truth: np.ndarray, ground: np.ndarray, bedrock: np.ndarray) -> None:
    generator = np.random.default_rng(1)
    places = generator.uniform((40, 40), (CELL * COLUMNS - 40, CELL * ROWS - 40), (HOLES, 2)).round()
    collars, surveys, intervals = [], [], []
    for number, (east, south) in enumerate(places, 1):
        hole = f"BH{number:02}"
        dip, azimuth = (-60, int(generator.integers(360))) if number <= INCLINED else (-90, 0)
        collar = ground[int(south // CELL), int(east // CELL)]
        depths = np.arange(_STEP / 2, 50, _STEP)
        reach = depths * np.cos(np.radians(dip))
        rows = ((south - reach * np.cos(np.radians(azimuth))) // CELL).astype(int)
        columns = ((east + reach * np.sin(np.radians(azimuth))) // CELL).astype(int)
        top, bottom = ground[rows, columns], bedrock[rows, columns]
        height = (collar + depths * np.sin(np.radians(dip)) - bottom) / (top - bottom)
        codes = truth[(LAYERS * height).astype(int).clip(0, LAYERS - 1), rows, columns][: np.argmax(height < 0)]
        bases = _STEP * np.r_[np.flatnonzero(np.diff(codes)) + 1, len(codes)]
        names = [generator.choice(LOGGED_AS[codes[round(base / _STEP) - 1]]) for base in bases]
        edges = np.r_[0, bases, bases[-1] + 2].round(1)
        intervals += zip([hole] * len(edges), edges, edges[1:], [*names, "bedrock"])
        collars.append((hole, int(WEST + east), int(NORTH - south), collar if number % 20 else ""))
        surveys.append((hole, 0, dip, azimuth))
    SITE.save_table("collars.csv", ("HoleID", "Easting", "Northing", "RL"), collars)
    SITE.save_table("surveys.csv", ("HoleID", "Depth", "Dip", "Azimuth"), surveys)
    SITE.save_table("intervals.csv", ("HoleID", "From", "To", "Lithology"), intervals)


def make_site() -> None:
    ground, bedrock = surfaces()
    on_the_map = rasterio.Affine(CELL, 0, WEST, 0, -CELL, NORTH)
    SITE.save_raster("ground.tif", ground.astype(np.float32), on_the_map, CRS)
    SITE.save_raster("bedrock.tif", bedrock.astype(np.float32), on_the_map, CRS)
    drill(geology((LAYERS, ROWS, COLUMNS), seed=1), ground, bedrock)
    analogue = geology((40, 100, 120), seed=2).astype(np.uint8)
    SITE.save_raster("plan.tif", analogue[20], rasterio.Affine(CELL, 0, WEST - 5000, 0, -CELL, NORTH), CRS)
    as_drawn = rasterio.Affine(CELL, 0, 0, 0, -1, len(analogue))
    SITE.save_raster("along.tif", analogue[::-1, 50], as_drawn, None)
    SITE.save_raster("across.tif", analogue[::-1, :, 60], as_drawn, None)
    SITE.save_shape("line.geojson", "LineString", SECTION_LINE)
    SITE.save_shape("well.geojson", "Point", WELL, name="P1", rate=-100)
    SITE.save_shape("river.geojson", "LineString", RIVER, name="river", stage=54.0, stage_end=53.5)
    SITE.save_shape("spill.geojson", "Point", SPILL)
    rules = [(names[0], code, names[0]) for code, names in LOGGED_AS.items()]
    SITE.save_table("classes.csv", ("name", "code", "keywords"), [*rules, ("rock", "ignore", "bedrock")])
    SITE.save_table("properties.csv", ("code", "name", "k (m/d)", "k33 (m/d)", "porosity"), PROPERTIES)


if __name__ == "__main__":
    make_site()
    SITE.make_pictures()
