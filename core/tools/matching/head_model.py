"""The forward model of matchheads: from a realization to the heads and drawdowns that would be observed in it."""

import copy
import functools
import tempfile
from pathlib import Path

import numpy as np

from ...errors import TerraquiltError
from ...flow.contrast import with_solvable_lenses
from ...flow.factors import Factors
from ...flow.grid import FlowGrid
from ...flow.model import FlowModel, NoSolution, build_model
from ...flow.observations import simulated_heads
from ...flow.steady import SteadySolver
from ...io.exchange.modflow.running import program_on_worker
from ...io.exchange.modflow.simulation import Simulation
from ...io.exchange.modflow.solving import Solved, solve_copy, solve_own
from ...io.exchange.modflow.standalone import write_simulation
from ...io.exchange.modflow.transient import History, read_history, save_every_step
from ...site.upscaling import Properties
from ..flow.setting import FlowSetting
from .evidence import HeadEvidence

_TOLERANCE = 0.01  # of the least error: how exactly a water table is found
_MOST_FAILURES = 3  # of our own solver in a row, after which MODFLOW takes over


class HeadModel:
    """It can be pickled. Each search takes its own `fresh` copy, since the solver starts from its last heads."""

    def __init__(self, setting: FlowSetting, evidence: HeadEvidence, program: str | None) -> None:
        self._properties_of = setting.properties.conversion
        self._layers = setting.layers.first if setting.layers else None
        self._boundaries, self._units, self._simulation = setting.boundaries, setting.units, setting.simulation
        self._evidence, self._program = evidence, program
        self._solver: SteadySolver | None = None
        self._failures = 0
        self.failure = ""  # why the last field without heads had none

    def fresh(self) -> "HeadModel":
        """Return a copy that remembers nothing."""
        other = copy.copy(self)
        other._solver, other._failures, other.failure = None, 0, ""
        return other

    @property
    def runs_modflow(self) -> bool:
        """Whether it has come to start MODFLOW for each field."""
        return not (self._solver and self._solver.is_quick and self._failures < _MOST_FAILURES)

    def __call__(self, field: np.ndarray, factors: Factors, confirm: bool = False) -> np.ndarray:
        """Return what would be observed in `field` (z, y, x), or NaN. To `confirm` it, MODFLOW is used if it can be."""
        try:
            fine = factors.on_properties(self._properties_of(field), field)
            if self._layers is None:
                return self._of_copy(fine)
            model, _ = with_solvable_lenses(build_model(self._layers, factors.on_boundaries(self._boundaries), fine))
            return simulated_heads(self._evidence.points, model.grid, *self._solved(model, confirm))
        except NoSolution as error:
            self.failure = str(error)
            return np.full(len(self._evidence.errors), np.nan)

    def _solved(self, model: FlowModel, confirm: bool) -> Solved:
        self._solver = self._solver or SteadySolver(model.grid, _TOLERANCE * self._evidence.errors.min())
        if self._solver.is_quick and not (self._program and (confirm or self.runs_modflow)):
            heads = self._solver(model)
            self._failures = self._failures + 1 if heads is None else 0
            if heads is not None:
                return Solved(heads, model.properties.k, model.boundaries.unconfined)
            if not self._program:
                raise NoSolution("its heads do not settle, or a well runs dry. MODFLOW 6 may solve it: install that")
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
            write_simulation(Path(scratch, "run"), model, self._units)
            return solve_own(self._mf6, Path(scratch, "run"), model)

    @functools.cached_property
    def _mf6(self) -> str:
        return program_on_worker(self._program)

    def _of_copy(self, fine: Properties) -> np.ndarray:
        """Where the user's models overlap, the later one counts."""
        evidence, simulation = self._evidence, self._simulation
        simulated = np.full(len(evidence.errors), np.nan)
        if simulation is None:
            return simulated
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
            simulation.write_copy(folder := Path(scratch, "run"), fine)
            files = save_every_step(folder) if evidence.has_drawdowns else []
            for place, solved in enumerate(solve_copy(self._mf6, folder)):
                grid = simulation.models[place].grid
                own = simulated_heads(evidence.points, grid, *solved)
                if files:
                    own = self._in_time(grid, solved, read_history(Simulation(folder).models[place], files[place]))
                simulated = np.where(np.isnan(own), simulated, own)
        return simulated

    def _in_time(self, grid: FlowGrid, last: Solved, history: History) -> np.ndarray:
        """Heads are those of a steady first period, or else the last. Drawdowns are linear between steps."""
        times = self._evidence.times
        if np.nanmax(times) > history.times[-1] * (1 + 1e-6):
            raise TerraquiltError(
                f"The drawdowns go on to the time {np.nanmax(times):g}, but the model ends at {history.times[-1]:g}. "
                "Check their unit, or lengthen the model's periods."
            )
        levels = np.array([simulated_heads(self._evidence.points, grid, own, *last[1:]) for own in history.heads])
        drawdowns = [np.interp(time, history.times, own[0] - own) for time, own in zip(times, levels.T, strict=True)]
        return np.where(np.isnan(times), levels[0 if history.starts_steady else -1], drawdowns)
