"""The maps of a stack equal NumPy's, whatever the windows."""

import warnings

import numpy as np
import pytest
from rasters import UTM, load, opened, save, tag

from terraquilt.core.cli.analysis import summarize
from terraquilt.core.cli.main import main
from terraquilt.core.grid import Grid
from terraquilt.core.io.raster.header import Header, Legend
from terraquilt.core.io.raster.writer import writing


@pytest.fixture(params=["whole", "in small windows"])
def run(request, monkeypatch, tmp_path):
    if request.param != "whole":
        monkeypatch.setattr(summarize, "VALUES_AT_ONCE", 1)
        monkeypatch.setattr(summarize, "_MIN_CELLS", 190)
        monkeypatch.setattr(summarize, "_COUNTED_AT_ONCE", 3)

    def run(stack, *options):
        assert main(["summarize", "--input", str(stack), "--output", str(tmp_path / "out.tif"), *options]) == 0
        with opened(tmp_path / "out.tif") as dataset:
            return load(tmp_path / "out.tif"), dataset.descriptions

    return run


def ours(path, fields, **header):
    grid = Grid(fields.shape[-3:], 0, 0, z_size=0.5)
    with writing(path, grid, Header(realizations=len(fields), **header), fields.dtype) as writer:
        for index, field in enumerate(fields):
            writer.write(index, field)
    return str(path)


def test_classes(run, tmp_path):
    fields = np.zeros((4, 1, 2, 2))
    fields[:, 0, 0, 0], fields[:, 0, 0, 1], fields[:, 0, 1, 0] = [7, 7, -2, 0], [7, 0, np.nan, np.nan], np.nan
    stack = ours(tmp_path / "a.tif", fields, categorical=True, classes=(-2, 0, 5, 7), legend=Legend({7: "sand"}))
    maps, names = run(stack)
    expected = [[0.25, 0.25, 0, 0.5, 7, 1.5], [0, 0.5, 0, 0.5, 0, 1], [np.nan] * 6, [0, 1, 0, 0, 0, 0]]
    np.testing.assert_array_equal(maps.reshape(6, 4).T, expected)
    assert names[3:] == ("probability of class 7 (sand)", "most likely class", "entropy")
    assert [entry["kind"] for entry in tag(tmp_path / "out.tif")["maps"]][3:] == ["probability", "class", "entropy"]


@pytest.mark.parametrize(("dtype", "base"), [(np.float32, 0), (np.float64, 1e9)])
def test_values(run, tmp_path, dtype, base):
    fields = (base + np.random.default_rng(0).normal(size=(13, 23, 301))).astype(dtype)
    fields[3:7, 2, :9] = fields[1:, 4, 4] = fields[:, 20, 300] = np.nan
    maps, names = run(save(tmp_path / "a.tif", fields, **UTM), "--threshold", str(base + 0.5))
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        exceeding = np.nanmean(np.where(np.isnan(fields), np.nan, fields > base + 0.5), 0)
        expected = [np.nanmean(fields, 0), np.nanstd(fields, 0), *np.nanpercentile(fields, [10, 50, 90], 0), exceeding]
    np.testing.assert_allclose(maps, expected, rtol=0, atol=2e-6)
    assert names[:5] == ("mean", "standard deviation", "P10", "P50", "P90")
    with opened(tmp_path / "out.tif") as dataset:
        assert (dataset.crs, dataset.transform) == (UTM["crs"], UTM["transform"])


def test_layers_and_thickness(run, tmp_path):
    fields = np.random.default_rng(0).integers(2, size=(5, 3, 20, 250), dtype=np.uint8)
    foreign = save(tmp_path / "b.tif", fields.reshape(15, 20, 250)), "--layers", "3", "--z-size", "0.5"
    for stack in ([ours(tmp_path / "a.tif", fields, categorical=True, classes=(0, 1))], foreign):
        maps, names = run(*stack, "--thickness", str(tmp_path / "thick.tif"))
        np.testing.assert_allclose(maps[3:6], fields.mean(0), atol=1e-7)
        assert names[4] == "probability of class 1, layer 2, z = 0.75"
        thickness = 0.5 * fields.sum(1).mean(0)
        np.testing.assert_allclose(load(tmp_path / "thick.tif"), [1.5 - thickness, thickness], atol=1e-6)


def test_each_variable_of_a_multi_band_stack_has_its_maps(run, tmp_path):
    fields = np.random.default_rng(0).random((6, 3, 1, 4, 5))
    maps, names = run(ours(tmp_path / "a.tif", fields, categorical=False, variables=3))
    np.testing.assert_allclose(maps[::5], fields.mean(0)[:, 0])
    assert names[5] == "mean, band 2"


def test_what_cannot_be_summarized_is_refused(tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)
    ours("a.tif", np.ones((2, 1, 4, 4)), categorical=True, classes=(0, 1))
    (tmp_path / "a.gslib").write_text("2 1 1\n1\nfacies\n0\n1\n")
    ours("edited.tif", np.full((2, 1, 4, 4), 3), categorical=True, classes=(0, 1))
    assert main(["summarize", "--input", "a.tif", "--output", "summary.tif"]) == 0
    for options, message in {
        "a.tif --threshold 0": "holds classes",
        "a.tif --thickness t.tif": "is 2-D",
        "a.tif --layers 2": "1 layer(s), not 2",
        "summary.tif": "is a summary",
        "a.gslib": "with importgslib",
        "edited.tif": "not among the classes",
    }.items():
        assert main(f"summarize --output out.tif --input {options}".split()) == 1
        assert message in capsys.readouterr().err
    assert sorted(path.name for path in tmp_path.iterdir()) == ["a.gslib", "a.tif", "edited.tif", "summary.tif"]
    assert main(["summarize", "--output", "out.tif", "--input", "edited.tif", "--variable-type", "categorical"]) == 0


def test_a_tiled_stack(run, tmp_path):
    fields = np.random.default_rng(0).random((5, 70, 150), np.float32)
    maps, _ = run(save(tmp_path / "a.tif", fields, tiled=True, blockxsize=32, blockysize=48))
    np.testing.assert_allclose(maps[0], fields.mean(0), atol=1e-6)


def test_stating_the_variable_type_keeps_the_band_of_a_class_that_never_occurs(run, tmp_path):
    stack = ours(tmp_path / "a.tif", np.ones((2, 1, 4, 4)), categorical=True, classes=(0, 1))
    assert run(stack, "--variable-type", "categorical")[1] == run(stack)[1]


def test_an_untagged_missing_value_code_is_pointed_out(run, tmp_path, capsys):
    fields = np.random.default_rng(0).random((5, 20, 30))
    fields[3, 0, 0] = -9999
    run(save(tmp_path / "a.tif", fields))
    assert capsys.readouterr().err.count("cells of -9999") == 1
