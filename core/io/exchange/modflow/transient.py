"""The heads of a transient model through time, from the state of rest that drawdowns count from."""

from pathlib import Path
from typing import NamedTuple

import numpy as np

from ....errors import TerraquiltError
from .arrays import GridData
from .results import known_heads
from .simulation import GroundwaterModel, Simulation
from .solving import ask_to_save


class History(NamedTuple):
    """A model's `heads` (time, layer, column) at `times` from 0. The first are those at rest."""

    times: np.ndarray
    heads: np.ndarray
    starts_steady: bool  # or else the first are its starting heads


def require_transient(simulation: Simulation) -> None:
    """Refuse a simulation in which nothing is drawn down over time."""
    for model in simulation.models:
        storage = model.package("STO6")
        if not storage or (_starts_steady(model) and len(storage.blocks("PERIOD")) == 1):
            raise TerraquiltError(
                f"Drawdowns need a transient model, but the {simulation.label} is steady. "
                "Give it a storage package (STO) with a transient period, or give the heads alone."
            )


def save_every_step(folder: Path) -> list[Path]:
    """Have each flow model of the simulation in `folder` save all its heads, and return their files."""
    simulation, files = Simulation(folder), []
    for model in simulation.models:
        files.append(folder / ask_to_save(model, "HEAD", period=1))
        control = model.listed_package("OC6")
        for place in range(len(control.blocks("PERIOD"))):
            block = control.blocks("PERIOD")[place]
            others = [row for row in control.rows_of(block) if [word.upper() for word in row[:2]] != ["SAVE", "HEAD"]]
            control.set_rows(block, [*others, ["SAVE", "HEAD", "ALL"]])
        control.save(folder)
    return files


def read_history(model: GroundwaterModel, path: Path) -> History:
    """Return what a model has saved in `path`. It is at rest after a steady first period, or else at its start."""
    from flopy.utils import HeadFile

    file = HeadFile(path, precision="double")
    try:
        times, steps, heads = np.array(file.get_times(), float), file.get_kstpkper(), file.get_alldata(nodata=np.nan)
    finally:
        file.close()
    heads = known_heads(heads.reshape(*heads.shape[:2], -1))
    if _starts_steady(model):
        rest = sum(period == 0 for _, period in steps) - 1
        return History(times[rest:] - times[rest], heads[rest:], starts_steady=True)
    start = GridData(model.listed_package("IC6")).read("STRT", model.shape())
    return History(np.r_[0, times], np.concatenate([start.reshape(heads[:1].shape), heads]), starts_steady=False)


def _starts_steady(model: GroundwaterModel) -> bool:
    storage = model.package("STO6")
    if not storage:
        return True
    first = [storage.rows_of(block) for block in storage.blocks("PERIOD") if int(block.heading[1]) == 1]
    return any(row[0].upper() == "STEADY-STATE" for rows in first for row in rows)
