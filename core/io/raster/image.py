"""Read a whole image, such as a training image, from any raster or GSLIB grid."""

import logging
import math
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np
from rasterio.enums import ColorInterp

from ...classes import looks_categorical, number_text
from ...errors import TerraquiltError
from ...grid import Grid
from ...limits import require_cells, require_memory, shape_text
from ..exchange import gslib
from ..exchange.cell_table import read_cell_table
from .header import Header, Legend
from .source import Source, open_source
from .voids import is_usual_code

log = logging.getLogger(__name__)

_MAX_GUESSED_COLOURS = 32
_MIN_KNOWN = 0.05  # of a training image; an outline or a few gaps leave far more
_PICTURES = ("PNG", "GIF", "BMP")
_CROP = "Crop it to a typical part, or resample it to larger cells."


@dataclass(frozen=True)
class Raster:
    """An image in memory."""

    values: np.ndarray  # (z, y, x), north-up, NaN where unknown
    grid: Grid
    categorical: bool | None = None  # None where neither the user nor the file says
    legend: Legend = field(default_factory=Legend)
    has_elevations: bool = False  # whether the grid's z_origin and z_size mean anything
    origin: tuple[str | Path, range] | None = None  # the file and the bands whose cells the values are
    unit: str = ""  # of the values, as the file states it


def read_raster(
    path: str | Path, name: str = "training image", bands: str | int | None = None, categorical: bool | None = None
) -> Raster:
    """Read one variable. `bands` is a band's number, or 'layers'; `name` says what the file is to the user."""
    choice = band_choice(bands)
    if found := _text_grid(path, name):
        raster = _from_text_grid(found, f"{name} '{path}'", choice, categorical)
    else:
        with open_source(path, name) as source:
            warn_of_control_points(source)
            raster = _from_source(source, path, choice, categorical)
    lowest, highest = float(np.fmin.reduce(raster.values, axis=None)), float(np.fmax.reduce(raster.values, axis=None))
    check_range(lowest, highest, f"{name} '{path}'")
    if name in ("training image", "candidate"):
        check_training_image(raster, f"{name} '{path}'")
    return raster


def check_training_image(raster: Raster, label: str) -> None:
    """Refuse an image without a pattern: one that holds one value, or is nearly all unknown."""
    values = raster.values
    known = values.size - int(np.count_nonzero(np.isnan(values)))
    if (lowest := np.fmin.reduce(values, axis=None)) == np.fmax.reduce(values, axis=None):
        remedy = "Give an image of two classes or more; after Rasterize in QGIS, burn in a field, not a fixed value."
        if known < values.size:
            remedy = (
                "If its nodata is a background class, as after Rasterize in QGIS, unset the nodata value, "
                "or run Fill NoData cells with the background's code."
            )
        raise TerraquiltError(
            f"The {label} has only one value, {number_text(lowest)}, so it shows no pattern. {remedy}"
        )
    if known <= _MIN_KNOWN * values.size:
        raise TerraquiltError(
            f"The {label} is nearly all unknown: {known:,} of its {values.size:,} cells have a value. If its nodata "
            "is a background class, unset the nodata value or run Fill NoData cells in QGIS. Otherwise crop it to "
            "its known part."
        )


def read_grid(path: str | Path, name: str) -> Grid:
    """Return the grid of a raster, with its layers if it states them."""
    if found := _text_grid(path, name):
        return found.grid
    with open_source(path, name) as source:
        if source.rotated:
            raise TerraquiltError(
                f"The {source.label} is rotated, and outputs are north-up. Warp it to north-up, or give an extent."
            )
        warn_of_control_points(source)
        return layered_grid(source, source.layering.layers if source.layering else 1)


def read_header(path: str, name: str) -> Header | None:
    """Return what our tag says of a raster, if it has one."""
    if gslib.is_gslib(path):
        return None
    with open_source(path, name) as source:
        return source.header


def warn_of_control_points(source: Source) -> None:
    """Say that a raster which has no affine transform loses its place."""
    dataset = source.dataset
    if dataset.transform.is_identity and (dataset.gcps[0] or dataset.tags(ns="RPC") or dataset.tags(ns="GEOLOCATION")):
        log.warning(
            "The %s is placed by control points or coordinate arrays, which are not used: its cells count as 1 by 1. "
            "To use its place and scale, run Warp (Reproject) on it first.",
            source.label,
        )


