"""Borehole tables as logging software, spreadsheets and people lay them out."""

import struct
from pathlib import Path

import numpy as np
import openpyxl
import pyogrio
import pyproj
import pytest
from borehole_tables import COLLARS, INTERVALS, UPRIGHT, imported, job, lines, table
from commands import refusal, succeeds
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from points import mutated, save_layer

from terraquilt.core.cli.main import main

pytestmark = pytest.mark.usefixtures("in_empty_folder")

# B1 dips 30 degrees to the east: 4 m along it are 3.46 m across and 2 m down.
EASTWARD = [("sand", (100, 200, 50), (103.46, 200, 48)), ("clay", (103.46, 200, 48), (107.79, 200, 45.5))]


@pytest.mark.parametrize(
    ("collars", "intervals"),
    [
        ("BHID,XCOLLAR,YCOLLAR,ZCOLLAR", "BHID,FROM,TO,ROCK"),
        ("hole_id,Easting (m),Northing (m),RL", "HoleID,depth_from,depth_to,Lith_Code"),
        ("HOLEID,EAST,NORTH,RL", "HOLEID,GEOLFROM,GEOLTO,LITH1"),
        ("DH_Hole,DH_East,DH_North,DH_RL", "DH_Hole,DH_From,DH_To,Rock"),
        ("LOCA_ID,LOCA_NATE,LOCA_NATN,LOCA_GL", "LOCA_ID,GEOL_TOP,GEOL_BASE,GEOL_LEG"),
        ("PointID,East,North,Elevation", "PointID,Depth,Bottom,Graphic"),
        ("Bore,Easting,Northing,Collar Elevation", "Bore,Depth to Top,Depth to Base,Keyword"),
        ("RELATEID,UTME,UTMN,ELEVATION", "RELATEID,DEPTH_TOP,DEPTH_BOT,LITH_PRIM"),
        ("Well,Surface X,Surface Y,KB", "Well,Top MD,Base MD,Facies"),
        ("obsid,east,north,h_gs", "obsid,depthtop,depthbot,geology"),
        ("Sondage,X,Y,Z", "Sondage,De,A,Lithologie"),
        ("Sondeo,Este,Norte,Cota", "Sondeo,Desde,Hasta,Litologia"),
    ],
)
def test_the_usual_names_need_no_setting(collars, intervals):
    assert imported(f"{collars}/B1,100,200,50", f"{intervals}/B1,0,4,sand/B1,4,9,clay") == UPRIGHT


@pytest.mark.parametrize(
    "intervals",
    [
        "hole,base,lithology/B1,4,sand/B1,9,clay",
        "hole,depth,lithology/B1,4,sand/B1,9,clay",
        "hole,top,lithology/B1,0,sand/B1,4,clay/B1,9,",
        "hole,thickness,lithology/B1,4,sand/B1,5,clay",
        "hole,depth,thickness,lithology/B1,4,4,sand/B1,9,5,clay",
        "hole,depth,thickness,lithology/B1,0,4,sand/B1,4,5,clay",
        "hole,top,bottom,lithology/B1,50,46,sand/B1,46,41,clay",
        "hole,from,to,lithology/B1,0,-4,sand/B1,-4,-9,clay",
        "hole,from,to,lithology/B1,0,4,sand/,4,9,clay",
        "hole,from,to,lithology/b-01,0,4,sand/b-01,4,9,clay",
        "hole,from (cm),to (cm),lithology/B1,0,400,sand/B1,400,900,clay",
        "hole,n,from,to,Lithology Keyword,Lithology Description/B1,1,0,4,sand,fine/B1,2,4,9,clay,stiff",
    ],
)
def test_each_way_to_log_the_beds(intervals):
    assert imported(intervals=intervals) == UPRIGHT


def test_a_row_of_dashes_for_units_is_no_interval(capsys):
    assert imported(intervals="hole,from,to,lithology/,-,-,/B1,0,4,sand/B1,4,9,clay") == UPRIGHT
    assert "Intervals: 2 rows, of which 2 used." in capsys.readouterr().err


def test_a_depth_beside_a_bottom_is_the_top():
    assert imported(intervals="hole,depth,bottom,lithology/B1,4,9,clay") == UPRIGHT[1:]


@pytest.mark.parametrize(
    "second", ["B1,100,200,50,9,4,9,clay", "B1,,,,,4,9,clay", ",,,,,4,9,clay"], ids=["whole", "named", "merged cells"]
)
def test_one_table_may_hold_it_all(second):
    assert imported(None, f"hole,x,y,z,total_depth,from,to,lithology/B1,100,200,50,9,0,4,sand/{second}") == UPRIGHT


@pytest.mark.parametrize(
    ("surveys", "options"),
    [
        ("hole,depth,dip,azimuth/B1,0,-30,90", ""),
        ("BHID,AT,AZ,DIP/B1,9,90,30/B1,0,90,30", ""),
        ("hole,SURV_DEPTH,SURV_DIP,AZIMUTH_UTM/B1,5,-30,90", ""),
        ("Well,MD,INCL,AZIM/B1,0,60,90", "--dip-convention from_vertical"),
    ],
)
def test_either_sign_of_dip_goes_down(surveys, options):
    assert imported(surveys=surveys, options=options) == EASTWARD


def test_the_collars_may_give_the_direction():
    assert imported("hole,x,y,z,Planned_Dip,Planned_Azimuth/B1,100,200,50,-30,90") == EASTWARD


