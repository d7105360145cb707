"""The Python that is written from the definitions: each tool's record and function, and the stub for editors."""

import inspect
import re
import subprocess
import sys
import textwrap

import toolbox

NOTICE = "Written by scripts/generate from definitions/. Edit those, then run it."
OPTIONS = f'''"""The options of each tool, as a typed record. A shared one that a tool does not offer keeps its default.

{NOTICE}
"""

from dataclasses import dataclass


class Options:
    """The options of any tool."""
'''
BESIDE_DATA = [
    *(f"{role}_field: str | None = None" for role in ("fold", "lower", "upper")),
    "class_codes: dict[str, int | None] | None = None  # the class table that a run stored",
]
FUNCTIONS = f'''"""The public function of each tool.

{NOTICE}
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, Literal

from .calling import call
from .documenting import documented
from .kinds import Crs, Path, Raster, Table
'''
STUB = f"""# {NOTICE.replace("definitions/", "the functions")}
# ruff: noqa: F401

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
"""
# By a parameter's kind: the type in a record, which is otherwise a text.
HELD = {
    "NUMBER": "float",
    "INTEGER": "int",
    "BOOLEAN": "bool",
    "EXTENT": "tuple[float, float, float, float]",
    "NUMBER_OR_RASTER": "float | str",
    **dict.fromkeys(("RASTERS", "FIELDS", "CHOICES"), "tuple[str, ...]"),
}
# By a parameter's kind: the type that a function takes, which is otherwise a path.
TAKEN = {
    "NUMBER": "float",
    "INTEGER": "int",
    "BOOLEAN": "bool",
    "EXTENT": "Sequence[float]",
    "RASTER": "Raster",
    "RASTERS": "Raster | Sequence[Raster]",
    "NUMBER_OR_RASTER": "float | Raster",
    "FIELD": "str",
    "FIELDS": "Sequence[str]",
    "TEXT": "str | float | Sequence[str | float]",
    "CRS": "Crs",
    "LAYER": "Raster | Table",
    "TEXT_OR_LAYER": "Raster | Table | Mapping[Any, float]",
    **dict.fromkeys(("POINTS", "POINTS_OR_LINES", "LINES", "POLYGONS", "GEOMETRIES", "TABLE"), "Table"),
}


def declared(parameter, annotation, is_required):
    if parameter.default is not None:
        return f"{parameter.name}: {annotation} = {parameter.default!r}"
    return f"{parameter.name}: {annotation}" if is_required else f"{parameter.name}: {annotation} | None = None"


def field(parameter, is_required):
    return declared(parameter, HELD.get(parameter.kind.name, "str"), is_required)


def record(name, base, about, fields):
    lines = [f'"""{about}"""', "", *fields]
    return f"@dataclass(frozen=True, kw_only=True, eq=False, repr=False)\nclass {name}({base}):\n" + textwrap.indent(
        "\n".join(lines), "    "
    )


def options_module(tools):
    shared, conditions = toolbox.module("definitions.shared"), toolbox.module("definitions.conditions")
    data = [field(parameter, False) for parameter in shared.DATA] + BESIDE_DATA
    site = [
        field(p, False)
        for p in (*shared.SITE, *conditions.EVERY_CONDITION, *conditions.COLLECTIVE)
        if field(p, False) not in data
    ]
    run = [field(p, p.required) for p in shared.SIMULATION if p not in shared.SITE or p.required]
    parts = [
        OPTIONS,
        record("DataOptions", "Options", "How to read hard data.", data),
        record("SiteOptions", "DataOptions", "How to read a site.", site),
        record("SimulationOptions", "SiteOptions", "What all simulations take.", run),
    ]
    for tool in tools:
        names = {parameter.name for parameter in tool.parameters}
        base, inherited = "Options", []
        if names >= {parameter.name for parameter in shared.SIMULATION}:
            base, inherited = "SimulationOptions", data + site + run
        elif names & {"hard_data", "like", "top_surface"}:
            base, inherited = "SiteOptions", data + site
        fields = [line for p in tool.parameters if (line := field(p, p.required)) not in inherited]
        parts.append(record(f"{tool.name.capitalize()}Options", base, f"The options of {tool.name}.", fields))
    return "\n\n\n".join(parts) + "\n"


def argument(parameter, is_continued):
    annotation = TAKEN.get(parameter.kind.name, "Path")
    if is_continued:
        annotation = f"{annotation} | Sequence[{annotation}]"
    if parameter.choices:
        annotation = f"Literal[{', '.join(map(repr, parameter.choices))}]"
        annotation = f"Sequence[{annotation}]" if parameter.kind.is_list else annotation
    return declared(parameter, annotation, parameter.required)


def function(tool):
    arguments = "".join(f"    {argument(own, own.name in tool.continued)},\n" for own in tool.parameters)
    summary = textwrap.fill(f'"""{tool.summary}"""', 116, initial_indent="    ", subsequent_indent="    ")
    summary = summary.removesuffix('"""') + '\n    """' if "\n" in summary else summary
    head = f"@documented\ndef {tool.name}(\n    *,\n{arguments}) -> dict[str, Any]:"
    return f"{head}\n{summary}\n    return call({tool.name!r}, locals())"


def stub():
    """Return what editors read in place of core/__init__.py, which imports late and builds some functions."""
    core = toolbox.module("core")
    public = {name: getattr(core, name) for name in core.__all__ if name != "tools"}
    made = {name: function for name, function in public.items() if hasattr(function, "method_type")}
    homes = sorted(
        (own.__module__.removeprefix("terraquilt.core"), name) for name, own in public.items() if name not in made
    )
    imports = ["from . import tools as tools", *(f"from {home} import {name} as {name}" for home, name in homes)]
    return "\n".join([STUB, *imports, "", *(stub_of(name, function) for name, function in made.items())]) + "\n"


def stub_of(name, function):
    signature = re.sub(r"terraquilt[\w.]+", "Any", str(inspect.signature(function)))
    signature = re.sub(r"\b(typing|collections\.abc)\.", "", signature).replace("numpy.", "np.")
    summary = inspect.getdoc(function).partition("\n")[0]
    return f'def {name}{signature}:\n    """{summary}"""'


def files():
    """Return the text of each file, not yet formatted."""
    definitions = toolbox.module("definitions")
    tools = [definitions.tool(name) for name in definitions.tool_names()]
    return {
        toolbox.ROOT / "core" / "__init__.pyi": stub(),
        toolbox.ROOT / "core" / "options.py": options_module(tools),
        toolbox.ROOT / "core" / "tools" / "functions.py": "\n\n\n".join([FUNCTIONS, *map(function, tools)]) + "\n",
    }


def write():
    """Write the files, in the project's style."""
    texts = files()
    for path, text in texts.items():
        path.write_text(text, encoding="utf-8")
    subprocess.run([sys.executable, "-m", "ruff", "format", "--quiet", *texts], check=True)
