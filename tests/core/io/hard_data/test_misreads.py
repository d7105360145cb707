"""Tables whose meaning is easy to miss: it is used, or the run stops and asks."""

import re
from dataclasses import replace

import numpy as np
import pytest
from borehole_tables import table
from commands import refusal, succeeds
from inputs import inputs_of
from points import GRID, placed, save_layer
from rasterio.crs import CRS
from rasters import UTM, blobs, load, save

from terraquilt.core import TerraquiltError
from terraquilt.core.grid import Grid

pytestmark = pytest.mark.usefixtures("in_empty_folder")

# Ten layers of 1 m from 100 m up, and a hole in row 1, column 2.
VOLUME = replace(GRID, shape=(10, 4, 7), z_origin=100, z_size=1)
AT = "500025,4000060"
DEPTHS = {"top_field": "from", "bottom_field": "to", "collar_field": "collar"}


def cells(text, grid=VOLUME, name="data.csv", **options):
    return placed(table(name, text), grid, **options)


def from_the_top(text, **options):
    found = cells(text, **options)
    return "".join(str(int(found[layer, 1, 2])) if (layer, 1, 2) in found else "." for layer in range(9, -1, -1))


@pytest.mark.parametrize("name", ["depth", "Depth (m)", "DEPTH_BGS", "SampleDepth", "MD", "mbgl", "depth below ground"])
def test_depths_count_down_from_an_elevation_that_stays_the_same(name):
    assert from_the_top(f"x,y,elevation,{name},facies/{AT},109.5,1,1/{AT},109.5,4,0") == ".1..0....."


@pytest.mark.parametrize("name", ["depth", "soil_depth", "depth_to_water"])
def test_an_elevation_that_changes_down_the_hole_is_the_samples_own(name):
    assert from_the_top(f"x,y,z,{name},facies/{AT},108.5,1,1/{AT},105.5,4,0") == ".1..0....."


def test_depths_by_an_unknown_name_are_pointed_out(caplog):
    cells(f"x,y,elevation,tvd,facies/{AT},109.5,1,1/{AT},109.5,4,1")
    assert "share one place and elevation, and differ in 'tvd'" in caplog.text


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (f"x,y,z,depth,facies/{AT},109.5,1,1", "It has depths in 'depth'"),
        (f"x,y,depth,facies/{AT},1,1/{AT},4,0", "It has depths in 'depth'"),
        (f"x,y,z,SAMPFROM,SAMPTO,facies/{AT},110,0,3,1/{AT},110,3,6,0", "It seems to hold intervals"),
    ],
)
def test_depths_that_may_mean_two_things_are_asked_about(text, message):
    with pytest.raises(TerraquiltError, match=message):
        cells(text)


def test_points_with_a_z_take_depths_below_it():
    points = ["POINT Z (500025 4000060 109.5)"] * 2
    layer = save_layer("log.gpkg", points, depth=[1.0, 4.0], facies=[1, 0])
    assert placed(layer, VOLUME) == {(8, 1, 2): 1, (5, 1, 2): 0}


@pytest.mark.parametrize("ends", ["from (ft),to (ft)", "From_ft,To_ft", "FromFeet,ToFeet", "ft_from,ft_to"])
def test_a_unit_in_the_header_counts(ends):
    top, bottom = ends.split(",")
    text = f"x,y,collar,{ends},facies/{AT},110,0,10,1/{AT},110,10,20,0"
    assert from_the_top(text, **DEPTHS | {"top_field": top, "bottom_field": bottom}) == "111000...."


@pytest.mark.parametrize(
    "text",
    [
        f"x,y,collar,from,to,unit,facies/{AT},110,0,10,ft,1",
        f"x,y,collar,from,to,facies/m,m,m,ft,ft,/{AT},110,0,10,1",
    ],
)
def test_a_unit_in_a_field_or_a_row_counts(text):
    assert from_the_top(text, **DEPTHS) == "111......."


def test_coordinates_in_kilometres_are_converted():
    assert cells("x (km),y (km),facies/500.025,4000.06,1", GRID) == {(1, 2): 1}


