"""What was released keeps working. The files beside this one were written by release 1.0.0, and never change.

`scripts/interface` adds each release's new names to interface.json. tests/qgis runs saved.model3.
"""

import runpy
from pathlib import Path

import numpy as np
import pytest
from commands import ROOT, succeeds
from rasters import load, tag

HERE = Path(__file__).parent
interface = runpy.run_path(str(ROOT / "scripts" / "interface"))


def test_every_released_name_keeps_its_meaning():
    assert interface["breaches"](interface["stored"](), interface["current"]()) == []


@pytest.mark.parametrize(
    ("name", "change"),
    [
        ("quilt SEED", None),
        ("quilt SEED", {"flag": "--random-seed"}),
        ("quilt SEED", {"kind": "BOOLEAN"}),
        ("quilt SEED", {"maximum": 100}),
        ("quilt SEED", {"default": "required"}),
        ("quilt REALIZATIONS", {"default": 10}),
        ("quilt VARIABLE_TYPE", {"choices": ["auto", "ordinal", "categorical", "continuous"]}),
        ("quilt COLOUR", {"default": "required"}),
        ("quilt COLOUR", {"default": 1, "mandatory": True}),
        ("quilt() hard_data", {"place": 4}),
    ],
)
def test_a_breach_is_noticed(name, change):
    now = interface["stored"]()
    old = now.pop(name, {})
    if change:
        now[name] = old | change
    assert [line for line in interface["breaches"](interface["stored"](), now) if line.startswith(name)]


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("image.tif", "stack.tif", "summary.tif", "wells.csv"):
        (tmp_path / name).write_bytes((HERE / name).read_bytes())


def test_a_released_stack_gives_the_same_summary(folder):
    succeeds("summarize --input stack.tif --output new.tif")
    released = load("summary.tif")
    np.testing.assert_allclose(load("new.tif")[: len(released)], released, atol=1e-6)
    for key in ("classes", "layers", "z_origin", "z_size"):
        assert tag("new.tif")[key] == tag("summary.tif")[key]


def test_a_released_stack_is_validated_exported_and_lends_its_grid(folder):
    succeeds("validate --input stack.tif --training-image image.tif --hard-data wells.csv --z-field z --output a.html")
    assert "levee" in Path("a.html").read_text(encoding="utf-8")
    succeeds("exportgslib --input stack.tif --output a.gslib")
    columns = np.loadtxt("a.gslib", skiprows=5).T
    np.testing.assert_array_equal(columns.reshape(12, 20, 24)[:, ::-1], load("stack.tif"))
    succeeds("quilt --training-image image.tif --like stack.tif --output a.tif")
    assert [tag("a.tif")[key] for key in ("layers", "z_origin", "z_size")] == [4, 100, 2]
