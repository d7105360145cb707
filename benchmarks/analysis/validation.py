"""Whether `validate` sees what is known to be there.

The first table has stacks made from `channels` in known ways. For the second, `quilt` simulates 8 true fields of
100 × 100 cells from their data, with their world's image and with that image turned by 90°. It counts the verdicts on
*Prediction*. The worlds are those of [calibration](#calibration).
"""

import logging
from collections.abc import Iterator

import numpy as np

from terraquilt import core

from ..measuring import table
from ..quality.images import generated
from ..quality.score import sample
from ..quality.worlds import WORLDS

TIMED = False
_FIGURES = ("histogram", "variogram", "connectivity", "between", "within", "consistency", "innovation", "copied")
_VERDICTS = ("good", "note", "fair", "poor")
_TRUE_FIELDS = 8
_SIDE = 100


def _known_answers() -> Iterator[tuple]:
    image, generator = generated("channels"), np.random.default_rng(0)
    stacks = {
        "20 by quilt": core.quilt(image, image.shape, realizations=20, seed=1, threads=1),
        "copies": [image] * 2,
        "four pieces, rearranged": [np.roll(image, np.array(image.shape) // 2, (0, 1))] * 2,
        "turned by 90°": [np.rot90(image)] * 2,
        "cells shuffled": [generator.permutation(image.ravel()).reshape(image.shape) for _ in range(5)],
    }
    for name, stack in stacks.items():
        yield name, *map(core.validate(stack, image).get, _FIGURES)


def _prediction(image: np.ndarray, hard_data: np.ndarray) -> str:
    fields = core.quilt(image, hard_data.shape, hard_data=hard_data, seed=1, threads=1)
    summary = core.validate(fields, image, hard_data=hard_data, threads=1)["summary"]
    return next(finding["verdict"] for finding in summary if finding["topic"] == "Prediction")


def _verdicts() -> Iterator[tuple]:
    for name, count in (("channels", 50), ("channels", 150), ("smooth", 50)):
        world = WORLDS[name]
        surveys = [sample(world.truth(_SIDE, number), count, seed=number) for number in range(_TRUE_FIELDS)]
        for label, image in (("right", world.image()), ("turned", np.rot90(world.image()))):
            verdicts = [_prediction(image, hard_data) for hard_data in surveys]
            yield name, count, label, *map(verdicts.count, _VERDICTS)


def main() -> None:
    logging.getLogger("terraquilt").setLevel(logging.ERROR)
    table(("Stack", *_FIGURES), _known_answers())
    table(("World", "Data", "Image", *_VERDICTS), _verdicts())
