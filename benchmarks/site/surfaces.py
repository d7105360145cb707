"""A dipping, folded aquifer of 160 × 120 columns and 20 to 40 layers between two surfaces, with 30 boreholes.

| Figure | Meaning |
|---|---|
| beyond | cells that have a value beyond the surfaces, or none between them |
| thickness | the largest gap, in layers, between the sum of the classes' thicknesses and the aquifer's |
| honoured | the share of the logged cells between the surfaces that have their class |
| along the beds, level | the share of the cells that differ from the one 4 columns down the dip: at the same relative height in the aquifer, and at the same elevation |
| time | of the whole command on one thread, without starting Python, over that for a box of as many cells with the same logs |
"""  # noqa: E501

import contextlib
import io
import statistics
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import rasterio

from terraquilt.core.cli.main import main as terraquilt
from terraquilt.core.grid import Grid
from terraquilt.core.io.raster.writer import write_image
from terraquilt.core.synthetic.objects import make_image

from ..measuring import is_trial, table
from ..quality.images import images, saved

_ROWS, _COLUMNS, _MEAN_LAYERS = 120, 160, 30
_HOLES = 30
_LAG = 4
_RUNS = (  # a method, a layering, whether it has the boreholes, and the number of realizations
    ("quilt", "proportional", True, 4),
    ("quilt", "proportional", False, 10),
    ("directsampling", "proportional", True, 1),
    ("quilt", "flat", True, 2),
)
_TURNS = 3

_SOUTH, _EAST = np.mgrid[:_ROWS, :_COLUMNS]
_TOP = 100.213 - 0.3 * _EAST + 4 * np.sin(_SOUTH / 20)
_THICKNESS = _MEAN_LAYERS + 20 * ((_EAST + 0.5) / _COLUMNS - 0.5)
_BOTTOM = _TOP - _THICKNESS
_Z = np.arange(np.floor(_BOTTOM.min()), np.ceil(_TOP.max())).reshape(-1, 1, 1) + 0.5
_INSIDE = (_BOTTOM <= _Z) & (_Z < _TOP)
_HEIGHT = (_Z - _BOTTOM) / _THICKNESS  # from 0 at the bottom to 1 at the top


def _write_site(folder: Path) -> np.ndarray:
    """Write the surfaces, and the logs of the aquifer and of the box. Return the aquifer's, as (z, y, x)."""
    for name, surface in (("top", _TOP), ("bottom", _BOTTOM)):
        write_image(folder / f"{name}.tif", surface[None], Grid.plain((1, _ROWS, _COLUMNS)), False)
    truth = make_image((_MEAN_LAYERS, _ROWS, _COLUMNS), width=8, thickness=5, seed=1).astype(float)
    drilled = np.zeros((_ROWS, _COLUMNS), bool)
    drilled.flat[np.random.default_rng(0).choice(drilled.size, _HOLES, replace=False)] = True
    stretched = np.take_along_axis(truth, (_HEIGHT * _MEAN_LAYERS).astype(int).clip(0, _MEAN_LAYERS - 1), axis=0)
    logs = np.where(drilled & _INSIDE, stretched, np.nan)
    for name, cells, lowest in (("aquifer", logs, _Z.min()), ("box", np.where(drilled, truth, np.nan), 0.5)):
        layer, row, column = np.nonzero(~np.isnan(cells))
        records = np.c_[column + 0.5, _ROWS - row - 0.5, lowest + layer, cells[layer, row, column]]
        np.savetxt(folder / f"{name}.csv", records, "%g", ",", header="x,y,z,facies", comments="")
    return logs


def _seconds(*words: object) -> float:
    start = time.process_time()
    with contextlib.redirect_stderr(io.StringIO()) as log, contextlib.redirect_stdout(log):
        if terraquilt([str(word) for word in words]):
            raise RuntimeError(log.getvalue())
    return time.process_time() - start


def _read(path: Path) -> np.ndarray:
    with rasterio.open(path) as dataset:
        return dataset.read(masked=True).astype(np.float32).filled(np.nan)


def _contacts(field: np.ndarray) -> tuple[float, float]:
    """Return how often cells differ along the beds, and along a level."""
    near, far = (..., slice(None, -_LAG)), (..., slice(_LAG, None))
    layers = np.floor(_BOTTOM[far] + _HEIGHT[near] * _THICKNESS[far] - _Z.min() + 0.5).astype(int)
    followed = np.take_along_axis(field[far], layers.clip(0, len(field) - 1), axis=0)
    return float(np.nanmean(abs(field[near] - followed))), float(np.nanmean(abs(field[near] - field[far])))


def _rows(folder: Path) -> Iterator[tuple]:
    logs = _write_site(folder)
    logged = ~np.isnan(logs)
    (image,) = images("channels_3d")
    stack, thickness = folder / "aquifer.tif", folder / "thickness.tif"
    shared = ("--training-image", saved(image, folder), "--like", folder / "top.tif", "--seed", 1, "--threads", 1)
    for method, layering, has_logs, count in _RUNS:
        box = ["--layers", _MEAN_LAYERS, "--output", folder / "box.tif"]
        aquifer = ["--top-surface", folder / "top.tif", "--bottom-surface", folder / "bottom.tif", "--output", stack]
        if has_logs:
            box += ["--hard-data", folder / "box.csv"]
            aquifer += ["--hard-data", folder / "aquifer.csv"]
        _seconds(method, *shared, *box)  # loads the kernels
        run = (method, *shared, "--realizations", 1 if is_trial() else count)
        ratio = statistics.median(
            _seconds(*run, *aquifer, "--layering", layering) / _seconds(*run, *box)
            for _ in range(1 if is_trial() else _TURNS)
        )
        _seconds("summarize", "--input", stack, "--output", folder / "summary.tif", "--thickness", thickness)
        fields = _read(stack).reshape(-1, *_INSIDE.shape)
        yield (
            f"{method}, {layering}{'' if has_logs else ', no boreholes'}",
            np.count_nonzero(np.isnan(fields) == _INSIDE),
            float(abs(_read(thickness).sum(axis=0) - _THICKNESS).max()),
            float(np.mean(fields[:, logged] == logs[logged])) if has_logs else None,
            *_contacts(fields[0]),
            ratio,
        )


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        header = ("Method and layering", "beyond", "thickness", "honoured", "along the beds", "level", "time")
        table(header, _rows(Path(folder)))
