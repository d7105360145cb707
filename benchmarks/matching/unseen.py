"""`matchheads` on a generated site, judged by 200 heads that it never saw.

The site has 50 × 50 cells of 10 m, with channels that conduct 30 times as well as the rest, recharge, a well, and fixed
heads on two sides. Its true field shares nothing with the image. 8 realizations are matched to 36 heads, whose error is
0.03 m. *Error* is that of the ensemble's mean, over that of the free realizations. *Coverage* is the share of the
unseen heads in the range in which 80% should lie. MODFLOW 6 gives all heads.
"""

import tempfile
from pathlib import Path

import geopandas
import numpy as np
import pandas as pd
import shapely

from terraquilt.core import tools
from terraquilt.core.inference.matching.verdict import Verdict

from ..measuring import is_trial, table
from ..site import find_mf6

TIMED = False
_ERROR, _SEEN, _UNSEEN, _COUNT = 0.03, 36, 200, 8
_GRID = {"cell_size": 10, "crs": "EPSG:32633"}
_WEST, _SOUTH = 500_000, 4_000_000
_SIDES = [shapely.LineString([(x, _SOUTH), (x, _SOUTH + 500)]) for x in (_WEST + 5, _WEST + 495)]
_FLOW = {
    "properties": pd.DataFrame({"code": [0, 1], "k (m/d)": [1, 30]}),
    "fixed_heads": geopandas.GeoDataFrame({"head": [22, 20]}, geometry=_SIDES, crs=_GRID["crs"]),
    "wells": pd.DataFrame({"x": [_WEST + 305], "y": [_SOUTH + 255], "rate": [-40]}),
    "recharge": 5e-4,
    "z_size": 10,
}


def _extent(side: float) -> tuple[float, ...]:
    return _WEST, _SOUTH, _WEST + side, _SOUTH + side


def _heads(stack: Path, wells: pd.DataFrame) -> np.ndarray:
    """Return the heads (realization, well)."""
    outputs = {"output": stack.with_suffix(""), "residuals": stack.with_suffix(".gpkg")}
    tools.exportmodflow(input=stack, **_FLOW, observations=wells.assign(head=20), mf6=find_mf6(), threads=1, **outputs)
    return np.asarray(geopandas.read_file(outputs["residuals"])["simulated"]).reshape(-1, len(wells))


def _row(site: int, folder: Path) -> list[object]:
    image, truth, free, matched = (folder / f"{name}_{site}.tif" for name in ("image", "truth", "free", "matched"))
    tools.makeimage(extent=_extent(2500), **_GRID, width=50, seed=0, output=image)
    tools.makeimage(extent=_extent(500), **_GRID, width=50, seed=site, output=truth)
    generator = np.random.default_rng(site)
    rows, columns = np.divmod(generator.choice(50 * 46, _SEEN + _UNSEEN, replace=False), 46)
    wells = pd.DataFrame({"x": _WEST + 25 + 10 * columns, "y": _SOUTH + 5 + 10 * rows})
    observed = _heads(truth, wells)[0] + generator.normal(0, _ERROR, len(wells))
    run = {"training_image": image, "seed": site, "threads": 1}
    tools.quilt(**run, like=truth, realizations=_COUNT, output=free)
    seen = {"observations": wells.assign(head=observed)[:_SEEN], "head_error": _ERROR}
    results = tools.matchheads(input=free, **run, **_FLOW, **seen, max_runs=10 if is_trial() else 1000, output=matched)
    (error, coverage), (free_error, _) = (
        Verdict(_heads(stack, wells), observed, np.full(len(wells), _ERROR)).prediction(np.arange(len(wells)) >= _SEEN)
        for stack in (matched, free)
    )
    return [site, f"{results['matched']} of {_COUNT}", results["misfit"], results["runs"], error / free_error, coverage]


def main() -> None:
    if find_mf6():
        with tempfile.TemporaryDirectory() as folder:
            header = ["Site", "Matched", "Misfit", "Flow runs", "Error", "Coverage"]
            table(header, [_row(1, Path(folder))])
