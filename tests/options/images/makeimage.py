import numpy as np
from option_inputs import GRID
from option_walk import Case
from scipy import ndimage


def changes(axis):
    """How often the class changes between layers (0), from north to south (1), or from west to east (2)."""
    return lambda run: np.mean(np.diff(run.values, axis=axis) != 0)


OTHERS = ("ellipses", "lobes", "beds", "meanders")
PLAIN = dict.fromkeys(GRID)
BASE = GRID | {"seed": 1}
SOLID = {"layers": 8}
CASES = {
    "preset": [
        Case("meandering-river", gives=lambda run: set(np.unique(run.values)) == {0, 1, 2, 3}),
        Case("braided-river", gives=lambda run: set(np.unique(run.values)) == {0, 1, 3}),
        Case("alluvial-fan", says="Drawing lobes"),
        Case("buried-valleys", says="Drawing valleys"),
    ],
    "other_objects": [Case(kind, gives=lambda run: (run.values == 3).mean() > 0.05) for kind in ("channels", *OTHERS)],
    "other_proportions": Case(0.2, {"other_objects": "lobes"}, more=lambda run: (run.values == 3).mean()),
    "objects": [Case("ellipses", more=lambda run: ndimage.label(run.values == 1)[1]), *map(Case, OTHERS[1:])],
    "proportion": Case(0.5, gives=lambda run: abs(run.values.mean() - 0.5) < 0.02),
    "width": Case(20, more=changes(1)),
    "direction": Case(0, more=changes(2), less=changes(1)),
    "levee_width": Case(10, gives=lambda run: (run.values == 2).any()),
    "length": Case(300, {"objects": "ellipses"}, less=changes(2)),
    "amplitude": Case(0, gives=lambda run: changes(2)(run) == 0),
    "thickness": Case(5, on="3d", less=changes(0)),
    "columns": Case(50, PLAIN, gives=lambda run: run.values.shape[2] == 50),
    "rows": Case(50, PLAIN, gives=lambda run: run.values.shape[1] == 50),
    "layers": Case(6, gives=lambda run: len(run.values) == 6),
}
