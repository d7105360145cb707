"""The lattices that a realization passes through, from a coarse one to the grid (multiple grids, Tran 1994).

The *main* lattice is as coarse as still shows each body of the image. It settles where the bodies lie and how they
join, and takes most of the effort. The finer ones only draw their outlines.
"""

import math
from typing import NamedTuple

import numpy as np

from ...grid import Triple, triple
from .sampler import UNIT, Effort
from .tuning import CellTuning

_STRIDES = np.array([1, 2, 3, 4, 6, 8, 12, 16])  # of a main lattice
_MAX_TOP_STRIDE = 32
_LAGS_PER_NEIGHBOUR = 4  # looked at on a lattice that is half full, for each cell that a node stands for
_ALL_LAGS = 2**31
_MAX_BLOCKS = 384
_REPAIR_SLACK = UNIT // 2  # a node whose source misfits by less is left alone


class Level(NamedTuple):
    """A lattice. Its new nodes are simulated, and then all its nodes are repaired some times."""

    strides: Triple
    effort: Effort
    repairs: tuple[Effort, ...] = ()

    def nodes(self, cells: float) -> float:
        """Return about how many of so many `cells` are nodes."""
        return cells / math.prod(self.strides)


class LatticePlan(NamedTuple):
    """All lattices. Each list runs from coarse to fine."""

    coarse: list[Level]
    main: Level
    fine: list[Level]


def plan_levels(
    thickness: np.ndarray, length: float, shape: Triple, neighbours: int, tuning: CellTuning
) -> LatticePlan:
    """Return the lattices for bodies of a `thickness` along z, y and x, and of a correlation `length` in plan."""
    varies = np.array(shape) > 1
    fitting = np.searchsorted(_STRIDES, np.maximum(tuning.stride_per_thickness * thickness, 1), "right") - 1
    main = np.where(varies, _STRIDES[fitting], 1)

    def searching(strides: np.ndarray, share: float) -> Effort:
        return Effort(
            neighbours=max(round(share * neighbours), 1),
            lags=_ALL_LAGS,
            continued=8,
            slack=-1,
            blocks=int(min(tuning.blocks * strides.prod(), _MAX_BLOCKS)),
            matches=32.0,
            temperature=UNIT * tuning.temperature,
            sharp=True,
        )

    def filling(strides: np.ndarray, share: float, blocks: float, temperature: float) -> Effort:
        effort = searching(strides, share)
        return effort._replace(
            lags=_LAGS_PER_NEIGHBOUR * max(effort.neighbours, 2) * int(strides.prod()),
            slack=0,
            blocks=int(min(blocks * strides.prod(), _MAX_BLOCKS)),
            matches=2.0,
            temperature=UNIT * temperature,
        )

    coarse: list[Level] = []
    strides = main
    while varies.any() and 2 * strides.max() <= min(tuning.top_stride * length, _MAX_TOP_STRIDE):
        strides = np.where(varies, 2 * strides, 1)
        coarse.insert(0, Level(triple(strides), searching(strides, tuning.coarse_neighbours)))
    fine = []
    strides = main
    while strides.max() > 1:
        strides = np.where(strides % 2, 1, strides // 2)
        effort = filling(strides, tuning.fine_neighbours, tuning.fine_blocks, tuning.fine_temperature)
        fine.append(Level(triple(strides), effort._replace(continued=4)))
    repair = filling(main, tuning.repair_neighbours, tuning.repair_blocks, tuning.repair_temperature)
    repairs = (repair._replace(slack=_REPAIR_SLACK, sharp=tuning.sharp),) * tuning.repairs
    return LatticePlan(coarse, Level(triple(main), searching(main, 1)._replace(sharp=tuning.sharp), repairs), fine)
