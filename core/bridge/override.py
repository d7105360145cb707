"""Copy a raster with the CRS, the place and the nodata values that its layer has in QGIS."""

import json
import math
from typing import Any

import numpy as np
import rasterio
import rasterio.shutil
from rasterio import warp
from rasterio.crs import CRS
from rasterio.errors import RasterioError
from rasterio.transform import Affine

from ..cli.console import Console
from ..errors import TerraquiltError
from ..io import gdal
from ..io.raster.source import open_source

Ranges = list[tuple[float, float]]  # closed; an end that is NaN is open


def run(console: Console, source: str, copy: str, changes_text: str) -> None:
    """Apply `crs`, `anchor`, `keep_nodata` and `ranges` (a list a band). Without ranges the copy is virtual."""
    changes = json.loads(changes_text)
    with open_source(source, "layer") as opened, gdal.settings():
        is_whole = "ranges" in changes or opened.is_copy  # a virtual copy of a temporary file would outlive it
        form = {"driver": "GTiff", "interleave": "band", "bigtiff": "if_safer"} if is_whole else {"driver": "VRT"}
        try:
            rasterio.shutil.copy(opened.dataset, copy, **form)
            with rasterio.open(copy, "r+") as dataset:
                if "crs" in changes:
                    dataset.crs = CRS.from_user_input(changes["crs"]) if changes["crs"] else CRS()
                if "anchor" in changes:
                    _move(dataset, **changes["anchor"])
                kept = opened.dataset.nodatavals if changes.get("keep_nodata", True) else [None] * dataset.count
                if "ranges" in changes:
                    _hide(dataset, changes["ranges"], kept, opened.label)
                elif not changes.get("keep_nodata", True):
                    dataset.nodata = None
        except RasterioError as error:
            raise TerraquiltError(
                f"The {opened.label} could not be copied with the CRS and nodata values set in QGIS ({error}). "
                "Check the free disk space, or save the layer as a GeoTIFF first."
            ) from error


def _move(dataset: Any, point: list[float], drawn_at: list[float], crs: str) -> None:
    """Move the raster so that the engine's own reprojection takes its `point` to `drawn_at` in `crs`."""
    (x,), (y,) = warp.transform(CRS.from_user_input(crs), dataset.crs, drawn_at[:1], drawn_at[1:])
    if np.isfinite([x, y]).all():
        east = math.remainder(x - point[0], 360) if dataset.crs.is_geographic else x - point[0]
        dataset.transform = Affine.translation(east, y - point[1]) * dataset.transform


def _hide(dataset: Any, ranges: list[Ranges], nodata: list[float | None], label: str) -> None:
    """Give the hidden cells of all bands one value, which no visible cell has."""

    def read(band: int) -> tuple[np.ndarray, np.ndarray]:
        stored = dataset.read(band + 1)
        shown = stored.astype(float) * dataset.scales[band] + dataset.offsets[band]  # QGIS compares scaled values
        hidden = np.zeros(stored.shape, bool) if nodata[band] is None else stored == nodata[band]
        for low, high in ranges[band]:
            hidden |= ~(shown < low) & ~(shown > high)
        return stored, hidden

    bands, dtype = range(dataset.count), np.dtype(dataset.dtypes[0])
    free: float | None = np.nan
    if dtype.kind != "f":
        visible = np.unique(np.concatenate([np.unique(stored[~hidden]) for stored, hidden in map(read, bands)]))
        highest = min(np.iinfo(dtype).max, 2**31 - 1)
        tried = np.arange(highest, max(highest - len(visible), np.iinfo(dtype).min) - 1, -1)
        free = next(iter(tried[~np.isin(tried, visible)].tolist()), None)
    if free is None:
        raise TerraquiltError(f"The {label} hides other values in each band. Set the same nodata values on all.")
    for band in bands:
        stored, hidden = read(band)
        stored[hidden] = free
        dataset.write(stored, band + 1)
    dataset.nodata = free
