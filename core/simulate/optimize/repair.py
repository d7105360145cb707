"""The repair of channels that data have broken, by quilting over their dead ends."""

import numpy as np

from ...geostats.correlation_length import code_shares
from ..endless_bodies import has_fragile_bodies
from ..patches.inpainting import Mender
from ..problem import Problem

_RARE_SHARE = 0.01  # the image shows such a class in so few surroundings that any body of it would seem a defect


class Repair:
    """Mends a finished field of classes, and leaves the bodies of its rare classes."""

    def __init__(self, problem: Problem) -> None:
        coding = problem.primary.coding
        shares = code_shares(coding.encode(problem.primary.image))[: len(coding.levels)]
        self._rare_classes = coding.levels[shares < _RARE_SHARE]
        self._mender = Mender(problem)

    def __call__(self, field: np.ndarray, generator: np.random.Generator) -> np.ndarray:
        return np.where(np.isin(field, self._rare_classes), field, self._mender(field, generator))


def needs_repair(problem: Problem) -> bool:
    """Tell whether the problem has class data, and bodies that they could break."""
    return len(problem.primary.hard_data.cells) > 0 and has_fragile_bodies(problem)
