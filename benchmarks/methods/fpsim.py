"""fpsim: speed against the yardstick beside its quality, and the patch comparisons of the paper's Table 3."""

import math
from collections.abc import Iterator

import numpy as np

from terraquilt.core import fpsim
from terraquilt.core.simulate.arguments import make_problem
from terraquilt.core.simulate.fpsim import Fpsim

from ..cases import FIGURES, PREDICTION, SPEED
from ..measuring import image, table
from .quilting import with_data, without_data

PAPER = {"strebelle": 62, "bangladesh": 76, "stone": 116, "delta_lena": 133, "mud_cracks": 178}


def comparisons() -> Iterator[tuple]:
    """Count at the paper's patch size of 35. A full search compares each of our patches with every position."""
    for name, paper in PAPER.items():
        values, generator = image(name), np.random.default_rng(0)
        method = Fpsim(make_problem(values, values.shape), patch_size=35)
        patchers = [method.new_patch_state(generator) for _ in range(20)]
        ours = np.mean([method.lay(patcher, generator) for patcher in patchers])
        full = np.mean([patcher.pasted[0] for patcher in patchers]) * math.prod(side - 34 for side in values.shape)
        yield name, round(ours), round(full), round(full / ours), paper


def main() -> None:
    """Print the tables."""
    table(("Image", *SPEED, *FIGURES), without_data(fpsim))
    table(("Case", *SPEED, *PREDICTION, "patterns"), with_data(fpsim))
    table(("Comparisons a realization", "fpsim", "a full search", "times fewer", "the paper"), comparisons())
