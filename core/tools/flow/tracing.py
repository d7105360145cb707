"""The particles of one simulation: its flow is read or solved, and its capture zone and its spills are followed."""

import functools
import shutil
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ...errors import TerraquiltError
from ...flow.capture import capture_zone
from ...flow.field import WELL_KINDS, FlowField
from ...flow.model import NoSolution
from ...flow.receptors import Names, Target, receptors_of
from ...flow.spill import Receptor, Sources, Spills, follow_spills
from ...grid import Grid
from ...io.exchange.modflow.files import list_files
from ...io.exchange.modflow.flows import any_field, has_results, only_flow_model, own_field, saved_field
from ...io.exchange.modflow.record import SOLVED, ExportRecord, checksum_of, read_record
from ...io.exchange.modflow.results import load_porosity
from ...io.exchange.modflow.simulation import Simulation
from ...io.exchange.modflow.tracking import track_particles
from ...io.exchange.modflow.user_model import file_prefix
from .side_by_side import ModflowRun

_ANY_POROSITY = 0.25  # where no time is asked for: paths do not depend on it


@dataclass(frozen=True)
class Question:
    """What is asked of every simulation."""

    targets: Sequence[Target]  # none stands for all wells that pump
    plan: Grid | None  # of the capture zone, if one is wanted
    box: Grid | None  # likewise, in 3-D
    sources: Sources | None
    time: float | None
    start: str
    porosity: float | None
    period: int | None


class Answer(NamedTuple):
    """What one simulation says."""

    zone: np.ndarray | None  # (y, x)
    volume: np.ndarray | None  # (z, y, x)
    spills: Spills | None
    receptors: list[Receptor]


def tracing_run(question: Question, simulation: Path, folder: Path, is_remote: bool) -> ModflowRun:
    """Prepare the run in the new `folder`. The `simulation` is only read: what must be solved is copied."""
    folder.mkdir()
    record = read_record(simulation)
    if record and not (record.is_own and record.checksum == checksum_of(simulation)):
        record = None  # the user's model, or one of ours that the user has changed
    if record and record.outcome not in ("", SOLVED):
        return ModflowRun(folder, functools.partial(_fail, record.outcome))
    porosity = stored_porosity(simulation) if question.porosity is None else np.array(question.porosity)
    if porosity is None and (question.time is not None or question.sources):
        raise missing_porosity(simulation)
    is_solved = bool(record and record.outcome == SOLVED and has_results(simulation) and not is_remote)
    if not is_solved:
        list_files(simulation).copy_to(folder)
    porosity = np.array(_ANY_POROSITY) if porosity is None else porosity
    return ModflowRun(folder, functools.partial(_answer, question, record, porosity, simulation if is_solved else None))


def stored_porosity(simulation: Path) -> np.ndarray | None:
    """Return the porosity that the export kept."""
    return load_porosity(simulation, file_prefix(only_flow_model(Simulation(simulation))))


def missing_porosity(simulation: Path) -> TerraquiltError:
    """Return the error for times that are asked of a simulation without a porosity."""
    return TerraquiltError(
        f"Travel times need a porosity, and {simulation.name} was exported without one. Give it here (--porosity), "
        "or to exportmodflow, or as a column of the table of properties."
    )


def _fail(cause: str, program: str, folder: Path) -> None:
    raise NoSolution(cause)


def _answer(
    question: Question,
    record: ExportRecord | None,
    porosity: np.ndarray,
    solved: Path | None,
    program: str,
    folder: Path,
) -> Answer:
    try:
        if solved:
            field = saved_field(solved)
        else:
            field = own_field(program, folder, record) if record else any_field(program, folder, question.period)
        if porosity.ndim and porosity.shape != field.levels.shape:
            raise TerraquiltError(
                "The model's grid has changed since its porosity was exported. Give one (--porosity)."
            )
        model = only_flow_model(Simulation(solved or folder))
        track = functools.partial(track_particles, program, folder, model, field, porosity, question.time)
        zone = volume = spills = None
        # Beside a spill, a target that is no boundary of the model is only a place to watch.
        outlets = [target for target in question.targets if not question.sources or target.exchanges(field).any()]
        if question.plan and (outlets or not question.sources):
            targets = _pumping(field, outlets)
            from_top = question.start == "top"
            found = capture_zone(
                field, targets, porosity, question.time, question.plan, from_top, functools.partial(track, False)
            )
            zone = found.plan.astype(np.float32)
            if question.box:
                cells = field.grid.cells_under(question.box)
                volume = np.where(cells >= 0, found.cells.flat[cells], np.nan).astype(np.float32)
        receptors: list[Receptor] = []
        if question.sources:
            names = Names(record.wells, record.rivers) if record else None
            receptors, places = receptors_of(field, question.targets, names)
            idle = [
                target for target in question.targets if not (field.exchanges.rates[target.exchanges(field)] < 0).any()
            ]
            watched = {Receptor(target.name, "target"): target.cells(field.grid) for target in idle}
            with_paths = functools.partial(track, True)
            spills = follow_spills(field, question.sources, question.start, receptors, places, watched, with_paths)
            receptors += watched
        return Answer(zone, volume, spills, receptors)
    finally:
        for entry in folder.iterdir():  # a model's flows are large, and would pile up
            shutil.rmtree(entry, ignore_errors=True) if entry.is_dir() else entry.unlink()


def _pumping(field: FlowField, targets: Sequence[Target]) -> np.ndarray:
    """Return the exchanges through which the `targets` take water. Refuse one that takes none."""
    exchanges = field.exchanges
    takes = exchanges.rates < 0
    if not targets:
        if not (pumps := takes & np.isin(exchanges.kinds, WELL_KINDS)).any():
            raise TerraquiltError("No well of the model pumps. Give exportmodflow the wells, or give a target here.")
        return np.asarray(pumps)
    chosen = np.zeros(len(takes), bool)
    for target in targets:
        own = target.exchanges(field)
        chosen |= own & takes
        if (own & takes).any():
            continue
        cells = target.cells(field.grid)
        if (field.levels.flat[cells] <= field.grid.bottoms.flat[cells]).all() or (
            own.any() and not exchanges.rates[own].any()
        ):
            raise NoSolution(f"the target {target.name!r} lies in a dry cell, or has a rate of 0: it takes no water")
        if not target.is_well:
            raise NoSolution(f"the target {target.name!r} takes no water: no outlet of the model runs in its cells")
        cause = "injects water" if own.any() else "is no well of the model"
        raise TerraquiltError(
            f"The target {target.name!r} {cause}, so nothing drains to it. Give it to exportmodflow as a well with a "
            "negative rate, or add it to your model. Check too that it lies in that well's cell."
        )
    return chosen
