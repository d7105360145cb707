"""What the tutorials on made-up sites share: writing the site's files, and running the page for its pictures."""

import csv
import json
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

import numpy as np
import rasterio
from PIL import Image

ROOT = Path(__file__).resolve().parents[2]


class MadeUpSite(NamedTuple):
    """The `folder` of a site's files, beside the page of the same name."""

    folder: Path
    crs: str
    west: float
    north: float

    def save_table(self, name: str, heads: tuple[str, ...], rows: list) -> None:
        with open(self.folder / name, "w", newline="", encoding="utf-8") as file:
            csv.writer(file, lineterminator="\n").writerows([heads, *rows])

    def save_raster(self, name: str, values: np.ndarray, transform: rasterio.Affine, crs: str | None) -> None:
        form = {"height": len(values), "width": values.shape[1], "count": 1, "compress": "deflate"}
        with rasterio.open(
            self.folder / name, "w", **form, dtype=values.dtype, transform=transform, crs=crs
        ) as dataset:
            dataset.write(values, 1)

    def save_shape(self, name: str, kind: str, places: object, /, **fields: object) -> None:
        """`places` are in metres east and south of the north-west corner."""
        geometry = {"type": kind, "coordinates": np.add((self.west, self.north), np.multiply(places, (1, -1))).tolist()}
        features = [{"type": "Feature", "properties": fields, "geometry": geometry}]
        crs = {"type": "name", "properties": {"name": self.crs}}
        text = json.dumps({"type": "FeatureCollection", "crs": crs, "features": features})
        (self.folder / name).write_text(text + "\n")

    def commands(self) -> list[list[str]]:
        """Return the words of each command on the page, after `terraquilt`."""
        page = self.folder.with_suffix(".md").read_text("utf-8").replace("\\\n", " ")
        return [shlex.split(line) for line in re.findall(r"^terraquilt (.*)", page, re.MULTILINE)]

    def make_pictures(self) -> None:
        with tempfile.TemporaryDirectory() as folder:
            shutil.copytree(self.folder, folder, dirs_exist_ok=True)
            for words in self.commands():
                subprocess.run([sys.executable, ROOT, *words], cwd=folder, check=True)
            for path in Path(folder).glob("*.png"):
                with Image.open(path) as picture:
                    small = picture.convert("RGB").quantize(128, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE)
                small.save(self.folder.parent / "images" / f"{self.folder.name}-{path.name}", optimize=True)
