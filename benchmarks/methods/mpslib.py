"""Direct sampling and quilting beside MPSlib, on one thread: on `strebelle` if it is given, else on `channels`.

GENESIM runs in its direct-sampling mode, where the first match is taken, with n neighbours and a limit on the positions
that it tries. SNESIM has a template, a number of conditioning cells, and four grids. MPSlib is slow, so its figures are
of 2 realizations, and ours of 10. Its times include reading and writing text, and ours the preparation.

To run it, `pip install --no-deps --target FOLDER scikit-mps`, and set `MPSLIB` to `FOLDER/mpslib/bin`.
"""

import os
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np

from terraquilt.core import direct_sampling, quilt

from ..cases import FIGURES
from ..measuring import table
from ..quality import score
from ..quality.images import images

_OURS, _THEIRS = 10, 2  # realizations
# The programs read what follows each line's #, in a fixed order. These are the entries between the seed and the grid.
_SETTINGS = {
    "GENESIM, n = 16, 1000 tries": ("mps_genesim", [1, "16 1", 1000, "1 0 0", 0, "1e6 1e6"]),
    "GENESIM, n = 25, 10,000 tries": ("mps_genesim", [1, "25 1", 10000, "1 0 0", 0, "1e6 1e6"]),
    "SNESIM, 8 × 7, 16 cells": ("mps_snesim_tree", [3, 0, 16, "8 8", "7 7", "1 1"]),
}


def _ours(method: Callable, image: np.ndarray) -> tuple[np.ndarray, float]:
    method(image, (8, 8), True, threads=1, seed=0)  # loads the kernels
    start = time.perf_counter()
    fields = method(image, image.shape, True, None, _OURS, 0, 1)
    return fields, (time.perf_counter() - start) / _OURS


def _theirs(program: Path, settings: list, image: np.ndarray) -> tuple[np.ndarray, float]:
    """Return the realizations, and the seconds that each took."""
    rows, columns = image.shape
    entries = [_THEIRS, 1, *settings, columns, rows, 1, 0, 0, 0, 1, 1, 1]
    entries += ["ti.dat", ".", "1 4", 1, "none.dat", 1, "0;1", "none.dat", 1, -1, "none.dat", 0, 0]
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        np.savetxt(folder / "ti.dat", image.ravel(), "%d", header=f"{columns} {rows} 1\n1\nv", comments="")
        (folder / "run.txt").write_text("".join(f"entry # {entry}\n" for entry in entries))
        start = time.perf_counter()
        subprocess.run([program, "run.txt"], cwd=folder, check=True, capture_output=True)
        each = (time.perf_counter() - start) / _THEIRS
        fields = [np.loadtxt(folder / f"ti.dat_sg_{number}.gslib", skiprows=3) for number in range(_THEIRS)]
    return np.reshape(fields, (_THEIRS, rows, columns)), each


def _runs(programs: Path, image: np.ndarray) -> Iterator[tuple[str, np.ndarray, float]]:
    for method in (direct_sampling, quilt):
        yield method.__name__, *_ours(method, image)
    for name, (program, settings) in _SETTINGS.items():
        yield name, *_theirs(programs / program, settings, image)


def main() -> None:
    if not (programs := os.environ.get("MPSLIB")):
        return
    image = next(images("strebelle", "channels"))
    rows = (
        (name, 1000 * each, *map(score.score(image.values, fields, True).get, FIGURES))
        for name, fields, each in _runs(Path(programs).resolve(), image.values)
    )
    table((f"On {image.name}", "ms a realization", *FIGURES), rows)
