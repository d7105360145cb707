"""Whether an image shows bodies that never end, as channels do. Only among those is a dead end a defect."""

import numpy as np

from ..geostats.correlation_length import code_shares
from ..geostats.covariance import middle_part
from ..geostats.indicators import commonest_classes
from ..variable import UNKNOWN
from .problem import Problem

_ENDLESS_SHARE = 0.9  # of a class's cells. Lenses have far fewer in bodies that reach an edge, and channels nearly all
_MAX_CLASSES = 8  # the commonest, that are looked at


def has_fragile_bodies(problem: Problem) -> bool:
    """Tell whether dead ends are worth repairing. In 3-D, bodies join above and below, and repairs only add islands."""
    return problem.shape[0] == 1 and problem.primary.categorical and problem.from_images(has_endless_bodies)


def has_endless_bodies(problem: Problem) -> bool:
    """Tell whether a class other than the commonest runs on to the edges in plan, in any of the variable's images.

    Repairs among lenses would make the realizations alike and too sure, and mend nothing.
    """
    variable = problem.primary
    return any(_runs_to_edges(variable.coding.encode(image[middle_part(image.shape)])) for image in variable.images)


def _runs_to_edges(codes: np.ndarray) -> bool:
    from scipy import ndimage

    unknown = codes == UNKNOWN
    for code in commonest_classes(code_shares(codes), _MAX_CLASSES)[1:]:
        own = codes == code
        bodies = ndimage.label(own | unknown, np.ones((3, 3, 3)))[0]
        at_edges = np.union1d(bodies[:, [0, -1]], bodies[:, :, [0, -1]])
        if np.isin(bodies[own], at_edges).mean() >= _ENDLESS_SHARE:
            return True
    return False
