"""The field of flow of an exported simulation: from the results that it has, or from a run of a copy."""

from pathlib import Path

import numpy as np
from scipy import sparse

from ....errors import TerraquiltError
from ....flow.field import Exchanges, FlowField
from ....flow.grid import water_levels
from .record import ExportRecord
from .results import last_step, read_heads
from .simulation import GroundwaterModel, Simulation
from .solving import ask_to_save, convertible_cells, run_and_check, solve_own
from .standalone import BUDGET_FILE, HEAD_FILE, NAME, read_simulation

_NO_EXCHANGES = ("FLOW-JA-FACE", "DATA-", "STO-", "CSUB-")  # how the other terms of a budget begin


def only_flow_model(simulation: Simulation) -> GroundwaterModel:
    """Return the one flow model of a simulation."""
    if len(simulation.models) > 1 or simulation.joined:
        raise TerraquiltError(
            f"The {simulation.label} has several flow models or an exchange, and MODFLOW's particles do not pass from "
            "one model to another. Give a simulation with one flow model."
        )
    return simulation.models[0]


def has_results(folder: Path) -> bool:
    """Whether a simulation of our own has all the results that `saved_field` reads."""
    return all((folder / name).is_file() for name in (HEAD_FILE, BUDGET_FILE, f"{NAME}.dis.grb"))


def saved_field(folder: Path) -> FlowField:
    """Return the field of a simulation of our own that has been solved."""
    return _field(only_flow_model(Simulation(folder)), HEAD_FILE, BUDGET_FILE, None)


def own_field(program: str, folder: Path, record: ExportRecord) -> FlowField:
    """Solve a simulation of our own, and return its field."""
    solve_own(program, folder, read_simulation(folder, record.wells))
    return saved_field(folder)


def any_field(program: str, folder: Path, period: int | None) -> FlowField:
    """Run a simulation so that it saves its flows, and return those at the end of a stress period, or of the last."""
    model = only_flow_model(Simulation(folder))
    heads, budget = (ask_to_save(model, what, period) for what in ("HEAD", "BUDGET"))
    names, cells = model.name_file, model.discretization
    names.set_options([*(row for row in names.rows("OPTIONS") if row[0].upper() != "SAVE_FLOWS"), ["SAVE_FLOWS"]])
    names.save(folder)
    cells.set_options([row for row in cells.rows("OPTIONS") if row[0].upper() not in ("NOGRB", "GRB6")])
    cells.save(folder)
    run_and_check(program, model.simulation)
    return _field(model, heads, budget, period)


def _field(model: GroundwaterModel, heads_name: str, budget_name: str, period: int | None) -> FlowField:
    from flopy.mf6.utils import MfGrdFile
    from flopy.utils import CellBudgetFile

    folder, grid = model.simulation.folder, model.grid()
    levels = water_levels(grid, read_heads(folder / heads_name, period), convertible_cells(model))
    links = MfGrdFile(folder / f"{model.discretization.name}.grb", verbose=False)
    budget = CellBudgetFile(folder / budget_name, precision="double")
    try:
        step, own_period = last_step(budget.get_kstpkper(), period)
        flows, parts = np.zeros(len(links.ja)), []
        for index, header in enumerate(budget.recordarray):
            term = header["text"].decode(errors="replace").strip()
            if (header["kstp"], header["kper"]) != (step + 1, own_period + 1):
                continue
            if term == "FLOW-JA-FACE":
                flows = budget.get_record(index).ravel()
            elif not term.startswith(_NO_EXCHANGES) and header["imeth"] == 6:
                listed = budget.get_record(index)
                package = header["paknam2"].decode(errors="replace").strip()
                parts.append(
                    np.broadcast_arrays(listed["node"] - 1, listed["q"], term[:3], package, listed["node2"] - 1)
                )
    finally:
        budget.close()
    if not parts:
        raise TerraquiltError(f"The {model.simulation.label} has no boundary through which water flows. Give it some.")
    cells, *others = map(np.concatenate, zip(*parts, strict=True))
    exchanges = Exchanges(cells[cells >= 0].astype(np.int64), *(own[cells >= 0] for own in others))
    faces = sparse.csr_array((flows, links.ja, links.ia), shape=(levels.size, levels.size))
    return FlowField(grid, levels, faces, exchanges)
