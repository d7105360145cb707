"""Flow in Scott Valley, California, from its drillers' logs, against the 74 heads of autumn 2021.

Realizations of coarse and fine ground are quilted from an image of lenses, on cells of 200 × 200 × 4 m that follow the
ground. Nothing is fitted to the heads. The conductivities are usual ones for sand and gravel, 30 m/d, and for silt and
clay, 0.01 m/d, and a tenth of those vertically. The only boundaries are a recharge of 100 mm a year, and seepage: the
river, its tributaries and the irrigation wells are left out. Heads above the ground are the greatest in any
realization. The logs are the California Department of Water Resources', and the surfaces and heads are from Scantlebury
and others. `scripts/modflow` installs MODFLOW 6.
"""

import tempfile
import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import rasterio

from terraquilt.core import tools
from terraquilt.core.io.raster.stacks.stack import open_stack

from ..measuring import table
from ..quality.images import public_file
from . import find_mf6

TIMED = False
_REALIZATIONS = 3
_CELLS: dict[str, Any] = {"cell_size": 200, "z_size": 4, "crs": "EPSG:26910"}


def scott_inputs(site: Path, folder: Path) -> tuple[dict[str, Any], dict[str, Any]]:
    """Return the settings that import the valley's logs, and those of its volume. Their files go into `folder`."""
    with rasterio.open(site / "scott_ground.tif") as ground, rasterio.open(site / "scott_base.tif") as base:
        with rasterio.open(folder / "base.tif", "w", **base.profile) as mended:
            mended.write(np.minimum(base.read(), ground.read()))  # they cross in a few columns
        extent = tuple(ground.bounds)
    (folder / "classes.csv").write_text("value,code\nfine,0\ncoarse,1\nunknown,ignore\n")
    logs = {"crs": "EPSG:3310", "value_field": "Classification", "class_table": folder / "classes.csv"}
    surfaces = {"top_surface": site / "scott_ground.tif", "bottom_surface": folder / "base.tif", "layering": "top"}
    area = {"extent": extent, "mask": site / "scott_outline.gpkg", "partial_data": True}  # the table has Shasta's too
    return logs | {"intervals": site / "logs.csv"}, surfaces | area | _CELLS


def _simulate(site: Path, folder: Path) -> None:
    logs, volume = scott_inputs(site, folder)
    tools.importboreholes(**logs, output=folder / "logs.gpkg")
    lenses: dict[str, Any] = {"objects": "ellipses", "width": 800, "thickness": 9, "proportion": 0.5, "seed": 1}
    tools.makeimage(extent=(0, 0, 12_000, 12_000), layers=20, **_CELLS, **lenses, output=folder / "image.tif")
    inputs: dict[str, Any] = {"training_image": folder / "image.tif", "hard_data": folder / "logs.gpkg", **volume}
    tools.quilt(**inputs, realizations=_REALIZATIONS, seed=1, output=folder / "stack.tif")


def _above_ground(folder: Path) -> tuple[float, float, float]:
    """Return how far the water table rises above the ground, and any head; and the share of columns with one over 1."""
    with open_stack(folder / "stack.tif") as stack, open_stack(folder / "heads.tif") as heads:
        ground = stack.header.surfaces.top if stack.header.surfaces else np.nan
        rises = np.array([heads.realization(index)[::-1] for index in range(_REALIZATIONS)]) - ground
    water_table = np.take_along_axis(rises, (~np.isnan(rises)).argmax(axis=1)[:, None], axis=1)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # of the columns outside the valley
        highest = np.nanmax(rises, axis=1)
    return np.nanmax(water_table), np.nanmax(highest), np.mean(highest[~np.isnan(highest)] > 1)


def _rows(site: Path, folder: Path) -> Iterator[tuple[object, ...]]:
    _simulate(site, folder)
    (folder / "properties.csv").write_text("code,k (m/d),k33 (m/d)\n0,0.01,0.001\n1,30,3\n")
    real: dict[str, Any] = {"recharge": 100, "recharge_unit": "mm/a", "seepage": True}
    cases = {
        "none: the made-up gradient": {},
        "recharge and seepage": real,
        "the same, unconfined": real | {"unconfined": True},
    }
    for name, boundaries in cases.items():
        found = tools.exportmodflow(
            input=folder / "stack.tif",
            properties=folder / "properties.csv",
            observations=site / "scott_heads.csv",
            mf6=find_mf6(),
            output=tempfile.mkdtemp(dir=folder),
            heads=folder / "heads.tif",
            **boundaries,
        )
        water_table, any_head, share = _above_ground(folder)
        solved, spanned = f"{found['solved']} of {_REALIZATIONS}", f"{found['spanned_share']:.0%}"
        yield name, solved, found["misfit"], spanned, water_table, any_head, f"{share:.0%}"


def main() -> None:
    if find_mf6() and (site := public_file("california")):
        with tempfile.TemporaryDirectory() as name:
            header = ("Boundaries", "Solved", "Misfit (m)", "Spanned", "Water table above the ground (m)")
            table((*header, "Any head above it (m)", "Columns with one over 1 m"), _rows(site, Path(name)))
