"""The command's side of the kinds of parameter that hold several values, a folder, or either of two things."""

from argparse import Namespace

import click
import pytest

from terraquilt.core.cli.options import option_of
from terraquilt.core.errors import TerraquiltError
from terraquilt.core.tools.paths import checked_paths
from terraquilt.core.tools.settings import recorded
from terraquilt.definitions.parameter import Kind, Parameter, Tool

KINDS = (Kind.CHOICES, Kind.NUMBER_OR_RASTER, Kind.TEXT_OR_LAYER, Kind.FOLDER, Kind.FOLDER_OUTPUT, Kind.PICTURE_OUTPUT)
PARAMETERS = tuple(Parameter(kind.name.lower(), kind, "", "", choices=("a", "b"), minimum=0) for kind in KINDS)
TOOL = Tool("trial", "", "simulate", "", "", PARAMETERS)


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "runs" / "model").mkdir(parents=True)
    (tmp_path / "runs" / "angles.tif").touch()


def settings(line):
    command = click.Command("trial", params=[option_of(parameter) for parameter in PARAMETERS])
    options = Namespace(**command.make_context("trial", line.split()).params)
    with checked_paths(TOOL, options):
        return {name: value for name, value in recorded(options, TOOL).items() if value != ()}


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("--choices B,a --choices b", {"choices": ("b", "a")}),
        ("--number-or-raster 30", {"number_or_raster": 30.0}),
        ("--number-or-raster runs/angles.tif", {"number_or_raster": "angles.tif"}),
        ("--text-or-layer sand:0.3,2=0.7", {"text_or_layer": "sand:0.3,2=0.7"}),
        ("--text-or-layer runs/angles.tif", {"text_or_layer": "angles.tif"}),
        ("--folder runs/model/ --folder-output new --picture-output a.SVG", {"folder": "model"}),
    ],
)
def test_what_is_given_is_recorded(line, expected):
    assert settings(line) == expected


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("--choices a,c", "'c' is not one of"),
        ("--number-or-raster 2,5", "is not a number, such as 2.5"),
        ("--number-or-raster -1", "too small"),
        ("--number-or-raster absent.tif", "does not exist"),
        ("--text-or-layer absent.csv", "does not exist"),
        ("--folder absent", "The folder 'absent'"),
        ("--folder runs/model --folder-output runs/model", "also an input"),
        ("--folder runs/model --folder-output runs", "lies in the output folder"),
        ("--folder-output runs/angles.tif", "is a file"),
        ("--picture-output a.tif", "will be a picture"),
    ],
)
def test_a_slip_is_named(line, cause):
    with pytest.raises((TerraquiltError, click.BadParameter), match=cause):
        settings(line)
