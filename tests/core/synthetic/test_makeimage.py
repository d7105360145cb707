"""Object-based images have the proportion, width and direction asked for."""

import numpy as np
import pytest
from rasters import load, opened, tag
from scipy import ndimage

from terraquilt.core import TerraquiltError
from terraquilt.core.cli.main import main
from terraquilt.core.synthetic.objects import make_image


@pytest.mark.parametrize("objects", ["channels", "ellipses"])
@pytest.mark.parametrize("shape", [(150, 200), (20, 50, 70)])
@pytest.mark.parametrize("proportion", [0.05, 0.3, 0.7])
def test_the_proportion_is_met(objects, shape, proportion):
    image = make_image(shape, objects, proportion, levee_width=1.5, seed=1)
    assert image.shape == shape
    assert np.unique(image).tolist() == [0, 1, 2]
    assert (image == 1).mean() == pytest.approx(proportion, abs=0.005)


@pytest.mark.parametrize("objects", ["channels", "ellipses"])
@pytest.mark.parametrize("direction", [0, 30, 90, 120])
def test_objects_lie_clockwise_from_north(objects, direction):
    smooth = ndimage.gaussian_filter(make_image((200, 200), objects, direction=direction, seed=2).astype(float), 2)
    south, east = (slope.ravel() for slope in np.gradient(smooth))
    flattest = np.linalg.eigh(np.cov(east, -south))[1][:, 0]
    assert abs((np.degrees(np.arctan2(*flattest)) - direction + 90) % 180 - 90) < 6


def test_straight_channels_have_their_width_and_levees_on_the_ground():
    image = make_image((1000, 20), proportion=0.1, width=20, levee_width=6, amplitude=0, seed=3, spacing=(1, 2, 5))
    for code, cells in ((1, 10), (2, 3)):
        runs = np.bincount(ndimage.label(image[:, 0] == code)[0])[1:]
        assert np.median(runs) == pytest.approx(cells, abs=1)


def test_channels_are_unbroken_and_levees_part_them_from_the_background():
    image = make_image((120, 160), levee_width=2, seed=4)
    assert not (ndimage.binary_dilation(image == 1) & (image == 0)).any()
    labels, count = ndimage.label(image == 1)
    rim = np.r_[labels[0], labels[-1], labels[:, 0], labels[:, -1]]
    assert set(rim) >= set(range(1, count + 1))
    assert set(labels[:, 0]) & set(labels[:, -1]) > {0}


def test_a_channel_is_widest_at_its_top():
    image = make_image((60, 200, 4), proportion=0.03, width=16, thickness=6, amplitude=0, seed=5)[:, :, 0] == 1
    labels, _ = ndimage.label(image)
    widths = [(labels[box] == label).sum(axis=1) for label, box in enumerate(ndimage.find_objects(labels), 1)]
    assert np.mean([width[-1] > width[0] for width in widths]) > 0.7


@pytest.mark.parametrize("objects", ["channels", "ellipses"])
@pytest.mark.parametrize("shape", [(5, 5), (1, 40), (40, 1), (2, 6, 6)])
def test_tiny_images_are_drawn(objects, shape):
    assert make_image(shape, objects, seed=1).any()


@pytest.mark.parametrize(
    ("settings", "message"),
    [({"width": 0.2}, "too small for cells of 1"), ({"width": 500}, "too large"), ({"proportion": 30}, "proportion")],
)
def test_sizes_in_the_wrong_unit_are_refused(settings, message):
    with pytest.raises(TerraquiltError, match=message):
        make_image((50, 50), **settings)


def test_the_command_writes_the_same_image_with_its_grid_and_names(tmp_path):
    path = str(tmp_path / "a.tif")
    grid = ["--extent", "0", "0", "700", "500", "--cell-size", "10", "--crs", "EPSG:32633", "--layers", "8"]
    assert main(["makeimage", *grid, "--width", "60", "--levee-width", "20", "--seed", "6", "--output", path]) == 0
    assert (load(path) == make_image((8, 50, 70), width=60, levee_width=20, seed=6, spacing=(1, 10, 10))).all()
    assert [entry["name"] for entry in tag(path)["classes"]] == ["background", "channel", "levee"]
    with opened(path) as dataset:
        assert (tuple(dataset.bounds), dataset.crs.to_epsg()) == ((0, 0, 700, 500), 32633)
