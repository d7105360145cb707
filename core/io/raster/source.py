"""Windows of any raster that GDAL reads: north-up, scaled, and NaN where unknown."""

import contextlib
import html
import logging
import math
import os
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import rasterio
from rasterio.enums import ColorInterp, MaskFlags
from rasterio.errors import RasterioError
from rasterio.windows import Window

from ...errors import TerraquiltError
from ...grid import Grid
from .. import gdal
from ..crs import vertical_axis
from ..exchange import ascii_grid, netcdf
from ..output import protect
from ..quantities.labels import read_qualifier
from ..quantities.units import LENGTH, ratio
from .header import TAG, Header, Layering, Legend, decode
from .voids import Voids

log = logging.getLogger(__name__)

ALL = slice(None)
_SIGNATURES = (b"II*\0", b"MM\0*", b"II+\0", b"MM\0+", b"\x89PNG", b"\xff\xd8\xff")
_UNIT_TAGS = ("units", "unit", "unittype", "zunits", "z_units", "vertical_units", "elevation_units")
ALMOST_NODATA = 4 * 2.0**-23  # of the nodata value: GDAL masks what is this close, as after a change of precision
_HUGE = 3e38  # programs round the lowest float32, their usual nodata, in several ways


@contextlib.contextmanager
def open_source(path: str | Path, name: str) -> Iterator["Source"]:
    """Open a raster. `name` says what it is to the user, such as 'training image'."""
    label = f"{name} '{path}'"
    located = os.path.abspath(path) if os.path.exists(path) else str(path)
    with gdal.settings(), ascii_grid.checked(located, label) as readable:
        try:
            with gdal.logged_faults() as faults:
                dataset = gdal.open_dataset(readable)
        except (RasterioError, UnicodeError) as error:
            raise _unopened(path, label, error) from error
        with dataset:
            protect(dataset.files, name)
            if any("IO error" in fault for fault in faults) or _is_short(dataset):
                raise _damaged(label, "it ends too early")
            with netcdf.by_own_axes(dataset, label) as ordered:
                yield Source(ordered, label, is_copy=ordered is not dataset)


