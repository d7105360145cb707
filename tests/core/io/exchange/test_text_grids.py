"""Grids in text that are not plain GSLIB: keyed headers, matrices, and records with coordinates."""

import itertools
import tracemalloc
from pathlib import Path

import numpy as np
import pytest
from commands import finish, start, succeeds
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from points import mutated
from rasters import UTM, blobs, load, opened, save, tag

from terraquilt.core import TerraquiltError
from terraquilt.core.io.raster.image import read_raster

pytestmark = pytest.mark.usefixtures("in_empty_folder")

MAP = np.array([[0, 1, 1, 2, 0, 0], [2, 2, 0, 0, 1, 0], [1, 0, 0, 2, 2, 2]])  # as it is seen, north up
KEYED = "#\n# NX 6\n# NY 3\n# NZ 1\n# SX 10.0\n# SY 5.0\n# SZ 1.0\n# OX 100.0\n# OY 200.0\n# OZ 0.0\n"


def lines_of(values, delimiter=" "):
    return "".join(delimiter.join(map(str, np.atleast_1d(row))) + "\n" for row in values)


def image(name, text):
    Path(name).write_bytes(text if isinstance(text, bytes) else text.encode())
    return read_raster(name, "raster")


@pytest.mark.parametrize(
    ("sorting", "values"), [("+X+Y+Z", MAP[::-1]), ("+X-Y+Z", MAP), ("+Y+X+Z", MAP[::-1].T), ("-X -Y", MAP[:, ::-1])]
)
def test_a_keyed_grid_follows_its_sorting(sorting, values):
    found = image("a.txt", f"{KEYED}# SORTING {sorting}\n#\nfacies\n{lines_of(values.ravel())}")
    np.testing.assert_array_equal(found.values[0], MAP)
    assert found.grid.bounds == (100, 200, 160, 215)


MATRIX = lines_of(MAP, ",")
NUMBERED = np.column_stack([np.arange(3), MAP])


@pytest.mark.parametrize(
    "text",
    [
        MATRIX,
        lines_of(MAP.astype(float), ";").replace(".", ","),
        lines_of(MAP, "\t").replace("\n", "\r\n").encode("utf-16"),
        f"# made by a script\n{lines_of(MAP.astype(float))}",
        f"Facies,,,,,\n,,,,,\n{MATRIX},,,,,\n",
        f",0,1,2,3,4,5\n{lines_of(NUMBERED, ',')}",
        '"V1","V2","V3","V4","V5","V6"\n' + MATRIX,
    ],
    ids=["plain", "decimal commas", "UTF-16", "NumPy", "spreadsheet", "pandas", "R"],
)
def test_a_matrix_is_read_as_it_is_seen(text):
    np.testing.assert_array_equal(image("a.csv", text).values[0], MAP)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "is empty"),
        ("#DIV/0!" + MATRIX[1:], "Line 1 .* where a number"),
        (MATRIX + "1,2\n", "Line 4 .* has 2 values"),
        (MATRIX + "1,2,x,0,0,0\n", "Line 4 .* has 'x' where a number"),
    ],
)
def test_a_matrix_is_never_padded(text, message):
    with pytest.raises(TerraquiltError, match=message):
        image("a.csv", text)


@pytest.mark.parametrize("text", [MATRIX, f"{KEYED}facies\n{lines_of(MAP[::-1].ravel())}"])
def test_both_are_imported(text):
    Path("a.txt").write_text(text)
    succeeds("importgslib --input a.txt --columns 6 --rows 3 --output out.tif")
    np.testing.assert_array_equal(load("out.tif")[0], MAP)


def test_coordinates_place_the_cells_whatever_their_order():
    records = [(105 + 10 * x, 212.5 - 5 * y, MAP[y, x]) for x, y in itertools.product(range(6), range(3))]
    found = image("a.gslib", f"6 3 1\n3\nx\ny\nfacies\n{lines_of(records)}")
    np.testing.assert_array_equal(found.values[0], MAP)
    assert found.grid.bounds == (100, 200, 160, 215)


