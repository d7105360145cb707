"""A steady, confined flow model on a realization's own grid, with a gradient from west to east."""

from pathlib import Path

import numpy as np
from scipy import ndimage

from ....grid import Grid
from ....site.upscaling import Properties
from .arrays import keep_all_digits, layer_files, quiet_flopy

NAME = "aquifer"
HEAD_FILE = f"{NAME}.hds"
# Of the fall in head across the grid. At a hundred times this, flow across beds of strong contrast is off by 0.1%.
_HEAD_CLOSURE = 1e-9
_FLOW_CLOSURE = 1e-3  # of the flow through the most permeable cell: the heads' closure is the one that decides


def write_simulation(folder: Path, grid: Grid, fine: Properties, gradient: float) -> None:
    """Write a simulation into the new `folder`. Cells without a conductivity are inactive."""
    import flopy

    layers, rows, columns = grid.shape
    active = ~np.isnan(fine.k[::-1])  # MODFLOW counts layers from the top
    top = grid.z_origin + layers * grid.z_size
    heads = top + gradient * grid.cell_width * np.arange(columns)[::-1]
    closure = max(_HEAD_CLOSURE * (heads[0] - heads[-1]), 1e3 * float(np.spacing(abs(heads).max())))

    def files(name: str, values: np.ndarray) -> list[dict[str, object]]:
        return layer_files(folder, name, np.where(active, values[::-1], np.nanmin(values)))

    folder.mkdir()
    with quiet_flopy():
        simulation = flopy.mf6.MFSimulation(NAME, sim_ws=folder, verbosity_level=0, write_headers=False)
        flopy.mf6.ModflowTdis(simulation)
        flopy.mf6.ModflowIms(
            simulation,
            outer_maximum=100,
            outer_dvclose=10 * closure,
            inner_maximum=1000,
            inner_dvclose=closure,
            rcloserecord=_FLOW_CLOSURE * float(np.nanmax(fine.k)) * gradient * grid.cell_height * grid.z_size,
            linear_acceleration="CG",
            relaxation_factor=0.97,
        )
        model = flopy.mf6.ModflowGwf(simulation, modelname=NAME, save_flows=True)
        keep_all_digits(simulation)
        flopy.mf6.ModflowGwfdis(
            model,
            nlay=layers,
            nrow=rows,
            ncol=columns,
            delr=float(grid.cell_width),
            delc=float(grid.cell_height),
            top=float(top),
            botm=(grid.z_origin + grid.z_size * np.arange(layers, dtype=float)[::-1]).tolist(),
            idomain=layer_files(folder, "idomain", active.astype(np.int32)),
            xorigin=grid.west,
            yorigin=grid.south,
        )
        flopy.mf6.ModflowGwfic(model, strt=float(heads.mean()))
        flopy.mf6.ModflowGwfnpf(
            model, icelltype=0, k=files("k", fine.k), k33=files("k33", fine.k33), save_specific_discharge=True
        )
        storage = {
            name: files(name, values) for name, values in (("ss", fine.ss), ("sy", fine.sy)) if values is not None
        }
        if storage:
            flopy.mf6.ModflowGwfsto(model, iconvert=0, steady_state={0: True}, **storage)
        fixed = [(tuple(cell), heads[cell[2]]) for cell in np.argwhere(fixed_cells(active)).tolist()]
        flopy.mf6.ModflowGwfchd(model, stress_period_data={0: fixed})
        flopy.mf6.ModflowGwfoc(
            model,
            head_filerecord=HEAD_FILE,
            budget_filerecord=f"{NAME}.cbc",
            saverecord=[("HEAD", "ALL"), ("BUDGET", "ALL")],
            printrecord=[("BUDGET", "ALL")],
        )
        simulation.write_simulation(silent=True)


def fixed_cells(active: np.ndarray) -> np.ndarray:
    """Return the cells of fixed head: each row's westernmost and easternmost column, in all its active layers.

    A pocket that touches neither would have no solution, so one of its cells is fixed too. No water flows there.
    """
    plan = np.asarray(active.any(axis=0))
    ends = (plan.cumsum(axis=1) == 1) | (plan[:, ::-1].cumsum(axis=1) == 1)[:, ::-1]
    fixed = active & ends
    bodies, count = ndimage.label(active)
    pockets = np.setdiff1d(np.arange(1, count + 1), bodies[fixed])
    cells = np.flatnonzero(np.isin(bodies, pockets))
    fixed.flat[cells[np.unique(bodies.flat[cells], return_index=True)[1]]] = True
    return np.asarray(fixed)
