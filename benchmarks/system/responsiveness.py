"""Whether long commands show progress and honour Cancel, run as the plugin runs them, on all processors.

The *silence* is the longest time without a step of the bar or a line of the log. Cancel is pressed in three further
runs, after a quarter, a half and three quarters of the time, and the longest wait for the end is given.
"""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from terraquilt import core

from ..commands import command_line
from ..measuring import table
from ..quality.images import images, saved

_SIDE, _POINTS = 2000, 5000


def _started(line: list[object]) -> subprocess.Popen:
    streams = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    return subprocess.Popen([sys.executable, *map(str, line)], env=os.environ | {"TERRAQUILT_PROTOCOL": "1"}, **streams)


def _seconds_and_silence(line: list[object]) -> tuple[float, float]:
    times = [time.perf_counter()]
    with _started(line) as process:
        times += [time.perf_counter() for _ in process.stdout]
        if process.wait():
            sys.exit(f"The command failed: {line}")
    return times[-1] - times[0], max(np.diff(times))


def _wait_for_cancel(line: list[object], after: float) -> float:
    with _started(line) as process:
        time.sleep(after)
        pressed = time.perf_counter()
        process.communicate()  # which ends its input, as Cancel does
        return time.perf_counter() - pressed


def _jobs(folder: Path) -> Iterator[tuple[str, list[object]]]:
    (image,) = images("channels")
    truth = core.quilt(image.values, (_SIDE, _SIDE), seed=2)[0]
    rows, columns = np.random.default_rng(0).integers(_SIDE, size=(2, _POINTS))
    records = np.c_[columns + 0.5, _SIDE - 0.5 - rows, truth[rows, columns]]
    np.savetxt(folder / "points.csv", records, "%g", ",", header="x,y,value", comments="")
    site, stack = {"training_image": saved(image, folder), "hard_data": folder / "points.csv"}, folder / "quilt.tif"
    for method, count, side in (
        ("quilt", 8, _SIDE),
        ("fpsim", 4, _SIDE),
        ("gosim", 2, _SIDE),
        ("varmax", 2, _SIDE),
        ("directsampling", 1, 1600),
    ):
        grid = {"extent": (0, 0, side, side), "realizations": count, "seed": 1}
        yield f"{count} of {side} × {side}", command_line(method, **site, **grid, output=folder / f"{method}.tif")
    yield "those of quilt", command_line("validate", input=stack, **site, output=folder / "report.html")
    yield "those of quilt", command_line("summarize", input=stack, output=folder / "summary.tif")
    yield "1 of 4000 × 4000", command_line("gaussianfield", columns=4000, rows=4000, output=folder / "field.tif")


def _rows(folder: Path) -> Iterator[tuple]:
    for realizations, line in _jobs(folder):
        seconds, silence = _seconds_and_silence(line)
        waits = [_wait_for_cancel(line, share * seconds) for share in (0.25, 0.5, 0.75)]
        yield line[1], realizations, seconds, silence, max(waits)


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        table(("Tool", "Realizations", "Seconds", "Silence (s)", "Cancel (s)"), _rows(Path(folder)))
