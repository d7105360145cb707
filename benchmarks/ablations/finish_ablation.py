"""What each part of the last step buys, with `quilt`, and each part of the inpainting that `resimulate` uses.

*Three classes* is the worst fifth of a share that runs from 0.05 to 0.9. *Survey* is the worst tenth of the calibrated
map of [conditions](probabilities.md#conditions), and *specks* are the bodies under 10 cells in a realization, when noise
roughens that map. *Beds* is a realization's miss of a share of 0.33 on flat beds. *Neighbours* is the share of the cells beside a
datum that have its class, under proportions far from the image's. *Totals* is the standard deviation of a class's share
between realizations, under proportions that are the image's. The second table is that of [resimulation](methods.md#resimulation).
"""  # noqa: E501

import contextlib
from collections.abc import Iterator
from typing import Any

import numpy as np
from scipy import ndimage

from terraquilt.core import quilt
from terraquilt.core.simulate.finish.last_step import LastStep
from terraquilt.core.simulate.patches.inpainting import Inpainting

from ..measuring import table
from ..quality import conditions, score
from ..quality.chains import worn
from ..quality.images import generated, images

TIMED = False
_LAST_STEP = {
    "nothing": {},
    "narrow groups of peers": {"peer_levels": 64.0},
    "smoothing the target": {"smoothing": 0.0},
    "the roughness": {"roughness": 1e-9},
    "holding outlines near data": {"datum_reach": 0.0},
    "a departure for each realization": {"share_variation": 0.0},
}
_INPAINTING = {"nothing": {}, "healing the joins": {"healing_scales": ()}, "the restoring aim": {"restoring_gain": 0.0}}


@contextlib.contextmanager
def _retuned(owner: Any, changes: dict[str, Any]) -> Iterator[None]:
    usual, owner.tuning = owner.tuning, owner.tuning._replace(**changes)
    try:
        yield
    finally:
        owner.tuning = usual


def _specks(fields: np.ndarray) -> float:
    sizes = [np.bincount(ndimage.label(field == code)[0].ravel())[1:] for field in fields for code in (0, 1)]
    return np.count_nonzero(np.concatenate(sizes) < 10) / len(fields)


def _figures() -> Iterator[float]:
    image, truth = generated("channels"), generated("channels", 1)[:160, :160]
    survey = conditions.survey_map(truth)
    yield conditions.three_classes(quilt)
    yield conditions.soft(quilt, image, survey)
    rough = np.clip(survey + np.random.default_rng(0).normal(0, 0.15, survey.shape), 0.01, 0.99)
    yield _specks(quilt(image, truth.shape, True, None, 10, 0, 1, soft_data={1: rough}))
    beds = np.tile(np.arange(60)[:, None] % 12 < 3, (1, 80))
    with _retuned(LastStep, {"share_variation": 0.0}):
        shares = quilt(beds, (24, 80), True, None, 10, 0, 1, proportions={1: 0.33}).mean((1, 2))
    yield np.abs(shares - 0.33).mean()
    data = score.sample(truth, 60)
    yield score.prediction(
        image, quilt(image, truth.shape, True, data, 10, 0, 1, proportions={1: 0.8}), truth, data, True
    )["neighbours"]
    yield quilt(image, truth.shape, True, None, 20, 0, 1, proportions={1: image.mean()}).mean((1, 2)).std()


def _last_step() -> Iterator[tuple]:
    for case, changes in _LAST_STEP.items():
        with _retuned(LastStep, changes):
            yield case, *_figures()


def _inpainting() -> Iterator[tuple]:
    for case, changes in _INPAINTING.items():
        with _retuned(Inpainting, changes):
            yield case, *(figure for image in images("channels", "ellipses") for figure in worn(quilt, image))


def main() -> None:
    table(("Without", "three classes", "survey", "specks", "beds", "neighbours", "totals"), _last_step())
    table(("Without", "channels: patterns", "drift", "ellipses: patterns", "drift"), _inpainting())
