"""A pile of four units on 500 × 500 × 60 cells, from 2,000 holes, in 20 realizations on two threads.

The three upper units are filled by `quilt` from one image. No step may take 2,000 MB, and the units may take no longer
than the facies.
"""

import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from terraquilt.core.grid import Grid
from terraquilt.core.io.raster.writer import write_image
from terraquilt.core.strata.pile import Pile, PileUnit

from ..commands import command
from ..measuring import table
from ..quality.images import images, saved
from ..quality.piles import drilled, relief

_SIDE, _LAYERS, _HOLES, _REALIZATIONS = 500, 60, 2000, 20
_PILE = Pile(tuple(PileUnit(code, f"unit {code}") for code in (1, 2, 3, 4)))


def write_site(folder: Path, truth: np.ndarray, side: int, holes: int) -> dict[str, object]:
    """Write the ground, and the logs as units and as facies, which are columns of `truth`.

    Return the settings of `simulateunits`.
    """
    ground = np.minimum(56 + relief(side, "gaussian", 200, 1.5, 0), _LAYERS).astype(np.float32)
    free = [level + relief(side, "matern", 120, 5, level) for level in (43, 30, 17)]
    logs = drilled(_PILE, ground, _PILE.stacked(np.array(free), ground), np.linspace(12, 50, holes), 0).logs
    write_image(folder / "ground.tif", ground[None], Grid((1, side, side), 0, side), categorical=False)
    (folder / "pile.csv").write_text("code\n1\n2\n3\n4\n")
    units, facies = (["hole,x,y,elevation,from,to,value"] for _ in range(2))
    for hole, column, rank, top, bottom, _ in zip(*logs, strict=True):
        (row, east), collar = divmod(column, side), float(ground.flat[column])
        place = f"{hole},{east + 0.5},{side - row - 0.5},{collar}"
        units.append(f"{place},{collar - top},{collar - bottom},{rank + 1}")
        for layer in range(int(np.ceil(bottom)), int(top)) if rank < _PILE.bases else ():
            code = truth[layer % truth.shape[0], row % truth.shape[1], east % truth.shape[2]]
            facies.append(f"{place},{collar - layer - 1},{collar - layer},{code:g}")
    for name, rows in (("units", units), ("facies", facies)):
        (folder / f"{name}.csv").write_text("\n".join(rows))
        command("importboreholes", intervals=folder / f"{name}.csv", output=folder / f"{name}.gpkg")
    rows = ["code,k,log10_k_sd,length,vertical_length", "0,0.1,0.5,30,3", "1,10,0.3,20,2", "2,1,0.5,30,3", "4,0.001,,,"]
    (folder / "properties.csv").write_text("\n".join(rows))
    pile = {"hard_data": folder / "units.gpkg", "units": folder / "pile.csv", "top_surface": folder / "ground.tif"}
    return pile | {"like": folder / "ground.tif", "layers": _LAYERS, "z_origin": 0, "z_size": 1}


def _rows(folder: Path, threads: int = 2) -> Iterator[tuple]:
    (image,) = images("channels_3d")
    assert image.truth is not None
    pile = write_site(folder, image.truth, _SIDE, _HOLES) | {"surfaces": folder / "bases.tif"}
    units, facies, k = (folder / f"{name}.tif" for name in ("units", "facies", "k"))
    run = {"seed": 1, "threads": threads}
    yield "simulateunits", *command("simulateunits", **pile, realizations=_REALIZATIONS, **run, output=units)
    job = {"units": units, "training_image": saved(image, folder), "hard_data": folder / "facies.gpkg"}
    yield "quilt", *command("quilt", **job, realizations=_REALIZATIONS, **run, output=facies)
    yield (
        "assignproperties",
        *command("assignproperties", input=facies, properties=folder / "properties.csv", **run, output=k),
    )
    yield "mapcolumns", *command("mapcolumns", input=k, quantity="transmissivity", output=folder / "t.tif")


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        table(("Command", "Seconds", "Peak memory, MB"), _rows(Path(folder)))
