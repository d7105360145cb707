"""The one way into a tool, for the command and for Python."""

import contextlib
import importlib
from collections.abc import Mapping
from typing import Any

from ... import definitions
from ...definitions.parameter import Tool
from .. import options as records
from ..io.output import Release
from .paths import checked_paths
from .settings import warn_of_orphans


def run_tool(tool: Tool, values: Mapping[str, Any], released: Release = contextlib.nullcontext) -> dict[str, Any]:
    """Run a tool on values of the right types. Return its results that are no files."""
    options = getattr(records, f"{tool.name.capitalize()}Options")(**values)
    warn_of_orphans(options, tool)
    with checked_paths(tool, options, released):
        module = importlib.import_module(f"{__package__}.{definitions.module_of(tool.name)}")
        return dict(module.run(options) or {})


def call(name: str, arguments: Mapping[str, Any]) -> dict[str, Any]:
    """Run a tool on the arguments of its Python function. Return the paths of its outputs, and its other results."""
    from .arguments import checked_value
    from .staging import staged

    tool = definitions.tool(name)
    with staged(tool, tool.spread(arguments)) as given:
        values = {parameter.name: checked_value(parameter, given[parameter.name]) for parameter in tool.parameters}
        outputs = {parameter.name: values[parameter.name] for parameter in tool.parameters if parameter.kind.is_output}
        return outputs | run_tool(tool, values)
