"""A turned and scaled image equals SciPy's."""

import math

import numpy as np
import pytest
from scipy import ndimage

from terraquilt.core.simulate.structure.views import View, trace, view_shape, without_blocks


def traced(codes, angle, scale, smoothed=False):
    shape = view_shape(codes.shape, View(0, angle, scale))
    sources, beyond = np.empty(shape, np.int32), np.empty(shape[1:], bool)
    cosine, sine = math.cos(math.radians(angle)), math.sin(math.radians(angle))
    trace(codes, cosine / scale, sine / scale, smoothed, sources, beyond)
    return codes.ravel()[sources], beyond


@pytest.mark.parametrize("angle", [0, 30, 90, 200])
def test_a_view_is_turned_clockwise(angle):
    codes = np.random.default_rng(0).integers(1, 9, (2, 31, 44), np.uint8)
    view, beyond = traced(codes, angle, 1)
    plain = ndimage.rotate(codes, -angle, (1, 2), order=0, mode="grid-constant")
    assert np.array_equal(np.where(beyond, 0, view), plain)


def test_an_enlarged_edge_has_no_steps():
    y, x = np.indices((40, 40))
    codes = (y > x).astype(np.uint8)[None]
    blocky, smoothed = (traced(codes, 0, 4, flag)[0][0, 8:-8].sum(1, dtype=int) for flag in (False, True))
    assert np.diff(blocky).max() == 4 and np.diff(smoothed).max() <= 2
    ramp = without_blocks(traced(x.astype(np.uint8)[None], 0, 4)[0].astype(float), 4)
    assert np.diff(ramp[0, 80, 8:-8]) == pytest.approx(0.25)
