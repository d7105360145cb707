"""What the scripts share that run a page's examples, and draw its pictures into docs/images."""

import contextlib
import json
import os
import re
import runpy
import shlex
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import pyogrio
import rasterio
import shapely
from matplotlib.axes import Axes
from matplotlib.colors import BoundaryNorm, ListedColormap
from matplotlib.figure import Figure
from matplotlib.image import AxesImage
from PIL import Image

ROOT = Path(__file__).resolve().parents[2]
EXAMPLE = re.compile(r"<!-- run -->\s*^```(\w+)\n(.*?)^```", re.MULTILINE | re.DOTALL)
class_colours = runpy.run_path(str(ROOT / "definitions" / "colours.py"))["class_colours"]
INCHES = 10  # the width of each picture


@contextlib.contextmanager
def in_scratch_folder() -> Iterator[None]:
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        try:
            yield
        finally:
            os.chdir(ROOT)


def shell(code: str) -> None:
    """Run commands, in which `terraquilt` is this checkout's."""
    command = f'terraquilt() {{ {shlex.join([sys.executable, str(ROOT)])} "$@"; }}'
    subprocess.run(["bash", "-e", "-c", f"{command}\n{code}"], check=True)


def run_examples(page: str) -> None:
    """Run the marked examples of a page, but for those that call the Python functions, which write no file."""
    for language, code in EXAMPLE.findall((ROOT / "docs" / page).read_text("utf-8")):
        if language == "sh":
            shell(code)
        elif "terraquilt" not in code:
            subprocess.run([sys.executable, "-c", code], check=True)


def panels(*titles: str, height: float) -> list[Axes]:
    figure = Figure((INCHES, height), layout="constrained")
    for axes, title in zip(figure.subplots(1, len(titles), squeeze=False)[0], titles, strict=True):
        axes.set_title(title, fontsize=10)
        axes.set_axis_off()
    return figure.axes


def class_style(path: str) -> dict:
    """Return Matplotlib's keywords for the classes of a raster of ours, in the colours that QGIS gives them."""
    with rasterio.open(path) as dataset:
        legend = {entry["code"]: entry["colour"] for entry in json.loads(dataset.tags()["TERRAQUILT"])["classes"]}
    codes = list(legend)
    borders = [*codes, codes[-1] + 1]
    return {"cmap": ListedColormap(class_colours(codes, legend)), "norm": BoundaryNorm(borders, len(codes))}


def show(axes: Axes, path: str, band: int = 1, **style: object) -> AxesImage:
    """Draw a band on the map. Without a `style`, it holds classes."""
    with rasterio.open(path) as dataset:
        west, south, east, north = dataset.bounds
        values = dataset.read(band, masked=True)
    return axes.imshow(
        values, extent=(west, east, south, north), interpolation="nearest", **(style or class_style(path))
    )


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
