"""A NetCDF variable lies where its own axes say."""

import itertools
import json

import netCDF4
import numpy as np
import pyproj
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from terraquilt.core import TerraquiltError
from terraquilt.core.bridge import override
from terraquilt.core.io.raster.image import read_raster
from terraquilt.core.io.raster.stacks.stack import open_stack

pytestmark = pytest.mark.usefixtures("in_empty_folder")

VALUES = np.arange(3 * 4 * 4, dtype=np.int16).reshape(3, 4, 4)  # ours: from the bottom, the north and the west
CENTRES = {"z": 100.25 + 0.5 * np.arange(3), "y": 4_000_070 - 20.0 * np.arange(4), "x": 500_005 + 10.0 * np.arange(4)}
BOUNDS = (500_000, 4_000_000, 500_040, 4_000_080)


def voxels(order="xyz", reverse="", values=VALUES, crs=False, form="NETCDF4", own=None, **axes):
    """Write a variable. Each of `axes` gives one its name, its centres, or other attributes."""
    ours = "tzyx"[-values.ndim :]
    with netCDF4.Dataset("a.nc", "w", format=form) as file:
        names = {}
        for key, side in zip(ours, values.shape):
            said = {"name": key, "centres": CENTRES.get(key, np.arange(side)), "axis": key.upper(), "units": "m"}
            said |= axes.get(key, {})
            name = names[key] = said.pop("name")
            file.createDimension(name, side)
            axis = file.createVariable(name, "f8", (name,))
            axis[:] = said.pop("centres")[:: -1 if key in reverse else 1]
            axis.setncatts({attribute: text for attribute, text in said.items() if text})
        variable = file.createVariable("facies", values.dtype, [names[key] for key in order], fill_value=-1)
        variable[:] = np.flip(values, [ours.index(key) for key in reverse]).transpose(
            [ours.index(key) for key in order]
        )
        variable.setncatts(own or {})
        if crs:
            file.createVariable("crs", "i4").setncatts(pyproj.CRS("EPSG:32633").to_cf("WKT1_GDAL"))
            variable.grid_mapping = "crs"
    return "a.nc"


def check(path, expected=VALUES, z_origin=100):
    raster = read_raster(path)
    np.testing.assert_array_equal(raster.values, expected)
    assert raster.grid.bounds == pytest.approx(BOUNDS, abs=1e-6)
    assert len(expected) == 1 or (raster.grid.z_origin, raster.grid.z_size) == pytest.approx((z_origin, 0.5))
    return raster


@settings(max_examples=40, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(
    order=st.permutations("xyz"),
    reverse=st.sets(st.sampled_from("xyz")),
    form=st.sampled_from(["NETCDF4", "NETCDF3_CLASSIC"]),
    crs=st.booleans(),
)
def test_any_order_and_direction_of_the_axes_gives_one_image(order, reverse, form, crs):
    assert bool(check(voxels(order, sorted(reverse), crs=crs, form=form)).grid.crs) == crs


@pytest.mark.parametrize(("order", "reverse"), list(itertools.product(["xy", "yx"], ["", "y"])))
@pytest.mark.parametrize("said", [{}, {"axis": "", "units": ""}])
def test_a_map_is_placed_by_its_axes(order, reverse, said):
    check(voxels(order, reverse, VALUES[0], x=said, y=said), VALUES[:1])


def test_axes_are_told_by_their_standard_names():
    names = {"x": "projection_x_coordinate", "y": "projection_y_coordinate", "z": "altitude"}
    check(voxels(**{key: {"name": f"d{key}", "axis": "", "standard_name": name} for key, name in names.items()}))


@pytest.mark.parametrize("crs", [False, True])
def test_the_units_of_the_axes_count(crs):
    x, y = ({"centres": CENTRES[key] / 1000, "units": "km"} for key in "xy")
    check(voxels("zyx", crs=crs, x=x, y=y, z={"centres": CENTRES["z"] * 100, "units": "cm"}))


@pytest.mark.parametrize("said", [{"positive": "down"}, {"name": "depth", "axis": ""}])
def test_depths_grow_downward(said):
    check(voxels("zyx", "z", z={"centres": np.array([1.25, 0.75, 0.25])} | said), z_origin=-1.5)


def test_packed_and_missing_values_are_read_as_they_are_meant():
    packed = np.where(VALUES == 5, -1, VALUES)
    expected = np.where((VALUES == 5) | (VALUES == 7), np.nan, VALUES / 2 + 10)
    check(voxels(values=packed, own={"scale_factor": 0.5, "add_offset": 10.0, "missing_value": np.int16(7)}), expected)


def test_another_dimension_counts_the_realizations():
    values = np.stack([VALUES, VALUES + 1])
    with open_stack(voxels("xytz", values=values, t={"axis": "", "units": ""})) as stack:
        np.testing.assert_array_equal([stack.realization(index) for index in range(2)], values)


def test_uneven_axes_are_named(caplog):
    raster = read_raster(voxels(z={"centres": np.array([1.0, 2, 9])}), bands="layers")
    np.testing.assert_array_equal(raster.values, VALUES)
    assert "unevenly spaced" in caplog.text
    with pytest.raises(TerraquiltError, match=r"stored as \(x, y, z\), and its x or y is unevenly spaced"):
        read_raster(voxels(x={"centres": np.array([0.0, 10, 20, 90])}))


def test_a_crs_that_is_set_in_qgis_keeps_the_axes():
    override.run(None, voxels(), "copy.vrt", json.dumps({"crs": "EPSG:32633"}))
    assert "33N" in check("copy.vrt").grid.crs
