"""The grid's arithmetic holds for any origin, cell size and shape."""

import numpy as np
from hypothesis import given
from hypothesis import strategies as st
from rasterio.transform import rowcol, xy

from terraquilt.core.grid import Grid

sides = st.integers(1, 300)


@st.composite
def grids(draw):
    size = draw(st.sampled_from([1 / 3600, 0.1, 1 / 3, 1, 30, 926.625433]))
    west, north, bottom = (size * draw(st.floats(-1e7, 1e7)) for _ in range(3))
    height = size * draw(st.sampled_from([1, 0.7, 3]))
    crs = draw(st.sampled_from([None, "a CRS"]))
    return Grid((draw(sides), draw(sides), draw(sides)), west, north, size, height, crs, bottom, size / 7)


@given(grids(), st.floats(-0.499, 0.499))
def test_a_point_lands_in_the_cell_that_gdal_gives_it(grid, shift):
    layers, rows, columns = (np.random.default_rng(0).integers(side, size=50) for side in grid.shape)
    z, y, x = grid.centres()
    np.testing.assert_allclose(xy(grid.transform, rows, columns), [x[columns], y[rows]], atol=1e-6 * grid.cell_width)
    x, y = x[columns] + shift * grid.cell_width, y[rows] - shift * grid.cell_height
    np.testing.assert_array_equal(grid.locate(x, y), [rows, columns])
    np.testing.assert_array_equal(rowcol(grid.transform, x, y), [rows, columns])
    np.testing.assert_array_equal(grid.layer_of(z[layers] + shift * grid.z_size), layers)


@given(grids())
def test_an_edge_belongs_to_one_side_and_the_rim_is_inside(grid):
    layers, rows, columns = grid.shape
    across, down, up = np.arange(columns + 1), np.arange(rows + 1), np.arange(layers + 1)
    _, found = grid.locate(grid.west + across * grid.cell_width, np.full(columns + 1, grid.north))
    np.testing.assert_array_equal(found, np.minimum(across, columns - 1))
    found, _ = grid.locate(np.full(rows + 1, grid.east), grid.north - down * grid.cell_height)
    np.testing.assert_array_equal(found, np.minimum(down, rows - 1) if grid.crs else np.maximum(down - 1, 0))
    np.testing.assert_array_equal(grid.layer_of(grid.z_origin + up * grid.z_size), np.minimum(up, layers - 1))


@given(grids(), st.floats(0.01, 1e300) | st.sampled_from([np.inf, np.nan]))
def test_a_point_beyond_any_side_is_outside(grid, cells):
    west, south, east, north = grid.bounds
    across, along = cells * grid.cell_width, cells * grid.cell_height
    x, y = [west - across, east + across, west, west], [north, north, north + along, south - along]
    assert (np.array(grid.locate(np.array(x), np.array(y))) == -1).all()
    assert grid.layer_of(np.array([grid.z_origin - cells * grid.z_size])) == -1


@given(grids(), st.floats(0.01, 0.99))
def test_an_extent_gives_the_smallest_grid_that_covers_it(grid, part):
    west, south, east, north = grid.bounds
    _, rows, columns = grid.shape
    size = grid.cell_width, grid.cell_height
    assert Grid.covering(grid.bounds, *size).shape == (1, rows, columns)
    wider = Grid.covering((west, south + part * size[1], east + part * size[0], north), *size)
    assert (wider.shape, wider.west, wider.north) == ((1, rows, columns + 1), west, north)


def test_without_georeferencing_whole_coordinates_are_cell_numbers_from_the_south_west():
    rows, columns = Grid.plain((1, 3, 5)).locate(np.array([0, 4, 1]), np.array([0, 2, 1]))
    assert (rows.tolist(), columns.tolist()) == ([2, 0, 1], [0, 4, 1])
