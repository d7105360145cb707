"""Logs that say what their numbers are measured in and from: it is used, or the import stops and names both."""

from dataclasses import replace

import numpy as np
import pyogrio
import pyproj
import pytest
from borehole_tables import UPRIGHT, imported, job, table
from commands import refusal
from points import GRID, placed, save_layer
from rasterio import Affine
from rasters import save

from terraquilt.core import TerraquiltError

pytestmark = pytest.mark.usefixtures("in_empty_folder")

UTM, IN_FEET = "--crs EPSG:26915", "EPSG:26915+6360"
TEN_FEET = "hole,from (ft),to (ft),value/B1,0,10,1"


def ends(*tables, **named):
    return [(top[2], bottom[2]) for _, top, bottom in imported(*tables, **named)]


def dem(values, unit="", crs="EPSG:26915", scale=1):
    """Cells of 100 around the hole at (100, 200), which lies on the corner of the middle one."""

    def describe(dataset):
        dataset.units, dataset.scales = [unit], [scale]

    place = {"crs": crs, "transform": Affine(100, 0, -20, 0, -100, 320)}
    return "--dem " + save("dem.tif", np.broadcast_to(values, (3, 3)), edit=describe, **place)


@pytest.mark.parametrize(
    ("header", "rows"),
    [
        ("top (m NAP),bottom (m NAP)", "-1,-2/-2,-6"),
        ("top_mAOD,base_mAOD", "-1,-2/-2,-6"),
        ("von [m ü. NN],bis [m ü. NN]", "-1,-2/-2,-6"),
        ("from (cm asl),to (cm asl)", "-100,-200/-200,-600"),
        ("top_rl,bottom_rl", "-1,-2/-2,-6"),
        ("top (m below sea level),bottom (m below sea level)", "1,2/2,6"),
        ("top_tvdss,base_tvdss", "1,2/2,6"),
        ("top,bottom,datum", "-1,-2,NAP/-2,-6,NAP"),
        ("top,bottom,depth_unit", "-1,-2,m NAP/-200,-600,cm NAP"),
        ("top elevation (m bgl),bottom elevation (m bgl)", "3,4/4,8"),
        ("top (m agl),bottom (m agl)", "-3,-4/-4,-8"),
    ],
)
def test_ends_are_measured_from_what_they_say(header, rows):
    body = "/".join(f"B1,1,{row}" for row in rows.split("/"))
    assert ends("hole,x,y,z/B1,100,200,2", f"hole,value,{header}/{body}") == [(-1, -2), (-2, -6)]


@pytest.mark.parametrize(("rows", "top"), [("-1,-2/-2,-6", -1), ("0,-2/-2,-6", 2), ("1,2/2,6", 1)])
def test_a_field_of_datums_beside_a_collar_counts_only_for_ends_that_cannot_be_depths(rows, top):
    body = "/".join(f"B1,100,200,2,NAP,1,{row}" for row in rows.split("/"))
    assert ends(None, f"hole,x,y,surface,datum,value,top,bottom/{body}")[0][0] == top


@pytest.mark.parametrize(
    ("intervals", "words"),
    [
        ("hole,top,bottom,value/B1,-1,-2,1", "most logs do not start at 0"),
        ("All depths are in feet./hole,top,bottom,value/B1,0,2,1", "speak of 'feet', which is not used"),
        ("hole,top,bottom,facies,measured_in/B1,0,2,1,feet", "says 'feet', and is not used"),
        ("hole,top,bottom,facies,is_feet/B1,0,2,1,TRUE", "says 'TRUE', and is not used"),
        ("hole,top,bottom,facies,depth_type/B1,0,2,1,elevation", "says 'elevation', and is not used"),
    ],
)
def test_what_only_hints_at_another_reading_is_pointed_out(intervals, words, capsys):
    imported(intervals=intervals)
    assert words in capsys.readouterr().err


def test_units_of_other_fields_and_formations_are_no_cause_for_alarm(capsys):
    header = "hole,from,to,facies,diameter,diameter_unit,size,lith_unit,unit"
    assert ends(intervals=f"{header}/B1,0,4,1,6,inch,M,Till,Qa/B1,4,9,0,6,inch,F,Clay,Qb") == [(50, 46), (46, 41)]
    assert "Warning" not in capsys.readouterr().err


