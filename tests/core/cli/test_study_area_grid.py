"""A study area alone sets the grid, unless it lies on the training image."""

import numpy as np
import pytest
from commands import refusal, succeeds
from points import save_layer
from rasters import UTM, blobs, load, opened, save
from shapely import Polygon, box

pytestmark = pytest.mark.usefixtures("in_empty_folder")
QUILT = "quilt --training-image image.tif --mask area.gpkg --output stack.tif"
IMAGE = (500_000, 4_000_600, 500_560, 4_001_000)


def grid_for(area, crs="EPSG:32633", options="", georeferencing=UTM):
    save("image.tif", blobs(), **georeferencing)
    save_layer("area.gpkg", [area], crs)
    succeeds(f"{QUILT} {options}")
    with opened("stack.tif") as stack:
        return stack.crs.to_epsg(), stack.res[0], tuple(stack.bounds)


def test_an_area_elsewhere_gives_its_extent_and_crs_with_the_images_cells():
    triangle = Polygon([(400_000, 5_000_000), (400_300, 5_000_000), (400_000, 5_000_200)])
    crs, cell, bounds = grid_for(triangle, "EPSG:32631")
    assert (crs, cell) == (32631, pytest.approx(10, rel=0.01))
    assert bounds == pytest.approx(triangle.bounds, abs=10)
    assert np.isnan(load("stack.tif")).mean() == pytest.approx(0.5, abs=0.06)


def test_an_area_much_larger_than_the_image_is_simulated_whole():
    area = 499_500, 4_000_000, 501_000, 4_001_500
    assert grid_for(box(*area), options="--cell-size 20") == (32633, 20, area)


@pytest.mark.parametrize("georeferencing", [UTM, {}])
def test_an_area_in_degrees_gets_its_utm_zone(georeferencing):
    crs, cell, _ = grid_for(box(2.5, 42.6, 2.504, 42.603), "EPSG:4326", "--cell-size 10", georeferencing)
    assert (crs, cell) == (32631, 10) and load("stack.tif").shape == (1, 34, 34)


def test_an_area_on_the_image_keeps_its_grid_and_what_lies_beyond_is_told(capsys):
    assert grid_for(box(500_100, 4_000_700, 500_660, 4_000_900))[2] == IMAGE
    assert "beyond which lie 18%" in capsys.readouterr().err


def test_an_image_without_georeferencing_needs_a_cell_size(capsys):
    save("image.tif", blobs())
    save_layer("area.gpkg", [box(*IMAGE)])
    assert "CELL_SIZE" in refusal(QUILT, capsys)
