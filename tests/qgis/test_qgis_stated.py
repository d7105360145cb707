"""What a file states of its units, axes and voids counts in QGIS too."""

import numpy as np
import pyproj
import pytest
from borehole_tables import UPRIGHT, lines, table
from points import save_layer
from rasters import UTM, blobs, load, save, tag
from scipy.io import netcdf_file

AGS = (
    "GROUP,LOCA/HEADING,LOCA_ID,LOCA_NATE,LOCA_NATN,LOCA_GL/UNIT,,m,m,m/TYPE,ID,2DP,2DP,2DP/DATA,B1,100,200,50/"
    "/GROUP,GEOL/HEADING,LOCA_ID,GEOL_TOP,GEOL_BASE,GEOL_LEG/UNIT,,m,m,/TYPE,ID,2DP,2DP,PA/DATA,B1,0,4,sand/DATA,B1,4,9,clay"
)
TEN_FEET = "hole,from (ft),to (ft),value/B1,0,10,1"
IN_FEET = "EPSG:32633+6360"


def output_of(ran):
    assert ran["ok"], ran["errors"]
    return ran["results"]["OUTPUT"]


def as_layer(path, text):
    return f"delimitedtext://{table(path, text).as_uri()}?type=csv&detectTypes=yes&geomType=none"


def test_an_ags_file_is_imported(qgis, tmp_path):
    assert lines(output_of(qgis.run("importboreholes", {"INTERVALS": table(tmp_path / "site.ags", AGS)}))) == UPRIGHT


def test_groups_that_are_open_as_layers_are_imported(qgis, tmp_path):
    collars, strata = (as_layer(tmp_path / f"{part[6:10]}.csv", part[11:]) for part in AGS.split("//"))
    assert lines(output_of(qgis.run("importboreholes", {"COLLARS": collars, "INTERVALS": strata}))) == UPRIGHT


@pytest.mark.parametrize("stated_by", ["the CRS asked for", "the layer's CRS", "the DEM", "a field"])
def test_elevations_in_feet_are_known_as_such(qgis, tmp_path, stated_by):
    place = "B1,500105,4000905"
    ground = np.full((20, 20), 100, np.float32)
    ground[9, 11] = -9999
    given = {
        "the CRS asked for": {"COLLARS": as_layer(tmp_path / "a.csv", f"hole,x,y,z/{place},100"), "CRS": IN_FEET},
        "the layer's CRS": {
            "COLLARS": save_layer(
                tmp_path / "b.gpkg",
                ["POINT Z (500105 4000905 100)"],
                pyproj.CRS(IN_FEET).to_wkt(),
                kind="Point Z",
                hole=["B1"],
            )
        },
        "the DEM": {
            "COLLARS": as_layer(tmp_path / "c.csv", f"hole,x,y/{place}"),
            "DEM": save(tmp_path / "dem.tif", ground, edit=lambda own: own.set_band_unit(1, "ft"), **UTM),
        },
        "a field": {"COLLARS": as_layer(tmp_path / "d.csv", f"hole,x,y,z,z_uom/{place},100,ft")},
    }[stated_by]
    ran = qgis.run("importboreholes", given | {"INTERVALS": as_layer(tmp_path / "log.csv", TEN_FEET)})
    assert [(top[2], bottom[2]) for _, top, bottom in lines(output_of(ran))] == [(100, 90)]


def test_a_voxel_model_is_read_by_its_axes(qgis, tmp_path):
    axes = {"x": 500_010 + 20.0 * np.arange(24), "y": 4_000_010 + 20.0 * np.arange(20), "z": 100.25 + np.arange(12) / 2}
    with netcdf_file(tmp_path / "voxels.nc", "w") as file:
        for name, centres in axes.items():
            file.createDimension(name, len(centres))
            file.createVariable(name, "d", (name,))[:] = centres
        file.createVariable("facies", "h", tuple(axes))[:] = blobs((24, 20, 12))
    job = {"TRAINING_IMAGE": tmp_path / "voxels.nc", "REALIZATIONS": 1, "SEED": 1, "THREADS": 1}
    stack = output_of(qgis.run("quilt", job))
    assert load(stack).shape == (12, 20, 24) and (tag(stack)["z_origin"], tag(stack)["z_size"]) == (100, 0.5)
