"""`fit_image`: a training image from the hard data alone."""

import logging
import math
from typing import Any

import numpy as np

from ..checks import as_volume, real_number
from ..classes import MAX_CLASSES, looks_categorical, number_text
from ..errors import TerraquiltError
from ..geostats.rotation import Spacing, length_of
from ..grid import HardData, triple
from ..limits import require_memory, shape_text
from ..simulate.arguments import sides_of
from ..simulate.runner import settle_seed
from ..synthetic.recipes import KINDS, PRESETS
from ..synthetic.spacing import checked_spacing
from .caveats import caveats, description
from .class_image import class_image
from .request import FitRequest, FittedImage
from .value_image import value_image

log = logging.getLogger(__name__)

STYLES = tuple(dict.fromkeys(("auto", "lenses", "channels", "beds", *KINDS, *PRESETS)))
MIN_HOLES, MIN_DATA = 4, 10
_MIN_EXTENT = 3  # cells, from the first hole to the last
_MIN_SIDE = 8
_BYTES_PER_CELL = 64
_OTHERWISE = "or give a training image, which makeimage can draw from the sizes that you expect."


def fit_image(
    hard_data: Any,
    categorical: bool | None = None,
    objects: str = "auto",
    shape: Any = None,
    seed: int | None = None,
    *,
    width: float | None = None,
    length: float | None = None,
    thickness: float | None = None,
    direction: float | None = None,
    background: float | None = None,
    spacing: Spacing = (1, 1, 1),
) -> np.ndarray:
    """Make a training image from the hard data.

    Shares, bed thicknesses and which classes touch come from the logs. Sizes in plan and the direction come from the
    variogram of pairs of holes. Classes are drawn as a truncated plurigaussian field (Armstrong et al. 2011), or as
    objects of the same sizes. Continuous values are a Gaussian field with the data's histogram. What the data can't
    tell is logged.

    Parameters
    ----------
    hard_data : array (y, x) or (z, y, x)
        NaN where nothing is known. A column of a 3-D grid is a borehole, and beds lie along its layers.
    categorical : bool, optional
        Whether the values are classes. Guessed if None.
    objects : 'auto', 'lenses', 'channels', 'beds', or another kind or a preset of `make_image`
        The style. 'auto' takes lenses, unless the pairs of holes show channels or beds.
    shape : tuple, optional
        Of the image, in cells. One that holds many bodies if None.
    seed : int, optional
        The same seed gives the same image.
    width, length, thickness : float, optional
        Sizes that you know, in the unit of `spacing`. They override the fit. Of lenses and beds they are the mean run
        of a body, of objects as in `make_image`, and of continuous values the practical ranges.
    direction : float, optional
        Of the long axis, in degrees clockwise from north.
    background : number, optional
        The class in which the bodies lie. The commonest if None.
    spacing : tuple
        The size of a cell in (z, y, x), or in (y, x).

    Returns
    -------
    array
        With as many axes as `hard_data`, and its codes or its unit.

    Examples
    --------
    >>> logs = np.full((12, 30, 30), np.nan)
    >>> logs[:, ::6, ::6] = (np.arange(12) // 3 % 2 * 7)[:, None, None]
    >>> np.unique(fit_image(logs, seed=1)).tolist()
    [0, 7]
    """
    if hard_data is None:
        raise TerraquiltError("The hard data are missing. Give a grid with NaN where nothing is known.")
    volume = as_volume(hard_data, "hard data")
    sides = None if shape is None else sides_of(shape)
    request = FitRequest(triple(volume.shape), spacing, objects, sides, width, length, thickness, direction, background)
    fit = fitted_image(HardData.of(volume), categorical, request, settle_seed(seed))
    return fit.image[0] if (np.ndim(hard_data) if shape is None else len(shape)) == 2 else fit.image


