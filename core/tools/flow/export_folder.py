"""The folder that `exportmodflow` wrote: its simulations, their grid and units, and a map that covers them."""

import logging
import math
import re
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from ...errors import TerraquiltError
from ...flow.grid import FlowGrid
from ...grid import Grid
from ...io.exchange.modflow.files import NAME_FILE
from ...io.exchange.modflow.flows import only_flow_model
from ...io.exchange.modflow.record import PREFIX, ExportRecord, read_record
from ...io.exchange.modflow.simulation import Simulation
from ...io.quantities.units import UnitSystem
from ...io.tables.table import read_table

log = logging.getLogger(__name__)

_MOST_MAP_CELLS = 2**22
_FINEST = 4  # cells of the map along the side of the model's smallest


@dataclass(frozen=True)
class ExportFolder:
    """The simulations of an export. The rest is what the first one says."""

    simulations: dict[int, Path]  # by the number of their realization
    simulation: Simulation
    record: ExportRecord | None
    grid: FlowGrid
    units: UnitSystem
    plan: Grid  # of one layer


def read_export(path: str, layer: str | None) -> ExportFolder:
    """Read an export, or one simulation. If that does not say its CRS, it is taken to have that of the `layer`."""
    folder = Path(path) if Path(path).is_dir() else Path(path).parent
    found = (re.fullmatch(rf"{PREFIX}(\d+)", own.parent.name) for own in folder.glob(f"*/{NAME_FILE}"))
    simulations = dict(sorted((int(name[1]), folder / name[0]) for name in found if name))
    if not simulations and (folder / NAME_FILE).is_file():
        simulations = {1: folder}
    if not simulations:
        raise TerraquiltError(
            f"The folder '{path}' holds no simulation. Give the one that exportmodflow wrote, with {PREFIX}001 in it."
        )
    first = next(iter(simulations.values()))
    simulation, record = Simulation(first), read_record(first)
    model = only_flow_model(simulation)
    grid, units = model.grid(), model.units()
    if record:
        plan = replace(record.box, shape=(1, *record.box.shape[1:]))
        plan = plan if record.is_own else _map_over(grid, plan)
        return ExportFolder(simulations, simulation, record, grid, units.or_else(record.units), plan)
    crs = read_table(layer, "layer", shape="Point|Line|Polygon").crs if layer else None
    log.warning("The simulations do not say their CRS, so they are taken to have that of the layers that are given.")
    west, _, _, north = grid.bounds
    side = _smallest_side(grid)
    return ExportFolder(
        simulations, simulation, None, grid, units, _map_over(grid, Grid((1, 1, 1), west, north, side, side, crs))
    )


def _smallest_side(grid: FlowGrid) -> float:
    return float(np.sqrt(np.prod(grid.plan.boxes[:, 2:] - grid.plan.boxes[:, :2], axis=1).min()))


def _map_over(grid: FlowGrid, like: Grid) -> Grid:
    """Return a map that covers the model, with the cells of `like` or a whole number of them to each of its own."""
    west, south, east, north = grid.bounds
    side = max(_smallest_side(grid) / _FINEST, math.sqrt((east - west) * (north - south) / _MOST_MAP_CELLS))
    factor = math.ceil(side / math.sqrt(like.cell_width * like.cell_height) - 1e-6)
    width, height = factor * like.cell_width, factor * like.cell_height
    west = like.west + width * math.floor((west - like.west) / width + 1e-6)
    north = like.north + height * math.ceil((north - like.north) / height - 1e-6)
    return Grid.covering((west, south, east, north), width, height, like.crs)
