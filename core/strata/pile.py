"""The order of the units, and how their bases cut each other.

Each base is first drawn *free*, as if it were alone. From the oldest to the youngest, one that erodes then cuts away
what lies above it, and one that onlaps ends against the older ones. The ground cuts them all. Units and bases are
counted from 0 at the youngest, and the last unit has no base.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..grid import Grid

NO_UNIT = 255  # the rank of a cell above the ground, or outside the study area
MAX_UNITS = 50


class PileUnit(NamedTuple):
    """A body of ground between two surfaces."""

    code: int
    name: str
    onlaps: bool = False  # or else its base erodes


@dataclass(frozen=True)
class Pile:
    """The units, youngest first."""

    units: tuple[PileUnit, ...]

    @property
    def bases(self) -> int:
        """The number of surfaces between the units."""
        return len(self.units) - 1

    @property
    def codes(self) -> np.ndarray:
        """The code of each unit."""
        return np.array([unit.code for unit in self.units])

    def ranks_of(self, codes: np.ndarray) -> np.ndarray:
        """Return the place in the pile of each code, or `NO_UNIT`."""
        ranks = np.full(codes.shape, NO_UNIT, np.uint8)
        for rank, unit in enumerate(self.units):
            ranks[codes == unit.code] = rank
        return ranks

    def above(self, rank: int) -> list[int]:
        """Return the free bases that lie above any place in unit `rank`: its roof, and those that would erode it."""
        return [base for base in range(rank) if base == rank - 1 or not self.units[base].onlaps]

    def below(self, rank: int) -> list[int]:
        """Return the free bases that lie below any place in unit `rank`: its own, and those that it would onlap."""
        eroding = (base for base in range(rank, self.bases) if not self.units[base].onlaps)
        return list(range(rank, next(eroding, self.bases - 1) + 1))

    def stacked(self, free: np.ndarray, ground: np.ndarray) -> np.ndarray:
        """Return the bases (base, y, x) that the `free` ones leave. None lies above a younger one, or the ground."""
        bases = free.copy()
        for base in reversed(range(self.bases - 1)):
            if self.units[base].onlaps:
                np.maximum(bases[base], bases[base + 1], out=bases[base])
        return np.minimum(np.minimum.accumulate(bases), ground)


def ranks_in_cells(bases: np.ndarray, ground: np.ndarray, grid: Grid) -> np.ndarray:
    """Return the place in the pile of the unit at the centre of each cell (z, y, x), or `NO_UNIT`."""
    ranks = np.empty(grid.shape, np.uint8)
    for layer, z in enumerate(grid.centres()[0]):
        ranks[layer] = np.where(z < ground, (bases > z).sum(axis=0, dtype=np.uint8), NO_UNIT)
    return ranks


def faces_of(inside: np.ndarray, grid: Grid) -> tuple[np.ndarray, np.ndarray]:
    """Return in each column the top of the highest cell `inside` and the bottom of the lowest, or NaN."""
    top, bottom = len(inside) - inside[::-1].argmax(axis=0), inside.argmax(axis=0)
    origin = np.where(inside.any(axis=0), grid.z_origin, np.nan)
    return origin + top * grid.z_size, origin + bottom * grid.z_size
