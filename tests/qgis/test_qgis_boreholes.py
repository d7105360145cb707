"""Borehole tables and files in text mean in QGIS what they mean to the command."""

import numpy as np
import openpyxl
import pytest
from borehole_tables import lines, table
from rasters import UTM, blobs, load, save, tag

COLLARS = "hole,x,y,z/B1,500105,4000905,12"
INTERVALS = "hole,from,to,lithology/B1,0,4,sand/B1,5,9,clay"
SURVEYS = "hole,depth,dip,azimuth/B1,0,-30,90"
INCLINED = [((500105, 4000905, 12), (500108.46, 4000905, 10)), ((500109.33, 4000905, 9.5), (500112.79, 4000905, 7.5))]


def as_layer(path, text, settings="geomType=none"):
    """Return the source of a layer that Add Delimited Text Layer makes."""
    return f"delimitedtext://{table(path, text).as_uri()}?type=csv&detectTypes=yes&{settings}"


def as_points(path, text):
    return as_layer(path, text, "xField=x&yField=y&crs=EPSG:32633")


def output_of(ran):
    assert ran["ok"], ran["errors"]
    return ran["results"]["OUTPUT"]


@pytest.fixture
def job(tmp_path):
    image = save(tmp_path / "image.tif", blobs((12, 24, 32), classes=2), **UTM)
    return {"TRAINING_IMAGE": image, "BANDS": "layers", "REALIZATIONS": 1, "SEED": 1, "THREADS": 1}


def test_layers_of_text_become_lines_that_a_simulation_takes(qgis, tmp_path, job):
    tables = {
        "COLLARS": as_points(tmp_path / "collars.csv", COLLARS),
        "INTERVALS": as_layer(tmp_path / "intervals.csv", INTERVALS),
        "CLASS_TABLE": as_layer(tmp_path / "codes.csv", "name,code/sand,1/clay,0"),
    }
    holes = output_of(qgis.run("importboreholes", tables))
    stack = output_of(qgis.run("quilt", {**job, "HARD_DATA": holes}))
    assert tag(stack)["z_origin"] == 3
    assert load(stack)[[0, 1, 2, 3, 5, 6, 7, 8], 9, 10].tolist() == [0] * 4 + [1] * 4


def test_a_workbook_gives_all_its_sheets_and_its_own_row_numbers(qgis, tmp_path):
    book = openpyxl.Workbook()
    for title, text in {"Collars": COLLARS, "Logs": INTERVALS, "Surveys": SURVEYS}.items():
        sheet = book.create_sheet(title)
        for row in ["The site", *text.split("/")]:
            sheet.append(row.split(","))
    book.save(tmp_path / "site.xlsx")
    ran = qgis.run("importboreholes", {"INTERVALS": tmp_path / "site.xlsx"})
    assert [tuple(ends) for _, *ends in lines(output_of(ran))] == INCLINED
    assert "Hole 'B1', row 4 of the interval table 'site.xlsx', sheet 'Logs'" in ran["warnings"]
    assert "LITHOLOGIES" in ran["results"]


@pytest.mark.parametrize(
    ("text", "fields", "from_the_top"),
    [
        ("x,y,elevation,depth,facies/{0},11.5,1,1/{0},11.5,2,0", (), [1, 0]),
        ("x,y,collar,from (ft),to (ft),facies/{0},11,0,3,1/{0},11,3,7,0", ("from (ft)", "to (ft)", "collar"), [1, 0]),
        ("x,y,collar,from,to,facies/{0},11,0,4,0/{0},11,1,2,1", ("from", "to", "collar"), [0, 1, 0, 0]),
    ],
    ids=["depths", "feet", "a lens"],
)
def test_a_log_in_a_point_layer_keeps_its_meaning(qgis, tmp_path, job, text, fields, from_the_top):
    data = as_points(tmp_path / "log.csv", text.format("500105,4000905"))
    named = dict(zip(("TOP_FIELD", "BOTTOM_FIELD", "COLLAR_FIELD"), fields))
    stack = load(output_of(qgis.run("quilt", {**job, "HARD_DATA": data, **named})))
    assert stack[10::-1, 9, 10][: len(from_the_top)].tolist() == from_the_top


def test_files_that_qgis_cannot_open_reach_the_engine(qgis, tmp_path):
    np.savetxt(tmp_path / "image.txt", blobs()[::-1].ravel(), "%d", header="# NX 56\n# NY 40\nfacies", comments="")
    (tmp_path / "wells.xyz").write_text("3.5 39.5 2\n9.5 39.5 0\n")
    job = {"TRAINING_IMAGE": tmp_path / "image.txt", "HARD_DATA": tmp_path / "wells.xyz", "THREADS": 1}
    stack = load(output_of(qgis.run("quilt", job)))
    assert stack.shape[1:] == (40, 56) and (stack[:, 0, [3, 9]] == (2, 0)).all()


def test_a_point_set_with_numbered_fields_is_not_called_a_grid(qgis, tmp_path):
    (tmp_path / "wells.dat").write_text("wells\n3\ncol1\ncol2\ncol3\n3 4 1\n")
    outputs = {"OUTPUT": "TEMPORARY_OUTPUT", "POINTS": "TEMPORARY_OUTPUT"}
    ran = qgis.run("importgslib", {"INPUT": tmp_path / "wells.dat", **outputs})
    assert ran["ok"] and "1 points with 3 variables" in ran["log"], ran["errors"]
