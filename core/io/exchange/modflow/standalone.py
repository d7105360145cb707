"""A steady flow model of our own, as the files of a MODFLOW 6 simulation."""

from pathlib import Path

import numpy as np

from ....flow.boundaries import Boundaries, Wells
from ....flow.model import DRYING, NO_STRESS, FlowModel, Stress, well_cells
from ....site.upscaling import Properties
from ...quantities.units import UnitSystem, ratio
from .arrays import GridData, array_file, layer_files
from .blocks import InputFile, block_text, lines_of_columns
from .files import NAME_FILE
from .results import save_porosity
from .simulation import LENGTH_UNITS, TIME_UNITS, Simulation
from .solver import solver_text

NAME = "aquifer"
HEAD_FILE = f"{NAME}.hds"
BUDGET_FILE = f"{NAME}.cbc"
LISTING = f"{NAME}.lst"
_SEEPAGE_ONSET = ("AUXILIARY ONSET", "AUXDEPTHNAME ONSET")


def write_simulation(folder: Path, model: FlowModel, units: UnitSystem) -> None:
    """Write the simulation into the new `folder`."""
    folder.mkdir()
    packages = {
        "dis": _discretization(folder, model, units),
        "npf": _conductivity(folder, model),
        "sto": _storage(folder, model),
        "chd": _listed(model, model.fixed),
        "riv": _listed(model, model.rivers),
        "rch": _listed(model, model.recharge),
        "drn": block_text("OPTIONS", _SEEPAGE_ONSET) * (len(model.seepage.values) > 2) + _listed(model, model.seepage),
        "oc": block_text("OPTIONS", [f"BUDGET FILEOUT {BUDGET_FILE}", f"HEAD FILEOUT {HEAD_FILE}"])
        + block_text("PERIOD 1", ["SAVE HEAD ALL", "SAVE BUDGET ALL", "PRINT BUDGET ALL"]),
    }
    packages = {kind: text for kind, text in packages.items() if text}
    for kind, text in packages.items():
        (folder / f"{NAME}.{kind}").write_text(text)
    kinds = [*packages, "ic", *(["wel"] if len(model.wells.cells) else [])]
    options = ["SAVE_FLOWS", *(["NEWTON UNDER_RELAXATION"] if model.boundaries.unconfined else [])]
    (folder / f"{NAME}.nam").write_text(
        block_text("OPTIONS", options) + block_text("PACKAGES", [f"{kind.upper()}6 {NAME}.{kind}" for kind in kinds])
    )
    write_name_and_timing(folder, "GWF6", NAME, "IMS6", _unit_option("TIME_UNITS", units.time, TIME_UNITS))
    write_start(folder, model)
    if model.properties.porosity is not None:
        save_porosity(folder, NAME, _filled(model, model.properties.porosity))


def write_start(folder: Path, model: FlowModel, attempt: int = 0) -> None:
    """Write what changes between attempts at a solution: the starting heads, the wells' cells and the solver."""
    (folder / f"{NAME}.ic").write_text(block_text("GRIDDATA", _layered(folder, model, "STRT", model.start)))
    (folder / f"{NAME}.ims").write_text(solver_text(model, attempt))
    if len(model.wells.cells):
        # Where a cell runs dry, MODFLOW would otherwise draw its water from heads far below the aquifer.
        options = [f"AUTO_FLOW_REDUCE {DRYING}"] if model.boundaries.unconfined else []
        (folder / f"{NAME}.wel").write_text(block_text("OPTIONS", options) + _listed(model, model.wells))


def read_simulation(folder: Path, wells: Wells | None) -> FlowModel:
    """Return as much of the model that `write_simulation` wrote as it takes to solve it."""
    (model,) = Simulation(folder).models
    grid = model.grid()

    def array(kind: str, name: str) -> np.ndarray:
        return GridData(InputFile(folder, f"{NAME}.{kind}")).read(name, grid.shape).reshape(grid.active.shape)

    def stress(kind: str) -> Stress:
        if (file := model.package(kind)) is None:
            return NO_STRESS
        columns = np.loadtxt(
            file.lines[file.blocks("PERIOD")[0].lines.start : file.blocks("PERIOD")[0].lines.stop], ndmin=2
        ).T
        return Stress(
            np.asarray(np.ravel_multi_index(tuple(columns[:3].astype(int) - 1), grid.shape)), tuple(columns[3:])
        )

    k = array("npf", "K")
    return FlowModel(
        grid=grid,
        properties=Properties(k, k, array("npf", "K33"), None, None),
        boundaries=Boundaries(wells=wells, unconfined=bool(array("npf", "ICELLTYPE").any())),
        fixed=stress("CHD6"),
        rivers=stress("RIV6"),
        wells=well_cells(grid, wells, k),
        recharge=stress("RCH6"),
        seepage=stress("DRN6"),
        start=array("ic", "STRT"),
    )


