"""Direct sampling (Mariethoz, Renard and Straubhaar 2010)."""

import logging
from typing import Any

import numpy as np

from ..checks import real_number, whole_number
from .cells.engine import Engine
from .cells.odds import fit_log_odds
from .cells.tuning import TUNING
from .exact_conditioning import ExactConditioning
from .function import EVERY_CONDITION, simulation_function
from .problem import Problem

log = logging.getLogger(__name__)

MAX_NEIGHBOURS = 200


class DirectSampling:
    """Simulate cell by cell, by direct sampling (Mariethoz, Renard and Straubhaar 2010).

    Other Parameters
    ----------------
    neighbours : int, optional
        n: how many of the nearest informed cells are matched. Chosen by the kind of the variables if None.
    scan_fraction : float, optional
        f: the largest share of the image that is scanned for one cell, from 0.001 to 1.
    """

    conditions = EVERY_CONDITION
    tuning = TUNING

    def __init__(self, problem: Problem, *, neighbours: int | None = None, scan_fraction: float | None = None) -> None:
        self.problem, tuning, simulated = problem, self.tuning, problem.simulated
        if neighbours is None:
            classes_only = all(variable.categorical for variable in simulated)
            neighbours = tuning.class_neighbours if classes_only else tuning.value_neighbours
        neighbours = whole_number(neighbours, "number of neighbours", 1, MAX_NEIGHBOURS)
        fraction = (
            tuning.scan_fraction if scan_fraction is None else real_number(scan_fraction, "scan fraction", 0.001, 1)
        )
        self.settings: dict[str, Any] = {"neighbours": neighbours, "scan_fraction": fraction}
        log.info("Settings: %d neighbours, scan fraction %g.", neighbours, fraction)
        self.engine = Engine(problem, neighbours, fraction, tuning)
        self.log_odds = fit_log_odds(self.engine, tuning)
        self.steering = tuple(
            variable
            for variable in simulated
            if len(variable.hard_data.cells) and (variable.categorical or len(simulated) > 1 or tuning.steer_values)
        )
        self.conditionings = [ExactConditioning(problem, self.engine.lengths, variable) for variable in simulated]
        self.image_values = [np.concatenate([image.ravel() for image in variable.images]) for variable in simulated]
        self.bytes_per_cell = 18 + len(simulated) * (1 + problem.dtype.itemsize)

    def realize(self, seed: np.random.SeedSequence) -> np.ndarray:
        """Return one realization."""
        generator = np.random.default_rng(seed)
        state = self.engine.run(generator, self.steering, self.log_odds)
        cells = self.engine.bank.origins[state.sources]
        fields = [
            conditioning(values[cells].reshape(self.problem.shape), generator)
            for values, conditioning in zip(self.image_values, self.conditionings)
        ]
        return fields[0] if len(fields) == 1 else np.stack(fields)


direct_sampling = simulation_function("direct_sampling", DirectSampling)
