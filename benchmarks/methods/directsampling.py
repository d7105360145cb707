"""Direct sampling's speed and quality, at default settings.

The time is that of a call for 10 realizations, with its preparation. Quality is of 10 realizations, or of 3 in 3-D.
"""

from collections.abc import Iterator

from terraquilt.core import direct_sampling

from .. import cases
from ..measuring import table
from ..quality.images import images

_COUNTS = {2: 10, 3: 3}  # by the number of axes
_TIMED = ("channels", "ellipses", "pebbles", "strebelle")
_OTHERS = ("levees", "hills", "channels_3d", "dunes", "stone")


def _without_data() -> Iterator[tuple]:
    for image in images(*_TIMED, *_OTHERS):
        yield image.name, *cases.unconditional(direct_sampling, image, _COUNTS[image.values.ndim])


def _with_data() -> Iterator[tuple]:
    for name, image, hard_data, truth in cases.sites():
        yield name, *cases.conditional(direct_sampling, image, hard_data, truth, _COUNTS[truth.ndim])


def main() -> None:
    table(("Image", *cases.SPEED), ((image.name, *cases.speed(direct_sampling, image)) for image in images(*_TIMED)))
    table(("Image", *cases.FIGURES), _without_data())
    table(("Case", *cases.PREDICTION), _with_data())
