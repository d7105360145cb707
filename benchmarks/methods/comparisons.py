"""How many patches `fpsim` compares for a realization, as in its paper's Table 3, at the paper's patch size of 35.

A full search would compare each of the same patches with every position of the image.
"""

import math
from collections.abc import Iterator

import numpy as np

from terraquilt.core.simulate.arguments import make_problem
from terraquilt.core.simulate.fpsim import Fpsim

from ..measuring import table
from ..quality.images import images

TIMED = False
_PAPER = {"strebelle": 62, "bangladesh": 76, "stone": 116, "delta_lena": 133, "mud_cracks": 178}
_PATCH, _REALIZATIONS = 35, 5


def _rows() -> Iterator[tuple]:
    for image in images("channels", "pebbles", *_PAPER):
        problem = make_problem(image.values, image.values.shape, image.categorical)
        positions = math.prod(side - _PATCH + 1 for side in image.values.shape)
        ratios = []
        for as_published in (False, True):
            fpsim, generator = Fpsim(problem, patch_size=_PATCH, as_published=as_published), np.random.default_rng(0)
            states = [fpsim.method.new_state(generator) for _ in range(_REALIZATIONS)]
            compared = sum(fpsim.lay(state, generator) for state in states)
            ratios.append(round(positions * sum(state.pasted[0] for state in states) / compared))
        yield image.name, *ratios, _PAPER.get(image.name)


def main() -> None:
    table(("Times fewer than a full search", "`fpsim`", "as published", "the paper"), _rows())
