"""The quality of quilt and fpsim, on generated images and, where they are at hand, on the public ones."""

import numpy as np
import pytest

from benchmarks.quality import score
from benchmarks.quality.flow import islands
from benchmarks.quality.images import generated
from terraquilt.core import fpsim, quilt
from terraquilt.core.geostats.correlation_length import is_smooth
from terraquilt.core.simulate.arguments import make_problem
from terraquilt.core.simulate.patches.inpainting import Mender
from terraquilt.core.simulate.patches.levelling import levelled

both = pytest.mark.parametrize("method", [quilt, fpsim])


def failures(method, image, categorical, count, most):
    figures = score.score(image, method(image, image.shape, categorical, realizations=count, seed=1), categorical)
    too_high = {name: figures[name] for name, bound in {"verbatim": 0.05, **most}.items() if figures[name] > bound}
    return too_high | ({"spread": figures["spread"]} if figures["spread"] < 0.92 else {})


@pytest.mark.parametrize(
    ("method", "name", "count", "most"),
    [
        (quilt, "channels", 50, {"histogram": 0.025, "variogram": 0.06, "patterns": 0.008, "connectivity": 0.08}),
        (quilt, "pebbles", 10, {"patterns": 0.075}),
        (fpsim, "channels", 30, {"histogram": 0.03, "patterns": 0.012, "connectivity": 0.12}),
        (fpsim, "pebbles", 10, {"patterns": 0.09}),
        pytest.param(quilt, "pebbles", 10, {"patterns": 0.06}, marks=pytest.mark.xfail(strict=True, reason="0.065")),
        pytest.param(fpsim, "pebbles", 10, {"patterns": 0.06}, marks=pytest.mark.xfail(strict=True, reason="0.076")),
    ],
)
def test_unconditional_fields(method, name, count, most):
    assert not failures(method, generated(name), name == "channels", count, most)


@pytest.mark.parametrize(
    ("method", "name", "count", "most"),
    [
        (quilt, "strebelle", 50, {"histogram": 0.025, "variogram": 0.04, "patterns": 0.005, "connectivity": 0.04}),
        (quilt, "stone", 10, {"patterns": 0.06}),
        (fpsim, "strebelle", 30, {"histogram": 0.03, "patterns": 0.008, "connectivity": 0.08}),
        (fpsim, "stone", 10, {"patterns": 0.06}),
    ],
)
def test_unconditional_fields_of_the_public_images(method, name, count, most, public_image):
    assert not failures(method, public_image(name), name == "strebelle", count, most)


@both
@pytest.mark.parametrize(("name", "count"), [("channels", 100), ("channels", 2000), ("channels_3d", 10)])
def test_data_agree_with_their_surroundings_and_improve_on_the_prior(method, name, count):
    image, truth = generated(name), generated(name, 1)
    hard = score.sample(truth, count) if truth.ndim == 2 else score.boreholes(truth, count)
    fields = method(image, truth.shape, hard_data=hard, realizations=8, seed=1)
    figures, true = (score.prediction(image, each, truth, hard, True) for each in (fields, np.stack([truth, truth])))
    assert figures["honoured"] == 1 and figures["neighbours"] > true["neighbours"] - 0.05
    assert figures["error"] < (0.4 if count == 2000 else 1.03) * figures["prior"]


@both
def test_the_papers_data_weight_does_not_break_the_channels(method):
    image, hard = generated("channels"), score.sample(generated("channels", 1), 100)
    usual, heavy = (
        score.connectivity(image, method(image, hard.shape, True, hard, 20, 1, data_weight=weight), True)
        for weight in (None, 0.9)
    )
    assert heavy < 1.5 * usual


def test_mending_joins_or_removes_the_islands_of_another_methods_field():
    truth = generated("channels", 1)[:150, :150]
    broken = np.where(np.arange(150) % 40 < 8, 0, truth)
    hard = score.sample(truth, 150)
    mend = Mender(make_problem(generated("channels"), truth.shape, True, hard))
    fields = np.array([mend(broken[None], np.random.default_rng(seed))[0] for seed in range(5)])
    assert islands(broken) >= 5 and np.mean([islands(field) for field in fields]) < 1
    assert np.nanmean(abs(fields - hard)) < 0.005


def test_the_steps_between_smooth_patches_are_levelled():
    hills = generated("hills")
    halves = np.concatenate([hills[:60, :40], hills[100:160, 120:160]], axis=1)[None]
    sources = np.arange(200 * 200).reshape(200, 200)
    sources = np.concatenate([sources[:60, :40], sources[100:160, 120:160]], axis=1)[None]
    steps = [abs(np.diff(field[0, :, 39:41])).mean() for field in (halves, levelled(halves, sources, 200, 10))]
    assert steps[1] < 2 * abs(np.diff(hills)).mean() < steps[0] / 3
    assert is_smooth(hills[None]) and not is_smooth(generated("pebbles")[None])
