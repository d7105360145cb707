"""What follows the patterns in every method: a field is brought to its target shares or mean, and then to the data."""

import numpy as np

from ...variable import UNKNOWN
from ..patches.canvas import looked_up
from ..problem import Problem
from .exact_conditioning import ExactConditioning
from .mean_matching import MeanMatching
from .share_matching import ShareMatching, nearest_of_class
from .tuning import FinishTuning


class LastStep:
    """Finishes the fields of a problem, whose image has these correlation `lengths`. Threads may share it.

    `kriged` and `noiseless` are those of `ExactConditioning`.
    """

    tuning = FinishTuning()

    def __init__(self, problem: Problem, lengths: np.ndarray, *, kriged: bool = True, noiseless: bool = False) -> None:
        self.problem = problem
        self._shares = None if problem.target_shares is None else ShareMatching(problem, lengths, self.tuning)
        self._mean = None if problem.target_mean is None else MeanMatching(problem, problem.target_mean)
        self._conditionings = [
            ExactConditioning(problem, number, lengths, kriged=kriged, noiseless=noiseless)
            for number in range(len(problem.simulated))
        ]
        self._bounding = None
        if len(problem.lower.cells) or len(problem.upper.cells):
            from .bounding import Bounding  # which loads SciPy

            self._bounding = Bounding(problem, lengths)

    @property
    def bytes_per_cell(self) -> int:
        """The most memory that finishing a realization takes, for each cell of the grid."""
        with_values = any(len(own.hard_data.cells) and not own.categorical for own in self.problem.simulated)
        return 96 if self._bounding else 24 if with_values else 12 if self._shares else 0

    def __call__(self, fields: list[np.ndarray], generator: np.random.Generator) -> np.ndarray:
        """Return the realization, from each variable's field (z, y, x). Those may be overwritten."""
        if self._shares:
            fields = self._with_target_shares(self._shares, fields, generator)
        if self._mean:
            fields = [self._mean(fields[0]), *fields[1:]]
        fields = [condition(field, generator) for condition, field in zip(self._conditionings, fields, strict=True)]
        if self._bounding:
            fields[0] = self._bounding(fields[0], generator)
        np.put(fields[0], *self.problem.noisy_data)
        return fields[0] if len(fields) == 1 else np.stack(fields)

    def _with_target_shares(
        self, shares: ShareMatching, fields: list[np.ndarray], generator: np.random.Generator
    ) -> list[np.ndarray]:
        """A cell that changes its class takes the other variables from the nearest cell that had that class."""
        coding = self.problem.primary.coding
        codes = coding.encode(fields[0])
        if self.problem.mask is not None:  # what a method has left outside is no body, but the data there are
            codes[~np.broadcast_to(self.problem.mask, codes.shape)] = UNKNOWN
            cells, values = self.problem.primary.hard_data
            codes.flat[cells] = coding.encode(values)
        matched = shares(codes, generator)
        others = fields[1:]
        if others:
            sources = nearest_of_class(np.where(np.isnan(others).any(axis=0), UNKNOWN, codes), matched)
            others = [field.ravel()[sources] for field in others]
        return [looked_up(coding.levels.astype(self.problem.dtype), matched), *others]
