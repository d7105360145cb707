"""Each kind of parameter, from QGIS's form to the command's arguments."""

import pyogrio
import pytest
import shapely
from points import save_layer
from rasters import load


@pytest.mark.parametrize(
    ("values", "arguments"),
    [
        ({"NUMBER_OR_RASTER": -30}, ["--number-or-raster=-30"]),
        ({"NUMBER_OR_RASTER": "2.5"}, ["--number-or-raster=2.5"]),
        ({"NUMBER_OR_RASTER_VALUE": 0}, ["--number-or-raster=0"]),
        ({"TEXT_OR_LAYER": "1=0.3,2=0.7"}, ["--text-or-layer=1=0.3,2=0.7"]),
        ({"CHOICES": [2, 0]}, ["--choices", "c", "--choices", "a"]),
        ({"CHOICES": "c,b"}, ["--choices", "c", "--choices", "b"]),
        ({"CHOICES": ["b"]}, ["--choices", "b"]),
        ({"CHOICES": 0}, ["--choices", "a"]),
        ({"CHOICES": []}, []),
        ({"FOLDER": "/models/a"}, ["--folder", "/models/a"]),
    ],
)
def test_values_are_spelled_as_the_command_takes_them(qgis, values, arguments):
    assert qgis.spelled(["NUMBER_OR_RASTER", "TEXT_OR_LAYER", "CHOICES", "FOLDER"], values) == arguments


@pytest.mark.parametrize("kind", ["NUMBER_OR_RASTER", "TEXT_OR_LAYER"])
def test_a_layer_is_taken_in_place_of_a_value_but_not_beside_one(qgis, site, kind):
    assert qgis.spelled([kind], {kind: site.values})[1:] == [site.values]
    assert "both as a layer and as a value" in qgis.spelled([kind], {kind: site.values, f"{kind}_VALUE": "3"})


@pytest.mark.parametrize("kind", ["LINES", "POINTS_OR_LINES", "GEOMETRIES", "LAYER"])
def test_lines_keep_their_elevations(qgis, tmp_path, kind):
    path = save_layer(tmp_path / "holes.gpkg", ["LINESTRING Z (1 2 30, 1 2 25)"], kind="LineString Z", value=[1])
    _, copy = qgis.spelled([kind], {kind: path})
    lines = shapely.from_wkb(pyogrio.raw.read(copy)[2])
    assert shapely.get_coordinates(lines, include_z=True).tolist() == [[1, 2, 30], [1, 2, 25]]


def test_several_fields_are_passed_one_by_one(qgis, tmp_path):
    path = save_layer(tmp_path / "wells.gpkg", ["POINT (1 2)"], kind="Point", facies=[1], porosity=[0.2])
    for fields in (["facies", "porosity"], "facies;porosity"):
        arguments = qgis.spelled(["LAYER", "FIELDS"], {"LAYER": path, "FIELDS": fields})
        assert arguments[2:] == ["--fields", "facies", "--fields", "porosity"]


def test_pictures_and_folders_get_temporary_paths(qgis):
    _, picture, _, folder = qgis.spelled(["PICTURE_OUTPUT", "FOLDER_OUTPUT"], {})
    assert picture.endswith("PICTURE_OUTPUT.png") and folder.endswith("FOLDER_OUTPUT")


def test_a_raster_given_as_the_study_area_goes_to_the_field_for_rasters(qgis, site):
    arguments = qgis.input_arguments("quilt", {"TRAINING_IMAGE": site.channels, "MASK": site.truth})
    assert arguments[-2:] == ["--mask-raster", site.truth] and "--mask" not in arguments


def test_tables_and_files_that_qgis_cannot_open_go_to_the_engine_as_they_are(qgis, site, tmp_path):
    (wells := tmp_path / "wells.csv").write_text("x;y;facies\n10,5;20,5;1\n")
    ran = qgis.run("quilt", {"TRAINING_IMAGE": site.gslib, "HARD_DATA": wells})
    assert ran["ok"] and not ran["warnings"], ran
    assert load(ran["results"]["OUTPUT"])[0, -21, 10] == 1
    arguments = qgis.input_arguments("quilt", {"TRAINING_IMAGE": site.gslib, "HARD_DATA": wells})
    assert arguments == ["--training-image", site.gslib, "--hard-data", str(wells)]
