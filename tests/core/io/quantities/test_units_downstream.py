"""A unit that an input states reaches the results."""

import csv
from dataclasses import replace
from pathlib import Path

import numpy as np
import pyogrio
import pyproj
import pytest
from borehole_tables import imported, table
from commands import refusal, succeeds
from inputs import inputs_of
from points import GRID, save_layer
from rasters import UTM, blobs, load, save, tag

from terraquilt.core.io.raster.image import read_raster
from terraquilt.core.io.vector.shapes import read_shapes

pytestmark = pytest.mark.usefixtures("in_empty_folder")

AT = "500025,4000960"


def written(name, text):
    Path(name).write_text(text.replace("|", "\n"))
    return name


def image_in(unit):
    values = np.random.default_rng(1).uniform(1, 20, (16, 16))
    return "--training-image " + save("k.tif", values, edit=lambda own: own.set_band_unit(1, unit), **UTM)


@pytest.mark.parametrize(
    ("unit", "text"),
    [
        ("m/d", f"x,y,k (m/s)|{AT},1e-4|500055,4000960,2e-4"),
        ("m d-1", f"x,y,k,unit|{AT},0.01,cm/s|500055,4000960,17.28,m/d"),
        ("", f"x,y,k,k_unit|{AT},8.64,m/d|500055,4000960,2e-4,m/s"),
        ("m", f"x,y,head (cm)|{AT},864|500055,4000960,1728"),
    ],
)
def test_measured_values_get_the_unit_of_the_image(unit, text):
    site = inputs_of(f"{image_in(unit)} --hard-data {written('data.csv', text)}")
    assert site.hard_data[0].values == pytest.approx([8.64, 17.28])


@pytest.mark.parametrize(
    ("unit", "text", "words"),
    [
        ("m2/d", f"x,y,k (m/s)|{AT},1e-4", "is in m/s, but the variable is in 'm2/d'"),
        ("", f"x,y,value,value_unit|{AT},2,mg/L|500055,4000960,3,ug/L", "several units: 'mg/L', 'ug/L'"),
    ],
)
def test_values_that_cannot_be_brought_to_one_unit_are_refused(unit, text, words, capsys):
    line = f"quilt {image_in(unit)} --hard-data {written('data.csv', text)} --output out.tif"
    assert words in refusal(line, capsys)


def test_lines_carry_the_unit_of_their_values():
    log = written("log.csv", "hole,from,to,k (cm/s)|B1,0,4,0.01")
    imported(f"hole,x,y,z/B1,{AT},5", None, options=f"--intervals {log} --crs EPSG:32633")
    assert pyogrio.read_dataframe("lines.gpkg")["value_unit"].tolist() == ["cm/s"]
    assert inputs_of(f"{image_in('m/d')} --hard-data lines.gpkg").hard_data[0].values == pytest.approx([8.64])


def test_layers_that_stay_in_feet_give_volumes_and_transmissivities_in_metres(capsys):
    save("image.tif", blobs((10, 16, 16), classes=2), **UTM)
    imported(f"hole,x,y,z (ft)/B1,{AT},10", "hole,from,to,value/B1,0,10,1", options="--crs EPSG:32633")
    succeeds(
        "quilt --training-image image.tif --bands layers --hard-data lines.gpkg --seed 1 --threads 1 --output a.tif"
    )
    assert (tag("a.tif")["z_unit"], tag("a.tif")["layers"], tag("a.tif")["z_size"]) == (0.3048, 10, 1)
    succeeds("summarize --input a.tif --output s.tif --totals totals.csv")
    with open("totals.csv") as file:
        assert sum(float(row["p50"]) for row in csv.DictReader(file)) == pytest.approx(160 * 160 * 3.048, rel=1e-4)
    properties = written("k.csv", "code,k (m/d)|0,2|1,2")
    succeeds(f"mapcolumns --input a.tif --quantity transmissivity --properties {properties} --output t.tif")
    np.testing.assert_allclose(load("t.tif"), 2 * 3.048, rtol=1e-5)
    message = refusal(f"exportmodflow --input a.tif --properties {properties} --output flow", capsys)
    assert "are in feet, and its x and y in metres" in message


def test_a_curve_of_proportions_is_read_in_the_grids_unit(capsys):
    save("image.tif", blobs((10, 16, 16), classes=2), **UTM)
    line = "--training-image image.tif --bands layers --proportions "
    shares = inputs_of(line + table("p.csv", "z (cm),1/50,0.1/950,0.9")).aims.proportions[1]
    assert shares.ravel() == pytest.approx(np.linspace(0.1, 0.9, 10))
    depths = table("p.csv", "z (m bgl),1/1,0.1/9,0.9")
    assert "where elevations are needed" in refusal(f"quilt {line}{depths} --output out.tif", capsys)


@pytest.mark.parametrize(("angle", "unit", "crs"), [(np.pi / 6, "rad", "EPSG:32633"), (30.0, "", "EPSG:32633+3855")])
def test_a_raster_of_angles_is_read_in_degrees(angle, unit, crs):
    save("image.tif", blobs(), **UTM)
    save(
        "turn.tif", np.full((40, 56), angle), edit=lambda own: unit and own.set_band_unit(1, unit), **UTM | {"crs": crs}
    )
    assert inputs_of("--training-image image.tif --rotation turn.tif").conditions["rotation"] == pytest.approx(30)


@pytest.mark.parametrize(("crs", "fields"), [("EPSG:32633+6360", {}), ("EPSG:32633", {"z_unit": ["ft"]})])
def test_the_z_of_a_well_gets_the_unit_of_the_layers(crs, fields):
    well = save_layer(
        "well.gpkg", ["LINESTRING Z (500025 4000060 10, 500025 4000060 0)"], pyproj.CRS(crs).to_wkt(), **fields
    )
    grid = replace(GRID, shape=(10, 4, 7))
    assert read_shapes(well, grid, "well").geometry[0].coords[0] == pytest.approx((500_025, 4_000_060, 3.048), abs=1e-4)
    assert read_shapes(well, replace(grid, z_unit=0.3048), "well").geometry[0].coords[0][2] == 10


def test_a_table_of_cells_is_placed_in_its_units():
    cells = (f"{x / 100},{y / 100},{z},{z}" for z in (1, 3) for y in range(3) for x in range(4))
    raster = read_raster(table("cells.csv", "/".join(["x (km),y (km),z (m bgl),facies", *cells])))
    assert (raster.grid.cell_width, raster.grid.z_origin, raster.grid.z_size) == pytest.approx((10, -4, 2))
    assert raster.values[:, 0, 0].tolist() == [3, 1]
