"""Fields and conventions that must be guessed: rightly, or by asking."""

import csv

import pyogrio
import pytest
from borehole_tables import UPRIGHT, imported, job, table
from commands import refusal, succeeds
from inputs import inputs_of
from rasters import blobs

from terraquilt.core.grid import Grid
from terraquilt.core.io.raster.header import Legend
from terraquilt.core.io.raster.writer import write_image
from terraquilt.core.io.tables.class_names import find_name

pytestmark = pytest.mark.usefixtures("in_empty_folder")

# Each row is numbered, and the holes 7 and 9 share a place.
ROWS = ["7,100,200,50,0,4,clay", "7,100,200,50,4,9,sand", "9,100,200,50,0,6,clay", "12,300,200,50,0,5,sand"]
NUMBERED = "/".join(f"{331 + number},{row}" for number, row in enumerate(ROWS))


def holes():
    return pyogrio.read_dataframe("lines.gpkg")["hole"].tolist()


@pytest.mark.parametrize("keys", ["LITH_ID,WELL_INFO_ID", "id,nr", "record_no,site_code", "lith_id,StationNumber"])
def test_a_row_number_is_neither_the_hole_nor_the_lithology(keys, capsys):
    found = imported(None, f"{keys},x,y,z,from,to,lithology/{NUMBERED}")
    assert [value for value, *_ in found] == ["clay", "sand", "clay", "sand"]
    assert holes() == ["7", "7", "9", "12"] and "verlap" not in capsys.readouterr().err


def test_a_lithology_beside_a_row_number_that_is_named_like_one_is_asked_for(capsys):
    message = refusal(job(None, f"LITH_ID,well,x,y,z,from,to,Texture/{NUMBERED}"), capsys)
    assert "Set the value field" in message and "'LITH_ID' seems to number the rows" in message


def test_a_class_code_that_is_called_an_id_is_still_the_value():
    found = imported(intervals="hole,from,to,lith_id,remark/B1,0,1,3,wet/B1,1,2,5,dry/B1,2,3,3,wet")
    assert [value for value, *_ in found] == [3, 5, 3]


def test_two_tables_are_not_joined_on_their_row_numbers():
    collars = "id,nr,x,y,z/1,B7,100,200,50/2,B8,500,500,0"
    assert imported(collars, "id,nr,from,to,lithology/1,B7,0,4,sand/2,B7,4,9,clay") == UPRIGHT


def test_holes_without_a_field_are_said_to_be_numbered(capsys):
    imported(None, "x,y,z,from,to,lithology/100,200,50,0,4,sand/300,200,50,0,4,clay")
    assert holes() == ["unnamed (1)", "unnamed (2)"] and "set the hole field" in capsys.readouterr().err


@pytest.mark.parametrize("name", ["LOCA_FDEP", "Endteufe", "Depth", "drilled depth (m)"])
def test_a_log_below_the_final_depth_is_pointed_out(name, capsys):
    imported(f"hole,x,y,z,{name}/B1,100,200,50,5")
    assert "ends at 9, and the hole at 5" in capsys.readouterr().err


def test_real_drillers_logs_keep_their_holes(public_data, capsys):
    logs = (public_data / "california" / "logs.csv").as_posix()
    line = f"importboreholes --intervals {logs} --crs EPSG:3310 --output lines.gpkg"
    assert "Set the value field" in refusal(line, capsys)
    succeeds(f"{line} --value-field Texture")
    assert len(set(holes())) == 1941


@pytest.mark.parametrize("name", ["Inc", "inclination", "Dip (deg from vertical)"])
def test_a_well_that_builds_to_the_level_starts_downward(name):
    stations = "/".join(f"B1,{depth},{min(max(9 * (depth - 10), 0), 90)},90" for depth in (60, 50, 40, 30, 20, 10, 0))
    found = imported(intervals="hole,from,to,value/B1,0,10,1/B1,30,60,0", surveys=f"hole,MD,{name},Azi/{stations}")
    assert found[0][1:] == ((100, 200, 50), (100, 200, 40))
    assert found[1][1][2] == found[1][2][2] and found[1][2][0] - found[1][1][0] == pytest.approx(30)


def test_dips_that_start_level_are_asked_about(capsys):
    assert "DIP_CONVENTION" in refusal(job(surveys="hole,MD,dip,azi/B1,0,0,90/B1,3,80,90/B1,6,88,90"), capsys)


@pytest.mark.parametrize("pair", [("mG", "Mg"), ("S", "s"), ("siSa", "SiSa"), ("fS, ms", "fS, mS"), ("Cl", "CL")])
def test_symbols_that_differ_in_case_are_two_lithologies(pair):
    intervals = 'hole,from,to,soil/B1,0,2,"{}"/B1,2,9,"{}"'.format(*pair)
    assert [value for value, *_ in imported(intervals=intervals)] == list(pair)
    with open("lines_classes.csv") as file:
        assert {row["name"]: row["length"] for row in csv.DictReader(file)} == dict(zip(pair, ["2.0", "7.0"]))
    codes = table("codes.csv", 'name,code/"{}",1/"{}",0'.format(*pair))
    assert [value for value, *_ in imported(intervals=intervals, options=f"--class-table {codes}")] == [1, 0]
    assert [find_name(name, dict(zip(pair, (1, 0)))) for name in pair] == [1, 0]


def test_words_that_differ_in_case_are_merged_with_a_warning(capsys):
    assert {value for value, *_ in imported(intervals="hole,from,to,soil/B1,0,2,Clay/B1,2,9,CLAY")} == {"Clay"}
    assert "'CLAY' as 'Clay'" in capsys.readouterr().err


def test_a_symbol_takes_the_code_of_another_case_only_where_that_is_mere_typing(capsys):
    options = "--class-table " + table("codes.csv", 'name,code/mG,1/mud,2/"@SUM(1,1)",3')
    assert "without a code: 'Mg'" in refusal(job(intervals="hole,from,to,soil/B1,0,2,Mg", options=options), capsys)
    found = imported(intervals='hole,from,to,soil/B1,0,2,MUD/B1,2,3,"@SUM(1,1)"', options=options)
    assert [value for value, *_ in found] == [2, 3] and "'MUD' as 'mud'" in capsys.readouterr().err


def test_the_users_names_win_over_the_images(caplog):
    succeeds(
        "makeimage --preset braided-river --columns 40 --rows 40 --layers 8 --cell-size 10 --seed 1 --output i.tif"
    )
    in_image = inputs_of("--training-image i.tif").legend.names
    codes = table("codes.csv", "name,code/pebbles,1/loam,3")
    imported(
        "hole,x,y,z/B1,100,200,8", "hole,from,to,soil/B1,0,2,pebbles/B1,2,4,loam", options=f"--class-table {codes}"
    )
    assert inputs_of("--training-image i.tif --hard-data lines.gpkg").legend.names == in_image | {
        1: "pebbles",
        3: "loam",
    }
    assert f"1: 'pebbles' here, {in_image[1]!r} in the image" in caplog.text


def test_a_name_that_the_user_gives_to_another_class_leaves_the_images():
    image = blobs()[None]
    write_image("i.tif", image, Grid.plain(image.shape), True, Legend({0: "clay", 1: "sand", 2: "gravel"}))
    codes, data = table("codes.csv", "name,code/gravel,1"), table("data.csv", "x,y,facies/5,5,gravel")
    site = inputs_of(f"--training-image i.tif --hard-data {data} --class-table {codes}")
    assert site.legend.names == {0: "clay", 1: "gravel"} and site.hard_data[0].values == [1]