@pytest.mark.parametrize(("names", "angles"), [("dip,azimuth", "-30,90"), ("Hole_Dip_deg,Azi_True", "30,90")])
def test_an_inclined_hole_is_followed(names, angles):
    """At 30 degrees it leaves its cell after 5 m across and 2.9 m down."""
    found = cells(f"x,y,collar,{names},from,to,facies/{AT},110,{angles},0,6,1/{AT},110,{angles},6,10,0", **DEPTHS)
    assert found == {(9, 1, 2): 1, (8, 1, 2): 1, (7, 1, 2): 1, (7, 1, 3): 1, (6, 1, 3): 0, (5, 1, 3): 0}


def test_an_inclined_hole_in_a_table_leaves_the_grid_its_layers():
    save("image.tif", blobs((12, 40, 56)), **UTM)
    data = table("data.csv", "x,y,collar,dip,azimuth,from,to,facies/500025,4000960,12,30,90,0,6,1")
    fields = "--top-field from --bottom-field to --collar-field collar"
    assert inputs_of(f"--training-image image.tif --bands layers --hard-data {data} {fields}").grid.shape[0] == 12


def test_an_azimuth_without_a_dip_is_pointed_out(caplog):
    cells(f"x,y,collar,angle,azimuth,from,to,facies/{AT},110,30,90,0,6,1", **DEPTHS)
    assert "has the field 'azimuth' but none of dips" in caplog.text


def test_a_lens_inside_a_bed_stays_and_is_named(caplog):
    assert from_the_top(f"hole,x,y,collar,from,to,facies/B,{AT},110,0,9,0/B,{AT},110,3,5,1", **DEPTHS) == "000110000."
    assert "line 3 of the hard data 'data.csv': 3 to 5 overlaps 0 to 9 on line 2, with a different value" in caplog.text


@pytest.mark.parametrize("second", [",,,,3,5,0", "B,,,,3,5,0"])
def test_rows_below_merged_cells_belong_to_their_hole(second):
    assert from_the_top(f"hole,x,y,collar,from,to,facies/B,{AT},110,0,3,1/{second}", **DEPTHS) == "11100....."


def test_a_thin_bed_is_counted_as_outvoted_without_alarm(caplog):
    with caplog.at_level("INFO", "terraquilt"):
        assert from_the_top(f"x,y,collar,from,to,facies/{AT},110,0,0.2,0/{AT},110,0.2,2,1", **DEPTHS) == "11........"
    assert "outvoted by another class in their cell, left out: 1. See line 2" in caplog.text
    assert "WARNING" not in caplog.text


def test_a_log_of_bases_starts_each_bed_at_the_one_above():
    text = f"x,y,collar,base,facies/{AT},110,2,1/{AT},110,5,0"
    assert from_the_top(text, bottom_field="base", collar_field="collar") == "11000....."


def run_with(data, image=None, options=""):
    save("image.tif", blobs() if image is None else image, **UTM)
    return f"quilt --training-image image.tif --hard-data {table('data.csv', data)} {options} --output out.tif"


def test_the_summary_adds_up_and_the_report_agrees(capsys):
    rows = "500025,4000960,1/500025,4000960,1/500025,4000960,0/500045,4000960,2/0,0,1/,,1/500065,4000960,"
    succeeds(run_with(f"x,y,facies/{rows}", options="--realizations 2 --threads 1"))
    summary = re.search(r"Hard data: .*?\.", capsys.readouterr().err)[0]
    assert summary == (
        "Hard data: 7 rows, of which 3 used, 1 outvoted by another class in their cell, 1 outside the grid, "
        "1 without a location, 1 without a value."
    )
    succeeds("validate --input out.tif --training-image image.tif --hard-data data.csv --output report.html")
    with open("report.html", encoding="utf-8") as page:
        assert summary in page.read()


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ("x,y,facies/500025,4000960,1/500025,4000960,1/500025,4000960,7", "lacks: 7"),
        ("x,y,facies/500025,4000960,1/4000960,500025,1/4000900,500025,1", "With x and y swapped, 2 would be inside"),
        ("x,y,facies/500025,4000960,1/,,1/,,0", "Most of the data would be lost"),
        ("x,y,code,sand/500025,4000960,101,1/500045,4000960,102,0", "Values like the training image's are in 'sand'"),
    ],
)
def test_data_are_not_lost_or_mistaken_in_silence(data, message, capsys):
    assert message in refusal(run_with(data), capsys)


