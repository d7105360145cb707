"""The error of one realization, in standard deviations, on either side of the limits of kriging.

The field is noise smoothed over 2 × 7 × 7 cells. Up to 3,000 data the kriging system is solved directly, and more by
conjugate gradients. Boreholes are whole, of 30 cells, on a grid of 100 × 100; the 300,000 data lie on 316 × 316, so as
densely as the 30,000. The second table has 300 data in a corner of 120 × 120 cells, and the error there.
"""

from terraquilt import core

from ..measuring import table
from ..quality.dense import LAYERS, among_boreholes, in_a_corner
from .calibration import METHODS

TIMED = False
_SITES = ((99, 100), (102, 100), (1000, 100), (10000, 316))  # holes, and the grid's side


def main() -> None:
    rows = ((name, *(among_boreholes(getattr(core, name), *site) for site in _SITES)) for name in METHODS)
    table(("Method", *(f"{LAYERS * holes:,} data" for holes, _ in _SITES)), rows)
    table(("Grid", "`quilt`"), ((f"{side} × {side}", in_a_corner(core.quilt, side)) for side in (200, 6000)))
