"""Point layers and masks as people save them, and the tables and layers that we write."""

import csv

import numpy as np
import openpyxl
import pyproj
import pytest
import shapely
from commands import names_allowed
from points import GRID, UTM, placed, save_layer, write

from terraquilt.core import TerraquiltError
from terraquilt.core.io.vector.features import write_features, write_table
from terraquilt.core.io.vector.polygons import read_polygons

POINTS = ["POINT (500025 4000060)", "POINT (500065 4000010)"]
CELLS = {(1, 2): 0, (3, 6): 2}
BOX = shapely.box(500_010, 4_000_050, 500_040, 4_000_100)  # rows 0 and 1, columns 1 to 3
INSIDE = np.pad(np.ones((2, 3), bool), ((0, 2), (1, 3)))


def in_degrees(shape):
    return shapely.transform(
        shape, lambda xy: np.c_[pyproj.Transformer.from_crs(UTM, "EPSG:4326", always_xy=True).transform(*xy.T)]
    )


@pytest.mark.parametrize("name", ["a.gpkg", "a.shp", "a.geojson", "a.fgb", "A.GPKG"])
@pytest.mark.parametrize("values", [[0, 2], [0.0, 2.0], ["0", " 2.0"]])
def test_each_format_gives_the_same_cells(tmp_path, name, values):
    path = save_layer(tmp_path / name, POINTS, kind="Point", Facies=values)
    assert placed(path, value_field="FACIES") == placed(path) == CELLS


@pytest.mark.parametrize(
    "name", names_allowed('-l\'été "井戸" 1', "a;b", "wow!", "a#b?c=d", "100%20", "a.zip!b", "[1]")
)
def test_any_file_name_is_read_and_written(tmp_path, name):
    folder = tmp_path / name
    folder.mkdir()
    write_features(str(folder / f"{name}.gpkg"), shapely.from_wkt(POINTS), {"v": [0, 2]}, UTM, "Point")
    assert [file.name for file in folder.iterdir()] == [f"{name}.gpkg"]
    assert placed(str(folder / f"{name}.gpkg")) == CELLS


