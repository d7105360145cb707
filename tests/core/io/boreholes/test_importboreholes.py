"""What importboreholes writes, what it doubts, and how a simulation takes its lines."""

import csv
from pathlib import Path

import numpy as np
import pyogrio
import pytest
from borehole_tables import INTERVALS, imported, job, table
from commands import refusal, succeeds
from inputs import inputs_of
from rasterio import Affine
from rasters import blobs, load, save, tag

pytestmark = pytest.mark.usefixtures("in_empty_folder")

SITE = {"crs": "EPSG:32633", "transform": Affine(10, 0, 0, 0, -10, 300)}
IMAGE = "--training-image image.tif --bands layers"


def rows(path):
    with open(path, encoding="utf-8-sig") as file:
        return list(csv.DictReader(file))


def test_a_line_has_its_hole_depths_and_value():
    imported(intervals="hole,from,to,porosity/B1,1.5,4,0.25", options="--crs EPSG:32633")
    frame = pyogrio.read_dataframe("lines.gpkg")
    assert frame.drop(columns="geometry").to_dict("records") == [
        {"hole": "B1", "from_depth": 1.5, "to_depth": 4, "value": 0.25}
    ]
    assert frame.geometry[0].wkt == "LINESTRING Z (100 200 48.5, 100 200 46)" and frame.crs == "EPSG:32633"


def test_a_curved_hole_follows_its_arc():
    """From vertical to horizontal over 100 m is a quarter circle."""
    surveys = "hole,depth,dip,azimuth/B1,0,90,0/B1,50,45,0/B1,100,0,0"
    imported(intervals="hole,from,to,value/B1,0,100,1", surveys=surveys)
    x, y, z = np.transpose(pyogrio.read_dataframe("lines.gpkg").geometry[0].coords)
    radius = 200 / np.pi
    np.testing.assert_allclose(np.hypot(y - 200 - radius, z - 50), radius)
    assert len(x) > 45 and (x[-1], y[-1], z[-1]) == pytest.approx((100, 200 + radius, 50 - radius))


def test_every_doubt_is_listed_by_hole_and_line(capsys):
    collars = "hole,x,y,z,max_depth/B1,100,200,50,9/B1,110,200,50,9/B3,1,2,3,/B4,5,6,,/B5,7,8,9,"
    intervals = (
        "hole,from,to,value/B1,0,4,1/B1,3,6,0/B1,7,9,0/B1,12,10,1/B2,0,4,1/b3,0,1,1/B3,1,2,/B4,0,1,1/B1,9,10,1/B3,,,1"
    )
    assert len(imported(collars, intervals, options="--warnings doubts.csv")) == 5
    assert {(row["kind"], row["hole"], int(row["line"])) for row in rows("doubts.csv")} == {
        ("duplicate names", "B1", 3),
        ("collars without an elevation", "B4", 5),
        ("collars without intervals", "B5", 6),
        ("overlapping intervals", "B1", 3),
        ("gaps", "B1", 4),
        ("reversed depths", "B1", 5),
        ("holes without a collar", "B2", 6),
        ("names spelled otherwise", "b3", 7),
        ("logs below the hole's end", "B1", 10),
        ("missing depths", "B3", 11),
    }
    log = capsys.readouterr().err
    assert "Hole 'B1', line 3 of the interval table 'intervals.csv': 3 to 6 overlaps 0 to 4 on line 2" in log
    assert (
        "Intervals: 10 rows, of which 5 used, 1 without an elevation, 1 without depths, "
        "1 with reversed or equal depths, 1 without a collar, 1 without a value." in log
    )


def test_a_dem_gives_missing_elevations_and_checks_the_others():
    save("dem.tif", np.tile(np.arange(30, dtype=np.float32), (30, 1)) + 40, **SITE)
    collars = "hole,x,y,z/B1,100,200,/B2,100,100,50/B3,100,50,70/B4,900,50,45"
    intervals = "hole,from,to,value" + "".join(f"/B{number},0,1,1" for number in range(1, 5))
    found = imported(collars, intervals, options="--dem dem.tif --warnings doubts.csv")
    assert [top[2] for _, top, _ in found] == [49.5, 50, 70, 45]
    doubts = [(row["kind"], row["hole"]) for row in rows("doubts.csv")]
    assert doubts == [("collars far from the DEM", "B3"), ("collars off the DEM", "B4")]


