"""Every option of every tool changes the result, as its help says. An option without a case fails.

A tool's cases are in SUBJECT/TOOL.py, beside this file: `BASE`, the options of a tiny run, and `CASES`, a `Case` or a
list of them by the option's name. `VALUES` and `SOLID` change `BASE` into a run on continuous values, and in 3-D. An
option that has no case there takes that of a file shared_*.py. An output needs none, unless it needs other options.
"""

import pytest
from option_cases import OPTIONS, cases_of, listed, options_of, own_file
from option_walk import run

from terraquilt import definitions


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
