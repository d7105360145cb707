"""Checks of the arguments that the public functions share."""

import numbers
from typing import Any

import numpy as np

from .errors import TerraquiltError


def whole_number(value: Any, name: str, least: int, most: int | None = None) -> int:
    """Return `value` as an int, or say why it is none in the range."""
    whole = isinstance(value, numbers.Integral) or (isinstance(value, float | np.floating) and value % 1 == 0)
    if not whole or isinstance(value, bool) or int(value) < least or (most is not None and int(value) > most):
        span = f"of {least} or more" if most is None else f"from {least} to {most}"
        raise TerraquiltError(f"The {name} must be a whole number {span}, not {value!r}.")
    return int(value)


def real_number(value: Any, name: str, least: float, most: float = np.inf) -> float:
    """Return `value` as a float, or say why it is none in the range."""
    if not isinstance(value, int | float | np.number) or not np.isfinite(value) or not least <= value <= most:
        span = f"of {least:g} or more" if most == np.inf else f"from {least:g} to {most:g}"
        raise TerraquiltError(f"The {name} must be a number {span}, not {value!r}.")
    return float(value)


def as_volume(values: Any, name: str) -> np.ndarray:
    """Return `values` as a (z, y, x) array of numbers, with NaN where it was masked."""
    if np.ma.is_masked(values):
        values = values.astype(np.result_type(values.dtype, np.float32)).filled(np.nan)
    try:
        array = np.asarray(values)
    except ValueError as error:
        raise TerraquiltError(f"The {name} must be an array of numbers with rows of one length.") from error
    if array.dtype.kind not in "biuf":
        raise TerraquiltError(f"The {name} must be an array of numbers, not of {array.dtype}.")
    if array.ndim not in (2, 3) or array.size == 0:
        raise TerraquiltError(f"The {name} must have the shape (y, x) or (z, y, x), not {array.shape}.")
    if array.dtype.kind == "f" and np.isinf(array).any():
        raise TerraquiltError(f"There are infinite values in the {name}. Set them to NaN or nodata.")
    if array.dtype.kind == "b" or array.dtype == np.float16:
        array = array.astype(np.uint8 if array.dtype.kind == "b" else np.float32)
    return array.reshape(-1, *array.shape[-2:])
