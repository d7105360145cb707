"""Results as QGIS draws them once they are loaded."""

import numpy as np
import pytest
from points import UTM, save_layer
from qgis_launch import qgis_version

from terraquilt.core.grid import Grid
from terraquilt.core.io.raster.header import Band, Header
from terraquilt.core.io.raster.writer import write_image, writing
from terraquilt.definitions.colours import PALETTE, RAMP

EXTENT, SIZE = (500_000, 4_000_000, 500_060, 4_000_040), (6, 4)
WHITE = "#ffffff"


def grid(layers):
    return Grid((layers, 4, 6), 500_000, 4_000_040, 10, 10, UTM, z_origin=100, z_size=2)


def colours(qgis, path, **more):
    return {colour for row in qgis.drawn(path, EXTENT, SIZE, **more) for colour in row}


@pytest.fixture
def aquifer(tmp_path):
    """Each layer holds its own number as its class. Only layers 3 to 5, counted from 0, are whole."""
    values = np.arange(8.0)[:, None, None] + np.zeros((4, 6))
    values[:3, 1:] = values[6:, :, 2:] = np.nan
    write_image(tmp_path / "aquifer.tif", values, grid(8), True)
    return tmp_path / "aquifer.tif"


def test_classes_have_the_colours_of_pictures_and_reports_also_where_one_is_missing(qgis, tmp_path):
    write_image(tmp_path / "a.tif", np.resize([1.0, 3.0], (1, 4, 6)), grid(1), True)
    assert qgis.drawn(tmp_path / "a.tif", EXTENT, SIZE)[0][:2] == [PALETTE[1], PALETTE[3]]


def test_a_3d_result_opens_amid_its_fullest_layers(qgis, aquifer):
    assert colours(qgis, aquifer) == {PALETTE[4]}


def test_the_elevation_controller_steps_through_the_layers(qgis, aquifer):
    if qgis_version() < (3, 38):
        pytest.skip("this QGIS has no elevation controller")
    assert colours(qgis, aquifer, elevation=107) == {PALETTE[3]}
    assert colours(qgis, aquifer, elevation=114) == {PALETTE[7], WHITE}
    assert colours(qgis, aquifer, elevation=120) == {WHITE}


def test_one_ramp_spans_all_layers(qgis, tmp_path):
    write_image(tmp_path / "a.tif", np.arange(5.0)[:, None, None] + np.zeros((4, 6)), grid(5), False)
    assert colours(qgis, tmp_path / "a.tif") == {RAMP[2]}


def test_joint_variables_show_the_first_and_are_no_colour_picture(qgis, tmp_path):
    joint = (Band("facies", True, (0, 1)), Band("porosity", False), Band("clay", False))
    header = Header(categorical=True, classes=(0, 1), variables=3, joint=joint)
    with writing(tmp_path / "a.tif", grid(1), header, np.dtype(np.float32)) as writer:
        writer.write(0, np.resize(np.float32([0, 1]), (3, 1, 4, 6)))
    assert colours(qgis, tmp_path / "a.tif") == set(PALETTE[:2])


def test_a_vertical_borehole_shows_on_the_map(qgis, tmp_path):
    line = "LINESTRING Z (500030 4000020 9, 500030 4000020 5)"
    path = save_layer(tmp_path / "a.gpkg", [line], kind="LineString Z", hole=["A"], from_depth=[1.0], to_depth=[5.0])
    assert (np.array(qgis.drawn(path, EXTENT, (60, 40)))[16:24, 26:34] != WHITE).sum() > 10