class Source:
    """An open raster. `grid` has one layer; `header` and `layering` are None where its tags don't tell."""

    def __init__(self, dataset: Any, label: str, is_copy: bool = False) -> None:
        self.dataset, self.label = dataset, label
        self.is_copy = is_copy  # whether `dataset` is a temporary file, which goes when the source is closed
        self._voids: Voids | None = None
        if not dataset.count:
            raise TerraquiltError(
                f"The {label} holds several rasters, or none. Name one: {', '.join(dataset.subdatasets[:10])}"
            )
        if "complex" in dataset.dtypes[0]:
            raise TerraquiltError(f"The {label} holds complex numbers. Convert it to amplitudes first.")
        self._nodata = [None if value is None or math.isnan(value) else value for value in dataset.nodatavals]
        self._scales, self._offsets, self._one_type = dataset.scales, dataset.offsets, len(set(dataset.dtypes)) == 1
        self._alpha = self._alpha_band()
        self._masks = [_mask_band(band, set(flags)) for band, flags in enumerate(dataset.mask_flag_enums, 1)]
        self.count: int = dataset.count - bool(self._alpha)
        self.header, self.layering = self._tags()
        self.grid = _north_up(dataset, label, bool(self.layering and self.layering.georeferenced))
        transform = dataset.transform
        self.rotated = _is_rotated(transform)
        self._upright = transform.is_identity or (not self.rotated and transform.a > 0 > transform.e)

    def read(self, bands: Sequence[int], rows: slice = ALL, columns: slice = ALL, scaled: bool = True) -> np.ndarray:
        """Return (band, y, x) of `grid`, in single precision if that holds the file's type."""
        top, bottom, _ = rows.indices(self.grid.shape[1])
        left, right, _ = columns.indices(self.grid.shape[2])
        if self._upright:
            return self._stored(list(bands), Window(left, top, right - left, bottom - top), scaled)
        _, y, x = self.grid.centres()
        inverse, x, y = ~self.dataset.transform, x[None, left:right], y[top:bottom, None]
        across = np.floor(inverse.a * x + inverse.b * y + inverse.c).astype(np.int64)
        down = np.floor(inverse.d * x + inverse.e * y + inverse.f).astype(np.int64)
        column, row = across.clip(0, self.dataset.width - 1), down.clip(0, self.dataset.height - 1)
        window = Window(column.min(), row.min(), np.ptp(column) + 1, np.ptp(row) + 1)
        values = self._stored(list(bands), window, scaled)[:, row - row.min(), column - column.min()]
        values[:, (column != across) | (row != down)] = np.nan
        return np.ascontiguousarray(values)

    def unit(self, band: int = 1) -> str:
        """Return the unit that a band states, as GDAL's unit type or in a tag."""
        axis, said = vertical_axis(self.grid.crs), read_qualifier(self.dataset.units[band - 1] or "", LENGTH)
        if axis and said.unit and not (said.reference or said.unknown) and ratio(said.unit.size, axis.unit) == 1:
            return ""  # GDAL repeats the unit of a compound CRS, also for a slope that was made from the DEM
        tags = {key.lower(): text for key, text in (self.dataset.tags() | self.dataset.tags(band)).items()}
        return str(self.dataset.units[band - 1] or next((tags[key] for key in _UNIT_TAGS if key in tags), ""))

    def find_voids(self, are_elevations: bool = False) -> None:
        """From now on, read the usual codes for nodata as unknown, though no tag declares them."""
        self._voids = Voids(self.label, are_elevations)

    def legend(self, band: int = 1) -> Legend:
        """Return the names and colours of the classes: our tag's, or GDAL's category names and colour table."""
        if self.header and self.header.classes:
            return self.header.legend
        try:
            colours = self.dataset.colormap(band)
        except ValueError:
            colours = {}
        return Legend(self._category_names(band), colours)

    def _stored(self, bands: list[int], window: Window, scaled: bool) -> np.ndarray:
        try:
            stored = self._read_alike(bands, window)
            hidden = self.dataset.read(self._alpha, window=window) == 0 if self._alpha else None
            owners = [self._masks[band - 1] for band in bands]
            masks = {band: self.dataset.read_masks(band, window=window) == 0 for band in set(owners) if band}
        except RasterioError as error:
            raise _damaged(self.label, str(error.__cause__ or error)) from error
        scaled = scaled and any(self._scales[band - 1] != 1 or self._offsets[band - 1] for band in bands)
        values = stored.astype(float if scaled else np.result_type(stored.dtype, np.float32), copy=False)
        nodata = [self._nodata[band - 1] for band in bands]
        if len(set(nodata)) > 1:
            for plane, stored_plane, value in zip(values, stored, nodata, strict=True):
                if value is not None:
                    plane[_is_nodata(stored_plane, value)] = np.nan
        elif nodata[0] is not None:
            values[_is_nodata(stored, nodata[0])] = np.nan
        if hidden is not None:
            values[:, hidden] = np.nan
        for plane, owner in zip(values, owners, strict=True) if masks else ():
            if owner:
                plane[masks[owner]] = np.nan
        if self._voids:
            values = self._voids.cleared(values)
        if stored.dtype.kind in "iu" and stored.itemsize == 8 and (abs(values) >= 2**53).any():
            raise TerraquiltError(f"The {self.label} has whole numbers too large to tell apart. Recode them.")
        if scaled:
            values *= np.array([self._scales[band - 1] for band in bands])[:, None, None]
            values += np.array([self._offsets[band - 1] for band in bands])[:, None, None]
        return values

    def _read_alike(self, bands: list[int], window: Window) -> np.ndarray:
        if self._one_type:
            return self.dataset.read(bands, window=window)
        return np.stack([self.dataset.read(band, window=window) for band in bands])

    def _alpha_band(self) -> int:
        """Return the number of the alpha band, or 0."""
        dataset = self.dataset
        if dataset.count == 1 or dataset.colorinterp[-1] != ColorInterp.alpha:
            return 0
        # GDAL calls the last of any four byte bands in a TIFF alpha. It is one if it looks it, unlike the others.
        if dataset.driver == "GTiff" and dataset.count == 4 and dataset.dtypes[0] == "uint8":
            try:
                sample = dataset.read(out_shape=(4, min(dataset.height, 512), min(dataset.width, 512)))
            except RasterioError as error:
                raise _damaged(self.label, str(error.__cause__ or error)) from error
            opaque, stark = sample[3] == 255, np.isin(sample, (0, 255))
            is_alpha = opaque.all() or (opaque.any() and stark[3].mean() > 0.8 and not stark[:3].all())
            if dataset.nodata == 255 or not is_alpha:
                return 0
        return int(dataset.count)

    def _tags(self) -> tuple[Header | None, Layering | None]:
        if not (text := self.dataset.tags().get(TAG)):
            return None, None
        header, layering = decode(text, self.label)
        if header.realizations * header.variables * layering.layers == self.count:
            return header, layering
        say = log.warning if layering.layers > 1 else log.info
        say("The %s has lost or gained bands since it was written, so its band layout is not used.", self.label)
        if header.content == "summary":
            return None, None
        return replace(header, realizations=self.count, variables=1), None

    def _category_names(self, band: int) -> dict[Any, str]:
        # rasterio has no call for them, but GDAL lists them in a virtual copy.
        if self.dataset.driver in ("GTiff", "PNG") and len(self.dataset.files) == 1:
            return {}
        from rasterio.shutil import copy

        with rasterio.MemoryFile(ext=".vrt") as virtual:
            copy(self.dataset, virtual.name, driver="VRT")
            text = virtual.read().decode(errors="replace").split("<VRTRasterBand")[band]
        names = re.findall(r"<Category(?: ?/>|>([^<]*)<)", text)
        return {code: html.unescape(name) for code, name in enumerate(names) if name}


