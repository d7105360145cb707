"""Where the time of each tool from logs to decisions goes, and how time and memory grow in a job ten times as large.

The pile is that of [large_pile](#large_pile), in 5 realizations: on 100 × 100 × 60 cells with 100 holes, and on
316 × 316 × 60 with 1,000. The aquifer is that of [flow_cost](#flow_cost), in 2 realizations: on 50 × 50 × 6 cells,
and on 158 × 158 × 6. `matchheads` takes 40 flow runs for one realization, on 100 × 100 and 316 × 316 cells. A solution
of flow, MODFLOW's or ours, takes longer for each cell as the grid widens.

Commands run on one thread. *Seconds* leave the imports out, which would flatter the growth. The shares are those of the
larger job, by the folder of `core/` that was last on the stack when a timer rang.
"""

import json
import tempfile
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from terraquilt import definitions

from ..commands import command_line, python
from ..measuring import is_trial, table
from ..quality.images import images, saved
from ..site import find_mf6
from ..site.flow_cost import write_aquifer
from ..site.large_pile import write_site

_SAMPLED = """
import collections, json, pathlib, runpy, signal, sys, time
record, *sys.argv = sys.argv[1:]
core, seconds, last = pathlib.Path(sys.argv[0], "core"), collections.Counter(), time.perf_counter()

def place(frame):
    files = []
    while frame:
        files.append(frame.f_code.co_filename)
        frame = frame.f_back
    own = [pathlib.Path(file).relative_to(core) for file in files if file.startswith(str(core))]
    own = [file for file in own if len(file.parts) > 1 and file.parts[0] != "kernels"]
    if not own or any("importlib._bootstrap" in file for file in files):
        return "imports"
    return "MODFLOW" if own[0].stem == "programs" else f"`{own[0].parent.as_posix()}`"

def ring(number, frame):
    global last
    now = time.perf_counter()
    seconds[place(frame)] += now - last
    last = now

signal.signal(signal.SIGALRM, ring)
signal.setitimer(signal.ITIMER_REAL, 0.005, 0.005)
try:
    runpy.run_path(sys.argv[0], run_name="__main__")
finally:
    signal.setitimer(signal.ITIMER_REAL, 0)
    pathlib.Path(record).write_text(json.dumps(seconds))
"""

Job = tuple[str, str, dict[str, object]]  # its name in the table, its tool, and that tool's settings


class _Spent(NamedTuple):
    seconds: Counter[str]  # by folder
    megabytes: int


def _pile_jobs(folder: Path, side: int, holes: int) -> Iterator[Job]:
    (image,) = images("channels_3d")
    assert image.truth is not None
    pile, run = write_site(folder, image.truth, side, holes), {"realizations": 5, "seed": 1}
    fitted, units, facies, k = (folder / f"{name}.tif" for name in ("fitted", "units", "facies", "k"))
    logs = {"hard_data": folder / "facies.gpkg"}
    grid = {name: pile[name] for name in ("like", "layers", "z_origin", "z_size")}
    yield "`fitimage`", "fitimage", {**logs, **grid, "seed": 1, "output": fitted}
    local = {"training_image": fitted, "proportions": "local", "output": folder / "local.tif"}
    yield "`quilt`, local proportions", "quilt", {**logs, **grid, **run, **local}
    yield "`simulateunits`", "simulateunits", {**pile, **run, "output": units}
    within = {"units": units, "training_image": saved(image, folder), "output": facies}
    yield "`quilt`, within units", "quilt", {**logs, **run, **within}
    laws = {"properties": folder / "properties.csv", "seed": 1}
    yield "`assignproperties`", "assignproperties", {"input": facies, **laws, "output": k}
    yield "`mapcolumns`", "mapcolumns", {"input": k, "quantity": "transmissivity", "output": folder / "maps.tif"}
    (folder / "line.csv").write_text(f'wkt\n"LINESTRING (1 1, {side - 1} {side - 1})"\n')
    shown = {"lines": folder / "line.csv", "boreholes": folder / "facies.gpkg", "classes": 1}
    yield "`scene`", "scene", {"input": facies, **shown, "output": folder / "scene.gpkg"}


def _flow_jobs(folder: Path, side: int) -> Iterator[Job]:
    mf6, flow = {"mf6": find_mf6()}, folder / "flow"
    aquifer = write_aquifer(folder, 5 * side, layers=6, count=2)
    yield "`exportmodflow`", "exportmodflow", {**aquifer, **mf6, "output": flow, "heads": folder / "heads.tif"}
    yield "`capturezone`", "capturezone", {"input": flow, **mf6, "time": 365.25, "output": folder / "zone.tif"}
    sheet = write_aquifer(folder, 10 * side, layers=1, count=1) | mf6
    del sheet["wells"]
    rows = [f"{side * x + 5},{side * y + 5},{42 - x / 5 + (x + y) % 3 / 10}" for x in (2, 5, 8) for y in (1, 3, 5, 9)]
    (folder / "observed.csv").write_text("\n".join(["x,y,head", *rows]))
    sheet |= {"observations": folder / "observed.csv", "head_error": 0.02, "max_runs": 40, "seed": 1}
    yield "`matchheads`", "matchheads", {**sheet, "training_image": folder / "image.tif", "output": folder / "met.tif"}


def _spent(tool: str, settings: dict[str, object], folder: Path) -> _Spent:
    if any(parameter.name == "threads" for parameter in definitions.tool(tool).parameters):
        settings = settings | {"threads": 1}
    cost = python("-c", _SAMPLED, folder / "seconds.json", *command_line(tool, **settings))
    seconds = Counter(json.loads((folder / "seconds.json").read_text()))
    del seconds["imports"]
    return _Spent(seconds, cost.megabytes)


def _jobs(folder: Path, side: int, holes: int) -> Iterator[Job]:
    for part in ("pile", "aquifer"):
        (folder / part).mkdir(parents=True)
    yield from _pile_jobs(folder / "pile", side, holes)
    if find_mf6():
        yield from _flow_jobs(folder / "aquifer", side)


def _rows(folder: Path) -> Iterator[tuple]:
    sizes = ("warming", 60, 40), ("small", 100, 100), ("large", 100 if is_trial() else 316, 1000)
    for jobs in zip(*(_jobs(folder / name, side, holes) for name, side, holes in sizes), strict=True):
        _, small, large = (_spent(tool, settings, folder) for _, tool, settings in jobs)
        whole = large.seconds.total()
        shares = ", ".join(f"{place} {part / whole:.0%}" for place, part in large.seconds.most_common(3))
        times = float(whole), whole / small.seconds.total()
        yield jobs[0][0], *times, large.megabytes, large.megabytes / small.megabytes, shares


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        header = ("Tool", "Seconds, large", "Over the small job's", "Peak memory, MB", "Over the small job's")
        table((*header, "Where the time goes"), _rows(Path(folder)))