def test_a_boolean_field_holds_classes_0_and_1(tmp_path):
    path = save_layer(tmp_path / "a.gpkg", POINTS, kind="Point", sand=[False, True])
    assert placed(path) == {cell: code // 2 for cell, code in CELLS.items()}


def test_geojson_is_in_degrees(tmp_path):
    assert placed(save_layer(tmp_path / "a.geojson", in_degrees(shapely.from_wkt(POINTS)), None, v=[0, 2])) == CELLS


@pytest.mark.parametrize("encoding", ["utf-16", "cp1252"])
def test_geojson_edited_by_hand(tmp_path, caplog, encoding):
    path = tmp_path / "a.geojson"
    save_layer(path, [POINTS[0], *POINTS], faciès=["é", "0", "2"])
    assert placed(write(path, path.read_text("utf-8").replace('"Feature"', '"feature"', 1), encoding)) == CELLS
    assert "not valid features, left out: 1." in caplog.text


def test_a_shapefile_that_misstates_its_encoding(tmp_path):
    path = save_layer(tmp_path / "a.shp", POINTS, kind="Point", well=["forXt", "b"], facies=[0, 2])
    (tmp_path / "a.dbf").write_bytes((tmp_path / "a.dbf").read_bytes().replace(b"forXt", b"for\xeat"))
    assert placed(path) == CELLS


@pytest.mark.parametrize("suffix", ["shp", "gpkg"])
def test_a_layer_without_a_crs_takes_the_grids_with_a_warning(tmp_path, caplog, suffix):
    assert placed(save_layer(tmp_path / f"a.{suffix}", POINTS, None, kind="Point", v=[0, 2])) == CELLS
    mask = save_layer(tmp_path / f"b.{suffix}", [BOX], None, kind="Polygon")
    assert (read_polygons(mask, GRID).cover() == INSIDE).all()
    assert caplog.text.count("has no CRS") == 2


def test_multipoints_give_each_point_and_null_geometries_are_counted(tmp_path, caplog):
    shapes = ["MULTIPOINT (500025 4000060, 500005 4000090)", None, "POINT EMPTY", POINTS[1]]
    assert placed(save_layer(tmp_path / "a.gpkg", shapes, v=[0, 5, 6, 2])) == {**CELLS, (0, 0): 0}
    assert "without a location, left out: 2." in caplog.text


def test_a_geopackage_gives_its_only_fitting_layer_or_the_one_named(tmp_path):
    path = save_layer(tmp_path / "a.gpkg", [BOX], layer="area", kind="Polygon")
    save_layer(path, POINTS, layer="wells", kind="Point", v=[0, 2])
    assert placed(path) == CELLS
    assert (read_polygons(path, GRID).cover() == INSIDE).all()
    save_layer(path, POINTS[:1], layer="springs", kind="Point", v=[7])
    assert placed(path + "|layername=Springs") == {(1, 2): 7}
    for source in (path, path + "|layername=pits"):
        with pytest.raises(TerraquiltError, match="Its layers are: 'area', 'wells', 'springs'"):
            placed(source)


def test_the_wrong_kind_of_layer_is_named(tmp_path):
    with pytest.raises(TerraquiltError, match="There is a Polygon on feature 1"):
        placed(save_layer(tmp_path / "a.gpkg", [BOX], v=[1]))
    with pytest.raises(TerraquiltError, match="holds no polygon"):
        read_polygons(save_layer(tmp_path / "b.gpkg", POINTS), GRID)


@pytest.mark.parametrize("part", ["a.gpkg", "a.geojson", "a.shp", "a.dbf", "a.shx"])
def test_a_truncated_layer_is_refused(tmp_path, part):
    name = part if part in ("a.gpkg", "a.geojson") else "a.shp"
    path = save_layer(tmp_path / name, POINTS * 200, kind="Point", v=[0, 2] * 200)
    whole = (tmp_path / part).read_bytes()
    (tmp_path / part).write_bytes(whole[: len(whole) * 2 // 3])
    with pytest.raises(TerraquiltError, match="Check that the file is whole"):
        placed(path)


def test_a_mask_is_reprojected_and_read_in_windows(tmp_path):
    polygons = read_polygons(save_layer(tmp_path / "a.gpkg", [in_degrees(BOX), None], "EPSG:4326"), GRID)
    assert (polygons.cover() == INSIDE).all()
    assert (polygons.cover(slice(1, 4), slice(2, 6)) == INSIDE[1:4, 2:6]).all()


def test_holes_are_outside_and_overlaps_inside(tmp_path):
    holed = BOX - shapely.box(500_022, 4_000_055, 500_028, 4_000_070)
    expected = INSIDE.copy()
    expected[1, 2] = False
    path = save_layer(tmp_path / "a.gpkg", [shapely.MultiPolygon([holed, holed])])
    assert (read_polygons(path, GRID).cover() == expected).all()


def test_a_polygon_that_crosses_itself_keeps_both_halves(tmp_path, caplog):
    bow_tie = "POLYGON ((500000 4000000, 500070 4000100, 500070 4000000, 500000 4000100, 500000 4000000))"
    cover = read_polygons(save_layer(tmp_path / "a.gpkg", [bow_tie]), GRID).cover()
    assert cover.sum(axis=0).tolist() == [4, 2, 2, 0, 2, 2, 4]
    assert "repaired: 1." in caplog.text


def test_a_mask_off_the_grid_is_refused(tmp_path):
    with pytest.raises(TerraquiltError, match=r"covers no cell.* longitude and latitude"):
        read_polygons(save_layer(tmp_path / "a.shp", [in_degrees(BOX)], None, kind="Polygon"), GRID)


def test_names_stay_text_in_a_spreadsheet(tmp_path):
    columns = {"name": ["=1+1", "@x", "é,\n"], "effort": [-1.5, np.nan, 2]}
    for suffix in ("csv", "xlsx"):
        write_table(str(tmp_path / f"a.{suffix}"), columns)
    with (tmp_path / "a.csv").open(encoding="utf-8-sig", newline="") as file:
        assert list(csv.reader(file))[1:] == [["'=1+1", "-1.5"], ["'@x", ""], ["é,\n", "2.0"]]
    cell = openpyxl.load_workbook(tmp_path / "a.xlsx").active["A2"]
    assert (cell.value, cell.data_type) == ("=1+1", "s")


@pytest.mark.parametrize("suffix", ["gpkg", "shp", "geojson", "fgb", "sqlite", "gml", "csv"])
def test_written_layers_read_back(tmp_path, suffix):
    path = str(tmp_path / f"a.{suffix}")
    write_features(path, shapely.from_wkt(POINTS), {"fid": [9, 9], "facies": [0, 2]}, UTM, "Point")
    assert placed(path) == CELLS


def test_an_unknown_format_leaves_the_file_alone(tmp_path):
    path = write(tmp_path / "a.doc", "mine")
    with pytest.raises(TerraquiltError, match="cannot hold a table"):
        write_table(path, {"v": [1]})
    assert (tmp_path / "a.doc").read_text() == "mine"