def _mask_band(band: int, flags: set[MaskFlags]) -> int:
    """Return the band whose mask serves `band`, or 0 if there is none beyond a nodata value or an alpha band."""
    if MaskFlags.per_dataset in flags:  # with `nodata` too, it is one value in every band at once
        return 0 if MaskFlags.alpha in flags else 1
    return 0 if flags else band


def _is_nodata(stored: np.ndarray, nodata: float) -> np.ndarray:
    if stored.dtype.kind != "f":
        return stored == nodata
    if _HUGE < abs(nodata) < 2 * _HUGE:
        return stored > _HUGE if nodata > 0 else stored < -_HUGE
    with np.errstate(over="ignore"):
        own = stored.dtype.type(nodata)
        return stored == own if not 0 < abs(own) < np.inf else abs(stored - own) < ALMOST_NODATA * abs(own)


def _is_rotated(transform: Any) -> bool:
    return bool(abs(transform.b) + abs(transform.d) > 1e-9 * (abs(transform.a) + abs(transform.e)))


def _north_up(dataset: Any, label: str, known_georeferenced: bool) -> Grid:
    transform = dataset.transform
    if transform.is_identity:
        return Grid.plain((1, dataset.height, dataset.width))
    if not transform.determinant or not np.isfinite(transform[:6]).all():
        raise TerraquiltError(f"The {label} has cells without a size. Mend or remove its georeferencing.")
    across, down = np.meshgrid([0, dataset.width], [0, dataset.height])
    x, y = (a * across + b * down + c for a, b, c in (transform[:3], transform[3:6]))
    grid = Grid.covering(
        (float(x.min()), float(y.min()), float(x.max()), float(y.max())),
        math.hypot(transform.a, transform.b),
        math.hypot(transform.d, transform.e),
        dataset.crs.to_wkt() if dataset.crs else None,
    )
    # Programs that must save some georeferencing save cell numbers.
    at_origin = max(abs(grid.west), min(abs(grid.north), abs(grid.south))) <= 1
    numbered = at_origin and grid.cell_width == grid.cell_height == 1 and not grid.crs and not known_georeferenced
    return replace(grid, georeferenced=not numbered)


def _is_short(dataset: Any) -> bool:
    """Whether an ENVI file is cut short: GDAL would read the rest as zeros."""
    if dataset.driver != "ENVI" or not os.path.isfile(dataset.name):
        return False
    envi = dataset.tags(ns="ENVI")
    size = dataset.count * dataset.height * dataset.width * np.dtype(dataset.dtypes[0]).itemsize
    return envi.get("file_compression", "0") == "0" and os.path.getsize(dataset.name) < size


def _damaged(label: str, detail: str) -> TerraquiltError:
    return TerraquiltError(f"The {label} is truncated or damaged ({detail}). Copy, download or make it again.")


def _unopened(path: str | Path, label: str, error: Exception) -> TerraquiltError:
    try:
        with open(path, "rb") as file:
            start = file.read(4)
    except OSError as cause:
        return TerraquiltError(f"The {label} cannot be opened: {cause.strerror}. Check the path. ({error})")
    if isinstance(error, UnicodeError):
        return TerraquiltError(f"The path of the {label} is not valid Unicode. Rename the file.")
    if not start or start.startswith(_SIGNATURES):
        return _damaged(label, str(error) if start else "it is empty")
    return TerraquiltError(
        f"The {label} is no raster that GDAL reads in the engine, which may lack HDF4, ECW, MrSID and databases. Run "
        "the tool in QGIS, which converts what it can open, or save the raster as a GeoTIFF."
    )
