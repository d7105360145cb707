"""An image of objects, such as channels, whose classes have the shares and the sizes of those in another image."""

import math
from dataclasses import replace

import numpy as np

from ..synthetic.bodies import Design
from ..synthetic.objects import fill
from ..synthetic.recipes import KINDS, PRESETS, Population
from .contacts import image_contacts, run_lengths
from .request import FitRequest
from .waves import Lengths

_DRAWS = 4  # of each class, at most: the sizes are corrected after each
_TOLERANCE = 0.06
_LARGEST = 0.4  # of the image's side. Larger objects can't meet a share


def object_image(
    like: np.ndarray, is_body: np.ndarray, sizes: Lengths, direction: float, request: FitRequest, seed: int
) -> tuple[np.ndarray, Lengths]:
    """Return the ranks of an image whose classes `is_body` are objects, and the size of its commonest objects.

    Each class has as many cells as in the ranks `like`, and about as many contacts. `sizes` are those of its bodies.
    """
    counts = np.bincount(like.ravel(), minlength=len(is_body))
    ranks = np.full(like.shape, np.argmin(is_body), np.uint8)
    free = np.ones(like.shape, bool)
    designs = []
    for number, rank in enumerate(rank for rank in np.argsort(-counts, kind="stable") if is_body[rank]):
        population = _population(request.objects, number)
        wanted = _runs(like == rank, request)
        width, thickness = sizes.across, sizes.vertical
        for _ in range(_DRAWS):
            design = _design(population, like, width, thickness, sizes.along / sizes.across, direction, request)
            bodies = population.bodies(design, np.random.default_rng([seed, number]))
            inside = fill(free, bodies, counts[rank] / like.size)[0]
            factors = np.nan_to_num(wanted / _runs(inside, request), nan=1.0).clip(0.5, 2)
            factors[[request.width is not None, request.thickness is not None]] = 1
            if abs(factors - 1).max() < _TOLERANCE:
                break
            width, thickness = design.width * factors[0], design.thickness * factors[1]
        ranks[inside] = rank
        free &= ~inside
        designs.append(design)
    return ranks, Lengths(designs[0].length, designs[0].width, designs[0].thickness)


def _population(objects: str, number: int) -> Population:
    """Return the kind of the class that is `number` by its share. Those that a preset has no kind for are lenses."""
    if objects in KINDS:
        return KINDS[objects]
    populations = PRESETS[objects].populations
    return populations[number] if number < len(populations) else KINDS["ellipses"]


def _design(
    population: Population,
    like: np.ndarray,
    width: float,
    thickness: float,
    elongation: float,
    direction: float,
    request: FitRequest,
) -> Design:
    layers, rows, columns = like.shape
    rise, *plan = request.spacing
    width = request.width or min(max(width, *plan), _LARGEST * max(rows * plan[0], columns * plan[1]))
    thickness = request.thickness or max(min(thickness, _LARGEST * layers * rise), rise)
    length = request.length or width * (elongation if population == KINDS["ellipses"] else population.length)
    design = Design((layers, rows, columns), request.spacing, direction, width, length, thickness, 0, 0)
    return replace(design, amplitude=length / population.amplitudes, scatter=population.scatter)


def _runs(inside: np.ndarray, request: FitRequest) -> np.ndarray:
    """Return a measure of the bodies' width that does not depend on their direction, and their thickness."""
    up, south, east = (run_lengths(image_contacts(inside, 2, axis))[1] * request.spacing[axis] for axis in range(3))
    rate = math.sqrt(np.nansum([south**-2, east**-2]))
    return np.array([1 / rate if rate else np.nan, up])
