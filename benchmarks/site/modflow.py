"""`exportmodflow` averages a field of 60 × 40 × 24 cells onto a coarser model, which MODFLOW 6 solves.

The figures are the model's effective conductivity over the true one. For beds, that is their arithmetic mean along
them and their harmonic mean across. For channels, it is that of a model with the field's own cells. Conductivities
differ by a factor of 1,000. `scripts/modflow` installs MODFLOW 6.
"""

import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path

import flopy
import numpy as np

from ..commands import command
from ..measuring import table
from ..quality.images import Image, generated, saved
from . import find_mf6

TIMED = False
_SHAPE = (24, 40, 60)
_K = np.array([0.01, 10])
_SKIN = 1e-5  # of a cell: the thickness of the outer cells, which put the fixed heads on the model's faces


def _write_model(folder: Path, cells: tuple[int, int, int], angle: float, vertical: bool) -> float:
    """Write a model with a fall in head of 1, and return its length over its cross-section."""
    height, width, length = _SHAPE if not angle else (_SHAPE[0], 20, 30)
    sides = [np.full(count, size / count) for count, size in zip(cells, (height, width, length))]
    axis = 0 if vertical else 2
    sides[axis] = np.r_[_SKIN, sides[axis] * (1 - 2 * _SKIN / sides[axis].sum()), _SKIN]
    shape = tuple(map(len, sides))
    simulation = flopy.mf6.MFSimulation(sim_ws=folder, verbosity_level=0)
    simulation.simulation_data.float_precision = 14
    flopy.mf6.ModflowTdis(simulation)
    flopy.mf6.ModflowIms(simulation, outer_dvclose=1e-8, inner_dvclose=1e-10, inner_maximum=1000, rcloserecord=1e-4)
    model = flopy.mf6.ModflowGwf(simulation, save_flows=True)
    flopy.mf6.ModflowGwfdis(
        model,
        **dict(zip(("nlay", "nrow", "ncol"), shape)),
        delr=sides[2],
        delc=sides[1],
        top=height,
        botm=height - sides[0].cumsum(),
        **({"xorigin": 22, "yorigin": 4, "angrot": angle} if angle else {}),
    )
    flopy.mf6.ModflowGwfic(model, strt=100.5)
    flopy.mf6.ModflowGwfnpf(model)
    ends = [(cell, 100.0 + (cell[axis] == 0)) for cell in np.ndindex(shape) if cell[axis] in (0, shape[axis] - 1)]
    flopy.mf6.ModflowGwfchd(model, stress_period_data=ends)
    flopy.mf6.ModflowGwfoc(model, budget_filerecord="flow.cbc", saverecord=[("BUDGET", "ALL")])
    simulation.write_simulation(silent=True)
    return height / (width * length) if vertical else length / (width * height)


def _conductivities(field: np.ndarray, cells: tuple[int, int, int], angle: float = 0) -> np.ndarray:
    """Return the effective conductivity along the model's rows, and down."""
    found = []
    for vertical in (False, True):
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            slenderness = _write_model(folder / "model", cells, angle, vertical)
            stack = saved(Image("field", _K[field], categorical=False), folder)
            command("exportmodflow", input=stack, model=folder / "model", output=folder / "flow")
            copy = folder / "flow" / "realization_001"
            subprocess.run([str(find_mf6())], cwd=copy, check=True, capture_output=True)
            with flopy.utils.CellBudgetFile(copy / "flow.cbc", precision="double") as budget:
                flows = budget.get_data(text="CHD")[0]["q"]
        found.append(flows[flows > 0].sum() * slenderness)
    return np.array(found)


def _rows() -> Iterator[tuple[object, ...]]:
    beds = np.random.default_rng(0).integers(2, size=_SHAPE[0])
    layered = np.broadcast_to(beds[:, None, None], _SHAPE)
    means = _K[beds].mean(), 1 / (1 / _K[beds]).mean()
    for label, angle in (("7 × 5 × 5", 0), ("7 × 5 × 5, rotated by 30°", 30)):
        yield "beds", label, *(f"{ratio:.4f}" for ratio in _conductivities(layered, (5, 5, 7), angle) / means)
    channels = generated("channels_3d")[tuple(map(slice, _SHAPE))].astype(int)
    true = _conductivities(channels, _SHAPE)
    for cells in ((12, 20, 30), (6, 10, 15), (3, 4, 6)):
        yield "channels", " × ".join(map(str, cells[::-1])), *_conductivities(channels, cells) / true


def main() -> None:
    if find_mf6():
        table(("Field", "Model's cells", "Along the layers", "Across them"), _rows())