def layered_grid(source: Source, layers: int) -> Grid:
    """Return the grid of `source` with `layers` layers, at the elevations of its tags."""
    grid = replace(source.grid, shape=(layers, *source.grid.shape[1:]))
    if not (layering := source.layering):
        return grid
    return replace(grid, z_origin=layering.z_origin, z_size=layering.z_size, z_unit=layering.z_unit)


def band_choice(bands: str | int | None) -> int | str | None:
    """Return the bands setting as a band's number, 'layers' or None."""
    text = "" if bands is None else str(bands).strip().lower()
    if text in ("", "layers"):
        return text or None
    if not text.isdecimal() or int(text) < 1:
        raise TerraquiltError(f"The bands setting must be a band number from 1, or 'layers', not '{bands}'.")
    return int(text)


def _text_grid(path: str | Path, name: str) -> gslib.GslibGrid | None:
    return gslib.read_grid(path) if gslib.is_gslib(path) else read_cell_table(path, name)


def _from_text_grid(found: gslib.GslibGrid, label: str, choice: int | str | None, categorical: bool | None) -> Raster:
    others = [number for number in range(1, len(found.names) + 1) if number - 1 not in found.coordinates]
    number = choice if isinstance(choice, int) else min(others, default=1)
    if number > len(found.names) or (len(others) > 1 and not isinstance(choice, int)):
        listed = ", ".join(f"{index} for {name}" for index, name in enumerate(found.names, 1))
        raise TerraquiltError(f"The {label} has {len(found.names)} variable(s). Choose one with --bands: {listed}.")
    return Raster(found.values[number - 1], found.grid, categorical, has_elevations=found.grid.georeferenced)


def _from_source(source: Source, path: str | Path, choice: int | str | None, categorical: bool | None) -> Raster:
    if source.rotated:
        log.info("The %s is rotated: it is turned north-up, and the corners are unknown.", source.label)
    if choice is None and (picture := _from_colours(source, categorical)):
        return picture
    bands = _chosen_bands(source, choice)
    values, legend = _read(source, bands), source.legend(bands[0])
    has_voids = not (
        categorical or (source.header and not source.is_copy) or legend.names or legend.colours
    ) and _has_voids(source, bands, values, categorical)
    if has_voids:
        source.find_voids()
        values = _read(source, bands)
    if source.dataset.nodata == 0 and np.isnan(values).any():
        log.warning(
            "The nodata value of the %s is 0, so cells of 0 are unknown. If 0 is a value, unset it.", source.label
        )
    if clear := [code for code, colour in legend.colours.items() if colour[3] == 0]:
        values[np.isin(values, clear)] = np.nan
    if source.dataset.driver in _PICTURES and (greys := _greys(values, legend, categorical)) is not None:
        return Raster(greys, source.grid, False)
    if categorical is None and source.header and source.header.content != "summary":
        categorical = source.header.categorical
    # A palette of greys may be a ramp.
    if categorical is None and not source.header:
        coloured = any(len(set(colour[:3])) > 1 for colour in legend.colours.values())
        categorical = True if legend.names or coloured else None
    grid = layered_grid(source, len(bands))
    has_elevations = source.layering is not None and len(bands) > 1
    origin = None if clear or has_voids else (path, bands)
    return Raster(values, grid, categorical, legend, has_elevations, origin, unit=source.unit(bands[0]))


def _has_voids(source: Source, bands: range, values: np.ndarray, categorical: bool | None) -> bool:
    """Whether an image of values holds a usual code for nodata. Among classes, such a code may be one of them."""
    scale, offset = source.dataset.scales[bands[0] - 1] or 1, source.dataset.offsets[bands[0] - 1]
    extremes = [float(extreme.reduce(values, axis=None)) for extreme in (np.fmin, np.fmax)]
    codes = [value for value in extremes if is_usual_code((value - offset) / scale)]
    return bool(codes) and (
        categorical is False or not looks_categorical(np.where(np.isin(values, codes), np.nan, values))
    )