def test_a_class_of_the_image_is_never_a_missing_value():
    image = np.where(blobs() == 0, -999, blobs().astype(np.int16)).astype(np.int16)
    succeeds(run_with("x,y,facies/500025,4000955,-999/500045,4000955,-999", image, "--threads 1"))
    assert (load("out.tif")[:, 4, [2, 4]] == -999).all()


def test_classes_are_not_taken_for_a_continuous_variable(capsys):
    image = np.random.default_rng(1).uniform(0.1, 0.3, (40, 56))
    line = run_with("X,Y,Facies,Porosity/500025,4000960,1,0.24/500045,4000960,0,0.13", image)
    assert "Values like the training image's are in 'Porosity'" in refusal(line, capsys)


@pytest.mark.parametrize(
    ("image", "message"),
    [
        (np.where(blobs() == 1, 1.0, np.nan), "as after Rasterize in QGIS, unset the nodata value"),
        (np.ones((40, 56)), "has only one value"),
        (np.pad(blobs((8, 8)).astype(float), 20, constant_values=np.nan), "nearly all unknown"),
    ],
)
def test_an_image_without_a_pattern_is_refused(image, message, capsys):
    assert message in refusal(run_with("x,y,facies/500025,4000960,1", image), capsys)


@pytest.mark.parametrize(
    "names",
    ["XCOLLAR,YCOLLAR", "Xlocation in meter,Ylocation in meter", "E,N", "GPS_E,GPS_N", "Ost,Nord", "X_L93,Y_L93"],
)
def test_coordinates_are_found_by_their_names(names):
    assert cells(f"{names},facies/{AT},1", GRID) == {(1, 2): 1}


@pytest.mark.parametrize(("name", "header"), [("a.xyz", ""), ("a.dat", "samples/3/col1/col2/col3/")])
def test_fields_without_names_are_x_y_and_the_value(name, header):
    assert cells(f"{header}500025 4000060 1", GRID, name) == {(1, 2): 1}


@pytest.mark.parametrize(
    ("rows", "expected"),
    [("1,1,1/6,2,0/7,4,2", {(3, 0): 1, (2, 5): 0, (0, 6): 2}), ("0,0,1/6,3,2", {(3, 0): 1, (0, 6): 2})],
)
def test_cell_numbers_count_from_one_where_they_show_it(rows, expected):
    assert cells(f"x,y,facies/{rows}", Grid.plain((1, 4, 7))) == expected


def test_rows_taken_as_y_are_pointed_out(caplog):
    cells("row,col,facies/1,2,1", Grid.plain((1, 4, 7)), x_field="col", y_field="row")
    assert "If it counts from the top" in caplog.text


@pytest.mark.parametrize(("west", "longitude"), [(-110, 252.5), (250, -107.5)])
def test_longitudes_take_the_grids_range(west, longitude):
    grid = Grid((1, 4, 7), west, 44, 1, 1, CRS.from_epsg(4326).to_wkt())
    assert cells(f"lon,lat,facies/{longitude},42.5,1", grid) == {(1, 2): 1}


def test_longitudes_that_count_westward_are_named():
    grid = Grid((1, 4, 7), -110, 44, 1, 1, CRS.from_epsg(4326).to_wkt())
    with pytest.raises(TerraquiltError, match="west of Greenwich must be negative"):
        cells("lon,lat,facies/107.5,42.5,1", grid)


def test_an_indicator_may_be_true_and_false():
    assert cells(f"x,y,sand/{AT},TRUE/500035,4000060,FALSE", GRID) == {(1, 2): 1, (1, 3): 0}


def test_a_table_may_state_its_own_crs():
    grid = Grid((1, 4, 7), 499_975, 60, 10, 25, GRID.crs)
    assert cells("x,y,epsg,facies/15,0.0002,4326,1", grid) == {(1, 2): 1}
