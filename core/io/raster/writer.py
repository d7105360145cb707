"""Write a tagged, compressed GeoTIFF a field at a time, in memory that does not grow with their number."""

import contextlib
import errno
import math
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from rasterio.errors import RasterioError
from rasterio.windows import Window

from ...grid import Grid
from ...limits import require_bands, require_disk, shape_text
from .. import gdal
from ..output import check_geotiff_name, replacing
from .header import TAG, Header, Legend, code_of, encode
from .palette import fill_colour_table, write_category_names
from .surface_tags import write_surface_tags

AUTO: Any = object()  # nodata is NaN, or a code that no class has

_STRIP_BYTES = 2**13  # small, since a percentile needs the same strip of every realization at once
_CELLS_AT_ONCE = 2**22
# The best ratios to expect, for classes and for values, so that no output is refused that might fit.
_BEST_COMPRESSION = {True: 100, False: 8}


@contextlib.contextmanager
def writing(
    path: str | Path,
    grid: Grid,
    header: Header,
    dtype: Any,
    nodata: Any = AUTO,
    descriptions: Sequence[str] | None = None,
    exact: bool = False,
) -> Iterator["Writer"]:
    """Open the output. Classes take the smallest type that holds them; `exact` keeps `dtype` and the whole legend."""
    dtype, free = _storage(header, np.dtype(dtype), exact)
    nodata = free if nodata is AUTO else nodata
    descriptions = descriptions or _descriptions(header, grid)
    check_geotiff_name(path)
    check_room(path, grid, len(descriptions), dtype.itemsize, bool(header.categorical))
    # A file has one colour table, and one list of names for all bands: joint variables keep theirs in the tag alone.
    codes = [code_of(code) for code in header.classes] if header.content != "summary" and not header.joint else []
    colours = {int(code): colour for code, colour in header.legend.colours.items() if exact or code in codes}
    has_palette = bool(colours) and dtype in (np.uint8, np.uint16)
    with replacing(path) as draft, gdal.settings():
        with _created(draft, grid, len(descriptions), dtype, nodata, has_palette) as dataset:
            dataset.update_tags(**{TAG: encode(header, grid)})
            if header.surfaces and header.content == "realizations":
                write_surface_tags(dataset, header.surfaces, grid)
            for band, description in enumerate(descriptions, 1):
                dataset.set_band_description(band, description)
            yield Writer(dataset, grid, header)
        if has_palette:
            fill_colour_table(draft, colours)
        names = {code: name for code, name in header.legend.names.items() if exact or code in codes}
        write_category_names(draft, names, len(descriptions))


def write_image(
    path: str | Path,
    values: np.ndarray,
    grid: Grid,
    categorical: bool | None,
    legend: Legend | None = None,
    tool: str = "",
    parameters: dict[str, Any] | None = None,
    seed: int | None = None,
    descriptions: Sequence[str] | None = None,
) -> None:
    """Write one image, of shape (z, y, x) or (variable, z, y, x)."""
    classes = tuple(np.unique(values[~np.isnan(values)]).tolist()) if categorical else ()
    variables = values.size // grid.cells
    header = Header("image", categorical, classes, legend or Legend(), 1, variables, tool, parameters or {}, seed)
    with writing(path, grid, header, values.dtype, descriptions=descriptions) as writer:
        writer.write(0, values)


def check_room(path: str | Path, grid: Grid, bands: int, itemsize: int, categorical: bool) -> None:
    """Refuse an output that a GeoTIFF, or the disk, cannot hold."""
    require_bands(bands)
    size = bands * math.prod(grid.shape[1:]) * itemsize / _BEST_COMPRESSION[categorical]
    require_disk(path, size, f"{bands:,} bands of {shape_text(grid.shape[1:])} cells")


def layer_names(name: str, grid: Grid) -> list[str]:
    """Return the descriptions of the bands of one field: its name, and in 3-D each layer's elevation."""
    if grid.shape[0] == 1:
        return [name]
    return [f"{name}, layer {layer}, z = {z:.10g}" for layer, z in enumerate(grid.centres()[0], 1)]


