"""Frames and xarray arrays give a tool what their files give it, and `open_stack` gives back what was written."""

import sys
from pathlib import Path

import geopandas
import numpy as np
import pandas
import pytest
import shapely
from aquifers import at, save_stack
from commands import succeeds
from flow_cases import down_column
from rasters import UTM, blobs, load, opened, save, tag

from terraquilt.core import TerraquiltError, open_stack, tools
from terraquilt.core.grid import Grid
from terraquilt.core.io.raster.header import Band, Header, Legend
from terraquilt.core.io.raster.image import read_raster
from terraquilt.core.io.raster.writer import writing
from terraquilt.core.tools.staging import staged
from terraquilt.definitions import tool

xarray = pytest.importorskip("xarray")
rioxarray = pytest.importorskip("rioxarray")

WELLS = pandas.DataFrame({"x": [500055.0, 500155, 500405], "y": [4000955.0, 4000855, 4000705], "facies": [1, 0, 2]})
RUN = {"realizations": 3, "seed": 1, "threads": 1}
SOLID = Grid((3, 4, 5), 500_000, 4_001_000, 10, 20, "EPSG:32633", z_origin=-6, z_size=2)
LEGEND = Legend({1: "fine sand", 2: "clay_1"})


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    save("image.tif", blobs(), **UTM)


def solid_stack(**more):
    """Write two realizations of 3-D classes, with a hole, and return them."""
    values = np.random.default_rng(0).integers(3, size=(2, *SOLID.shape)).astype(np.float32)
    values[:, 2, 0, 0] = np.nan
    header = Header(categorical=True, classes=(0, 1, 2), legend=LEGEND, realizations=2, **more)
    with writing("solid.tif", SOLID, header, values.dtype) as writer:
        for index, field in enumerate(values):
            writer.write(index, field)
    return values


def as_read(array, **settings):
    """Return the raster that a tool reads from the array."""
    slicing = tool("slice")
    with staged(slicing, dict.fromkeys(own.name for own in slicing.parameters) | {"input": array}) as given:
        return read_raster(given["input"], "input", **settings)


def test_frames_and_arrays_give_the_stack_of_the_command():
    WELLS.to_csv("wells.csv", index=False)
    succeeds("quilt --training-image image.tif --hard-data wells.csv --realizations 3 --seed 1 --output command.tif")
    points = geopandas.GeoDataFrame(WELLS[["facies"]], geometry=shapely.points(WELLS.x, WELLS.y), crs=32633)
    awkward = WELLS.assign(fid=7, seen=pandas.Timestamp("2020-01-01"), note=[None, 1, "a"]).set_index("x")
    image = rioxarray.open_rasterio("image.tif")
    for training_image, hard_data in (
        (Path("image.tif"), WELLS),
        (image, points.to_crs(4326).rename_geometry("place")),
        (image.squeeze().sortby("y").transpose("x", "y"), awkward.astype({"facies": "Int64"})),
        (open_stack("image.tif"), WELLS.astype({"facies": pandas.CategoricalDtype([2, 1, 0])})),
    ):
        results = tools.quilt(
            training_image=training_image, hard_data=hard_data, value_field="facies", output=Path("out.tif"), **RUN
        )
        assert results["output"] == "out.tif" and np.array_equal(load("out.tif"), load("command.tif"))
        with opened("out.tif") as dataset:
            assert (dataset.crs, dataset.transform) == (UTM["crs"], UTM["transform"])


@pytest.mark.parametrize("field", ["wkt", "WKT", "geometry"])
def test_a_frame_of_wkt_gives_the_fixed_heads_of_its_csv(field):
    save_stack("k.tif", np.ones((1, 1, 3, 6)), categorical=False)
    sides = pandas.DataFrame({field: [down_column(0, 3).wkt, down_column(5, 3).wkt], "head": [50, 45]})
    sides.rename(columns={field: "wkt"}).to_csv("sides.csv", index=False)
    tools.exportmodflow(input="k.tif", fixed_heads="sides.csv", output="file")
    tools.exportmodflow(input="k.tif", fixed_heads=sides, output="frame")
    of_file, of_frame = (Path(name, "realization_001/aquifer.chd").read_text() for name in ("file", "frame"))
    assert of_frame == of_file and "MAXBOUND 6" in of_frame