def write_name_and_timing(folder: Path, model_type: str, name: str, solver_type: str, time_options: list[str]) -> None:
    """Write the name file and the timing of a simulation of one model, for one step."""
    (folder / NAME_FILE).write_text(
        block_text("OPTIONS", [])
        + block_text("TIMING", [f"TDIS6 {name}.tdis"])
        + block_text("MODELS", [f"{model_type} {name}.nam {name}"])
        + block_text("EXCHANGES", [])
        + block_text("SOLUTIONGROUP 1", [f"{solver_type} {name}.{solver_type[:-1].lower()} {name}"])
    )
    (folder / f"{name}.tdis").write_text(
        block_text("OPTIONS", time_options)
        + block_text("DIMENSIONS", ["NPER 1"])
        + block_text("PERIODDATA", ["1.0 1 1.0"])
    )


def _unit_option(keyword: str, size: float | None, sizes: dict[str, float]) -> list[str]:
    return [f"{keyword} {name}" for name, own in sizes.items() if size and ratio(size, own) == 1]


def _discretization(folder: Path, model: FlowModel, units: UnitSystem) -> str:
    grid = model.grid
    layers, rows, columns = grid.shape
    x, y = map(float, grid.plan.origin)
    width, height = model.cell_size
    options = [*_unit_option("LENGTH_UNITS", units.length, LENGTH_UNITS), f"XORIGIN {x!r}", f"YORIGIN {y!r}"]
    faces = [
        f"  CONSTANT {float(face[0])!r}"
        if np.ptp(face) == 0
        else array_file(folder, "botm" if layer else "top", face.reshape(rows, columns), max(layer, 1))
        for layer, face in enumerate(grid.faces)
    ]
    arrays = ["DELR", f"  CONSTANT {width!r}", "DELC", f"  CONSTANT {height!r}", "TOP", faces[0], "BOTM LAYERED"]
    arrays += faces[1:] + layer_files(folder, "IDOMAIN", "idomain", grid.active.reshape(grid.shape))
    return (
        block_text("OPTIONS", options)
        + block_text("DIMENSIONS", [f"NLAY {layers}", f"NROW {rows}", f"NCOL {columns}"])
        + block_text("GRIDDATA", arrays)
    )


def _conductivity(folder: Path, model: FlowModel) -> str:
    arrays = ["ICELLTYPE", f"  CONSTANT {int(model.boundaries.unconfined)}"]
    arrays += _files(folder, model, "K", model.properties.k) + _files(folder, model, "K33", model.properties.k33)
    return block_text("OPTIONS", ["SAVE_SPECIFIC_DISCHARGE"]) + block_text("GRIDDATA", arrays)


def _storage(folder: Path, model: FlowModel) -> str:
    """The run is steady. The package is there for whoever makes it transient."""
    given = {"SS": model.properties.ss, "SY": model.properties.sy}
    arrays = [line for name, own in given.items() if own is not None for line in _files(folder, model, name, own)]
    if not arrays:
        return ""
    defaults = {"ICONVERT": int(model.boundaries.unconfined), "SS": 1e-5, "SY": 0.15}
    arrays += [
        line for name, own in defaults.items() if given.get(name) is None for line in (name, f"  CONSTANT {own}")
    ]
    return block_text("GRIDDATA", arrays) + block_text("PERIOD 1", ["STEADY-STATE"])


def _filled(model: FlowModel, values: np.ndarray) -> np.ndarray:
    active = model.grid.active
    return np.where(active, values, values[active].min())


def _files(folder: Path, model: FlowModel, keyword: str, values: np.ndarray) -> list[str]:
    return layer_files(folder, keyword, keyword.lower(), _filled(model, values).reshape(model.grid.shape))


def _layered(folder: Path, model: FlowModel, keyword: str, values: np.ndarray) -> list[str]:
    if np.ptp(values) == 0:
        return [keyword, f"  CONSTANT {float(values.flat[0])!r}"]
    return _files(folder, model, keyword, values)


def _listed(model: FlowModel, stress: Stress) -> str:
    if not len(stress.cells):
        return ""
    columns = [*(index + 1 for index in np.unravel_index(stress.cells, model.grid.shape)), *stress.values]
    return block_text("DIMENSIONS", [f"MAXBOUND {len(stress.cells)}"]) + block_text(
        "PERIOD 1", lines_of_columns(columns)
    )
