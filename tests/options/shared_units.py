"""The cases of the options that fill units with facies."""

import numpy as np
from option_inputs import GRID, X, Y, table_file
from option_walk import Case, made_by

_CONTACTS = 1.2 + np.arange(20) % 7 / 3
_LOGS = table_file(
    "logs.csv",
    x=np.tile(X, 2),
    y=np.tile(Y, 2),
    value=np.repeat([0, 9], 20),
    top=np.r_[np.full(20, 8), _CONTACTS],
    bottom=np.r_[_CONTACTS, np.zeros(20)],
)
_PILE = {"hard_data": _LOGS, "top_field": "top", "bottom_field": "bottom", "rock": 9, "z_origin": 0, "z_size": 1}
UNITS = made_by("simulateunits", "units.tif", **GRID, **_PILE, realizations=2, seed=1)
_LENSES = made_by("makeimage", "lenses.tif", **GRID, layers=8, z_size=1, objects="ellipses", width=40, seed=1)
_IN_UNITS = {"units": UNITS}
CASES = {
    "units": Case(UNITS, on="3d", gives=lambda run: (run.values == 2).any()),
    "unit_images": Case([_LENSES], _IN_UNITS, on="3d"),
    "unit_fills": Case("1, main", _IN_UNITS, on="3d", gives=lambda run: run.values.max() == 1),
    "unit_layering": Case("bottom, flat", _IN_UNITS, on="3d"),
}
