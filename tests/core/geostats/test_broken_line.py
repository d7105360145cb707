"""The broken line, against NumPy's interpolation."""

import numpy as np
import pytest

from terraquilt.core.geostats.broken_line import broken_line


@pytest.mark.parametrize("scale", [1e-200, 1, 1e30])
def test_it_equals_numpy_on_skewed_knots_and_beyond_them(scale):
    generator = np.random.default_rng(0)
    knots, heights = scale * np.sort(np.exp(4 * generator.standard_normal(200))), generator.random(200)
    values = np.r_[knots, 0, 2 * knots[-1], scale * np.exp(4 * generator.standard_normal(40_000))]
    assert broken_line(knots, heights).at(values) == pytest.approx(np.interp(values, knots, heights))


def test_equal_knots_give_the_middle_of_their_heights_and_nan_gives_zero():
    line = broken_line(np.array([0, 1, 1, 1, 3]), np.array([10, 20, 30, 40, 60]))
    assert line.at(np.array([[0.5, 1], [2, np.nan]])).tolist() == [[15, 30], [50, 0]]
    assert broken_line(np.array([2, 2]), np.array([0, 8])).at(np.array([1.0, 2, 3])).tolist() == [4, 4, 4]