@pytest.mark.parametrize(
    ("name", "header", "delimiter"), [("a.csv", "x,y,z,facies", ","), ("a.dat", "cells\n4\nx\ny\nz\nf", " ")]
)
@pytest.mark.parametrize("layers", [1, 2])
def test_a_table_of_all_cells_is_a_grid_whose_z_is_no_value(name, header, delimiter, layers):
    cells = itertools.product(range(6), range(3), range(layers))
    records = [(105 + 10 * x, 212.5 - 5 * y, 31 + 2 * z, MAP[y, x] + z) for x, y, z in cells]
    found = image(name, f"{header}\n{lines_of(records, delimiter)}")
    np.testing.assert_array_equal(found.values, [MAP, MAP + 1][:layers])
    assert found.grid.bounds == (100, 200, 160, 215)
    assert layers == 1 or (found.grid.z_origin, found.grid.z_size) == (30, 2)
    with pytest.raises(TerraquiltError, match="hard data"):
        image(name, f"{header}\n{lines_of(records[1:], delimiter)}")


def test_a_joint_stack_goes_out_and_in_by_variable():
    facies = blobs()
    bands = np.stack([facies, facies / 10 + np.random.default_rng(1).uniform(0, 0.1, facies.shape)]).astype(np.float32)
    save("image.tif", bands, edit=lambda dataset: setattr(dataset, "descriptions", ("facies", "porosity")), **UTM)
    succeeds("quilt --training-image image.tif --bands variables --realizations 2 --threads 1 --output stack.tif")
    succeeds("exportgslib --input stack.tif --output stack.gslib")
    names = Path("stack.gslib").read_text().splitlines()[2:6]
    assert names == ["facies__real0", "porosity__real0", "facies__real1", "porosity__real1"]
    succeeds("exportgslib --input stack.tif --output stack.vti")
    assert b'Name="porosity__real1"' in Path("stack.vti").read_bytes()
    succeeds("importgslib --input stack.gslib --output again.tif")
    np.testing.assert_array_equal(load("again.tif"), load("stack.tif"))
    kinds = [(band["name"], band["variable_type"]) for band in tag("again.tif")["joint"]]
    assert kinds == [("facies", "categorical"), ("porosity", "continuous")]


@pytest.mark.parametrize("variable", ["PROJ_LIB", "PROJ_DATA"])
def test_the_data_of_another_proj_do_no_harm(variable, monkeypatch):
    Path("proj.db").write_text("of another version")
    monkeypatch.setenv(variable, str(Path.cwd()))
    Path("a.csv").write_text(MATRIX)
    code, messages = finish(start("importgslib --input a.csv --crs EPSG:32633 --output out.tif"))
    monkeypatch.delenv(variable)
    assert code == 0, messages
    with opened("out.tif") as dataset:
        assert dataset.crs == "EPSG:32633"


SAMPLES = {
    "a.csv": MATRIX,
    "a.txt": f"{KEYED}# SORTING +X-Y+Z\nfacies\n{lines_of(MAP.ravel())}",
    "a.gslib": "2 2 1\n3\nx\ny\nv\n5 5 1\n15 5 0\n5 15 2\n15 15 1\n",
    "b.csv": "x,y,z,v\n5,5,1,1\n15,5,1,0\n5,15,1,2\n15,15,1,1\n",
    "a.asc": f"ncols 6\nnrows 3\nxllcorner 0\nyllcorner 0\ncellsize 1\nNODATA_value -9\n{lines_of(MAP)}",
}


@settings(max_examples=250, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.sampled_from(list(SAMPLES)), st.data())
def test_any_bytes_give_an_image_or_a_message_in_little_memory(name, data):
    content = data.draw(mutated(SAMPLES[name].encode()) | st.binary(max_size=60))
    tracemalloc.start()
    try:
        found = image(name, content)
        assert found.values.shape == found.grid.shape and np.isfinite(found.grid.bounds).all()
    except TerraquiltError as error:
        assert name in str(error)
    finally:
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
    assert peak < 50e6
