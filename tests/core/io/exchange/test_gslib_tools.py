"""importgslib and exportgslib, and VTK files in VTK's own reader."""

import numpy as np
import pyogrio
import pytest
import shapely
from commands import refusal
from points import placed, save_layer, write
from rasters import UTM, load, opened, save, tag
from test_gslib import BODY, CELLS
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkIOXML import vtkXMLImageDataReader

from terraquilt.core.cli.main import main
from terraquilt.core.io.exchange import gslib

STACK = "4 3 2 10 20 0.5 1000 2000 -5\n2\nfacies__real0\nfacies__real1\n" + "".join(
    f"{value} {-9966699 if value == '112' else int(value) + 0.25}\n" for value in BODY.split()
)


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def run(tool, source, output, *options):
    assert main([tool, "--input", str(source), "--output", output, *options]) == 0
    return output


def fields_of(path):
    meta, _, shapes, columns = pyogrio.raw.read(path)
    return dict(zip(meta["fields"], columns)), shapely.get_coordinates(shapely.from_wkb(shapes))


def test_a_stack_goes_in_and_out_unchanged(tmp_path):
    run("importgslib", write(tmp_path / "a.sgems", STACK), "a.tif")
    assert load("a.tif")[:2].tolist() == CELLS
    assert np.argwhere(np.isnan(load("a.tif"))).tolist() == [[3, 1, 2]]
    assert [tag("a.tif")[key] for key in ("realizations", "layers", "z_origin", "z_size")] == [2, 2, -5, 0.5]
    with opened("a.tif") as dataset:
        assert tuple(dataset.bounds) == (1000, 2000, 1040, 2060)
    assert (tmp_path / run("exportgslib", "a.tif", "b.gslib")).read_text() == STACK
    np.testing.assert_array_equal(
        load(run("importgslib", run("exportgslib", "a.tif", "b.zip"), "b.tif")), load("a.tif")
    )


def test_what_the_header_lacks_is_entered(tmp_path):
    source = write(tmp_path / "a.out", "a title\n1\nv\n" + BODY)
    sides = ["--columns", "4", "--rows", "3", "--layers", "2"]
    place = ["--cell-size", "5", "--x-origin", "100", "--y-origin", "200", "--crs", "EPSG:32633", "--z-size", "2"]
    run("importgslib", source, "a.tif", *sides, *place, "--missing-value", "0", "--points", "unused.gpkg")
    np.testing.assert_array_equal(load("a.tif"), np.where(CELLS, CELLS, np.nan))
    with opened("a.tif") as dataset:
        assert (tuple(dataset.bounds), dataset.crs.to_epsg()) == ((100, 200, 120, 215), 32633)
    assert not (tmp_path / "unused.gpkg").exists()


@pytest.mark.parametrize(
    ("options", "bands"), [([], [1, 5, 3, 7]), (["--variable", "V"], [5, 7]), (["--variable", "1"], [1, 3])]
)
def test_realizations_one_after_another_keep_their_variables(tmp_path, options, bands):
    source = write(tmp_path / "a.out", "SGSIM\n2 2 1 1 2\nu\nv\n1 5\n2 6\n3 7\n4 8\n")
    assert load(run("importgslib", source, "a.tif", *options))[:, 0, 0].tolist() == bands
    assert tag("a.tif")["realizations"] == 2


def test_the_bands_of_a_foreign_raster_are_variables_or_layers(tmp_path):
    source = save(tmp_path / "a.tif", np.array(CELLS, np.int16), **UTM)
    lines = (tmp_path / run("exportgslib", source, "a.dat")).read_text().splitlines()
    assert lines[:6] == ["4 3 1 10 10 1 500000 4000970 0", "2", "band_1", "band_2", "0 100", "1 101"]
    assert (tmp_path / run("exportgslib", source, "a.dat", "--layers", "2")).read_text().endswith("band_1\n" + BODY)


def test_a_large_raster_is_written_in_order(tmp_path):
    values = np.random.default_rng(1).integers(12, size=(1100, 501), dtype=np.uint8)
    run("exportgslib", save(tmp_path / "a.tif", values), "a.gslib")
    assert (np.loadtxt("a.gslib", skiprows=3).reshape(values.shape)[::-1] == values).all()


def test_vtk_finds_each_value_at_its_place(tmp_path):
    source = write(tmp_path / "a.sgems", STACK.replace("facies", "<é&>"))
    reader = vtkXMLImageDataReader()
    reader.SetFileName(run("exportgslib", run("importgslib", source, "a.tif"), "a.vti"))
    reader.Update()
    image = reader.GetOutput()
    assert (image.GetDimensions(), image.GetBounds()) == ((5, 4, 3), (1000, 1040, 2000, 2060, -5, -4))
    first, second = (vtk_to_numpy(image.GetCellData().GetArray(f"<é&>__real{number}")) for number in (0, 1))
    bounds = [0.0] * 6
    for cell, value in enumerate(first):
        image.GetCellBounds(cell, bounds)
        assert value == (bounds[0] - 1000) / 10 + (bounds[2] - 2000) / 2 + 200 * (bounds[4] + 5)
    np.testing.assert_array_equal(second, np.where(first == 112, np.nan, first + 0.25))


