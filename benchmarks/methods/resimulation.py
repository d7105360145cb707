"""What `Simulator.resimulate` does to 10 realizations of 120 × 120 cells, in 60 windows of 30 × 30 at random places.

*Patterns* is their pattern error over that of the fresh realizations. *Drift* is the largest change of a class's share
or, for continuous values, of the share below a tercile. The last rows take 600 windows.
"""

from collections.abc import Iterator

from terraquilt import core

from ..measuring import table
from ..quality.chains import Worn, worn
from ..quality.images import images
from .calibration import METHODS

TIMED = False


def _rows() -> Iterator[tuple]:
    for image in images("channels", "strebelle", "ellipses", "levees", "hills", "pebbles", "stone"):
        for name in METHODS if image.name in ("channels", "strebelle") else ("quilt",):
            yield image.name, name, 60, *worn(getattr(core, name), image)
    for image in images("channels", "ellipses"):
        yield image.name, "quilt", 600, *worn(core.quilt, image, chains=5, steps=600)


def main() -> None:
    table(("Image", "Method", "Windows", *Worn._fields), _rows())
