"""The random path: over a coarse lattice first, and then over ever finer ones (multiple grids, Tran 1994)."""

import itertools
import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ...grid import Triple, triple
from .tuning import Tuning

_LAGS_PER_NEIGHBOUR = 4  # looked at, for each cell that a node of the lattice stands for
_MAX_TOP_STRIDE = 32


class Effort(NamedTuple):
    """How a cell is searched for."""

    neighbours: int
    lags: int  # of the spiral, at most
    continued: int  # neighbours whose sources are tried before the scan
    keeps: bool  # whether the first continuation is taken at once if it fits
    blocks: int  # of the scan, at most
    matches: float  # exact ones that a scan passes, on average, before it takes one
    temperature: float  # as a factor


class Level(NamedTuple):
    """A lattice. Its new nodes are simulated, and then all its nodes are repaired some times."""

    strides: Triple
    fine: bool  # whether coarser lattices have settled where the bodies lie
    effort: Effort
    repair: Effort
    repairs: int


def plan_levels(lengths: np.ndarray, shape: Triple, neighbours: int, categorical: bool, tuning: Tuning) -> list[Level]:
    """Return the lattices, from the coarsest to the grid itself, for an image with these correlation `lengths`."""
    widest, narrowest = lengths[1:].max(), lengths[1:].min()
    top = round(math.log2(np.clip(tuning.top_stride * widest, 2, _MAX_TOP_STRIDE)))
    flatness = 2 ** max(round(math.log2(narrowest / max(lengths[0], 0.5))), 0)
    levels = []
    for stride in (2**power for power in range(top, -1, -1)):
        strides = triple(np.where(np.array(shape) > 1, [max(stride // flatness, 1), stride, stride], 1))
        cells = math.prod(strides)
        fine = bool(stride <= max(tuning.fine_stride * narrowest, 1))
        count = (
            min(neighbours, tuning.fine_neighbours * neighbours // tuning.class_neighbours)
            if fine and categorical
            else neighbours
        )
        blocks = min(
            cells * (tuning.class_effort if categorical else tuning.value_effort) * (tuning.fine_effort if fine else 1),
            tuning.max_blocks,
        )
        effort = Effort(
            neighbours=max(count, 1),
            lags=_LAGS_PER_NEIGHBOUR * max(count, 1) * cells,
            continued=tuning.continued if fine else tuning.coarse_continued,
            keeps=fine or tuning.coarse_keeps,
            blocks=int(blocks),
            matches=tuning.fine_matches if fine else tuning.matches,
            temperature=1.0,
        )
        repair = effort._replace(
            neighbours=max(count * tuning.repair_neighbours // tuning.class_neighbours, 1),
            continued=tuning.repair_continued,
            keeps=True,
            blocks=int(blocks * tuning.repair_effort),
            matches=tuning.fine_matches,
            temperature=tuning.repair_temperature,
        )
        repairs = tuning.repairs if stride <= tuning.repair_stride * narrowest and categorical else 0
        levels.append(Level(strides, fine, effort, repair, tuning.fine_repairs if fine else repairs))
    return levels


def walk(
    levels: list[Level], shape: Triple, free: np.ndarray | None, generator: np.random.Generator
) -> Iterator[tuple[np.ndarray, Effort]]:
    """Yield the legs of a path over the flat cells that are `free`, or over all, each with its effort."""
    origin = generator.integers(0, levels[0].strides)

    def shuffled(shifts: list[tuple[int, ...]], strides: Triple) -> np.ndarray:
        cells = np.concatenate([_lattice(shape, origin + shift, strides) for shift in shifts])
        cells = cells if free is None else cells[free[cells]]
        generator.shuffle(cells)
        return cells

    for coarser, level in zip([None, *levels], levels):
        if coarser is None:
            yield shuffled([(0, 0, 0)], level.strides), level.effort
        else:
            # The centres of the coarser lattice's cells come first, since they have nodes on all sides.
            shifts = list(itertools.product(*(range(0, old, new) for old, new in zip(coarser.strides, level.strides))))
            for axes in (3, 2, 1):
                if chosen := [shift for shift in shifts if np.count_nonzero(shift) == axes]:
                    yield shuffled(chosen, coarser.strides), level.effort
        for _ in range(level.repairs):
            yield shuffled([(0, 0, 0)], level.strides), level.repair


def _lattice(shape: Triple, origin: np.ndarray, strides: Triple) -> np.ndarray:
    z, y, x = np.ix_(*(np.arange(start % step, side, step) for start, side, step in zip(origin, shape, strides)))
    return ((z * shape[1] + y) * shape[2] + x).ravel()
