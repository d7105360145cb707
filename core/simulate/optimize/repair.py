"""The repair of a finished field by quilting: over the dead ends that data leave in channels, and the steps in beds."""

import numpy as np

from ...geostats.correlation_length import code_shares
from ..patches.inpainting import Mender
from ..problem import Problem
from ..structure.channel_classes import has_channels
from ..structure.sizes import elongation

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


def needs_repair(problem: Problem, lengths: np.ndarray) -> bool:
    """Tell whether the problem has channels that its data could break, or long beds, which seams would show in."""
    if problem.primary.categorical and elongation(lengths).max() > 1:
        return True
    return len(problem.primary.hard_data.cells) > 0 and has_channels(problem, lengths)
