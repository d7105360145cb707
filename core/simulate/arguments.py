"""From the arguments that all methods share to a checked `Problem`."""

import logging
import math
from typing import Any

import numpy as np

from ..checks import as_volume, real_number, whole_number
from ..errors import TerraquiltError
from ..grid import NO_DATA, HardData, Triple
from ..limits import require_cells
from ..variable import Coding
from .problem import Problem, Variable

log = logging.getLogger(__name__)


def make_problem(
    training_image: Any, shape: Any, categorical: bool | None = None, hard_data: Any = None, *, data_error: Any = None
) -> Problem:
    """Check a method's shared arguments. `hard_data` is a `HardData`, or grid-shaped with NaN for unknown."""
    image = as_volume(training_image, "training image")
    if np.isnan(image.flat[0]) and np.isnan(image).all():
        raise TerraquiltError("The training image has no known cell. Check its nodata value.")
    grid = sides_of(shape)
    require_cells(grid, "grid", "Ask for a smaller shape.")
    if grid[0] > 1 and len(image) == 1:
        raise TerraquiltError(
            f"The grid has {grid[0]} layers, but the training image is 2-D. Give a 3-D image, or ask for one layer."
        )
    coding = Coding.of(image, categorical)
    data = listed_data(hard_data, grid)
    error = 0.0 if data_error is None else real_number(data_error, "data error", 0)
    if coding.categorical:
        if error:
            raise TerraquiltError("A data error applies to continuous values, not to classes. Leave it out.")
        data = HardData(data.cells, coding.match_classes(data.values, "hard data"))
        return Problem(grid, (Variable("value", coding, (image,), hard_data=data),), image.dtype)
    _warn_of_outliers(image, data.values)
    single = _fits_single(image) and _fits_single(data.values)
    variable = Variable("value", coding, (image,), hard_data=data, data_error=error)
    return Problem(grid, (variable,), np.dtype(np.float32 if single else np.float64))


def _fits_single(values: np.ndarray) -> bool:
    if np.can_cast(values.dtype, np.float32):
        return True
    with np.errstate(over="ignore"):
        return bool(((values.astype(np.float32) == values) | np.isnan(values)).all())


def sides_of(shape: Any) -> Triple:
    """Return a (y, x) or (z, y, x) shape as (z, y, x)."""
    if not isinstance(shape, tuple | list | np.ndarray) or len(shape) not in (2, 3):
        raise TerraquiltError(f"The shape must be (y, x) or (z, y, x), not {shape!r}.")
    *_, layers, rows, columns = (1, *(whole_number(side, "side of the grid", 1) for side in shape))
    return layers, rows, columns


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


def _warn_of_outliers(image: np.ndarray, values: np.ndarray) -> None:
    if len(values):
        low, high = float(np.nanmin(image)), float(np.nanmax(image))
        slack = 0.1 * (high - low) or math.ulp(high)
        if outside := np.count_nonzero((values < low - slack) | (values > high + slack)):
            log.warning(
                "%d of the %d hard data lie well outside the training image's range, %g to %g. "
                "They are honoured, but the image has no pattern for them: check that both have the same unit.",
                *(outside, len(values), low, high),
            )
