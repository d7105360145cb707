"""Where water enters and leaves an aquifer, by its columns. All numbers are in the model's units."""

from dataclasses import dataclass

import numpy as np

from .grid import Screens


@dataclass(frozen=True)
class FixedHeads:
    """Stretches of columns whose head is known."""

    screens: Screens
    heads: np.ndarray


@dataclass(frozen=True)
class Rivers:
    """Reaches: the part of a river or a lake that lies in one column."""

    columns: np.ndarray
    stages: np.ndarray
    bottoms: np.ndarray  # of the bed: a reach loses no more water once the head is below it
    areas: np.ndarray
    conductances: np.ndarray  # NaN where the bed resists no more than the ground under it
    owners: np.ndarray  # the place in `names` of each reach's river
    names: tuple[str, ...]


@dataclass(frozen=True)
class Wells:
    """Wells, which pump where their rate is negative."""

    screens: Screens
    rates: np.ndarray
    names: tuple[str, ...]


@dataclass(frozen=True)
class Boundaries:
    """All that drives the flow. With none of the first five, heads fall by `gradient` from west to east."""

    fixed_heads: FixedHeads | None = None
    rivers: Rivers | None = None
    wells: Wells | None = None
    recharge: np.ndarray | None = None  # for each column
    seepage: bool = False
    unconfined: bool = False
    gradient: float = 0.001

    @property
    def are_made_up(self) -> bool:
        """Whether there is only the gradient, which serves to compare realizations and says nothing of the site."""
        return not (self.fixed_heads or self.rivers or self.wells or self.seepage or self.recharge is not None)
