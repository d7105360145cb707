"""A wall of long beds has no upright seams, and beds are not taken for channels."""

import pytest

from benchmarks.quality.images import generated, read
from benchmarks.quality.walls import beds, predicted, seams
from terraquilt.core import direct_sampling, fpsim, gosim, quilt
from terraquilt.core.geostats.correlation_length import correlation_lengths
from terraquilt.core.simulate.structure.channel_classes import channel_classes

every_method = pytest.mark.parametrize("method", [quilt, fpsim, gosim, direct_sampling])


@every_method
def test_a_generated_wall_has_hardly_a_seam(method):
    assert seams(beds(1)[None]) == 0 and predicted(method, beds(1), beds(2), 3).seams <= 4


@pytest.mark.parametrize(("method", "over"), [(quilt, 0.94), (direct_sampling, 0.96), (gosim, 1.0)])
def test_the_herten_wall_is_predicted_better_than_by_interpolation(method, over, public_data):
    figures = predicted(method, *(read(public_data / "herten" / f"wall_{number}.tif") for number in (1, 4)))
    assert figures.over < over and figures.sureness < 1.2 and figures.seams <= 4, figures


def test_only_channels_are_taken_for_channels():
    images = [image.astype("u1")[None] for image in (*map(generated, ("channels", "levees", "ellipses")), beds(1))]
    found = [channel_classes(codes, correlation_lengths(codes, True)).nonzero()[0].tolist() for codes in images]
    assert found == [[1], [1, 2], [], []]
