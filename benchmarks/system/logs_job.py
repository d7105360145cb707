"""From a table of drillers' logs to a section, as five warm commands on all processors.

The logs are those of Scott Valley, as coarse and fine ground, on cells of 200 × 200 × 4 m between the ground and the
base of the valley's groundwater model. The image is fitted, and the 50 realizations take local proportions. The
reference is the time to import numba, rasterio and `scipy.fft`. It needs the public data.
"""

import statistics
import tempfile
from collections.abc import Callable
from pathlib import Path

from ..commands import Cost, command, reference
from ..measuring import is_trial, table
from ..quality.images import public_file
from ..site.scott_flow import scott_inputs

_ROUNDS = 3
_LINE = 'wkt\n"LINESTRING (505000 4600000, 516000 4600000)"\n'


def _commands(site: Path, folder: Path) -> dict[str, Callable[[], Cost]]:
    logs, volume = scott_inputs(site, folder)
    lines, image, stack, summary = (folder / name for name in ("logs.gpkg", "image.tif", "stack.tif", "summary.tif"))
    (folder / "line.csv").write_text(_LINE)
    simulated = {"training_image": image, "hard_data": lines, **volume, "proportions": "local", "realizations": 50}
    drawn = {"line": folder / "line.csv", "boreholes": lines, "picture": folder / "section.png"}
    return {
        "reference": reference,
        "importboreholes": lambda: command("importboreholes", **logs, output=lines),
        "fitimage": lambda: command("fitimage", hard_data=lines, **volume, seed=1, output=image),
        "quilt": lambda: command("quilt", **simulated, seed=1, output=stack),
        "summarize": lambda: command("summarize", input=stack, output=summary),
        "section": lambda: command("section", input=summary, **drawn, output=folder / "section.tif"),
    }


def main() -> None:
    if not (site := public_file("california")):
        return
    with tempfile.TemporaryDirectory() as folder:
        commands = _commands(site, Path(folder))
        _, *rounds = ({name: run() for name, run in commands.items()} for _ in range(2 if is_trial() else 1 + _ROUNDS))
    times = {name: statistics.median(own[name].seconds for own in rounds) for name in commands}
    peaks = {name: max(own[name].megabytes for own in rounds) for name in commands}
    unit = times["reference"]
    times["all five"], peaks["all five"] = sum(times.values()) - unit, max(peaks.values())
    rows = ((name, time, time / unit, peaks[name]) for name, time in times.items())
    table(("Command", "Seconds", "References", "Peak memory, MB"), rows)
