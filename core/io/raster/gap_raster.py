"""A raster with gaps, read in windows and written back in its own type."""

import contextlib
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np
import rasterio
from rasterio.enums import ColorInterp
from rasterio.windows import Window

from ...errors import TerraquiltError
from .header import Header
from .image import band_choice, layered_grid
from .source import ALL, Source
from .writer import Writer, writing

_COLOURS = (ColorInterp.red, ColorInterp.green, ColorInterp.blue)


class Scene:
    """The chosen bands of `source` as (band, z, y, x), in stored units. Give `gaps` and `mask` as polygon layers."""

    def __init__(self, source: Source, bands: str | None, gaps: str | None, mask: str | None) -> None:
        if source.rotated:
            raise TerraquiltError(
                f"The {source.label} is rotated, so its cells cannot be kept. Warp it to north-up first."
            )
        choice, tagged = band_choice(bands), source.layering.layers if source.layering else 1
        if isinstance(choice, int) and choice > source.count:
            raise TerraquiltError(f"The {source.label} has no band {choice}. Choose one from 1 to {source.count}.")
        self.source = source
        self.numbers = [choice] if isinstance(choice, int) else list(range(1, source.count + 1))
        layers = 1 if isinstance(choice, int) else source.count if choice and tagged == 1 else tagged
        self.grid, self.bands = layered_grid(source, layers), len(self.numbers) // layers
        self.legend = source.legend(self.numbers[0])
        self.nodata = source.dataset.nodatavals[self.numbers[0] - 1]
        self.in_colours = layers == 1 and tuple(source.dataset.colorinterp[n - 1] for n in self.numbers) == _COLOURS
        self.gaps = self.mask = None
        if gaps or mask:
            from ..vector.polygons import read_polygons

            self.gaps = read_polygons(gaps, self.grid, "gaps layer") if gaps else None
            self.mask = read_polygons(mask, self.grid) if mask else None

    def read(self, rows: slice, columns: slice = ALL) -> tuple[np.ndarray, np.ndarray]:
        """Return a window's values, with NaN where they are unknown or in a gap, and which (y, x) may be filled."""
        values = self.source.read(self.numbers, rows, columns, scaled=False)
        if self.in_colours and self.nodata is not None:  # pure green is no gap where nodata is 0
            values[np.isnan(values) & ~np.isnan(values).all(0)] = self.nodata
        allowed = self.mask.cover(rows, columns) if self.mask else np.ones(values.shape[1:], bool)
        if self.gaps:
            allowed &= self.gaps.cover(rows, columns)
            values[:, allowed] = np.nan
        return values.reshape(self.bands, -1, *values.shape[1:]), allowed

    def stored(self, values: np.ndarray) -> np.ndarray:
        """Return (band, z, y, x) in the file's stored units, from the real ones."""
        dataset, shape = self.source.dataset, (self.bands, -1, 1, 1)
        scales, offsets = (
            np.array(each)[np.array(self.numbers) - 1].reshape(shape)[:, :1]
            for each in (dataset.scales, dataset.offsets)
        )
        return values if (scales == 1).all() and not offsets.any() else (values - offsets) / scales

    @contextlib.contextmanager
    def writing(self, path: str | Path, header: Header) -> Iterator["SceneWriter"]:
        """Open an output with the scene's grid, type, nodata, scale and colours."""
        dataset, grid = self.source.dataset, self.grid
        dtype = np.result_type(*(dataset.dtypes[number - 1] for number in self.numbers))
        if dataset.transform.is_identity:  # no georeferencing in, none out
            grid = replace(grid, north=0.0, cell_height=-1.0)
        nodata = self.nodata
        with (
            rasterio.Env(GDAL_TIFF_INTERNAL_MASK=True),
            writing(path, grid, header, dtype, nodata, exact=True) as writer,
        ):
            output, every = writer.dataset, self.numbers * header.realizations
            output.scales, output.offsets = ([each[n - 1] for n in every] for each in (dataset.scales, dataset.offsets))
            if self.in_colours and header.realizations == 1:
                output.colorinterp = _COLOURS
            may_stay_empty = bool(self.gaps or self.mask) and nodata is None and dtype.kind != "f"
            yield SceneWriter(writer, may_stay_empty, None if self.in_colours else nodata)


class SceneWriter:
    """Writes strips of a filled scene. With no nodata value for the cells left empty, it keeps a `masked` band."""

    def __init__(self, writer: Writer, masked: bool, avoided: float | None) -> None:
        self.writer, self.masked, self.avoided = writer, masked, avoided

    def storable(self, values: np.ndarray) -> np.ndarray:
        """Return filled `values` as the file's type holds them, and never as the `avoided` nodata value."""
        dtype, nodata = self.writer.dtype, self.avoided
        if dtype.kind == "f":
            rounded = values.astype(dtype)
            return (
                rounded
                if nodata is None
                else np.where(rounded == nodata, np.nextafter(rounded, dtype.type(np.inf)), rounded)
            )
        low, high = np.iinfo(dtype).min, np.iinfo(dtype).max
        rounded = np.clip(np.round(values), low, high)
        if nodata is not None:
            upward = (nodata == low) | ((values >= nodata) & (nodata < high))
            rounded = np.where(rounded == nodata, np.where(upward, nodata + 1, nodata - 1), rounded)
        return rounded

    def write(self, realization: int, values: np.ndarray, row: int) -> None:
        """Write (band, z, y, x), as wide as the scene, from `row` down."""
        planes = values.reshape(-1, *values.shape[2:])
        if self.masked:
            window = Window(0, row, planes.shape[2], planes.shape[1])
            if realization == 0:
                self.writer.dataset.write_mask(~np.isnan(planes).all(0), window)
            planes = np.nan_to_num(planes)
        self.writer.write_window(
            range(realization * len(planes) + 1, (realization + 1) * len(planes) + 1), planes, row, 0
        )
