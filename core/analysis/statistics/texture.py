"""Consistency and innovation of ensembles, and their ratios (variance paper, equations 12 and 13)."""

import math
from collections.abc import Iterable

import numpy as np

from ...checks import as_volume
from ...grid import Triple
from .consistency import Consistency
from .divergence import known_mean
from .encoding import Encoding
from .innovation import Innovation


def ratio(above: float, below: float) -> float:
    """Return `above / below`. Equal figures give 1, even where both are 0; otherwise a zero below gives NaN."""
    return 1.0 if above == below else above / below if below else math.nan


def relative_innovation(own: float, other: float) -> float:
    """Equation 12, from mean innovations: over 1 where `own` is the more innovative."""
    return ratio(1 - other, 1 - own)


def relative_consistency(own: float, other: float) -> float:
    """Equation 13, from mean divergences: over 1 where `own` is the more consistent."""
    return ratio(other, own)


class Texture:
    """Measures ensembles of `shape` (z, y, x) against one training image, which is prepared once."""

    def __init__(self, training_image: np.ndarray, shape: Triple, categorical: bool | None = None) -> None:
        self._encoding = Encoding(as_volume(training_image, "training image"), categorical)
        self._consistency = Consistency(self._encoding)
        self._innovation = Innovation(self._encoding, shape)

    def __call__(self, realizations: Iterable[np.ndarray]) -> tuple[float, float]:
        """Return the mean consistency, a divergence, and the mean innovation. They are NaN on too small a grid."""
        divergences, innovations = [], []
        for values in realizations:
            field = self._encoding.field(as_volume(values, "realization"))
            divergences.append(self._consistency(field))
            innovations += [pieces.innovation for pieces in self._innovation(field)]
        return float(known_mean(np.array(divergences))), float(known_mean(np.array(innovations)))
