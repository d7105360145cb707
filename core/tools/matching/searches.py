"""One realization's way from the input stack to a match that MODFLOW has confirmed."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ...flow.factors import Factors
from ...inference.matching.proposals import Proposer
from ...inference.matching.search import Matcher
from ..reading.site import Site
from .evidence import HeadEvidence
from .head_model import HeadModel
from .ranges import Ranges
from .rerun import start_of


class Job(NamedTuple):
    """A realization (variable, z, y, x) of the input, and the seed of its search."""

    fields: np.ndarray
    seed: np.random.SeedSequence


class Notes(NamedTuple):
    """What became of a realization, in plain values, so that it can be stored. Heads are NaN where a model failed."""

    before: list[float]
    after: list[float]
    foretold: list[float]  # before the held-out wells were known
    parameters: list[float]
    runs: int
    wear: float
    discrepancy: float  # the most by which MODFLOW differs from what the search saw, in errors
    failure: str


@dataclass(frozen=True)
class Searches:
    """What all realizations share. It can be pickled, and threads may share it."""

    site: Site
    variable: int  # the one that decides the properties
    proposer: Proposer
    model: HeadModel
    evidence: HeadEvidence
    ranges: Ranges
    held_out: np.ndarray
    max_runs: int

    def __call__(self, job: Job) -> tuple[np.ndarray, Notes]:
        """Return the matched realization on the stack's grid, with NaN outside the study area, and its notes."""
        model, evidence = self.model.fresh(), self.evidence

        def forward(field: np.ndarray, parameters: np.ndarray, confirm: bool = False) -> np.ndarray:
            return model(self._on_grid(field)[self.variable], self.ranges.factors(parameters), confirm)

        before = model(job.fields[self.variable], Factors())
        # Two of the runs go to the heads before, and to the confirmation.
        budget, count = self.max_runs - 2, len(self.ranges.names)
        matcher = Matcher(self.proposer, forward, evidence.points.heads, evidence.errors, budget, count, self.held_out)
        outcome = matcher(job.seed, start_of(self.site, job.fields))
        after = outcome.simulated if model.runs_modflow else forward(outcome.field, outcome.parameters, confirm=True)
        notes = Notes(
            before=before.tolist(),
            after=after.tolist(),
            foretold=outcome.foretold.tolist(),
            parameters=outcome.parameters.tolist(),
            runs=outcome.runs + 2,
            wear=outcome.wear,
            discrepancy=float(np.nan_to_num(abs(after - outcome.simulated) / evidence.errors).max()),
            failure=model.failure if np.isnan(after).any() else "",
        )
        return self._on_grid(outcome.field), notes

    def _on_grid(self, field: np.ndarray) -> np.ndarray:
        site = self.site
        fields = site.on_grid(field.reshape(site.problem().field_shape)).reshape(-1, *site.grid.shape)
        fields = fields.astype(np.result_type(fields, np.float32))
        return fields if site.mask is None else np.where(site.mask, fields, np.nan)
