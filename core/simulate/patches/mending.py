"""The repair of broken bodies, for the fields of methods that lay no patches themselves."""

import numpy as np

from ..problem import Problem
from ..sizes import automatic_patch, fitted_patch, scaled
from .bank import ImageBank
from .method import PatchMethod
from .reach import data_scale
from .tuning import PatchTuning


def can_mend(problem: Problem) -> bool:
    """Tell whether the problem has data that could break bodies: those of a single variable of classes."""
    return len(problem.simulated) == 1 and problem.primary.categorical and len(problem.primary.hard_data.cells) > 0


class Mender:
    """Quilts over the missed data of a field of classes, and over its dead ends and islands near data."""

    def __init__(self, problem: Problem, bank: ImageBank | None = None) -> None:
        bank = bank or ImageBank(problem)
        tuning = PatchTuning(kriged_target=False)
        automatic = automatic_patch(bank.lengths, bank.image_shape, problem.shape)
        patch = fitted_patch(scaled(automatic, data_scale(problem, automatic, tuning)), bank.tightest_unknown(), 0.1)
        self._method = PatchMethod(bank, patch=patch, candidates=None, data_weight=None, tuning=tuning)

    def __call__(self, field: np.ndarray, generator: np.random.Generator) -> np.ndarray:
        """Return `field` (z, y, x) mended. Its data are not yet set: a datum that no patch reaches stays missed."""
        method = self._method
        state = method.new_state(generator)
        state.canvas.channel(0)[...] = method.problem.primary.coding.encode(field)
        method.repair(state)
        return method.fields(state.canvas)[0]