def test_bases_alone_may_be_elevations():
    assert imported(intervals="hole,base (m AHD),lithology/B1,46,sand/B1,41,clay") == UPRIGHT


@pytest.mark.parametrize("header", ["top (m TAW),bottom (m TAW)", "top_elev,bottom_elev"])
def test_intervals_between_elevations_need_no_collar_elevation(header):
    assert imported(None, f"hole,x,y,{header},lithology/B1,100,200,50,46,sand/B1,100,200,46,41,clay") == UPRIGHT


@pytest.mark.parametrize(
    ("collars", "options", "expected", "z_unit"),
    [
        ("z/B1,100,200,100", f"--crs {IN_FEET}", (100, 90), "feet"),
        ("z (m)/B1,100,200,30.48", f"--crs {IN_FEET}", (100, 90), "feet"),
        ("z/B1,100,200,100", f"--crs {IN_FEET} --elevation-unit metres", (30.48, 27.43), None),
        ("elevation,elevation_uom/B1,100,200,100,feet", UTM, (100, 90), "feet"),
        ("elev,vertical units/B1,100,200,100,ft", f"{UTM} --elevation-unit metres", (30.48, 27.43), None),
        ("z,z_unit/B1,100,200,100,ft/B2,0,1,5,m/B3,0,2,5,m", UTM, (30.48, 27.43), None),
        ("elevation,VerticalMeasureUnitCode/B1,100,200,100,ft", UTM, (100, 90), "feet"),
        ("z/m,m,m,ft/B1,100,200,100", UTM, (100, 90), "feet"),
    ],
)
def test_the_collars_unit_is_used_wherever_it_is_stated(collars, options, expected, z_unit):
    assert ends(f"hole,x,y,{collars}", TEN_FEET, options=options) == [expected]
    frame = pyogrio.read_dataframe("lines.gpkg")
    assert frame.get("z_unit", [None])[0] == z_unit
    assert frame.crs.is_compound == (options == f"--crs {IN_FEET}")


def test_a_layer_with_heights_in_feet_keeps_them_when_it_is_reprojected():
    save_layer("collars.gpkg", ["POINT Z (500000 4000000 100)"], pyproj.CRS(IN_FEET).to_wkt(), hole=["B1"])
    assert ends(None, TEN_FEET, options="--collars collars.gpkg --crs EPSG:26915+5703") == [(30.48, 27.43)]


@pytest.mark.parametrize(
    ("collars", "described", "options", "expected"),
    [
        ("/B1,100,200", {"unit": "ft"}, "", (100, 90)),
        ("/B1,100,200", {"crs": IN_FEET}, "", (100, 90)),
        ("/B1,100,200", {"unit": "US survey foot"}, "--elevation-unit metres", (30.48, 27.43)),
        ("/B1,100,200", {"unit": "dm"}, "--elevation-unit metres", (10, 6.95)),
        (",z/B1,100,200,30", {"unit": "feet"}, "", (30, 26.95)),
        (",z/B1,100,200,101", {"unit": "feet"}, "", (101, 91)),
    ],
)
def test_the_unit_of_a_dem_counts(collars, described, options, expected, capsys):
    assert ends(f"hole,x,y{collars}", TEN_FEET, options=f"{UTM} {options} {dem(100.0, **described)}") == [expected]
    assert "far from the DEM" not in capsys.readouterr().err


