"""Write each realization's simulation, and say how its heads are found."""

import functools
import logging
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ...errors import TerraquiltError
from ...flow.contrast import with_solvable_lenses
from ...flow.grid import FlowGrid, water_levels
from ...flow.layers import ModelLayers
from ...flow.model import FlowModel, build_model
from ...flow.observations import ObservedHeads, simulated_heads
from ...grid import Grid
from ...io.exchange.modflow.record import PREFIX, SOLVED, ExportRecord
from ...io.exchange.modflow.running import objection_to
from ...io.exchange.modflow.solver import stall_error
from ...io.exchange.modflow.solving import Solved, solve_copy, solve_own
from ...io.exchange.modflow.standalone import write_simulation
from .setting import FlowSetting
from .side_by_side import ModflowRun

log = logging.getLogger(__name__)

_TELLING_STALL = 0.01  # of the fall in head


class Solution(NamedTuple):
    """A realization's heads."""

    heads: np.ndarray  # (z, y, x) on the stack's cells, NaN where they are dry
    observed: np.ndarray | None  # at the observations
    flooding: float = -np.inf  # the greatest height of the water table above the ground
    artesian: float = -np.inf  # likewise, of any head


class Simulations:
    """The simulations in `folder` of the realizations that have these `numbers`. They are run if `solve`."""

    def __init__(self, setting: FlowSetting, folder: Path, numbers: Sequence[int], solve: bool) -> None:
        self.numbers = numbers
        self._setting = setting
        self._folders = [folder / f"{PREFIX}{number:0{max(len(str(numbers[-1])), 3)}}" for number in numbers]
        self._solve = solve
        self._first: ModflowRun | None = None
        self._records: dict[int, ExportRecord] = {}
        self._contrasts: list[float] = []
        self._may_stall = False

    def write_first(self, program: str | None, scratch: Path) -> None:
        """Write the first copy of the user's model, and have `program` check it before any more are made."""
        if (simulation := self._setting.simulation) is None:
            return
        self._first = self.prepare(0)
        if not program or not (objection := objection_to(program, self._first.folder, scratch)):
            return
        if not (own := objection_to(program, simulation.simulation.folder, scratch)):
            raise TerraquiltError(
                f"MODFLOW 6 takes your model, but not its copy with the first realization's properties. {objection}. "
                "Check the table of properties against what the model's packages need."
            )
        log.warning("The copies could not be checked, since '%s' refuses your model itself. %s.", program, own)

    def prepare(self, index: int) -> ModflowRun:
        """Write a simulation. Threads may share this."""
        if index == 0 and self._first:
            return self._first
        setting, folder = self._setting, self._folders[index]
        field = setting.properties.field(index)
        factors = setting.properties.factors(index)
        fine = factors.on_properties(setting.properties.of(field, index), field)
        record = ExportRecord(setting.box, setting.units, is_own=not setting.simulation, is_made_up=setting.is_made_up)
        if setting.simulation:
            setting.simulation.write_copy(folder, fine, explain=index == 0)
            grids = [model.grid for model in setting.simulation.models]
            work = functools.partial(_heads_of_copy, grids, setting.box, setting.observations)
        elif setting.layers:
            layers = setting.layers.through(~np.isnan(field))
            model, contrast = with_solvable_lenses(build_model(layers, factors.on_boundaries(setting.boundaries), fine))
            self._contrasts += [contrast] if contrast else []
            self._may_stall |= stall_error(model) > _TELLING_STALL
            write_simulation(folder, model, setting.units)
            rivers = setting.boundaries.rivers
            names = [rivers.names[owner] for owner in model.rivers.owners] if rivers else []
            record = replace(record, wells=setting.boundaries.wells, rivers=names)
            work = functools.partial(_heads_of_own, model, layers, setting.observations)
        self._records[index] = record
        return ModflowRun(folder, work if self._solve else None)

    def finish(self, index: int, failure: str) -> str:
        """Note beside a simulation what became of it, and return the name of its folder."""
        replace(self._records.pop(index), outcome=failure or SOLVED * self._solve).save(self._folders[index])
        return self._folders[index].name

    def report(self) -> None:
        """Log what the user must know of the simulations."""
        if self._contrasts:
            log.warning(
                "In %d realization(s), lenses that lie shut in by clay are given a conductivity of %.0e times the "
                "clay's, and not more. That changes no head or flow, and MODFLOW cannot solve a greater contrast.",
                len(self._contrasts),
                max(self._contrasts),
            )
        if self._solve:
            return
        if self._may_stall:
            log.warning(
                "MODFLOW's solver stalls on conductivities as small as these, and may stop at wrong heads. "
                "Ask for the heads (--heads): each simulation then starts from its solution."
            )
        if self._setting.boundaries.unconfined and self._setting.boundaries.wells:
            log.warning(
                "As the simulations stand, a well loses the share of its rate that falls to dry cells. "
                "Ask for the heads (--heads): each well then draws all of it from below the water table."
            )


def _wet(grid: FlowGrid, solved: Solved) -> np.ndarray:
    is_wet = water_levels(grid, solved.heads, solved.unconfined) > grid.bottoms
    return np.where(is_wet, solved.heads, np.nan).astype(np.float32)


def _heads_of_own(
    model: FlowModel, layers: ModelLayers, observations: ObservedHeads | None, program: str, folder: Path
) -> Solution:
    solved = solve_own(program, folder, model)
    observed = simulated_heads(observations, model.grid, *solved) if observations else None
    wet = _wet(model.grid, solved)
    rises = np.nan_to_num(wet - layers.ground, nan=-np.inf)
    at_water_table = rises[(~np.isnan(wet)).argmax(axis=0), np.arange(wet.shape[1])]
    return Solution(layers.to_box(wet), observed, float(at_water_table.max()), float(rises.max()))


def _heads_of_copy(
    grids: Sequence[FlowGrid], box: Grid, observations: ObservedHeads | None, program: str, folder: Path
) -> Solution:
    """Where models overlap, the later one counts: a refined model is listed after the one around it."""
    heads = np.full(box.shape, np.nan, np.float32)
    observed = np.full(len(observations.heads), np.nan) if observations else None
    for grid, solved in zip(grids, solve_copy(program, folder), strict=True):
        wet = _wet(grid, solved)
        cells = grid.cells_under(box) if box.shape[0] > 1 else _highest_wet_cells(grid, wet, box)
        heads = np.where(cells >= 0, wet.flat[cells], heads)
        if observations and observed is not None:
            own = simulated_heads(observations, grid, *solved)
            observed = np.where(np.isnan(own), observed, own)
    return Solution(heads, observed)


def _highest_wet_cells(grid: FlowGrid, wet: np.ndarray, box: Grid) -> np.ndarray:
    _, y, x = box.centres()
    columns = grid.columns_at(*(along.ravel() for along in np.meshgrid(x, y)))
    cells = (~np.isnan(wet)).argmax(axis=0)[columns] * wet.shape[1] + columns
    return np.where(columns >= 0, cells, -1).reshape(box.shape)
