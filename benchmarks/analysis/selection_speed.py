"""The time of one decision of `select_image`, among 3 images or the paper's 10 continuous ones.

Speed is against a plain search: one float32 convolution, with a template of 21 × 21, for each sample and candidate.
"""

import logging
from collections.abc import Iterator

import numpy as np
from scipy import signal

from terraquilt.core import make_image, select_image

from ..measuring import seconds, table
from ..quality.images import public_file
from ..quality.score import sample
from .selection import CONCEPTS, FILES, SIZES, case

_SETS = 10
_TEMPLATE = np.ones((21, 21), np.float32)


def _times(candidates: np.ndarray, sets: np.ndarray, size: int, categorical: bool) -> list[object]:
    def decision(method: str) -> float:
        return seconds(lambda: [select_image(candidates, own, method, categorical) for own in sets]) / len(sets)

    plain = seconds(lambda: signal.fftconvolve(candidates[0], _TEMPLATE, "valid"), 101) * size * len(candidates)
    contours, auto = decision("contours"), decision("auto")
    return [size, 1e3 * contours, f"{plain / contours:.0f}×", 1e3 * auto, auto / contours]


def _rows() -> Iterator[list[object]]:
    name, concepts = next(iter(CONCEPTS.items()))
    candidates = np.array([make_image((100, 100), seed=0, **own) for own in concepts], np.float32)
    fields = [make_image((100, 100), seed=1 + number, **concepts[number % len(concepts)]) for number in range(_SETS)]
    for size in SIZES:
        yield [name, *_times(candidates, np.array([sample(field, size) for field in fields]), size, categorical=True)]
    for kind in FILES if public_file("ti-selection") else ():
        for size in SIZES:
            candidates, samples = case(kind, size)
            sets = samples.reshape(-1, *samples.shape[2:])
            yield [kind, *_times(candidates, sets[:: len(sets) // _SETS], size, categorical=kind != "continuous")]


def main() -> None:
    logging.getLogger("terraquilt").setLevel(logging.ERROR)  # near ties are common here
    table(["Images", "Samples", "contours (ms)", "Speed", "auto (ms)", "auto over contours"], _rows())
