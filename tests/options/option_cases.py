"""Find the cases of a tool's options, which test_every_option.py describes."""

import functools
import runpy
from dataclasses import replace
from pathlib import Path

from option_inputs import CHANNELS_3D, HILLS
from option_walk import Case

from terraquilt import definitions
from terraquilt.definitions.parameter import Kind

HERE = Path(__file__).parent
OPTIONS = [(name, parameter) for name in definitions.tool_names() for parameter in definitions.tool(name).parameters]


@functools.cache
def own_file(tool):
    path = HERE / f"{definitions.module_of(tool).replace('.', '/')}.py"
    assert path.exists(), f"Write the cases of {tool} in {path}."
    return {"VALUES": {"training_image": HILLS}, "SOLID": {"training_image": CHANNELS_3D}} | runpy.run_path(str(path))


@functools.cache
def shared_cases():
    files = [runpy.run_path(str(path)) for path in sorted(HERE.glob("shared_*.py"))]
    return {name: cases for file in files for name, cases in file["CASES"].items()}


def listed(items):
    return items if isinstance(items, list | tuple) else [items]


def cases_of(tool, parameter):
    if parameter.name in own_file(tool)["CASES"]:
        return listed(own_file(tool)["CASES"][parameter.name])
    if parameter.kind.is_output:
        return [Case(True)]
    kinds = {other.name: other.kind for other in definitions.tool(tool).parameters}
    cases = listed(shared_cases().get(parameter.name, []))
    cases = [replace(case, given={name: case.given[name] for name in kinds if name in case.given}) for case in cases]
    if "realizations" in kinds and kinds.get("output") is Kind.RASTER_OUTPUT:
        return cases
    return [replace(case, more=None, less=None, gives=None) for case in cases]  # they look at realizations


def options_of(tool, case):
    file = own_file(tool)
    return file["BASE"] | {"base": {}, "values": file["VALUES"], "3d": file["SOLID"]}[case.on] | case.given


def form_values(tool, options):
    """Return the inputs among `options` as a script gives them to QGIS."""
    parameters = {parameter.name: parameter for parameter in definitions.tool(tool).parameters}
    values = {}
    for name, value in options.items():
        kind = parameters[name].kind
        if value is None or kind.is_output:
            continue
        if kind is Kind.EXTENT:
            value = "{0},{2},{1},{3}".format(*value)
        elif kind.is_list:
            value = [str(item) for item in listed(value)]
        values[name.upper()] = value if isinstance(value, int | float | list) else str(value)
    return values
