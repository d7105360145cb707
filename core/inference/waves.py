"""Gaussian fields as sums of random waves (Shinozuka and Jan 1972).

Unlike the FFT moving average, this needs no padding, so beds that are far wider than the image cost no more.
"""

import math
from typing import NamedTuple

import numpy as np

from ..geostats.rotation import Spacing
from ..grid import Triple

_WAVES = 1024  # with far fewer, a large image repeats itself
_FREEDOM = {"exponential": 1, "Matérn": 3}  # their spectra are Student's distribution, with so many degrees


class Lengths(NamedTuple):
    """Sizes along a direction, across it and upward."""

    along: float
    across: float
    vertical: float


def wave_field(
    shape: Triple, spacing: Spacing, lengths: Lengths, direction: float, model: str, seed: np.random.SeedSequence
) -> np.ndarray:
    """Return a standard (z, y, x) field with the variogram `SHAPES[model]`. One seed gives one pattern at any size."""
    generator = np.random.default_rng(seed)
    numbers = generator.standard_normal((3, _WAVES))
    phases = generator.uniform(0, 2 * np.pi, _WAVES)
    if freedom := _FREEDOM.get(model):
        numbers /= np.sqrt(generator.chisquare(freedom, _WAVES) / freedom)
    else:
        numbers *= math.sqrt(2)
    along, across, up = numbers / np.array(lengths)[:, None]
    sine, cosine = math.sin(math.radians(direction)), math.cos(math.radians(direction))
    by_axis = up, -along * cosine - across * sine, along * sine - across * cosine
    layers, rows, columns = (
        np.exp(1j * np.outer(np.arange(side) * size, own)).astype(np.complex64)
        for side, size, own in zip(shape, spacing, by_axis, strict=True)
    )
    layers *= np.exp(1j * phases) * math.sqrt(2 / _WAVES)
    # Seen as real numbers, the product with the conjugate gives the real part alone, at half the cost.
    eastward = columns.conj().view(np.float32).T
    return np.array([(rows * layer).view(np.float32) @ eastward for layer in layers])
