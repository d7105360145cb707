"""A raster with gaps, read in windows and written back in its own type."""

import contextlib
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np
import rasterio
from rasterio.enums import ColorInterp
from rasterio.windows import Window

from ....errors import TerraquiltError
from ....grid import Grid
from ..carried import carry
from ..header import Header
from ..image import band_choice, layered_grid
from ..source import ALL, ALMOST_NODATA, Source
from ..writer import Writer, layer_names, writing

_COLOURS = (ColorInterp.red, ColorInterp.green, ColorInterp.blue)


class GapRaster:
    """The chosen `bands` of `source` as (band, z, y, x), in stored units."""

    def __init__(self, source: Source, bands: str | None) -> None:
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
        self.grid = layered_grid(source, layers)
        self.bands = len(self.numbers) // layers
        self.legend = source.legend(self.numbers[0])
        dataset = source.dataset
        self.nodata = dataset.nodatavals[self.numbers[0] - 1]
        self.dtype = np.result_type(*(dataset.dtypes[number - 1] for number in self.numbers))
        self.in_colours = layers == 1 and tuple(dataset.colorinterp[n - 1] for n in self.numbers) == _COLOURS
        firsts = np.array(self.numbers[::layers]) - 1
        self.scales = np.array(dataset.scales)[firsts].reshape(-1, 1, 1, 1)
        self.offsets = np.array(dataset.offsets)[firsts].reshape(-1, 1, 1, 1)

    def read(self, rows: slice, columns: slice = ALL) -> np.ndarray:
        """Return a window's values, with NaN where they are unknown."""
        values = self.source.read(self.numbers, rows, columns, scaled=False)
        if self.in_colours and self.nodata is not None:  # pure green is no gap where nodata is 0
            values[np.isnan(values) & ~np.isnan(values).all(0)] = self.nodata
        return values.reshape(self.bands, -1, *values.shape[1:])

    def stored(self, values: np.ndarray) -> np.ndarray:
        """Return (band, z, y, x) in the file's stored units, from the real ones."""
        return values if (self.scales == 1).all() and not self.offsets.any() else (values - self.offsets) / self.scales

    def band_names(self) -> list[str]:
        """Return what the file calls each of the chosen bands: its description, its colour or its number."""
        dataset = self.source.dataset
        descriptions, roles = dataset.descriptions, dataset.colorinterp
        return [
            descriptions[number - 1] or (roles[number - 1].name if roles[number - 1] in _COLOURS else f"band {number}")
            for number in self.numbers[:: self.grid.shape[0]]
        ]

    @contextlib.contextmanager
    def writing(self, path: str | Path, header: Header, has_empty_cells: bool) -> Iterator["FillWriter"]:
        """Open an output that is this raster again, once a realization, with all that places and describes it."""
        names = self._descriptions(header.realizations)
        with (
            rasterio.Env(GDAL_TIFF_INTERNAL_MASK=True),
            writing(path, self._output_grid(), header, self.dtype, self.nodata, names, exact=True) as writer,
        ):
            carry(self.source.dataset, writer.dataset, self.numbers * header.realizations)
            self._place(writer)
            masked = has_empty_cells and self.nodata is None and self.dtype.kind != "f"
            yield FillWriter(writer, masked, None if self.in_colours else self.nodata)

    @contextlib.contextmanager
    def writing_maps(self, path: str | Path, header: Header) -> Iterator["FillWriter"]:
        """Open an output of other values in the same place."""
        with writing(path, self._output_grid(), header, np.float32) as writer:
            self._place(writer)
            yield FillWriter(writer, masked=False, avoided=None)

    def _descriptions(self, realizations: int) -> list[str] | None:
        """Return the bands' own descriptions; in a stack, after each realization's number. None leaves the usual."""
        described = self.source.dataset.descriptions
        own = [described[number - 1] or "" for number in self.numbers]
        if realizations == 1:
            return own
        if self.source.header or not (any(own) or self.in_colours):
            return None
        fields = [f"realization {number + 1}, {name}" for number in range(realizations) for name in self.band_names()]
        return [description for field in fields for description in layer_names(field, self.grid)]

    def _output_grid(self) -> Grid:
        if self.source.dataset.transform.is_identity:  # no georeferencing in, none out
            return replace(self.grid, north=0.0, cell_height=-1.0)
        return self.grid

    def _place(self, writer: Writer) -> None:
        """Give an output the raster's control points, or its very transform, which a grid may have rounded."""
        dataset = self.source.dataset
        points, crs = dataset.gcps
        if points and dataset.transform.is_identity:
            writer.dataset.gcps = points, crs or rasterio.CRS()
            writer.dataset.update_tags(AREA_OR_POINT="Area")  # with Point, GDAL moves them by a cell as it writes
        elif dataset.transform.a > 0 > dataset.transform.e:
            writer.dataset.transform = dataset.transform
        if rpcs := dataset.tags(ns="RPC"):
            writer.dataset.update_tags(ns="RPC", **rpcs)


class FillWriter:
    """Writes strips of a filled scene. With no nodata value for the cells left empty, it keeps a `masked` band."""

    def __init__(self, writer: Writer, masked: bool, avoided: float | None) -> None:
        self.writer = writer
        self.masked = masked
        self.avoided = avoided

    def storable(self, values: np.ndarray) -> np.ndarray:
        """Return filled `values` as the file's type holds them, and never as the `avoided` nodata value."""
        dtype, nodata = self.writer.dtype, self.avoided
        if dtype.kind == "f":
            rounded = values.astype(dtype)
            if nodata is None:
                return rounded
            margin = ALMOST_NODATA * abs(nodata)
            clear = np.nextafter(dtype.type(nodata + 2 * margin), dtype.type(np.inf))
            return np.where(abs(rounded.astype(float) - nodata) <= margin, clear, rounded)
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
                self.writer.dataset.write_mask(~np.isnan(planes).any(0), window)
            planes = np.nan_to_num(planes)
        self.writer.write_window(
            range(realization * len(planes) + 1, (realization + 1) * len(planes) + 1), planes, row, 0
        )
