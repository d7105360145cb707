"""Each layer, field, list and folder of each tool reaches the engine from QGIS: the result is the command's."""

import pytest
from option_cases import OPTIONS, cases_of, form_values, options_of
from option_walk import run

from terraquilt import definitions
from terraquilt.definitions.parameter import Kind

PLAIN = (Kind.NUMBER, Kind.INTEGER, Kind.BOOLEAN, Kind.TEXT, Kind.CHOICE, Kind.FILE)
# A parameter that tools share is tried in one of them: in quilt, if that has it.
TRIED = {
    parameter: tool
    for tool, parameter in sorted(OPTIONS, key=lambda option: option[0] == "quilt")
    if not (parameter.kind in PLAIN or parameter.kind.is_output or parameter.command_only)
}


def maps_of(made):
    """Return the cells of the rasters, or else all that was made: a table may name its inputs."""
    rasters = [made.raster(name).tobytes() for name, path in made.paths.items() if path.suffix == ".tif"]
    return rasters or made.content


@pytest.mark.parametrize(
    ("parameter", "tool"), TRIED.items(), ids=[f"{tool}-{parameter.name}" for parameter, tool in TRIED.items()]
)
def test_an_input_reaches_the_engine(qgis, parameter, tool):
    def in_qgis(tool, options):
        return tuple(qgis.input_arguments(tool, form_values(tool, options)))

    hidden = {other.name for other in definitions.tool(tool).parameters if other.command_only}
    runs = [
        options_of(tool, case) | {parameter.name: case.value} for case in cases_of(tool, parameter) if not case.refused
    ]
    runs = [options for options in runs if not any(options.get(name) for name in hidden)]
    assert runs, "The option needs a case that QGIS's form can hold."
    for options in runs:
        through_qgis = run(tool, options, in_qgis)
        assert through_qgis.code == 0, through_qgis.log
        assert maps_of(through_qgis) == maps_of(run(tool, options))
