"""Imports go one way, the help loads nothing heavy, and a default is the same under every spelling."""

import ast
import importlib.util
import inspect
import sys

import pytest
import signatures
from commands import ROOT, finish, start

from terraquilt import core, definitions
from terraquilt.core.bridge import rehearse
from terraquilt.core.cli.options import option_of
from terraquilt.core.simulate import function
from terraquilt.definitions.conditions import COLLECTIVE, EVERY_CONDITION
from terraquilt.definitions.shared import SIMULATION

FUNCTIONS = [
    name for name in core.__all__ if name.islower() and name not in ("tools", "open_stack", "match_observations")
]

# What each part may import beside itself, the modules directly in core/, the definitions and the libraries of anyone.
MAY_IMPORT = {
    "core": {"psutil"},
    "kernels": set(),
    "geostats": set(),
    "search": set(),
    "site": set(),
    "flow": {"site"},
    "selection": {"search"},
    "analysis": {"geostats", "search"},
    "simulate": {"geostats", "search", "site", "analysis", "distributed"},
    "synthetic": {"geostats", "search", "simulate"},
    "inference": {"geostats", "simulate", "synthetic"},
    "strata": {"geostats", "inference", "simulate", "site"},
    "validation": {"analysis", "geostats", "inference", "simulate"},
    "report": {
        "flow",
        "validation",
        "geostats",
        "inference",
        "analysis",
        "selection",
        "simulate",
        "site",
        "strata",
        "jinja2",
        "markupsafe",
        "matplotlib",
        "PIL",
    },
    "io": {
        "flow",
        "site",
        "flopy",
        "geopandas",
        "netCDF4",
        "openpyxl",
        "pandas",
        "pyogrio",
        "pyproj",
        "rasterio",
        "shapely",
        "xarray",
        "xlrd",
    },
    "cli": {"tools", "io", "click", "tqdm"},
    "tools": {
        "flow",
        "pandas",
        "pyproj",
        "xarray",
        "analysis",
        "geostats",
        "inference",
        "validation",
        "io",
        "report",
        "selection",
        "simulate",
        "site",
        "strata",
        "synthetic",
        "shapely",
    },
    "bridge": {"cli", "tools", "io", "synthetic", "rasterio", "shapely"},
}
FOR_ANYONE = {"core", "kernels", "definitions", "terraquilt", "affine", "llvmlite", "numba", "numpy", "scipy"}


def part_of(module):
    names = module.split(".")
    if names[0] != "terraquilt" or not (ROOT / "".join(names[1:2])).is_dir() or len(names) == 1:
        return names[0]
    return names[2] if names[1] == "core" and len(names) > 2 and (ROOT / "core" / names[2]).is_dir() else names[1]


def imports_of(path):
    package = ".".join(["terraquilt", *path.parent.relative_to(ROOT).parts])
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            origin = importlib.util.resolve_name("." * node.level + (node.module or ""), package)
            yield from (f"{origin}.{alias.name}" for alias in node.names)


def test_imports_go_one_way():
    wrong = []
    for path in (ROOT / "core").rglob("*.py"):
        own = part_of(".".join(["terraquilt", *path.relative_to(ROOT).with_suffix("").parts]))
        allowed = {own, *MAY_IMPORT[own], *FOR_ANYONE, *sys.stdlib_module_names}
        wrong += [(str(path.relative_to(ROOT)), name) for name in imports_of(path) if part_of(name) not in allowed]
    assert not wrong


@pytest.mark.parametrize(
    ("folder", "below"),
    [("algorithms", {"plugin", "definitions"}), ("plugin", {"definitions"}), ("definitions", set())],
)
def test_what_runs_in_qgis_imports_one_way(folder, below):
    names = {name for path in (ROOT / folder).rglob("*.py") for name in imports_of(path)}
    assert {name.split(".")[1] for name in names if name.startswith("terraquilt.")} <= {folder, "__version__", *below}


@pytest.mark.parametrize("line", ["--help", "quilt --help"])
def test_the_help_imports_no_numerical_library(line, monkeypatch):
    monkeypatch.setenv("PYTHONPROFILEIMPORTTIME", "1")
    code, text = finish(start(line))
    imported = {row.split("|")[-1].strip() for row in text.splitlines() if row.startswith("import time:")}
    assert code == 0 and "Usage: terraquilt" in text and "click" in imported
    assert not imported & {"numba", "numpy", "rasterio", "scipy"}


def test_a_tool_without_kernels_does_not_import_numba(in_empty_folder, monkeypatch):
    core.tools.makeimage(columns=30, rows=30, seed=1, output="image.tif")
    monkeypatch.setenv("PYTHONPROFILEIMPORTTIME", "1")
    code, text = finish(start("summarize --input image.tif --output summary.tif"))
    imported = {row.split("|")[-1].strip() for row in text.splitlines() if row.startswith("import time:")}
    assert code == 0 and "rasterio" in imported and "numba" not in imported


@pytest.mark.parametrize("name", definitions.tool_names())
def test_every_tool_has_a_command_with_the_defaults_of_its_definition(name):
    assert callable(importlib.import_module(f"terraquilt.core.tools.{definitions.module_of(name)}").run)
    for parameter in definitions.tool(name).parameters:
        assert parameter.default is None or option_of(parameter).default == parameter.default


def test_the_generated_code_is_in_step_with_the_definitions():
    for path, text in signatures.files().items():
        assert ast.dump(ast.parse(path.read_text("utf-8"))) == ast.dump(ast.parse(text)), "Run scripts/generate."


def test_the_set_up_rehearses_every_tool():
    assert {command.split()[0] for command in rehearse.commands()} == set(definitions.tool_names())


def arguments_of(name):
    return inspect.signature(getattr(core, name)).parameters


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_python_function_has_the_defaults_of_its_tool(name):
    tool = definitions.tool(name.replace("_", ""))
    arguments = arguments_of(name)
    common = [
        parameter
        for parameter in tool.parameters
        if parameter.name in arguments and arguments[parameter.name].default is not inspect.Parameter.empty
    ]
    assert {p.name: arguments[p.name].default for p in common} == {p.name: p.default for p in common}
    assert "categorical" not in arguments or arguments["categorical"].default is None  # which the tools call auto


@pytest.mark.parametrize("name", [name for name in FUNCTIONS if hasattr(getattr(core, name), "method_type")])
def test_a_method_has_the_same_parameters_in_python_as_in_its_tool(name):
    offered = {parameter.name for parameter in definitions.tool(name.replace("_", "")).parameters}
    taken = set(arguments_of(name)) - {"shape", "categorical"}
    # What is known of a site comes as files to a tool and as arrays to a function, so only its main names agree.
    shared = {parameter.name for parameter in (*SIMULATION, *EVERY_CONDITION, *COLLECTIVE)} | set(
        function.EVERY_CONDITION
    )
    assert taken - shared == offered - shared
    main = {"auxiliary", "soft_data", "proportions", "rotation", "scaling", "zones"}
    assert taken & main == offered & main
