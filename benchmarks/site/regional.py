"""A regional model: 1000 × 1000 × 100 cells between two surfaces 80 layers apart, with 2,000 boreholes and a trend.

It is the command `quilt` for ten realizations on two threads, beside a tenth of the area with a tenth of the holes.
"""

import tempfile
from collections.abc import Iterator
from pathlib import Path

from ..commands import command
from ..measuring import table
from ..quality.images import images, saved
from .large_site import write_site


def _rows(folder: Path) -> Iterator[tuple]:
    (image,) = images("channels_3d")
    assert image.truth is not None
    job = {name: folder / f"{name.partition('_')[0]}.tif" for name in ("top_surface", "bottom_surface")}
    job |= {"training_image": saved(image, folder), "hard_data": folder / "holes.gpkg", "like": folder / "top.tif"}
    trend = {"auxiliary": folder / "trend.tif", "derive_auxiliary": "eastward"}
    first = None
    for side, holes in ((316, 200), (1000, 2000)):
        write_site(folder, image.truth, side, 100, holes, thickness=80)
        command("importboreholes", intervals=folder / "logs.csv", output=job["hard_data"])
        cost = command("quilt", **job, **trend, realizations=10, seed=1, threads=2, output=folder / "stack.tif")
        first = first or cost.seconds
        yield f"{side} × {side} × 100", holes, cost.seconds, cost.seconds / first, cost.megabytes


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        table(("Cells", "Holes", "Seconds", "Against the first", "Peak memory, MB"), _rows(Path(folder)))
