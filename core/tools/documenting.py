"""The docstring of a tool's function, made from its definition."""

import re
import textwrap
from collections.abc import Callable
from typing import Any, TypeVar

from ... import definitions
from ...definitions.parameter import Kind, Parameter, Tool

Function = TypeVar("Function", bound=Callable[..., Any])

_WIDTH = 100
_NUMBER = re.compile(r"-?[\d.]+(e[-+]?\d+)?")


def documented(function: Function) -> Function:
    """Give a tool's function the help, the parameters, the results and the example of its definition."""
    tool = definitions.tool(function.__name__)
    outputs = [parameter for parameter in tool.parameters if parameter.kind.is_output]
    results = [f"{output.name}: the path that was given." for output in outputs]
    results += [f"{result.name}: {result.label}." for result in tool.results]
    sections = {
        "Parameters": "\n".join(map(_described, tool.parameters)),
        "Returns": "\n".join(["dict", *map(_indented, results)]),
        "References": textwrap.fill(tool.paper, _WIDTH),
        "Examples": "\n".join([">>> from terraquilt.core import tools", *(_as_call(tool, e) for e in tool.examples)]),
    }
    parts = [textwrap.fill(paragraph, _WIDTH) for paragraph in (tool.summary, *tool.help.split("\n\n"))]
    parts += [f"{heading}\n{'-' * len(heading)}\n{text}" for heading, text in sections.items() if text]
    function.__doc__ = "\n\n".join(parts)
    return function


def _described(parameter: Parameter) -> str:
    holds = f"{{{', '.join(map(repr, parameter.choices))}}}" if parameter.choices else parameter.kind.value
    return f"{parameter.name} : {holds}\n{_indented(parameter.help)}"


def _indented(text: str) -> str:
    return textwrap.fill(text, _WIDTH, initial_indent="    ", subsequent_indent="    ")


def _as_call(tool: Tool, example: str) -> str:
    """Return the Python call that does what the command does with the options `example`."""
    kinds = {parameter.name: parameter.kind for parameter in tool.parameters}
    arguments = []
    for option in f" {example}".split(" --")[1:]:
        flag, *words = option.split()
        name = flag.replace("-", "_")
        if not words:
            arguments.append(f"{name}=True" if name in kinds else f"{name.removeprefix('no_')}=False")
            continue
        takes_numbers = kinds[name] in (Kind.NUMBER, Kind.INTEGER, Kind.EXTENT, Kind.NUMBER_OR_RASTER)
        value = ", ".join(word if takes_numbers and _NUMBER.fullmatch(word) else f'"{word}"' for word in words)
        arguments.append(f"{name}=[{value}]" if len(words) > 1 else f"{name}={value}")
    return "\n".join([f">>> results = tools.{tool.name}(", *(f"...     {item}," for item in arguments), "... )"])