@pytest.mark.parametrize("flag", ["--input", "--points"])
def test_points_go_out_and_in(tmp_path, capsys, flag):
    shapes = ["POINT Z (500000.125 4000000.5 7)", None, "POINT Z (1 2 3)"]
    source = save_layer(tmp_path / "a.gpkg", shapes, well=["a", "b", "c"], x=[5, 5, 5], v=[0.1, 5, np.nan])
    assert main(["exportgslib", flag, source, "--output", "a.dat"]) == 0
    text = "2\n5\nX\nY\nZ\nx_field\nv\n500000.125 4000000.5 7 5 0.1\n1 2 3 5 -9966699\n"
    assert (tmp_path / "a.dat").read_text() == text
    log = capsys.readouterr().err
    assert "Field 'well'" in log
    assert "without a location, left out: 1" in log
    run("importgslib", "a.dat", "unused.tif", "--points", "b.gpkg", "--crs", "EPSG:32633")
    fields, places = fields_of("b.gpkg")
    assert places.tolist() == [[500000.125, 4000000.5], [1, 2]]
    np.testing.assert_array_equal(fields["v"], [0.1, np.nan])
    assert pyogrio.read_info("b.gpkg")["crs"] == "EPSG:32633"
    assert (tmp_path / run("exportgslib", "b.gpkg", "b.dat")).read_text() == text


@pytest.mark.parametrize(("title", "made"), [("4", "a.gpkg"), ("4 1 1", "a.gpkg"), ("2 2 1", "a.tif")])
def test_a_file_with_coordinates_is_a_grid_only_if_its_header_says_so(tmp_path, title, made):
    source = write(tmp_path / "b.dat", f"{title}\n3\nX\nY\nv\n0 0 5\n1 0 6\n0 1 7\n1 1 8\n")
    run("importgslib", source, "a.tif", "--points", "a.gpkg")
    assert [file.name for file in tmp_path.glob("a.*")] == [made]


def test_coordinates_with_other_names_are_named(tmp_path):
    source = write(tmp_path / "a.dat", "wells\n3\nv\nRechts\nHoch\n7 1 2\n")
    assert fields_of(run("importgslib", source, "a.gpkg", "--x-field", "rechts", "--y-field", "hoch"))[1].tolist() == [
        [1, 2]
    ]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("importgslib --input grid.sgems --output b.gpkg", "is a grid. Name a GeoTIFF"),
        ("importgslib --input points.dat --output b.tif", "is a point set. Name a vector file"),
        (
            "importgslib --input grid.sgems --output b.tif --variable k",
            "no variable 'k'. Choose one of: 1 or 'facies__",
        ),
        ("importgslib --input grid.sgems --output b.tif --rows 4", "has 48 values, but a grid of 4 × 4 × 2"),
        ("exportgslib --output b.dat", "Give one thing to export"),
        ("exportgslib --input a.tif --output b.vtk", "with .vti for VTK"),
        ("exportgslib --points points.dat --output b.vti", "names no format for points"),
        ("exportgslib --input a.tif --output b.dat --layers 3", "has 2 bands, which does not fit 3 layers"),
        ("exportgslib --input a.tif --output b.dat --missing-value 123", "123, is also a value"),
    ],
)
def test_a_wrong_request_says_why_and_writes_nothing(tmp_path, capsys, arguments, message):
    write(tmp_path / "grid.sgems", STACK)
    write(tmp_path / "points.dat", "wells\n3\nX\nY\nv\n1 2 3\n")
    save(tmp_path / "a.tif", np.array(CELLS, np.int16))
    assert message in refusal(arguments, capsys)


def test_every_public_file_goes_in_out_and_in_again(public_data):
    files = sorted([*(public_data / "gslib").iterdir(), *(public_data / "walker-lake").iterdir()])
    assert len(files) >= 14
    for file in files:
        header = gslib.header_of(file, "")
        first, second = (f"{name}.{'tif' if header.sides else 'gpkg'}" for name in "ab")
        run("importgslib", run("exportgslib", run("importgslib", file, first), "a.gslib"), second)
        if header.sides:
            values = load(first)
            np.testing.assert_array_equal(load(second), values)
            values = values.reshape(len(header.names), -1, *values.shape[1:])[:, :, ::-1]
        else:
            values = np.array(list(fields_of(first)[0].values()))
            np.testing.assert_array_equal(list(fields_of(second)[0].values()), values)
        if file.suffix != ".zip":
            np.testing.assert_array_equal(
                values.reshape(len(values), -1).T.squeeze(), np.loadtxt(file, skiprows=header.lines)
            )


def test_an_import_is_the_mirror_of_the_tiff_in_file_order(public_data, public_image):
    imported = load(run("importgslib", public_data / "gslib" / "ti_strebelle.sgems", "a.tif"))[0]
    assert (imported == public_image("strebelle")[::-1]).all()


def test_walker_lakes_samples_lie_on_their_true_field(public_data):
    truth = gslib.read_grid(public_data / "walker-lake" / "A_WLreferenceCAT.sgems")
    cells = placed(str(public_data / "walker-lake" / "B_WLCATsamples.sgems"), truth.grid)
    assert sum(truth.values[0, 0][cell] == value for cell, value in cells.items()) == 85
