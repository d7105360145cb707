"""Find a water table that Newton's method misses, by letting the full aquifer drain in ever longer steps of time.

Where recharge perches on clay, steady steps throw heads hundreds of metres up and down. Storage holds each step
near the last. The result is only a start for the steady run, so the steps need not be accurate, or all converge.
"""

import math
import tempfile
from pathlib import Path

import numpy as np

from ....flow.model import FlowModel
from ...quantities.units import UnitSystem
from .blocks import block_text
from .files import NAME_FILE
from .results import read_heads
from .running import run_modflow
from .simulation import Simulation
from .solver import rough_solver_text
from .standalone import HEAD_FILE, NAME, write_simulation

_YIELD = 0.2
_ELASTIC_YIELD = 0.03  # of a full cell: far above the true one, so that perched water rises gently too


def drained_heads(program: str, scratch: Path, model: FlowModel) -> np.ndarray:
    """Return heads near the steady ones, from a run in a folder in `scratch`."""
    grid = model.grid
    thickness, k = float((grid.tops - grid.bottoms)[grid.active].mean()), model.properties.k[grid.active]
    # From the time in which the best cell drains to that in which the tightest does, or the whole length of the best.
    first = _YIELD * math.prod(model.cell_size) / (float(k.max()) * thickness)
    steps = math.ceil(math.log2(max(k.max() / k.min(), max(grid.shape[1:]) ** 2, 2)))
    storage = ["ICONVERT", "CONSTANT 1", "SS", f"CONSTANT {_ELASTIC_YIELD / thickness!r}", "SY", f"CONSTANT {_YIELD}"]
    texts = {
        "sto": block_text("GRIDDATA", storage) + block_text("PERIOD 1", ["TRANSIENT"]),
        "tdis": block_text("DIMENSIONS", ["NPER 1"]) + block_text("PERIODDATA", [f"{first * 2**steps!r} {steps} 2"]),
        "oc": block_text("OPTIONS", [f"HEAD FILEOUT {HEAD_FILE}"]) + block_text("PERIOD 1", ["SAVE HEAD LAST"]),
        "ims": rough_solver_text(model),
    }
    with tempfile.TemporaryDirectory(dir=scratch, ignore_cleanup_errors=True) as name:
        folder = Path(name, scratch.name)
        write_simulation(folder, model, UnitSystem())
        for suffix, text in texts.items():
            (folder / f"{NAME}.{suffix}").write_text(text)
        simulation = Simulation(folder)
        simulation.models[0].set_package("STO6", f"{NAME}.sto")
        simulation.models[0].name_file.save(folder)
        names = simulation.file(NAME_FILE)
        names.set_options([["CONTINUE"]])
        names.save(folder)
        run_modflow(program, folder)
        return read_heads(folder / HEAD_FILE)
