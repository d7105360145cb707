"""The maps of a stack equal NumPy's, whatever the windows."""

import csv
import warnings

import numpy as np
import pytest
import shapely
from points import save_layer
from rasterio import Affine
from rasters import UTM, load, opened, save, tag

from terraquilt import core
from terraquilt.core.cli.main import main
from terraquilt.core.grid import Grid
from terraquilt.core.io.raster.header import Band, Header, Legend
from terraquilt.core.io.raster.writer import writing
from terraquilt.core.tools.analysis import summarize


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
        "a.tif --totals t.csv --variable-type continuous": "Give the threshold",
        "a.tif --polygons a.gslib": "Polygons serve the totals",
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


def rows_of(path):
    with open(path, encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def percentiles(row):
    return [float(row[name]) for name in ("p10", "p50", "p90")]


def test_volumes_and_thickness_leave_out_the_cells_beyond_the_surfaces(run, tmp_path):
    fields = np.random.default_rng(0).choice([2.0, 5.0], (7, 4, 20, 250), p=[0.7, 0.3])
    fields[:, 3, :, 100:] = fields[:, 0, 5:] = fields[:, :, 0, 0] = np.nan
    stack = save(tmp_path / "a.tif", fields.reshape(28, 20, 250), **UTM)
    outputs = ("--totals", str(tmp_path / "t.csv"), "--thickness", str(tmp_path / "thick.tif"))
    run(stack, "--layers", "4", "--z-size", "0.5", *outputs)
    for row, code in zip(rows_of(tmp_path / "t.csv"), (2, 5), strict=True):
        assert percentiles(row) == pytest.approx(np.percentile(50 * (fields == code).sum((1, 2, 3)), [10, 50, 90]))
        assert (row["class"], row["unit"]) == (str(code), "m3")
        assert float(row["all"]) == 50 * np.isfinite(fields[0]).sum()
    aquifer = 0.5 * np.isfinite(fields[0]).sum(0)
    np.testing.assert_allclose(load(tmp_path / "thick.tif").sum(0), np.where(aquifer, aquifer, np.nan), atol=1e-6)


def test_each_polygon_has_its_own_totals_even_where_they_overlap(run, tmp_path, capsys):
    fields = np.random.default_rng(0).normal(size=(9, 23, 301)).astype(np.float32)

    def box(top, bottom, left, right):
        return shapely.box(500_000 + 10 * left, 4_001_000 - 10 * bottom, 500_000 + 10 * right, 4_001_000 - 10 * top)

    shapes = [box(2, 20, 5, 280), shapely.MultiPolygon([box(-9, 4, -9, 9), box(15, 22, 250, 400)]), box(50, 60, 0, 9)]
    layer = save_layer(tmp_path / "areas.gpkg", shapes, name=["=west", "two parts", "far"])
    options = ("--threshold", "0.5", "--polygons", layer, "--totals", str(tmp_path / "t.csv"))
    run(save(tmp_path / "a.tif", fields, **UTM), *options)
    above = 100 * (fields > 0.5)
    parts = above[:, :4, :9].sum((1, 2)) + above[:, 15:22, 250:].sum((1, 2))
    rows = rows_of(tmp_path / "t.csv")
    for row, areas in zip(rows, (above[:, 2:20, 5:280].sum((1, 2)), parts, [0]), strict=True):
        assert percentiles(row) == pytest.approx(np.percentile(areas, [10, 50, 90]))
    assert [row["polygon"] for row in rows] == ["'=west", "two parts", "far"]
    assert "whose totals are 0: 1" in capsys.readouterr().err


def test_areas_in_degrees_are_those_on_the_ground(run, tmp_path):
    north = (np.arange(60) < 30).astype(np.uint8)[None, :, None].repeat(2, 0).repeat(10, 2)
    stack = save(tmp_path / "a.tif", north, crs="EPSG:4326", transform=Affine(1, 0, 0, 0, -1, 60))
    run(stack, "--totals", str(tmp_path / "t.csv"))
    zones = 6_371_000**2 * np.radians(10) * np.diff(np.sin(np.radians([0, 30, 60])))
    assert [float(row["p50"]) for row in rows_of(tmp_path / "t.csv")] == pytest.approx(zones, rel=0.01)


def test_joint_variables_keep_their_kinds(run, tmp_path):
    generator = np.random.default_rng(0)
    fields = np.stack([generator.random((6, 2, 4, 5)), generator.choice([3, 8], (6, 2, 4, 5))], 1)
    joint = (Band("porosity", False), Band("facies", True, (3, 8), Legend({8: "sand"})))
    stack = ours(tmp_path / "a.tif", fields, categorical=False, variables=2, joint=joint)
    outputs = ("--totals", str(tmp_path / "t.csv"), "--thickness", str(tmp_path / "thick.tif"))
    maps, names = run(stack, "--threshold", "0.5", *outputs)
    assert names[14].startswith("probability of class 8 (sand), facies")
    np.testing.assert_allclose(maps[:2], fields[:, 0].mean(0), atol=1e-6)
    np.testing.assert_allclose(maps[14:16], (fields[:, 1] == 8).mean(0), atol=1e-6)
    np.testing.assert_allclose(load(tmp_path / "thick.tif")[1], 0.5 * maps[14:16].sum(0), atol=1e-6)
    found = [(row["variable"], row["name"]) for row in rows_of(tmp_path / "t.csv")]
    assert found == [("porosity", "above 0.5"), ("facies", "class 3"), ("facies", "sand")]


@pytest.mark.parametrize("categorical", [True, False])
def test_the_sampling_error_is_what_another_seed_changes(categorical):
    fields = np.random.default_rng(0).normal(size=(2, 40, 60, 60)) + np.linspace(-1, 1, 60)
    first, second = (core.summarize(own > 0 if categorical else 1e9 + own) for own in fields)
    name = "probability" if categorical else "mean"
    assert first.sampling_error == pytest.approx(np.std(first.maps[name] - second.maps[name]) / 2**0.5, rel=0.05)
    assert 70 < first.realizations_needed < 101


@pytest.mark.parametrize(("count", "words"), [(1, "one realization"), (8, "too few"), (40, "first"), (110, "enough")])
def test_the_log_says_whether_the_realizations_are_enough(run, tmp_path, capsys, count, words):
    fields = np.random.default_rng(0).integers(2, size=(count, 9, 50), dtype=np.uint8)
    run(save(tmp_path / "a.tif", fields))
    printed = capsys.readouterr()
    assert words in printed.err
    assert f"realizations_needed: {core.summarize(fields).realizations_needed}" in printed.out


def test_values_that_hardly_differ_still_need_realizations_for_their_deviation():
    heads = np.linspace(0, 100, 50) + np.random.default_rng(0).normal(0, 0.1, (51, 9, 50))
    few, many = core.summarize(heads[:3]), core.summarize(heads)
    assert few.realizations_needed == many.realizations_needed == 51
    assert np.std(many.maps["deviation"]) / 0.1 == pytest.approx(0.1, rel=0.1)


def test_python_gives_the_maps_of_the_command(run, tmp_path):
    fields = np.random.default_rng(0).normal(size=(5, 2, 9, 8))
    fields[:, 1, 0] = np.nan
    for values, options in ((fields, ("--threshold", "0")), (np.sign(fields), ())):
        summary = core.summarize(values, threshold=0 if options else None)
        maps, _ = run(save(tmp_path / "a.tif", values.reshape(10, 9, 8)), "--layers", "2", *options)
        np.testing.assert_allclose(np.concatenate([m.reshape(-1, 9, 8) for m in summary.maps.values()]), maps, 1e-6)
        assert summary.totals[-1] == pytest.approx(np.percentile((fields > 0).sum((1, 2, 3)), [10, 50, 90]))


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ((np.eye(3),), "must have the shape"),
        (([np.eye(3), np.eye(4)],), "one shape"),
        ((np.full((2, 3, 3), np.nan),), "no known cell"),
        ((np.ones((2, 3, 3)), True, 0.5), "hold classes"),
    ],
)
def test_python_refuses_what_is_no_stack(arguments, words):
    with pytest.raises(core.TerraquiltError, match=words):
        core.summarize(*arguments)
