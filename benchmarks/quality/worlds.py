"""Random worlds. One large draw is the training image, and further draws are true fields that share nothing with it.

Nothing holds a draw to a proportion or a mean, so that totals vary as they do between real sites.
"""

import functools
import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import fft

from terraquilt.core.synthetic.gaussian import GaussianField

IMAGE_SIDE = 360
_IMAGE_DRAWS = 12
_SMOOTH = {"model": "gaussian", "correlation_length": 28, "minor_length": 19, "direction": 65}
_ROUGH = {"model": "exponential", "correlation_length": 34, "minor_length": 24, "direction": 150}
_SKEWED = {"model": "spherical", "correlation_length": 26}
_CHANNEL_WIDTH = 7
_CHANNEL_SHARE = 0.28


@dataclass(frozen=True, eq=False)
class World:
    """A random model. Where it is `transform` of a Gaussian field, kriging that field is the exact answer."""

    name: str
    categorical: bool
    draw: Callable[[int, np.random.SeedSequence], np.ndarray]  # a square field, from its side and a seed
    gaussian: dict | None = None
    transform: Callable[[np.ndarray], np.ndarray] = np.asarray
    inverse: Callable[[np.ndarray], np.ndarray] = np.asarray

    def truth(self, side: int, number: int, seed: int = 0) -> np.ndarray:
        """Return the true field of that `number`."""
        return self.draw(side, np.random.SeedSequence(seed, spawn_key=(1, number))).astype(float)

    def image(self, seed: int = 0) -> np.ndarray:
        """Return the training image: of a few draws the one with the most typical moments, so it is not to blame."""
        return _typical_draw(self.name, seed)

    def covariance(self, side: int) -> np.ndarray:
        """Return the covariance of the Gaussian field by lag (y, x). Negative lags count from the end."""
        model = _gaussian_model(side, **self.gaussian).average
        return fft.irfftn(model.spectrum, model.padded)[0]


@functools.cache
def _typical_draw(name: str, seed: int) -> np.ndarray:
    seeds = np.random.SeedSequence(seed, spawn_key=(0,)).spawn(_IMAGE_DRAWS)
    draws = np.array([WORLDS[name].draw(IMAGE_SIDE, own) for own in seeds], float)
    oddness = sum(abs(moment - np.median(moment)) / moment.std() for moment in (draws.mean((1, 2)), draws.std((1, 2))))
    return draws[oddness.argmin()]


@functools.cache
def _gaussian_model(side: int, **model: float | str) -> GaussianField:
    return GaussianField((side, side), **model)


def _gaussian_world(name: str, model: dict, **transforms: Callable) -> World:
    def draw(side: int, seed: np.random.SeedSequence) -> np.ndarray:
        return transforms.get("transform", np.asarray)(_gaussian_model(side, **model).realize(seed)[0])

    return World(name, False, draw, model, **transforms)


def _channels(side: int, seed: np.random.SeedSequence) -> np.ndarray:
    """A Boolean model of channels that run unbroken from west to east, each bent by three sine waves."""
    generator, margin = np.random.default_rng(seed), 40
    count = generator.poisson(-math.log1p(-_CHANNEL_SHARE) * (side + 2 * margin) / _CHANNEL_WIDTH)
    wavelengths = generator.uniform([150, 75, 45], [300, 130, 70], (count, 3))[..., None]
    amplitudes = generator.uniform(0.02, 0.065, (count, 3, 1)) * wavelengths
    phases = 2 * np.pi * (np.arange(side) / wavelengths + generator.random((count, 3, 1)))
    centres = generator.uniform(-margin, side + margin, (count, 1)) + (amplitudes * np.sin(phases)).sum(1)
    return (abs(np.arange(side)[:, None, None] - centres) < _CHANNEL_WIDTH / 2).any(1)


def _lenses(side: int, seed: np.random.SeedSequence) -> np.ndarray:
    """A Boolean model of three classes: long lenses, overlain by round ones."""
    generator, margin = np.random.default_rng(seed), 20
    field = np.zeros((side + 4 * margin,) * 2)
    south, east = np.ogrid[-margin:margin, -margin:margin]
    for code, half_length, half_width, share in ((1, 16, 5, 0.35), (2, 7, 6, 0.2)):
        count = generator.poisson(-math.log1p(-share) * (side + 2 * margin) ** 2 / (np.pi * half_length * half_width))
        radii = (east / half_length) ** 2 + ((south + 0.3 * east) / half_width) ** 2
        for row, column in generator.integers(side + 2 * margin, size=(count, 2)):
            field[row : row + 2 * margin, column : column + 2 * margin][radii < generator.uniform(0.6, 1.4)] = code
    return field[2 * margin : -2 * margin, 2 * margin : -2 * margin]


WORLDS = {
    world.name: world
    for world in (
        _gaussian_world("smooth", _SMOOTH),
        _gaussian_world("rough", _ROUGH),
        _gaussian_world(
            "skewed", _SKEWED, transform=lambda score: np.exp(0.7 * score), inverse=lambda value: np.log(value) / 0.7
        ),
        World("channels", True, _channels),
        World("lenses", True, _lenses),
    )
}
