"""The quality of quilt, fpsim and gap filling on the public images, by their independent scorer."""

import numpy as np
import pytest
from rasterio.fill import fillnodata

from terraquilt.core import fill_gaps, fpsim, quilt
from terraquilt.core.io.exchange.gslib import read_grid


def failures(figures, most, least=None):
    too_high = {name: figures[name] for name, bound in most.items() if figures[name] > bound}
    return too_high | {name: figures[name] for name, bound in (least or {}).items() if figures[name] < bound}


@pytest.mark.parametrize(
    ("method", "name", "count", "most"),
    [
        (quilt, "strebelle", 50, {"histogram": 0.025, "variogram": 0.04, "patterns": 0.005, "connectivity": 0.04}),
        (quilt, "stone", 10, {"patterns": 0.06}),
        (fpsim, "strebelle", 30, {"histogram": 0.03, "patterns": 0.008, "connectivity": 0.08}),
        (fpsim, "stone", 10, {"patterns": 0.06}),
    ],
)
def test_unconditional_fields(method, name, count, most, public_image, scorer):
    image = public_image(name)
    figures = scorer.score(image, method(image, image.shape, realizations=count, seed=1), name == "strebelle")
    assert not failures(figures, {"verbatim": 0.05, **most}, {"spread": 0.95})


@pytest.mark.parametrize(
    ("method", "count", "neighbours", "error"),
    [(quilt, 100, 0.9, 0.155), (quilt, 2000, 0.93, 0.05), (fpsim, 100, 0.9, 0.16)],
)
def test_conditional_fields(method, count, neighbours, error, public_image, scorer):
    image = public_image("strebelle")
    hard = scorer.sample(image[::-1, ::-1], count)
    fields = method(image, image.shape, hard_data=hard, realizations=50, seed=1)
    figures = scorer.prediction(image, fields, image[::-1, ::-1], hard, True)
    assert not failures(figures, {"error": error}, {"honoured": 1, "neighbours": neighbours})


@pytest.mark.parametrize("method", [quilt, fpsim])
def test_boreholes_agree_with_their_surroundings(method, public_data, scorer):
    image = read_grid(str(public_data / "gslib" / "Results45_realz_0.SGEMS")).values[0]
    truth = image[:, ::-1, ::-1]
    hard = np.where(np.isnan(scorer.sample(truth[0], 10)), np.nan, truth)
    figures = scorer.prediction(
        image, method(image, image.shape, hard_data=hard, realizations=4, seed=1), truth, hard, True
    )
    true = scorer.prediction(image, [truth, truth], truth, hard, True)["neighbours"]
    assert not failures(figures, {"error": figures["prior"]}, {"honoured": 1, "neighbours": true - 0.05})


def test_filled_gaps_beat_interpolation_and_keep_their_roughness(public_image, scorer):
    truth = public_image("delta_lena")
    y, x = np.indices(truth.shape)
    gap = (y % 32 < 6) | (np.hypot(y - len(truth) / 2, x - truth.shape[1] / 2) < 25)
    holed, pairs = np.where(gap, np.nan, truth), gap[:, 1:] & gap[:, :-1]
    fields = fill_gaps(holed, realizations=4, seed=1)
    interpolated = abs(fillnodata(np.nan_to_num(holed).astype(np.float32), ~gap) - truth)[gap].mean()
    assert scorer.prediction(truth, fields, truth, holed, False)["error"] < 0.8 * interpolated
    assert abs(np.diff(fields))[:, pairs].mean() == pytest.approx(abs(np.diff(truth))[pairs].mean(), rel=0.15)
