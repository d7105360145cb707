"""A small transient MODFLOW 6 model, as a user might have, with a pumping test in its middle."""

from pathlib import Path

import numpy as np


def write_pumping_test(folder, shape, origin, cell=10, steady_first=True, k=1.0, layers=1, transient=True):
    """Heads are 12 in the first column and 11 in the last. After a day at rest, a well pumps for two days."""
    import flopy

    rows, columns = shape
    simulation = flopy.mf6.MFSimulation(sim_ws=str(folder), verbosity_level=0)
    periods = [(1.0, 1, 1.0)] * steady_first + [(2.0, 4, 2.0)]
    flopy.mf6.ModflowTdis(simulation, nper=len(periods), perioddata=periods, time_units="days")
    flopy.mf6.ModflowIms(simulation, outer_dvclose=1e-7, inner_dvclose=1e-8, inner_maximum=300, rcloserecord=1e-6)
    model = flopy.mf6.ModflowGwf(simulation, modelname="site")
    place = {"xorigin": origin[0], "yorigin": origin[1], "top": 1.0, "botm": np.linspace(1, 0, layers + 1)[1:]}
    flopy.mf6.ModflowGwfdis(model, nlay=layers, nrow=rows, ncol=columns, delr=cell, delc=cell, **place)
    flopy.mf6.ModflowGwfnpf(model, k=k)
    flopy.mf6.ModflowGwfic(model, strt=11.5)
    last = len(periods) - 1
    if transient:
        flopy.mf6.ModflowGwfsto(model, ss=1e-4, steady_state={0: True} if last else None, transient={last: True})
    sides = [((0, row, column), head) for row in range(rows) for column, head in ((0, 12), (columns - 1, 11))]
    flopy.mf6.ModflowGwfchd(model, stress_period_data=sides)
    flopy.mf6.ModflowGwfwel(model, stress_period_data={last: [((0, rows // 2, columns // 2), -5.0)]})
    flopy.mf6.ModflowGwfoc(model, head_filerecord="site.hds", saverecord=[("HEAD", "ALL")])
    simulation.write_simulation(silent=True)
    return Path(folder)
