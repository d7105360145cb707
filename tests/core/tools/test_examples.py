"""Every public function has an example in its help, which runs and prints what it shows."""

import doctest
import inspect
import sys

import pytest
from flow_cases import MF6

from terraquilt import core, definitions
from terraquilt.core.bridge import rehearse
from terraquilt.core.cli.console import Terminal
from terraquilt.definitions.hydrology import NEED_MODFLOW


def examples_of(function):
    _, heading, text = inspect.getdoc(function).partition("\nExamples\n--------\n")
    examples = doctest.DocTestParser().get_examples(text)
    assert heading and examples, f"Give {function.__name__} an Examples section."
    return examples


def check(examples, name, names):
    report = []
    result = doctest.DocTestRunner(verbose=False).run(
        doctest.DocTest(examples, names, name, None, 0, None), out=report.append
    )
    assert not result.failed, "".join(report)


@pytest.mark.parametrize("name", [name for name in core.__all__ if name not in ("tools", "TerraquiltError")])
def test_the_example_of_a_function_runs(name, tmp_path, monkeypatch):
    if name == "open_stack":
        pytest.importorskip("xarray")
    monkeypatch.chdir(tmp_path)
    function = getattr(core, name)
    check(examples_of(function), name, dict(vars(sys.modules[function.__module__])))


def test_the_examples_of_the_tools_run_on_the_files_of_the_rehearsal(monkeypatch):
    def from_python(command):
        name, _, options = command.partition(" ")
        opening, *calls = examples_of(getattr(core.tools, name))
        check([opening, calls[definitions.tool(name).examples.index(options)]], name, {})
        ran.add(name)

    ran = set() if MF6 else set(NEED_MODFLOW) & set(definitions.tool_names())
    monkeypatch.setenv("TERRAQUILT_MF6", MF6 or "")
    monkeypatch.setattr(rehearse, "_perform", from_python)
    rehearse.run(Terminal())
    assert ran == set(definitions.tool_names())


@pytest.mark.parametrize("name", definitions.tool_names())
def test_a_tools_function_has_the_parameters_and_the_help_of_its_definition(name):
    function, parameters = getattr(core.tools, name), definitions.tool(name).parameters
    defaults = {name: argument.default for name, argument in inspect.signature(function).parameters.items()}
    assert defaults == {
        own.name: inspect.Parameter.empty if own.required and own.default is None else own.default for own in parameters
    }
    assert all(f"\n{own.name} : " in function.__doc__ for own in parameters)
