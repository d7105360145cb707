"""The heads of a simulation that has been written: one of our own, or a copy of the user's."""

import tempfile
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ....flow.model import FlowModel, NoSolution
from ...quantities.units import UnitSystem
from .arrays import GridData
from .blocks import InputFile, block_text
from .draining import drained_heads
from .results import read_heads
from .running import NotConverged, check_budget, run_modflow
from .simulation import GroundwaterModel, Simulation
from .solver import ATTEMPTS, time_factor
from .standalone import BUDGET_FILE, HEAD_FILE, LISTING, write_simulation, write_start
from .user_model import file_prefix

_WELL_ROUNDS = 6  # of sharing out the wells' rates anew, as the water table falls
_WELL_SLACK = 0.01  # of a well's rate: what it may fail to draw, or draw from the wrong cells


class Solved(NamedTuple):
    """A flow model's heads, and what is needed to read them. All are (layer, column)."""

    heads: np.ndarray
    k: np.ndarray
    unconfined: np.ndarray | bool


def solve_own(program: str, folder: Path, model: FlowModel) -> Solved:
    """Solve the simulation of `model` in `folder`, which is left as it last ran.

    One whose numbers are too small for MODFLOW is solved in a longer unit of time, and then starts from those heads.
    """
    if (factor := time_factor(model)) != 1:
        scaled = model.in_longer_time(factor)
        with tempfile.TemporaryDirectory(dir=folder) as scratch:
            trial = Path(scratch, folder.name)
            write_simulation(trial, scaled, UnitSystem())
            try:
                model = model.restarted(_with_wells_shared(program, trial, scaled))
            finally:
                for listing in trial.glob("*.lst"):
                    listing.replace(folder / listing.name)
    write_start(folder, model)
    return Solved(_with_wells_shared(program, folder, model), model.properties.k, model.boundaries.unconfined)


def _with_wells_shared(program: str, folder: Path, model: FlowModel) -> np.ndarray:
    """Return the heads, once each well draws its whole rate from the part of its screen that stays wet."""
    heads = _converged(program, folder, model)
    for _ in range(_WELL_ROUNDS if model.boundaries.unconfined and model.boundaries.wells else 0):
        shared_anew = model.restarted(heads)
        if model.shortfalls(heads).max() <= _WELL_SLACK or shared_anew.draws_like(model, _WELL_SLACK):
            break
        model = shared_anew
        write_start(folder, model)
        heads = _converged(program, folder, model)
    if (wells := model.boundaries.wells) and (shortfalls := model.shortfalls(heads)).max() > _WELL_SLACK:
        raise NoSolution(
            f"the well {wells.names[shortfalls.argmax()]!r} runs dry, and gives only {1 - shortfalls.max():.0%} of its "
            "rate. Check its screen and its rate, and the conductivity around it"
        )
    return heads


def _converged(program: str, folder: Path, model: FlowModel) -> np.ndarray:
    for attempt in range(ATTEMPTS):
        if attempt:
            if model.boundaries.unconfined:
                model = replace(model, start=np.nan_to_num(drained_heads(program, folder, model)))
            write_start(folder, model, attempt)
        try:
            run_modflow(program, folder)
            heads = read_heads(folder / HEAD_FILE)
            if not model.is_at_rest(heads):  # the budget of still water is all rounding
                check_budget(folder / LISTING)
            break
        except NotConverged:
            for stale in (HEAD_FILE, BUDGET_FILE):  # nobody must take them for a solution
                (folder / stale).unlink(missing_ok=True)
            if attempt == ATTEMPTS - 1:
                raise
    return heads


def solve_copy(program: str, folder: Path) -> list[Solved]:
    """Run a copy of the user's simulation, and return the last heads of each flow model."""
    simulation = Simulation(folder)
    files = [ask_to_save(model, "HEAD") for model in simulation.models]
    run_and_check(program, simulation)
    solved = []
    for model, file in zip(simulation.models, files, strict=True):
        heads = read_heads(folder / file)
        shape = model.shape()
        arrays = GridData(model.listed_package("NPF6"))
        k = arrays.read("K", shape).reshape(heads.shape)
        solved.append(Solved(heads, k, convertible_cells(model)))
    return solved


def convertible_cells(model: GroundwaterModel) -> np.ndarray:
    """Return the cells (layer, column) that have a water table when their head is below their top."""
    flow = model.listed_package("NPF6")
    arrays, shape = GridData(flow), model.shape()
    kinds = arrays.read("ICELLTYPE", shape) if "ICELLTYPE" in arrays else np.zeros(shape)
    return (kinds > 0 if "THICKSTRT" in flow.settings("OPTIONS") else kinds != 0).reshape(shape[0], -1)


def run_and_check(program: str, simulation: Simulation) -> None:
    """Run a simulation, and check the budget of each of its flow models."""
    run_modflow(program, simulation.folder)
    for model in simulation.models:
        check_budget(simulation.folder / model.listing)


def ask_to_save(model: GroundwaterModel, what: str, period: int | None = None) -> str:
    """Have a model save its HEAD or its BUDGET at the end of a period, or of the last. Return the file's name.

    What its output control asks for already is kept.
    """
    simulation = model.simulation
    period = period or simulation.periods
    if not model.file_of("OC6"):
        name = f"{file_prefix(model)}_terraquilt.oc"
        (simulation.folder / name).write_text(block_text("OPTIONS", []))
        model.set_package("OC6", name)
        model.name_file.save(simulation.folder)
    control = model.listed_package("OC6")
    as_read = list(control.lines)
    options = control.rows("OPTIONS")
    named = [row[2] for row in options if [word.upper() for word in row[:2]] == [what, "FILEOUT"] and len(row) > 2]
    if not named:
        named = [f"{file_prefix(model)}_terraquilt.{'hds' if what == 'HEAD' else 'cbc'}"]
        control.set_options([*options, [what, "FILEOUT", named[0]]])
    _save_in_period(control, what, period)
    if control.lines != as_read:
        control.save(simulation.folder)
    return named[0]


def _save_in_period(control: InputFile, what: str, period: int) -> None:
    """A block holds until the next, so the period's own block may have to be added."""
    begun = [block for block in control.blocks("PERIOD") if int(block.heading[1]) <= period]
    rows = control.rows_of(begun[-1]) if begun else []
    if any([word.upper() for word in row[:3]] in (["SAVE", what, "ALL"], ["SAVE", what, "LAST"]) for row in rows):
        return
    if not begun or int(begun[-1].heading[1]) < period:
        later = control.blocks("PERIOD")[len(begun) :]
        place = later[0].lines.start - 1 if later else len(control.lines)
        control.lines[place:place] = [f"BEGIN PERIOD {period}", f"END PERIOD {period}"]
    own = next(block for block in control.blocks("PERIOD") if int(block.heading[1]) == period)
    control.set_rows(own, [*rows, ["SAVE", what, "LAST"]])
