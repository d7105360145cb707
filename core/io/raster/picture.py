"""Read pictures with more colours than classes: drawings with smoothed edges, and photographs."""

import logging
from pathlib import Path
from typing import NamedTuple

import numpy as np
from rasterio.enums import ColorInterp
from scipy import ndimage

from ...limits import require_memory, shape_text
from .header import Legend
from .image import Raster
from .source import open_source

log = logging.getLogger(__name__)

_MAX_PLAIN_COLOURS = 8  # a picture with more may have smoothed edges
_MAX_CLASSES = 32
_MIN_FLAT_SHARE = 0.002  # of the pixels, for a class of a drawing
_MIN_DRAWN_SHARE = 0.5  # of the pixels, in such colours: a photograph has far fewer
_SAME_COLOUR = 12  # of 255, in each channel: JPEG's noise on a flat colour
_LUMA = (0.299, 0.587, 0.114)  # ITU-R BT.601


class DecodedPicture(NamedTuple):
    """The classes of a drawing, or the brightness of a photograph."""

    raster: Raster
    is_photograph: bool


def read_picture(path: str | Path, name: str, categorical: bool | None = None) -> DecodedPicture | None:
    """Return a drawing or a photograph, or None for any other raster, and for a drawing that needs no cleaning.

    If the values are said to be no classes, a drawing is read as a photograph too.
    """
    with open_source(path, name) as source:
        dataset = source.dataset
        in_colour = source.count == 3 and dataset.colorinterp[0] == ColorInterp.red
        if source.header or dataset.dtypes[0] != "uint8" or not (in_colour or dataset.driver == "JPEG"):
            return None
        what = f"the {source.label}, of {shape_text(source.grid.shape)} pixels"
        require_memory(60 * source.grid.cells, what, "Shrink it until the thinnest beds are a few pixels thick.")
        channels = source.read([1, 2, 3] if in_colour else [1, 1, 1])
        nodata = dataset.nodata or 0  # which hides a pixel only where all three channels have it
    known = ~np.isnan(channels).all(axis=0)
    pixels = np.moveaxis(np.nan_to_num(channels, nan=nodata), 0, -1).astype(np.int32)
    packed = np.where(known, pixels @ np.array([65536, 256, 1], np.int32), -1)
    if len(np.unique(packed[known])) <= (1 if categorical is False else _MAX_PLAIN_COLOURS):
        return None
    colours = [] if categorical is False else _flat_colours(packed)
    if len(colours) < 2:
        shades = np.where(known, brightness(pixels), np.nan).astype(np.float32)
        return DecodedPicture(Raster(shades[None], source.grid, False), is_photograph=True)
    classes = np.full(known.shape, np.nan, np.float32)
    for code, colour in enumerate(colours):
        classes[known & (abs(pixels - colour).max(axis=-1) <= _SAME_COLOUR)] = code
    nearest = ndimage.distance_transform_edt(np.isnan(classes), return_distances=False, return_indices=True)
    log.info(
        "The colours of the %s are read as classes: %s. The %.1f%% of its pixels in other colours take the class "
        "beside them.",
        source.label,
        ", ".join(f"{code} = #{bytes(colour).hex()}" for code, colour in enumerate(colours)),
        100 * np.isnan(classes[known]).mean(),
    )
    legend = Legend(colours={code: (*colour, 255) for code, colour in enumerate(colours)})
    classes = np.where(known, classes[tuple(nearest)], np.float32(np.nan))
    return DecodedPicture(Raster(classes[None], source.grid, True, legend), is_photograph=False)


def brightness(colours: np.ndarray) -> np.ndarray:
    """Return the luma of (..., red, green and blue)."""
    return np.asarray(colours @ _LUMA)


def _flat_colours(packed: np.ndarray) -> list[tuple[int, ...]]:
    """Return the colours that fill areas of a drawing, in ascending order. A photograph has none."""
    corner = packed[:-1, :-1]
    flat = corner[(corner >= 0) & (corner == packed[1:, :-1]) & (corner == packed[:-1, 1:])]
    numbers, counts = np.unique(flat, return_counts=True)
    known = np.count_nonzero(packed >= 0)
    usual = np.argsort(-counts, kind="stable")[: np.count_nonzero(counts >= _MIN_FLAT_SHARE * known)]
    colours: list[tuple[int, ...]] = []
    for number in numbers[usual].tolist():
        colour = tuple(number.to_bytes(3, "big"))
        if all(abs(np.subtract(colour, other)).max() > _SAME_COLOUR for other in colours):
            colours.append(colour)
    is_drawn = np.isin(packed, numbers[usual]).sum() >= _MIN_DRAWN_SHARE * known and len(colours) <= _MAX_CLASSES
    return sorted(colours) if is_drawn else []
