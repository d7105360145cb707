"""From a parameter's definition to the command's option, and from the options to what a tool needs."""

import argparse
import logging
import math
import os
from typing import Any

import click

from ...definitions.parameter import Kind, Parameter, Tool

log = logging.getLogger(__name__)

_PATHS = (Kind.RASTER, Kind.RASTERS, Kind.POINTS, Kind.POLYGONS, Kind.TABLE, Kind.FILE)
_NOT_RECORDED = ("threads", "scheduler")  # they change no result
_METAVARS = {Kind.EXTENT: "XMIN YMIN XMAX YMAX", Kind.RASTERS: "FILE...", Kind.FIELD: "FIELD", Kind.CRS: "CRS"}


def is_input_path(parameter: Parameter) -> bool:
    """Whether the parameter names one or more files to read."""
    return parameter.kind in _PATHS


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
    elif kind in (Kind.NUMBER, Kind.INTEGER, Kind.EXTENT):
        settings["type"] = _Number(parameter)
    is_path = is_input_path(parameter) or kind.is_output
    return click.Option(
        [flag, parameter.name],
        metavar=_METAVARS.get(kind, "FILE" if is_path else None),
        nargs=4 if kind is Kind.EXTENT else 1,
        multiple=kind is Kind.RASTERS,
        **settings,
    )


def warn_of_orphans(options: argparse.Namespace, tool: Tool) -> None:
    """Point out a field whose layer was forgotten: the result would pass for a conditioned one."""
    for parameter in tool.parameters:
        if parameter.parent and getattr(options, parameter.name) and not getattr(options, parameter.parent):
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
        if is_input_path(parameter):
            value = [_file_name(path) for path in value] if parameter.kind is Kind.RASTERS else _file_name(value)
        settings[parameter.name] = value
    return settings


def _file_name(path: str) -> str:
    """A connection string or an address may hold a password."""
    return os.path.basename(path) if os.path.exists(path.partition("|")[0]) else "(not a file)"


class _Number(click.ParamType):
    def __init__(self, parameter: Parameter) -> None:
        self._whole = parameter.kind is Kind.INTEGER
        self.name = "integer" if self._whole else "number"
        self._least = -math.inf if parameter.minimum is None else parameter.minimum
        self._most = math.inf if parameter.maximum is None else parameter.maximum

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> float:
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
