"""The tools' parameters, defaults and help: one module a tool, in the standard library alone."""

from __future__ import annotations

import functools
import importlib
import os
import pkgutil

from .parameter import Tool


@functools.cache
def _subjects() -> dict[str, str]:
    """Return the subpackage that holds each tool. What tools share lies directly in this package."""
    folders = (module.name for module in pkgutil.iter_modules(__path__) if module.ispkg)
    return {
        module.name: folder
        for folder in folders
        for module in pkgutil.iter_modules([os.path.join(__path__[0], folder)])
    }


def tool_names() -> list[str]:
    """Return the name of every tool that the engine runs."""
    return sorted(_subjects())


def module_of(name: str) -> str:
    """Return a tool's module, such as 'simulation.quilt'. Its definition and its function both go by that name."""
    return f"{_subjects()[name]}.{name}"


def tool(name: str) -> Tool:
    """Return the definition of the tool called `name`."""
    definition: Tool = importlib.import_module(f"{__name__}.{module_of(name)}").TOOL
    return definition
