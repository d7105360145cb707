"""The peak memory of each command from 200 boreholes to a section, on 500 × 500 × 60 cells between two surfaces.

There are 20 realizations, on two threads. No step may take 1,500 MB.
"""

import json
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from terraquilt.core.grid import Grid
from terraquilt.core.io.raster.writer import write_image

from ..commands import command
from ..measuring import table
from ..quality.images import images, saved

TIMED = False
_SIDE, _LAYERS, _HOLES, _REALIZATIONS = 500, 60, 200, 20


def write_site(folder: Path, truth: np.ndarray, side: int, layers: int, holes: int, thickness: int) -> None:
    """Write surfaces that dip eastward, a trend, a diagonal line, and logs that are columns of `truth`."""
    plan = Grid((1, side, side), 0, side)
    top = np.broadcast_to(np.linspace(layers, thickness, side, dtype=np.float32), plan.shape)
    write_image(folder / "top.tif", top, plan, categorical=False)
    write_image(folder / "bottom.tif", top - thickness, plan, categorical=False)
    write_image(folder / "trend.tif", np.indices(plan.shape)[2] / side, plan, categorical=False)
    line = {"type": "LineString", "coordinates": [[0, 0], [side, side]]}
    (folder / "line.geojson").write_text(json.dumps(line))
    generator = np.random.default_rng(0)
    rows = ["hole,x,y,elevation,from,to,value"]
    for hole, (x, y) in enumerate(generator.integers(side, size=(holes, 2))):
        log = np.resize(truth[::-1, y % truth.shape[1], x % truth.shape[2]], thickness)
        rows += [
            f"{hole},{x + 0.5},{y + 0.5},{top[0, 0, x]},{down},{down + 1},{code:g}" for down, code in enumerate(log)
        ]
    (folder / "logs.csv").write_text("\n".join(rows))


def _rows(folder: Path) -> Iterator[tuple[str, int]]:
    (image,) = images("channels_3d")
    assert image.truth is not None
    write_site(folder, image.truth, _SIDE, _LAYERS, _HOLES, thickness=len(image.truth))
    holes, stack, summary = folder / "holes.gpkg", folder / "stack.tif", folder / "summary.tif"
    surfaces = {"top_surface": folder / "top.tif", "bottom_surface": folder / "bottom.tif"}
    yield "importboreholes", command("importboreholes", intervals=folder / "logs.csv", output=holes).megabytes
    job = {"training_image": saved(image, folder), "hard_data": holes, "like": folder / "top.tif", **surfaces}
    yield "quilt", command("quilt", **job, realizations=_REALIZATIONS, seed=1, threads=2, output=stack).megabytes
    yield "summarize", command("summarize", input=stack, output=summary).megabytes
    cut = {"line": folder / "line.geojson", "boreholes": holes, "picture": folder / "cut.png", **surfaces}
    for label, source in (("section of the realizations", stack), ("section of the summary", summary)):
        yield label, command("section", input=source, **cut, output=folder / "cut.tif").megabytes


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        table(("Command", "Peak memory, MB"), _rows(Path(folder)))
