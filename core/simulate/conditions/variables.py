"""The simulated variables: their images, one a zone, their kinds and their hard data."""

import logging
import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from ...checks import as_volume, real_number
from ...errors import TerraquiltError
from ...grid import NO_DATA, HardData, Triple
from ...variable import Coding
from ..problem import Variable

log = logging.getLogger(__name__)


def simulated_variables(
    images: list[Any],
    shape: Triple,
    *,
    categorical: Any,
    multiband: bool,
    names: Sequence[str] = (),
) -> tuple[Variable, ...]:
    """Return the variables of `images`, which are the training image and those of the other zones, without data."""
    labels = ["training image", *(f"image of zone {zone}" for zone in range(1, len(images)))]
    bands = [_bands(image, label, shape, multiband) for image, label in zip(images, labels, strict=True)]
    count = len(bands[0])
    for label, own in zip(labels, bands, strict=True):
        if len(own) != count:
            raise TerraquiltError(
                f"The {label} has {len(own)} variable(s), and the training image {count}. Give each the same."
            )
    names = names or ([f"variable {number}" for number in range(1, count + 1)] if multiband else ["value"])
    kinds = _one_each(categorical, count, "categorical", multiband)
    codings = [
        Coding.of(pooled(own), kind, f"training image's {name}" if multiband else "training image")
        for name, own, kind in zip(names, zip(*bands), kinds, strict=True)
    ]
    return tuple(Variable(*described) for described in zip(names, codings, zip(*bands), strict=True))


def with_hard_data(
    variables: Sequence[Variable], shape: Triple, hard_data: Any, data_error: Any, multiband: bool
) -> tuple[Variable, ...]:
    """Return the simulated `variables` with these data in place of their own."""
    data = _data_of_each(hard_data, len(variables), shape) if multiband else [listed_data(hard_data, shape)]
    errors = _one_each(data_error, len(variables), "data error", multiband)
    if np.ndim(data_error) == 0 and not all(variable.categorical for variable in variables):
        errors = [None if variable.categorical else data_error for variable in variables]
    return tuple(_with_data(*given, multiband) for given in zip(variables, data, errors, strict=True))


def pooled(images: Sequence[np.ndarray]) -> np.ndarray:
    """Return the values of all images in one array."""
    return images[0] if len(images) == 1 else np.concatenate([image.ravel() for image in images])


def dtype_of(variables: Sequence[Variable]) -> np.dtype:
    """Return the type of a realization: it holds the images' values and the data unchanged."""
    images = [image for variable in variables for image in variable.images]
    if all(variable.categorical for variable in variables):
        return np.result_type(*(image.dtype for image in images))
    data = [variable.hard_data.values for variable in variables]
    return np.dtype(np.float32 if all(map(_fits_single, images + data)) else np.float64)


def listed_data(hard_data: Any, shape: Triple) -> HardData:
    """Return as a list the data that may come as a grid with NaN for unknown, or as None."""
    if hard_data is None or isinstance(hard_data, HardData):
        return hard_data or NO_DATA
    values = as_volume(hard_data, "hard data")
    if values.shape != shape:
        raise TerraquiltError(
            f"The hard data have the shape {np.shape(hard_data)}, but the grid has {shape[shape[0] == 1 :]}. "
            "Give an array of the grid's shape, with NaN where nothing is known."
        )
    return HardData.of(values)


def _bands(image: Any, label: str, shape: Triple, multiband: bool) -> list[np.ndarray]:
    """Return each variable of one image as (z, y, x)."""
    if multiband and not (_is_sequence(image) and len(image) and np.ndim(image[0]) >= 2):
        raise TerraquiltError(
            f"With joint variables, the {label} must have the shape (variable, y, x) or (variable, z, y, x)."
        )
    bands = [as_volume(band, label) for band in (image if multiband else [image])]
    if len({band.shape for band in bands}) > 1:
        raise TerraquiltError(f"The variables of the {label} differ in shape. Give all on the same cells.")
    if any(np.isnan(band.flat[0]) and np.isnan(band).all() for band in bands):
        raise TerraquiltError(f"The {label} has no known cell. Check its nodata value.")
    if shape[0] > 1 and len(bands[0]) == 1:
        raise TerraquiltError(
            f"The grid has {shape[0]} layers, but the {label} is 2-D. Give a 3-D image, or ask for one layer."
        )
    return _known_together(bands, label) if len(bands) > 1 else bands


def _known_together(bands: list[np.ndarray], label: str) -> list[np.ndarray]:
    """Make a cell unknown in all variables if it is in one: they are copied together."""
    unknown = np.logical_or.reduce([np.isnan(band) for band in bands])
    if unknown.all():
        raise TerraquiltError(f"No cell of the {label} has all its variables. Check their nodata values.")
    return [np.where(unknown, np.float32(np.nan), band) for band in bands] if unknown.any() else bands


def _is_sequence(value: Any) -> bool:
    return isinstance(value, list | tuple) or (isinstance(value, np.ndarray) and value.ndim > 0)


def _one_each(setting: Any, count: int, name: str, multiband: bool) -> list[Any]:
    if not _is_sequence(setting):
        return [setting] * count
    if len(setting) != count:
        remedy = "Give one for each, or one for all." if multiband else "For joint variables, set multiband=True."
        raise TerraquiltError(f"The setting '{name}' has {len(setting)} items, for {count} variable(s). {remedy}")
    return list(setting)


def _data_of_each(hard_data: Any, count: int, shape: Triple) -> list[HardData]:
    if hard_data is None:
        return [NO_DATA] * count
    if isinstance(hard_data, HardData) or not _is_sequence(hard_data) or len(hard_data) != count:
        raise TerraquiltError(
            f"With {count} joint variables, the hard data must have the shape {(count, *shape[shape[0] == 1 :])}, "
            "with NaN where a variable is unknown."
        )
    return [listed_data(own, shape) for own in hard_data]


def _with_data(variable: Variable, data: HardData, data_error: Any, joint: bool) -> Variable:
    name, coding, images = variable.name, variable.coding, variable.images
    error = 0.0 if data_error is None else real_number(data_error, "data error", 0)
    label = f"hard data for {name}" if joint else "hard data"
    if coding.categorical:
        if error:
            raise TerraquiltError("A data error applies to continuous values, not to classes. Leave it out.")
        data = HardData(data.cells, coding.match_classes(data.values, label))
    elif len(data.values):
        _warn_of_outliers(pooled(images), data.values, label)
    return Variable(name, coding, images, hard_data=data, data_error=error)


def _fits_single(values: np.ndarray) -> bool:
    if np.can_cast(values.dtype, np.float32):
        return True
    with np.errstate(over="ignore"):
        return bool(((values.astype(np.float32) == values) | np.isnan(values)).all())


def _warn_of_outliers(image: np.ndarray, values: np.ndarray, label: str) -> None:
    low, high = float(np.nanmin(image)), float(np.nanmax(image))
    slack = 0.1 * (high - low) or math.ulp(high)
    if outside := np.count_nonzero((values < low - slack) | (values > high + slack)):
        log.warning(
            f"{outside} of the {len(values)} {label} lie well outside the training image's range, {low:g} to {high:g}. "
            "They are honoured, but the image has no pattern for them: check that both have the same unit."
        )
