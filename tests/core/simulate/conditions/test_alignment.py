"""Hard data shift a trend that turns from one class to the next in another place than the image does."""

import numpy as np
import pytest

from terraquilt.core.simulate.arguments import make_problem

EAST = np.tile(np.linspace(0, 1, 100), (60, 1))
IMAGE = (EAST > 0.3).astype(float)


def trend_for(border, count=120, **settings):
    """Return the trend as a method gets it, on a site whose classes change at `border`."""
    known = np.random.default_rng(0).permutation(EAST.size).reshape(EAST.shape) < count
    data = np.where(known, border < EAST, np.nan)
    problem = make_problem(IMAGE, EAST.shape, True, data, auxiliary=[EAST], image_auxiliary=[EAST], **settings)
    return problem.auxiliary[0].values[0]


@pytest.mark.parametrize("border", [0.15, 0.45])
def test_the_sites_border_is_brought_to_the_images(border, caplog):
    caplog.set_level("INFO")
    assert trend_for(border)[0, round(99 * border)] == pytest.approx(0.3, abs=0.04)
    assert "shifted" in caplog.text


@pytest.mark.parametrize(
    "case", [{"border": 0.3}, {"border": 0.15, "count": 4}, {"border": 0.15, "auxiliary_matching": "value"}]
)
def test_it_stays_if_the_data_agree_or_are_few_or_the_user_says_so(case):
    np.testing.assert_allclose(trend_for(**case), EAST, atol=1e-6)
