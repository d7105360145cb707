"""A part of a realization is drawn anew, joined to what surrounds it. All methods do this in the same way.

The part is emptied and filled with patches from its rim. The last step then takes the rim as hard data. So classes
swell no further than it allows, and values are kriged to it, which for a Gaussian field is a step of Gibbs's sampler.
"""

from dataclasses import replace

import numpy as np

from ..grid import HardData, triple
from .finish.last_step import LastStep
from .patches.bank import ImageBank
from .patches.inpainting import Inpainting
from .patches.zones import ZoneBorders
from .problem import Problem, Variable
from .structure.steering import non_gaussianity
from .windows import box_around, widened, window_of

_REGION = 4  # margins of a window, within which the field's shares are measured
_RIM = 2  # cells. With 1, the values of a smooth field would meet the rim, but not its slope


class Resimulation:
    """Draws parts of a problem's realizations anew. Threads may share it."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._inpainting = Inpainting(problem)
        self._zone_borders = ZoneBorders(problem)
        self._lengths = problem.from_images(ImageBank).lengths
        # Then values are drawn on the rim too, and kriging closes what they differ by. It would blur an image's edges.
        self._kriges_rim = (
            len(problem.simulated) == 1
            and not problem.primary.categorical
            and non_gaussianity(problem, self._lengths) < 1
        )

    def __call__(self, fields: np.ndarray, where: np.ndarray, generator: np.random.Generator) -> None:
        """Overwrite `fields` (variable, z, y, x) in the cells `where` (z, y, x), which lie in the study area."""
        from scipy import ndimage

        margin = np.add(self._inpainting.margin, _RIM)
        box = box_around(where, triple(margin))
        region = widened(box, triple((_REGION - 1) * margin), where.shape)
        offset = self._inpainting.restoring_offset(np.where(where[region], np.nan, fields[0][region]), region)
        window, where, old = window_of(self._problem, box), where[box], fields[(slice(None), *box)]
        for variable, field in zip(window.simulated, old, strict=True):
            if variable.categorical:
                variable.coding.match_classes(np.unique(field[~where & ~np.isnan(field)]), "cells around the new part")
        reach = [2 * _RIM + 1 if side > 1 else 1 for side in where.shape]
        rim = ndimage.maximum_filter(where, reach, mode="constant") & ~where & ~np.isnan(old).any(axis=0)
        drawn = self._inpainting(window, box, list(old), where | rim if self._kriges_rim else where, generator, offset)
        drawn = self._zone_borders(window, drawn, generator, tuple(part.start for part in box))
        if not np.issubdtype(window.dtype, np.floating):  # whole numbers hold no NaN, and those cells are not kept
            drawn = [np.nan_to_num(field, nan=own.coding.levels[0]) for own, field in zip(window.simulated, drawn)]
        variables = [_with_rim(own, field, where, rim) for own, field in zip(window.simulated, old, strict=True)]
        joined = replace(window, variables=(*variables, *window.auxiliary), mask=where).sharing_images_with(window)
        finished = LastStep(joined, self._lengths, noiseless=True)(drawn, generator)
        np.copyto(old, finished.reshape(old.shape), "unsafe", where)


def _with_rim(variable: Variable, field: np.ndarray, where: np.ndarray, rim: np.ndarray) -> Variable:
    """Return the variable with its data among the cells `where`, and the `rim` of its `field`, as exact data.

    A datum with an error keeps the value that the realization has given it.
    """
    cells, values = variable.hard_data
    if variable.data_error:
        values = np.where(np.isnan(field.flat[cells]), values, field.flat[cells])
    within = where.flat[cells]
    data = HardData(np.r_[cells[within], np.flatnonzero(rim)], np.r_[values[within], field[rim]])
    return replace(variable, hard_data=data, data_error=0.0)
