"""Whether a method follows a rotation, target shares, soft data and joint variables. Each takes a method's function."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy import ndimage, special

from terraquilt.core.synthetic.gaussian import gaussian_field

from . import score
from .flow import islands
from .images import generated
from .worlds import WORLDS

_GRADIENT_SMOOTHING = 2.0  # cells. With less, the steps of the grid pull directions to its axes
_MIN_CELLS_IN_A_TENTH = 200


class Turned(NamedTuple):
    direction_error: float  # degrees
    patterns: float  # against the image turned alike


class Graded(NamedTuple):
    worst_fifth: float  # the largest gap between a fifth's share and its target
    connectivity: float
    islands: float


def main_direction(fields: np.ndarray) -> float:
    """Return the direction along which (field, y, x) vary least, in degrees clockwise from east, up to 180."""
    south, east = (
        ndimage.gaussian_filter(np.asarray(fields, float), (0, _GRADIENT_SMOOTHING, _GRADIENT_SMOOTHING), order)
        for order in ((0, 1, 0), (0, 0, 1))
    )
    return (math.degrees(np.angle(((east + 1j * south) ** 2).sum())) / 2 + 90) % 180


def turned_image(image: np.ndarray, degrees: float) -> np.ndarray:
    """Return the largest upright square within `image` turned clockwise."""
    turned = ndimage.rotate(image, -degrees, order=0)
    angle = math.radians(degrees)
    side = int(min(image.shape) / (abs(math.cos(angle)) + abs(math.sin(angle)))) - 2
    return turned[tuple(slice((length - side) // 2, (length + side) // 2) for length in turned.shape)]


def turned(method: Callable, image: np.ndarray, degrees: float, count: int = 10, **settings: object) -> Turned:
    """Judge realizations of a 2-D image of classes, turned by `degrees`."""
    fields = method(image, image.shape, True, None, count, 0, 1, rotation=degrees, **settings)
    error = (main_direction(fields) - main_direction(image[None]) - degrees + 90) % 180 - 90
    return Turned(abs(error), score.patterns(turned_image(image, degrees), fields, True))


def graded(method: Callable, image: np.ndarray, count: int = 20, **settings: object) -> Graded:
    """Judge realizations whose share of class 1 is asked to run from 0.15 in the west to 0.45 in the east."""
    target = np.broadcast_to(np.linspace(0.15, 0.45, image.shape[1]), image.shape)
    fields = method(image, image.shape, True, None, count, 0, 1, proportions={1: target}, **settings)
    gaps = [abs(fifth.mean()) for fifth in np.array_split((fields == 1).mean(axis=0) - target, 5, axis=1)]
    return Graded(max(gaps), score.connectivity(image, fields, True), float(np.mean([islands(f) for f in fields])))


def three_classes(method: Callable, count: int = 12) -> float:
    """Return the worst fifth's miss among three classes, of which one is asked to run from 0.05 to 0.9."""
    target = np.tile(np.linspace(0.05, 0.9, 160), (120, 1))
    fields = method(WORLDS["lenses"].image(), target.shape, True, None, count, 0, 1, proportions={1: target})
    return max(abs(fifth.mean()) for fifth in np.array_split((fields == 1).mean(axis=0) - target, 5, axis=1))


def smooth_map(image: np.ndarray, shape: tuple[int, int], length: float = 60) -> np.ndarray:
    """Return a probability of class 1 that wanders about the image's share, over `length` cells."""
    field = gaussian_field(shape, correlation_length=length, seed=5, threads=1)[0]
    return special.expit(special.logit(np.mean(image == 1)) + (field - field.mean()) / field.std())


def survey_map(truth: np.ndarray, blur: float = 4, noise: float = 1) -> np.ndarray:
    """Return the probability of class 1 given a blurred and noisy survey of `truth`, by logistic regression."""
    errors = gaussian_field(truth.shape, correlation_length=4 * blur, seed=6, threads=1)[0]
    signal = ndimage.gaussian_filter((truth == 1).astype(float), blur)
    design = np.stack([np.ones(truth.size), (signal / signal.std() + noise * errors).ravel()], axis=1)
    coefficients = np.zeros(2)
    for _ in range(12):  # Newton's method
        chance = special.expit(design @ coefficients)
        slope = design.T * (chance * (1 - chance)) @ design
        coefficients += np.linalg.solve(slope, design.T @ ((truth == 1).ravel() - chance))
    return special.expit(design @ coefficients).reshape(truth.shape)


def tenths(fields: np.ndarray, probability: np.ndarray) -> np.ndarray:
    """Return the ensemble's probability of class 1 less the map's, in each tenth from 0 to 1 that has enough cells."""
    tenth = np.minimum(10 * probability, 9).astype(int).ravel()
    cells = np.bincount(tenth)
    sums = np.bincount(tenth, ((fields == 1).mean(axis=0) - probability).ravel())
    return (sums / np.maximum(cells, 1))[cells >= _MIN_CELLS_IN_A_TENTH]


def soft(method: Callable, image: np.ndarray, probability: np.ndarray, count: int = 30, **settings: object) -> float:
    """Return the largest of `tenths`, with a map of `probability` as soft data."""
    fields = method(image, probability.shape, True, None, count, 0, 1, soft_data={1: probability}, **settings)
    return float(abs(tenths(fields, probability)).max())


def joint_image() -> np.ndarray:
    """Return facies, a porosity that depends on them, and a resistivity that depends on both."""
    facies = generated("channels")
    first, second = gaussian_field(facies.shape, correlation_length=20, realizations=2, seed=7, threads=1)
    porosity = 0.12 + 0.1 * facies + 0.04 * first
    return np.stack([facies, porosity, np.exp(0.5 * facies - 0.3 * first + 0.3 * second)]).astype(np.float32)


def joint(method: Callable, image: np.ndarray, count: int = 8, side: int = 200, **settings: object) -> float:
    """Return the largest gap between a correlation of two variables in the realizations and in the image."""
    fields = method(image, (side, side), None, None, count, 0, 1, multiband=True, **settings)
    found = np.corrcoef(np.moveaxis(fields, 1, 0).reshape(len(image), -1))
    return float(abs(found - np.corrcoef(image.reshape(len(image), -1))).max())
