"""Table 2 of the FPSIM paper (Abdollahifard 2016): `fpsim` against `quilt`, both as published, by `validate`'s ANODI.

Patches are 35 cells wide, and `fpsim` has 3 candidates. With a total over 1, `fpsim` is the better. Each ensemble has
10 realizations, where the paper's have 50. `bangladesh` and `delta_lena` are cut to the paper's sizes from their
north-west corners, which may not be the paper's crops, and `mud_cracks` is smaller than the paper's.
"""

from collections.abc import Iterator

from terraquilt import core

from ..measuring import table
from ..quality.images import images

TIMED = False
_CANDIDATES = (3, 10)  # of quilting
# The paper's total against quilting with those candidates.
_PUBLISHED = {
    "strebelle": (0.90, 0.75),
    "bangladesh": (0.97, 1.13),
    "stone": (7.62, 1.18),
    "delta_lena": (13.03, 1.48),
    "mud_cracks": (3.57, 3.93),
}
_PAPER_SIDES = {"bangladesh": 243, "delta_lena": 250}
_SETTINGS = {"realizations": 10, "patch_size": 35, "as_published": True, "threads": 1}


def _rows() -> Iterator[tuple]:
    for image in images("channels", "pebbles", *_PUBLISHED):
        values = image.values[(slice(_PAPER_SIDES.get(image.name)),) * 2]
        fast = core.fpsim(values, values.shape, candidates=3, seed=1, **_SETTINGS)
        for candidates, published in zip(_CANDIDATES, _PUBLISHED.get(image.name, (None, None)), strict=True):
            quilted = core.quilt(values, values.shape, candidates=candidates, overlap=12, seed=2, **_SETTINGS)
            ratios = core.validate(fast, values, compare=quilted)["ratios"]
            yield image.name, candidates, ratios["between"], ratios["within"], ratios["total"], published


def main() -> None:
    table(("Image", "Quilting's candidates", "Between", "Within", "Total", "The paper's total"), _rows())
