"""The whole job as three commands, on all processors: 100 realizations through 100 data, their summary, and a report.

The report includes its cross-validation. The reference is the time to import numba, rasterio and `scipy.fft`. A
*first* command finds no compiled kernels of its own. The image is `strebelle`, or without the public images `channels`.
"""

import os
import statistics
import tempfile
from collections.abc import Callable
from pathlib import Path
from unittest import mock

import numpy as np

from ..cases import data_for_timing
from ..commands import Cost, command, reference
from ..measuring import table
from ..quality.images import images, saved

_ROUNDS = 3


def _commands(folder: Path) -> dict[str, Callable[[], Cost]]:
    *_, image = images("channels", "strebelle")
    data = data_for_timing(image, 100)
    rows, columns = np.nonzero(~np.isnan(data))
    records = np.c_[columns + 0.5, len(data) - rows - 0.5, data[rows, columns]]
    np.savetxt(folder / "points.csv", records, "%g", ",", header="x,y,value", comments="")
    site, stack = {"training_image": saved(image, folder), "hard_data": folder / "points.csv"}, folder / "stack.tif"
    return {
        "reference": reference,
        "quilt": lambda: command("quilt", **site, realizations=100, seed=1, output=stack),
        "summarize": lambda: command("summarize", input=stack, output=folder / "summary.tif"),
        "validate": lambda: command("validate", input=stack, **site, output=folder / "report.html"),
    }


def main() -> None:
    with tempfile.TemporaryDirectory() as folder, mock.patch.dict(os.environ, NUMBA_CACHE_DIR=f"{folder}/kernels"):
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # as on a user's machine
        commands = _commands(Path(folder))
        first, *rounds = ({name: run().seconds for name, run in commands.items()} for _ in range(1 + _ROUNDS))
    times = {name: statistics.median(own[name] for own in rounds) for name in commands}
    unit = times["reference"]
    times["all three"] = sum(times.values()) - unit
    times |= {f"the first {name}": first[name] for name in ("quilt", "validate")}
    table(("Command", "Seconds", "References"), ((name, time, time / unit) for name, time in times.items()))
