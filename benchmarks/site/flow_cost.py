"""What `exportmodflow` and `capturezone` cost beside MODFLOW 6 itself, on 200 × 200 × 30 cells of channels.

The aquifer lies between two fixed heads, with recharge and a well, whose zone is that of a year. Times are those of
the processor for one realization, so ours hold the start of the program too, which more realizations share. Memory is
the peak of our own process, and its growth is measured on 40 × 40 × 6 cells. `scripts/modflow` installs MODFLOW 6.
"""

import json
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from terraquilt.core import tools

from .. import ROOT
from ..commands import command_line
from ..measuring import is_trial, table
from . import find_mf6

TIMED = False  # it compares two processes of one run
_WATCHED = """
import json, resource, runpy, sys
sys.argv = sys.argv[1:]
try:
    runpy.run_path(sys.argv[0], run_name="__main__")
except SystemExit as ending:
    if ending.code:
        raise
own, modflow = map(resource.getrusage, (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
print(json.dumps([own.ru_utime + own.ru_stime, modflow.ru_utime + modflow.ru_stime, own.ru_maxrss]))
"""
# A child's peak memory starts at its parent's, so a small process stands between.
_BETWEEN = "import subprocess, sys; sys.exit(subprocess.call(sys.argv[1:]))"
_BYTES_PER_UNIT = 1 if sys.platform == "darwin" else 1024


def _cost(tool: str, **options: object) -> np.ndarray:
    """Return our seconds, MODFLOW's, and our megabytes."""
    words = map(str, command_line(tool, mf6=find_mf6(), threads=1, **options))
    watched = [sys.executable, "-c", _BETWEEN, sys.executable, "-c", _WATCHED, *words]
    printed = subprocess.run(watched, cwd=ROOT, check=True, capture_output=True).stdout
    return np.asarray(np.array(json.loads(printed.splitlines()[-1])) * (1, 1, _BYTES_PER_UNIT / 1e6))


def write_aquifer(folder: Path, side: int, layers: int, count: int) -> dict[str, object]:
    """Write `image.tif`, a stack of `count` realizations and its boundaries. Return the settings of its flow."""
    image, stack = folder / "image.tif", folder / f"stack{count}.tif"
    tools.makeimage(
        extent=(0, 0, side, side), cell_size=10, layers=layers, z_size=1, width=80, thickness=4, seed=1, output=image
    )
    tools.quilt(training_image=image, realizations=count, seed=1, output=stack)
    lines = [f'"LINESTRING ({x} 0, {x} {side})",{head}' for x, head in ((5, 42), (side - 5, 40))]
    (folder / "sides.csv").write_text("\n".join(["WKT,head", *lines]))
    (folder / "well.csv").write_text(f"x,y,rate\n{0.7 * side + 5},{0.5 * side + 5},-200\n")
    (folder / "properties.csv").write_text("code,k,k33,porosity\n0,0.1,0.01,0.15\n1,20,2,0.25\n")
    boundaries = {"fixed_heads": folder / "sides.csv", "wells": folder / "well.csv", "recharge": 1e-4}
    return {"input": stack, "properties": folder / "properties.csv", **boundaries}


def _costs(folder: Path, side: int, layers: int, count: int) -> np.ndarray:
    aquifer, flow = write_aquifer(folder, side, layers, count), folder / f"flow{count}"
    export = _cost("exportmodflow", **aquifer, output=flow, heads=folder / "heads.tif")
    return np.array([export, _cost("capturezone", input=flow, time=365.25, output=folder / "zone.tif")])


def _time_rows(folder: Path) -> Iterator[tuple[object, ...]]:
    costs = _costs(folder, *((600, 6) if is_trial() else (2000, 30)), count=1)
    both = (*costs[:, :2].sum(axis=0), costs[:, 2].max())
    for tool, (own, modflow, memory) in zip(("`exportmodflow`", "`capturezone`", "both"), (*costs, both), strict=True):
        yield tool, own, modflow, own / modflow, memory


def _memory_rows(folder: Path) -> Iterator[tuple[object, ...]]:
    for count in (5, 50):
        yield count, *_costs(folder, 400, 6, count)[:, 2]


def main() -> None:
    if find_mf6():
        with tempfile.TemporaryDirectory() as name:
            table(("Tool", "Our seconds", "MODFLOW's", "Ours over MODFLOW's", "Our MB"), _time_rows(Path(name)))
            table(("Realizations", "MB of `exportmodflow`", "MB of `capturezone`"), _memory_rows(Path(name)))