@pytest.mark.parametrize(
    ("name", "argument", "shape", "others"),
    [
        ("section", "line", shapely.LineString([at(0, 1.5), at(6, 1.5)]), {"input": "sand.tif"}),
        ("connectivity", "source", shapely.Point(at(0.5, 0.5)), {"input": "sand.tif", "classes": "1"}),
        ("directionfield", "lines", shapely.LineString([at(0, 0), at(6, 3)]), {"like": "sand.tif"}),
        ("gaussianfield", "mask", shapely.box(*at(0, 3), *at(4, 0)), {"like": "sand.tif", **RUN}),
        ("newimage", "polygons", shapely.Point(at(3, 3)).buffer(20), {"cell_size": 5}),
    ],
)
def test_a_frame_of_wkt_gives_the_shapes_of_its_csv(name, argument, shape, others):
    save_stack("sand.tif", np.broadcast_to([1.0, 1, 0, 1, 1, 0], (1, 2, 3, 6)))
    frame = pandas.DataFrame({"wkt": [shape.wkt], "facies": [1]})
    frame.to_csv("shapes.csv", index=False)
    getattr(tools, name)(**{argument: "shapes.csv"}, **others, output="file.tif")
    getattr(tools, name)(**{argument: frame}, **others, output="frame.tif")
    assert np.array_equal(load("frame.tif"), load("file.tif"), equal_nan=True)


def test_a_frame_with_broken_wkt_is_refused_by_its_row():
    frame = pandas.DataFrame({"wkt": ["POLYGON ((0 0, 9 0, 9 9, 0 0))", "POLYGON (("]})
    with pytest.raises(TerraquiltError, match=r"on feature 2 .*is not WKT"):
        tools.newimage(polygons=frame, output="out.tif")


def test_python_values_mean_what_their_texts_do():
    area = geopandas.GeoSeries([shapely.box(500_000, 4_000_700, 500_200, 4_001_000)], crs=32633)
    grid = {"extent": area.total_bounds, "cell_size": np.int64(10), "crs": area.crs, "mask": area}
    tools.quilt(training_image="image.tif", proportions={1: 0.5}, patch_size=12, output="out.tif", **grid, **RUN)
    succeeds(
        "quilt --training-image image.tif --proportions 1=0.5 --patch-size 12 --extent 500000 4000700 500200 4001000 "
        "--cell-size 10 --crs EPSG:32633 --realizations 3 --seed 1 --output command.tif"
    )
    assert np.array_equal(load("out.tif"), load("command.tif"))


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"realizations": 0}, "realizations must be 1 or more, not 0"),
        ({"realizations": 2.5}, "a whole number"),
        ({"cell_size": float("nan")}, "a finite number"),
        ({"partial_data": "no"}, "True or False"),
        ({"layering": "wavy"}, "one of 'flat'"),
        ({"extent": (0, 0, 1)}, "four numbers"),
        ({"patch_size": (30, 20)}, "'30x20x8' for x, y and z"),
        ({"training_image": None}, "training_image is required"),
        ({"training_image": np.zeros((9, 9))}, "a path or an xarray array, not a ndarray"),
        ({"training_image": WELLS}, "an xarray array, not a DataFrame"),
        ({"hard_data": WELLS.assign(X=1)}, "columns of one name"),
        ({"hard_data": WELLS[:0]}, "has no rows"),
        ({"training_image": "absent.tif"}, "does not exist"),
        ({"output": "image.tif"}, "is also an input"),
    ],
)
def test_a_wrong_argument_is_named(arguments, cause):
    with pytest.raises(TerraquiltError, match=cause):
        tools.quilt(**{"training_image": "image.tif", "output": "out.tif"} | arguments)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda image: image.isel(x=[0, 1, 3]), "not evenly spaced"),
        (lambda image: image.rename(x="column"), "needs cells along x and y"),
        (lambda image: image.expand_dims(depth=[1, 2]), "has depths"),
        (lambda image: image.expand_dims(time=2, member=2), "select among the others"),
        (lambda image: image.astype(str), "must hold numbers"),
    ],
)
def test_an_array_that_is_no_raster_is_refused(change, cause):
    with pytest.raises(TerraquiltError, match=cause):
        as_read(change(open_stack("image.tif")))


def test_a_stack_opens_with_its_coordinates_names_and_crs():
    values = solid_stack(first_realization=5)
    stack = open_stack("solid.tif")
    assert stack.dims == ("realization", "z", "y", "x") and np.array_equal(stack, values, equal_nan=True)
    assert stack.realization.values.tolist() == [5, 6] and stack.z.values.tolist() == [-5, -3, -1]
    assert stack.sel(realization=6, z=-3, y=4_000_970, x=500_025) == values[1, 1, 1, 2]
    assert stack.class_names == ["0", "fine sand", "clay_1"] and stack.flag_values.tolist() == [0, 1, 2]
    probability = (stack == 1).mean(["realization", "z"])
    assert probability.rio.crs == "EPSG:32633" and probability.rio.transform() == SOLID.transform
    for key in (np.s_[::-1, 1, [3, 0], 1::2], np.s_[[1, 1], :, 2], np.s_[:0], np.s_[0, -1, -1, -1]):
        assert np.array_equal(stack[key], xarray.DataArray(values)[key], equal_nan=True)
    assert open_stack("solid.tif", chunks={}).sum().compute() == np.nansum(values)


