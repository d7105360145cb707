"""Every option of every tool changes the result, as its help says. An option without a case fails.

A tool's cases are in SUBJECT/TOOL.py, beside this file: `BASE`, the options of a tiny run, and `CASES`, a `Case` or a
list of them by the option's name. `VALUES` and `SOLID` change `BASE` into a run on continuous values, and in 3-D. An
option that has no case there takes that of a file shared_*.py. An output needs none, unless it needs other options.
"""

import functools
import runpy
from dataclasses import replace
from pathlib import Path

import pytest
from option_inputs import CHANNELS_3D, HILLS
from option_walk import Case, run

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


@pytest.mark.parametrize(("tool", "parameter"), OPTIONS, ids=[f"{tool}-{option.name}" for tool, option in OPTIONS])
def test_an_option_does_what_its_help_says(tool, parameter):
    cases = cases_of(tool, parameter)
    assert cases, f"{parameter.flag} of {tool} has no case."
    tried = [parameter.default]
    for case in cases:
        options = options_of(tool, case)
        after = run(tool, options | {parameter.name: case.value})
        assert (after.code != 0) == case.refused, after.log
        if parameter.kind.is_output:
            path = after.paths[parameter.name]
            assert any(path.iterdir()) if path.is_dir() else path.stat().st_size
            assert case.gives is None or case.gives(after)
            continue
        compare(run(tool, options), after, case)
        tried += [case.value, options.get(parameter.name)]
    tried = [item for value in tried for item in listed(value)]
    assert not [choice for choice in parameter.choices if choice not in tried], "Each choice needs a case."


def compare(before, after, case):
    assert (before.code != 0) == case.needed, before.log
    if case.says or case.refused:
        assert case.says in after.log and case.says not in before.log, after.log
    if case.gives:
        assert case.gives(after) and (case.needed or not case.gives(before))
    if case.more:
        assert case.more(after) > case.more(before)
    if case.less:
        assert case.less(after) < case.less(before)
    if not (case.needed or case.refused or case.gives or case.more or case.less):
        differs = after.content != before.content
        assert differs != case.same, "The result changed." if differs else "The option changed nothing."


@pytest.mark.parametrize("tool", definitions.tool_names())
def test_no_case_outlives_its_option(tool):
    assert set(own_file(tool)["CASES"]) <= {parameter.name for parameter in definitions.tool(tool).parameters}
