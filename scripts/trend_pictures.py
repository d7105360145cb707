"""Run the examples of docs/fan.md and docs/trends.md, and draw their pictures into docs/images."""

import os
import re
import shlex
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import pyogrio
import rasterio
import shapely
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from matplotlib.image import AxesImage
from PIL import Image

ROOT = Path(__file__).resolve().parents[1]
EXAMPLE = re.compile(r"<!-- run -->\s*^```(\w+)\n(.*?)^```", re.MULTILINE | re.DOTALL)
CLASSES = {"cmap": ListedColormap(["#546e7a", "#f5ce60"]), "vmin": 0, "vmax": 1}
INCHES = 10  # the width of each picture


def shell(code: str) -> None:
    command = f'terraquilt() {{ {shlex.join([sys.executable, str(ROOT)])} "$@"; }}'
    subprocess.run(["bash", "-e", "-c", f"{command}\n{code}"], check=True)


def run_examples(page: str) -> None:
    for language, code in EXAMPLE.findall((ROOT / "docs" / page).read_text("utf-8")):
        if language == "sh":
            shell(code)
        elif "terraquilt" not in code:  # the others write no file
            subprocess.run([sys.executable, "-c", code], check=True)


def panels(*titles: str, height: float) -> list[Axes]:
    figure = Figure((INCHES, height), layout="constrained")
    for axes, title in zip(figure.subplots(1, len(titles)), titles, strict=True):
        axes.set_title(title, fontsize=10)
        axes.set_axis_off()
    return figure.axes


def show(axes: Axes, path: str, band: int = 1, **style: object) -> AxesImage:
    with rasterio.open(path) as dataset:
        west, south, east, north = dataset.bounds
        values = dataset.read(band, masked=True)
    return axes.imshow(values, extent=(west, east, south, north), interpolation="nearest", **(style or CLASSES))


def outlines(axes: Axes, path: str, colour: str) -> None:
    for shape in shapely.from_wkb(pyogrio.raw.read(path)[2]):
        axes.plot(*shapely.get_coordinates(shape).T, color=colour, scalex=False, scaley=False)


def save(axes: Axes, name: str) -> None:
    """Write the figure of `axes` with a palette, which makes it a third of the size."""
    axes.figure.savefig("picture.png", dpi=90)
    Image.open("picture.png").convert("RGB").quantize(128).save(ROOT / "docs" / "images" / f"{name}.png", optimize=True)


def maps(name: str, height: float, files: dict[str, str]) -> None:
    """Draw rasters of classes side by side, by their titles."""
    for axes, path in zip(panels(*files, height=height), files.values(), strict=True):
        show(axes, path)
    save(axes, name)


def fan_site() -> None:
    left, right = panels("DEM and outline", "Flow lines and directions", height=3.6)
    left.figure.colorbar(show(left, "dem.tif", cmap="YlOrBr"), label="elevation, m", shrink=0.8)
    outlines(left, "outline.csv", "black")
    right.figure.colorbar(show(right, "rotation.tif", cmap="coolwarm"), label="rotation, degrees", shrink=0.8)
    outlines(right, "flow.csv", "black")
    with rasterio.open("rotation.tif") as dataset:
        rows, columns = (places.ravel() for places in np.mgrid[15 : dataset.height : 30, 15 : dataset.width : 30])
        azimuths = np.radians(dataset.read(1)[rows, columns] + 90)
        right.quiver(*dataset.xy(rows, columns), np.sin(azimuths), np.cos(azimuths), color="0.3", pivot="middle")
    save(right, "fan-site")


def fan() -> None:
    run_examples("fan.md")
    maps("fan-image", 2.4, {name.title(): f"{name}.tif" for name in ("upper", "middle", "lower", "image")})
    fan_site()
    plain = "terraquilt directsampling --training-image image.tif --like dem.tif --mask outline.csv --seed 1"
    shell(f"{plain} --output plain.tif")
    shell(f"{plain} --rotation rotation.tif --output turned.tif")
    shell(f"{plain} --rotation rotation.tif --auxiliary dem.tif --derive-auxiliary westward --output both.tif")
    maps("fan-realizations", 2.8, {"Neither": "plain.tif", "Rotation": "turned.tif", "Rotation and trend": "both.tif"})
    left, right = panels("A realization", "Probability of a channel", height=3.7)
    show(left, "fan.tif")
    right.figure.colorbar(show(right, "probability.tif", 2, cmap="viridis", vmin=0, vmax=1), shrink=0.8)
    x, y, facies = np.loadtxt("boreholes.csv", delimiter=",", skiprows=1).T
    for axes in (left, right):
        axes.scatter(x, y, c=facies, edgecolors="white", linewidths=1.5, s=50, **CLASSES)
    save(right, "fan-probability")


def layerings() -> None:
    names = ("flat", "top", "bottom", "proportional")
    for axes, layering in zip(panels(*names, height=2.2), names, strict=True):
        shell(
            "terraquilt quilt --training-image solid.tif --top-surface top.asc --bottom-surface bottom.asc "
            f"--layering {layering} --seed 1 --output aquifer.tif"
        )
        with rasterio.open("aquifer.tif") as dataset:
            section = dataset.read(masked=True)[:, dataset.height // 2]
        axes.imshow(section, origin="lower", aspect="auto", interpolation="nearest", **CLASSES)
    save(axes, "trends-layering")


def trends() -> None:
    run_examples("trends.md")
    truth, coarse, first, second = panels("True field", "Coarse raster", "Realization 1", "Realization 2", height=2.8)
    show(truth, "truth.tif")
    show(coarse, "coarse.tif", cmap="cividis")
    show(first, "downscaled.tif")
    show(second, "downscaled.tif", 2)
    save(second, "trends-downscaling")
    files = {"Training image": "image.tif", "Proportions": "graded.tif", "Rotation": "turned.tif", "Zones": "zoned.tif"}
    maps("trends-conditions", 2.8, files)
    layerings()


if __name__ == "__main__":
    for draw in (fan, trends):
        with tempfile.TemporaryDirectory() as folder:
            os.chdir(folder)
            draw()
            os.chdir(ROOT)
