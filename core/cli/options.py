"""From a parameter's definition to the command's option, and from the options to what a tool needs."""

import argparse
import functools
import logging
import math
import os
import re
from typing import Any

import click

from ...definitions.parameter import Kind, Parameter, Tool

log = logging.getLogger(__name__)

_PATHS = (
    Kind.RASTER,
    Kind.RASTERS,
    Kind.POINTS,
    Kind.POINTS_OR_LINES,
    Kind.LINES,
    Kind.POLYGONS,
    Kind.GEOMETRIES,
    Kind.TABLE,
    Kind.LAYER,
    Kind.FILE,
    Kind.FOLDER,
)
_STAND_INS = {"collars": "intervals", "intervals": "collars", "soft_points": "soft_data"}  # either may have the field
_NOT_RECORDED = ("threads", "scheduler")  # they change no result
_METAVARS = {
    Kind.EXTENT: "XMIN YMIN XMAX YMAX",
    Kind.RASTERS: "FILE...",
    Kind.NUMBER_OR_RASTER: "NUMBER|FILE",
    Kind.TEXT_OR_LAYER: "TEXT|FILE",
    Kind.FOLDER: "FOLDER",
    Kind.FOLDER_OUTPUT: "FOLDER",
    Kind.FIELD: "FIELD",
    Kind.FIELDS: "FIELD...",
    Kind.CRS: "CRS",
}


def is_input_path(parameter: Parameter) -> bool:
    """Whether the parameter names one or more files to read."""
    return parameter.kind in _PATHS


def input_paths(parameter: Parameter, value: Any) -> list[str]:
    """Return the files that a given `value` names: none where it is a number or a text."""
    if parameter.kind is Kind.NUMBER_OR_RASTER:
        return [value] if isinstance(value, str) else []
    if parameter.kind is Kind.TEXT_OR_LAYER:
        return [value] if names_a_layer(value) else []
    if not is_input_path(parameter):
        return []
    return list(value) if parameter.kind.is_list else [value]


def names_a_layer(value: str) -> bool:
    """Whether a text-or-layer option names a layer, be it a missing one, rather than a text such as 1=0.3,2=0.7."""
    file = value.partition("|")[0]
    return os.path.exists(file) or bool(re.search(r"\.[A-Za-z]\w{1,6}$|^/vsi|^[A-Z]{2,}\w*:\D{2}|://", file))


def option_of(parameter: Parameter) -> click.Option:
    """Return the command's option for `parameter`."""
    kind, flag = parameter.kind, parameter.flag
    settings: dict[str, Any] = {"help": parameter.help, "required": parameter.required and parameter.default is None}
    if parameter.default is not None:
        settings.update(default=parameter.default, show_default=True)
    if kind is Kind.BOOLEAN:
        settings.setdefault("default", None)
        return click.Option([f"{flag}/--no-{flag[2:]}", parameter.name], **settings)
    if kind is Kind.CHOICE:
        settings["type"] = click.Choice(parameter.choices, case_sensitive=False)
    elif kind is Kind.CHOICES:
        settings["callback"] = functools.partial(_chosen, parameter)
    elif kind is Kind.NUMBER_OR_RASTER:
        settings["type"] = _NumberOrPath(parameter)
    elif kind in (Kind.NUMBER, Kind.INTEGER, Kind.EXTENT):
        settings["type"] = _Number(parameter)
    is_path = is_input_path(parameter) or kind.is_output
    metavar = f"[{'|'.join(parameter.choices)}]..." if kind is Kind.CHOICES else _METAVARS.get(kind)
    return click.Option(
        [flag, parameter.name],
        metavar=metavar or ("FILE" if is_path else None),
        nargs=4 if kind is Kind.EXTENT else 1,
        multiple=kind.is_list,
        **settings,
    )


def _chosen(
    parameter: Parameter, ctx: click.Context, option: click.Parameter, given: tuple[str, ...]
) -> tuple[str, ...]:
    """Return several choices once each, whether they were parted by commas or by spaces."""
    choice = click.Choice(parameter.choices, case_sensitive=False)
    words = [word.strip() for text in given for word in text.split(",") if word.strip()]
    return tuple(dict.fromkeys(choice.convert(word, option, ctx) for word in words))


def warn_of_orphans(options: argparse.Namespace, tool: Tool) -> None:
    """Point out a field whose layer was forgotten: the result would pass for a conditioned one."""
    for parameter in tool.parameters:
        layers = (parameter.parent, _STAND_INS.get(parameter.parent, ""))
        if parameter.parent and getattr(options, parameter.name) and not any(getattr(options, n, None) for n in layers):
            log.warning("%s is not used without --%s.", parameter.flag, parameter.parent.replace("_", "-"))


def categorical_of(options: argparse.Namespace) -> bool | None:
    """Return the variable type as the Python functions take it."""
    return {"categorical": True, "continuous": False}.get(getattr(options, "variable_type", "auto"))


def recorded(options: argparse.Namespace, tool: Tool) -> dict[str, Any]:
    """Return the settings to store in an output. Files go by name alone, since outputs get shared."""
    settings = {}
    for parameter in tool.parameters:
        value = getattr(options, parameter.name, None)
        if value is None or parameter.kind.is_output or parameter.name in _NOT_RECORDED:
            continue
        if names := [_file_name(path) for path in input_paths(parameter, value)]:
            value = names if parameter.kind.is_list else names[0]
        settings[parameter.name] = value
    return settings


def _file_name(path: str) -> str:
    """A connection string or an address may hold a password."""
    return os.path.basename(path.rstrip("/\\")) if os.path.exists(path.partition("|")[0]) else "(not a file)"


class _Number(click.ParamType):
    def __init__(self, parameter: Parameter) -> None:
        self._whole = parameter.kind is Kind.INTEGER
        self.name = "integer" if self._whole else "number"
        self._least = -math.inf if parameter.minimum is None else parameter.minimum
        self._most = math.inf if parameter.maximum is None else parameter.maximum

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> float | str:
        try:
            number = int(value) if self._whole else float(value)
        except ValueError:
            self.fail(f"'{value}' is not a {'whole number' if self._whole else 'number, such as 2.5'}.", param, ctx)
        if not self._whole and not math.isfinite(number):
            self.fail(f"'{value}' is not a finite number.", param, ctx)
        if number < self._least:
            self.fail(f"{value} is too small: give {self._least:g} or more.", param, ctx)
        if number > self._most:
            self.fail(f"{value} is too large: give {self._most:g} or less.", param, ctx)
        return number


class _NumberOrPath(_Number):
    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> float | str:
        try:
            float(str(value).replace(",", "."))  # 2,5 is a slip in a number, and no missing file
        except ValueError:
            return str(value)
        return super().convert(value, param, ctx)
