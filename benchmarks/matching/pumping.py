"""`matchheads` on the pumping test of Laloy et al. (2018): 49 heads with a noise of 0.01 m, among channels.

The grid has 125 × 125 cells, and the channels conduct 100 times as well as the rest. *Misfit* is the median, over the
noise. *Brier* is the score of the channels' probability against the true field, and *patterns* the pattern error, each
over that of free realizations. *Sureness* is the squared error of the ensemble's mean over what its spread predicts; 1
is right. *Time* is the processor's for a realization, in plain runs of `mf6` on the same model. It needs the public
data, and MODFLOW 6.
"""

import os
import subprocess
import tempfile
from pathlib import Path

import geopandas
import numpy as np
import pandas as pd
import shapely

from terraquilt.core import tools

from ..measuring import is_trial, table
from ..quality import score
from ..quality.images import public_file, read, read_bands
from ..site import find_mf6

TIMED = False  # processor times are compared
_SIDES = [shapely.LineString([(x, 0), (x, 125)]) for x in (0.5, 124.5)]
_FLOW = {
    "properties": pd.DataFrame({"code": [0, 1], "k (m/s)": [1e-4, 1e-2]}),
    "fixed_heads": geopandas.GeoDataFrame({"head": [10, 9]}, geometry=_SIDES),
    "wells": pd.DataFrame({"x": [62.5], "y": [62.5], "rate": [-1e-3]}),
}


def _processor_seconds() -> float:
    return sum(os.times()[:4])


def _brier(fields: np.ndarray, truth: np.ndarray) -> float:
    return float(np.mean((fields.mean(axis=0) - truth) ** 2 - fields.var(axis=0, ddof=1) / len(fields)))


def _row(data: Path, folder: Path, count: int) -> list[object]:
    image, truth = read(data / "image.tif"), read(data / "truth.tif")
    run = {"training_image": data / "image.tif", "seed": 1, "threads": 1}
    free = tools.quilt(**run, like=data / "truth.tif", realizations=count, output=folder / "free.tif")["output"]
    many = tools.quilt(**run, like=data / "truth.tif", realizations=50, output=folder / "many.tif")["output"]
    started = _processor_seconds()
    results = tools.matchheads(
        input=free,
        **run,
        **_FLOW,
        observations=data / "heads.csv",
        head_error=0.01,
        max_runs=10 if is_trial() else 1000,
        mf6=find_mf6(),
        output=folder / "matched.tif",
    )
    seconds = _processor_seconds() - started
    tools.exportmodflow(input=results["output"], **_FLOW, output=folder / "flow")
    started = _processor_seconds()
    for simulation in (folder / "flow").glob("realization_*"):
        subprocess.run([str(find_mf6())], cwd=simulation, check=True, capture_output=True)
    plain = _processor_seconds() - started
    fields, free_fields = read_bands(Path(results["output"])), read_bands(Path(many))
    sureness = np.mean((fields.mean(axis=0) - truth) ** 2) / (fields.var(axis=0, ddof=1).mean() * (1 + 1 / count))
    return [
        f"{results['matched']} of {count}",
        results["misfit"],
        results["runs"],
        _brier(fields, truth) / _brier(free_fields, truth),
        sureness,
        score.patterns(image, fields, True) / score.patterns(image, free_fields, True),
        seconds / plain,
    ]


def main() -> None:
    if (data := public_file("channels-heads")) and find_mf6():
        with tempfile.TemporaryDirectory() as folder:
            header = ["Matched", "Misfit", "Flow runs", "Brier", "Sureness", "Patterns", "Time"]
            table(header, [_row(data, Path(folder), 2 if is_trial() else 3)])
