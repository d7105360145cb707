"""How long a warm command takes for one small realization, against importing the libraries that it rests on.

The commands take turns, so that a busy spell weighs on all alike.
"""

import statistics
import tempfile
from pathlib import Path

from ..commands import command, python
from ..measuring import is_trial, table
from ..quality.images import images, saved

_ROUNDS = 3


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        points = Path(folder, "points.csv")
        points.write_text("x,y,value\n10.5,20.5,1\n70.5,40.5,0\n")
        job = {"extent": (0, 0, 100, 100), "output": Path(folder, "a.tif")}
        classes, values = (
            job | {"training_image": saved(image, Path(folder))} for image in images("channels", "pebbles")
        )
        cases = {
            "import numba, rasterio, scipy.fft": lambda: python("-c", "import numba, rasterio, scipy.fft"),
            "quilt, classes, 100 x 100": lambda: command("quilt", **classes),
            "quilt, classes, with a table of points": lambda: command("quilt", **classes, hard_data=points),
            "quilt, continuous": lambda: command("quilt", **values),
            "fpsim, classes": lambda: command("fpsim", **classes),
            "gosim, classes": lambda: command("gosim", **classes),
            "quilt --help": lambda: command("quilt", help=()),
        }
        rounds = [[case().seconds for case in cases.values()] for _ in range(1 if is_trial() else _ROUNDS + 1)]
    times = [statistics.median(column) for column in zip(*rounds[-_ROUNDS:], strict=True)]
    rows = [(name, time, time / times[0]) for name, time in zip(cases, times, strict=True)]
    table(("Command", "Seconds", "Against the imports"), rows)
