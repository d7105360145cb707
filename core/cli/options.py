"""From a parameter's definition to the command's option."""

import functools
import glob
import math
import os
from collections.abc import Iterable, Mapping
from typing import Any

import click

from ...definitions.parameter import Kind, Parameter, Tool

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


def option_of(parameter: Parameter, is_continued: bool = False) -> click.Option:
    """Return the command's option for `parameter`. One that a list continues takes several values too."""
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
    is_path = kind.is_input_path or kind.is_output
    metavar = f"[{'|'.join(parameter.choices)}]..." if kind is Kind.CHOICES else _METAVARS.get(kind)
    return click.Option(
        [flag, parameter.name],
        metavar=metavar or ("FILE" if is_path else None),
        nargs=4 if kind is Kind.EXTENT else 1,
        multiple=kind.is_list or is_continued,
        **settings,
    )


def _chosen(
    parameter: Parameter, ctx: click.Context, option: click.Parameter, given: tuple[str, ...]
) -> tuple[str, ...]:
    """Return several choices once each, whether they were parted by commas or by spaces."""
    choice = click.Choice(parameter.choices, case_sensitive=False)
    words = [word.strip() for text in given for word in text.split(",") if word.strip()]
    return tuple(dict.fromkeys(choice.convert(word, option, ctx) for word in words))


def given_values(tool: Tool, parsed: Mapping[str, Any]) -> dict[str, Any]:
    """Return the values that click has parsed as the tool takes them: an empty one is None."""
    values = {name: None if value in ((), "") else value for name, value in parsed.items()}
    for parameter in tool.parameters:
        if (parameter.kind is Kind.RASTERS or parameter.name in tool.continued) and values[parameter.name]:
            values[parameter.name] = _expanded(parsed[parameter.name])
    return tool.spread(values)


def _expanded(paths: Iterable[str]) -> tuple[str, ...]:
    """Return the files that match the wildcards * and ?, which cmd and PowerShell leave to the program."""

    def matches(path: str) -> list[str]:
        return [] if os.path.exists(path) else sorted(glob.glob(path.replace("[", "[[]")))

    return tuple(match for path in paths for match in matches(path) or [path])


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
