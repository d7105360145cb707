"""Direct sampling (Mariethoz, Renard and Straubhaar 2010)."""

import logging
from typing import Any

import numpy as np

from ..checks import real_number, whole_number
from .cells.engine import Engine
from .finish.last_step import LastStep
from .function import EVERY_CONDITION, simulation_function
from .problem import Problem
from .structure.steering import data_steering

log = logging.getLogger(__name__)

MAX_NEIGHBOURS = 200


class DirectSampling:
    """Simulate cell by cell, by direct sampling (Mariethoz, Renard and Straubhaar 2010).

    Other Parameters
    ----------------
    neighbours : int, optional
        n: how many of the nearest informed cells are matched. Chosen by the kind of image if None.
    scan_fraction : float, optional
        f: the largest share of the image that is scanned for one cell, from 0.001 to 1.
    """

    conditions = EVERY_CONDITION

    def __init__(self, problem: Problem, *, neighbours: int | None = None, scan_fraction: float | None = None) -> None:
        self.problem, simulated = problem, problem.simulated
        if neighbours is not None:
            neighbours = whole_number(neighbours, "number of neighbours", 1, MAX_NEIGHBOURS)
        fraction = 1.0 if scan_fraction is None else real_number(scan_fraction, "scan fraction", 0.001, 1)
        self.engine = Engine(problem, neighbours, fraction)
        self.settings: dict[str, Any] = {"neighbours": self.engine.neighbours, "scan_fraction": fraction}
        log.info("Settings: %d neighbours, scan fraction %g.", self.engine.neighbours, fraction)
        if self.engine.follows_bodies and problem.primary.categorical:
            log.info("The image has long, thin bodies, so the path follows them.")
        self.steering = simulated if data_steering(problem, self.engine.lengths) == 1 else ()
        self.last_step = LastStep(problem, self.engine.lengths)
        self.bytes_per_cell = 20 + len(simulated) * (1 + problem.dtype.itemsize)

    def realize(self, seed: np.random.SeedSequence) -> np.ndarray:
        """Return one realization."""
        generator = np.random.default_rng(seed)
        sources = self.engine.run(generator, self.steering).sources
        fields = [values[sources].astype(self.problem.dtype, copy=False) for values in self.engine.values]
        for field, variable in zip(fields, self.steering):  # its neighbours have matched a datum, and not its source
            if not variable.data_error:
                field[variable.hard_data.cells] = variable.hard_data.values
        return self.last_step([field.reshape(self.problem.shape) for field in fields], generator)


direct_sampling = simulation_function("direct_sampling", DirectSampling)