def fitted_image(data: HardData, categorical: bool | None, request: FitRequest, seed: int) -> FittedImage:
    """Return the image with its evidence, and log what was found."""
    request = _checked(request)
    _check_data(data, request)
    if categorical is None:
        categorical = looks_categorical(data.values)
        log.info("The hard data are read as %s.", "categorical" if categorical else "continuous")
    classes = np.unique(data.values)
    if categorical and len(classes) > MAX_CLASSES:
        raise TerraquiltError(
            f"The hard data have {len(classes):,} distinct values, and {MAX_CLASSES} classes are the most. "
            "Set the variable type to continuous, or merge classes."
        )
    fit = class_image(data, classes, request, seed) if categorical else value_image(data, request, seed)
    log.info("%s", description(fit))
    for caveat in caveats(fit, data):
        log.info("%s", caveat)
    return fit._replace(image=fit.image.astype(_smallest_type(classes, categorical)))


def _checked(request: FitRequest) -> FitRequest:
    if not isinstance(request.objects, str) or request.objects not in STYLES:
        raise TerraquiltError(f"The objects must be one of {', '.join(map(repr, STYLES))}, not {request.objects!r}.")
    spacing = checked_spacing(request.spacing)
    cells = {"width": max(spacing[1:]), "length": max(spacing[1:]), "thickness": spacing[0]}
    for name, cell in cells.items():
        size = length_of(getattr(request, name), name, cell, cell)
        if size > 100 * max(*request.grid, 100) * cell:
            raise TerraquiltError(f"The {name}, {size:g}, is too large for cells of {cell:g}. Give it in their unit.")
    if request.direction is not None:
        real_number(request.direction, "direction", -360, 360)
    if request.background is not None:
        real_number(request.background, "background class", -1e30, 1e30)
    if shape := request.shape:
        if any(side < _MIN_SIDE and own > 1 for side, own in zip(shape, request.grid, strict=True)):
            raise TerraquiltError(
                f"An image of {shape_text(shape)} cells is too small for data on {shape_text(request.grid)}. "
                f"Ask for {_MIN_SIDE} or more along each of their axes, or leave the size out."
            )
        require_memory(_BYTES_PER_CELL * math.prod(shape), f"an image of {shape_text(shape)} cells", "Ask for fewer.")
    return request._replace(spacing=spacing)


def _check_data(data: HardData, request: FitRequest) -> None:
    _, rows, columns = request.grid
    holes = np.unique(data.cells % (rows * columns))
    if not len(holes):
        raise TerraquiltError(f"No cell has hard data, so no image can be fitted. Check the grid, {_OTHERWISE}")
    if np.ptp(data.values) == 0:
        raise TerraquiltError(
            f"All the hard data have one class or value, {number_text(data.values[0])}, so they show no pattern to fit "
            f"an image to. Check the value field, {_OTHERWISE}"
        )
    if (extent := int(np.ptp(np.divmod(holes, columns), axis=1).max()) + 1) <= _MIN_EXTENT:
        raise TerraquiltError(
            f"The holes are all in one place, within {extent} cell(s), so they can't tell how the ground changes "
            f"sideways. Check their coordinates and the cell size, add holes elsewhere, {_OTHERWISE}"
        )
    if len(holes) < MIN_HOLES or len(data.cells) < MIN_DATA:
        raise TerraquiltError(
            f"There are too few holes to fit an image: {len(data.cells)} cell(s) with data, in {len(holes)} holes or "
            f"points. It takes {MIN_DATA} cells in {MIN_HOLES} holes, and 30 holes to tell much. Add data, {_OTHERWISE}"
        )


def _smallest_type(values: np.ndarray, categorical: bool) -> type:
    """Return the smallest usual type that holds the data's values unchanged."""
    with np.errstate(invalid="ignore", over="ignore"):
        kinds: tuple[type, ...] = (np.uint8, np.int16, np.int32, np.float32) if categorical else (np.float32,)
        return next((kind for kind in kinds if np.array_equal(values.astype(kind), values)), np.float64)