def test_a_stack_is_read_late_and_not_once_it_has_changed():
    solid_stack()
    stack = open_stack("solid.tif")
    save("solid.tif", blobs())
    with pytest.raises(TerraquiltError, match="has changed since it was opened"):
        stack.load()


def test_a_summary_opens_by_its_maps():
    values = solid_stack()
    summary = open_stack(tools.summarize(input="solid.tif", output="summary.tif")["output"])
    assert summary.dims == ("map", "z", "y", "x") and summary.kind.values.tolist()[-2:] == ["class", "entropy"]
    assert np.array_equal(summary.sel(map="probability of class 1 (fine sand)")[0], (values[:, 0] == 1).mean(0))


def test_joint_variables_open_as_a_dataset_which_is_an_image_again():
    values = np.stack([blobs((4, 5), 2), np.random.default_rng(0).normal(size=(4, 5))])
    bands = Band("facies", True, (0, 1), LEGEND), Band("porosity", False)
    header = Header(categorical=True, classes=(0, 1), legend=LEGEND, variables=2, joint=bands)
    with writing("joint.tif", Grid.plain((1, 4, 5)), header, float) as writer:
        writer.write(0, values)
    joint = open_stack("joint.tif")
    assert list(joint) == ["facies", "porosity"] and joint.porosity.dims == ("realization", "y", "x")
    assert np.array_equal(joint.porosity[0], values[1]) and joint.facies.class_names == ["0", "fine sand"]
    facies, porosity = (as_read(joint.isel(realization=0), bands=band) for band in (1, 2))
    assert facies.legend.names == {1: "fine sand"} and not facies.grid.georeferenced
    assert np.array_equal(porosity.values[0], values[1])


def test_a_part_of_a_stack_keeps_its_place_and_names_but_a_computed_one_not_its_classes():
    values = solid_stack()
    stack = open_stack("solid.tif")
    part = as_read(stack[1, ::-1, 1:, 4:])
    assert np.array_equal(part.values, values[1, :, 1:, 4:]) and part.legend.names == LEGEND.names
    assert (part.grid.bounds, part.grid.z_origin, part.grid.z_size) == ((500_040, 4_000_920, 500_050, 4_000_980), -6, 2)
    with xarray.set_options(keep_attrs=True):
        assert not as_read(stack.mean("realization")).categorical and not as_read(stack[0] == 1).legend.names


def test_an_unchanged_stack_is_its_file_and_a_changed_one_is_not():
    values = solid_stack()
    stack = open_stack("solid.tif").load()
    tools.summarize(input=stack, output="summary.tif")
    assert tag("summary.tif")["parameters"]["input"] == "solid.tif"
    stack[1] = values[0]
    tools.summarize(input=stack, output="summary.tif")
    assert np.nanmax(open_stack("summary.tif").sel(map="entropy")) == 0


def test_nodata_and_scale_of_an_array_that_was_not_decoded_hold():
    stored = np.array([[1, -9], [3, 4]], np.int16)
    image = xarray.DataArray(stored, attrs={"_FillValue": -9, "scale_factor": 0.5, "add_offset": 10})
    assert np.array_equal(as_read(image).values[0], [[10.5, np.nan], [11.5, 12]], equal_nan=True)


def test_without_xarray_the_message_says_how_to_get_it(monkeypatch):
    monkeypatch.setitem(sys.modules, "xarray", None)
    with pytest.raises(TerraquiltError, match="pip install xarray"):
        open_stack("image.tif")


@pytest.mark.filterwarnings("ignore::rasterio.errors.NotGeoreferencedWarning")
def test_what_rioxarray_opens_is_read_as_its_file_is_or_refused():
    save("plain.tif", blobs())
    plain = as_read(rioxarray.open_rasterio("plain.tif"))
    assert np.array_equal(plain.values[0], blobs()) and plain.grid == Grid.plain((1, *blobs().shape))
    solid_stack()
    with pytest.raises(TerraquiltError, match="Open its file with open_stack"):
        tools.summarize(input=rioxarray.open_rasterio("solid.tif"), output="summary.tif")


def test_the_bands_of_soft_data_keep_their_names():
    def named(dataset):
        dataset.descriptions = ("p_2", "p_0", "p_1")

    save("soft.tif", np.stack([np.full((40, 56), share) for share in (0.7, 0.2, 0.1)]), edit=named, **UTM)
    for soft_data, output in (("soft.tif", "file.tif"), (rioxarray.open_rasterio("soft.tif")[::-1], "array.tif")):
        tools.quilt(training_image="image.tif", soft_data=soft_data, output=output, **RUN)
    assert np.array_equal(load("file.tif"), load("array.tif"))
