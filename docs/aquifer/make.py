"""Make up the site of docs/aquifer.md in this folder, then run the page's commands for its pictures.

From the checkout, with the engine's Python and with mf6 on the path: `python docs/aquifer/make.py`.
"""

import csv
import json
import re
import runpy
import shlex
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import rasterio
from PIL import Image

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
runpy.run_path(str(ROOT / "benchmarks" / "__init__.py"))  # loads the checkout as `terraquilt`

from terraquilt.core import gaussian_field, make_image  # noqa: E402

CRS, WEST, NORTH = "EPSG:32633", 510_000, 5_001_000
CELL, ROWS, COLUMNS = 25, 40, 64
LAYERS = 24  # of the true beds, which stretch between the surfaces
HOLES, INCLINED = 45, 5
LOGGED_AS = {0: ("clay", "silty clay"), 1: ("sand", "gravelly sand"), 2: ("silt",)}
PROPERTIES = [(0, "clay", 0.01, 0.001), (1, "sand", 25, 5), (2, "silt", 0.5, 0.05)]  # in metres a day
SECTION_LINE = [(1280, 1000), (1315, 500), (1300, 0)]  # metres east and south of the north-west corner
WELL = (541, 765)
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
    save_table("collars.csv", ("HoleID", "Easting", "Northing", "RL"), collars)
    save_table("surveys.csv", ("HoleID", "Depth", "Dip", "Azimuth"), surveys)
    save_table("intervals.csv", ("HoleID", "From", "To", "Lithology"), intervals)


def save_table(name: str, heads: tuple[str, ...], rows: list) -> None:
    with open(HERE / name, "w", newline="", encoding="utf-8") as file:
        csv.writer(file, lineterminator="\n").writerows([heads, *rows])


def save_raster(name: str, values: np.ndarray, transform: rasterio.Affine, crs: str | None) -> None:
    form = {"height": len(values), "width": values.shape[1], "count": 1, "compress": "deflate"}
    with rasterio.open(HERE / name, "w", **form, dtype=values.dtype, transform=transform, crs=crs) as dataset:
        dataset.write(values, 1)


def save_shape(name: str, kind: str, places: object) -> None:
    geometry = {"type": kind, "coordinates": np.add((WEST, NORTH), np.multiply(places, (1, -1))).tolist()}
    features = [{"type": "Feature", "properties": {}, "geometry": geometry}]
    crs = {"type": "name", "properties": {"name": CRS}}
    (HERE / name).write_text(json.dumps({"type": "FeatureCollection", "crs": crs, "features": features}) + "\n")


def make_site() -> None:
    ground, bedrock = surfaces()
    on_the_map = rasterio.Affine(CELL, 0, WEST, 0, -CELL, NORTH)
    save_raster("ground.tif", ground.astype(np.float32), on_the_map, CRS)
    save_raster("bedrock.tif", bedrock.astype(np.float32), on_the_map, CRS)
    drill(geology((LAYERS, ROWS, COLUMNS), seed=1), ground, bedrock)
    analogue = geology((40, 100, 120), seed=2).astype(np.uint8)
    save_raster("plan.tif", analogue[20], rasterio.Affine(CELL, 0, WEST - 5000, 0, -CELL, NORTH), CRS)
    as_drawn = rasterio.Affine(CELL, 0, 0, 0, -1, len(analogue))
    save_raster("along.tif", analogue[::-1, 50], as_drawn, None)
    save_raster("across.tif", analogue[::-1, :, 60], as_drawn, None)
    save_shape("line.geojson", "LineString", SECTION_LINE)
    save_shape("well.geojson", "Point", WELL)
    named = [(name, code) for code, names in LOGGED_AS.items() for name in names]
    save_table("classes.csv", ("name", "code"), [*named, ("bedrock", "ignore")])
    save_table("properties.csv", ("code", "name", "k", "k33"), PROPERTIES)


def commands() -> list[list[str]]:
    """Return the words of each command on the page, after `terraquilt`."""
    page = HERE.with_suffix(".md").read_text("utf-8").replace("\\\n", " ")
    return [shlex.split(line) for line in re.findall(r"^terraquilt (.*)", page, re.MULTILINE)]


def make_pictures() -> None:
    with tempfile.TemporaryDirectory() as folder:
        shutil.copytree(HERE, folder, dirs_exist_ok=True)
        for words in commands():
            subprocess.run([sys.executable, ROOT, *words], cwd=folder, check=True)
        for path in Path(folder).glob("*.png"):
            with Image.open(path) as picture:
                small = picture.convert("RGB").quantize(128, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE)
            small.save(HERE.parent / "images" / f"aquifer-{path.name}", optimize=True)


if __name__ == "__main__":
    make_site()
    make_pictures()