class Writer:
    """An output being written. NaN becomes its nodata value."""

    def __init__(self, dataset: Any, grid: Grid, header: Header) -> None:
        self.dataset, self._grid, self._header = dataset, grid, header
        self.dtype, self._nodata = np.dtype(dataset.dtypes[0]), dataset.nodata
        self.strip: int = dataset.block_shapes[0][0]  # the rows that are stored together

    def write(self, realization: int, values: np.ndarray, mask: np.ndarray | None = None) -> None:
        """Write (z, y, x) or (variable, z, y, x) as realization number `realization`, from 0.

        Cells outside `mask`, which is (y, x) or (z, y, x), are nodata.
        """
        layers, rows, columns = self._grid.shape
        planes = values.reshape(self._header.variables * layers, rows, columns)
        step = max(_CELLS_AT_ONCE // (len(planes) * columns * self.strip), 1) * self.strip
        for row in range(0, rows, step):
            part = slice(row, row + step)
            stored = self._stored(planes[:, part], None if mask is None else mask[..., part, :])
            self._put(range(realization * len(planes) + 1, (realization + 1) * len(planes) + 1), stored, row, 0)

    def write_window(self, band: int | Sequence[int], values: np.ndarray, row: int, column: int) -> None:
        """Write (y, x) to a band, or (band, y, x) to several. Go from the top down: rewritten strips waste room."""
        bands = band if isinstance(band, Sequence) else [band]
        self._put(bands, self._stored(values.reshape(-1, *values.shape[-2:]), None), row, column)

    def _stored(self, planes: np.ndarray, mask: np.ndarray | None) -> np.ndarray:
        with np.errstate(invalid="ignore"):
            stored = planes.astype(self.dtype, order="C")
        if self._nodata is not None and not math.isnan(self._nodata) and planes.dtype.kind == "f":
            stored[np.isnan(planes)] = self._nodata
        if mask is not None:
            fields = stored.reshape(-1, self._grid.shape[0], *stored.shape[1:])
            np.copyto(fields, self.dtype.type(self._nodata), where=~mask)
        return stored

    def _put(self, bands: Sequence[int], stored: np.ndarray, row: int, column: int) -> None:
        self.dataset.write(stored, list(bands), window=Window(column, row, stored.shape[2], stored.shape[1]))


@contextlib.contextmanager
def _created(path: Path, grid: Grid, bands: int, dtype: np.dtype, nodata: Any, has_palette: bool) -> Iterator[Any]:
    _, rows, columns = grid.shape
    profile = {
        "driver": "GTiff",
        "height": rows,
        "width": columns,
        "count": bands,
        "dtype": dtype,
        "nodata": nodata,
        "crs": grid.crs,
        "transform": None if grid.transform.is_identity else grid.transform,  # QGIS would show a stored one flipped
        "interleave": "band",
        "photometric": "palette" if has_palette else "minisblack",  # three bands are not red, green and blue
        "blockysize": min(max(_STRIP_BYTES // (columns * dtype.itemsize), 1), rows),
        "compress": "deflate",
        "zlevel": 1,
        "bigtiff": "if_safer",
        "endianness": "little",
    }
    try:
        dataset = gdal.open_dataset(path, "w", **profile)
        try:
            yield dataset
        finally:
            with gdal.logged_faults() as faults:
                dataset.close()
        if faults:
            raise RasterioError(faults[0])
        _read_back(path)
    except RasterioError as error:
        raise OSError(errno.EIO, str(error.__cause__ or error)) from error


def _read_back(path: Path) -> None:
    """Read the end of the file: GDAL can lose the failure of its last, buffered write."""
    with gdal.logged_faults() as faults, gdal.open_dataset(path) as dataset:
        dataset.read(dataset.count, window=Window(0, dataset.height - 1, dataset.width, 1))
        if faults or TAG not in dataset.tags():
            raise RasterioError("the file came out incomplete")


def _storage(header: Header, dtype: np.dtype, exact: bool) -> tuple[np.dtype, float | None]:
    """Return the type to store, and a nodata value that it has room for."""
    variables = header.joint or (header,)
    classes = np.array([code for variable in variables for code in variable.classes], float)
    if exact:
        return dtype, math.nan if dtype.kind == "f" else None
    if not all(variable.categorical for variable in variables) or not len(classes) or header.content == "summary":
        return np.result_type(dtype, np.float32), math.nan
    for whole in (np.uint8, np.uint16, np.int16, np.int32) if (classes % 1 == 0).all() else ():
        low, high = int(np.iinfo(whole).min), int(np.iinfo(whole).max)
        spare = range(low, low + 256) if low else range(high, high - 256, -1)
        free = next((code for code in spare if code not in classes), None)
        if low <= classes.min() and classes.max() <= high and free is not None:
            return np.dtype(whole), free
    with np.errstate(over="ignore"):
        return np.dtype(np.float32 if (classes.astype(np.float32) == classes).all() else np.float64), math.nan


def _descriptions(header: Header, grid: Grid) -> list[str]:
    require_bands(header.realizations * header.variables * grid.shape[0])
    if header.maps:
        fields = [entry["name"] for entry in header.maps]
    else:
        owners = [f"realization {number + 1}" for number in header.numbers]
        parts = [f", {header.variable_name(n)}" for n in range(header.variables)] if header.variables > 1 else [""]
        fields = [owner + part for owner in (["image"] if header.content == "image" else owners) for part in parts]
    return [description for name in fields for description in layer_names(name, grid)]
