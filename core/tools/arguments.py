"""Check the arguments of a tool's Python function, and give them the types that the command's parser gives."""

import math
import numbers
import os
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from ...definitions.parameter import Kind, Parameter
from ..errors import TerraquiltError

_SIDES = ("patch_size", "overlap")  # a tuple would leave open whether x or z comes first


def checked_value(parameter: Parameter, value: Any) -> Any:
    """Return `value` as the tool's record holds it. None stands for the default."""
    if value is not None and not (isinstance(value, str) and not value):
        value = _several(parameter, value) if parameter.kind.is_list else _one(parameter, value)
    if value is not None and value not in ((), ""):
        return value
    if parameter.required and parameter.default is None:
        raise TerraquiltError(f"The argument {parameter.name} is required. {parameter.help}")
    return parameter.default


def _several(parameter: Parameter, value: Any) -> tuple[Any, ...]:
    if parameter.kind is Kind.CHOICES and isinstance(value, str):
        value = value.split(",")
    items = tuple(_one(parameter, item) for item in (value if isinstance(value, list | tuple) else [value]))
    return tuple(dict.fromkeys(items)) if parameter.kind is Kind.CHOICES else items


def _one(parameter: Parameter, value: Any) -> Any:
    kind = parameter.kind
    if kind in (Kind.NUMBER, Kind.INTEGER) or (kind is Kind.NUMBER_OR_RASTER and isinstance(value, numbers.Real)):
        return _number(parameter, value)
    if kind is Kind.EXTENT:
        sides = list(value) if isinstance(value, Iterable) and not isinstance(value, str) else []
        if len(sides) != 4:
            raise _refusal(parameter, value, "four numbers: xmin, ymin, xmax and ymax")
        return tuple(_number(parameter, side) for side in sides)
    if kind is Kind.BOOLEAN:
        if not isinstance(value, bool | np.bool_):
            raise _refusal(parameter, value, "True or False")
        return bool(value)
    if kind in (Kind.CHOICE, Kind.CHOICES):
        for choice in parameter.choices:
            if isinstance(value, str) and value.strip().casefold() == choice.casefold():
                return choice
        raise _refusal(parameter, value, f"one of {', '.join(map(repr, parameter.choices))}")
    if isinstance(value, str | os.PathLike):
        return os.fsdecode(value)
    if kind.is_input_path or kind.is_output or kind is Kind.NUMBER_OR_RASTER:
        is_raster = kind in (Kind.RASTER, Kind.RASTERS, Kind.NUMBER_OR_RASTER, Kind.LAYER)
        raise _refusal(parameter, value, "a path or an xarray array" if is_raster else "a path")
    return _text(parameter, value)


def _text(parameter: Parameter, value: Any) -> str:
    """Return what a user would type for a number, a list, a mapping of shares or a CRS."""
    kind = parameter.kind
    if kind is Kind.CRS and hasattr(value, "to_wkt"):
        return str(value.to_wkt())
    if kind is Kind.CRS and isinstance(value, numbers.Integral):
        return f"EPSG:{value}"
    if isinstance(value, numbers.Real):
        return str(value)
    if kind is Kind.TEXT_OR_LAYER and isinstance(value, Mapping):
        return ",".join(f"{name}={share}" for name, share in value.items())
    if parameter.name in _SIDES:
        raise _refusal(parameter, value, "a number, or a text such as '30x20x8' for x, y and z")
    if kind is Kind.TEXT and isinstance(value, list | tuple | np.ndarray):
        return ",".join("" if item is None else str(item) for item in value)
    raise _refusal(parameter, value, "a text")


def _number(parameter: Parameter, value: Any) -> float:
    is_whole = parameter.kind is Kind.INTEGER
    is_number = isinstance(value, numbers.Real) and not isinstance(value, bool)
    if not is_number or not (isinstance(value, int) or math.isfinite(value)) or (is_whole and value != int(value)):
        raise _refusal(parameter, value, "a whole number" if is_whole else "a finite number")
    if parameter.minimum is not None and value < parameter.minimum:
        raise _refusal(parameter, value, f"{parameter.minimum:g} or more")
    if parameter.maximum is not None and value > parameter.maximum:
        raise _refusal(parameter, value, f"{parameter.maximum:g} or less")
    return int(value) if is_whole else float(value)


def _refusal(parameter: Parameter, value: Any, wanted: str) -> TerraquiltError:
    shown = repr(value) if len(repr(value)) <= 60 else f"a {type(value).__name__}"
    return TerraquiltError(f"The argument {parameter.name} must be {wanted}, not {shown}.")
