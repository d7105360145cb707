"""The tools' parameters, defaults and help: one module a tool, in the standard library alone."""

from __future__ import annotations

import importlib
import pkgutil

from .parameter import Tool

_SHARED = ("parameter", "shared")


def tool_names() -> list[str]:
    """Return the name of every tool that the engine runs."""
    return sorted(module.name for module in pkgutil.iter_modules(__path__) if module.name not in _SHARED)


def tool(name: str) -> Tool:
    """Return the definition of the tool called `name`."""
    definition: Tool = importlib.import_module(f"{__name__}.{name}").TOOL
    return definition
