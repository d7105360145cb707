"""quilt beside MPSlib's SNESIM on strebelle. Set MPS_SNESIM to the `mps_snesim_tree` program of scikit-mps."""

import os
import subprocess
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from terraquilt.core import quilt

from ..cases import FIGURES, simulated
from ..measuring import image, score, table

COUNT = 10  # fewer than elsewhere, since each takes seconds
# Template along x and y, conditioning cells, and multiple grids beyond the finest.
SETTINGS = {"its defaults": (8, 7, 16, 3), "a larger template": (11, 11, 49, 4)}


def snesim(program: str, values: np.ndarray, settings: tuple[int, ...]) -> tuple[np.ndarray, float]:
    """Return SNESIM's realizations, and the seconds that each took."""
    (rows, columns), (wide, high, cells, grids) = values.shape, settings
    # The program reads what follows each line's #, in this order.
    entries = [COUNT, 1, grids, 0, cells, f"{wide} {wide}", f"{high} {high}", "1 1", columns, rows, 1, 0, 0, 0, 1, 1, 1]
    entries += ["ti.dat", ".", "1 4", 1, "none.dat", 1, "0;1", "none.dat", 1, -1, "none.dat", 0, 0]
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        np.savetxt(folder / "ti.dat", values.ravel(), "%d", header=f"{columns} {rows} 1\n1\nv", comments="")
        (folder / "run.txt").write_text("".join(f"entry # {entry}\n" for entry in entries))
        start = time.perf_counter()
        subprocess.run([program, "run.txt"], cwd=folder, check=True, capture_output=True)
        each = (time.perf_counter() - start) / COUNT
        fields = [np.loadtxt(folder / f"ti.dat_sg_{number}.gslib", skiprows=3) for number in range(COUNT)]
    return np.reshape(fields, (COUNT, rows, columns)), each


def rows(program: str) -> Iterator[tuple]:
    values = image("strebelle")
    fields, (ours, _) = simulated(quilt, values, COUNT)
    yield "quilt", ours, 1, *map(score.score(values, fields, True).get, FIGURES)
    for name, settings in SETTINGS.items():
        fields, each = snesim(program, values, settings)
        figures = map(score.score(values, fields, True).get, FIGURES)
        yield f"SNESIM, {name} {settings}", round(1000 * each), round(1000 * each / ours), *figures


def main() -> None:
    """Print the table, or how to get MPSlib."""
    if program := os.environ.get("MPS_SNESIM"):
        table(("Method", "ms a realization", "× quilt's time", *FIGURES), rows(os.path.abspath(program)))
    else:
        print("Skipped. Run `pip install --no-deps --target FOLDER scikit-mps`,")
        print("and set MPS_SNESIM to FOLDER/mpslib/bin/mps_snesim_tree.")
