"""What places, names and describes a raster and its bands, carried to an output that is the same raster."""

import contextlib
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import rasterio
from rasterio.enums import ColorInterp

from .header import TAG, Header
from .image import Raster
from .source import open_source
from .writer import writing

_OF_THE_VALUES = ("STATISTICS_",)  # tags that describe the old values, not the band


def carry(source: Any, output: Any, bands: Sequence[int]) -> None:
    """Give the open dataset `output` the control points, tags and band metadata of `source`.

    `bands` holds, for each band of the output, its number in the source. Descriptions are the caller's to give.
    """
    points, crs = source.gcps
    if points and source.transform.is_identity:
        output.gcps = points, crs or rasterio.CRS()
    if rpcs := source.tags(ns="RPC"):
        output.update_tags(ns="RPC", **rpcs)
    for domain in (None, "IMAGERY", "GEOLOCATION"):
        _update_tags(output, 0, source.tags(ns=domain), domain)
    if output.gcps[0]:  # under "Point", GDAL moves control points by a cell each time that it writes them
        output.update_tags(AREA_OR_POINT="Area")
    units, scales, offsets = source.units, source.scales, source.offsets
    output.scales = [scales[band - 1] for band in bands]
    output.offsets = [offsets[band - 1] for band in bands]
    for own, band in enumerate(bands, 1):
        if units[band - 1]:
            output.set_band_unit(own, units[band - 1])
        for domain in (None, "IMAGERY"):
            _update_tags(output, own, source.tags(band, ns=domain), domain)
    roles = source.colorinterp
    plain = (ColorInterp.gray, ColorInterp.undefined, ColorInterp.palette, ColorInterp.alpha)
    if len(set(bands)) == len(bands) and any(roles[band - 1] not in plain for band in bands):
        output.colorinterp = [ColorInterp.undefined if roles[band - 1] in plain else roles[band - 1] for band in bands]


def _update_tags(output: Any, band: int, tags: dict[str, str], domain: str | None) -> None:
    # rasterio takes the tags as keywords, beside its own two.
    kept = {key: text for key, text in tags.items() if key not in (TAG, "ns", "bidx")}
    if kept := {key: text for key, text in kept.items() if not key.startswith(_OF_THE_VALUES)}:
        output.update_tags(band, ns=domain, **kept)


def write_same(path: str | Path, raster: Raster, header: Header) -> None:
    """Write an image that was read, as its file has it: with its type, nodata, place and descriptions."""
    if header.categorical and not header.classes:
        header = replace(header, classes=tuple(np.unique(raster.values[~np.isnan(raster.values)]).tolist()))
    with contextlib.ExitStack() as files:
        if raster.origin is None:
            files.enter_context(writing(path, raster.grid, header, raster.values.dtype)).write(0, raster.values)
            return
        file, bands = raster.origin
        dataset = files.enter_context(open_source(file, "image")).dataset
        stored = np.stack([dataset.read(band) for band in bands])
        named = [dataset.descriptions[band - 1] or "" for band in bands]
        files.enter_context(rasterio.Env(GDAL_TIFF_INTERNAL_MASK=True))
        grid, nodata = replace(raster.grid, shape=stored.shape), dataset.nodatavals[bands[0] - 1]
        if dataset.transform.is_identity:  # no georeferencing in, none out
            grid = replace(grid, north=0.0, cell_height=-1.0)
        output = files.enter_context(
            writing(path, grid, header, stored.dtype, nodata, named if any(named) else None, exact=True)
        ).dataset
        if not dataset.transform.is_identity:
            output.transform = dataset.transform
        carry(dataset, output, bands)
        output.write(stored)
        if nodata is None and not (visible := dataset.read_masks(bands[0])).all():
            output.write_mask(visible)
