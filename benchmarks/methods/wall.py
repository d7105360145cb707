"""A wall of long beds, predicted from five logs, with another wall of the site as the training image.

*Over* is the Brier score over that of interpolating between the smoothed logs. *Seams* are upright, straight contacts
of 6 cells or more in a realization, of which the walls have none. There are 12 realizations. The Herten walls are
mapped quarry faces of ten facies (Bayer, Huggenberger, Renard and Comunian 2011).
"""

from terraquilt import core

from ..measuring import table
from ..quality.walls import Predicted, predicted, walls
from .calibration import METHODS

TIMED = False


def main() -> None:
    rows = (
        (wall, name, *predicted(getattr(core, name), image, truth))
        for wall, image, truth in walls()
        for name in METHODS
    )
    table(("Wall", "Method", *Predicted._fields), rows)
