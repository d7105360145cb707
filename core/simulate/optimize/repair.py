"""The repair of channels that data have broken, by quilting over their dead ends."""

import numpy as np

from ...geostats.correlation_length import code_shares
from ...geostats.covariance import middle_part
from ...geostats.indicators import commonest_classes
from ...variable import UNKNOWN
from ..patches.mending import Mender, can_mend
from ..problem import Problem, Variable
from .channels import MAX_INDICATORS

_ENDLESS_SHARE = 0.9  # of a class's cells. Lenses have far fewer in bodies that reach an edge, and channels nearly all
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
    return can_mend(problem) and has_endless_bodies(problem.primary)


def has_endless_bodies(variable: Variable) -> bool:
    """Tell whether a class other than the commonest runs on to the image's edges in plan, as channels do.

    Only then is a dead end a defect. Repairs among lenses would make the realizations alike, and mend nothing.
    """
    from scipy import ndimage

    codes = variable.coding.encode(variable.image[middle_part(variable.image.shape)])
    unknown = codes == UNKNOWN
    for code in commonest_classes(code_shares(codes), MAX_INDICATORS)[1:]:
        own = codes == code
        bodies = ndimage.label(own | unknown, np.ones((3, 3, 3)))[0]
        at_edges = np.union1d(bodies[:, [0, -1]], bodies[:, :, [0, -1]])
        if np.isin(bodies[own], at_edges).mean() >= _ENDLESS_SHARE:
            return True
    return False