def _greys(indices: np.ndarray, legend: Legend, categorical: bool | None) -> np.ndarray | None:
    """Return the greys of a picture whose palette has many, in any order. Return None if it holds classes."""
    if categorical or not legend.colours:
        return None
    used = [legend.colours.get(code, ()) for code in np.unique(indices[~np.isnan(indices)])]
    if any(len(set(colour[:3])) != 1 for colour in used) or (categorical is None and len(used) <= _MAX_GUESSED_COLOURS):
        return None
    table = np.array([legend.colours[code][0] for code in range(len(legend.colours))], np.float32)
    return np.where(np.isnan(indices), indices, table[np.nan_to_num(indices).astype(np.intp)])


def _chosen_bands(source: Source, choice: int | str | None) -> range:
    if isinstance(choice, int):
        if choice > source.count:
            raise TerraquiltError(f"The {source.label} has no band {choice}. Choose one from 1 to {source.count}.")
        return range(choice, choice + 1)
    header, layers = source.header, source.layering.layers if source.layering else 1
    if header and source.layering and header.variables == 1 and (layers > 1 or choice is None):
        if header.realizations > 1:
            log.info("The %s holds %d realizations: the first is used.", source.label, header.realizations)
        return header.bands(layers, 0)
    if choice == "layers" or source.count == 1:
        return range(1, source.count + 1)
    raise TerraquiltError(
        f"The {source.label} has {source.count} bands, and does not say what they are. Set BANDS (--bands) to the "
        "number of the one to use, or to 'layers' if they are the layers of a 3-D image. Quilting and direct sampling "
        "also take 'variables', to simulate them together."
    )


def _read(source: Source, bands: range) -> np.ndarray:
    shape = (len(bands), *source.grid.shape[1:])
    require_cells(shape, source.label, _CROP)
    require_memory(16 * math.prod(shape), f"the {source.label}, of {shape_text(shape)} cells", _CROP)
    return source.read(bands)


def _from_colours(source: Source, categorical: bool | None) -> Raster | None:
    """Read a picture in red, green and blue as classes, one a colour, or as its greys. Return None if it is neither."""
    dataset = source.dataset
    if source.count != 3 or dataset.colorinterp[0] != ColorInterp.red or dataset.dtypes[0] != "uint8":
        return None
    channels = _read(source, range(1, 4))
    # GDAL calls any three byte bands in a TIFF colours, also three layers of small class codes.
    if dataset.driver == "GTiff" and not (channels >= 64).any():
        return None
    # A nodata value hides a pixel of a picture only where all three channels have it.
    known = ~np.isnan(channels).all(axis=0)
    for channel, nodata in zip(channels, dataset.nodatavals, strict=False):
        channel[np.isnan(channel)] = nodata or 0
    colours, codes = np.unique(np.tensordot([65536, 256, 1], channels[:, known], 1), return_inverse=True)
    values = np.full(source.grid.shape, np.nan, np.float32)
    if categorical is not False and len(colours) <= (255 if categorical else _MAX_GUESSED_COLOURS):
        values[0, known] = codes
        listed = ", ".join(f"{code} = #{int(colour):06x}" for code, colour in enumerate(colours))
        log.info("The colours of the %s are read as classes: %s.", source.label, listed)
        table = {code: (*int(colour).to_bytes(3, "big"), 255) for code, colour in enumerate(colours)}
        return Raster(values, source.grid, True, Legend(colours=table))
    if (channels == channels[0]).all():
        values[0, known] = channels[0, known]
        return Raster(values, source.grid, categorical)
    raise TerraquiltError(
        f"The {source.label} is a picture with {len(colours):,} colours. Set BANDS (--bands) to the channel to use. "
        "If the colours are classes, save it with one colour a class: as PNG, and without smoothed edges."
    )


def check_range(lowest: float, highest: float, label: str) -> None:
    """Refuse a raster without known or with infinite values, and point out what looks like untagged nodata."""
    if math.isnan(lowest):
        raise TerraquiltError(f"The {label} has no known cell. Check its nodata value.")
    if math.isinf(lowest) or math.isinf(highest):
        raise TerraquiltError(f"The {label} has infinite values. Set them to nodata.")
    for value in sorted({lowest, highest}):
        if is_usual_code(value):
            log.warning("The %s has cells of %g, read as values. If they are unknown, make it nodata.", label, value)