@pytest.mark.parametrize(
    ("void", "dtype", "scale"),
    [
        (-9999, "f4", 1),
        (-32768, "i2", 0.5),
        (32767, "i2", 1),
        (65535, "u2", 1),
        (-3.4e38, "f4", 1),
        (1.70141e38, "f8", 1),
    ],
)
def test_a_void_in_a_dem_is_no_ground(void, dtype, scale, capsys):
    ground = np.full((3, 3), 50 / scale, dtype)
    ground[0, 0] = void
    intervals = "hole,from,to,value/B1,0,4,1/B2,0,4,1"
    found = ends("hole,x,y/B1,100,200/B2,60,240", intervals, options=f"{UTM} {dem(ground, scale=scale)}")
    assert found == [(50, 46)]
    assert f"cells of {void:g}, which are taken for nodata" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        ({"intervals": "hole,top (m AOD),base (m bgl),value/B1,50,4,1"}, "are of two kinds"),
        ({"intervals": "hole,top (m AOD),base (m AOD),value/B1,0,4,1"}, "top below their bottom"),
        ({"collars": "hole,x,y,z (m bgl)/B1,100,200,5"}, "where elevations are needed"),
        ({"collars": "hole,x,y,z (ft),z_unit/B1,100,200,5,m"}, "both ft and m"),
        ({"collars": "hole,x,y,z,units/B1,100,200,5,ft", "intervals": TEN_FEET, "options": UTM}, "'units', with feet"),
        ({"collars": "hole,x,y,z,z_datum/B1,100,200,5,NGVD29/B2,1,2,5,NAVD88"}, "both NGVD29 and NAVD88"),
        ({"collars": "hole,x,y,z (NGVD29)/B1,100,200,5", "options": f"--crs {IN_FEET}"}, "NGVD29, but that of its CRS"),
        (
            {"collars": "hole,x,y,z (m TAW)/B1,100,200,5", "intervals": "hole,top (m NAP),base (m NAP),value/B1,2,1,1"},
            "NAP, but that of the collars is TAW",
        ),
        (
            {"collars": "hole,x,y,ground/B1,100,200,5", "intervals": "hole,from,to,depth_ref,value/B1,0,4,KB,1"},
            "below the casing or the rig, but the collars' elevations are those of the ground",
        ),
        (
            {"intervals": "hole,top_tvd,base_tvd,value/B1,0,4,1", "surveys": "hole,depth,dip,azimuth/B1,0,-30,90"},
            "Give depths along the holes",
        ),
    ],
)
def test_what_disagrees_is_named(tables, words, capsys):
    assert words in refusal(job(**tables), capsys)


@pytest.mark.parametrize(
    "collars",
    ["x (km),y (m),z/B1,0.1,200,50", "x,y,z,xy_unit/B1,0.1,0.2,50,km", "x_cm,y_cm,z/B1,10000,20000,50"],
)
def test_each_coordinate_has_its_unit(collars):
    assert imported(f"hole,{collars}", options=UTM) == UPRIGHT


def test_the_names_of_the_coordinates_may_give_their_crs():
    found = imported("hole,x (EPSG:4326),y (EPSG:4326),z/B1,15,0,50", options="--crs EPSG:32633")
    assert found[0][1] == (500_000, 0, 50)


def test_another_geodetic_datum_is_pointed_out(capsys):
    imported("hole,x,y,z,datum/B1,100,200,50,NAD27", options=UTM)
    assert "says 'NAD27', but all rows are read in NAD83" in capsys.readouterr().err


VOLUME = replace(GRID, shape=(10, 4, 7), z_origin=-5, z_size=1)
AT = "500025,4000060"


def layers(source, grid=VOLUME, **options):
    return sorted(layer for layer, _, _ in placed(source, grid, **options))


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (f"x,y,ground,z (m bgl),facies/{AT},2,3.5,1", {}),
        (f"x,y,z (mbsl),facies/{AT},1.5,1", {}),
        (f"x,y,collar,top (m NAP),base (m NAP),facies/{AT},2,-1,-2,1", {"top_field": "top", "bottom_field": "base"}),
        (f"x,y,collar,top (m bgl),base (m bgl),facies/{AT},2,3,4,1", {"top_field": "top", "bottom_field": "base"}),
    ],
)
def test_hard_data_are_measured_from_what_they_say(text, options):
    assert layers(table("data.csv", text), **options) == [3]


def test_a_depth_without_a_ground_is_no_elevation():
    with pytest.raises(TerraquiltError, match="holds depths below the ground"):
        layers(table("data.csv", f"x,y,z (m bgl),facies/{AT},3.5,1"))


def test_lines_in_feet_are_converted_for_a_grid_with_heights_in_metres():
    imported(f"hole,x,y,z (ft)/B1,{AT},10", TEN_FEET, options="--crs EPSG:32633")
    assert layers("lines.gpkg", replace(VOLUME, crs=pyproj.CRS("EPSG:32633+3855").to_wkt()))[:3] == [5, 6, 7]
