"""Every method's probabilities can be believed, on true fields that share nothing with the training image.

This is a small, seeded part of the benchmark `calibration`. Its bounds leave room for the noise of so few fields.
"""

import pytest

from benchmarks.methods.calibration import METHODS
from benchmarks.quality.calibration import calibrate, totals
from benchmarks.quality.worlds import WORLDS
from terraquilt import core


@pytest.fixture(params=METHODS)
def method(request):
    return getattr(core, request.param)


def test_smooth_values_are_about_as_sure_and_as_good_as_kriging(method):
    figures = calibrate(method, WORLDS["smooth"], 30, truths=14, realizations=8, side=96, threads=1)
    assert 0.75 < figures["sureness"] < 1.4 and 0.73 < figures["coverage"] < 0.87 and figures["error"] < 1.25, figures


def test_repairs_do_not_make_lenses_too_sure(method):
    figures = calibrate(method, WORLDS["lenses"], 80, truths=4, realizations=10, side=96, threads=1)
    assert figures["sureness"] < 1.25 and figures["error"] < 1.12


def test_many_data_leave_channels_whole_and_their_probabilities_right(method):
    figures = calibrate(method, WORLDS["channels"], 150, truths=8, realizations=6, threads=1)
    assert 0.75 < figures["sureness"] < 1.4 and figures["error"] < 1.08 and 0.8 < figures["flow"] < 1.2, figures


def test_the_share_of_channel_varies_between_realizations_as_between_sites(method):
    assert 0.65 < totals(method, WORLDS["channels"], realizations=50, threads=1) < 1.6