def test_a_dem_in_another_unit_is_refused(capsys):
    save("dem.tif", np.full((30, 30), 15.24, np.float32), **SITE)
    assert "one is in feet and the other in metres" in refusal(job(options="--dem dem.tif"), capsys)


def test_a_class_table_is_written_to_fill_in_and_never_replaced():
    intervals = f"{INTERVALS}/B1,9,12,Sand /B1,12,13,=bedrock"
    imported(intervals=intervals)
    listed = [(row["name"], row["code"], float(row["length"])) for row in rows("lines_classes.csv")]
    assert listed == [("sand", "", 7), ("clay", "", 5), ("'=bedrock", "", 1)]
    filled = Path("lines_classes.csv").read_text().replace("sand,", "sand,1").replace("clay,", "clay,0")
    Path("lines_classes.csv").write_text(filled)
    imported(intervals=intervals)
    found = imported(intervals=intervals, options="--class-table lines_classes.csv")
    assert [value for value, *_ in found] == [1, 0, 1]


def test_a_name_that_the_class_table_lacks_is_refused(capsys):
    codes = table("codes.csv", "name,code/sand,1")
    assert "names without a code: 'clay'" in refusal(job(options=f"--class-table {codes}"), capsys)


@pytest.mark.parametrize("suffix", ["gpkg", "shp", "geojson", "csv"])
def test_a_simulation_takes_the_lines_with_their_names_and_z_range(suffix):
    save("image.tif", blobs((12, 30, 30), classes=2), **SITE)
    codes = table("codes.csv", "name,code/sand,1/clay,0/fill,ignore")
    intervals = "hole,from,to,lithology/B1,0,1,fill/B1,1,4,sand/B1,4,9,clay"
    line = job("hole,x,y,z/B1,105,205,50", intervals, options=f"--class-table {codes} --crs EPSG:32633")
    succeeds(line.replace("gpkg", suffix))
    succeeds(f"quilt {IMAGE} --hard-data lines.{suffix} --realizations 1 --threads 1 --output out.tif")
    stated = tag("out.tif")
    assert (stated["z_origin"], stated["layers"]) == (41, 8)
    assert [entry["name"] for entry in stated["classes"]] == ["clay", "sand"]
    assert load("out.tif")[:, 9, 10].tolist() == [0] * 5 + [1] * 3


def test_lines_with_lithologies_in_text_take_the_simulations_class_table():
    save("image.tif", blobs((12, 30, 30), classes=2), **SITE)
    imported()
    codes = table("codes.csv", "name,code/sand,1/clay,0")
    data = inputs_of(f"{IMAGE} --hard-data lines.gpkg --class-table {codes}").placements[0].data
    assert data.values.tolist() == [0] * 5 + [1] * 4


@pytest.mark.parametrize(("kind", "expected"), [("categorical", 1), ("continuous", 0.6)])
def test_a_cell_goes_by_the_length_in_it(kind, expected):
    """The bed at the cell's centre is the thickest, but the two others are longer together."""
    save("image.tif", blobs((12, 30, 30), classes=2), **SITE)
    imported(intervals="hole,from,to,value/B1,0,0.3,1/B1,0.3,0.7,0/B1,0.7,1,1")
    grid = "--z-origin 45 --z-size 1 --layers 5"
    data = inputs_of(f"{IMAGE} --hard-data lines.gpkg --variable-type {kind} {grid}").placements[0].data
    assert data.values == pytest.approx([expected])


def test_every_assay_of_babbitt_is_placed(public_data):
    folder = public_data / "babbitt"
    tables = "--collars {0}/collar.csv --intervals {0}/assay.csv --surveys {0}/survey.csv".format(folder.as_posix())
    succeeds(f"importboreholes {tables} --value-field CU --output lines.gpkg")
    frame = pyogrio.read_dataframe("lines.gpkg")
    assays = [(row["BHID"], float(row["TO"]), float(row["CU"])) for row in rows(folder / "assay.csv") if row["CU"]]
    assert list(zip(frame["hole"], frame["to_depth"], frame["value"])) == assays