@pytest.mark.parametrize(
    ("collar", "ends", "options", "bottom"),
    [
        ("z", "from,to", "--crs EPSG:32633 --depth-unit feet", 46.95),
        ("z", "from_ft,to_ft", "--crs EPSG:32633", 46.95),
        ("z (m)", "from (ft),to (ft)", "", 46.95),
        ("z", "from,to", "--crs EPSG:2263 --depth-unit feet", 40),
        ("z", "from,to", "--crs EPSG:2263 --depth-unit metres", 17.19),
        ("z (ft)", "from,to", "--crs EPSG:32633 --elevation-unit metres", 5.24),
    ],
)
def test_depths_are_converted_to_the_unit_of_the_elevations(collar, ends, options, bottom):
    found = imported(f"hole,x,y,{collar}/B1,100,200,50", f"hole,{ends},value/B1,0,10,1", options=options)
    assert found[0][2] == (100, 200, bottom)


def test_an_inclined_hole_in_degrees_moves_by_metres():
    imported("hole,lat,lon,z,dip,azimuth/B1,60,15,50,30,90", options="--crs EPSG:4326")
    end = pyogrio.read_dataframe("lines.gpkg").geometry[1].coords[-1]
    azimuth, _, distance = pyproj.Geod(ellps="WGS84").inv(15, 60, *end[:2])
    assert (azimuth, distance) == pytest.approx((90, 7.79), rel=0.005)


def rows_of(text):
    return [[int(cell) if cell.lstrip("-").isdigit() else cell for cell in row.split(",")] for row in text.split("/")]


def test_one_workbook_gives_its_three_sheets():
    book = openpyxl.Workbook()
    sheets = {"Notes": "Drilled in spring", "A": INTERVALS, "B": "hole,depth,dip,azimuth/B1,0,-30,90", "C": COLLARS}
    for title, text in sheets.items():
        sheet = book.create_sheet(title)
        for row in [["The site"], [], *rows_of(text)]:
            sheet.append(row)
    book.save("site.xlsx")
    succeeds("importboreholes --intervals site.xlsx --output lines.gpkg")
    assert lines() == EASTWARD


def test_an_old_workbook_is_read():
    """The oldest binary form is a plain run of records: its start, a label or a number for each cell, and its end."""
    records = [(0x09, struct.pack("<HH", 2, 0x10))]
    for row, cells in enumerate(rows_of(INTERVALS)):
        for column, cell in enumerate(cells):
            at = struct.pack("<HH3x", row, column)
            is_text = isinstance(cell, str)
            records.append(
                (4, at + bytes([len(cell)]) + cell.encode()) if is_text else (3, at + struct.pack("<d", cell))
            )
    records.append((0x0A, b""))
    Path("log.xls").write_bytes(b"".join(struct.pack("<HH", kind, len(data)) + data for kind, data in records))
    assert imported(intervals=None, options="--intervals log.xls") == UPRIGHT


def test_a_layer_of_collars_gives_its_z_and_is_reprojected():
    save_layer("collars.gpkg", ["POINT Z (15 0 50)"], "EPSG:4326", hole=["B1"])
    found = imported(None, options="--collars collars.gpkg --crs EPSG:32633")
    assert found[1] == ("clay", (500_000, 0, 46), (500_000, 0, 41))
    assert pyogrio.read_info("lines.gpkg")["crs"] == "EPSG:32633"


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        ({"collars": None}, "Give the collars"),
        ({"collars": INTERVALS, "intervals": COLLARS}, "in each other's place"),
        ({"collars": "hole,x,y/B1,100,200"}, "has no elevations. Give a DEM"),
        ({"collars": "hole,x,y,z/C7,100,200,50"}, "2 without a collar"),
        ({"collars": "hole,lat,lon,z/B1,45,15,50"}, "holds longitude and latitude"),
        ({"intervals": f"{INTERVALS}/B2,0,1,sand/B2,1,2,clay/B3,0,1,sand"}, "Most of the data would be lost"),
        ({"intervals": "hole,depth,lithology/B1,0,sand/B1,4,clay"}, "each bed's top or its base"),
        ({"intervals": "hole,from,to,cu,ni/B1,0,4,0.1,0.2"}, "Set the value field"),
        ({"intervals": "hole,from,to,lithology/B1,0,4,sand/B1,4,EOH,clay"}, "line 3 of the interval table"),
        ({"options": "--depth-unit feet"}, "nothing says what the elevations"),
        ({"surveys": "hole,depth,dip,azimuth/B1,0,-30,90/B1,5,30,90"}, "dips of both signs"),
        ({"surveys": "hole,depth,inclination,azimuth/B1,0,45,90"}, "from the vertical or from the horizontal"),
        ({"surveys": "hole,depth,dip/B1,0,60"}, "no field gives their azimuth"),
        ({"surveys": "hole,depth,dip,azimuth/B1,0,270,60"}, "out of range"),
    ],
)
def test_what_cannot_be_known_is_asked(tables, message, capsys):
    assert message in refusal(job(**tables), capsys)


SITE = {
    "collars": b"hole,x,y,z,max_depth\nB1,100,200,50,9\nB2,150,200,51,3\n",
    "intervals": b"hole,from,to,value\nB1,0,4,1\nB1,4,9.5,0\nB2,0,3,1\n",
    "surveys": b"hole,depth,dip,azimuth\nB1,0,-60,90\nB1,5,-55,95\n",
}


@settings(max_examples=100, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.sampled_from(list(SITE)).flatmap(lambda name: st.tuples(st.just(name), mutated(SITE[name]))))
def test_damaged_bytes_give_finite_lines_or_a_message(capsys, damaged):
    for name, content in (SITE | dict([damaged])).items():
        Path(table(f"{name}.csv", "")).write_bytes(content)
    failed = main(["importboreholes", *(f"--{name}={name}.csv" for name in SITE), "--output=lines.csv"])
    assert "Traceback" not in capsys.readouterr().err
    if not failed:
        assert np.isfinite([ends for _, *ends in lines("lines.csv")]).all()
